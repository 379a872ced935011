//! Which steps of a walk serve the required streets.

use super::edges::Edges;
use crate::{Instance, Street};

/// For each step of `walk`, the required edge that it is to take, if any. The others take their cheapest edges, and no
/// choice that serves all streets costs less. Empty without such streets.
pub(super) fn cheapest_service(instance: &Instance, edges: &Edges, walk: &[u32]) -> Vec<Option<u32>> {
    if instance.required().is_empty() {
        return Vec::new();
    }
    let (listed, mut chosen) = (instance.listed_edges(), vec![None; walk.len() - 1]);
    // The free steps between two nodes form a list, which starts at the cheapest edge between them.
    let cheapest = |u, v| Some(edges.ranked(u, v, 0)?.edge? as usize);
    let mut first_free = vec![None; listed.len()];
    let mut next_free = vec![None; chosen.len()];
    for (step, ends) in walk.windows(2).enumerate().rev() {
        if let Some(list) = cheapest(ends[0], ends[1]) {
            next_free[step] = first_free[list].replace(step as u32);
        }
    }
    let mut take = |edge: u32| {
        let list = cheapest(listed[edge as usize].u, listed[edge as usize].v)?;
        let step = first_free[list]? as usize;
        first_free[list] = next_free[step];
        chosen[step] = Some(edge);
        Some(())
    };

    let surplus = |arc: u32| {
        let arc = listed[arc as usize];
        arc.cost - edges.ranked(arc.u, arc.v, 0).map_or(0, |cheapest| cheapest.cost)
    };
    let mut two_way = Vec::new();
    for &street in instance.required() {
        match street {
            Street::Single(edge) => _ = take(edge),
            Street::TwoWay(out, back) if surplus(back) < surplus(out) => two_way.push((back, out)),
            Street::TwoWay(out, back) => two_way.push((out, back)),
        }
    }
    // Where the steps of one direction run out, the streets that mind least go the other way.
    two_way.sort_by_cached_key(|&(better, worse)| surplus(better) - surplus(worse));
    two_way.into_iter().for_each(|(better, worse)| _ = take(better).or_else(|| take(worse)));
    chosen
}

/// For each of the edges `taken`, whether it is the first along a required street; and the streets that none is along.
pub(super) fn first_passes(instance: &Instance, taken: &[u32]) -> (Vec<bool>, Vec<Street>) {
    let streets = instance.required();
    if streets.is_empty() {
        return Default::default();
    }
    let mut waiting = vec![None; instance.listed_edges().len()];
    streets.iter().for_each(|&street| street.edges().for_each(|edge| waiting[edge as usize] = Some(street)));
    let serve = |&edge: &u32| {
        waiting[edge as usize]
            .map(|street| street.edges().for_each(|edge| waiting[edge as usize] = None))
            .is_some()
    };
    let serves = taken.iter().map(serve).collect();
    (serves, streets.iter().copied().filter(|street| waiting[street.edge() as usize].is_some()).collect())
}
