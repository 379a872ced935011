//! What one search solves: a connected piece of an instance, in one of its two views.

use fixedbitset::FixedBitSet;
use gtsp_separators::directed::{entry, exit, mate};
use rustc_hash::FxHashSet;

use crate::Cost;
use crate::distances::Distances;
use crate::formulation::{FlowModel, GraphModel, Link, Passage, Solution, Step, arcs_of};

const HUGE_LINKS: usize = 200_000;

#[expect(clippy::large_enum_variant, reason = "a search has only one")]
pub(crate) enum Model {
    /// The graph view: `y` and `z` on a graph's own links.
    Graph(GraphModel),
    /// The paths view: a tour of at least three nodes in a complete graph, so `z = 0` and every degree is 2.
    /// A directed tour is one of the [split graph](gtsp_separators::directed) of at least three stops.
    Paths(Distances),
    /// The graph view of one-way arcs.
    Flow(FlowModel),
}

impl Model {
    pub fn node_count(&self) -> usize {
        match self {
            Self::Graph(graph) => graph.stops.len(),
            Self::Paths(distances) => distances.node_count(),
            Self::Flow(flow) => flow.node_count(),
        }
    }

    /// The name in `--view` and in traces.
    pub fn view_name(&self) -> &'static str {
        match self {
            Self::Graph(_) | Self::Flow(_) => "graph",
            Self::Paths(_) => "paths",
        }
    }

    /// Whether a few passes over its links take too long for a solve that has to stop.
    pub fn is_huge(&self) -> bool {
        match self {
            Self::Graph(graph) => graph.links.len() >= HUGE_LINKS,
            Self::Paths(_) => false,
            Self::Flow(flow) => flow.arcs.all().len() >= HUGE_LINKS,
        }
    }

    /// One bit for each node.
    pub fn stops(&self) -> FixedBitSet {
        match self {
            Self::Graph(graph) => graph.stops.clone(),
            Self::Paths(distances) => (0..distances.node_count()).collect(),
            Self::Flow(flow) => flow.split_stops(),
        }
    }

    /// Whether `u` and `v` are two different nodes of the model.
    pub fn has_pair(&self, u: u32, v: u32) -> bool {
        u != v && (u.max(v) as usize) < self.node_count()
    }

    pub fn is_directed(&self) -> bool {
        match self {
            Self::Graph(_) => false,
            Self::Paths(distances) => distances.is_directed(),
            Self::Flow(_) => true,
        }
    }

    /// The edges that every route takes: in a split graph, those between the two nodes of each stop, and the arcs of
    /// one-way passages.
    pub fn required_edges(&self) -> impl Iterator<Item = (u32, u32)> {
        let stops = if self.is_directed() { self.stops() } else { FixedBitSet::new() };
        let one_way = self.required_passages().iter().filter(|passage| !passage.is_two_way);
        let visits = stops.into_ones().step_by(2).map(|exit| (exit as u32, mate(exit as u32)));
        visits.chain(one_way.map(|passage| (exit(passage.from), entry(passage.to))))
    }

    pub fn required_passages(&self) -> &[Passage] {
        if let Self::Flow(flow) = self { &flow.required } else { &[] }
    }

    /// The nodes before any is split in two.
    pub fn place_count(&self) -> usize {
        self.node_count() / if self.is_directed() { 2 } else { 1 }
    }

    /// Whether `z = 0` and every degree is exactly 2.
    pub fn degree_is_two(&self) -> bool {
        match self {
            Self::Graph(graph) => graph.visit_once,
            Self::Paths(_) => true,
            Self::Flow(flow) => flow.visit_once,
        }
    }

    /// Whether each node has a *balance row* and no degree row: its arcs add up to the visits of its place.
    pub fn has_balance_rows(&self) -> bool {
        matches!(self, Self::Flow(flow) if !flow.visit_once)
    }

    pub fn allows_doubling(&self) -> bool {
        matches!(self, Self::Graph(graph) if graph.links.iter().any(|link| link.twice.is_some()))
    }

    /// No point of the LP has a greater sum of `x`.
    pub fn longest_point(&self) -> u64 {
        match self {
            Self::Flow(flow) if !flow.visit_once => {
                flow.links().len() as u64 * u64::from(flow.most_passages())
            }
            Self::Graph(graph) if !graph.visit_once => 3 * graph.links.len() as u64,
            _ => self.node_count() as u64,
        }
    }

    /// No point of the LP costs more, even before `y + z <= 1` is added.
    pub fn costliest_point(&self) -> Cost {
        let both = |link: &Link| link.once.max(0) + link.twice.unwrap_or(0);
        match self {
            Self::Graph(graph) => graph.links.iter().map(both).fold(0, Cost::saturating_add),
            Self::Paths(distances) => distances.costliest_tour(),
            Self::Flow(flow) => flow.arcs.total_cost().saturating_mul(flow.most_passages().into()),
        }
    }

    /// Whether a solution is a route of the same cost. One that passes coincident stops too often is not.
    pub fn is_attainable(&self, solution: &Solution) -> bool {
        !matches!(self, Self::Paths(distances) if !distances.allows_passes_of(&solution.steps))
    }

    /// `steps` at their cost, if they are a route of this model. They may come from anywhere.
    pub fn check(&self, steps: Vec<Step>) -> Option<Solution> {
        if !steps.iter().all(|step| self.has_pair(step.u, step.v)) {
            return None;
        }
        let pairs = FxHashSet::from_iter(steps.iter().map(|step| (step.u.min(step.v), step.u.max(step.v))));
        let solution = match self {
            Self::Flow(flow) => return flow.route(arcs_of(&steps)),
            _ if pairs.len() < steps.len() => return None,
            Self::Paths(distances) => {
                let fits = steps.iter().all(|step| !step.twice && distances.has_edge(step.u, step.v))
                    && self.required_edges().all(|pair| pairs.contains(&pair));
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
