//! Matrices that are sparse graphs at heart, and edge lists that are matrices.

use crate::control::Control;
use crate::formulation::GraphModel;
use crate::graph::{Arcs, Dijkstra};
use crate::{Cost, Edge, Matrix, Variant};

/// A matrix counts as sparse up to this many useful entries a node.
const SPARSE_EDGES_PER_NODE: usize = 6;
/// With revisits, a graph counts as dense from this many nodes, if it has a quarter of all pairs.
const LEAST_DENSE_NODES: usize = 100;

/// The entries that a route with revisits may need, if they are few: typically because absent edges
/// were written as a huge cost. An entry is useless if it costs more than the way through node 0.
/// `None` too if `control` stopped the work.
pub(crate) fn useful_entries(matrix: &Matrix, control: &Control) -> Option<Vec<Edge>> {
    // A sixteenth of the search shows for nearly all large matrices that they are dense.
    let count = matrix.node_count();
    entries_within(matrix, count / 16, control)?;
    entries_within(matrix, count, control)
}

/// The entries that are known to be useful once the ways to and from `settled` nodes are known, if they are few.
fn entries_within(matrix: &Matrix, settled: usize, control: &Control) -> Option<Vec<Edge>> {
    let count = matrix.node_count();
    let least_distances = |cost: &dyn Fn(u32, u32) -> Cost| {
        let (mut paths, mut radius) = (Dijkstra::new(count), 0);
        paths.start(0);
        for _ in 0..settled {
            control.go_on()?;
            let (node, distance) = paths.settle()?;
            (0..count as u32).for_each(|next| _ = paths.relax(next, distance + cost(node, next), node));
            radius = distance;
        }
        Some(Vec::from_iter((0..count as u32).map(|node| paths.distance(node).min(radius))))
    };
    let outward = least_distances(&|u, v| matrix.cost(u, v))?;
    let inward =
        if matrix.is_symmetric() { outward.clone() } else { least_distances(&|u, v| matrix.cost(v, u))? };
    let most =
        (SPARSE_EDGES_PER_NODE * count).min(count * count / 4) * (2 - usize::from(matrix.is_symmetric()));
    let mut pace = control.paced();
    let entries = matrix.entries().take_while(|_| pace.go_on().is_some());
    let useful = entries.filter(|edge| edge.cost <= inward[edge.u as usize] + outward[edge.v as usize]);
    Some(Vec::from_iter(useful.take(most + 1)))
        .filter(|useful| useful.len() <= most && !control.should_stop())
}

/// Whether a link joins every pair of nodes, and none may be walked twice.
pub(crate) fn is_complete(model: &GraphModel) -> bool {
    let count = model.stops.len();
    model.links.len() == count * (count - 1) / 2 && model.links.iter().all(|link| link.twice.is_none())
}

/// A matrix with the same routes as `model`, if the model is dense. With revisits, an absent edge
/// costs more than any shortest path; otherwise the model must be complete, with no parallel edges
/// that count.
pub(crate) fn as_matrix(model: &GraphModel, variant: Variant) -> Option<Matrix> {
    let (count, links) = (model.stops.len(), &model.links);
    let pairs = count * (count - 1) / 2;
    let is_dense = match variant {
        Variant::Revisits => count >= LEAST_DENSE_NODES && 4 * links.len() >= pairs,
        _ => is_complete(model),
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
