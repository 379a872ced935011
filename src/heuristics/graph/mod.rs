//! Routes of a sparse graph, folded or not.

mod completer;
mod network;
mod paths;
mod rounding;
mod stand_in;

use fastrand::Rng;

pub(super) use completer::Completer;

use super::Guide;
use super::tour::{Engine, Start};
use crate::Cost;
use crate::control::Control;
use crate::model::{GraphModel, Solution};
use network::Network;
use rounding::{once_values, round_evenly};
use stand_in::StandIn;

pub(super) struct GraphImprover<'a> {
    completer: Completer<'a>,
    network: Network,
    /// `None` if a limit stopped the set-up, or some stops cannot be reached.
    engine: Option<Engine<'a, StandIn>>,
    best: Option<Solution>,
    /// The cost of the engine's best tour when it was last turned into a route.
    harvested: Cost,
    control: &'a Control,
    rng: Rng,
}

impl<'a> GraphImprover<'a> {
    pub fn new(model: &'a GraphModel, seed: u64, control: &'a Control) -> Self {
        let (completer, network, mut rng) =
            (Completer::new(model), Network::new(model), Rng::with_seed(seed));
        let engine = StandIn::new(&network, control)
            .map(|(stand_in, candidates)| Engine::new(stand_in, candidates, rng.u64(..), control));
        let best = completer.complete(&vec![false; model.links.len()]);
        let mut improver = Self { completer, network, engine, best, harvested: Cost::MAX, control, rng };
        improver.harvest();
        improver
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
        if self.engine.as_mut().is_some_and(|engine| engine.grant(effort)) {
            best.into_iter().for_each(|best| self.offer(best.clone()));
            self.run(guide);
            self.harvest();
        }
        self.best()
    }

    fn run(&mut self, guide: Option<&Guide>) {
        let Self { completer, network, engine: Some(engine), .. } = self else { return };
        let Some(guide) = guide else { return engine.run(None) };
        let values = once_values(guide.point, &completer.graph);
        engine.run(Some(&|_, rng| {
            let once = round_evenly(&values, &completer.graph, rng);
            Some(start(network, completer, &completer.complete(&once)?, rng))
        }));
    }

    /// Turns the engine's best tour into a route.
    ///
    /// The route goes back to the engine as another tour. That one is often cheaper, as completion
    /// is exact, and it meets the crossings of the route in a new order, which opens up other moves.
    fn harvest(&mut self) {
        while let Some(engine) = &self.engine
            && engine.best().cost < self.harvested
        {
            self.harvested = engine.best().cost;
            if let Some(route) = self.completer.complete(&self.network.parities(&engine.best().order)) {
                self.offer(route);
            }
            if self.control.should_stop() {
                return;
            }
        }
    }

    fn offer(&mut self, route: Solution) {
        if self.best.as_ref().is_none_or(|best| route.cost < best.cost) {
            if let Some(engine) = &mut self.engine {
                engine.offer(start(&self.network, &self.completer, &route, &mut self.rng));
            }
            self.best = Some(route);
        }
    }
}

fn start(network: &Network, completer: &Completer, route: &Solution, rng: &mut Rng) -> Start {
    let order = network.order(route, &completer.graph, rng);
    Start { doubtful: order.clone(), order }
}
