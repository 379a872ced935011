//! A perfect matching of least weight, by Edmonds' blossom algorithm (1965).
//!
//! Every unmatched node is the root of an alternating tree, and all trees change their duals at once: with time, *outer*
//! blossoms grow and *inner* ones shrink. A queue holds the times at which an edge may become tight, or the dual of an
//! inner blossom zero. An entry may be early or stale, but is never late.

mod blossoms;
mod bound;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gtsp_separators::Graph;

use self::blossoms::{Blossoms, Growth, Hop};
use crate::Cost;
use crate::control::Control;
use crate::steps::count_steps;

pub(super) struct Matching {
    pub mates: Vec<u32>,
    /// No perfect matching weighs less. It is worked out from the duals alone, and does not rest on the algorithm.
    pub bound: Cost,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Tight(u32),
    Spent(u32),
}

struct Matcher<'a> {
    graph: &'a Graph,
    /// Twice the weights, with which all duals stay whole.
    weights: Vec<Cost>,
    blossoms: Blossoms,
    /// For each root, the blossoms that have been in its tree.
    members: Vec<Vec<u32>>,
    queue: BinaryHeap<Reverse<(Cost, Event)>>,
    unmatched: usize,
}

/// No weight is negative. `None` if there is no perfect matching, or `control` stopped the work.
pub(super) fn least_perfect_matching(graph: &Graph, weights: &[Cost], control: &Control) -> Option<Matching> {
    let count = graph.node_count();
    control.go_on()?;
    let blossoms = Blossoms::new(count);
    control.go_on()?;
    let mut matcher = Matcher {
        graph,
        weights: weights.iter().map(|weight| 2 * weight).collect(),
        blossoms,
        members: vec![Vec::new(); count],
        queue: BinaryHeap::new(),
        unmatched: count,
    };
    control.go_on()?;
    matcher.match_free_edges();
    let mut pace = control.paced();
    for node in 0..count as u32 {
        pace.go_on()?;
        if matcher.blossoms[node].mate.is_none() {
            matcher.label(node, Growth::Outer, node);
        }
    }
    while matcher.unmatched > 0 {
        pace.go_on()?;
        count_steps(1);
        let Reverse((time, event)) = matcher.queue.pop()?;
        matcher.blossoms.now = time;
        match event {
            Event::Tight(edge) => matcher.examine(edge)?,
            Event::Spent(blossom) => matcher.expand_if_spent(blossom)?,
        }
    }
    let bound = bound::of_duals(graph, &matcher.weights, &matcher.blossoms);
    Some(Matching { mates: matcher.blossoms.into_mates()?, bound: ((bound + 1) / 2) as Cost })
}

