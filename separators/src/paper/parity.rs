//! Exact separation of the parity inequalities (2), by Theorem 2.

use rayon::prelude::*;

use crate::{Call, Cut, EdgeValue, MIN_VIOLATION, NodeSet, Point, Separator};

/// The fewest edges, and the fewest cuts, that are worth a task of their own.
const EDGES_PER_TASK: usize = 8192;
const CUTS_PER_TASK: usize = 256;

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
        // Edges are read in the order stored: node by node, a dense point misses the cache on each.
        let tally_nodes = |edges: &[EdgeValue]| {
            let mut tallies = vec![Tally::default(); point.node_count()];
            for edge in if (call.should_stop)() { &[] } else { edges } {
                tallies[edge.u as usize].add(Tally::of(edge));
                tallies[edge.v as usize].add(Tally::of(edge));
            }
            tallies
        };
        let chunks = point.edges().par_chunks(EDGES_PER_TASK.max(64 * point.node_count()));
        let mut partial = chunks.map(tally_nodes).collect::<Vec<_>>().into_iter();
        let mut tallies = partial.next().unwrap_or_default();
        for more in partial {
            tallies.iter_mut().zip(more).for_each(|(tally, more)| tally.add(more));
        }
        let violated: Vec<u32> =
            (0..).zip(tallies).filter(|(_, tally)| tally.is_violated()).map(|(node, _)| node).collect();
        let in_time = violated.into_par_iter().with_min_len(CUTS_PER_TASK).filter(|_| !(call.should_stop)());
        in_time.filter_map(|node| cut_at(point, node)).collect()
    }
}

/// What Theorem 2 needs to know about some edges, with those above one half in `F`.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    /// The largest term of `sum`.
    largest: f64,
    is_odd: bool,
}

impl Tally {
    fn of(edge: &EdgeValue) -> Self {
        let distance = distance_to_integer(edge);
        Self { sum: distance, largest: distance, is_odd: edge.y > 0.5 }
    }

    fn add(&mut self, other: Self) {
        self.sum += other.sum;
        self.largest = self.largest.max(other.largest);
        self.is_odd ^= other.is_odd;
    }

    /// If `F` is even, the edge nearest to one half changes sides.
    fn is_violated(&self) -> bool {
        let change = if self.is_odd { 0.0 } else { 1.0 - 2.0 * self.largest };
        self.sum + change < 1.0 - MIN_VIOLATION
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
pub(super) fn violated_odd_set<'a>(
    edges: impl Iterator<Item = &'a EdgeValue> + Clone,
) -> Option<Vec<(u32, u32)>> {
    let mut tally = Tally::default();
    edges.clone().for_each(|edge| tally.add(Tally::of(edge)));
    tally.is_violated().then(|| {
        let changed =
            edges.clone().position(|edge| !tally.is_odd && distance_to_integer(edge) == tally.largest);
        let flipped = edges.enumerate().filter(|&(index, edge)| (edge.y > 0.5) != (Some(index) == changed));
        flipped.map(|(_, edge)| (edge.u, edge.v)).collect()
    })
}
