//! Lets the searches for one route go on past a limit, as long as they stay near linear time.
//!
//! A route takes one shortest-path search for each stop. On streets these are short, and worth finishing. Around a
//! node of huge degree they take quadratic time, and are given up.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::control::Control;
use crate::graph::Dijkstra;

/// The nodes that searches may reach past the limit: so many for each node of the graph, and so many besides.
const PER_NODE: usize = 64;
const BESIDES: usize = 1_000_000;

pub(crate) struct Overtime<'a> {
    control: &'a Control,
    allowed: usize,
    spent: AtomicUsize,
}

impl<'a> Overtime<'a> {
    pub fn new(node_count: usize, control: &'a Control) -> Self {
        Self { control, allowed: PER_NODE * node_count + BESIDES, spent: AtomicUsize::new(0) }
    }

    /// Whether another search may follow the one that `paths` has just made.
    pub fn allows_more(&self, paths: &Dijkstra) -> bool {
        !self.control.should_stop()
            || self.spent.fetch_add(paths.reached_count(), Ordering::Relaxed) < self.allowed
    }
}
