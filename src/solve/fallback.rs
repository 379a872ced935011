//! A route and a bound, made in about linear time before all else.
//!
//! With these in hand, a limit may end any later stage at once.

use std::time::Instant;

use super::answer::Found;
use super::job::{Job, phase};
use crate::distances::sort_along_curve;
use crate::formulation::{GraphModel, Link, Passage, Service, Step, Times};
use crate::graph::Arcs;
use crate::heuristics::{nearest_stop_route, tree_walk};
use crate::{Cost, Edge, Error, Network, Variant, reduce};

/// What the nearest stops along arcs take for each arc.
const BYTES_PER_ARC: usize = 80;
/// Their searches may look at each arc this often on average. Work that is not linear is left to the later stages, which
/// split the graph first.
const SCANS_PER_ARC: usize = 200;

/// It has no route if a limit came long before that was done.
pub(super) fn fallback(job: &Job) -> Result<Found, Error> {
    let mut found = Found::unknown();
    let seeks_route = !job.settings.no_heuristics && !job.settings.is_helper();
    let (Network::Sparse(edges) | Network::Arcs(edges)) = job.instance.network() else {
        if seeks_route {
            job.accept_order(rough_order(job), |walk| walk, &mut found)?;
        }
        return Ok(found);
    };
    if job.proof.is_none() {
        let served = Service::all(job.instance).map(|service| service.least_cost()).sum();
        found.bound = Some(floor(job, edges).max(served));
    }
    if job.request.variant != Variant::Revisits || !seeks_route {
        return Ok(found);
    }
    let _phase = phase("heuristic");
    let started = Instant::now();
    if job.instance.is_directed() {
        accept_in_time(job, along_arcs(job, edges), &mut found)?;
        return Ok(found);
    }
    if job.instance.required().is_empty() {
        let walk = tree_walk(edges, &job.request.stops, job.request.endpoints);
        if !job.grace.should_stop() {
            job.accept_walk(walk, &mut found)?;
        }
    } else {
        accept_in_time(job, Some(along_tree(job, edges)), &mut found)?;
    }
    job.control.reserve(started.elapsed());
    Ok(found)
}

fn accept_in_time(job: &Job, steps: Option<Vec<Step>>, found: &mut Found) -> Result<(), Error> {
    let Some(steps) = steps else { return Ok(()) };
    if job.grace.should_stop() {
        return Ok(());
    }
    let walk = job.walk(&steps);
    if !job.grace.should_stop() {
        job.merge(Found { route: Some(job.check(&walk)?), ..Found::unknown() }, found);
    }
    Ok(())
}

/// For a complete graph.
pub(super) fn rough_order(job: &Job) -> Vec<u32> {
    let mut order = Vec::from_iter(job.request.stops.ones().map(|stop| stop as u32));
    if let Network::Points(points) = job.instance.network() {
        sort_along_curve(points, &mut order);
    }
    job.request.endpoints.pin(&mut order);
    order
}

fn floor(job: &Job, edges: &[Edge]) -> Cost {
    let mut cheapest = vec![Cost::MAX; job.instance.node_count()];
    for edge in edges.iter().filter(|edge| edge.u != edge.v) {
        for &end in &[edge.u, edge.v][..if job.instance.is_directed() { 1 } else { 2 }] {
            cheapest[end as usize] = edge.cost.min(cheapest[end as usize]);
        }
    }
    job.request.endpoints.sum_of_departures(job.request.stops.ones().map(|stop| cheapest[stop]))
}

/// The required edges, mended along a spanning tree.
fn along_tree(job: &Job, edges: &[Edge]) -> Vec<Step> {
    let link = |&Edge { u, v, cost }: &Edge| Link { u, v, once: cost, twice: Some(2 * cost) };
    let model = GraphModel::new(job.request.stops.clone(), edges.iter().map(link).collect(), false);
    let mut route = vec![Times::Never; edges.len()];
    for street in job.instance.required() {
        route[street.edge() as usize] = Times::Once;
    }
    reduce::mend(&model, &mut route, &job.request.endpoints.fixed(), |_| true);
    model.steps_of(&route)
}

/// No route is sure to be of linear length, so there may be none.
fn along_arcs(job: &Job, arcs: &[Edge]) -> Option<Vec<Step>> {
    if !job.control.has_room_for(BYTES_PER_ARC * arcs.len()) {
        return None;
    }
    let most_scans = SCANS_PER_ARC * arcs.len();
    let arcs = Arcs::new(job.instance.node_count(), arcs.to_vec());
    let passage = |Service { u, v, back, .. }| Passage { from: u, to: v, is_two_way: back.is_some() };
    let passages = Vec::from_iter(Service::all(job.instance).map(passage));
    let taken = nearest_stop_route(
        &arcs,
        &job.request.stops,
        &passages,
        job.request.endpoints,
        most_scans,
        job.grace,
    )?;
    Some(taken.into_iter().map(Step::once).collect())
}
