//! A route as an order of its stops.

use rustc_hash::FxHashMap;

use crate::distances::GraphPaths;
use crate::formulation::{Endpoints, GraphModel, Times};

/// The consecutive pairs of `order`.
pub(super) fn legs(order: &[u32], endpoints: Endpoints) -> Vec<(u32, u32)> {
    let back = if endpoints == Endpoints::Closed { order.first() } else { None };
    order.iter().copied().zip(order.iter().skip(1).chain(back).copied()).collect()
}

/// Brings a fixed start to the front and a fixed end to the back, each by changing one undirected edge.
pub(super) fn pin_ends(order: &mut [u32], endpoints: Endpoints) {
    let place = |order: &[u32], end: Option<u32>| order.iter().position(|&node| Some(node) == end);
    if place(order, endpoints.end()) == Some(0) {
        order.reverse();
    }
    if let Some(first) = place(order, endpoints.start()) {
        order[..=first].reverse();
    }
    if let Some(last) = place(order, endpoints.end()) {
        order[last..].reverse();
    }
}

/// The route of a model that takes a shortest path for each leg.
pub(super) fn walk_legs(graph: &GraphPaths, model: &GraphModel, legs: &[(u32, u32)]) -> Vec<Times> {
    let mut times = vec![Times::Never; model.links.len()];
    for link in graph.links_between(legs) {
        times[link as usize] = times[link as usize].once_more();
    }
    times
}

/// `stops` in the order in which `walk` first visits them, each as its index in `stops`, with the
/// fixed ends of `endpoints`, which are such indices too, at the ends.
pub(super) fn visiting_order(walk: &[u32], stops: &[u32], endpoints: Endpoints) -> Vec<u32> {
    let mut first_visits = FxHashMap::default();
    first_visits.extend(walk.iter().enumerate().rev().map(|(step, &node)| (node, step)));
    let first_visit = |index: u32| first_visits.get(&stops[index as usize]).copied();
    let mut order: Vec<_> = (0..stops.len() as u32).collect();
    order.sort_by_cached_key(|&index| first_visit(index));
    // A last node may have been passed before; it goes last, where the route visits it again.
    let reversed_start = endpoints.start().filter(|&start| first_visit(start) > Some(0));
    if let Some(end) = endpoints.end().or(reversed_start) {
        order.retain(|&index| index != end);
        order.push(end);
    }
    pin_ends(&mut order, endpoints);
    order
}
