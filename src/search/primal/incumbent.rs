//! The best route known, and the target that it sets.

use std::sync::Arc;

use gtsp_separators::Graph;
use tracing::debug;

use crate::Cost;
use crate::formulation::Solution;
use crate::search::context::Context;

#[derive(Clone)]
pub(crate) struct Incumbent {
    best: Option<Arc<Solution>>,
    /// The edges of `best`.
    edges: Option<Arc<Graph>>,
    node_count: usize,
    ceiling: Cost,
    granularity: Cost,
    block: usize,
}

impl Incumbent {
    pub fn new(context: &Context) -> Self {
        Self {
            best: None,
            edges: None,
            node_count: context.node_count(),
            ceiling: context.ceiling,
            granularity: context.granularity,
            block: context.block,
        }
    }

    pub fn best(&self) -> Option<&Solution> {
        self.best.as_deref()
    }

    pub fn edges(&self) -> Option<Arc<Graph>> {
        self.edges.clone()
    }

    pub fn cost(&self) -> Option<Cost> {
        self.best().map(|best| best.cost)
    }

    /// The most that a better route can cost.
    pub fn target(&self) -> Cost {
        self.cost().map_or(self.ceiling, |cost| (cost - 1).div_euclid(self.granularity) * self.granularity)
    }

    /// The bound on all routes, given one on those within the target. `None` if there is no route.
    ///
    /// A search discards the routes above the target, so a bound of its own above the target says
    /// only that nothing beats the incumbent.
    pub fn overall_bound(&self, within_target: Option<Cost>) -> Option<Cost> {
        within_target.filter(|&bound| bound <= self.target()).or(self.cost())
    }

    /// Keeps a new route if it is better, and says whether it was. `source` is for the trace.
    pub fn offer(&mut self, route: Solution, source: &'static str) -> bool {
        let is_better = self.adopt(&route);
        if is_better {
            debug!(block = self.block, cost = route.cost, source, "route");
        }
        is_better
    }

    /// Likewise for a route that another thread, rank or run has found, and traced.
    pub fn adopt(&mut self, route: &Solution) -> bool {
        let is_better = route.cost <= self.target();
        if is_better {
            self.best = Some(Arc::new(route.clone()));
            self.edges =
                Some(Arc::new(Graph::new(self.node_count, route.steps.iter().map(|step| (step.u, step.v)))));
        }
        is_better
    }
}
