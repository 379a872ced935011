//! Nagata and Kobayashi's edge assembly crossover (2013): a tour takes alternating cycles of its
//! difference from another, and the subtours that result are joined by the cheapest 2-opt moves.

use gtsp_separators::DisjointSets;

use super::{Candidates, Costs, Tour, adjacency, follow};
use crate::Cost;
use crate::graph::legs;

const NO_NODE: u32 = u32::MAX;

/// A tour in the form that crossover needs.
pub(super) struct Parent {
    pub tour: Tour,
    pub adjacent: Vec<[u32; 2]>,
    positions: Vec<u32>,
}

/// An edge that enters or leaves a tour.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub u: u32,
    pub v: u32,
    pub enters: bool,
}

/// A tour, as its difference from a parent.
pub(super) struct Child {
    pub changes: Vec<Change>,
    pub saving: Cost,
}

impl Parent {
    pub fn new(tour: Tour) -> Self {
        let count = tour.order.len();
        let mut parent =
            Self { adjacent: adjacency(count, legs(&tour.order)), positions: vec![0; count], tour };
        parent.number();
        parent
    }

    pub fn become_child(&mut self, child: &Child) {
        child.changes.iter().for_each(|&change| self.change(change));
        self.tour = Tour { order: follow(&self.adjacent), cost: self.tour.cost - child.saving };
        self.number();
    }

    fn number(&mut self) {
        (0..).zip(&self.tour.order).for_each(|(position, &node)| self.positions[node as usize] = position);
    }

    fn change(&mut self, Change { u, v, enters }: Change) {
        for (node, other) in [(u, v), (v, u)] {
            let (old, new) = if enters { (NO_NODE, other) } else { (other, NO_NODE) };
            let slots = &mut self.adjacent[node as usize];
            slots[usize::from(slots[0] != old)] = new;
        }
    }
}

/// The paths into which removed edges cut a parent, grouped by the subtour that they lie on.
struct Subtours {
    /// The position at which each path starts, ascending. The last path wraps around.
    starts: Vec<u32>,
    groups: DisjointSets,
}

impl Subtours {
    fn new(parent: &Parent, changes: &[Change]) -> Self {
        let position = |node: u32| parent.positions[node as usize];
        let start = |change: &Change| {
            let (u, v) = (position(change.u), position(change.v));
            if u.abs_diff(v) == 1 { u.max(v) } else { 0 }
        };
        let mut starts: Vec<_> = changes.iter().filter(|change| !change.enters).map(start).collect();
        starts.sort_unstable();
        let mut subtours = Self { groups: DisjointSets::new(starts.len()), starts };
        for change in changes.iter().filter(|change| change.enters) {
            subtours.join(position(change.u), position(change.v));
        }
        subtours
    }

    fn join(&mut self, first: u32, second: u32) {
        let count = self.starts.len();
        let path = |position| (self.starts.partition_point(|&start| start <= position) + count - 1) % count;
        self.groups.union(path(first) as u32, path(second) as u32);
    }

    /// Puts the nodes of the smallest subtour in `nodes`. False if there is just one subtour.
    fn smallest(&mut self, order: &[u32], nodes: &mut Vec<u32>) -> bool {
        let ends = self.starts[1..].iter().copied().chain([self.starts[0] + order.len() as u32]);
        let paths = || (0..).zip(self.starts.iter().copied().zip(ends.clone()));
        let mut sizes = vec![0; self.starts.len()];
        paths().for_each(|(path, (start, end))| {
            sizes[self.groups.find(path) as usize] += (end - start) as usize
        });
        let partial = (0..).zip(sizes).filter(|&(_, size)| size > 0 && size < order.len());
        let Some((group, _)) = partial.min_by_key(|&(_, size)| size) else { return false };
        nodes.clear();
        for (_, (start, end)) in paths().filter(|&(path, _)| self.groups.find(path) == group) {
            nodes.extend(&order[start as usize..order.len().min(end as usize)]);
            nodes.extend(&order[..(end as usize).saturating_sub(order.len())]);
        }
        true
    }
}

pub(super) struct Assembler {
    subtour: Vec<u32>,
    in_subtour: Vec<bool>,
    /// The work done so far.
    pub work: i64,
}

impl Assembler {
    pub fn new(node_count: usize) -> Self {
        Self { subtour: Vec::new(), in_subtour: vec![false; node_count], work: 0 }
    }

    /// The tour made of `parent` and alternating `cycles`, if it is cheaper. `parent` ends unchanged.
    pub fn child(
        &mut self,
        parent: &mut Parent,
        cycles: &[&[u32]],
        saving: Cost,
        costs: &impl Costs,
        candidates: &Candidates,
    ) -> Option<Child> {
        let edges = |enters: bool| {
            let of_cycle = move |&cycle| legs(cycle).skip(usize::from(enters)).step_by(2);
            cycles.iter().flat_map(of_cycle).map(move |(u, v)| Change { u, v, enters })
        };
        let mut child = Child { changes: edges(false).chain(edges(true)).collect(), saving };
        let mut subtours = Subtours::new(parent, &child.changes);
        child.changes.iter().for_each(|&change| parent.change(change));
        self.work += 10 + 2 * child.changes.len() as i64;
        // Joining subtours hardly ever saves anything, so a child that has no saving left is dropped.
        while child.saving > 0 && subtours.smallest(&parent.tour.order, &mut self.subtour) {
            let Some((price, [a, b, c, d])) = self.cheapest_join(parent, costs, candidates) else {
                child.saving = 0;
                break;
            };
            for (u, v, enters) in [(a, b, false), (c, d, false), (a, c, true), (b, d, true)] {
                parent.change(Change { u, v, enters });
                child.changes.push(Change { u, v, enters });
            }
            child.saving -= price;
            subtours.join(parent.positions[a as usize], parent.positions[c as usize]);
        }
        child
            .changes
            .iter()
            .rev()
            .for_each(|&change| parent.change(Change { enters: !change.enters, ..change }));
        (child.saving > 0).then_some(child)
    }

    /// The best way to replace `a-b` in the subtour and `c-d` outside it by `a-c` and `b-d`.
    fn cheapest_join(
        &mut self,
        parent: &Parent,
        costs: &impl Costs,
        candidates: &Candidates,
    ) -> Option<(Cost, [u32; 4])> {
        self.subtour.iter().for_each(|&node| self.in_subtour[node as usize] = true);
        let mut best: Option<(Cost, [u32; 4])> = None;
        for &a in &self.subtour {
            self.work += 1;
            let mut outside =
                candidates.of(a).iter().filter(|entry| !self.in_subtour[entry.0 as usize]).peekable();
            if outside.peek().is_none() {
                continue;
            }
            let sides = parent.adjacent[a as usize].map(|b| (b, costs.between(a, b)));
            for &(c, cost_ac) in outside {
                self.work += 2;
                for d in parent.adjacent[c as usize].into_iter().filter(|&d| !costs.is_fixed(c, d)) {
                    let opened = cost_ac - costs.between(c, d);
                    for (b, cost_ab) in sides.into_iter().filter(|&(b, _)| !costs.is_fixed(a, b)) {
                        let price = opened - cost_ab + costs.between(b, d);
                        if best.is_none_or(|(least, _)| price < least) {
                            best = Some((price, [a, b, c, d]));
                        }
                    }
                }
            }
        }
        self.subtour.iter().for_each(|&node| self.in_subtour[node as usize] = false);
        best
    }
}
