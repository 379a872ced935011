//! Routes of the paths view, which are tours of a complete graph.

use fastrand::Rng;
use gtsp_separators::directed;

use super::Guide;
use super::flow_rounding::rounded_start;
use super::tour::{Candidates, Costs, Engine, Start, adjacency, follow, greedy_tour};
use crate::Cost;
use crate::control::Control;
use crate::distances::{ABSENT, Distances};
use crate::formulation::Solution;
use crate::graph::legs;

/// The candidates at each node, without a guide and with one.
const NEIGHBOURS: usize = 8;
const GUIDED_NEIGHBOURS: usize = 8;
/// How far apart two LP values can be and still change places in a start's ranking.
const VALUE_NOISE: f32 = 1.4;
/// An LP value above this counts as 1.
const WHOLE: f64 = 0.999;

impl Costs for &Distances {
    fn node_count(&self) -> usize {
        Distances::node_count(self)
    }

    #[inline]
    fn between(&self, u: u32, v: u32) -> Cost {
        self.direct(u, v)
    }

    #[inline]
    fn mate(&self, node: u32) -> Option<u32> {
        self.is_directed().then(|| directed::mate(node))
    }
}

pub(super) struct PathsImprover<'a> {
    engine: Engine<'a, &'a Distances>,
    /// The engine's best tour at its exact cost. The engine itself knows only the direct costs,
    /// which a shortest path may undercut.
    best: Solution,
    /// The cost of the last route that the engine was given from outside.
    given_cost: Cost,
}

impl<'a> PathsImprover<'a> {
    pub fn new(distances: &'a Distances, seed: u64, control: &'a Control) -> Self {
        let candidates = Candidates::new(distances.neighbours(NEIGHBOURS), &distances);
        let mut engine = Engine::new(distances, candidates, seed, control);
        if legs(&engine.best().order).any(|(u, v)| !distances.has_edge(u, v)) {
            engine.offer(Start::through(distances.numbered_cycle().into_iter()));
        }
        let best = distances.tour(legs(&engine.best().order));
        Self { engine, best, given_cost: Cost::MAX }
    }

    /// `None` while the best tour has an absent arc.
    pub fn best(&self) -> Option<Solution> {
        (self.best.cost < ABSENT).then(|| self.best.clone())
    }

    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        if self.engine.grant(effort) {
            let direct_cost = self.engine.best().cost;
            if let Some(best) = best.filter(|best| best.cost < self.best.cost.min(self.given_cost)) {
                let edges = best.steps.iter().map(|step| (step.u, step.v));
                let order = follow(&adjacency(best.steps.len(), edges));
                self.engine.offer(Start { order, doubtful: Vec::new(), work: 0 });
                self.given_cost = best.cost;
            }
            match guide {
                Some(guide) => {
                    self.engine.candidates = self.guided_candidates(guide);
                    self.engine.run(Some(&mut |costs, candidates, rng| match costs.is_directed() {
                        true => rounded_start(guide.point, Some, costs, candidates, rng),
                        false => Some(guided_start(guide, costs, rng)),
                    }));
                }
                None => self.engine.run(None),
            }
            if self.engine.best().cost < direct_cost {
                self.best = self.engine.costs.tour(legs(&self.engine.best().order));
            }
        }
        self.best()
    }

    /// At each node, the edges that the LP uses, then those of least reduced cost, and the best tour's.
    fn guided_candidates(&self, guide: &Guide) -> Candidates {
        let support = guide.point.graph();
        let mut lists: Vec<Vec<u32>> = (0..support.node_count() as u32)
            .map(|node| support.incident(node).iter().map(|&(to, _)| to).collect())
            .collect();
        let mut edges = guide.candidates.to_vec();
        edges.sort_by(|a, b| a.2.total_cmp(&b.2));
        for (u, v, _) in edges {
            for (list, other) in [(u as usize, v), (v as usize, u)] {
                if lists[list].len() < GUIDED_NEIGHBOURS && !lists[list].contains(&other) {
                    lists[list].push(other);
                }
            }
        }
        for (u, v) in legs(&self.engine.best().order) {
            lists[u as usize].push(v);
            lists[v as usize].push(u);
        }
        Candidates::new(lists, &self.engine.costs)
    }
}

/// A greedy tour that prefers edges of high LP value, with noise, and then those of low reduced cost.
fn guided_start(guide: &Guide, costs: &impl Costs, rng: &mut Rng) -> Start {
    let point = guide.point;
    let mut ranked: Vec<_> = point
        .edges()
        .iter()
        .map(|edge| (VALUE_NOISE * rng.f32() - 1.0 - edge.x() as f32, edge.u, edge.v))
        .collect();
    let mut whole_edges = vec![0_u8; point.node_count()];
    for edge in point.edges().iter().filter(|edge| edge.x() > WHOLE) {
        whole_edges[edge.u as usize] += 1;
        whole_edges[edge.v as usize] += 1;
    }
    let is_loose = |node: u32| whole_edges[node as usize] < 2;
    let spare = guide.candidates.iter().filter(|&&(u, v, _)| is_loose(u) && is_loose(v));
    ranked.extend(spare.map(|&(u, v, reduced_cost)| (reduced_cost.max(0.0) as f32, u, v)));
    let order = greedy_tour(ranked, costs);
    let is_whole =
        |u, v| point.graph().find_edge(u, v).is_some_and(|edge| point.edges()[edge as usize].x() > WHOLE);
    let doubtful = legs(&order).filter(|&(u, v)| !is_whole(u, v)).flat_map(|(u, v)| [u, v]).collect();
    Start { order, doubtful, work: 0 }
}
