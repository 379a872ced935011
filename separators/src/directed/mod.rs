//! Cuts for directed tours.
//!
//! A directed tour is held as a Hamiltonian cycle of the *split graph* (Jonker and Volgenant 1983). There each
//! stop has two nodes, its [`exit`] and its [`entry`]. They are [`mate`]s, and every tour takes the edge
//! between them. The arc from `s` to `t` is the edge between `exit(s)` and `entry(t)`, and there are no other
//! edges. So the variables are the arcs', the degree rows say that each stop is left once and entered once, and
//! [`Point`](crate::Point) and [`Cut`](crate::Cut) serve as they are.

mod undirected;

pub use undirected::Undirected;

/// The node at which the arcs from `stop` begin.
pub fn exit(stop: u32) -> u32 {
    2 * stop
}

/// The node at which the arcs to `stop` end.
pub fn entry(stop: u32) -> u32 {
    2 * stop + 1
}

/// The other node of the same stop.
pub fn mate(node: u32) -> u32 {
    node ^ 1
}

/// The stop that `node` belongs to.
pub fn stop_of(node: u32) -> u32 {
    node / 2
}

/// The stops from which and to which the edge between two nodes leads. They are the same for mates.
/// `None` for two exits or two entries.
pub fn arc_of(u: u32, v: u32) -> Option<(u32, u32)> {
    match (u % 2, v % 2) {
        (0, 1) => Some((stop_of(u), stop_of(v))),
        (1, 0) => Some((stop_of(v), stop_of(u))),
        _ => None,
    }
}
