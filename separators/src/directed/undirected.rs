//! Lets a family for undirected tours cut directed ones.
//!
//! Forgetting its direction turns a tour of three stops or more into an undirected one. So every cut for those
//! holds with `x_uv + x_vu` in place of an edge's `y`. On streets that sum is nearly planar, and the split
//! graph is not, so the domino-parity cuts are found far better there.

use super::{arc_of, entry, exit, mate, stop_of};
use crate::{Call, Cut, Domino, EdgeTerm, EdgeValue, NodeSet, Point, Schedule, Separator, SetTerm};

/// A separator that is given `x_uv + x_vu` for each pair of stops, and whose cuts are written on the
/// [split graph](super) again.
#[derive(Clone, Copy, Debug, Default)]
pub struct Undirected<S>(pub S);

impl<S: Separator> Separator for Undirected<S> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        let tight_cuts: Vec<_> = call.tight_cuts.iter().filter_map(|cut| comb_on_stops(cut)).collect();
        let tight_cuts = Vec::from_iter(&tight_cuts);
        let cuts = self
            .0
            .separate(&sum_of_directions(point), &Call { tight_cuts: &tight_cuts, prices: &[], ..*call });
        cuts.iter().map(|cut| on_split_graph(cut, point.node_count())).collect()
    }

    fn is_costly(&self) -> bool {
        self.0.is_costly()
    }

    fn schedule(&self) -> Schedule {
        self.0.schedule()
    }
}

fn sum_of_directions(point: &Point) -> Point {
    let arcs = point.edges().iter().filter_map(|edge| Some((arc_of(edge.u, edge.v)?, edge.y)));
    let mut arcs: Vec<_> =
        arcs.filter(|((u, v), _)| u != v).map(|((u, v), y)| ((u.min(v), u.max(v)), y)).collect();
    arcs.sort_unstable_by_key(|&(pair, _)| pair);
    let sums = arcs.chunk_by(|a, b| a.0 == b.0).map(|both| {
        let (u, v) = both[0].0;
        EdgeValue { u, v, y: both.iter().map(|&(_, y)| y).sum(), z: 0.0 }
    });
    Point::new((0..point.node_count() / 2).collect(), sums)
}

fn on_split_graph(cut: &Cut, node_count: usize) -> Cut {
    let split =
        |stops: &[u32]| NodeSet::new(node_count, stops.iter().flat_map(|&stop| [exit(stop), entry(stop)]));
    let Some(handle) = cut.handle() else {
        let sets = cut.set_terms().iter().map(|term| SetTerm { set: split(term.set.members()), ..*term });
        let arcs = cut.edge_terms().iter().flat_map(|&EdgeTerm { u, v, weight }| {
            [(u, v), (v, u)].map(|(from, to)| EdgeTerm { u: exit(from), v: entry(to), weight })
        });
        return Cut::linear(sets.collect(), arcs.collect(), cut.rhs());
    };
    let dominoes =
        cut.dominoes().iter().map(|domino| Domino(split(domino.0.members()), split(domino.1.members())));
    // On a tour, the domino of two stops has the slack of their flipped edge.
    let flipped = cut.edge_terms().iter().map(|term| Domino(split(&[term.u]), split(&[term.v])));
    Cut::parity(split(handle.members()), dominoes.chain(flipped).collect(), &[])
}

/// A parity cut as one on the stops, unless it tells directions apart.
fn comb_on_stops(cut: &Cut) -> Option<Cut> {
    let merged = |set: &NodeSet| {
        let stops = set.members().iter().map(|&node| stop_of(node));
        set.members()
            .iter()
            .all(|&node| set.contains(mate(node)))
            .then(|| NodeSet::new(set.bits().len() / 2, stops))
    };
    let handle = merged(cut.handle().filter(|_| cut.edge_terms().is_empty())?)?;
    let dominoes = cut.dominoes().iter().map(|domino| Some(Domino(merged(&domino.0)?, merged(&domino.1)?)));
    Some(Cut::parity(handle, dominoes.collect::<Option<_>>()?, &[]))
}
