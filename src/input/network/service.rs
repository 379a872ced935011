//! The network for required edges. It keeps each street, even a loop or a costlier parallel, in the order of the file.

use super::derive;
use super::derive::Costed;
use super::roads::{Demand, Listing};
use crate::input::{Draft, Fault, Options, Parsed, Road, Roads, quoted};
use crate::instance::scale::Travel;
use crate::instance::{Decimal, Source};
use crate::{Edge, Network, Street};

/// The most nodes of a complete graph whose every edge is listed.
const MAX_LISTED_NODES: usize = 2000;

#[derive(Default)]
pub(crate) struct Service {
    pub required: Vec<Street>,
    /// For each edge, its first node and the number of its course.
    pub courses: Vec<(u32, u32)>,
}

/// Gives `draft` a road for each street, with the demands that the file and `options` make.
pub(crate) fn list_streets(draft: &mut Draft, options: &Options) -> Parsed<()> {
    if let Some(networks) = &draft.networks {
        draft.roads = roads_of(networks.obeyed(options.undirected), draft.names.len())?;
    }
    draft.roads.all = draft.roads.paired(draft.names.len());
    if let Some(column) = options.required.as_ref().filter(|_| options.required_edges.is_none())
        && !draft.roads.all.iter().any(Road::is_required)
    {
        return Err(Fault::new(format!("no edge has a true value in {}", quoted(column))));
    }
    for road in &mut draft.roads.all {
        // Its way back was left to an opposite row, but that has paired with a parallel one.
        if road.listing == Listing::Twice {
            road.costs[1] = road.costs[0];
        }
        if options.every_edge {
            road.demand = Demand::AnyOpenWay;
        }
    }
    Ok(())
}

/// For a format that has no rows of edges.
pub(super) fn roads_of(Costed { network, source }: &Costed, count: usize) -> Parsed<Roads> {
    if count > MAX_LISTED_NODES && matches!(network, Network::Matrix(_) | Network::Points(_)) {
        return Err(Fault::new(format!(
            "required edges take a complete graph of at most {MAX_LISTED_NODES} nodes, not {count}; list the edges instead"
        )));
    }
    let (edges, are_arcs): (Vec<_>, _) = match network {
        Network::Points(points) => {
            let pairs = (0..count as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
            (pairs.map(|(u, v)| Edge { u, v, cost: points.cost(u, v) }).collect(), false)
        }
        Network::Matrix(matrix) => (matrix.entries().collect(), !matrix.is_symmetric()),
        network => (network.stored_edges().collect(), matches!(network, Network::Arcs(_))),
    };
    let mut roads = Roads::default();
    for Edge { u, v, cost } in edges {
        roads.push(Road::new([u, v], Some(Decimal::from_units(cost, source.scale.decimals)), are_arcs), 0)?;
    }
    Ok(roads)
}

impl Service {
    /// Makes the roads of `draft` the network of `costed`. Costs that `are_as_written` are scaled anew.
    pub fn lay(draft: &Draft, costed: &mut Costed, are_as_written: bool, options: &Options) -> Parsed<Self> {
        let decimals = costed.source.scale.decimals;
        let needs_arcs = |road: &Road| {
            let [out, back] = road.costs.map(|cost| cost.map(|cost| cost.units(decimals)));
            road.ends[0] != road.ends[1] && (out != back || matches!(road.demand, Demand::Way(_)))
        };
        let is_directed = !options.undirected && draft.roads.all.iter().any(needs_arcs);
        let mut service = Self::default();
        let mut written = Vec::new();
        let mut rows = Vec::new();
        for road in &draft.roads.all {
            let mut add = |ends: [u32; 2], cost: Option<Decimal>, way: usize| {
                written.push((ends, cost?));
                rows.push(road.rows[way]);
                service.courses.push((ends[0], road.courses[way]));
                Some(written.len() as u32 - 1)
            };
            let edges = if is_directed {
                [0, 1].map(|way| add(road.ends_of(way), road.costs[way], way))
            } else {
                [add(road.ends, road.two_way_cost, road.cheaper_way()), None]
            };
            service.required.extend(match (road.demand, edges) {
                (Demand::None, _) => None,
                (Demand::Way(way), _) if is_directed => edges[usize::from(way)].map(Street::Single),
                (_, [Some(out), Some(back)]) => Some(Street::TwoWay(out, back)),
                (_, [out, back]) => out.or(back).map(Street::Single),
            });
        }
        if service.required.is_empty() {
            return Err(Fault::new(match options.largest_component {
                true => "no required street lies within the largest component",
                false => "there is no edge to walk",
            }));
        }
        let edges = if are_as_written {
            let travel = if is_directed { Travel::Arcs } else { Travel::BothWays };
            let (edges, source) = derive::scaled(written.into_iter(), draft.names.len(), travel);
            costed.source =
                Source { positions: costed.source.positions.take(), edge_positions: Some(rows), ..source };
            edges
        } else {
            derive::in_units(written.into_iter(), decimals)
        };
        costed.network = if is_directed { Network::Arcs(edges) } else { Network::Sparse(edges) };
        Ok(service)
    }
}
