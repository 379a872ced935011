//! Routes along one-way arcs, as directed tours of the stops under a proxy metric.

mod proxy_metric;

use self::proxy_metric::ProxyMetric;
use super::Guide;
use super::flow_rounding::rounded_start;
use super::nearest_stop::nearest_stop_order;
use super::tour::{Engine, Start, stops_in_order};
use crate::Cost;
use crate::control::Control;
use crate::distances::GraphPaths;
use crate::formulation::{FlowModel, Solution};
use crate::reduce::needed_stops;

/// The stops that a tour has to visit, numbered in an order that makes a route if revisits are allowed.
struct Numbering {
    /// The place of each number. The depot is the last.
    places: Vec<u32>,
    /// The number of each place that has one.
    numbers: Vec<Option<u32>>,
}

pub(crate) struct FlowImprover<'a> {
    model: &'a FlowModel,
    graph: GraphPaths,
    stops: Numbering,
    /// `None` if a limit stopped the set-up.
    engine: Option<Engine<'a, ProxyMetric>>,
    best: Option<Solution>,
    /// The cost of the engine's best tour when it was last turned into a route.
    tour_cost: Cost,
    control: &'a Control,
}

impl<'a> FlowImprover<'a> {
    /// `None` if a limit left no time even for an order of the stops.
    pub fn new(model: &'a FlowModel, seed: u64, control: &'a Control) -> Option<Self> {
        let FlowModel { arcs, endpoints, .. } = model;
        let graph = GraphPaths::directed(arcs);
        let mut places = nearest_stop_order(&graph, arcs, &needed_stops(model), *endpoints, control)?;
        places.extend(model.depot());
        let mut numbers = vec![None; arcs.node_count() + 1];
        (0..).zip(&places).for_each(|(number, &place)| numbers[place as usize] = Some(number));
        let stops = Numbering { places, numbers };

        let mut engine = ProxyMetric::new(model, &graph, &stops, control)
            .map(|(metric, candidates)| Engine::new(metric, candidates, seed, control));
        engine.iter_mut().for_each(|engine| engine.offer(Start::through(0..stops.places.len() as u32)));
        let best = graph.route_through(model, &stops.places, control);
        let mut improver = Self { model, graph, stops, engine, best, tour_cost: Cost::MAX, control };
        improver.take_best_tour();
        Some(improver)
    }

    pub fn best(&self) -> Option<Solution> {
        self.best.clone()
    }

    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        let numbers = &self.stops.numbers;
        if let Some(engine) = &mut self.engine
            && engine.grant(effort)
        {
            if let Some(best) = best.filter(|best| self.best.as_ref().is_none_or(|own| best.cost < own.cost))
            {
                let (walk, mut unvisited) =
                    (self.model.walk(best).into_iter().chain(self.model.depot()), numbers.clone());
                engine.offer(Start::through(walk.filter_map(|place| unvisited[place as usize].take())));
                self.best = Some(best.clone());
            }
            match guide {
                Some(guide) => engine.run(Some(&mut |metric, candidates, rng| {
                    rounded_start(guide.point, |place| numbers[place as usize], metric, candidates, rng)
                })),
                None => engine.run(None),
            }
            self.take_best_tour();
        }
        self.best()
    }

    fn take_best_tour(&mut self) {
        let Some(engine) = self.engine.as_ref().filter(|engine| engine.best().cost < self.tour_cost) else {
            return;
        };
        self.tour_cost = engine.best().cost;
        if engine.costs.has_paths(engine.best()) {
            let cycle =
                stops_in_order(&engine.best().order).into_iter().map(|stop| self.stops.places[stop as usize]);
            let route = self.graph.route_through(self.model, &Vec::from_iter(cycle), self.control);
            self.best = self.best.take().into_iter().chain(route).min_by_key(|route| route.cost);
        }
    }
}
