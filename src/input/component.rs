//! Keeps the connected component with the most stops and required edges; of a directed graph, the strongly connected one.

use super::description::Dropped;
use super::draft::Draft;
use super::required::Roads;
use crate::instance::{connected_components, strong_components};
use crate::{Edge, Network};

/// Drops the rest of the graph, and says how much that was. Ties go to more nodes, then to the first.
pub(super) fn keep_largest(draft: &mut Draft, roads: Option<&mut Roads>) -> Option<Dropped> {
    let roots = roots(draft);
    let mut is_stop = vec![draft.stops.is_none() && roads.is_none(); roots.len()];
    draft.stops.iter().flatten().for_each(|&stop| is_stop[stop as usize] = true);
    let mut sizes = vec![(0, 0); roots.len()];
    for (&root, &is_stop) in roots.iter().zip(&is_stop) {
        let (stops, nodes) = &mut sizes[root as usize];
        *stops += usize::from(is_stop);
        *nodes += 1;
    }
    let mut required = vec![0; roots.len()];
    let demanded =
        Vec::from_iter(roads.iter().flat_map(|roads| &roads.all).filter(|road| road.is_required()));
    let ends = demanded.iter().map(|road| road.ends.map(|end| roots[end as usize]));
    ends.filter(|[a, b]| a == b).for_each(|[root, _]| required[root as usize] += 1);
    let weight = |&(root, &(stops, nodes)): &(usize, &(usize, usize))| (stops + required[root], nodes);
    let (largest, &(kept_stops, kept_nodes)) = sizes.iter().enumerate().rev().max_by_key(weight)?;
    let dropped_required = demanded.len() - required[largest];
    if kept_nodes == roots.len() {
        return None;
    }

    let mut counter = 0..;
    let numbers: Vec<Option<u32>> =
        roots.iter().map(|&root| if root as usize == largest { counter.next() } else { None }).collect();
    let number = |node: u32| numbers[node as usize];
    let dropped_edges = renumber(&mut draft.network, &numbers);
    if let Some(roads) = roads {
        roads.all.retain_mut(|road| {
            number(road.ends[0]).zip(number(road.ends[1])).map(|ends| road.ends = ends.into()).is_some()
        });
    }
    for names in [&mut draft.names, &mut draft.aliases] {
        let mut kept = numbers.iter().map(Option::is_some);
        names.retain(|_| kept.next() == Some(true));
    }
    draft.named_stops.retain_mut(|stop| number(stop.node).map(|node| stop.node = node).is_some());
    draft.source.positions = Some((0..roots.len() as u32).filter(|&node| number(node).is_some()).collect());
    if let Some(directed) = &mut draft.directed {
        renumber(&mut directed.network, &numbers);
        directed.source.positions = draft.source.positions.clone();
    }
    draft.stops = draft.stops.take().map(|stops| stops.into_iter().filter_map(number).collect());
    draft.layout = draft.layout.take().map(|layout| layout.renumbered(&numbers));
    Some(Dropped {
        nodes: roots.len() - kept_nodes,
        edges: dropped_edges,
        required: dropped_required,
        stops: is_stop.iter().filter(|&&is_stop| is_stop).count() - kept_stops,
    })
}

/// Drops the edges at each of the draft's zones that a route need not visit.
pub(super) fn close_zones(draft: &mut Draft, roads: Option<&mut Roads>) {
    if draft.zones.is_empty() || (draft.stops.is_none() && roads.is_none()) {
        return;
    }
    let mut numbers = Vec::from_iter((0..draft.names.len() as u32).map(Some));
    draft.zones.iter().for_each(|&zone| numbers[zone as usize] = None);
    let served = roads
        .iter()
        .flat_map(|roads| &roads.all)
        .filter(|road| road.is_required())
        .flat_map(|road| road.ends);
    served.chain(draft.stops.iter().flatten().copied()).for_each(|stop| numbers[stop as usize] = Some(stop));
    renumber(&mut draft.network, &numbers);
    if let Some(directed) = &mut draft.directed {
        renumber(&mut directed.network, &numbers);
    }
    if let Some(roads) = roads {
        roads.all.retain(|road| road.ends.iter().all(|&end| numbers[end as usize].is_some()));
    }
}

/// Keeps the listed edges whose ends have new numbers, and counts the others.
fn renumber(network: &mut Network, numbers: &[Option<u32>]) -> usize {
    let (Network::Sparse(edges) | Network::Arcs(edges)) = network else { return 0 };
    let kept =
        |edge: &Edge| Some(Edge { u: numbers[edge.u as usize]?, v: numbers[edge.v as usize]?, ..*edge });
    let count = edges.len();
    *edges = edges.iter().filter_map(kept).collect();
    count - edges.len()
}

/// The lowest node of each node's component; of a directed graph, of its strong component.
pub(super) fn roots(draft: &Draft) -> Vec<u32> {
    let node_count = draft.names.len();
    match &draft.network {
        Network::Sparse(edges) => connected_components(node_count, edges),
        Network::Arcs(arcs) => {
            let mut lowest = vec![None; node_count];
            let components = (0..).zip(strong_components(node_count, arcs));
            components.map(|(node, component)| *lowest[component as usize].get_or_insert(node)).collect()
        }
        Network::Matrix(_) | Network::Points(_) => vec![0; node_count],
    }
}
