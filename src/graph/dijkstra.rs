//! The labels and queue of a shortest-path search. The caller supplies the edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Cost;
use crate::steps::{count_steps, steps_to_scan};

/// The last step of the path to a source.
pub(crate) const NO_STEP: u32 = u32::MAX;

/// Reusable: a new search costs only as much as the last one touched.
pub(crate) struct Dijkstra {
    distance: Vec<Cost>,
    via: Vec<u32>,
    touched: Vec<u32>,
    /// The steps of this search that have gone into the edges of busy nodes.
    scan_steps: usize,
    /// Distance and node in one number, which compares without a branch.
    queue: BinaryHeap<Reverse<u128>>,
}

impl Dijkstra {
    pub fn new(node_count: usize) -> Self {
        let (distance, via) = (vec![Cost::MAX; node_count], vec![0; node_count]);
        Self { distance, via, touched: Vec::new(), scan_steps: 0, queue: BinaryHeap::new() }
    }

    pub fn start(&mut self, source: u32) {
        for node in self.touched.drain(..) {
            self.distance[node as usize] = Cost::MAX;
        }
        self.queue.clear();
        self.scan_steps = 0;
        self.relax(source, 0, NO_STEP);
    }

    /// Offers a path to `node`, and says whether it is the shortest so far. `via` is the caller's
    /// name for its last step.
    #[inline]
    pub fn relax(&mut self, node: u32, distance: Cost, via: u32) -> bool {
        let known = &mut self.distance[node as usize];
        if distance >= *known {
            return false;
        }
        if *known == Cost::MAX {
            self.touched.push(node);
        }
        *known = distance;
        self.via[node as usize] = via;
        self.queue.push(Reverse((distance as u128) << 32 | u128::from(node)));
        true
    }

    /// The nearest node that is not yet settled, with its distance.
    #[inline]
    pub fn settle(&mut self) -> Option<(u32, Cost)> {
        loop {
            count_steps(1);
            let Reverse(key) = self.queue.pop()?;
            let (node, distance) = (key as u32, (key >> 32) as Cost);
            if distance == self.distance[node as usize] {
                return Some((node, distance));
            }
        }
    }

    /// The cost of the shortest path offered so far, or `Cost::MAX`.
    #[inline]
    pub fn distance(&self, node: u32) -> Cost {
        self.distance[node as usize]
    }

    /// Notes that the caller is about to offer this many edges.
    #[inline]
    pub fn count_scan(&mut self, edge_count: usize) {
        self.scan_steps += steps_to_scan(edge_count);
        count_steps(steps_to_scan(edge_count));
    }

    /// The work of this search so far.
    pub fn steps(&self) -> usize {
        self.touched.len() + self.scan_steps
    }

    pub fn via(&self, node: u32) -> u32 {
        self.via[node as usize]
    }
}
