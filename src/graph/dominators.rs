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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Edge;

    /// The nodes that node 0 reaches without passing `removed`.
    fn reached(arcs: &Arcs, removed: Option<u32>) -> Vec<u32> {
        let (mut reached, mut next) = (Vec::from_iter(Some(0).filter(|&root| Some(root) != removed)), 0);
        while let Some(&node) = reached.get(next) {
            next += 1;
            for arc in arcs.leaving(node) {
                if Some(arc.v) != removed && !reached.contains(&arc.v) {
                    reached.push(arc.v);
                }
            }
        }
        reached
    }

    #[test]
    fn the_ancestors_of_a_node_are_those_whose_removal_cuts_it_off() {
        for mut rng in (0..2000).map(fastrand::Rng::with_seed) {
            let count = rng.u32(1..16);
            let arcs =
                (0..rng.u32(..3 * count)).map(|_| Edge { u: rng.u32(..count), v: rng.u32(..count), cost: 1 });
            let arcs = Arcs::new(count as usize, arcs.collect());
            let tree = dominators(&arcs, &arcs.reversed(), 0);
            assert_eq!(tree.len() + 1, reached(&arcs, None).len());
            for (rank, &(node, dominator)) in tree.iter().enumerate() {
                let above =
                    |&below: &u32| tree[..rank].iter().find(|edge| edge.0 == below).map(|edge| edge.1);
                let mut ancestors = Vec::from_iter(std::iter::successors(Some(dominator), above));
                ancestors.sort_unstable();
                let cuts_off = |&other: &u32| other != node && !reached(&arcs, Some(other)).contains(&node);
                assert_eq!(ancestors, Vec::from_iter((0..count).filter(cuts_off)));
            }
        }
    }
}
