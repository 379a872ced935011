//! What a search is given, and what it gives back.

use super::proof_log::ProofLog;
use crate::control::Control;
use crate::formulation::Solution;
use crate::model::Model;
use crate::strategy::Strategy;
use crate::{Cost, Stats};

/// One model to solve, with what the caller knows about it.
pub(crate) struct Task<'a> {
    pub model: &'a Model,
    pub strategy: &'a Strategy,
    pub control: &'a Control,
    /// Names the model in traces.
    pub block: usize,
    /// Added to the model's costs, gives the true cost of this block, on which the gap is measured.
    pub offset: Cost,
    /// Every solution's cost is a multiple of this positive number.
    pub granularity: Cost,
    /// A solution that costs more stands for no route of the block.
    pub ceiling: Cost,
    pub start: Option<Solution>,
    /// The route that an [audit](super::audit) follows.
    pub audited: Option<Solution>,
    pub proof: Option<&'a dyn ProofLog>,
}

impl<'a> Task<'a> {
    /// A model of which nothing else is known.
    pub fn new(model: &'a Model, strategy: &'a Strategy, control: &'a Control) -> Self {
        let (granularity, ceiling) = (1, Cost::MAX);
        Self {
            model,
            strategy,
            control,
            block: 0,
            offset: 0,
            granularity,
            ceiling,
            start: None,
            audited: None,
            proof: None,
        }
    }

    /// Whether a limit has come, and even the set-up of the search would take too long.
    pub(super) fn is_given_up(&self) -> bool {
        self.model.is_huge() && self.control.should_stop()
    }
}

/// What a search found and proved, without the offset.
pub(crate) struct SearchResult {
    pub best: Option<Solution>,
    /// No solution is cheaper. `None` when there is no solution at all.
    pub bound: Option<Cost>,
    pub stats: Stats,
}

impl SearchResult {
    /// With no bound but that no true cost is negative.
    pub(super) fn given_up(task: &Task, route: Option<Solution>, stats: Stats) -> Self {
        Self { best: route.filter(|route| route.cost <= task.ceiling), bound: Some(-task.offset), stats }
    }
}
