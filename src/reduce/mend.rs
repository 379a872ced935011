//! Completes a partial route along a spanning forest.

use gtsp_separators::{DisjointSets, Graph};

use crate::formulation::{GraphModel, Link, Times};

/// Walks more of the `usable` links, which must allow doubling, until within each component of
/// them all stops and all nodes of the route are joined, and only `ends` have odd degree. Where
/// parity leaves no choice, a stop of the component becomes an end as well, or ceases to be one.
pub(crate) fn mend(model: &GraphModel, times: &mut [Times], ends: &[u32], usable: impl Fn(&Link) -> bool) {
    let node_count = model.stops.len();
    let mut forest: Vec<_> = (0..times.len()).filter(|&link| usable(&model.links[link])).collect();
    if forest.is_empty() {
        return;
    }
    forest.sort_by_cached_key(|&link| (times[link] == Times::Never, model.links[link].once));
    let mut joined = DisjointSets::new(node_count);
    forest.retain(|&link| joined.union(model.links[link].u, model.links[link].v));
    let graph = Graph::new(node_count, forest.iter().map(|&link| (model.links[link].u, model.links[link].v)));

    let (mut needed, mut is_wrong) = (model.stops.clone(), vec![false; node_count]);
    ends.iter().for_each(|&end| is_wrong[end as usize] ^= true);
    for (link, &walked) in model.links.iter().zip(&*times).filter(|(_, walked)| **walked != Times::Never) {
        for end in [link.u as usize, link.v as usize] {
            needed.insert(end);
            is_wrong[end] ^= walked == Times::Once;
        }
    }

    // Each tree is rooted at a node that it needs, and is listed from the root down.
    let (mut seen, mut descent) = (vec![false; node_count], Vec::new());
    for root in model.stops.ones().chain(needed.ones()) {
        let mut stack = Vec::from_iter((!std::mem::replace(&mut seen[root], true)).then_some(root as u32));
        while let Some(parent) = stack.pop() {
            for &(node, edge) in graph.incident(parent) {
                if !std::mem::replace(&mut seen[node as usize], true) {
                    descent.push((node as usize, parent as usize, forest[edge as usize]));
                    stack.push(node);
                }
            }
        }
    }
    for (node, parent, link) in descent.into_iter().rev() {
        if !needed.contains(node) {
            continue;
        }
        needed.insert(parent);
        if is_wrong[node] {
            times[link] = times[link].once_more();
            is_wrong[parent] ^= true;
        } else if times[link] == Times::Never {
            times[link] = Times::Twice;
        }
    }
}
