//! Primal heuristics: good routes, without proof.
//!
//! All models share one tour optimiser, [`tour::Engine`]. A sparse graph reaches it through a proxy metric, and
//! directed costs as a split graph. Only required passages along one-way arcs, which are no tour, have a method of their own.

mod batches;
mod flow;
mod flow_rounding;
mod graph;
mod nearest_stop;
mod paths;
mod postman;
#[cfg(test)]
mod tests;
mod tour;
mod tree_walk;

use gtsp_separators::Point;

use crate::control::Control;
use crate::formulation::Solution;
use crate::model::Model;
pub(crate) use flow::FlowImprover;
use graph::GraphImprover;
pub(crate) use graph::{Network, ProxyMetric};
pub(crate) use nearest_stop::{nearest_entry_order, nearest_stop_order, nearest_stop_route};
use paths::PathsImprover;
pub(crate) use postman::PostmanImprover;
pub(crate) use tour::{Candidates, Costs, EdgeGuide, Sweep, reorder_long_paths, sweep, without_revisits};
pub(crate) use tree_walk::tree_walk;

/// What an LP knows about good routes.
pub(crate) struct Guide<'a> {
    pub point: &'a Point,
    /// The LP's edges with their reduced costs. Those that no better route uses may be missing.
    pub candidates: &'a [(u32, u32, f64)],
}

/// Finds ever better routes of one model. Each call builds on the work of the calls before it.
pub(crate) struct Improver<'a>(View<'a>);

enum View<'a> {
    Paths(Box<PathsImprover<'a>>),
    Graph(Option<Box<GraphImprover<'a>>>),
    Flow(Option<Box<FlowImprover<'a>>>),
    Postman(Option<Box<PostmanImprover<'a>>>),
}

impl<'a> Improver<'a> {
    pub fn new(model: &'a Model, seed: u64, control: &'a Control) -> Self {
        Self(match model {
            Model::Paths(distances) => View::Paths(Box::new(PathsImprover::new(distances, seed, control))),
            Model::Graph(graph) => {
                View::Graph(GraphImprover::new(graph, seed, control, model.is_huge()).map(Box::new))
            }
            Model::Flow(flow) if !flow.required.is_empty() => {
                View::Postman(PostmanImprover::new(flow, seed, control).map(Box::new))
            }
            Model::Flow(flow) => View::Flow(FlowImprover::new(flow, seed, control).map(Box::new)),
        })
    }

    /// A construction and one local descent. Past a limit, the construction alone.
    ///
    /// `None` only where doubling is forbidden or arcs are absent, or past a limit on one-way arcs or a huge graph.
    /// A route may then still exist.
    pub fn first(&mut self) -> Option<Solution> {
        match &mut self.0 {
            View::Paths(improver) => improver.best(),
            View::Graph(improver) => improver.as_ref()?.best(),
            View::Flow(improver) => improver.as_ref()?.best(),
            View::Postman(improver) => improver.as_ref()?.best(),
        }
    }

    /// A route strictly cheaper than `best`, if one is found.
    ///
    /// `effort` is counted in units of work, not time; 1.0 is the work of about one kick for each stop.
    pub fn improve(
        &mut self,
        best: Option<&Solution>,
        guide: Option<&Guide>,
        effort: f64,
    ) -> Option<Solution> {
        let found = match &mut self.0 {
            View::Paths(improver) => improver.improve(best, guide, effort),
            View::Graph(improver) => improver.as_mut()?.improve(best, guide, effort),
            View::Flow(improver) => improver.as_mut()?.improve(best, guide, effort),
            View::Postman(improver) => improver.as_mut()?.improve(best, guide, effort),
        };
        found.filter(|found| best.is_none_or(|best| found.cost < best.cost))
    }
}
