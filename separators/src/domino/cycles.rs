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

impl Hop {
    fn is_tooth(self) -> bool {
        !matches!(self, Self::Across(_))
    }
}

struct Exit {
    to: u32,
    length: Length,
    hop: u32,
    is_tooth: bool,
}

/// The hops, as the edges of a graph on the faces.
pub(super) struct Hops {
    pub graph: Graph,
    pub kinds: Vec<Hop>,
    /// The hops from each face, shortest first.
    exits: Vec<Vec<Exit>>,
}

impl Hops {
    pub fn new(face_count: usize, mut hops: Vec<((u32, u32), Length, Hop)>) -> Self {
        hops.retain(|&(_, length, _)| length < UNIT);
        hops.sort_by_key(|&(_, length, _)| length);
        let graph = Graph::new(face_count, hops.iter().map(|hop| hop.0));
        let exit = |&(to, hop): &(u32, u32)| {
            let (_, length, kind) = hops[hop as usize];
            Exit { to, length, hop, is_tooth: kind.is_tooth() }
        };
        let exits =
            (0..face_count as u32).map(|face| graph.incident(face).iter().map(exit).collect()).collect();
        Self { graph, kinds: hops.iter().map(|hop| hop.2).collect(), exits }
    }

    /// The hops, sorted, of at most `most` light odd cycles through `source`, each of length under 1.
    ///
    /// Only cycles made of two shortest paths and a hop between them are tried (Horton). The
    /// lightest of all is among them, and the others lack any shortcut.
    pub fn odd_cycles(&self, source: u32, most: usize, search: &mut CycleSearch) -> Vec<Vec<u32>> {
        let CycleSearch { frontier, branch, is_odd } = search;
        frontier.restart(source);
        // The lightest so far. Once there are enough, only a lighter cycle is of interest.
        let (mut meetings, mut limit) = (Vec::new(), UNIT);
        while let Some((face, distance)) = frontier.settle().filter(|&(_, distance)| 2 * distance < limit) {
            let here = face as usize;
            (branch[here], is_odd[here]) = match self.step_back(frontier, face) {
                None => (face, false),
                Some((hop, from)) => {
                    let first = if from == source { face } else { branch[from as usize] };
                    (first, is_odd[from as usize] != self.kinds[hop as usize].is_tooth())
                }
            };
            for &Exit { to, length, hop, is_tooth } in &self.exits[here] {
                let (reached, back) = (distance + length, frontier.distance[to as usize]);
                if reached >= limit {
                    break;
                }
                // Lengths are positive, so these are the faces settled before.
                if (back, to) < (distance, face) {
                    let closes =
                        branch[to as usize] != branch[here] && is_odd[to as usize] ^ is_odd[here] ^ is_tooth;
                    if closes && reached + back < limit {
                        meetings.push((reached + back, hop, [face, to]));
                        meetings.sort_unstable();
                        meetings.truncate(most);
                        limit = meetings.get(most - 1).map_or(UNIT, |heaviest| heaviest.0);
                    }
                } else if 2 * reached < limit {
                    frontier.offer(to, reached, hop);
                }
            }
        }
        let cycle = |&(_, closing, ends): &(Length, u32, [u32; 2])| {
            let path = |end| {
                std::iter::successors(self.step_back(frontier, end), |&(_, face)| {
                    self.step_back(frontier, face)
                })
            };
            let mut hops: Vec<_> =
                ends.into_iter().flat_map(path).map(|(hop, _)| hop).chain([closing]).collect();
            hops.sort_unstable();
            hops
        };
        meetings.iter().map(cycle).collect()
    }

    /// The hop by which `face` was reached, and the face before it.
    fn step_back(&self, frontier: &Frontier, face: u32) -> Option<(u32, u32)> {
        let hop = frontier.via[face as usize];
        self.graph.ends().get(hop as usize).map(|&(a, b)| (hop, a ^ b ^ face))
    }
}

/// Scratch space for [`Hops::odd_cycles`].
pub(super) struct CycleSearch {
    frontier: Frontier,
    /// For each settled face, the first face on its path and whether the path has an odd number of teeth.
    branch: Vec<u32>,
    is_odd: Vec<bool>,
}

impl CycleSearch {
    pub fn new(face_count: usize) -> Self {
        Self {
            frontier: Frontier::new(face_count),
            branch: vec![0; face_count],
            is_odd: vec![false; face_count],
        }
    }
}
