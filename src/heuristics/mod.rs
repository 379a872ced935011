//! Primal heuristics: good routes, without proof.
//!
//! Both views of a model share one tour optimiser, [`tour::Engine`]. A sparse graph reaches it
//! through a stand-in metric.

mod dense;
mod graph;
#[cfg(test)]
mod tests;
mod tour;

use gtsp_separators::Point;

use crate::control::Control;
use crate::model::{GraphModel, Model, Solution};
use dense::DenseImprover;
use graph::{Completer, GraphImprover};

/// What an LP knows about good routes.
pub(crate) struct Guide<'a> {
    pub point: &'a Point,
    /// The LP's edges with their reduced costs. Those that no better route uses may be missing.
    pub candidates: &'a [(u32, u32, f64)],
}

/// Finds ever better routes of one model. Each call builds on the work of the calls before it.
pub(crate) struct Improver<'a>(View<'a>);

enum View<'a> {
    Dense(Box<DenseImprover<'a>>),
    Graph(Box<GraphImprover<'a>>),
}

impl<'a> Improver<'a> {
    pub fn new(model: &'a Model, seed: u64, control: &'a Control) -> Self {
        Self(match model {
            Model::Tour(distances) => View::Dense(Box::new(DenseImprover::new(distances, seed, control))),
            Model::Graph(graph) => View::Graph(Box::new(GraphImprover::new(graph, seed, control))),
        })
    }

    /// A construction and one local descent. Past a limit, the construction alone.
    ///
    /// `None` only where doubling is forbidden, and then a route may still exist.
    pub fn first(&mut self) -> Option<Solution> {
        match &mut self.0 {
            View::Dense(improver) => Some(improver.best()),
            View::Graph(improver) => improver.best(),
        }
    }

    /// A route strictly cheaper than `best`, if one is found.
    ///
    /// `effort` is counted in steps, not time; 1.0 is the work of about one kick for each stop.
    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        let found = match &mut self.0 {
            View::Dense(improver) => Some(improver.improve(best, guide, effort)),
            View::Graph(improver) => improver.improve(best, guide, effort),
        };
        found.filter(|found| best.is_none_or(|best| found.cost < best.cost))
    }
}

/// The links walked `once`, with doubled links that join their components and the stops.
///
/// The doubled links are the cheapest possible when every node is a stop. `None` if a degree is odd
/// or nothing can join the parts.
pub(crate) fn complete(model: &GraphModel, once: &[bool]) -> Option<Solution> {
    Completer::new(model).complete(once)
}
