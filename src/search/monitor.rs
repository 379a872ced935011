//! Watches a search between its steps: checks it, reports its progress, has it saved, and tells when to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use super::audit;
use super::context::Context;
use super::cuts::{Pool, vetting};
use super::node::NodeSolver;
use super::primal::Incumbent;
use super::state::{Decoder, encode};
use super::task::Task;
use super::tree::Tree;
use crate::strategy::is_within;
use crate::{Cost, Error, Progress};

/// Where a search finds and leaves its encoded state. This is how checkpoints plug in.
pub(crate) trait StateStore: Sync {
    /// What an earlier run left.
    fn load(&self) -> Option<Arc<Vec<u8>>>;

    /// The error for a loaded state that does not fit the model.
    fn unfit(&self) -> Error;

    /// Calls `encode` if it is time to save.
    fn save_if_due(&self, encode: &dyn Fn() -> Vec<u8>);

    /// For the state in which the search has ended.
    fn save_last(&self, encode: &dyn Fn() -> Vec<u8>);
}

pub(crate) struct Monitor<'a> {
    task: &'a Task<'a>,
    context: &'a Context<'a>,
    /// Receives the model's progress, without the offset.
    observer: &'a (dyn Fn(Progress) + Sync),
    store: Option<&'a dyn StateStore>,
    /// Whether a limit was reached before the search began. The model may then be inexact, so its saved
    /// state is neither blamed nor replaced.
    is_late: bool,
    /// The highest bound on all routes so far.
    proved: AtomicI64,
    /// The target under which the users' cuts in the pool were last tested against the incumbent.
    vetted_at: AtomicI64,
}

impl<'a> Monitor<'a> {
    /// `bound` holds for all routes.
    pub fn new(
        task: &'a Task<'a>,
        context: &'a Context<'a>,
        observer: &'a (dyn Fn(Progress) + Sync),
        store: Option<&'a dyn StateStore>,
        bound: Cost,
    ) -> Self {
        let is_late = task.control.should_stop();
        Self { task, context, observer, store, is_late, proved: bound.into(), vetted_at: Cost::MAX.into() }
    }

    /// Fills `tree` from the store, and says whether that held anything of this search.
    pub fn restore(&self, tree: &mut Tree) -> Result<bool, Error> {
        let Some((store, saved)) = self.store.and_then(|store| Some((store, store.load()?))) else {
            return Ok(false);
        };
        match Decoder::new(self.context).decode(&saved) {
            Some(state) => tree.absorb_state(state),
            None if self.is_late => return Ok(false),
            None => return Err(store.unfit()),
        }
        Ok(true)
    }

    /// Between two steps of the tree. False once no subproblem is open, or a limit is reached.
    pub fn should_continue(&self, tree: &Tree) -> Result<bool, Error> {
        let (incumbent, bound) = (tree.incumbent(), tree.least_bound());
        if self.vetted_at.swap(incumbent.target(), Ordering::Relaxed) != incumbent.target() {
            vetting::check_against(self.context, incumbent, tree.pool.rows())?;
        }
        audit::check_tree(self.context, incumbent, tree.open())?;
        self.report(incumbent, bound, tree.stats.nodes, tree.open_count())?;
        if bound.is_none_or(|bound| self.is_at_limit(incumbent, bound)) {
            return Ok(false);
        }
        if let Some(store) = self.store {
            store.save_if_due(&|| tree.encode_state());
        }
        Ok(true)
    }

    /// Between two rounds of the root. Says whether a limit has been reached.
    pub(super) fn after_root_round(&self, root: &NodeSolver, pool: &Pool) -> Result<bool, Error> {
        self.report(&root.incumbent, Some(root.bound), 0, 1)?;
        if let Some(store) = self.store {
            let cuts = || pool.rows().chain(root.removed_cuts.rows());
            store.save_if_due(&|| encode(self.context, root.incumbent.best(), [&root.remainder()], cuts()));
        }
        Ok(self.is_at_limit(&root.incumbent, root.bound))
    }

    pub fn save_last(&self, tree: &Tree) {
        if let (Some(store), false) = (self.store, self.is_late) {
            store.save_last(&|| tree.encode_state());
        }
    }

    /// `bound` holds for the routes within the incumbent's target.
    pub fn report(
        &self,
        incumbent: &Incumbent,
        bound: Option<Cost>,
        nodes: u64,
        open: usize,
    ) -> Result<(), Error> {
        let Some(lower_bound) = incumbent.overall_bound(bound) else { return Ok(()) };
        let proved = self.proved.fetch_max(lower_bound, Ordering::Relaxed);
        if let Some(cost) = incumbent.cost().filter(|&cost| cost < proved) {
            return Err(Error::refuted(proved, cost));
        }
        let best_cost =
            incumbent.best().filter(|best| self.task.model.is_attainable(best)).map(|best| best.cost);
        let seconds = self.task.control.seconds();
        (self.observer)(Progress { seconds, nodes, open_nodes: open as u64, lower_bound, best_cost });
        Ok(())
    }

    /// Whether the solve must stop, or the incumbent is within the gap that was asked for.
    pub fn is_at_limit(&self, incumbent: &Incumbent, bound: Cost) -> bool {
        let Task { strategy, control, offset, .. } = *self.task;
        let is_within_gap = |cost: Cost| is_within(cost + offset, bound + offset, strategy.gap_percent);
        control.should_stop() || incumbent.cost().is_some_and(is_within_gap)
    }
}
