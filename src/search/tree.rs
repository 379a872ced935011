//! The open subproblems, and what the solved ones have taught.
//!
//! Every route cheaper than the incumbent lies in an open subproblem, and costs at least that one's
//! bound. So the least of those bounds holds for all routes, and with none open the incumbent is optimal.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use gtsp_separators::Graph;
use priority_queue::PriorityQueue;
use rustc_hash::FxHashSet;

use super::branch::{History, Subproblem};
use super::context::Context;
use super::cuts::Pool;
use super::node::{self, Solved};
use super::params;
use super::primal::{Incumbent, LpSolution};
use super::proof_log::Inference;
use super::state::{Decoded, encode};
use crate::formulation::Solution;
use crate::{Cost, Error, Stats};

/// The greatest comes first: the least bound and, among equals, the deepest, as it is nearest to a route.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    bound: Reverse<Cost>,
    depth: usize,
    estimate: Reverse<i64>,
    id: u64,
}

pub(crate) struct Tree<'a> {
    context: &'a Context<'a>,
    queue: PriorityQueue<u64, Priority>,
    /// The subproblems of `queue`. Ids rise, so the last one is the newest.
    waiting: BTreeMap<u64, Subproblem>,
    /// Those that some rank is solving. They stay open until it replies.
    assigned: BTreeMap<u64, Subproblem>,
    next_id: u64,
    incumbent: Incumbent,
    pub pool: Pool,
    history: History,
    /// That of the subproblem that branched last.
    pub lp_solution: Option<LpSolution>,
    pub stats: Stats,
}

