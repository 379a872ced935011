//! Routes of a flow model with required passages.
//!
//! The passages, a tree that connects them, and a join that makes every node even are balanced by a flow of least cost, which
//! is the best route with those parities (as Win does). A second flow keeps the passages' directions and frees the parities.
//! The two take turns while that gains. An LP's point steers the tree and the join.

mod crossover;
mod relaxation;
mod roads;

use fastrand::Rng;
use gtsp_separators::DisjointSets;
use gtsp_separators::directed::arc_of;

use self::crossover::crossover;
use self::relaxation::{Relaxation, even_out};
use self::roads::{Counts, Pass, Roads};
use super::Guide;
use super::nearest_stop::nearest_stop_route;
use crate::Cost;
use crate::control::Control;
use crate::formulation::{FlowModel, Solution};
use crate::graph::steiner_tree;

/// The effort of a tree, a join and two flows.
const EFFORT_PER_STEP: f64 = 0.1;
/// The noise on the lengths of a tree and a join, as a share of a road's cost.
const NOISE: f64 = 0.2;
/// Lengths that are worked out in floating point are whole multiples of a unit of cost over this.
const SCALE: f64 = 64.0;

pub(crate) struct PostmanImprover<'a> {
    roads: Roads<'a>,
    /// The model's passages, and the arcs by which some route goes from one strong component to the next.
    needed: Vec<Pass>,
    /// For each road, whether it lies within a strong component. Only there can any pass be balanced.
    is_inner: Vec<bool>,
    relaxation: Relaxation,
    best: Option<(Counts, Solution)>,
    /// The effort that has been granted and not spent.
    credit: f64,
    rng: Rng,
    control: &'a Control,
}

/// What an LP's point says of a road.
#[derive(Clone, Copy)]
struct Leaning {
    passes: f64,
    reduced_cost: f64,
}

impl<'a> PostmanImprover<'a> {
    /// `None` if a limit left no time for the bound.
    pub fn new(model: &'a FlowModel, seed: u64, control: &'a Control) -> Option<Self> {
        control.go_on()?;
        let (mut roads, components) = (Roads::new(model, control), model.arcs.strong_components());
        let is_inner = |&(u, v): &(u32, u32)| components[u as usize] == components[v as usize];
        let mut needed = Vec::from_iter(model.required.iter().filter_map(|passage| {
            let pass = roads.pass((passage.from, passage.to))?;
            Some(Pass { way: pass.way.filter(|_| !passage.is_two_way), ..pass })
        }));
        roads.potentials = roads.balance(&needed)?.potentials;
        let relaxation = Relaxation::new(&roads, &needed, control)?;
        let is_inner = Vec::from_iter(roads.graph.ends().iter().map(is_inner));
        if is_inner.contains(&false) {
            let arcs = nearest_stop_route(
                &model.arcs,
                &model.stops,
                &model.required,
                model.endpoints,
                usize::MAX,
                control,
            )?;
            let passes = arcs.into_iter().filter_map(|arc| roads.pass(arc));
            needed.retain(|pass| is_inner[pass.road as usize]);
            needed.extend(passes.filter(|pass| !is_inner[pass.road as usize]));
        }
        let rng = Rng::with_seed(seed);
        let mut improver =
            Self { roads, needed, is_inner, relaxation, best: None, credit: 0.0, rng, control };
        improver.start_from_relaxation();
        improver.credit = 0.0;
        Some(improver)
    }

    /// No route costs less.
    pub fn bound(&self) -> Cost {
        self.relaxation.bound
    }

