//! A route as an order of its stops.

use crate::control::Control;
use crate::distances::GraphPaths;
use crate::formulation::{Endpoints, GraphModel, Times};

/// The consecutive pairs of `order`.
pub(super) fn legs(order: &[u32], endpoints: Endpoints) -> Vec<(u32, u32)> {
    let back = if endpoints == Endpoints::Closed { order.first() } else { None };
    order.iter().copied().zip(order.iter().skip(1).chain(back).copied()).collect()
}

/// The route of a model that takes a shortest path for each leg, less needless pairs of passages. `None` if `control` stopped
/// the searches.
pub(super) fn walk_legs(
    graph: &GraphPaths,
    model: &GraphModel,
    legs: &[(u32, u32)],
    control: &Control,
) -> Option<Vec<Times>> {
    let mut times = vec![Times::Never; model.links.len()];
    for link in graph.links_between(legs, control)? {
        times[link as usize] = times[link as usize].once_more();
    }
    Some(times)
}

/// `stops` in the order in which `walk` first visits them, each as its index in `stops`, with the
/// fixed ends of `endpoints`, which are such indices too, at the ends.
pub(super) fn visiting_order(walk: &[u32], stops: &[u32], endpoints: Endpoints) -> Vec<u32> {
    let mut first_visits = vec![None; stops.iter().max().map_or(0, |&stop| stop as usize + 1)];
    for (step, &node) in (0..walk.len() as u32).zip(walk).rev() {
        if let Some(first) = first_visits.get_mut(node as usize) {
            *first = Some(step);
        }
    }
    let first_visit = |index: u32| first_visits[stops[index as usize] as usize];
    let mut order: Vec<_> = (0..stops.len() as u32).collect();
    order.sort_by_cached_key(|&index| first_visit(index));
    // A last node may have been passed before; it goes last, where the route visits it again.
    let reversed_start = endpoints.start().filter(|&start| first_visit(start) > Some(0));
    if let Some(end) = endpoints.end().or(reversed_start) {
        order.retain(|&index| index != end);
        order.push(end);
    }
    endpoints.pin(&mut order);
    order
}
