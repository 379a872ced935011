//! The components of a graph, and the strongly connected ones of a directed graph.

use gtsp_separators::{DisjointSets, Graph};

use super::Edge;

/// The strong component of each node, by Kosaraju's algorithm without recursion. They are numbered from 0, and no arc
/// leads to a lower number.
pub(crate) fn strong_components(node_count: usize, arcs: &[Edge]) -> Vec<u32> {
    let graph = Graph::new(node_count, arcs.iter().map(|arc| (arc.u, arc.v)));
    let (mut is_seen, mut finished) = (vec![false; node_count], Vec::with_capacity(node_count));
    for root in 0..node_count as u32 {
        if std::mem::replace(&mut is_seen[root as usize], true) {
            continue;
        }
        let mut stack = vec![(root, graph.incident(root).iter())];
        while let Some((node, onward)) = stack.last_mut() {
            match onward.find(|&&(next, arc)| arcs[arc as usize].u == *node && !is_seen[next as usize]) {
                Some(&(next, _)) => {
                    is_seen[next as usize] = true;
                    stack.push((next, graph.incident(next).iter()));
                }
                None => finished.extend(stack.pop().map(|(node, _)| node)),
            }
        }
    }

    let (mut components, mut count) = (vec![u32::MAX; node_count], 0);
    for root in finished.into_iter().rev() {
        if components[root as usize] != u32::MAX {
            continue;
        }
        components[root as usize] = count;
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            for &(previous, arc) in graph.incident(node) {
                if arcs[arc as usize].v == node && components[previous as usize] == u32::MAX {
                    components[previous as usize] = count;
                    pending.push(previous);
                }
            }
        }
        count += 1;
    }
    components
}

/// The lowest node of each node's component.
pub(crate) fn connected_components(node_count: usize, edges: &[Edge]) -> Vec<u32> {
    let mut components = DisjointSets::new(node_count);
    edges.iter().for_each(|edge| _ = components.union(edge.u, edge.v));
    (0..node_count as u32).map(|node| components.find(node)).collect()
}
