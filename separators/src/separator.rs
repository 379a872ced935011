//! The plug-in interface of a cut family.

use crate::{Cut, Point};

/// Separators report the cuts that are violated by more than this.
pub const MIN_VIOLATION: f64 = 1e-6;

/// Finds cuts of one family.
///
/// Every cut must hold for every closed walk that visits all stops and takes no edge more than
/// twice: the solver's proofs rest on it. The same point and seed must give the same cuts in the
/// same order, with any number of threads.
pub trait Separator: Send + Sync {
    /// The family's name in statistics and traces.
    fn name(&self) -> &str;

    /// Cuts that `point` violates.
    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut>;

    /// A costly family waits until the point is connected, or the cheap families find nothing.
    fn is_costly(&self) -> bool {
        false
    }
}

/// The circumstances of one call of a separator.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Call<'a> {
    /// The only source of randomness that a separator may use.
    pub seed: u64,
    /// Turns true when a limit is reached. A long separator then returns what it has.
    pub should_stop: &'a (dyn Fn() -> bool + Sync),
    /// Valid cuts that hold the point in place. New cuts can often be made by changing them.
    pub tight_cuts: &'a [&'a Cut],
}

impl<'a> Call<'a> {
    pub fn new(seed: u64, should_stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { seed, should_stop, tight_cuts: &[] }
    }
}

impl Default for Call<'_> {
    fn default() -> Self {
        Self::new(0, &|| false)
    }
}
