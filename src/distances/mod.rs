//! The costs of a complete graph, computed as they are needed.

mod dijkstra;

pub(crate) use dijkstra::Dijkstra;

use crate::control::Control;
use crate::{Cost, Edge, Matrix};

/// Symmetric costs between all nodes of a tour.
pub(crate) struct Distances(pub Matrix);

impl Distances {
    pub fn node_count(&self) -> usize {
        self.0.node_count()
    }

    /// A quick upper bound on [`Distances::cost`], and nearly always equal to it.
    #[inline]
    pub fn direct(&self, u: u32, v: u32) -> Cost {
        self.0.cost(u, v)
    }

    /// The exact cost of each pair: with revisits, that of its shortest path.
    pub fn costs(&self, pairs: &[(u32, u32)]) -> Vec<Cost> {
        pairs.iter().map(|&(u, v)| self.direct(u, v)).collect()
    }

    /// For each node, about `count` promising neighbours, nearest first. For points, some come from
    /// each quadrant, so that clusters are linked.
    pub fn neighbours(&self, count: usize) -> Vec<Vec<u32>> {
        let nodes = 0..self.node_count() as u32;
        let of = |u| {
            let mut others: Vec<_> = nodes.clone().filter(|&v| v != u).collect();
            others.sort_by_key(|&v| self.direct(u, v));
            others.truncate(count);
            others
        };
        nodes.clone().map(of).collect()
    }

    /// For each node, a lower bound on the exact cost of any edge at it.
    pub fn floors(&self) -> Vec<Cost> {
        let nearest = self.neighbours(1);
        (0..).zip(nearest).map(|(u, list)| self.direct(u, list[0])).collect()
    }

    /// Every pair whose exact cost is below `limit(u, v)`, once, with that cost, in a fixed order.
    /// `None` if there are more than `most`, or if `control` stopped the scan.
    ///
    /// `limit` is symmetric and never above `reach[u] + reach[v]`, which lets most pairs be skipped.
    pub fn pairs_below(
        &self,
        reach: &[Cost],
        limit: impl Fn(u32, u32) -> Cost + Sync,
        most: usize,
        control: &Control,
    ) -> Option<Vec<Edge>> {
        let mut found = Vec::new();
        for u in 0..self.node_count() as u32 {
            for v in 0..u {
                let cost = self.direct(u, v);
                if cost < reach[u as usize] + reach[v as usize] && cost < limit(u, v) {
                    found.push(Edge { u, v, cost });
                }
            }
            if found.len() > most || control.should_stop() {
                return None;
            }
        }
        Some(found)
    }
}
