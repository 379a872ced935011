//! The view of a route as a tour of the stops in a complete graph.
//!
//! Over shortest-path costs, some optimal route visits each stop once, so the tour is exact.
//!
//! An open route becomes a tour through a dummy depot, which its fixed ends reach for nothing. Any other stop
//! pays a toll above the longest edge. A tour that does not join a fixed end to the depot pays one toll too
//! many, and [`Endpoints::pin`] mends it by changing one edge, which costs less. So no such tour is optimal. With
//! directed costs the depot has only the arcs that a route may use, and needs no toll.

use super::answer::Answer;
use super::depot::{toll_above, toll_refund};
use super::job::{Job, phase};
use super::known::Known;
use super::model_search::{self, Accounting};
use super::order::legs;
use crate::distances::{ABSENT, Distances};
use crate::formulation::Endpoints;
use crate::model::Model;
use crate::proof::ModelKind;
use crate::search::{Inference, ProofLog};
use crate::{Cost, Error};

/// A tour problem on the stops of some [`Distances`]. If no path leads from some to others, they are numbered in the
/// order of a route.
pub(super) struct TourProblem {
    pub block: usize,
    pub endpoints: Endpoints,
    /// Divides the cost of every closed walk, and twice that of every edge; with directed costs, that of every arc.
    pub granularity: Cost,
    /// As orders of the stops.
    pub known: Known<Vec<u32>>,
}

/// Adds the depot if the route is open. Also returns the toll.
fn close(distances: &mut Distances, problem: &TourProblem) -> (Accounting, Cost) {
    let (&TourProblem { block, endpoints, mut granularity, .. }, mut toll) = (problem, 0);
    if endpoints != Endpoints::Closed {
        // An open walk is a sum of single edges, and only twice an edge's cost is sure to be a multiple.
        if granularity % 2 == 0 && !distances.is_directed() {
            granularity /= 2;
        }
        // With two free ends the depot's degree leaves no wrong use.
        if endpoints != Endpoints::Free && !distances.is_directed() {
            toll = toll_above(distances.longest(), granularity);
        }
        distances.add_depot(endpoints, toll);
    }
    (Accounting { block, offset: toll_refund(endpoints, toll), granularity, ceiling: Cost::MAX }, toll)
}

/// Whether the checkpoint holds the search that [`solve`] would make.
pub(super) fn is_saved(job: &Job, mut distances: Distances, problem: TourProblem) -> bool {
    let (accounting, _) = close(&mut distances, &problem);
    model_search::is_saved(job, &Model::Paths(distances), accounting)
}

/// Orders the stops, and lets `expand` turn the pairs of consecutive ones into a route, unless a limit stops
/// that. A proof must know their names.
pub(super) fn solve<Walked>(
    job: &Job,
    mut distances: Distances,
    problem: TourProblem,
    expand: impl FnOnce(&Distances, &[(u32, u32)]) -> Option<Walked>,
) -> Result<Answer<Walked>, Error> {
    let (accounting @ Accounting { offset, .. }, toll) = close(&mut distances, &problem);
    if let Some(proof) = job.proof {
        proof.begin_model(ModelKind::Tour, toll, (0..distances.node_count()).collect());
    }
    let TourProblem { endpoints, known, .. } = problem;
    let (stop_count, is_directed) = (distances.stop_count(), distances.is_directed());
    let depot = (endpoints != Endpoints::Closed).then_some(stop_count);
    let tour_of = |order: &Vec<u32>| {
        let tour = distances.tour_through(&Vec::from_iter(order.iter().copied().chain(depot)));
        (tour.cost < ABSENT).then_some(tour)
    };
    let has_one_order = match is_directed {
        true => stop_count == 2 && endpoints != Endpoints::Free,
        false => distances.node_count() <= 3,
    };
    if has_one_order {
        if let Some(proof) = job.proof {
            // A checker knows that there is one cycle, so a step with no multipliers prices it.
            proof.record(Inference::Step {
                subproblem: 0,
                degrees: vec![0; distances.node_count()],
                cuts: Vec::new(),
            });
        }
        let mut order = distances.numbered_cycle();
        order.retain(|&stop| Some(stop) != depot);
        let Some(tour) = tour_of(&order) else { return Ok(Answer::infeasible()) };
        let proved = Answer::proved(order, tour.cost + offset);
        return Ok(proved.and_then(|order| expand(&distances, &legs(&order, endpoints))));
    }

    let known = known.map(tour_of);
    let model = Model::Paths(distances);
    let answer = model_search::search(job, &model, accounting, known)?;
    let Model::Paths(distances) = &model else { unreachable!("the model was built in the paths view") };
    Ok(answer.and_then(|steps| {
        let mut order = distances.cycle_of(&steps);
        order.retain(|&node| Some(node) != depot);
        endpoints.pin(&mut order);
        let _phase = phase("route");
        expand(distances, &legs(&order, endpoints))
    }))
}
