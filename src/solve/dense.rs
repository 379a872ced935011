//! Complete graphs, which are solved as tours.

use super::answer::{Answer, Found};
use super::job::{Job, phase};
use super::known::Known;
use super::large_dense::before_search;
use super::order::{legs, visiting_order};
use super::paths_view::{self, TourProblem};
use super::progress::Relation;
use super::sparse;
use super::view::MAX_LISTED_NODES;
use crate::distances::{CompleteGraph, Distances, Passes};
use crate::formulation::{Endpoints, Step};
use crate::reduce::{Coincident, common_divisor, complete_granularity};
use crate::strategy::is_within;
use crate::{Cost, Error, Points, StopReason, Variant, check_route};

/// For three nodes or more, or for directed costs.
pub(super) fn solve(job: &Job, costs: CompleteGraph, found: &mut Found) -> Result<(), Error> {
    if before_search(job, costs, found)?.is_break() {
        return Ok(());
    }
    if job.request.variant == Variant::NoDoubling {
        return solve_without_doubling(job, costs, found);
    }
    job.progress.begin(1, 0, Relation::Equivalent);
    let revisits = job.request.variant == Variant::Revisits;
    job.accept(solve_as_tour(job, costs, revisits, job.known(found))?, found)
}

/// The optimum lies between that with revisits and that without, and they nearly always meet.
/// Only if they do not is the y/z model of all edges solved.
fn solve_without_doubling(job: &Job, costs: CompleteGraph, found: &mut Found) -> Result<(), Error> {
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
    if job.control.go_on_with(sparse::bytes_to_list(job)).is_none() {
        return Ok(());
    }
    sparse::solve(job, &sparse::as_given(job), found)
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
    costs: CompleteGraph,
    revisits: bool,
    known: Known<&[u32]>,
) -> Result<Answer<Vec<Step>>, Error> {
    let stops = Vec::from_iter(job.request.stops.ones().map(|stop| stop as u32));
    let unmerged = || Tour::new(job, costs, revisits, &stops, None);
    let solve = |tour: Option<Tour>, known: &Known<&[u32]>| {
        tour.map_or_else(|| Ok(Answer::unknown()), |tour| tour.solve(job, known))
    };
    let was_saved = |tour: Option<Tour>| tour.is_some_and(|tour| tour.was_saved(job));
    let coincident = match costs {
        CompleteGraph::Points(points) if job.proof.is_none() => {
            Coincident::find(points, &stops, &job.request.endpoints.fixed())
        }
        _ => None,
    };
    let Some(coincident) = coincident else { return solve(unmerged()?, &known) };
    let merged = || Tour::new(job, costs, revisits, &coincident.stops, Some(&coincident));
    // A checkpoint of version 0.1.0 holds the unmerged search alone, whose work is not to be lost.
    if job.is_resumed() && was_saved(unmerged()?) && !was_saved(merged()?) {
        return solve(unmerged()?, &known);
    }
    let merged = solve(merged()?, &known)?;
    let cost = merged.route.as_ref().map(|steps| steps.iter().map(|step| costs.cost(step.u, step.v)).sum());
    let is_within_gap = |(cost, bound)| is_within(cost, bound, job.settings.gap_percent);
    if cost.zip(merged.bound).is_some_and(is_within_gap) || job.control.should_stop() {
        return Ok(merged);
    }
    job.progress.begin(1, 0, job.progress.relation());
    let walk = merged.route.as_ref().map(|steps| job.walk(steps));
    Ok(solve(unmerged()?, &Known { start: walk.as_deref().or(known.start), ..known })?.after(merged))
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
    /// `None` if a limit stopped the work.
    fn new(
        job: &Job,
        costs: CompleteGraph,
        revisits: bool,
        stops: &[u32],
        coincident: Option<&'a Coincident>,
    ) -> Result<Option<Self>, Error> {
        let _phase = phase("distances");
        let mut nodes = stops.to_vec();
        nodes.extend(job.request.stops.zeroes().map(|node| node as u32));
        let distances = match costs {
            CompleteGraph::Matrix(matrix) if revisits => {
                Distances::along_matrix(matrix, &nodes, stops.len(), job.control, job.strict)
            }
            CompleteGraph::Matrix(matrix) => {
                Distances::exact(stops.len(), !matrix.is_symmetric(), |u, v| matrix.cost(u, v), job.strict)
            }
            CompleteGraph::Points(points) => {
                let passes = match coincident {
                    _ if revisits => Passes::Any,
                    None => Passes::None,
                    Some(Coincident { copies, .. }) => {
                        nodes.extend(copies.iter().map(|(_, copies)| copies[0]));
                        Passes::Limited(copies.iter().map(|(_, copies)| copies.len()).collect())
                    }
                };
                let coordinates = nodes.iter().map(|&node| points.coordinates()[node as usize]).collect();
                Some(Distances::of_points(Points::new(coordinates, points.metric())?, stops.len(), passes))
            }
        };
        let Some(distances) = distances else { return Ok(None) };
        let granularity = match distances.is_directed() {
            true => common_divisor(job.instance.network().stored_edges().map(|arc| arc.cost)),
            false => complete_granularity(job.instance.node_count(), |u, v| costs.cost(u, v)),
        };
        let endpoints = job.request.endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
        Ok(Some(Self { nodes, distances, granularity, endpoints, coincident }))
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
        let stops = &nodes[..distances.stop_count() as usize];
        let known = known.map(|walk| visiting_order(walk, stops, endpoints));
        if let Some(proof) = job.proof {
            proof.name_nodes(stops.iter().copied());
        }
        let expand = |distances: &Distances, legs: &[(u32, u32)]| {
            let onwards = legs.iter().flat_map(|&(u, v)| distances.path(u, v).into_iter().skip(1));
            let walk = legs.first().map(|leg| leg.0).into_iter().chain(onwards);
            let mut walk = Vec::from_iter(walk.map(|node| nodes[node as usize]));
            if let Some(coincident) = coincident {
                walk = coincident.restore(&walk);
            }
            Some(walk.windows(2).map(|pair| Step::once((pair[0], pair[1]))).collect())
        };
        paths_view::solve(job, distances, TourProblem { block: 0, endpoints, granularity, known }, expand)
    }
}
