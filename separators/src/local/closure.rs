//! Extends the lengths of a chunk's edges to all pairs of the point's nodes.

use super::chunk::Chunk;
use super::walks::Length;
use crate::shrunk::ShrunkPoint;
use crate::{DisjointSets, PartMetric};

/// The shortest paths under `lengths`. Nodes of the chunk that are no distance apart make one part.
pub(super) fn metric(chunk: &Chunk, lengths: &[Length], shrunk: &ShrunkPoint) -> Option<PartMetric> {
    let distances = shortest_paths(chunk, lengths);
    let mut merged = DisjointSets::new(chunk.node_count());
    for (edge, _) in chunk.edges.iter().zip(lengths).filter(|&(_, &length)| length == 0) {
        merged.union(edge.ends[0].into(), edge.ends[1].into());
    }
    let (sets, _) = merged.parts();
    let mut parts = Vec::new();
    for nodes in &sets[1..] {
        let groups = nodes.iter().map(|&node| &shrunk.groups[chunk.groups[node as usize - 1] as usize]);
        let mut members = Vec::from_iter(groups.flatten().copied());
        members.sort_unstable();
        parts.push((members, nodes[0] as usize));
    }
    // So a cut is the same from whichever chunk it comes.
    parts.sort_unstable();
    let (members, mut nodes): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    nodes.insert(0, 0);
    PartMetric::new(&members, |from, to| distances[nodes[usize::from(from)]][nodes[usize::from(to)]])
}

/// By Floyd and Warshall.
fn shortest_paths(chunk: &Chunk, lengths: &[Length]) -> Vec<Vec<Length>> {
    let mut distances = vec![vec![Length::MAX / 2; chunk.node_count()]; chunk.node_count()];
    for (edge, &length) in chunk.edges.iter().zip(lengths) {
        let [u, v] = edge.ends.map(usize::from);
        distances[u][v] = length;
        distances[v][u] = length;
    }
    for via in 0..chunk.node_count() {
        let onward = distances[via].clone();
        for row in &mut distances {
            let first = row[via];
            for (distance, second) in row.iter_mut().zip(&onward) {
                *distance = (first + second).min(*distance);
            }
        }
    }
    distances
}
