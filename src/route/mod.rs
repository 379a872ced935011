//! Checks a walk against the instance as it was given. Shares no code with the solver.

mod edges;
mod service;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use self::edges::Edges;
use crate::{Cost, Ends, Instance, Problem, Route, Variant};

/// The first thing wrong with a walk. Nodes are given by name. Steps count from 1, and so do the input's edges.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message says what its variant and its fields mean")]
pub enum RouteFault {
    #[error("the route is empty")]
    Empty,
    #[error("node index {index} is not one of the instance's {node_count} nodes")]
    UnknownNode { index: u32, node_count: usize },
    #[error("the route starts at {found:?}, not at {wanted:?}")]
    WrongStart { found: String, wanted: String },
    #[error("step {step} goes from {from:?} to {to:?}, but no edge joins them")]
    NoEdge { step: usize, from: String, to: String },
    #[error("step {step} goes from {from:?} to {to:?}, against the direction of the arc that joins them")]
    WrongWay { step: usize, from: String, to: String },
    #[error("step {step} walks the edge between {from:?} and {to:?} a second time")]
    DoubledEdge { step: usize, from: String, to: String },
    #[error("step {step} visits {node:?} a second time")]
    Revisit { step: usize, node: String },
    #[error("the route ends at {found:?}, not at {wanted:?}")]
    WrongEnd { found: String, wanted: String },
    #[error("the route misses {count} of the stops, the first being {node:?}")]
    MissedStop { node: String, count: usize },
    #[error("the route's cost passes {} at step {step}", Cost::MAX)]
    TooCostly { step: usize },
    #[error(
        "the route misses {count} of the required edges, the first being edge {edge}, from {from:?} to {to:?}"
    )]
    MissedEdge { edge: usize, from: String, to: String, count: usize },
    #[error("step {step} goes from {from:?} to {to:?}, but the edge that is given for it does not")]
    WrongEdge { step: usize, from: String, to: String },
}

/// Checks that `walk` is a route of the kind that `problem` asks for, and prices it.
///
/// A step takes the cheapest edge that leads its way; under [`Variant::NoDoubling`], the cheapest
/// that no earlier step took. [Required](Instance::required) streets are shared out among the steps so that the route
/// costs least, and a loop is a step from a node to itself. Without them, a closed route of one node may be written `[a]`
/// or `[a, a]`.
pub fn check_route(instance: &Instance, problem: &Problem, walk: &[u32]) -> Result<Route, RouteFault> {
    check(instance, problem, walk, None)
}

/// Like [`check_route`], with each step along the edge that `edges` gives for it, as [`Route::edges`] does.
pub fn check_route_along(
    instance: &Instance,
    problem: &Problem,
    walk: &[u32],
    edges: &[u32],
) -> Result<Route, RouteFault> {
    check(instance, problem, walk, Some(edges))
}

fn check(
    instance: &Instance,
    problem: &Problem,
    walk: &[u32],
    given: Option<&[u32]>,
) -> Result<Route, RouteFault> {
    let node_count = instance.node_count();
    let name = |node: u32| instance.names()[node as usize].clone();
    let (&first, &last) = walk.first().zip(walk.last()).ok_or(RouteFault::Empty)?;
    let wanted_last = match problem.ends {
        Ends::Closed => first,
        Ends::Open => last,
        Ends::At(end) => end,
    };
    let mut mentioned = walk.iter().copied().chain(problem.start).chain([wanted_last]);
    if let Some(index) = mentioned.find(|&node| node as usize >= node_count) {
        return Err(RouteFault::UnknownNode { index, node_count });
    }
    if let Some(start) = problem.start.filter(|&start| start != first) {
        return Err(RouteFault::WrongStart { found: name(first), wanted: name(start) });
    }
    let walk = if walk == [first, first] && instance.required().is_empty() { &walk[..1] } else { walk };
    let must_close =
        problem.ends == Ends::Closed || problem.start.is_some_and(|start| problem.ends == Ends::At(start));

    let edges = Edges::of(instance);
    let chosen = match given {
        Some(given) => {
            (0..walk.len()).map(|step| Some(given.get(step).copied().unwrap_or(u32::MAX))).collect()
        }
        None => service::cheapest_service(instance, &edges, walk),
    };
    let (mut taken, mut walked) = (FxHashMap::<(u32, u32), usize>::default(), FixedBitSet::new());
    let mut visited = FixedBitSet::with_capacity(node_count);
    visited.insert(first as usize);
    let mut route = Route {
        walk: walk.to_vec(),
        legs: Vec::with_capacity(walk.len()),
        cost: 0,
        edges: Vec::new(),
        serves: Vec::new(),
    };
    for (step, pair) in (1..).zip(walk.windows(2)) {
        let (from, to) = (pair[0], pair[1]);
        let mut rank = 0;
        if problem.variant == Variant::NoDoubling {
            rank = *taken.entry(edges.key(from, to)).and_modify(|count| *count += 1).or_default();
        }
        let mut leg = edges.ranked(from, to, rank).ok_or_else(|| match rank {
            0 if edges.ranked(to, from, 0).is_some() => {
                RouteFault::WrongWay { step, from: name(from), to: name(to) }
            }
            0 => RouteFault::NoEdge { step, from: name(from), to: name(to) },
            _ => RouteFault::DoubledEdge { step, from: name(from), to: name(to) },
        })?;
        if let Some(&Some(edge)) = chosen.get(step - 1) {
            leg = edges.named(from, to, edge).ok_or_else(|| RouteFault::WrongEdge {
                step,
                from: name(from),
                to: name(to),
            })?;
            if problem.variant == Variant::NoDoubling && walked.contains(edge as usize) {
                return Err(RouteFault::DoubledEdge { step, from: name(from), to: name(to) });
            }
            walked.grow_and_insert(edge as usize);
        }
        let closes = must_close && step == walk.len() - 1 && to == first;
        if visited.put(to as usize) && problem.variant == Variant::VisitOnce && !closes {
            return Err(RouteFault::Revisit { step, node: name(to) });
        }
        route.cost = route.cost.checked_add(leg.cost).ok_or(RouteFault::TooCostly { step })?;
        route.legs.push(leg.cost);
        route.edges.extend(leg.edge);
    }
    if last != wanted_last {
        return Err(RouteFault::WrongEnd { found: name(last), wanted: name(wanted_last) });
    }
    let mut missed = instance.stops().iter().filter(|&&stop| !visited.contains(stop as usize));
    if let Some(&stop) = missed.next() {
        return Err(RouteFault::MissedStop { node: name(stop), count: 1 + missed.count() });
    }
    let (serves, missed) = service::first_passes(instance, &route.edges);
    let Some(first) = missed.first().map(|street| street.edge()) else {
        return Ok(Route { serves, ..route });
    };
    let (ends, edge) = (instance.listed_edges()[first as usize], instance.edge_position(first) as usize + 1);
    Err(RouteFault::MissedEdge { edge, from: name(ends.u), to: name(ends.v), count: missed.len() })
}

/// The cost of the cheapest edge for each step of `walk`, where one leads its way.
pub(crate) fn leg_costs(instance: &Instance, walk: &[u32]) -> Vec<Option<Cost>> {
    let edges = Edges::of(instance);
    walk.windows(2).map(|leg| edges.ranked(leg[0], leg[1], 0).map(|leg| leg.cost)).collect()
}
