//! The numbering of the [split graph](crate::directed), and the way from its sets and points to those of the places.

use crate::{EdgeValue, FixedBitSet, NodeSet, Point};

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

/// The point on the places, with `x_uv + x_vu` as the `y` of each pair.
pub(crate) fn sum_of_directions(point: &Point) -> Point {
    let arcs = point.edges().iter().filter_map(|edge| Some((arc_of(edge.u, edge.v)?, edge.y)));
    let mut arcs: Vec<_> =
        arcs.filter(|((u, v), _)| u != v).map(|((u, v), y)| ((u.min(v), u.max(v)), y)).collect();
    arcs.sort_unstable_by_key(|&(pair, _)| pair);
    let sums = arcs.chunk_by(|a, b| a.0 == b.0).map(|both| {
        let (u, v) = both[0].0;
        EdgeValue { u, v, y: both.iter().map(|&(_, y)| y).sum(), z: 0.0 }
    });
    let mut stops = FixedBitSet::with_capacity(point.node_count() / 2);
    stops.extend(point.stops().ones().map(|node| place_of(node as u32) as usize));
    Point::new(stops, sums)
}
