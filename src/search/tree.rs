//! The open nodes, best bound first, and what the solved ones have taught.

use std::cmp::Reverse;

use priority_queue::PriorityQueue;
use rustc_hash::FxHashMap;

use super::branching::History;
use super::incumbent::Incumbent;
use super::node::{Hint, Node, Solved};
use super::pool::Pool;
use crate::{Cost, Stats};

/// The least bound comes first; among equals the deepest node, as it is nearest to a route.
type Priority = (Reverse<Cost>, usize, Reverse<i64>, u64);

pub(super) struct Tree {
    queue: PriorityQueue<u64, Priority>,
    nodes: FxHashMap<u64, Node>,
    next_id: u64,
    pub incumbent: Incumbent,
    pub pool: Pool,
    pub history: History,
    /// The LP solution of the node that branched last.
    pub hint: Option<Hint>,
    pub stats: Stats,
}

impl Tree {
    pub fn new(incumbent: Incumbent, pool: Pool) -> Self {
        Self {
            queue: PriorityQueue::new(),
            nodes: FxHashMap::default(),
            next_id: 1,
            incumbent,
            pool,
            history: History::default(),
            hint: None,
            stats: Stats::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The least bound of an open node.
    pub fn least_bound(&self) -> Option<Cost> {
        self.queue.peek().map(|(_, priority)| priority.0.0)
    }

    /// Opens `node` under a new id, unless it can be pruned.
    pub fn push(&mut self, mut node: Node) {
        if node.bound <= self.incumbent.target() {
            node.id = self.next_id;
            self.next_id += 1;
            let estimate = (1024.0 * (node.estimate - node.bound as f64)) as i64;
            self.queue.push(node.id, (Reverse(node.bound), node.decisions.len(), Reverse(estimate), node.id));
            self.nodes.insert(node.id, node);
        }
    }

    pub fn pop(&mut self) -> Option<Node> {
        self.queue.pop().and_then(|(id, _)| self.nodes.remove(&id))
    }

    pub fn absorb(&mut self, solved: Solved) {
        self.adopt(&solved.incumbent);
        self.pool.refresh(solved.cuts);
        self.history.record(solved.observations);
        self.stats.absorb(&solved.stats);
        self.hint = solved.hint.or(self.hint.take());
        solved.open.into_iter().for_each(|node| self.push(node));
    }

    /// Takes over a better route, and prunes by it.
    pub fn adopt(&mut self, incumbent: &Incumbent) {
        if incumbent.target() < self.incumbent.target() || self.incumbent.best.is_none() {
            self.incumbent.merge(incumbent);
            let target = self.incumbent.target();
            self.nodes.retain(|_, node| node.bound <= target);
            self.queue.retain(|_, priority| priority.0.0 <= target);
        }
    }
}
