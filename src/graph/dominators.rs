//! The dominator tree of a directed graph, by semidominators (Lengauer and Tarjan 1979) and nearest common
//! ancestors (Georgiadis 2005), without recursion.

use super::arcs::Arcs;

const UNSEEN: usize = usize::MAX;

/// Each node that `root` reaches, but for itself, with the last node that all paths from `root` pass before it.
/// A node comes after its dominator. `backward` is `forward` reversed.
pub(crate) fn dominators(forward: &Arcs, backward: &Arcs, root: u32) -> Vec<(u32, u32)> {
    // From here on a node goes by its rank in a depth-first search.
    let (mut rank, mut nodes, mut parent) = (vec![UNSEEN; forward.node_count()], Vec::new(), Vec::new());
    let mut pending = vec![(root, 0)];
    while let Some((node, from)) = pending.pop() {
        if rank[node as usize] == UNSEEN {
            rank[node as usize] = nodes.len();
            pending.extend(forward.leaving(node).iter().map(|arc| (arc.v, nodes.len())));
            nodes.push(node);
            parent.push(from);
        }
    }

    // In the forest of the nodes handled so far, `least` is the least semidominator on the way to `ancestor`.
    let (mut semi, mut ancestor) = (Vec::from_iter(0..nodes.len()), parent.clone());
    let (mut least, mut path) = (semi.clone(), Vec::new());
    for node in (1..nodes.len()).rev() {
        let tails = backward.leaving(nodes[node]).iter().map(|arc| rank[arc.v as usize]);
        for tail in tails.filter(|&tail| tail != UNSEEN) {
            path.extend(
                std::iter::successors(Some(tail), |&on| Some(ancestor[on]))
                    .take_while(|&on| ancestor[on] > node),
            );
            for on in path.drain(..).rev() {
                (least[on], ancestor[on]) = (least[on].min(least[ancestor[on]]), ancestor[ancestor[on]]);
            }
            semi[node] = semi[node].min(least[tail]);
        }
        least[node] = semi[node];
    }

    let mut dominator = parent;
    for node in 1..nodes.len() {
        while dominator[node] > semi[node] {
            dominator[node] = dominator[dominator[node]];
        }
    }
    (1..nodes.len()).map(|node| (nodes[node], nodes[dominator[node]])).collect()
}
