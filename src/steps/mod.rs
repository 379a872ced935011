//! The steps of inner loops, each about the work of settling one node. Tests count them to check that limits hold.

#[cfg(test)]
pub(crate) mod test_clock;

/// Does nothing outside tests.
#[inline(always)]
pub(crate) fn count_steps(_count: usize) {
    #[cfg(test)]
    test_clock::advance(_count);
}

/// The steps that it takes to look at the edges of a node. Those of an ordinary node count with the node itself.
#[inline(always)]
pub(crate) fn steps_to_scan(edge_count: usize) -> usize {
    edge_count / 8
}
