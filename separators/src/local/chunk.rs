//! Small neighbourhoods of a shrunk point, with all other nodes merged into one.

use crate::Graph;
use crate::shrink::Shrunk;

/// An edge of a chunk. Its nodes are `0..groups.len()`, and the outside is `groups.len()`.
#[derive(Clone, Copy)]
pub(super) struct ChunkEdge {
    pub u: usize,
    pub v: usize,
    pub x: f64,
}

pub(super) struct Chunk {
    pub groups: Vec<u32>,
    /// Each has `u < v`, so an edge to the outside ends there.
    pub edges: Vec<ChunkEdge>,
}

impl Chunk {
    pub fn new(shrunk: &Shrunk, graph: &Graph, groups: Vec<u32>) -> Self {
        let mut edges = Vec::new();
        for (u, &group) in groups.iter().enumerate() {
            let mut outward = 0.0;
            for &(to, bundle) in graph.incident(group) {
                let x = shrunk.bundles[bundle as usize].x;
                match groups.iter().position(|&other| other == to) {
                    Some(v) if u < v => edges.push(ChunkEdge { u, v, x }),
                    Some(_) => {}
                    None => outward += x,
                }
            }
            if outward > 0.0 {
                edges.push(ChunkEdge { u, v: groups.len(), x: outward });
            }
        }
        Self { groups, edges }
    }

    pub fn outside(&self) -> usize {
        self.groups.len()
    }
}

/// Up to `size` groups around `centre`, sorted. It grows towards the groups that are most tied to
/// it, with some noise, so that calls see different chunks.
pub(super) fn grow(
    shrunk: &Shrunk,
    graph: &Graph,
    centre: u32,
    size: usize,
    random: &mut fastrand::Rng,
) -> Vec<u32> {
    let mut groups = Vec::new();
    // Each group next to the chunk, with its tie to it and its hops from the centre.
    let mut border = vec![(centre, 0.0, 0.0)];
    let reluctance = crate::domino::tune("REL", 0.5) * random.f64();
    let appeal = |&(_, tie, hops): &(u32, f64, f64)| tie - reluctance * hops;
    while groups.len() < size.min(shrunk.groups.len() - 1) {
        let Some(best) = (0..border.len()).max_by(|&a, &b| appeal(&border[a]).total_cmp(&appeal(&border[b])))
        else {
            break;
        };
        let (group, _, hops) = border.swap_remove(best);
        groups.push(group);
        for &(to, bundle) in graph.incident(group).iter().filter(|(to, _)| !groups.contains(to)) {
            let x = shrunk.bundles[bundle as usize].x;
            match border.iter_mut().find(|entry| entry.0 == to) {
                Some(entry) => entry.1 += x,
                None => border.push((to, x + 0.2 * random.f64(), hops + 1.0)),
            }
        }
    }
    groups.sort_unstable();
    groups
}
