//! Exact separation of the parity inequalities (2), by Theorem 2.

use rayon::prelude::*;

use crate::{Call, Cut, EdgeValue, MIN_VIOLATION, NodeSet, Point, Separator};

/// About how many edges one thread takes at a time. A smaller point is not worth sharing out.
const EDGES_PER_TASK: usize = 8192;

/// `Σ_F (1 - y_e) + Σ_{δ(v) \ F} y_e >= 1` for each node `v` and odd `F ⊆ δ(v)`: the paper's (2).
///
/// Exact, in time linear in the support. It returns the most violated cut of each node.
#[derive(Clone, Copy, Debug, Default)]
pub struct Parity;

impl Separator for Parity {
    fn name(&self) -> &str {
        "parity"
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        let node_count = point.node_count();
        let tasks = point.edges().len() / EDGES_PER_TASK + 1;
        let run = |task: usize| -> Vec<Cut> {
            if (call.should_stop)() {
                return Vec::new();
            }
            let nodes = task * node_count / tasks..(task + 1) * node_count / tasks;
            nodes.filter_map(|node| cut_at(point, node as u32)).collect()
        };
        if tasks == 1 { run(0) } else { (0..tasks).into_par_iter().flat_map_iter(run).collect() }
    }
}

fn cut_at(point: &Point, node: u32) -> Option<Cut> {
    let edges = point.graph().incident(node).iter().map(|&(_, edge)| &point.edges()[edge as usize]);
    let flipped = violated_odd_set(edges)?;
    Some(Cut::parity(NodeSet::new(point.node_count(), [node]), Vec::new(), &flipped))
}

/// What an edge adds to the left-hand side on its cheaper side, in `F` or out of it.
pub(super) fn distance_to_integer(edge: &EdgeValue) -> f64 {
    edge.y.min(1.0 - edge.y).max(0.0)
}

/// The odd subset `F` of a cut's edges that violates (2) most, if any does.
///
/// `F` takes the edges above one half. If they are even in number, the edge nearest to one half
/// changes sides.
pub(super) fn violated_odd_set<'a>(
    edges: impl Iterator<Item = &'a EdgeValue> + Clone,
) -> Option<Vec<(u32, u32)>> {
    let (mut sum, mut is_odd) = (0.0, false);
    let (mut nearest, mut largest) = (0, 0.0);
    for (index, edge) in edges.clone().enumerate() {
        let distance = distance_to_integer(edge);
        sum += distance;
        is_odd ^= edge.y > 0.5;
        if distance > largest {
            (nearest, largest) = (index, distance);
        }
    }
    if !is_odd {
        sum += 1.0 - 2.0 * largest;
    }
    (sum < 1.0 - MIN_VIOLATION).then(|| {
        let flipped =
            edges.enumerate().filter(|&(index, edge)| (edge.y > 0.5) != (!is_odd && index == nearest));
        flipped.map(|(_, edge)| (edge.u, edge.v)).collect()
    })
}
