//! Branch-and-cut on one model.

use crate::control::Control;
use crate::model::{Model, Solution};
use crate::{Cost, Error, Progress, Settings, Stats};

/// One model to solve, with what the caller knows about it.
pub(crate) struct Task<'a> {
    pub model: &'a Model,
    /// Names the model in traces.
    pub block: usize,
    /// Added to the model's costs, gives the true cost of this piece, on which the gap is measured.
    pub offset: Cost,
    /// Every solution's cost is a multiple of this positive number.
    pub granularity: Cost,
    pub start: Option<Solution>,
    pub settings: &'a Settings,
    pub control: &'a Control,
    /// Receives this model's progress, without the offset.
    pub report: &'a (dyn Fn(Progress) + Sync),
}

/// What a search proved, without the offset.
pub(crate) struct Searched {
    pub best: Option<Solution>,
    /// No solution is cheaper. `None` when there is no solution at all.
    pub bound: Option<Cost>,
    pub stats: Stats,
}

/// Searches on the current rayon pool. Past a limit, it returns a quick route and a simple bound.
pub(crate) fn search(_task: Task) -> Result<Searched, Error> {
    Err(Error::Internal("no search".into()))
}
