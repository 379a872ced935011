//! Routes of a sparse graph, folded or not.

mod merger;
mod network;
mod proxy_metric;
mod rounding;

use fastrand::Rng;

use super::Guide;
use super::tour::{Engine, Start};
use crate::Cost;
use crate::control::Control;
use crate::formulation::theorem_1::Completer;
use crate::formulation::{GraphModel, Solution};
use merger::{Completed, Merger};
pub(crate) use network::Network;
pub(crate) use proxy_metric::ProxyMetric;
use rounding::{once_values, round_evenly};

/// How many more roundings of the LP are merged into the first, to make one start.
const MERGED_ROUNDINGS: usize = 3;

pub(super) struct GraphImprover<'a> {
    routes: Routes<'a>,
    /// `None` if a limit stopped the set-up, or some stops cannot be reached.
    engine: Option<Engine<'a, ProxyMetric>>,
    /// The cost of the engine's best tour when it was last turned into a route.
    tour_cost: Cost,
    /// The cost of the best route when it was last turned into a tour.
    route_cost: Cost,
    control: &'a Control,
    rng: Rng,
}

/// Turns tours into routes and back, and keeps the best route.
struct Routes<'a> {
    network: Network,
    merger: Merger<'a>,
    best: Option<Completed>,
}

impl<'a> GraphImprover<'a> {
    /// Past a limit it still makes a route, unless the model `is_huge`.
    pub fn new(model: &'a GraphModel, seed: u64, control: &'a Control, is_huge: bool) -> Option<Self> {
        let mut rng = Rng::with_seed(seed);
        let network = Network::new(model);
        let engine = ProxyMetric::new(&network, control)
            .map(|(proxy_metric, candidates)| Engine::new(proxy_metric, candidates, rng.u64(..), control));
        if is_huge && control.should_stop() {
            return None;
        }
        let mut merger = Merger::new(Completer::new(model), control);
        let from_tour = engine
            .as_ref()
            .and_then(|engine| merger.complete(network.walked_once(&engine.best().order, control)?));
        let best = from_tour.or_else(|| merger.complete(vec![false; model.links.len()]));
        let tour_cost = engine.as_ref().map_or(Cost::MAX, |engine| engine.best().cost);
        let routes = Routes { network, merger, best };
        let mut improver = Self { routes, engine, tour_cost, route_cost: Cost::MAX, control, rng };
        improver.exchange();
        Some(improver)
    }

    pub fn best(&self) -> Option<Solution> {
        self.routes.best.as_ref().map(|best| best.route.clone())
    }

    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        let Self { routes, engine, rng, .. } = self;
        if let Some(engine) = engine
            && engine.grant(effort)
        {
            if let Some(best) = best.filter(|best| best.cost < routes.cost()) {
                routes.offer(routes.merger.completer.walked_once(best), rng);
            }
            match guide.map(|guide| once_values(guide.point, &routes.merger.completer.graph)) {
                Some(values) => engine.run(Some(&mut |_, _, rng| routes.rounded_start(&values, rng))),
                None => engine.run(None),
            }
            if let Some(champion) = engine.champion.take() {
                routes.offer_tour(&champion.order, rng, self.control);
            }
            self.exchange();
        }
        self.best()
    }

    /// Passes the best tour and the best route back and forth while either improves.
    ///
    /// A route comes back as another tour. That one is often cheaper, as completion is exact, and it
    /// meets the route's crossings in a new order, which opens up other moves.
    fn exchange(&mut self) {
        let Self { routes, engine: Some(engine), rng, .. } = self else { return };
        loop {
            if engine.best().cost < self.tour_cost {
                self.tour_cost = engine.best().cost;
                routes.offer_tour(&engine.best().order, rng, self.control);
            }
            if routes.cost() == self.route_cost || self.control.should_stop() {
                return;
            }
            self.route_cost = routes.cost();
            let Some(best) = routes.best.clone() else { return };
            engine.offer(routes.start(&best.route, rng));
        }
    }
}

impl Routes<'_> {
    fn cost(&self) -> Cost {
        self.best.as_ref().map_or(Cost::MAX, |best| best.route.cost)
    }

    fn offer_tour(&mut self, order: &[u32], rng: &mut Rng, control: &Control) {
        if let Some(once) = self.network.walked_once(order, control) {
            self.offer(once, rng);
        }
    }

    /// Merges the route that walks these links once with the best, into whichever is cheaper.
    fn offer(&mut self, once: Vec<bool>, rng: &mut Rng) {
        let Some(mut other) = self.merger.complete(once) else { return };
        let best = self.best.get_or_insert_with(|| other.clone());
        if other.route.cost < best.route.cost {
            std::mem::swap(best, &mut other);
        }
        self.merger.merge(best, &other.once, rng);
    }

    fn rounded_start(&mut self, values: &[f32], rng: &mut Rng) -> Option<Start> {
        let mut rounded = self.merger.complete(round_evenly(values, &self.merger.completer.graph, rng))?;
        for _ in 0..MERGED_ROUNDINGS {
            let other = round_evenly(values, &self.merger.completer.graph, rng);
            self.merger.merge(&mut rounded, &other, rng);
            self.merger.work += 3 * values.len() as i64;
        }
        self.offer(rounded.once, rng);
        Some(self.start(&rounded.route, rng))
    }

    fn start(&mut self, route: &Solution, rng: &mut Rng) -> Start {
        let order = self.network.order(route, &self.merger.completer.graph, rng);
        Start::rough(order, std::mem::take(&mut self.merger.work))
    }
}
