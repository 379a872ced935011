//! What one search solves: a connected piece of an instance, in one of its two views.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::Cost;
use crate::distances::Distances;
use crate::formulation::{GraphModel, Link, Solution, Step};

#[expect(clippy::large_enum_variant, reason = "a search has only one")]
pub(crate) enum Model {
    /// The graph view: `y` and `z` on a graph's own links.
    Graph(GraphModel),
    /// The paths view: a tour of at least three nodes in a complete graph, so `z = 0` and every degree is 2.
    /// A directed tour of at least three stops is one of their split graph.
    Paths(Distances),
}

impl Model {
    pub fn node_count(&self) -> usize {
        match self {
            Self::Graph(graph) => graph.stops.len(),
            Self::Paths(distances) => distances.node_count(),
        }
    }

    /// One bit for each node.
    pub fn stops(&self) -> FixedBitSet {
        match self {
            Self::Graph(graph) => graph.stops.clone(),
            Self::Paths(distances) => (0..distances.node_count()).collect(),
        }
    }

    /// Whether `u` and `v` are two different nodes of the model.
    pub fn has_pair(&self, u: u32, v: u32) -> bool {
        u != v && (u.max(v) as usize) < self.node_count()
    }

    pub fn is_directed(&self) -> bool {
        matches!(self, Self::Paths(distances) if distances.is_directed())
    }

    /// Whether `z = 0` and every degree is exactly 2.
    pub fn degree_is_two(&self) -> bool {
        match self {
            Self::Graph(graph) => graph.visit_once,
            Self::Paths(_) => true,
        }
    }

    pub fn allows_doubling(&self) -> bool {
        matches!(self, Self::Graph(graph) if graph.links.iter().any(|link| link.twice.is_some()))
    }

    /// No point of the LP costs more, even before `y + z <= 1` is added.
    pub fn costliest_point(&self) -> Cost {
        let both = |link: &Link| link.once.max(0) + link.twice.unwrap_or(0);
        match self {
            Self::Graph(graph) => graph.links.iter().map(both).fold(0, Cost::saturating_add),
            Self::Paths(distances) => distances.costliest_tour(),
        }
    }

    /// `steps` at their cost, if they are a route of this model. They may come from anywhere.
    pub fn check(&self, steps: Vec<Step>) -> Option<Solution> {
        let mut pairs = FxHashSet::default();
        let is_new_pair =
            |&Step { u, v, .. }: &Step| self.has_pair(u, v) && pairs.insert((u.min(v), u.max(v)));
        if !steps.iter().all(is_new_pair) {
            return None;
        }
        let solution = match self {
            Self::Paths(distances) => {
                let fits = steps.iter().all(|step| !step.twice && distances.has_edge(step.u, step.v))
                    && distances.fixed_edges().all(|pair| pairs.contains(&pair));
                fits.then(|| distances.tour(steps.iter().map(|step| (step.u, step.v))))?
            }
            Self::Graph(graph) => {
                let adjacency = graph.adjacency();
                let cost = |step: &Step| {
                    let link = graph.links[adjacency.find_edge(step.u, step.v)? as usize];
                    if step.twice { link.twice } else { Some(link.once) }
                };
                Solution { cost: steps.iter().map(cost).sum::<Option<_>>()?, steps }
            }
        };
        let point = solution.point(self.stops());
        let has_right_degree = |node| match point.degree(node) {
            degree if self.degree_is_two() => degree == 2.0,
            degree => degree % 2.0 == 0.0,
        };
        ((0..self.node_count() as u32).all(has_right_degree) && point.is_connected()).then_some(solution)
    }
}
