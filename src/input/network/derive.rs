//! Derives the networks from a list of roads.

use rustc_hash::FxHashSet;

use super::asymmetry::Asymmetry;
use crate::input::{Road, Roads};
use crate::instance::scale::{Scale, Survey, Travel, WrittenEdge};
use crate::instance::{Source, Unrounded};
use crate::{Edge, Network};

/// A network, and how its costs were scaled.
pub(crate) struct Costed {
    pub network: Network,
    pub source: Source,
}

pub(crate) struct Networks {
    /// It has the cheaper direction of each pair, until directions are [obeyed](Networks::obey_directions).
    pub main: Costed,
    /// The same graph with its directions, if they differ and `main` ignores them.
    pub directed: Option<Costed>,
    pub asymmetry: Asymmetry,
}

impl Networks {
    pub fn new(network: Network, source: Source) -> Self {
        Self { main: Costed { network, source }, directed: None, asymmetry: Asymmetry::default() }
    }

    /// The one on which a route is sought.
    pub fn obeyed(&self, undirected: bool) -> &Costed {
        self.directed.as_ref().filter(|_| !undirected).unwrap_or(&self.main)
    }

    pub fn obey_directions(&mut self) {
        if let Some(directed) = self.directed.take() {
            self.main = directed;
        }
    }

    pub fn each(&mut self) -> impl Iterator<Item = &mut Costed> {
        [&mut self.main].into_iter().chain(&mut self.directed)
    }
}

impl Costed {
    /// Loops and repeated arcs are left out.
    pub fn of_arcs(arcs: impl Iterator<Item = WrittenEdge> + Clone, node_count: usize) -> Self {
        let (mut arcs, source) = scaled(arcs, node_count, Travel::Arcs);
        arcs.retain(|arc| arc.u != arc.v);
        arcs.sort_unstable_by_key(|arc| (arc.u, arc.v, arc.cost));
        arcs.dedup();
        Self { network: Network::Arcs(arcs), source }
    }
}

impl Roads {
    /// Each open road as an undirected edge.
    pub fn edges(&self) -> impl Iterator<Item = WrittenEdge> + Clone {
        self.all.iter().filter_map(|road| Some((road.ends, road.two_way_cost?)))
    }

    /// Costs that are equal at this many decimals count as equal.
    pub fn decimals(&self, node_count: usize) -> u32 {
        scale_of(self.edges(), node_count, Travel::BothWays).decimals
    }

    pub fn networks(&self, node_count: usize) -> Networks {
        let (mut edges, source) = scaled(self.edges(), node_count, Travel::BothWays);
        let mut asymmetry = Asymmetry::default();
        if self.all.iter().any(|road| road.merges) {
            self.add_ways_back(&mut edges);
            (edges, asymmetry) = merge_opposites(edges);
        }
        let arcs = self.all.iter().flat_map(Road::arcs);
        let was_merged_as_it_leads =
            |road: &Road| road.costs == Road::new(road.ends, road.two_way_cost, road.merges).costs;
        if !self.all.iter().all(was_merged_as_it_leads) {
            // The way back may have more decimals than the cheaper one.
            let decimals = scale_of(arcs.clone(), node_count, Travel::BothWays).decimals;
            asymmetry = merge_opposites(in_units(arcs.clone(), decimals)).1;
        }
        let directed = asymmetry.example.map(|_| Costed::of_arcs(arcs, node_count));
        Networks { directed, asymmetry, ..Networks::new(Network::Sparse(edges), source) }
    }

    /// Adds to [its edges](Roads::edges) the reverse of each that does not merge, unless that is listed already.
    fn add_ways_back(&self, edges: &mut Vec<Edge>) {
        let open = self.all.iter().filter(|road| road.two_way_cost.is_some());
        let two_way = edges.iter().zip(open).filter(|(_, road)| !road.merges);
        let mut ways_back = Vec::from_iter(two_way.map(|(edge, _)| Edge { u: edge.v, v: edge.u, ..*edge }));
        if !ways_back.is_empty() {
            let listed = FxHashSet::from_iter(edges.iter().map(|edge| (edge.u, edge.v, edge.cost)));
            ways_back.retain(|edge| !listed.contains(&(edge.u, edge.v, edge.cost)));
            edges.append(&mut ways_back);
        }
    }
}

fn scale_of(edges: impl Iterator<Item = WrittenEdge> + Clone, node_count: usize, travel: Travel) -> Scale {
    Survey::new(node_count, edges.clone().map(|(_, cost)| cost)).scale(edges, travel)
}

/// The edges in their order, and how their costs were scaled.
pub(crate) fn scaled(
    edges: impl Iterator<Item = WrittenEdge> + Clone,
    node_count: usize,
    travel: Travel,
) -> (Vec<Edge>, Source) {
    // Scaling takes several passes, which are quicker over a compact list.
    let written = Vec::from_iter(edges);
    let scale = scale_of(written.iter().copied(), node_count, travel);
    (in_units(written.iter().copied(), scale.decimals), Source::new(scale, || Unrounded::Listed(written)))
}

/// With costs in units of `10^-decimals`.
pub(crate) fn in_units(edges: impl Iterator<Item = WrittenEdge>, decimals: u32) -> Vec<Edge> {
    edges.map(|([u, v], cost)| Edge { u, v, cost: cost.units(decimals) }).collect()
}

/// One edge for the cheapest arc between each pair, and one more for each further street that runs both ways at one cost. Loops are
/// left out.
pub(crate) fn merge_opposites(mut arcs: Vec<Edge>) -> (Vec<Edge>, Asymmetry) {
    let pair = |arc: &Edge| u64::from(arc.u.min(arc.v)) << 32 | u64::from(arc.u.max(arc.v));
    arcs.retain(|arc| arc.u != arc.v);
    arcs.sort_unstable_by_key(pair);
    let mut edges = Vec::new();
    let mut asymmetry = Asymmetry::default();
    for group in arcs.chunk_by_mut(|a, b| pair(a) == pair(b)) {
        group.sort_unstable_by_key(|arc| (arc.u, arc.cost));
        let [u, v] = [group[0].u.min(group[0].v), group[0].u.max(group[0].v)];
        let (out, back) = group.split_at(group.partition_point(|arc| arc.u == u));
        let cheapest = [out, back].map(|arcs| arcs.first().map(|arc| arc.cost));
        edges.extend(asymmetry.cheaper([u, v], cheapest).map(|cost| Edge { u, v, cost }));
        edges.extend(out.iter().zip(back).take_while(|(a, b)| a.cost == b.cost).skip(1).map(|(arc, _)| arc));
    }
    (edges, asymmetry)
}

/// Turns arcs into edges if their directions no longer differ, as may be once some have been dropped.
pub(crate) fn simplified(network: Network) -> Network {
    let Network::Arcs(arcs) = &network else { return network };
    let (edges, asymmetry) = merge_opposites(arcs.clone());
    if asymmetry.example.is_some() { network } else { Network::Sparse(edges) }
}
