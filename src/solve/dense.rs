//! Complete graphs, which are solved as tours.

use super::answer::{Answer, Found};
use super::job::{Job, phase};
use super::known::Known;
use super::order::{legs, visiting_order};
use super::paths_view::{self, TourProblem};
use super::progress::Relation;
use super::sparse::{self, MAX_LISTED_NODES};
use crate::distances::Distances;
use crate::formulation::Step;
use crate::reduce::{common_divisor, complete_granularity};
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

fn solve_as_tour(
    job: &Job,
    costs: Costs,
    revisits: bool,
    known: Known<&[u32]>,
) -> Result<Answer<Vec<Step>>, Error> {
    let stops = &job.request.stops;
    // The tour numbers the stops first.
    let nodes: Vec<_> = stops.ones().chain(stops.zeroes()).map(|node| node as u32).collect();
    let stops = &nodes[..stops.count_ones(..)];
    let measuring = phase("distances");
    let distances = match costs {
        Costs::Matrix(matrix) if revisits => {
            Distances::along_matrix(matrix, &nodes, stops.len(), job.control)
        }
        Costs::Matrix(matrix) if matrix.is_symmetric() => {
            Distances::from_fn(stops.len(), |u, v| matrix.cost(u, v))
        }
        Costs::Matrix(matrix) => Distances::directed_from_fn(stops.len(), |u, v| matrix.cost(u, v)),
        Costs::Points(points) => {
            let coordinates = nodes.iter().map(|&node| points.coordinates()[node as usize]).collect();
            Distances::of_points(Points::new(coordinates, points.metric())?, stops.len(), revisits)
        }
    };
    let granularity = match distances.is_directed() {
        true => common_divisor(job.instance.network().stored_edges().map(|arc| arc.cost)),
        false => complete_granularity(nodes.len(), |u, v| costs.cost(u, v)),
    };
    drop(measuring);
    let endpoints = job.request.endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
    let known = known.map(|walk| visiting_order(walk, stops, endpoints));
    paths_view::solve(
        job,
        distances,
        TourProblem { block: 0, endpoints, granularity, known },
        |distances, legs| {
            let step =
                |pair: &[u32]| Step { u: nodes[pair[0] as usize], v: nodes[pair[1] as usize], twice: false };
            let mut steps = Vec::new();
            for &(u, v) in legs {
                steps.extend(distances.path(u, v).windows(2).map(step));
            }
            steps
        },
    )
}
