//! Instances with required edges.
//!
//! A route is its services and its deadheading, which follows shortest paths between stops. So the graph is first reduced for
//! the deadheading alone. The required edges are then laid over it, and the result is solved block by block like any other.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::answer::{Answer, Found};
use super::arcs::solve_in_blocks;
use super::job::{Job, phase};
use super::order::walk_legs;
use super::sparse::{self, Core};
use crate::control::Control;
use crate::distances::GraphPaths;
use crate::formulation::{Endpoints, FlowModel, Service, Step, Times, euler_walk};
use crate::graph::Arcs;
use crate::reduce::{self, RequiredArcs, RequiredLinks};
use crate::{Edge, Error, Route, Variant};

/// The shortcuts can be as many as the pairs of stops.
const MAX_STOPS_FOR_SHORTCUTS: usize = 2000;

/// There are at least two stops, and none is cut off.
pub(super) fn solve(job: &Job, found: &mut Found) -> Result<(), Error> {
    let services = Vec::from_iter(Service::all(job.instance));
    let answer = match job.instance.is_directed() {
        true => solve_arcs(job, &services, found)?,
        false => solve_edges(job, &services, found)?,
    };
    job.accept(answer, found)
}

fn steps_of(services: &[Service]) -> Vec<Step> {
    services.iter().map(|service| Step::once((service.u, service.v))).collect()
}

fn solve_edges(job: &Job, services: &[Service], found: &Found) -> Result<Answer<Vec<Step>>, Error> {
    let given = sparse::as_given(job);
    let Some(core) = Core::new(job, &given) else { return Ok(Answer::unknown()) };
    // Only where all stops have become one is a stop gone.
    let (roads, node_of) = (core.model(), |node| core.node_of(node).unwrap_or(0));
    let shortcuts = shortcuts(job, &roads.stops, || GraphPaths::new(roads))
        .map(|edges| reduce::from_edges(roads.stops.clone(), edges, Variant::Revisits));
    let deadheading = shortcuts.as_ref().unwrap_or(roads);
    let laid = RequiredLinks::new(deadheading, services, node_of);
    if job.strict.should_stop() {
        return Ok(Answer::unknown());
    }

    let recast = |route: &&Route, control: &Control| {
        let legs = legs_between_stops(job, route).into_iter().filter(|leg| leg.edge.is_none());
        let legs = Vec::from_iter(legs.map(|leg| (node_of(leg.from), node_of(leg.to))));
        Some(laid.route(&walk_legs(&GraphPaths::new(deadheading), deadheading, &legs, control)?))
    };
    let known = || job.known_routes(found).map_in_time(job.strict, recast);
    Ok(sparse::solve_model(job, &laid.model, core.endpoints, laid.paid, known)?.and_then(|route| {
        let (mut times, repeats) = laid.deadheading(&route);
        if let Some(shortcuts) = &shortcuts {
            let links = shortcuts.links.iter().zip(times);
            let legs = links.flat_map(|(link, times): (_, Times)| vec![(link.u, link.v); times as usize]);
            times = walk_legs(&GraphPaths::new(roads), roads, &Vec::from_iter(legs), job.grace)?;
        }
        Some(core.steps(times, [steps_of(services), steps_of(&repeats)].concat()))
    }))
}

fn solve_arcs(job: &Job, services: &[Service], found: &Found) -> Result<Answer<Vec<Step>>, Error> {
    let (reducing, stops, endpoints) = (phase("reduce"), &job.request.stops, job.request.endpoints);
    let roads = Arcs::new(stops.len(), job.instance.listed_edges().to_vec());
    let shortcuts =
        shortcuts(job, stops, || GraphPaths::directed(&roads)).map(|arcs| Arcs::new(stops.len(), arcs));
    let deadheading = shortcuts.as_ref().unwrap_or(&roads);
    if job.strict.should_stop() {
        return Ok(Answer::unknown());
    }
    let (laid, whole) = RequiredArcs::new(deadheading, stops, endpoints, services);
    drop(reducing);

    let walks = job.known_routes(found).map_in_time(job.strict, |route, control| {
        walk_with_middles(job, route, deadheading, &laid, &whole, control)
    });
    let answer = solve_in_blocks(job, &whole, laid.paid, &walks.as_slices())?;
    Ok(answer.and_then(|taken| {
        let [serving, mut legs] = laid.split(services, taken);
        if shortcuts.is_some() {
            legs = arcs_along(&roads, &legs, job.grace)?;
        }
        Some(serving.into_iter().chain(legs).map(Step::once).collect())
    }))
}

/// Where Steiner nodes abound, which weaken the LP, the shortest paths from stop to stop that take their place.
fn shortcuts(job: &Job, stops: &FixedBitSet, graph: impl FnOnce() -> GraphPaths) -> Option<Vec<Edge>> {
    let (stop_count, steiner_count) = (stops.count_ones(..), stops.count_zeroes(..));
    let pays = steiner_count > stop_count && stop_count <= MAX_STOPS_FOR_SHORTCUTS && !job.settings.plain;
    pays.then(|| reduce::next_stops(&graph(), stops, job.strict)).flatten()
}

/// The arcs of a shortest path for each leg. `None` if `control` stopped the searches.
fn arcs_along(arcs: &Arcs, legs: &[(u32, u32)], control: &Control) -> Option<Vec<(u32, u32)>> {
    let taken = GraphPaths::directed(arcs).links_between(legs, control)?;
    Some(taken.into_iter().map(|arc| arcs.all()[arc as usize]).map(|arc| (arc.u, arc.v)).collect())
}

/// A walk in `whole` that costs no more than `route`. `None` likewise.
fn walk_with_middles(
    job: &Job,
    route: &Route,
    deadheading: &Arcs,
    laid: &RequiredArcs,
    whole: &FlowModel,
    control: &Control,
) -> Option<Vec<u32>> {
    let streets = job.instance.required().iter().zip(&laid.middles);
    let middles = FxHashMap::from_iter(
        streets.flat_map(|(street, &middle)| street.edges().map(move |edge| (edge, middle))),
    );
    let (legs, mut arcs, mut paths) = (legs_between_stops(job, route), Vec::new(), Vec::new());
    for &Leg { from, to, edge } in legs.iter().filter(|leg| leg.from != leg.to) {
        match edge.map(|edge| middles[&edge]) {
            Some(Some(middle)) => arcs.extend([(from, middle), (middle, to)]),
            Some(None) => arcs.push((from, to)),
            None => paths.push((from, to)),
        }
    }
    let steps =
        Vec::from_iter(arcs.into_iter().chain(arcs_along(deadheading, &paths, control)?).map(Step::once));
    Some(euler_walk(whole.stops.len(), &steps, legs[0].from, true))
}

/// A part of a route from one stop to the next.
struct Leg {
    from: u32,
    to: u32,
    /// The edge that it serves, unless it deadheads.
    edge: Option<u32>,
}

/// An open route loses what comes before its first stop and after its last.
fn legs_between_stops(job: &Job, route: &Route) -> Vec<Leg> {
    let mut visits =
        Vec::from_iter(route.walk.iter().enumerate().filter(|&(_, &node)| job.request.stops[node as usize]));
    visits.extend(
        visits.first().map(|&(_, first)| (0, first)).filter(|_| job.request.endpoints == Endpoints::Closed),
    );
    let leg = |pair: &[(usize, &u32)]| {
        let [(step, &from), (next, &to)] = [pair[0], pair[1]];
        Leg { from, to, edge: (next == step + 1 && route.serves[step]).then(|| route.edges[step]) }
    };
    visits.windows(2).map(leg).collect()
}
