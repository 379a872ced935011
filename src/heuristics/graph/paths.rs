//! Shortest paths whose work is in proportion to the part of the graph that they reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gtsp_separators::Graph;

use crate::Cost;

/// How a search came to a node.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub distance: Cost,
    pub source: u32,
    /// The node before this one and the edge from it; `None` at a source.
    pub via: Option<(u32, u32)>,
}

/// Dijkstra's algorithm, with storage that is reused from search to search.
pub(super) struct Paths {
    labels: Vec<Option<Label>>,
    reached: Vec<u32>,
    heap: BinaryHeap<Reverse<(Cost, u32)>>,
}

impl Paths {
    pub fn new(node_count: usize) -> Self {
        Self { labels: vec![None; node_count], reached: Vec::new(), heap: BinaryHeap::new() }
    }

    /// Gives nodes to `settle` with their distances, nearest first, for as long as it returns true.
    /// An edge without a `length` is not used.
    pub fn search(
        &mut self,
        graph: &Graph,
        length: impl Fn(u32) -> Option<Cost>,
        sources: impl IntoIterator<Item = u32>,
        mut settle: impl FnMut(u32, Cost) -> bool,
    ) {
        self.reached.drain(..).for_each(|node| self.labels[node as usize] = None);
        self.heap.clear();
        for source in sources {
            self.offer(source, Label { distance: 0, source, via: None });
        }
        while let Some(Reverse((distance, node))) = self.heap.pop() {
            let Some(label) = self.label(node).filter(|label| label.distance == distance) else { continue };
            if !settle(node, distance) {
                return;
            }
            for &(to, edge) in graph.incident(node) {
                if let Some(length) = length(edge) {
                    self.offer(to, Label { distance: distance + length, via: Some((node, edge)), ..label });
                }
            }
        }
    }

    pub fn label(&self, node: u32) -> Option<Label> {
        self.labels[node as usize]
    }

    /// The steps from `node` back to its source: each node arrived at, and the edge to it.
    pub fn trace(&self, node: u32) -> impl Iterator<Item = (u32, u32)> {
        let via = |node| self.label(node).and_then(|label| label.via);
        std::iter::successors(via(node), move |&(previous, _)| via(previous))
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

    fn offer(&mut self, node: u32, label: Label) {
        match self.label(node) {
            Some(known) if known.distance <= label.distance => return,
            Some(_) => {}
            None => self.reached.push(node),
        }
        self.labels[node as usize] = Some(label);
        self.heap.push(Reverse((label.distance, node)));
    }
}

/// A path between two sources that passes from the region of one to the other's on `edge`.
pub(super) struct Crossing {
    pub length: Cost,
    pub edge: u32,
    pub sources: (u32, u32),
}