    pub fn best(&self) -> Option<Solution> {
        self.best.as_ref().map(|(_, route)| route.clone())
    }

    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        if let Some(best) = best.filter(|best| best.cost < self.cost()) {
            self.offer(self.roads.counts(best));
        }
        self.credit += effort;
        if self.credit > 0.0 {
            let leanings = self.leanings(guide);
            while self.credit > 0.0 && self.cost() > self.bound() && self.start_from(&leanings).is_some() {}
        }
        self.best()
    }

    fn cost(&self) -> Cost {
        self.best.as_ref().map_or(Cost::MAX, |(_, route)| route.cost)
    }

    /// Without a guide, those of the relaxation.
    fn leanings(&self, guide: Option<&Guide>) -> Vec<Leaning> {
        let unguided = |&length: &Cost| Leaning { passes: 0.0, reduced_cost: length as f64 / 2.0 };
        let mut leanings = Vec::from_iter(self.relaxation.lengths.iter().map(unguided));
        let Some(guide) = guide else {
            self.needed.iter().for_each(|pass| leanings[pass.road as usize].passes = 1.0);
            return leanings;
        };
        let road = |u, v| {
            let arc = arc_of(u, v)
                .filter(|&(from, to)| from != to && Some(from.max(to)) != self.roads.model.depot())?;
            Some(self.roads.pass(arc)?.road as usize)
        };
        for (leaning, pass) in leanings.iter_mut().zip(self.roads.all()) {
            leaning.reduced_cost = 2.0 * self.least_cost(pass.road);
        }
        for &(u, v, cost) in guide.candidates {
            road(u, v).into_iter().for_each(|road| {
                leanings[road].reduced_cost = leanings[road].reduced_cost.min(cost.max(0.0))
            });
        }
        for edge in guide.point.edges() {
            road(edge.u, edge.v).into_iter().for_each(|road| leanings[road].passes += edge.y);
        }
        leanings
    }

    fn least_cost(&self, road: u32) -> f64 {
        self.roads.ways(Pass { road, way: None }).map(|(_, cost)| cost).min().unwrap_or(0) as f64
    }

    fn noise(&mut self, road: u32) -> f64 {
        NOISE * self.rng.f64() * (1.0 + self.least_cost(road))
    }

    fn start_from_relaxation(&mut self) -> Option<()> {
        let join = self.roads.all().filter(|pass| self.relaxation.join[pass.road as usize]);
        let join = Vec::from_iter(join.filter(|pass| self.is_inner[pass.road as usize]));
        let counts = self.roads.complete(&self.needed, &join, &mut self.rng)?;
        self.offer(counts);
        // The passages alone may be in several parts.
        if self.best.is_none() { self.start_from(&self.leanings(None)) } else { Some(()) }
    }

    /// `None` if a limit is reached.
    fn start_from(&mut self, leanings: &[Leaning]) -> Option<()> {
        let whole = |length: f64| (SCALE * length) as Cost;
        let lengths = Vec::from_iter((0..).zip(leanings).map(|(road, leaning)| {
            Some(whole((1.0 - leaning.passes).max(0.0) * self.least_cost(road) + self.noise(road)))
        }));
        let passes = self.connected(&lengths);
        let mut is_passed = vec![false; leanings.len()];
        passes.iter().for_each(|pass| is_passed[pass.road as usize] = true);
        let (mut is_repeated, mut lengths) = (Vec::new(), Vec::new());
        for (road, leaning) in (0..).zip(leanings) {
            let deadheading = (leaning.passes - f64::from(is_passed[road as usize])).max(0.0);
            let oddness = 1.0 - (deadheading % 2.0 - 1.0).abs();
            is_repeated.push(oddness > 0.5);
            lengths.push(whole((1.0 - 2.0 * oddness).abs() * (leaning.reduced_cost + self.noise(road))));
        }
        let repeated = self.roads.all().filter(|pass| is_repeated[pass.road as usize]);
        let taken = passes.iter().copied().chain(repeated).map(|pass| pass.road);
        let join = even_out(&self.roads, taken, lengths, self.control)?.has;
        let mut counts = self.complete(&passes, |road| is_repeated[road] != join[road])?;
        loop {
            let lengths = Vec::from_iter(
                counts.iter().map(|&taken| (taken != [0; 2]).then(|| self.rng.i64(..) & 0xff)),
            );
            let passes = self.connected(&lengths);
            let mut is_odd = Vec::from_iter(counts.iter().map(|[out, back]| (out + back) % 2 == 1));
            passes.iter().for_each(|pass| is_odd[pass.road as usize] ^= true);
            match self.complete(&passes, |road| is_odd[road]) {
                Some(next) if self.roads.total_cost(&next) < self.roads.total_cost(&counts) => counts = next,
                _ => break,
            }
        }
        self.offer(counts);
        self.control.go_on()
    }

    /// The passes that are needed, and those of a tree that connects them and the stops.
    fn connected(&self, lengths: &[Option<Cost>]) -> Vec<Pass> {
        let (mut terminals, mut parts) =
            (self.roads.model.stops.clone(), DisjointSets::new(self.roads.graph.node_count()));
        for (u, v) in self.needed.iter().map(|pass| self.roads.arc(pass.road, 0)) {
            terminals.extend([u as usize, v as usize]);
            parts.union(u, v);
        }
        let length = |road: u32| lengths[road as usize].filter(|_| self.is_inner[road as usize]);
        let tree = steiner_tree(&self.roads.graph, length, &terminals, &mut parts);
        self.needed.iter().copied().chain(tree.into_iter().map(|road| Pass { road, way: None })).collect()
    }

    /// The roads that are `repeated` make every node even.
    fn complete(&mut self, passes: &[Pass], is_repeated: impl Fn(usize) -> bool) -> Option<Counts> {
        self.credit -= EFFORT_PER_STEP;
        let more = self
            .roads
            .all()
            .filter(|pass| self.is_inner[pass.road as usize] && is_repeated(pass.road as usize));
        self.roads.complete(passes, &Vec::from_iter(more), &mut self.rng)
    }

    fn offer(&mut self, counts: Counts) {
        let child = self.best.as_ref().map(|(best, _)| crossover(&self.roads, best, &counts));
        for counts in child.into_iter().chain([counts]) {
            if self.roads.total_cost(&counts) <= self.cost()
                && let Some(route) = self.roads.route(&counts)
            {
                self.best = Some((counts, route));
            }
        }
    }
}
