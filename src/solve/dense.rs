//! Complete graphs, which are solved as tours.

use super::answer::{Answer, Found};
use super::job::{Job, phase};
use super::known::Known;
use super::order::{legs, visiting_order};
use super::paths_view::{self, TourProblem};
use super::progress::Relation;
use super::sparse::{self, MAX_LISTED_NODES};
use crate::distances::{Distances, Passes};
use crate::formulation::{Endpoints, Step};
use crate::reduce::{Coincident, common_divisor, complete_granularity};
use crate::strategy::is_within;
use crate::{Cost, Error, Matrix, Points, StopReason, Variant, check_route};

#[derive(Clone, Copy)]
pub(super) enum Costs<'a> {
    Matrix(&'a Matrix),
    Points(&'a Points),
}

impl Costs<'_> {
    fn cost(self, u: u32, v: u32) -> Cost {
        match self {
            Self::Matrix(matrix) => matrix.cost(u, v),
            Self::Points(points) => points.cost(u, v),
        }
    }
}

/// For three nodes or more, or for directed costs.
pub(super) fn solve(job: &Job, costs: Costs, found: &mut Found) -> Result<(), Error> {
    if job.request.variant == Variant::NoDoubling {
        return solve_without_doubling(job, costs, found);
    }
    job.progress.begin(1, 0, Relation::Equivalent);
    let revisits = job.request.variant == Variant::Revisits;
    job.accept(solve_as_tour(job, costs, revisits, job.known(found))?, found)
}

/// The optimum lies between that with revisits and that without, and they nearly always meet.
/// Only if they do not is the y/z model of all edges solved.
fn solve_without_doubling(job: &Job, costs: Costs, found: &mut Found) -> Result<(), Error> {
    job.progress.begin(1, 0, Relation::Relaxation);
    let relaxed = solve_as_tour(job, costs, true, job.known(found))?;
    job.accept(relaxed.map(|steps| without_doubling(job, steps)), found)?;
    if job.is_over(found) {
        return Ok(());
    }
    job.progress.begin(1, 0, Relation::Restriction);
    let mut known = job.known(found);
    if let Some((_, cost)) = &mut known.audited {
        // The tour in the audited route's order is audited too, though it may well cost more.
        *cost = Cost::MAX;
    }
    let restricted = solve_as_tour(job, costs, false, known)?;
    job.accept(Answer { bound: Some(0), ..restricted }, found)?;
    if job.is_over(found) {
        return Ok(());
    }
    if job.instance.node_count() > MAX_LISTED_NODES {
        job.control.halt(StopReason::SizeLimit);
        return Ok(());
    }
    sparse::solve(job, &sparse::as_given(job)?, found)
}

/// `steps` if they double no edge, or else the tour in the order of their first visits.
fn without_doubling(job: &Job, steps: Vec<Step>) -> Vec<Step> {
    let (walk, endpoints) = (job.walk(&steps), job.request.endpoints);
    if check_route(job.instance, &job.settings.problem, &walk).is_ok() {
        return steps;
    }
    let order = visiting_order(&walk, &Vec::from_iter(0..job.instance.node_count() as u32), endpoints);
    legs(&order, endpoints).into_iter().map(Step::once).collect()
}

/// Merges the stops that coincide. Only if the best tour then needs more copies than there are, which takes a
/// freak of rounding, is the tour of all stops solved too.
fn solve_as_tour(
    job: &Job,
    costs: Costs,
    revisits: bool,
    known: Known<&[u32]>,
) -> Result<Answer<Vec<Step>>, Error> {
    let stops = Vec::from_iter(job.request.stops.ones().map(|stop| stop as u32));
    let unmerged = || Tour::new(job, costs, revisits, &stops, None);
    let coincident = match costs {
        Costs::Points(points) => Coincident::find(points, &stops, &job.request.endpoints.fixed()),
        Costs::Matrix(_) => None,
    };
    let Some(coincident) = coincident else { return unmerged()?.solve(job, &known) };
    let merged = || Tour::new(job, costs, revisits, &coincident.stops, Some(&coincident));
    // A checkpoint of version 0.1.0 holds the unmerged search alone, whose work is not to be lost.
    if job.settings.resume.is_some() && unmerged()?.was_saved(job) && !merged()?.was_saved(job) {
        return unmerged()?.solve(job, &known);
    }
    let merged = merged()?.solve(job, &known)?;
    let cost = merged.route.as_ref().map(|steps| steps.iter().map(|step| costs.cost(step.u, step.v)).sum());
    let is_within_gap = |(cost, bound)| is_within(cost, bound, job.settings.gap_percent);
    if cost.zip(merged.bound).is_some_and(is_within_gap) || job.control.should_stop() {
        return Ok(merged);
    }
    job.progress.begin(1, 0, job.progress.relation());
    let walk = merged.route.map(|steps| job.walk(&steps));
    let mut whole = unmerged()?.solve(job, &Known { start: walk.as_deref().or(known.start), ..known })?;
    whole.stats.absorb(&merged.stats);
    Ok(Answer { bound: whole.bound.zip(merged.bound).map(|(a, b)| a.max(b)), ..whole })
}

