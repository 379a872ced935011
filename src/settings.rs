//! Which problem to solve, and how.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use gtsp_separators::Separator;

use crate::strategy::Strategy;
use crate::{Branching, BranchingRule, Cluster, Family, Interrupt, Problem, Progress, View};

/// Everything that steers a solve. Start from `Settings::default()` and assign fields.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The kind of route wanted.
    pub problem: Problem,
    /// Counted from the call of `solve`.
    pub time_limit: Option<Duration>,
    /// Stop once the route is proved within this many percent of the optimum.
    pub gap_percent: f64,
    /// `None` uses every core.
    pub threads: Option<usize>,
    /// Of all random choices. The same seed and number of threads give the same search.
    pub seed: u64,
    /// The families to separate; `None` lets the solver choose. Whatever the choice, an integral
    /// point that is no route is cut off, so the result stays exact.
    pub cuts: Option<Vec<Family>>,
    /// Further separators, run beside the built-in ones.
    pub separators: Vec<Arc<dyn Separator>>,
    /// Which of the built-in rules proposes the branches.
    pub branching: Branching,
    /// A rule of the caller's, which is asked before [`Settings::branching`].
    pub branching_rule: Option<Arc<dyn BranchingRule>>,
    /// The model on which each part of the graph is solved. One that the problem does not have is refused.
    pub view: View,
    /// The paper's method alone, on the graph as given.
    pub plain: bool,
    /// A known route to start from, as a walk in the form of [`crate::Route::walk`].
    pub initial_walk: Option<Vec<u32>>,
    /// Takes routes only from integral LP points and from `initial_walk`. A limit may then leave no route.
    pub no_heuristics: bool,
    /// An optimal route, as a walk, to audit the solver and [`Settings::separators`] by. The solve
    /// fails if a reduction, cut, bound, elimination or prune excludes it before an equally good one
    /// is found. An audit is slower, as it makes the search price and eliminate as much as it can.
    pub audit_walk: Option<Vec<u32>>,
    /// Set it to stop the solve, which then returns what it has.
    pub interrupt: Interrupt,
    /// Called often, from any thread, so it must be quick.
    pub observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Where to save the search, from time to time and when it ends. The solve goes on from a checkpoint of the same
    /// problem that is there already. It refuses any other file, and one that another solve is saving to. If the last save
    /// fails, there is still a route, so look at [`Outcome::checkpoint_failure`](crate::Outcome::checkpoint_failure).
    pub checkpoint: Option<PathBuf>,
    /// `None` saves every minute, or less often if saving would take over 1% of the time.
    pub checkpoint_every: Option<Duration>,
    /// A checkpoint of the same instance and problem to go on from, which is only read.
    pub resume: Option<PathBuf>,
    /// Where to write a [proof](crate::proof) of the outcome's route and lower bound. The solve then leaves out the reductions
    /// and bounds that a checker does not know, and refuses what no proof covers. A late failure to write it is
    /// no error, so look at [`Outcome::proof_failure`](crate::Outcome::proof_failure).
    pub proof: Option<PathBuf>,
    /// In bytes of the whole process's resident memory. Near it the search goes depth first, and at
    /// it the search stops.
    pub memory_limit: Option<u64>,
    /// The MPI job that shares the search.
    pub cluster: Option<Arc<Cluster>>,
    /// Told of trouble that does not end the solve, such as a checkpoint that cannot be written.
    pub warn: Option<Arc<dyn Fn(String) + Send + Sync>>,
}

impl Settings {
    pub(crate) fn strategy(&self) -> Strategy {
        let Self { gap_percent, seed, branching, plain, no_heuristics, .. } = *self;
        let (cuts, separators) = (self.cuts.clone(), self.separators.clone());
        let branching_rule = self.branching_rule.clone();
        Strategy { gap_percent, seed, cuts, separators, branching, branching_rule, plain, no_heuristics }
    }

    /// Whether they bring a route or a checkpoint, which may be of another instance.
    pub fn has_earlier_work(&self) -> bool {
        let has_route = self.initial_walk.is_some() || self.audit_walk.is_some();
        has_route
            || self.resume.is_some()
            || self.checkpoint.as_deref().is_some_and(crate::replace::holds_data)
    }

    pub(crate) fn warn(&self, warning: String) {
        if let Some(warn) = &self.warn {
            warn(warning);
        }
    }

    pub(crate) fn asks_for(&self, family: Family) -> bool {
        self.cuts.as_ref().is_some_and(|families| families.contains(&family))
    }

    /// Whether this process only solves nodes for rank 0.
    pub(crate) fn is_helper(&self) -> bool {
        self.cluster.as_ref().is_some_and(|cluster| cluster.rank() > 0)
    }
}
