//! Tours that improve one another by crossover until they agree.

use fastrand::Rng;

use super::alternating::AlternatingCycles;
use super::assembly::{Assembler, Change, Child, Parent};
use super::{Candidates, Costs, Tour};
use crate::Cost;
use crate::graph::legs;

/// A population has converged when each member has had about this many turns in vain.
const IDLE_TURNS: usize = 3;
/// The most children of a turn that take one cycle each.
const SINGLE_CHILDREN: usize = 20;
/// The children that take many cycles, tried when no single cycle helps.
const MIXED_CHILDREN: usize = 10;

pub(super) struct Population {
    members: Vec<Parent>,
    /// For each node, its higher neighbours in any member, and how many members have that edge.
    edge_counts: Vec<Vec<(u32, u32)>>,
    /// `k ln k` for each count `k`.
    crowding: Vec<f64>,
    cycles: AlternatingCycles,
    assembler: Assembler,
    /// The member whose turn it is.
    turn: usize,
    /// Turns since a member last improved.
    idle: usize,
}

impl Population {
    pub fn new(node_count: usize) -> Self {
        Self {
            members: Vec::new(),
            edge_counts: vec![Vec::new(); node_count],
            crowding: vec![0.0; 2],
            cycles: AlternatingCycles::new(node_count),
            assembler: Assembler::new(node_count),
            turn: 0,
            idle: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn add(&mut self, tour: Tour) {
        let count = self.crowding.len() as f64;
        self.crowding.push(count * count.ln());
        legs(&tour.order).for_each(|(u, v)| _ = self.count(Change { u, v, enters: true }));
        self.members.push(Parent::new(tour));
        self.idle = 0;
    }

    pub fn best(&self) -> Option<&Tour> {
        self.members.iter().map(|member| &member.tour).min_by_key(|tour| tour.cost)
    }

    pub fn has_converged(&self) -> bool {
        self.idle >= IDLE_TURNS * self.members.len()
    }

    /// Lets the next of at least two members take the best that another offers. Returns the work done.
    pub fn breed(&mut self, costs: &impl Costs, candidates: &Candidates, rng: &mut Rng) -> i64 {
        let size = self.members.len();
        self.turn = (self.turn + 1) % size;
        let (taker, giver) = (self.turn, (self.turn + rng.usize(1..size)) % size);
        let cycles = self.cycles.split(&self.members[taker].adjacent, &self.members[giver].adjacent, rng);
        let saving = |cycle: &[u32]| {
            legs(cycle)
                .zip([1, -1].into_iter().cycle())
                .map(|((u, v), sign)| sign * costs.between(u, v))
                .sum()
        };
        let mut cycles: Vec<(&[u32], Cost)> =
            cycles.iter().map(|cycle| (&cycle[..], saving(cycle))).collect();
        rng.shuffle(&mut cycles);
        let differing: usize = cycles.iter().map(|cycle| cycle.0.len()).sum();
        let mut work = (10 + costs.node_count() / 16 + 2 * differing) as i64;
        let mut best: Option<(f64, Child)> = None;
        for &(cycle, saving) in cycles.iter().filter(|cycle| cycle.1 > 0).take(SINGLE_CHILDREN) {
            let child = self.assembler.child(&mut self.members[taker], &[cycle], saving, costs, candidates);
            self.keep_better(&mut best, child);
        }
        if best.is_none() && cycles.len() > 2 {
            // Cycles that each leave subtours may mend one another's.
            for _ in 0..MIXED_CHILDREN {
                let picked: Vec<_> =
                    cycles.iter().filter(|cycle| rng.u8(..4) < if cycle.1 > 0 { 3 } else { 1 }).collect();
                let saving = picked.iter().map(|cycle| cycle.1).sum();
                if saving > 0 && picked.len() < cycles.len() {
                    let picked: Vec<_> = picked.iter().map(|cycle| cycle.0).collect();
                    let child =
                        self.assembler.child(&mut self.members[taker], &picked, saving, costs, candidates);
                    self.keep_better(&mut best, child);
                }
            }
        }
        self.idle += 1;
        if let Some((_, child)) = best {
            child.changes.iter().for_each(|&change| _ = self.count(change));
            self.members[taker].become_child(&child);
            self.idle = 0;
            work += costs.node_count() as i64 / 6;
        }
        work + std::mem::take(&mut self.assembler.work)
    }

    /// Prefers the child that saves most for the variety of edges that it costs the population.
    fn keep_better(&mut self, best: &mut Option<(f64, Child)>, child: Option<Child>) {
        let Some(child) = child else { return };
        let lost_variety: f64 = child.changes.iter().map(|&change| self.count(change)).sum();
        child
            .changes
            .iter()
            .rev()
            .for_each(|&change| _ = self.count(Change { enters: !change.enters, ..change }));
        let score = child.saving as f64 / lost_variety.max(1e-6);
        if best.as_ref().is_none_or(|(highest, _)| score > *highest) {
            *best = Some((score, child));
        }
    }

    /// Counts a change to one member, and returns by how much the entropy of the edges falls.
    fn count(&mut self, Change { u, v, enters }: Change) -> f64 {
        let (list, other) = (&mut self.edge_counts[u.min(v) as usize], u.max(v));
        let index = list.iter().position(|entry| entry.0 == other).unwrap_or_else(|| {
            list.push((other, 0));
            list.len() - 1
        });
        let before = list[index].1;
        let after = if enters { before + 1 } else { before - 1 };
        list[index].1 = after;
        if after == 0 {
            list.swap_remove(index);
        }
        self.crowding[after as usize] - self.crowding[before as usize]
    }
}
