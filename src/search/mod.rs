//! Branch-and-cut on one model.
//!
//! [`branch_and_cut`] and [`Search::solve_tree`] are the loop of the tree, and [`node`] has the loop of one node.
//!
//! | Part | Subject |
//! |---|---|
//! | [`lp`] | A subproblem's LP: variables, rows, and their solution |
//! | [`bound`] | The exact bound, pricing and elimination |
//! | [`cuts`], [`schedule`] | Separation, selection and the pool; which separators run when |
//! | [`disjunction`], [`branch`] | Disjunctions, their ranking, and the history of their trials |
//! | [`call`] | What separators and branching rules are told |
//! | [`primal`] | The incumbent, and where routes come from |
//! | [`tree`], [`root`], [`monitor`] | The open subproblems; the first of them; progress, limits and saving |
//! | [`state`] | A search as plain data, for checkpoints and ranks |
//! | [`proof_log`], [`evidence`] | What a proof is told; the part of it that a node collects |
//! | [`params`] | Every number that steers all this |
//!
//! Checkpoints plug in as a [`StateStore`], ranks as a [`TreeSolver`] and proofs as a [`ProofLog`]. Nothing here imports them.

mod audit;
mod bound;
mod branch;
mod call;
mod context;
mod cuts;
mod disjunction;
mod evidence;
mod lp;
mod monitor;
mod node;
mod once_or_twice;
pub(crate) mod params;
mod primal;
mod proof_log;
mod relaxation;
mod root;
mod schedule;
pub(crate) mod state;
mod task;
#[cfg(test)]
mod test_models;
#[cfg(test)]
mod tests;
mod tree;

use rayon::prelude::*;
use tracing::{Span, debug_span};

pub(crate) use self::branch::Subproblem;
pub(crate) use self::context::Context;
pub(crate) use self::disjunction::Disjunction;
use self::evidence::Evidence;
pub(crate) use self::lp::Row;
use self::lp::{initial_lp, typical_cost};
use self::monitor::Monitor;
pub(crate) use self::monitor::StateStore;
pub(crate) use self::node::Solved;
pub(crate) use self::primal::PrimalHeuristics;
pub(crate) use self::proof_log::{Inference, ProofLog};
pub(crate) use self::relaxation::{Relaxation, relaxation};
pub(crate) use self::task::{SearchResult, Task};
pub(crate) use self::tree::Tree;
use crate::formulation::Solution;
use crate::{Error, Progress, Stats};

/// What the caller plugs into a search.
pub(crate) struct Hooks<'a> {
    /// Receives the model's progress, without the offset.
    pub observer: &'a (dyn Fn(Progress) + Sync),
    pub store: Option<&'a dyn StateStore>,
    pub tree_solver: Option<&'a dyn TreeSolver>,
}

/// Takes the place of [`Search::solve_tree`].
pub(crate) trait TreeSolver {
    fn solve_tree(&self, search: &mut Search) -> Result<(), Error>;
}

pub(crate) struct Search<'a> {
    pub context: &'a Context<'a>,
    pub tree: Tree<'a>,
    pub heuristics: PrimalHeuristics<'a>,
    pub monitor: Monitor<'a>,
}

/// Searches on the current rayon pool. Past a limit, it returns a quick route and a simple bound, unless the model is huge.
pub(crate) fn branch_and_cut(task: &Task, hooks: Hooks) -> Result<SearchResult, Error> {
    let heuristics_control = task.control.child();
    let mut heuristics = PrimalHeuristics::new(task, &heuristics_control);
    let first_route = heuristics.first_route(task.start.as_ref());
    if task.is_given_up() {
        let stats = Stats { heuristic_seconds: heuristics.seconds, ..Stats::default() };
        return Ok(SearchResult::given_up(task, first_route, stats));
    }
    let first_lp = initial_lp(task, first_route.as_ref());
    let context = Context::new(task, typical_cost(&first_lp));
    context.trace_method();
    let root = Subproblem::root(context.round_up(bound::simple_bound(task.model)), first_lp);
    let monitor = Monitor::new(task, &context, hooks.observer, hooks.store, root.bound);
    let mut search = Search { context: &context, tree: Tree::new(&context), heuristics, monitor };

    search.tree.offer(first_route, "start");
    let is_resumed = search.monitor.restore(&mut search.tree)?;
    if let Some(root) = if is_resumed { search.tree.pop_root() } else { Some(root) } {
        search.solve_root(root)?;
    } else if context.lists_cuts_on_edges_left()
        && let Some(edges) = search.tree.edges_left()
    {
        context.set_all_edges(edges);
    }
    match hooks.tree_solver {
        Some(solver) => solver.solve_tree(&mut search)?,
        None => search.solve_tree()?,
    }
    Ok(search.finish())
}

impl Search<'_> {
    /// Solves the open subproblems in batches, best bound first. Results are absorbed in the order in which
    /// they were selected, so a run does not depend on which thread is quicker.
    fn solve_tree(&mut self) -> Result<(), Error> {
        let _phase = debug_span!("phase", name = "tree", block = self.context.block).entered();
        let mut last_ticks = 0;
        while self.monitor.should_continue(&self.tree)? {
            let batch = self.tree.select_batch();
            let (results, route) = self.solve_beside_heuristics(&batch, last_ticks)?;
            last_ticks = results.iter().map(|solved| solved.ticks).sum();
            self.tree.offer(route, "heuristic");
            for solved in results {
                self.tree.absorb(solved);
            }
        }
        Ok(())
    }

    /// The heuristics get their share of `last_ticks`, the effort of the batch before.
    fn solve_beside_heuristics(
        &mut self,
        batch: &[Subproblem],
        last_ticks: u64,
    ) -> Result<(Vec<Solved>, Option<Solution>), Error> {
        let (tree, parent) = (&self.tree, Span::current());
        let solve = |subproblem| parent.in_scope(|| tree.solve(subproblem));
        let ticks = last_ticks / params::TREE_TICKS_PER_HEURISTIC_TICK;
        let (results, route) = rayon::join(
            || batch.par_iter().with_max_len(1).map(solve).collect::<Result<Vec<_>, _>>(),
            || self.heuristics.improve(tree.incumbent(), tree.lp_solution.as_ref(), ticks),
        );
        Ok((results?, route))
    }

    fn solve_root(&mut self, root: Subproblem) -> Result<(), Error> {
        let Self { context, tree, heuristics, monitor } = self;
        monitor.report(tree.incumbent(), Some(root.bound), 0, 0)?;
        if monitor.is_at_limit(tree.incumbent(), root.bound) {
            if let Some(log) = context.proof {
                Evidence::new(context, &root).finish(log);
            }
            tree.push(root);
            return Ok(());
        }
        let after_round = |node: &node::NodeSolver| monitor.after_root_round(node, &tree.pool);
        let solved = root::solve(context, &root, tree.incumbent(), &tree.pool, heuristics, &after_round)?;
        tree.absorb(solved);
        Ok(())
    }

    fn finish(self) -> SearchResult {
        let Self { tree, heuristics, monitor, .. } = self;
        monitor.save_last(&tree);
        let (best, bound) =
            (tree.incumbent().best().cloned(), tree.incumbent().overall_bound(tree.least_bound()));
        SearchResult { best, bound, stats: Stats { heuristic_seconds: heuristics.seconds, ..tree.stats } }
    }
}

/// The context for a rank that only solves the subproblems of another's search.
pub(crate) fn helper_context<'a>(task: &Task<'a>) -> Context<'a> {
    Context::new(task, typical_cost(&initial_lp(task, None)))
}
