//! Joins the cycles of a split graph into one tour (Karp 1979).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gtsp_separators::directed::{entry, exit, mate};

use super::{Candidates, Costs, follow};
use crate::graph::legs;

/// The tour that disjoint `cycles` through all stops make, when the smallest is joined to another by exchanging
/// the heads of two arcs, until one is left.
pub(in crate::heuristics) fn patched(
    cycles: &[Vec<u32>],
    costs: &impl Costs,
    candidates: &Candidates,
) -> Vec<u32> {
    let count = costs.node_count();
    // The other end of each node's arc.
    let (mut across, mut cycle_of, mut members) =
        (vec![0; count], vec![0; count], vec![Vec::new(); cycles.len()]);
    for (index, cycle) in cycles.iter().enumerate() {
        for (u, v) in legs(cycle).map(|(from, to)| (exit(from), entry(to))) {
            (across[u as usize], across[v as usize]) = (v, u);
            (cycle_of[u as usize], cycle_of[v as usize]) = (index, index);
            members[index].extend([u, v]);
        }
    }
    let mut by_size =
        BinaryHeap::from_iter(members.iter().enumerate().map(|(index, nodes)| Reverse((nodes.len(), index))));
    while let Some(Reverse((size, index))) = by_size.pop() {
        if members[index].len() != size || size == 0 {
            continue;
        }
        let nodes = std::mem::take(&mut members[index]);
        let price = |&(a, c): &(u32, u32)| {
            let [b, d] = [a, c].map(|node| across[node as usize]);
            costs.between(a, c) + costs.between(b, d) - costs.between(a, b) - costs.between(c, d)
        };
        let is_outside = |&(_, c): &(u32, u32)| cycle_of[c as usize] != index;
        let near = nodes.iter().flat_map(|&a| candidates.of(a).iter().map(move |&(c, _)| (a, c)));
        let far =
            || (0..count as u32 / 2).map(|stop| (nodes[0], entry(stop))).filter(is_outside).min_by_key(price);
        let Some((a, c)) = near.filter(is_outside).min_by_key(price).or_else(far) else { break };
        let [b, d] = [a, c].map(|node| across[node as usize]);
        [(a, c), (c, a), (b, d), (d, b)].into_iter().for_each(|(node, other)| across[node as usize] = other);
        let joined = cycle_of[c as usize];
        nodes.iter().for_each(|&node| cycle_of[node as usize] = joined);
        members[joined].extend(nodes);
        by_size.push(Reverse((members[joined].len(), joined)));
    }
    follow(&Vec::from_iter((0..).zip(across).map(|(node, other)| [mate(node), other])))
}