impl<'a> Tree<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            queue: PriorityQueue::new(),
            waiting: BTreeMap::new(),
            assigned: BTreeMap::new(),
            next_id: 1,
            incumbent: Incumbent::new(context),
            pool: Pool::new(context),
            history: History::default(),
            lp_solution: None,
            stats: Stats::default(),
        }
    }

    pub fn incumbent(&self) -> &Incumbent {
        &self.incumbent
    }

    pub fn open(&self) -> impl Iterator<Item = &Subproblem> {
        self.waiting.values().chain(self.assigned.values())
    }

    pub fn open_count(&self) -> usize {
        self.waiting.len() + self.assigned.len()
    }

    /// How many open subproblems nobody is solving.
    pub fn waiting_count(&self) -> usize {
        self.waiting.len()
    }

    /// The least bound of an open subproblem.
    pub fn least_bound(&self) -> Option<Cost> {
        let waiting = self.queue.peek().map(|(_, priority)| priority.bound.0);
        self.assigned.values().map(|subproblem| subproblem.bound).chain(waiting).min()
    }

    /// Opens `subproblem` under a new id, unless it can be pruned.
    pub fn push(&mut self, mut subproblem: Subproblem) {
        if subproblem.bound > self.incumbent.target() {
            return;
        }
        let (id, bound, depth) = (self.next_id, subproblem.bound, subproblem.depth());
        (subproblem.id, self.next_id) = (id, id + 1);
        let estimate = (params::ESTIMATE_STEPS_PER_UNIT * (subproblem.estimate - bound as f64)) as i64;
        self.queue.push(id, Priority { bound: Reverse(bound), depth, estimate: Reverse(estimate), id });
        self.waiting.insert(id, subproblem);
    }

    /// The best subproblem or, to keep the tree from growing when memory is short, the newest.
    fn pop(&mut self) -> Option<Subproblem> {
        let is_depth_first = self.context.control.is_short_of_memory();
        let id = if is_depth_first { *self.waiting.last_key_value()?.0 } else { *self.queue.peek()?.0 };
        self.queue.remove(&id);
        self.waiting.remove(&id)
    }

    /// The subproblems to solve next, side by side.
    pub fn select_batch(&mut self) -> Vec<Subproblem> {
        let size = params::batch_size(rayon::current_num_threads());
        std::iter::from_fn(|| self.pop()).take(size).collect()
    }

    /// The root, if it is all that is open.
    pub fn pop_root(&mut self) -> Option<Subproblem> {
        if self.open_count() != 1 || self.open().any(|subproblem| subproblem.depth() > 0) {
            return None;
        }
        self.pop().map(|root| Subproblem { id: 0, ..root })
    }

    /// The next subproblem for a rank to solve. It stays open until [`Tree::close`].
    pub fn assign(&mut self) -> Option<Subproblem> {
        let subproblem = self.pop()?;
        self.assigned.insert(subproblem.id, subproblem.clone());
        Some(subproblem)
    }

    pub fn close(&mut self, id: u64) {
        self.assigned.remove(&id);
    }

    /// Solves `subproblem` with what the tree knows, and changes nothing.
    pub fn solve(&self, subproblem: &Subproblem) -> Result<Solved, Error> {
        node::solve(self.context, subproblem, &self.incumbent, &self.pool, &self.history)
    }

    /// Takes in the route, the cuts and the children that solving a subproblem gave.
    pub fn absorb(&mut self, solved: Solved) {
        self.adopt(solved.incumbent.best());
        self.pool.refresh(solved.cuts);
        for lesson in solved.lessons {
            self.history.learn(lesson);
        }
        self.stats.absorb(&solved.stats);
        self.lp_solution = solved.lp_solution.or(self.lp_solution.take());
        if let Some(log) = self.context.proof {
            solved.evidence.finish(log);
            self.split_into(&solved.open).into_iter().for_each(|split| log.record(split));
        }
        solved.open.into_iter().for_each(|subproblem| self.push(subproblem));
    }

    /// The branch that made `open`, if those are two children that are about to get the next ids.
    fn split_into(&self, open: &[Subproblem]) -> Option<Inference> {
        let [down, _] = open else { return None };
        let (subproblem, disjunction) = (down.parent?, down.decisions.last()?.disjunction.clone());
        let children = [self.next_id, self.next_id + 1];
        (down.bound <= self.incumbent.target()).then_some(Inference::Split {
            subproblem,
            children,
            disjunction,
        })
    }

    /// Takes in what a checkpoint or another rank holds.
    pub fn absorb_state(&mut self, Decoded { route, subproblems, pool }: Decoded) {
        self.adopt(route.as_ref());
        self.pool.refresh(pool);
        subproblems.into_iter().for_each(|subproblem| self.push(subproblem));
    }

    /// The edges that the open subproblems have left, if all of these are listed. No other can be in a better route.
    pub fn edges_left(&self) -> Option<Graph> {
        let mut seen = FxHashSet::default();
        let mut edges = Vec::new();
        for table in self.open().map(|subproblem| &subproblem.start.domain.table) {
            if !table.complete {
                return None;
            }
            if seen.insert(Arc::as_ptr(table)) {
                edges.extend(table.links.iter().map(|link| (link.u.min(link.v), link.u.max(link.v))));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        Some(Graph::new(self.context.node_count(), edges))
    }

    /// All that is needed to go on.
    pub fn encode_state(&self) -> Vec<u8> {
        let (context, route) = (self.context, self.incumbent.best());
        match self.open_count() {
            0 => encode(context, route, [], []),
            _ => encode(context, route, self.open(), self.pool.rows()),
        }
    }

    /// Keeps a new route if it is better, and prunes by it. `source` is for the trace.
    pub fn offer(&mut self, route: Option<Solution>, source: &'static str) {
        if route.is_some_and(|route| self.incumbent.offer(route, source)) {
            self.prune();
        }
    }

    fn adopt(&mut self, route: Option<&Solution>) {
        if route.is_some_and(|route| self.incumbent.adopt(route)) {
            self.prune();
        }
    }

    fn prune(&mut self) {
        let target = self.incumbent.target();
        self.waiting.retain(|_, subproblem| subproblem.bound <= target);
        self.assigned.retain(|_, subproblem| subproblem.bound <= target);
        self.queue.retain(|_, priority| priority.bound.0 <= target);
    }
}
