//! Rounds an LP point to links of even degree.

use fastrand::Rng;
use gtsp_separators::{DisjointSets, Graph, Point};

/// The width of the noise on an LP value. Below 1, it leaves whole values as they are.
const ROUNDING_NOISE: f32 = 0.9;

/// The value of `y` on each link.
pub(super) fn once_values(point: &Point, links: &Graph) -> Vec<f32> {
    let mut values = vec![0.0; links.ends().len()];
    for edge in point.edges() {
        if let Some(link) = links.find_edge(edge.u, edge.v) {
            values[link as usize] = edge.y as f32;
        }
    }
    values
}

/// Rounds noisy `values`, except on a spanning tree of the least certain links, where parity decides.
pub(super) fn round_evenly(values: &[f32], links: &Graph, rng: &mut Rng) -> Vec<bool> {
    let leanings: Vec<_> =
        values.iter().map(|value| value - 0.5 + ROUNDING_NOISE * (rng.f32() - 0.5)).collect();
    let certainty = |link: usize| (values[link] - 0.5).abs() + 0.25 * leanings[link].abs();
    let mut by_certainty: Vec<_> = (0..values.len()).map(|link| (certainty(link).to_bits(), link)).collect();
    by_certainty.sort_unstable();

    let mut once = vec![false; values.len()];
    let mut is_odd = vec![false; links.node_count()];
    // For each node, the number of its tree links and the exclusive or of their indices.
    let mut branches = vec![(0_u32, 0); links.node_count()];
    let mut tree = DisjointSets::new(links.node_count());
    for (_, link) in by_certainty {
        let (u, v) = links.ends()[link];
        let in_tree = tree.union(u, v);
        once[link] = !in_tree && leanings[link] > 0.0;
        for end in [u as usize, v as usize] {
            is_odd[end] ^= once[link];
            if in_tree {
                branches[end] = (branches[end].0 + 1, branches[end].1 ^ link);
            }
        }
    }
    for mut leaf in 0..branches.len() {
        while let (1, link) = branches[leaf] {
            let (u, v) = links.ends()[link];
            let parent = (u ^ v) as usize ^ leaf;
            once[link] = is_odd[leaf];
            is_odd[parent] ^= once[link];
            branches[leaf] = (0, 0);
            branches[parent] = (branches[parent].0 - 1, branches[parent].1 ^ link);
            leaf = parent;
        }
    }
    once
}
