//! Finds light cycles with an odd number of teeth among the faces. Each is a violated cut.

use super::frontier::{Frontier, Length, UNIT};
use crate::Graph;

/// One way to get from a face to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hop {
    /// Across an edge, paying its `y`.
    Across(u32),
    /// Across an edge as a tooth, paying `1 - y`.
    Flipped(u32),
    /// Along a theta as a tooth, paying its slack.
    Theta(u32),
}

/// The hops, as the edges of a graph on the faces.
pub(super) struct Hops {
    pub graph: Graph,
    pub kinds: Vec<Hop>,
    /// For each face, `(2 * face reached + whether by a tooth, length, hop)`, shortest first.
    exits: Vec<Vec<(u32, Length, u32)>>,
}

impl Hops {
    pub fn new(face_count: usize, mut hops: Vec<((u32, u32), Length, Hop)>) -> Self {
        hops.retain(|&(_, length, _)| length < UNIT);
        hops.sort_by_key(|&(_, length, _)| length);
        let graph = Graph::new(face_count, hops.iter().map(|hop| hop.0));
        let exit = |&(to, hop): &(u32, u32)| {
            let (_, length, kind) = hops[hop as usize];
            (2 * to + u32::from(!matches!(kind, Hop::Across(_))), length, hop)
        };
        let exits =
            (0..face_count as u32).map(|face| graph.incident(face).iter().map(exit).collect()).collect();
        Self { graph, kinds: hops.iter().map(|hop| hop.2).collect(), exits }
    }

    /// The hops, sorted, of the lightest odd cycles of length under 1 that can be reached from
    /// `source`, at most `most`. `search` has two nodes for each face: reached by an even and by an
    /// odd number of teeth.
    pub fn odd_cycles(&self, source: u32, most: usize, search: &mut Frontier) -> Vec<Vec<u32>> {
        search.restart(2 * source);
        // Each half of a cycle is a shortest path, and one more hop joins them.
        let mut meetings = Vec::new();
        while let Some((state, distance)) = search.settle() {
            for &(to, length, hop) in &self.exits[state as usize / 2] {
                let (next, reached) = (to ^ (state & 1), distance + length);
                if reached >= UNIT {
                    break;
                }
                let back = search.distance[next as usize ^ 1];
                if back <= distance && reached + back < UNIT {
                    meetings.push((reached + back, state, hop, next ^ 1));
                }
                if 2 * reached < UNIT {
                    search.offer(next, reached, hop);
                }
            }
        }
        meetings.sort_unstable();
        let mut cycles = Vec::new();
        for &(_, state, hop, other) in meetings.iter().take(8 * most) {
            let mut cycle = vec![hop];
            self.trace(search, state, &mut cycle);
            self.trace(search, other, &mut cycle);
            cycle.sort_unstable();
            // A hop on both halves cancels out.
            let cycle: Vec<_> =
                cycle.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect();
            if !cycles.contains(&cycle) {
                cycles.push(cycle);
            }
            if cycles.len() == most {
                break;
            }
        }
        cycles
    }

    fn trace(&self, search: &Frontier, mut state: u32, hops: &mut Vec<u32>) {
        while let Some(&(a, b)) = self.graph.ends().get(search.via[state as usize] as usize) {
            let hop = search.via[state as usize];
            hops.push(hop);
            let is_tooth = !matches!(self.kinds[hop as usize], Hop::Across(_));
            state ^= 2 * (a ^ b) + u32::from(is_tooth);
        }
    }
}
