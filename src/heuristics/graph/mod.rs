//! Routes of a sparse graph, folded or not.

mod completer;
mod network;
mod paths;
mod stand_in;

pub(super) use completer::Completer;

use super::Guide;
use super::tour::Engine;
use crate::control::Control;
use crate::model::{GraphModel, Solution};
use network::Network;
use stand_in::StandIn;

pub(super) struct GraphImprover<'a> {
    completer: Completer<'a>,
    network: Network,
    engine: Option<Engine<'a, StandIn>>,
}

impl<'a> GraphImprover<'a> {
    pub fn new(model: &'a GraphModel, seed: u64, control: &'a Control) -> Self {
        let network = Network::new(model);
        let engine = StandIn::new(&network, control)
            .map(|(stand_in, candidates)| Engine::new(stand_in, candidates, seed, control));
        Self { completer: Completer::new(model), network, engine }
    }

    pub fn first(&mut self) -> Option<Solution> {
        let from_tour = self.engine.as_ref().map(|engine| self.network.parities(&engine.best.order));
        let doubled_tree = || self.completer.complete(&vec![false; self.completer.model.links.len()]);
        from_tour.and_then(|once| self.completer.complete(&once)).or_else(doubled_tree)
    }

    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        _guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        if let Some(engine) = &mut self.engine {
            if let Some(best) = best {
                engine.offer(self.network.order(best, &self.completer.graph));
            }
            engine.run(effort);
        }
        self.first()
    }
}
