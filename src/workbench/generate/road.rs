//! Planar graphs with the degrees of a road network.

use fastrand::Rng;

use super::{Generated, MAX_NODES, Sketch, check_range, sample};
use crate::{Cost, Error};

const CELL: i64 = 1000;
/// Under a quarter of a cell, so four neighbouring nodes stay convex and no two edges cross.
const JITTER: i64 = 240;
const DIAGONAL_PERCENT: u32 = 20;
/// Edges for each hundred nodes. The mean degree of 2.7 is typical of street maps.
const DENSITY_PERCENT: usize = 135;
/// A road winds, so it is up to this much longer than the straight line.
const DETOUR_PERCENT: i64 = 30;

/// A connected planar graph with dead ends, chains and blocks.
///
/// The nodes are a perturbed lattice. A random spanning tree of its sides and diagonals is kept,
/// with random further edges up to a mean degree of 2.7.
pub fn road(nodes: u32, seed: u64) -> Result<Generated, Error> {
    check_range("the number of nodes", nodes.into(), 2, MAX_NODES)?;
    let mut rng = Rng::with_seed(seed);
    let width = (nodes - 1).isqrt() + 1;
    let mut sketch = Sketch::default();
    for node in 0..nodes {
        let cell = [node % width, node / width];
        sketch.node(cell.map(|index| i64::from(index) * CELL + rng.i64(0..=2 * JITTER)));
    }

    let candidates = lattice_edges(nodes, width, &mut rng);
    let spare = nodes as usize * DENSITY_PERCENT / 100 + 1 - nodes as usize;
    let mut forest = Forest::new(nodes);
    let order = sample(candidates.len() as u32, candidates.len() as u32, &mut rng);
    let (mut kept, others): (Vec<_>, Vec<_>) = order.into_iter().partition(|&index| {
        let (u, v) = candidates[index as usize];
        forest.join(u, v)
    });
    kept.extend(others.into_iter().take(spare));
    kept.sort_unstable();
    for (u, v) in kept.into_iter().map(|index| candidates[index as usize]) {
        let (a, b) = (sketch.positions[u as usize], sketch.positions[v as usize]);
        let straight: Cost = ((a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2)).isqrt() + 1;
        sketch.edge(u, v, straight + straight * rng.i64(0..=DETOUR_PERCENT) / 100);
    }
    sketch.finish(format!("road-like planar graph of {nodes} nodes, seed {seed}"))
}

/// The sides of every cell, and one diagonal of some.
fn lattice_edges(nodes: u32, width: u32, rng: &mut Rng) -> Vec<(u32, u32)> {
    let mut edges = Vec::new();
    for node in 0..nodes {
        let (has_left, has_below) = (node % width > 0, node >= width);
        if has_left {
            edges.push((node - 1, node));
        }
        if has_below {
            edges.push((node - width, node));
        }
        if has_left && has_below && rng.u32(..100) < DIAGONAL_PERCENT {
            edges.push(if rng.bool() { (node - width - 1, node) } else { (node - width, node - 1) });
        }
    }
    edges
}

/// Disjoint sets of nodes.
pub(super) struct Forest(Vec<u32>);

impl Forest {
    pub fn new(nodes: u32) -> Self {
        Self((0..nodes).collect())
    }

    /// Whether the two nodes were apart.
    pub fn join(&mut self, u: u32, v: u32) -> bool {
        let [u, v] = [u, v].map(|mut node| {
            while self.0[node as usize] != node {
                self.0[node as usize] = self.0[self.0[node as usize] as usize];
                node = self.0[node as usize];
            }
            node
        });
        self.0[u as usize] = v;
        u != v
    }
}
