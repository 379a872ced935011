//! Sets of places whose subtour inequalities have little slack.

use rustc_hash::FxHashSet;

use crate::shrunk::ShrunkPoint;
use crate::split_graph::{exit, mate, place_of};
use crate::{Call, DisjointSets, Graph, NodeSet, Point};

/// The most groups that a set is grown to.
const MAX_GROUPS: usize = 12;

/// Values this close to 1 are shrunk as if they were 1.
const SHRINKING_TOLERANCE: f64 = 1e-6;

/// A grown set with more slack is rarely in a violated cut.
const MAX_SLACK: f64 = 0.5;

/// The ends of each edge, the sets of the tight cuts, and grown sets. `sum` is the point on the places. Each set has a
/// stop on either side, and no more than half of the places.
pub(super) fn candidates(sum: &Point, call: &Call) -> Vec<NodeSet> {
    let place_count = sum.node_count();
    let pairs = sum.edges().iter().map(|edge| NodeSet::new(place_count, [edge.u, edge.v]));
    let of_cuts = call.tight_cuts.iter().flat_map(|cut| {
        let plain = cut.set_terms().iter().map(|term| &term.set).chain(cut.subtours()).map(|set| vec![set]);
        let dominoes = cut
            .dominoes()
            .iter()
            .flat_map(|domino| [vec![&domino.0], vec![&domino.1], vec![&domino.0, &domino.1]]);
        plain.chain(dominoes).map(|parts| {
            let whole = parts
                .into_iter()
                .flat_map(|part| part.members().iter().filter(|&&node| part.contains(mate(node))));
            NodeSet::new(place_count, whole.map(|&node| place_of(node)))
        })
    });
    let mut seen = FxHashSet::default();
    let sets = pairs.chain(of_cuts).chain(grown(sum, call)).map(NodeSet::smaller_side);
    let parts_stops =
        |set: &NodeSet| !sum.stops().is_disjoint(set.bits()) && !sum.stops().is_subset(set.bits());
    sets.filter(|set| set.members().len() > 1 && parts_stops(set) && seen.insert(set.clone())).collect()
}

/// Grows a set from each group of the shrunk point, always by the group that is most strongly tied to it.
fn grown(sum: &Point, call: &Call) -> Vec<NodeSet> {
    let shrunk = ShrunkPoint::safely(sum, DisjointSets::new(sum.node_count()), SHRINKING_TOLERANCE);
    let graph = Graph::new(shrunk.groups.len(), shrunk.bundles.iter().map(|bundle| (bundle.u, bundle.v)));
    let (mut sets, mut seen) = (Vec::new(), FxHashSet::default());
    for seed in (0..shrunk.groups.len() as u32).take_while(|_| !(call.should_stop)()) {
        let (mut members, mut ties, mut slack) = (Vec::new(), vec![(seed, 0.0)], -1.0);
        while members.len() < MAX_GROUPS
            && let Some(best) = (0..ties.len()).max_by(|&a, &b| f64::total_cmp(&ties[a].1, &ties[b].1))
        {
            let (group, tie) = ties.swap_remove(best);
            members.insert(members.partition_point(|&member| member < group), group);
            slack += graph
                .incident(group)
                .iter()
                .map(|&(_, bundle)| shrunk.bundles[bundle as usize].x)
                .sum::<f64>()
                / 2.0
                - tie;
            if slack < MAX_SLACK && seen.insert(members.clone()) {
                sets.push(shrunk.expand(members.iter().copied()));
            }
            for &(next, bundle) in graph.incident(group).iter().filter(|(next, _)| !members.contains(next)) {
                let x = shrunk.bundles[bundle as usize].x;
                match ties.iter_mut().find(|tie| tie.0 == next) {
                    Some(tie) => tie.1 += x,
                    None => ties.push((next, x)),
                }
            }
        }
    }
    sets
}

/// Replaces two sets of places that cross by their union and their intersection, and drops two that are equal.
/// That lowers no right-hand side by more than the left, so a zero-half cut only gets stronger.
pub(super) fn uncrossed(mut pending: Vec<NodeSet>, point: &Point) -> Vec<NodeSet> {
    let mut laminar: Vec<NodeSet> = Vec::new();
    while let Some(set) = pending.pop() {
        let is_stop = |place: usize| point.is_stop(exit(place as u32));
        let crosses = |other: &NodeSet| {
            let shared = || set.members().iter().filter(|&&place| other.contains(place));
            shared().any(|&place| is_stop(place as usize))
                && shared().count() < set.members().len().min(other.members().len())
                && set.bits().zeroes().any(|place| !other.bits()[place] && is_stop(place))
        };
        if let Some(same) = laminar.iter().position(|other| *other == set) {
            laminar.swap_remove(same);
        } else if let Some(index) = laminar.iter().position(crosses) {
            let other = laminar.swap_remove(index);
            pending.extend([(set.bits() & other.bits()).into(), (set.bits() | other.bits()).into()]);
        } else {
            laminar.push(set);
        }
    }
    laminar
}
