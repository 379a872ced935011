//! A heavy planar part of a shrunk point, with its dual graph.

use super::embedding::Planar;
use crate::shrunk::{Bundle, ShrunkPoint};
use crate::{DisjointSets, Graph};

/// Lighter bundles are left out. They would multiply the faces, and change a cut's violation little.
const MIN_VALUE: f64 = 0.01;

/// Edge `e` of `primal` and of `dual` both stand for `bundles[e]`.
pub(super) struct Plane {
    pub bundles: Vec<Bundle>,
    pub primal: Graph,
    pub dual: Graph,
}

impl Plane {
    /// Takes bundles from the heaviest down, in a slightly random order, and skips each that would
    /// make the graph non-planar. `None` if the call was stopped, or the point is a single group.
    pub fn new(
        shrunk: &ShrunkPoint,
        random: &mut fastrand::Rng,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let mut bundles = shrunk.bundles.clone();
        bundles.retain(|bundle| bundle.x > MIN_VALUE);
        bundles.sort_by_cached_key(|bundle| (-1e6 * bundle.x * (1.0 + 0.5 * random.f64())) as i64);
        let graph = |bundles: &[Bundle]| {
            Graph::new(shrunk.groups.len(), bundles.iter().map(|bundle| (bundle.u, bundle.v)))
        };
        let is_planar = |bundles: &[Bundle]| Planar::test(&graph(bundles)).is_some();
        // The first `good` bundles are planar.
        let (mut good, mut stride) = (0, bundles.len());
        while good < bundles.len() {
            if should_stop() {
                return None;
            }
            let mut bad = bundles.len().min(good + stride);
            if is_planar(&bundles[..bad]) {
                (good, stride) = (bad, 2 * stride);
                continue;
            }
            let from = good;
            while bad - good > 1 {
                let middle = (good + bad) / 2;
                if is_planar(&bundles[..middle]) {
                    good = middle;
                } else {
                    bad = middle;
                }
            }
            bundles.remove(good);
            stride = (good - from + 1).min((bundles.len() - good) / 4 + 1);
        }
        // Bridges of no value join the components, which keeps the graph planar.
        let mut components = DisjointSets::new(shrunk.groups.len());
        bundles.iter().for_each(|bundle| _ = components.union(bundle.u, bundle.v));
        for v in (1..shrunk.groups.len() as u32).filter(|&v| components.union(0, v)) {
            bundles.push(Bundle { u: 0, v, x: 0.0, y: 0.0, heaviest: None });
        }
        let primal = graph(&bundles);
        let (face_count, sides) = Planar::test(&primal)?.faces();
        (!bundles.is_empty()).then(|| Self { bundles, primal, dual: Graph::new(face_count, sides) })
    }

    /// The nodes that can be reached from `seed` without crossing `walls`.
    pub fn region(&self, seed: u32, walls: &[u32]) -> Vec<u32> {
        let mut seen = fixedbitset::FixedBitSet::with_capacity(self.primal.node_count());
        let mut walled = fixedbitset::FixedBitSet::with_capacity(self.bundles.len());
        walled.extend(walls.iter().map(|&edge| edge as usize));
        seen.insert(seed as usize);
        let (mut region, mut next) = (vec![seed], 0);
        while let Some(&node) = region.get(next) {
            next += 1;
            for &(to, edge) in self.primal.incident(node) {
                if !walled[edge as usize] && !seen.put(to as usize) {
                    region.push(to);
                }
            }
        }
        region
    }

    /// One side of the cut whose edges are those marked in `is_cut`.
    pub fn shore(&self, is_cut: &[bool]) -> Vec<u32> {
        let mut sides = vec![None; self.primal.node_count()];
        sides[0] = Some(false);
        let mut pending = vec![(0, false)];
        while let Some((node, side)) = pending.pop() {
            for &(to, edge) in self.primal.incident(node) {
                if sides[to as usize].is_none() {
                    sides[to as usize] = Some(side != is_cut[edge as usize]);
                    pending.push((to, side != is_cut[edge as usize]));
                }
            }
        }
        (0..).zip(sides).filter(|&(_, side)| side == Some(true)).map(|(node, _)| node).collect()
    }
}
