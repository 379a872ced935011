//! Shortest paths from one source or many, and the Voronoi regions into which many divide a graph.

use gtsp_separators::Graph;

use super::dijkstra::{Dijkstra, NO_STEP};
use crate::Cost;

/// The nearest source of a node.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub distance: Cost,
    pub source: u32,
}

/// Reusable: a search costs only as much as the part of the graph that it reaches.
pub(crate) struct NearestSources {
    dijkstra: Dijkstra,
    /// For each node reached, its source and the node before it.
    origins: Vec<(u32, u32)>,
}

impl NearestSources {
    pub fn new(node_count: usize) -> Self {
        Self { dijkstra: Dijkstra::new(node_count), origins: vec![(0, 0); node_count] }
    }

    /// Gives nodes to `settle` with their distances, nearest first, for as long as it returns true.
    /// There is at least one source. An edge without a `length` is not used.
    pub fn search(
        &mut self,
        graph: &Graph,
        length: impl Fn(u32) -> Option<Cost>,
        sources: impl IntoIterator<Item = u32>,
        mut settle: impl FnMut(u32, Cost) -> bool,
    ) {
        for (index, source) in sources.into_iter().enumerate() {
            if index == 0 {
                self.dijkstra.start(source);
            }
            self.dijkstra.relax(source, 0, NO_STEP);
            self.origins[source as usize] = (source, source);
        }
        while let Some((node, distance)) = self.dijkstra.settle()
            && settle(node, distance)
        {
            self.dijkstra.count_scan(graph.incident(node).len());
            for &(to, edge) in graph.incident(node) {
                if length(edge).is_some_and(|length| self.dijkstra.relax(to, distance + length, edge)) {
                    self.origins[to as usize] = (self.origins[node as usize].0, node);
                }
            }
        }
    }

    /// The work of the last search.
    pub fn steps(&self) -> usize {
        self.dijkstra.steps()
    }

    pub fn label(&self, node: u32) -> Option<Label> {
        let distance = self.dijkstra.distance(node);
        (distance < Cost::MAX).then(|| Label { distance, source: self.origins[node as usize].0 })
    }

    /// The steps from `node` back to its source: each node arrived at, and the edge to it.
    pub fn trace(&self, node: u32) -> impl Iterator<Item = (u32, u32)> {
        let back = |node: u32| {
            let has_step = self.label(node).is_some_and(|label| label.source != node);
            has_step.then(|| (self.origins[node as usize].1, self.dijkstra.via(node)))
        };
        std::iter::successors(back(node), move |&(previous, _)| back(previous))
    }

    /// The crossing of each edge between the regions of two sources, shortest first.
    pub fn crossings(&self, graph: &Graph, length: impl Fn(u32) -> Option<Cost>) -> Vec<Crossing> {
        let crossing = |(edge, &(u, v)): (u32, &(u32, u32))| {
            let (from, to) = (self.label(u)?, self.label(v)?);
            let length = from.distance + length(edge)? + to.distance;
            (from.source != to.source).then_some(Crossing { length, edge, sources: (from.source, to.source) })
        };
        let mut crossings: Vec<_> = (0..).zip(graph.ends()).filter_map(crossing).collect();
        crossings.sort_unstable_by_key(|crossing| (crossing.length, crossing.edge));
        crossings
    }
}

/// A path between two sources that passes from the region of one to the other's on `edge`.
pub(crate) struct Crossing {
    pub length: Cost,
    pub edge: u32,
    pub sources: (u32, u32),
}
