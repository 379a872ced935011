//! Spends effort on the best tour.

use fastrand::Rng;

use super::lin_kernighan::LinKernighan;
use super::{Candidates, Costs, Tour, greedy_tour};
use crate::control::Control;

/// The work of a typical kick, in examined candidates.
const TICKS_PER_KICK: f64 = 3000.0;

pub(in crate::heuristics) struct Engine<'a, C> {
    pub costs: C,
    pub candidates: Candidates,
    pub best: Tour,
    control: &'a Control,
    rng: Rng,
}

impl<'a, C: Costs> Engine<'a, C> {
    /// Starts from the greedy tour after one descent.
    pub fn new(costs: C, candidates: Candidates, seed: u64, control: &'a Control) -> Self {
        let ranked = candidates.edges().map(|(u, v, cost)| (cost as f32, u, v)).collect();
        let mut best = Tour::new(greedy_tour(ranked, &costs), &costs);
        if best.order.len() > 3 {
            let mut search = LinKernighan::new(&best, &costs, &candidates, control);
            search.descend(best.order.iter().copied());
            best = search.tour();
        }
        Self { costs, candidates, best, control, rng: Rng::with_seed(seed) }
    }

    pub fn offer(&mut self, order: Vec<u32>) {
        let tour = Tour::new(order, &self.costs);
        if tour.cost < self.best.cost {
            self.best = tour;
        }
    }

    pub fn run(&mut self, effort: f64) {
        let count = self.costs.node_count() as u32;
        if count <= 3 {
            return;
        }
        let ticks = (effort * f64::from(count) * TICKS_PER_KICK) as u64;
        let mut search = LinKernighan::new(&self.best, &self.costs, &self.candidates, self.control);
        while search.ticks < ticks && !self.control.should_stop() {
            search.kick(self.rng.u32(..count), &mut self.rng);
        }
        self.best = search.tour();
    }
}
