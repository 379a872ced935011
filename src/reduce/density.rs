//! Matrices that are sparse graphs at heart, and edge lists that are matrices.

use crate::formulation::GraphModel;
use crate::graph::{Arcs, Dijkstra};
use crate::{Cost, Edge, Matrix, Variant};

/// A matrix counts as sparse up to this many useful entries a node.
const SPARSE_EDGES_PER_NODE: usize = 6;
/// With revisits, a graph counts as dense from this many nodes, if it has a quarter of all pairs.
const LEAST_DENSE_NODES: usize = 100;

/// The entries that a route with revisits may need, if they are few: typically because absent edges
/// were written as a huge cost. An entry is useless if it costs more than the way through node 0.
pub(crate) fn useful_entries(matrix: &Matrix) -> Option<Vec<Edge>> {
    let count = matrix.node_count();
    let search = |cost: &dyn Fn(u32, u32) -> Cost| {
        let mut paths = Dijkstra::new(count);
        paths.start(0);
        while let Some((node, distance)) = paths.settle() {
            for next in 0..count as u32 {
                paths.relax(next, distance + cost(node, next), node);
            }
        }
        paths
    };
    let outward = search(&|u, v| matrix.cost(u, v));
    let inward = (!matrix.is_symmetric()).then(|| search(&|u, v| matrix.cost(v, u)));
    let most = (SPARSE_EDGES_PER_NODE * count).min(count * count / 4) * (1 + usize::from(inward.is_some()));
    let inward = inward.as_ref().unwrap_or(&outward);
    let useful =
        matrix.entries().filter(|edge| edge.cost <= inward.distance(edge.u) + outward.distance(edge.v));
    Some(useful.take(most + 1).collect::<Vec<_>>()).filter(|useful| useful.len() <= most)
}

/// A matrix with the same routes as `model`, if the model is dense. With revisits, an absent edge
/// costs more than any shortest path; otherwise the model must be complete, with no parallel edges
/// that count.
pub(crate) fn as_matrix(model: &GraphModel, variant: Variant) -> Option<Matrix> {
    let (count, links) = (model.stops.len(), &model.links);
    let pairs = count * (count - 1) / 2;
    let is_dense = match variant {
        Variant::Revisits => count >= LEAST_DENSE_NODES && 4 * links.len() >= pairs,
        _ => links.len() == pairs && links.iter().all(|link| link.twice.is_none()),
    };
    if !is_dense {
        return None;
    }
    let absent = links.iter().map(|link| link.once).max()? * count as Cost + 1;
    let cost = |u, v| {
        let found = links.binary_search_by_key(&(v, u), |link| (link.u, link.v));
        found.map_or(absent, |index| links[index].once)
    };
    Matrix::from_fn(count, cost).ok()
}

/// Likewise for arcs with revisits. An absent arc is harmless only if some path can take its place.
pub(crate) fn arcs_as_matrix(arcs: &Arcs) -> Option<Matrix> {
    let count = arcs.node_count();
    let is_dense = count >= LEAST_DENSE_NODES && 4 * arcs.all().len() >= count * (count - 1);
    if !is_dense || arcs.strong_components().into_iter().any(|component| component > 0) {
        return None;
    }
    let absent = arcs.all().iter().map(|arc| arc.cost).max()? * count as Cost + 1;
    let matrix = Matrix::directed_from_fn(count, |u, v| arcs.find(u, v).map_or(absent, |arc| arc.cost));
    matrix.ok().filter(|matrix| !matrix.is_symmetric())
}