/// A tour problem, with the way back to the instance's nodes.
struct Tour<'a> {
    /// The instance's node for each of those of `distances`: first the stops, and then those that may only be passed.
    nodes: Vec<u32>,
    distances: Distances,
    granularity: Cost,
    endpoints: Endpoints,
    coincident: Option<&'a Coincident>,
}

impl<'a> Tour<'a> {
    fn new(
        job: &Job,
        costs: Costs,
        revisits: bool,
        stops: &[u32],
        coincident: Option<&'a Coincident>,
    ) -> Result<Self, Error> {
        let _phase = phase("distances");
        let mut nodes = stops.to_vec();
        nodes.extend(job.request.stops.zeroes().map(|node| node as u32));
        let distances = match costs {
            Costs::Matrix(matrix) if revisits => {
                Distances::along_matrix(matrix, &nodes, stops.len(), job.control)
            }
            Costs::Matrix(matrix) if matrix.is_symmetric() => {
                Distances::from_fn(stops.len(), |u, v| matrix.cost(u, v))
            }
            Costs::Matrix(matrix) => Distances::directed_from_fn(stops.len(), |u, v| matrix.cost(u, v)),
            Costs::Points(points) => {
                let passes = match coincident {
                    _ if revisits => Passes::Any,
                    None => Passes::None,
                    Some(Coincident { copies, .. }) => {
                        nodes.extend(copies.iter().map(|(_, copies)| copies[0]));
                        Passes::Limited(copies.iter().map(|(_, copies)| copies.len()).collect())
                    }
                };
                let coordinates = nodes.iter().map(|&node| points.coordinates()[node as usize]).collect();
                Distances::of_points(Points::new(coordinates, points.metric())?, stops.len(), passes)
            }
        };
        let granularity = match distances.is_directed() {
            true => common_divisor(job.instance.network().stored_edges().map(|arc| arc.cost)),
            false => complete_granularity(job.instance.node_count(), |u, v| costs.cost(u, v)),
        };
        let endpoints = job.request.endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
        Ok(Self { nodes, distances, granularity, endpoints, coincident })
    }

    /// Whether the checkpoint holds a search of this very tour.
    fn was_saved(self, job: &Job) -> bool {
        let Self { distances, granularity, endpoints, .. } = self;
        paths_view::is_saved(
            job,
            distances,
            TourProblem { block: 0, endpoints, granularity, known: Known::none() },
        )
    }

    fn solve(self, job: &Job, known: &Known<&[u32]>) -> Result<Answer<Vec<Step>>, Error> {
        let Self { nodes, distances, granularity, endpoints, coincident } = self;
        let known =
            known.map(|walk| visiting_order(walk, &nodes[..distances.stop_count() as usize], endpoints));
        let expand = |distances: &Distances, legs: &[(u32, u32)]| {
            let onwards = legs.iter().flat_map(|&(u, v)| distances.path(u, v).into_iter().skip(1));
            let walk = legs.first().map(|leg| leg.0).into_iter().chain(onwards);
            let mut walk = Vec::from_iter(walk.map(|node| nodes[node as usize]));
            if let Some(coincident) = coincident {
                walk = coincident.restore(&walk);
            }
            walk.windows(2).map(|pair| Step::once((pair[0], pair[1]))).collect()
        };
        paths_view::solve(job, distances, TourProblem { block: 0, endpoints, granularity, known }, expand)
    }
}