impl Matcher<'_> {
    /// Greedily, in the order of the edges.
    fn match_free_edges(&mut self) {
        for (&(from, to), &weight) in self.graph.ends().iter().zip(&self.weights) {
            if weight == 0 && self.blossoms[from].mate.or(self.blossoms[to].mate).is_none() {
                self.blossoms[from].mate = Some(Hop { from, to });
                self.blossoms[to].mate = Some(Hop { from: to, to: from });
                self.unmatched -= 2;
            }
        }
    }

    /// When `edge` will be tight, if its ends are closing in.
    fn tight_at(&self, edge: u32) -> Option<Cost> {
        let ((u, v), blossoms) = (self.graph.ends()[edge as usize], &self.blossoms);
        let (a, b) = (blossoms.outermost(u), blossoms.outermost(v));
        let rate = blossoms[a].growth as Cost + blossoms[b].growth as Cost;
        (a != b && rate > 0).then(|| {
            blossoms.now + (self.weights[edge as usize] - blossoms.radius(u) - blossoms.radius(v)) / rate
        })
    }

    /// For a blossom whose edges now lose their slack faster than before.
    fn watch_edges(&mut self, blossom: u32) {
        let mut queue = std::mem::take(&mut self.queue);
        self.blossoms.for_each_node(blossom, |node| {
            for &(_, edge) in self.graph.incident(node) {
                queue.extend(self.tight_at(edge).map(|time| Reverse((time, Event::Tight(edge)))));
            }
        });
        self.queue = queue;
    }

    fn join_tree(&mut self, blossom: u32, growth: Growth, root: u32) {
        self.blossoms.set_growth(blossom, growth);
        self.blossoms[blossom].root = root;
        self.members[root as usize].push(blossom);
    }

    fn label(&mut self, blossom: u32, growth: Growth, root: u32) {
        self.join_tree(blossom, growth, root);
        if growth == Growth::Outer {
            self.watch_edges(blossom);
        } else if !self.blossoms[blossom].cycle.is_empty() {
            self.queue
                .push(Reverse((self.blossoms.now + self.blossoms.dual(blossom), Event::Spent(blossom))));
        }
    }

    fn examine(&mut self, edge: u32) -> Option<()> {
        let Some(time) = self.tight_at(edge) else { return Some(()) };
        if time > self.blossoms.now {
            self.queue.push(Reverse((time, Event::Tight(edge))));
            return Some(());
        }
        let (from, to) = self.graph.ends()[edge as usize];
        let [a, b] = [from, to].map(|end| &self.blossoms[self.blossoms.outermost(end)]);
        match (a.growth, b.growth) {
            (_, Growth::Still) => self.grow(Hop { from, to }),
            (Growth::Still, _) => self.grow(Hop { from: to, to: from }),
            _ if a.root == b.root => self.shrink(Hop { from, to }),
            _ => self.augment(Hop { from, to }),
        }
    }

    /// `hop` leads from an outer blossom to one that is in no tree.
    fn grow(&mut self, hop: Hop) -> Option<()> {
        let (root, inner) =
            (self.blossoms[self.blossoms.outermost(hop.from)].root, self.blossoms.outermost(hop.to));
        self.blossoms[inner].parent = Some(hop.reversed());
        self.label(inner, Growth::Inner, root);
        let outer = self.blossoms.outermost(self.blossoms[inner].mate?.to);
        if self.blossoms[outer].growth != Growth::Outer {
            self.label(outer, Growth::Outer, root);
        }
        Some(())
    }

    /// `hop` closes an odd cycle within one tree.
    fn shrink(&mut self, hop: Hop) -> Option<()> {
        let cycle = self.blossoms.cycle_through(hop)?;
        let (base, root) = (cycle[0].0, self.blossoms[cycle[0].0].root);
        let members = cycle.iter().map(|&(child, _)| child);
        let inner = Vec::from_iter(members.filter(|&child| self.blossoms[child].growth == Growth::Inner));
        let blossom = self.blossoms.merge(cycle);
        self.blossoms[blossom].mate = self.blossoms[base].mate;
        self.join_tree(blossom, Growth::Outer, root);
        inner.into_iter().for_each(|child| self.watch_edges(child));
        Some(())
    }

    /// `hop` joins two trees, which end.
    fn augment(&mut self, hop: Hop) -> Option<()> {
        let roots = [hop.from, hop.to].map(|end| self.blossoms[self.blossoms.outermost(end)].root);
        for mut hop in [hop, hop.reversed()] {
            while let outer = self.blossoms.outermost(hop.from)
                && let Some(upward) = self.blossoms[outer].mate.replace(hop)
            {
                let inner = self.blossoms.outermost(upward.to);
                self.blossoms[inner].mate = self.blossoms[inner].parent;
                hop = self.blossoms[inner].parent?.reversed();
            }
        }
        let mut inner = Vec::new();
        for root in roots {
            for blossom in std::mem::take(&mut self.members[root as usize]) {
                if self.blossoms[blossom].root == root {
                    inner.extend((self.blossoms[blossom].growth == Growth::Inner).then_some(blossom));
                    self.blossoms.set_growth(blossom, Growth::Still);
                }
            }
        }
        inner.into_iter().for_each(|blossom| self.watch_edges(blossom));
        self.unmatched -= 2;
        Some(())
    }

    /// The even way round the cycle, from the parent to the mate, stays in the tree.
    fn expand_if_spent(&mut self, blossom: u32) -> Option<()> {
        let spent = &self.blossoms[blossom];
        if spent.growth != Growth::Inner || spent.cycle.is_empty() || self.blossoms.dual(blossom) > 0 {
            return Some(());
        }
        let entry = spent.parent?.reversed();
        let cycle = self.blossoms.split(blossom)?;
        let first = self.blossoms.outermost(entry.to);
        let place = cycle.iter().position(|&(child, _)| child == first)?;
        self.grow(entry)?;
        if place % 2 == 0 {
            cycle[..place].iter().step_by(2).rev().try_for_each(|&(_, hop)| self.grow(hop.reversed()))?;
        } else {
            cycle[place + 1..].iter().step_by(2).try_for_each(|&(_, hop)| self.grow(hop))?;
        }
        for (child, _) in cycle {
            if self.blossoms[child].growth == Growth::Still {
                self.watch_edges(child);
            }
        }
        Some(())
    }
}
