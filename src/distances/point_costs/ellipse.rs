//! The shortest path between two points under rounded costs.
//!
//! A path beats the direct edge only by what it gains in rounding, so it stays in a thin ellipse.

use super::PointCosts;
use crate::Cost;

struct Candidate {
    node: u32,
    /// The length from the source through this point to the target.
    detour: f64,
    to_target: f64,
    distance: Cost,
    /// The index of the settled candidate before it, if that is not the source.
    before: Option<usize>,
}

/// The cost and the nodes of a shortest path; the direct edge wins ties.
pub(super) fn shortest_path(costs: &PointCosts, source: u32, target: u32) -> (Cost, Vec<u32>) {
    let (mut best, mut last) = (costs.direct(source, target), None);
    let mut candidates = candidates(costs, source, target, best);
    let gain = costs.geometry.loss * candidates.len() as f64;
    // Dijkstra's algorithm, with the settled candidates moved to the front.
    for settled in 0..candidates.len() {
        let nearest = (settled..candidates.len()).min_by_key(|&index| candidates[index].distance);
        candidates.swap(settled, nearest.unwrap_or(settled));
        let Candidate { node, distance, to_target, .. } = candidates[settled];
        if distance >= best {
            break;
        }
        if to_target - gain > (best - distance) as f64
            || !costs.bound.allows_below(to_target, best - distance)
        {
            continue;
        }
        let through = distance + costs.direct(node, target);
        if through < best {
            (best, last) = (through, Some(settled));
        }
        for next in &mut candidates[settled + 1..] {
            let offered = distance + costs.direct(node, next.node);
            if offered < next.distance {
                (next.distance, next.before) = (offered, Some(settled));
            }
        }
    }
    let inner = std::iter::successors(last, |&index| candidates[index].before);
    let mut path: Vec<_> =
        [target].into_iter().chain(inner.map(|index| candidates[index].node)).chain([source]).collect();
    path.reverse();
    (best, path)
}

/// The points that may lie on a path cheaper than `direct`.
fn candidates(costs: &PointCosts, source: u32, target: u32, direct: Cost) -> Vec<Candidate> {
    let (geometry, mut found) = (&costs.geometry, Vec::new());
    let [from, to] = [source, target].map(|node| geometry.positions[node as usize]);
    if !costs.bound.allows_below(geometry.between(from, to), direct) {
        return found;
    }
    let mut walk = costs.all.walk(0);
    while let Some(leaf) = walk.next_leaf(|_, cell| {
        costs.bound.allows_below(geometry.length(cell.gap(from)) + geometry.length(cell.gap(to)), direct)
    }) {
        for &(node, position) in &costs.all.entries()[leaf] {
            if (node as usize) < costs.first_passable() {
                continue;
            }
            let to_target = geometry.between(position, to);
            let detour = geometry.between(from, position) + to_target;
            if costs.bound.allows_below(detour, direct) && position != from && position != to {
                found.push(Candidate {
                    node,
                    detour,
                    to_target,
                    distance: costs.direct(source, node),
                    before: None,
                });
            }
        }
    }
    // Few candidates allow few hops, which thins the ellipse further.
    loop {
        let count = found.len();
        let longest = (direct - 1) as f64 + geometry.loss * (count + 1) as f64;
        found.retain(|candidate| candidate.detour <= longest);
        if found.len() == count {
            return found;
        }
    }
}
