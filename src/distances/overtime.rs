//! Lets the searches for one route go on a little past a limit.
//!
//! A route takes one shortest-path search for each stop. In a town these are soon done, and worth finishing. In a huge
//! graph, or around a node of huge degree, they are given up.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::control::Control;

/// The steps that searches may take past the limit, which last a few tenths of a second.
const ALLOWED: usize = 2_000_000;

pub(crate) struct Overtime<'a> {
    control: &'a Control,
    spent: AtomicUsize,
}

impl<'a> Overtime<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, spent: AtomicUsize::new(0) }
    }

    /// Whether another search may follow one that has taken this many steps.
    pub fn allows_more(&self, steps: usize) -> bool {
        !self.control.should_stop() || self.spent.fetch_add(steps, Ordering::Relaxed) < ALLOWED
    }
}
