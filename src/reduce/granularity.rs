//! The greatest number that divides the cost of every closed walk.
//!
//! A closed walk is a sum of fundamental cycles, plus or minus pairs of passages along single links. So a common
//! divisor of the costs of all those divides its cost, and a lower bound may be rounded up to a multiple of it.

use crate::Cost;
use crate::formulation::GraphModel;
use crate::graph::DepthFirst;

/// A complete graph of more nodes is not scanned for a divisor.
const MAX_SCANNED: usize = 5000;

/// For a connected model.
pub(crate) fn granularity(model: &GraphModel) -> Cost {
    let tree = DepthFirst::new(&model.adjacency(), 0);
    let mut depth = vec![0; model.stops.len()];
    for node in tree.order[1..].iter().map(|&node| node as usize) {
        depth[node] = depth[tree.parent[node] as usize] + model.links[tree.edge[node] as usize].once;
    }
    common_divisor(model.links.iter().flat_map(|link| {
        let cycle = depth[link.u as usize] + link.once + depth[link.v as usize];
        [cycle, 2 * link.once, link.twice.unwrap_or(0)]
    }))
}

/// For a complete graph, whose fundamental cycles are the triangles at node 0.
pub(crate) fn complete_granularity(node_count: usize, cost: impl Fn(u32, u32) -> Cost + Copy) -> Cost {
    if node_count > MAX_SCANNED {
        return 1;
    }
    let pairs = (1..node_count as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
    common_divisor(pairs.flat_map(|(u, v)| [cost(0, u) + cost(u, v) + cost(v, 0), 2 * cost(u, v)]))
}

/// Positive even if all values are zero.
pub(crate) fn common_divisor(values: impl Iterator<Item = Cost>) -> Cost {
    let mut divisor = 0;
    for value in values {
        let mut rest = value.abs();
        while divisor != 0 {
            (rest, divisor) = (divisor, rest % divisor);
        }
        divisor = rest;
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}
