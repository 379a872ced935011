//! The bookkeeping of Dijkstra's algorithm, reusable without clearing every node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A value of the point, in units of `2^-20`.
pub(super) type Length = i32;

pub(super) const UNIT: Length = 1 << 20;

pub(super) fn length(value: f64) -> Length {
    (value.min(8.0) * f64::from(UNIT)).round() as Length
}

pub(super) struct Frontier {
    /// The best distance so far; `Length::MAX` for a node not reached.
    pub distance: Vec<Length>,
    /// What each reached node was reached by.
    pub via: Vec<u32>,
    pub reached: Vec<u32>,
    heap: BinaryHeap<Reverse<u64>>,
}

impl Frontier {
    pub fn new(node_count: usize) -> Self {
        Self {
            distance: vec![Length::MAX; node_count],
            via: vec![0; node_count],
            reached: Vec::new(),
            heap: BinaryHeap::new(),
        }
    }

    pub fn restart(&mut self, source: u32) {
        self.reached.drain(..).for_each(|node| self.distance[node as usize] = Length::MAX);
        self.heap.clear();
        self.offer(source, 0, u32::MAX);
    }

    #[inline]
    pub fn offer(&mut self, node: u32, distance: Length, via: u32) {
        let known = self.distance[node as usize];
        if distance < known {
            if known == Length::MAX {
                self.reached.push(node);
            }
            (self.distance[node as usize], self.via[node as usize]) = (distance, via);
            self.heap.push(Reverse((distance as u64) << 32 | u64::from(node)));
        }
    }

    /// The nearest node not yet settled, with its distance.
    #[inline]
    pub fn settle(&mut self) -> Option<(u32, Length)> {
        loop {
            let Reverse(key) = self.heap.pop()?;
            let (node, distance) = (key as u32, (key >> 32) as Length);
            if distance == self.distance[node as usize] {
                return Some((node, distance));
            }
        }
    }
}
