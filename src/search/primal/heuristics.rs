//! Runs the route heuristics beside the LP, with effort measured out so that runs repeat exactly.

use std::time::Instant;

use gtsp_separators::Point;
use tracing::debug_span;

use super::incumbent::Incumbent;
use crate::Cost;
use crate::control::Control;
use crate::formulation::Solution;
use crate::heuristics::{Guide, Improver};
use crate::search::params;
use crate::search::task::Task;

/// An optimal point of an LP, for the heuristics to follow.
#[derive(Clone)]
pub(crate) struct LpSolution {
    pub point: Point,
    /// The listed edges that a better route may use, with the reduced costs of their `y`.
    pub reduced_costs: Vec<(u32, u32, f64)>,
}

pub(crate) struct PrimalHeuristics<'a> {
    /// `None` when the heuristics are switched off.
    improver: Option<Improver<'a>>,
    /// Cancelling it stops the heuristics for good, once their result cannot matter.
    pub control: &'a Control,
    block: usize,
    /// The ticks that make one unit of [effort](Improver::improve).
    ticks_per_effort: f64,
    /// The incumbent's cost at the last call, and the ticks spent since it became that.
    fruitless: (Option<Cost>, f64),
    /// See [`params::heuristic_patience`].
    patience: f64,
    pub seconds: f64,
}

impl<'a> PrimalHeuristics<'a> {
    pub fn new(task: &Task<'a>, control: &'a Control) -> Self {
        let Task { model, strategy, block, .. } = *task;
        let improver = (!strategy.no_heuristics).then(|| Improver::new(model, strategy.seed, control));
        let share = params::heuristic_effort(model);
        let ticks_per_effort = params::TICKS_PER_KICK * model.node_count() as f64 / share;
        let patience = params::heuristic_patience(model.place_count(), share);
        Self { improver, control, block, ticks_per_effort, fruitless: (None, 0.0), patience, seconds: 0.0 }
    }

    /// The better of `start` and a quickly constructed route.
    pub fn first_route(&mut self, start: Option<&Solution>) -> Option<Solution> {
        start.cloned().into_iter().chain(self.timed(Improver::first)).min_by_key(|route| route.cost)
    }

    /// Looks for a better route for about as long as `ticks` of LP work take, or less once that has long been in vain.
    pub fn improve(
        &mut self,
        incumbent: &Incumbent,
        lp: Option<&LpSolution>,
        ticks: u64,
    ) -> Option<Solution> {
        let spent = if self.fruitless.0 == incumbent.cost() { self.fruitless.1 } else { 0.0 };
        let ticks = ticks as f64 / (1.0 + spent / self.patience);
        self.fruitless = (incumbent.cost(), spent + ticks);
        let effort = ticks / self.ticks_per_effort;
        let guide = lp.map(|lp| Guide { point: &lp.point, candidates: &lp.reduced_costs });
        self.timed(|improver| improver.improve(incumbent.best(), guide.as_ref(), effort))
    }

    fn timed(&mut self, work: impl FnOnce(&mut Improver<'a>) -> Option<Solution>) -> Option<Solution> {
        let improver = self.improver.as_mut()?;
        let _span = debug_span!("phase", name = "heuristic", block = self.block).entered();
        let started = Instant::now();
        let route = work(improver);
        self.seconds += started.elapsed().as_secs_f64();
        route
    }
}
