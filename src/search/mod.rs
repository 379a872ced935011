//! Branch-and-cut on one model.

mod branching;
mod columns;
mod context;
mod cutting;
mod decision;
mod domain;
mod duals;
mod families;
mod incumbent;
mod node;
mod pace;
mod pool;
mod pricing;
mod program;
mod relaxation;
mod root;
mod scout;
mod separation;
mod sparsify;
mod start;
mod tree;

use std::sync::Arc;

use rayon::prelude::*;
use tracing::{Span, debug_span};

pub(crate) use relaxation::relaxation;

use self::context::Context;
use self::cutting::Cutter;
use self::incumbent::Incumbent;
use self::node::Node;
use self::pool::Pool;
use self::program::Snapshot;
use self::scout::Scout;
use self::tree::Tree;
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
pub(crate) fn search(task: Task) -> Result<Searched, Error> {
    let Task { model, settings, block, granularity, .. } = task;
    let scouting = task.control.child();
    let mut scout = Scout::new(model, settings.seed, block, &scouting);
    let first = task.start.iter().cloned().chain(scout.first()).min_by_key(|route| route.cost);
    let snapshot = start::first_snapshot(model, first.as_ref());
    let typical_cost = start::typical_cost(&snapshot);
    let context = Context { block, granularity, ..Context::new(model, settings, task.control, typical_cost) };
    let mut tree = Tree::new(Incumbent::new(&context), Pool::new(context.pool_capacity()));
    if let Some(route) = first {
        tree.incumbent.offer(route, "start");
    }
    let mut search = Search { task: &task, context: &context, scout, tree };
    search.solve_root(snapshot)?;
    search.solve_tree()?;

    let Search { scout, tree, .. } = search;
    let bound = tree.least_bound().into_iter().chain(tree.incumbent.cost()).min();
    let stats = Stats { heuristic_seconds: scout.seconds, ..tree.stats };
    Ok(Searched { best: tree.incumbent.best.map(Arc::unwrap_or_clone), bound, stats })
}

struct Search<'a> {
    task: &'a Task<'a>,
    context: &'a Context<'a>,

    scout: Scout<'a>,
    tree: Tree,
}

impl Search<'_> {
    fn solve_root(&mut self, snapshot: Snapshot) -> Result<(), Error> {
        let (task, context, incumbent) = (self.task, self.context, self.tree.incumbent.clone());
        let (bound, start) = (context.round_up(start::simple_bound(context.model)), Arc::new(snapshot));
        let root = Node { id: 0, parent: None, bound, estimate: 0.0, decisions: Vec::new(), start };
        if self.report(&incumbent, bound) {
            self.tree.push(root);
            return Ok(());
        }
        let after_round = |cutter: &Cutter| report(task, &cutter.incumbent, cutter.bound, 0, 1);
        let solved = root::solve(context, &root, &self.tree.pool, incumbent, &mut self.scout, &after_round)?;
        self.tree.absorb(solved);
        Ok(())
    }

    /// Solves the best nodes in batches. Results are merged in the order in which the nodes were
    /// taken, so a run does not depend on which thread is quicker.
    fn solve_tree(&mut self) -> Result<(), Error> {
        let context = self.context;
        let _phase = debug_span!("phase", name = "tree", block = context.block).entered();
        let (threads, parent) = (rayon::current_num_threads(), Span::current());
        let mut unscouted = 0;
        while self.tree.least_bound().is_some_and(|bound| !self.report(&self.tree.incumbent, bound)) {
            let size = if threads == 1 { 1 } else { threads * (self.tree.len() / (2 * threads)).clamp(1, 4) };
            let batch: Vec<_> = std::iter::from_fn(|| self.tree.pop()).take(size).collect();
            let (Tree { pool, history, incumbent, hint, .. }, scout) = (&self.tree, &mut self.scout);
            let solve =
                |node| parent.in_scope(|| node::solve(context, node, pool, history, incumbent.clone()));
            let ticks = std::mem::take(&mut unscouted) / 6;
            let (solved, route) = rayon::join(
                || batch.par_iter().with_max_len(1).map(solve).collect::<Result<Vec<_>, _>>(),
                || scout.improve(incumbent, hint.as_ref(), ticks),
            );
            let mut incumbent = incumbent.clone();
            if route.is_some_and(|route| incumbent.offer(route, "heuristic")) {
                self.tree.adopt(&incumbent);
            }
            for solved in solved? {
                unscouted += solved.ticks;
                self.tree.absorb(solved);
            }
        }
        Ok(())
    }

    fn report(&self, incumbent: &Incumbent, bound: Cost) -> bool {
        report(self.task, incumbent, bound, self.tree.stats.nodes, self.tree.len() as u64)
    }
}

/// Reports progress, and says whether a limit has been reached.
fn report(task: &Task, incumbent: &Incumbent, bound: Cost, nodes: u64, open_nodes: u64) -> bool {
    let best_cost = incumbent.cost();
    let lower_bound = bound.min(best_cost.unwrap_or(bound));
    (task.report)(Progress { seconds: task.control.seconds(), nodes, open_nodes, lower_bound, best_cost });
    let is_close = |cost: Cost| {
        100.0 * (cost - lower_bound) as f64 <= task.settings.gap_percent * (cost + task.offset) as f64
    };
    task.control.should_stop() || best_cost.is_some_and(is_close)
}
