//! The route along one-way arcs that always goes on to the nearest stop. It needs no table of distances.

use crate::distances::GraphPaths;
use crate::formulation::Endpoints;
use crate::graph::Dijkstra;

/// An order of `stops` in which a path leads from each to the next, if there is any such order. The stops in the
/// order and in `endpoints` are indices into `stops`, which ascend. `components` are the graph's strong ones.
pub(crate) fn nearest_stop_order(
    graph: &GraphPaths,
    components: &[u32],
    stops: &[u32],
    endpoints: Endpoints,
) -> Vec<u32> {
    let component = |&index: &u32| components[stops[index as usize] as usize];
    let mut inner =
        Vec::from_iter((0..stops.len() as u32).filter(|index| !endpoints.fixed().contains(index)));
    // A route cannot come back to a component that it has left.
    inner.sort_by_key(component);
    let (mut order, mut paths) = (Vec::from_iter(endpoints.start()), Dijkstra::new(graph.node_count()));
    let mut waiting = vec![None; graph.node_count()];
    for together in inner.chunk_by(|a, b| component(a) == component(b)) {
        together.iter().for_each(|&index| waiting[stops[index as usize] as usize] = Some(index));
        for _ in together {
            let here = stops[*order.last().unwrap_or(&together[0]) as usize];
            let nearest = graph.search(&mut paths, here, |node| waiting[node as usize].is_some());
            order.extend(nearest.and_then(|node| waiting[node as usize].take()));
        }
    }
    order.extend(endpoints.end());
    order
}
