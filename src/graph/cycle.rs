//! Cycles, as the lists of their nodes.

/// Each node with the next, and the last with the first.
pub(crate) fn legs(cycle: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1))
}
