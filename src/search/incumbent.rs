//! The best route known, and routes read off integral points.

use gtsp_separators::{DisjointSets, Point};
use tracing::debug;

use super::context::Context;
use crate::Cost;
use crate::heuristics::complete;
use crate::model::{Model, Solution, Step};

#[derive(Clone)]
pub(super) struct Incumbent {
    pub best: Option<std::sync::Arc<Solution>>,
    /// No route at all costs more.
    ceiling: Cost,
    granularity: Cost,
    block: usize,
}

impl Incumbent {
    pub fn new(context: &Context) -> Self {
        let ceiling = match context.model {
            // Until `y + z <= 1` is added, an LP can pay for both.
            Model::Graph(graph) => graph
                .links
                .iter()
                .map(|link| link.once.max(0) + link.twice.unwrap_or(0))
                .fold(0, Cost::saturating_add),
            Model::Tour(_) => Cost::MAX,
        };
        let ceiling = ceiling.min(Cost::MAX / 4);
        Self { best: None, ceiling, granularity: context.granularity, block: context.block }
    }

    pub fn cost(&self) -> Option<Cost> {
        self.best.as_ref().map(|best| best.cost)
    }

    /// The most that a better route can cost.
    pub fn target(&self) -> Cost {
        self.cost().map_or(self.ceiling, |cost| (cost - 1).div_euclid(self.granularity) * self.granularity)
    }

    /// Keeps `route` if it is better, and says whether it was.
    pub fn offer(&mut self, route: Solution, source: &'static str) -> bool {
        let is_better = self.cost().is_none_or(|cost| route.cost < cost);
        if is_better {
            debug!(block = self.block, cost = route.cost, source, "route");
            self.best = Some(route.into());
        }
        is_better
    }

    /// Takes over the route of a copy that has found a better one.
    pub fn merge(&mut self, other: &Self) {
        if other.cost().is_some_and(|theirs| self.cost().is_none_or(|ours| theirs < ours)) {
            self.best.clone_from(&other.best);
        }
    }
}

/// The cheapest route found that walks once exactly the edges with `y = 1`, whose `y` is integral.
pub(super) fn route_at(model: &Model, point: &Point) -> Option<Solution> {
    let steps = point.edges().iter().filter(|edge| edge.y == 1.0 || edge.z == 1.0);
    let steps: Vec<_> = steps.map(|edge| Step { u: edge.u, v: edge.v, twice: edge.y != 1.0 }).collect();
    let mut once_degrees = vec![0; point.node_count()];
    let mut components = DisjointSets::new(point.node_count());
    for step in &steps {
        once_degrees[step.u as usize] += u32::from(!step.twice);
        once_degrees[step.v as usize] += u32::from(!step.twice);
        components.union(step.u, step.v);
    }
    let degree_is_two = !matches!(model, Model::Graph(graph) if !graph.visit_once);
    if once_degrees.iter().any(|&degree| if degree_is_two { degree != 2 } else { degree % 2 == 1 }) {
        return None;
    }
    let mut roots = point.stops().ones().map(|stop| components.find(stop as u32));
    let home = roots.next()?;
    let is_route = roots.all(|root| root == home);
    match model {
        Model::Tour(distances) => is_route.then(|| {
            let pairs: Vec<_> = steps.iter().map(|step| (step.u, step.v)).collect();
            Solution { cost: distances.costs(&pairs).iter().sum(), steps }
        }),
        Model::Graph(graph) => {
            let value = |u, v| point.graph().find_edge(u, v).map(|edge| point.edges()[edge as usize]);
            let (mut once, mut own) = (Vec::new(), Solution { steps: Vec::new(), cost: 0 });
            for link in &graph.links {
                // A cycle among Steiner nodes alone is of no use.
                let value = value(link.u, link.v).filter(|_| !is_route || components.find(link.u) == home);
                let (y, z) = value.map_or((0.0, 0.0), |value| (value.y, value.z));
                once.push(y == 1.0);
                if let Some(cost) = if y == 1.0 { Some(link.once) } else { link.twice.filter(|_| z == 1.0) } {
                    own.steps.push(Step { u: link.u, v: link.v, twice: y != 1.0 });
                    own.cost += cost;
                }
            }
            // With Steiner nodes, the point's own doubled edges may beat the heuristic's.
            is_route.then_some(own).into_iter().chain(complete(graph, &once)).min_by_key(|route| route.cost)
        }
    }
}
