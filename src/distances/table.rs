//! A square table of costs. Unlike a [`crate::Matrix`], it may hold the costs of long paths.

use rayon::prelude::*;

use crate::Cost;

#[derive(Clone)]
pub(super) struct Table {
    size: usize,
    costs: Vec<Cost>,
}

impl Table {
    /// Asks `cost(u, v)` once for each pair with `v < u`.
    pub fn from_fn(size: usize, cost: impl Fn(u32, u32) -> Cost + Sync) -> Self {
        let mut costs = vec![0; size * size];
        costs.par_chunks_mut(size).with_min_len(64).enumerate().for_each(|(u, row)| {
            (0..u).for_each(|v| row[v] = cost(u as u32, v as u32));
        });
        for u in 0..size {
            (0..u).for_each(|v| costs[v * size + u] = costs[u * size + v]);
        }
        Self { size, costs }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn cost(&self, u: u32, v: u32) -> Cost {
        self.costs[u as usize * self.size + v as usize]
    }

    pub fn row(&self, u: u32) -> &[Cost] {
        &self.costs[u as usize * self.size..][..self.size]
    }

    pub fn set(&mut self, u: u32, v: u32, cost: Cost) {
        self.costs[u as usize * self.size + v as usize] = cost;
        self.costs[v as usize * self.size + u as usize] = cost;
    }
}
