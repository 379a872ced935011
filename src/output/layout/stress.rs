//! Sparse stress majorisation: each node in turn moves to where its springs want it.

use super::{Pivots, Place, Skeleton, apart};

/// The most springs evaluated in all; larger graphs get fewer sweeps.
const SPRING_BUDGET: usize = 80_000_000;
const MAX_SWEEPS: usize = 300;
/// How many of its neighbours pull on a node, so that a hub costs no more than any other.
const NEAR: usize = 12;

/// Pulls one node to a distance of `length` from `anchor`.
struct Spring {
    anchor: u32,
    length: f32,
    strength: f32,
}

impl Spring {
    /// A spring that stands for `count` nodes. Errors count in proportion to length.
    fn new(anchor: u32, length: f32, count: usize) -> Self {
        Self { anchor, length, strength: count as f32 / (length * length) }
    }
}

pub(super) fn relax(skeleton: &Skeleton, pivots: &Pivots, places: &mut [Place]) {
    let regions = regions(pivots);
    let springs: Vec<_> =
        (0..places.len()).map(|node| springs_of(node, skeleton, pivots, &regions)).collect();
    let spring_count: usize = springs.iter().map(Vec::len).sum();
    for _ in 0..MAX_SWEEPS.min(SPRING_BUDGET / spring_count.max(1)) {
        for (node, springs) in springs.iter().enumerate().filter(|(_, springs)| !springs.is_empty()) {
            places[node] = balance(places[node], springs, places);
        }
    }
}

/// For each pivot, its distances to the nodes that have no nearer pivot, in ascending order.
fn regions(pivots: &Pivots) -> Vec<Vec<f32>> {
    let mut regions = vec![Vec::new(); pivots.nodes.len()];
    for node in 0..pivots.distances[0].len() {
        let all = pivots.distances.iter().map(|distances| distances[node]).enumerate();
        if let Some((pivot, distance)) = all.min_by(|a, b| a.1.total_cmp(&b.1)) {
            regions[pivot].push(distance);
        }
    }
    regions.iter_mut().for_each(|region| region.sort_by(f32::total_cmp));
    regions
}

fn springs_of(node: usize, skeleton: &Skeleton, pivots: &Pivots, regions: &[Vec<f32>]) -> Vec<Spring> {
    let mut springs = Vec::new();
    for &(next, length) in skeleton.neighbours(node).iter().take(NEAR) {
        springs.push(Spring::new(next, length as f32, 1));
        // Springs over two edges keep paths from folding back and leaves from piling up.
        let beyond = skeleton.neighbours(next as usize).iter().take(NEAR);
        springs.extend(beyond.map(|&(far, further)| Spring::new(far, (length + further) as f32, 1)));
    }
    for ((&pivot, distances), region) in pivots.nodes.iter().zip(&pivots.distances).zip(regions) {
        let represented = region.partition_point(|&distance| distance <= distances[node] / 2.0);
        springs.push(Spring::new(pivot as u32, distances[node], represented));
    }
    springs.retain(|spring| spring.anchor as usize != node);
    springs.sort_by(|a, b| a.anchor.cmp(&b.anchor).then(a.length.total_cmp(&b.length)));
    springs.dedup_by_key(|spring| spring.anchor);
    springs.shrink_to_fit();
    springs
}

fn balance(here: Place, springs: &[Spring], places: &[Place]) -> Place {
    let (mut sum, mut total) = ([0.0; 2], 0.0);
    for spring in springs {
        let (anchor, strength) = (places[spring.anchor as usize], f64::from(spring.strength));
        let stretch = f64::from(spring.length) / apart(here, anchor).max(1e-9);
        for axis in 0..2 {
            sum[axis] += strength * (anchor[axis] + stretch * (here[axis] - anchor[axis]));
        }
        total += strength;
    }
    sum.map(|value| value / total)
}
