//! Routes of a complete graph.

use super::Guide;
use super::tour::{Candidates, Costs, Engine, adjacency, follow, legs};
use crate::Cost;
use crate::control::Control;
use crate::distances::Distances;
use crate::model::{Solution, Step};

const NEIGHBOURS: usize = 8;

impl Costs for &Distances {
    fn node_count(&self) -> usize {
        Distances::node_count(self)
    }

    #[inline]
    fn between(&self, u: u32, v: u32) -> Cost {
        self.direct(u, v)
    }
}

pub(super) struct DenseImprover<'a> {
    engine: Engine<'a, &'a Distances>,
}

impl<'a> DenseImprover<'a> {
    pub fn new(distances: &'a Distances, seed: u64, control: &'a Control) -> Self {
        let candidates = Candidates::new(distances.neighbours(NEIGHBOURS), &distances);
        Self { engine: Engine::new(distances, candidates, seed, control) }
    }

    pub fn first(&self) -> Solution {
        let best = &self.engine.best;
        Solution {
            steps: legs(&best.order).map(|(u, v)| Step { u, v, twice: false }).collect(),
            cost: best.cost,
        }
    }

    pub fn improve(&mut self, best: Option<&Solution>, _guide: Option<&Guide>, effort: f64) -> Solution {
        if let Some(best) = best.filter(|best| best.cost < self.engine.best.cost) {
            let edges = best.steps.iter().map(|step| (step.u, step.v));
            self.engine.offer(follow(&adjacency(best.steps.len(), edges)));
        }
        self.engine.run(effort);
        self.first()
    }
}
