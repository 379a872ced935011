//! A route and a bound for a large instance, made in about linear time before all else.
//!
//! With these in hand, a limit may end any later stage at once.

use std::time::Instant;

use super::answer::{Answer, Found};
use super::job::{Job, phase};
use super::postman;
use crate::distances::sort_along_curve;
use crate::formulation::{Passage, Service, Step};
use crate::graph::Arcs;
use crate::heuristics::{nearest_stop_route, tree_walk};
use crate::{Cost, Edge, Error, Network, Variant};

/// What the nearest stops along arcs take for each arc.
const BYTES_PER_ARC: usize = 80;

pub(super) fn fallback(job: &Job) -> Result<Found, Error> {
    let (mut found, seeks_route) =
        (Found::unknown(), !job.settings.no_heuristics && !job.settings.is_helper());
    let (Network::Sparse(edges) | Network::Arcs(edges)) = job.instance.network() else {
        if seeks_route {
            job.accept_order(rough_order(job), |walk| walk, &mut found)?;
        }
        return Ok(found);
    };
    let (served, has_required) =
        (Service::all(job.instance).map(|it| it.least_cost()), !job.instance.required().is_empty());
    if job.proof.is_none() {
        found.bound = Some(floor(job, edges).max(served.sum()));
    }
    if job.request.variant != Variant::Revisits || !seeks_route {
        return Ok(found);
    }
    let (_phase, started) = (phase("heuristic"), Instant::now());
    if job.instance.is_directed() {
        let route = along_arcs(job, edges);
        job.accept(Answer { route, ..Answer::unknown() }, &mut found)?;
        return Ok(found);
    }
    if has_required {
        job.accept(Answer { route: Some(postman::along_tree(job)), ..Answer::unknown() }, &mut found)?;
    } else {
        job.accept_walk(tree_walk(edges, &job.request.stops, job.request.endpoints), &mut found)?;
    }
    job.control.reserve(started.elapsed());
    Ok(found)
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

/// No route is sure to be of linear length, so a limit may leave none.
fn along_arcs(job: &Job, arcs: &[Edge]) -> Option<Vec<Step>> {
    let (control, endpoints) = (job.control, job.request.endpoints);
    control.go_on_with(BYTES_PER_ARC * arcs.len())?;
    let arcs = Arcs::new(job.instance.node_count(), arcs.to_vec());
    let passage = |Service { u, v, back, .. }| Passage { from: u, to: v, is_two_way: back.is_some() };
    let passages = Vec::from_iter(Service::all(job.instance).map(passage));
    let taken = nearest_stop_route(&arcs, &job.request.stops, &passages, endpoints, control)?;
    Some(taken.into_iter().map(Step::once).collect())
}
