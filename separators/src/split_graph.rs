//! The numbering of the [split graph](crate::directed).

use crate::NodeSet;

/// The node at which the arcs from `place` begin.
pub fn exit(place: u32) -> u32 {
    2 * place
}

/// The node at which the arcs to `place` end.
pub fn entry(place: u32) -> u32 {
    2 * place + 1
}

/// The other node of the same place.
pub fn mate(node: u32) -> u32 {
    node ^ 1
}

/// The place that `node` belongs to.
pub fn place_of(node: u32) -> u32 {
    node / 2
}

/// The places from which and to which the edge between two nodes leads. They are the same for mates.
/// `None` for two exits or two entries.
pub fn arc_of(u: u32, v: u32) -> Option<(u32, u32)> {
    match (u % 2, v % 2) {
        (0, 1) => Some((place_of(u), place_of(v))),
        (1, 0) => Some((place_of(v), place_of(u))),
        _ => None,
    }
}

/// Whether a route passes the edge between two nodes from `u` to `v`, and not the other way.
pub fn runs_from(u: u32, v: u32) -> bool {
    (u == exit(place_of(u))) != (v == mate(u))
}

/// The exits among the nodes of `set`.
pub fn exits(set: &NodeSet) -> impl Iterator<Item = u32> + Clone {
    set.members().iter().copied().filter(|&node| node == exit(place_of(node)))
}

/// Both nodes of each of `places`, among `node_count` nodes.
pub(crate) fn split(node_count: usize, places: &[u32]) -> NodeSet {
    NodeSet::new(node_count, places.iter().flat_map(|&place| [exit(place), entry(place)]))
}
