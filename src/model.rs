//! What the search solves: one connected piece of an instance, in one of its two views.

use fixedbitset::FixedBitSet;
use gtsp_separators::Graph;
use serde::{Deserialize, Serialize};

use crate::Cost;
use crate::distances::Distances;

/// An edge with separate costs for walking it once and twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub u: u32,
    pub v: u32,
    /// May be negative on a folded edge, whose ends are then both stops.
    pub once: Cost,
    /// Never negative. `None` forbids walking the edge twice.
    pub twice: Option<Cost>,
}

impl Link {
    pub fn other_end(&self, end: u32) -> u32 {
        self.u ^ self.v ^ end
    }
}

/// The y/z model on a simple graph with at least two stops.
#[derive(Clone, Debug)]
pub(crate) struct GraphModel {
    /// One bit for each node.
    pub stops: FixedBitSet,
    pub links: Vec<Link>,
    /// Every node is a stop of degree exactly 2, and no link may be walked twice.
    pub visit_once: bool,
}

impl GraphModel {
    /// The links as a graph, whose edges have the links' numbers.
    pub fn adjacency(&self) -> Graph {
        Graph::new(self.stops.len(), self.links.iter().map(|link| (link.u, link.v)))
    }

    pub fn stop_nodes(&self) -> impl Iterator<Item = u32> {
        self.stops.ones().map(|stop| stop as u32)
    }
}

#[expect(clippy::large_enum_variant, reason = "a search has only one")]
pub(crate) enum Model {
    Graph(GraphModel),
    /// A tour of at least three nodes in a complete graph: `z = 0`, and every degree is 2.
    Tour(Distances),
}

impl Model {
    pub fn node_count(&self) -> usize {
        match self {
            Self::Graph(graph) => graph.stops.len(),
            Self::Tour(distances) => distances.node_count(),
        }
    }
}

/// An edge that a solution walks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Step {
    pub u: u32,
    pub v: u32,
    pub twice: bool,
}

/// A route of a model: connected, through every stop, and of even degree at each node.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Solution {
    pub steps: Vec<Step>,
    pub cost: Cost,
}
