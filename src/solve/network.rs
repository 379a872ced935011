//! Chooses between the dense and the sparse way, by what the network is and not how it is stored.

use super::answer::{Answer, Found};
use super::dense;
use super::fallback::fallback;
use super::job::{Job, Size, lists_edges};
use super::request::Request;
use super::view::MAX_TABULATED_STOPS;
use super::{arcs, postman, sparse};
use crate::distances::CompleteGraph;
use crate::formulation::{Service, Step};
use crate::graph::Arcs;
use crate::{Error, Network, Variant, View, reduce};

pub(super) fn solve(job: &Job, found: &mut Found) -> Result<(), Error> {
    if job.request.stops.count_ones(..) == 1 {
        let loops = Service::all(job.instance);
        let steps = loops.clone().map(|service| Step::once((service.u, service.v))).collect();
        return job.accept(Answer::proved(steps, loops.map(|service| service.least_cost()).sum()), found);
    }
    if job.size == Size::Small {
        return solve_by_kind(job, found);
    }
    // This route is too poor to start from, and must not replace a better one in the checkpoint.
    let fallback = fallback(&Job { checkpointer: None, ..*job })?;
    // The plain method has only its search, and a proof needs that too.
    let is_search_asked_for = job.settings.plain || job.proof.is_some();
    if is_search_asked_for || !fallback.is_within(job.settings.gap_percent) {
        solve_by_kind(job, found)?;
    }
    job.merge(fallback, found);
    Ok(())
}

fn solve_by_kind(job: &Job, found: &mut Found) -> Result<(), Error> {
    let Request { variant, stops, .. } = job.request;
    if lists_edges(job.instance, job.settings) && job.strict.go_on_with(sparse::bytes_to_list(job)).is_none()
    {
        return Ok(());
    }
    if !job.instance.required().is_empty() {
        return postman::solve(job, found);
    }
    let is_directed = job.instance.is_directed();
    let lists_all = job.view == View::Graph;
    if !is_directed && (lists_all || stops.len() < 3) {
        return sparse::solve(job, &sparse::as_given(job), found);
    }
    let keeps_matrix = job.view == View::Paths && stops.count_ones(..) > MAX_TABULATED_STOPS;
    let may_convert = *variant == Variant::Revisits && !lists_all && !keeps_matrix;
    match job.instance.network() {
        Network::Points(points) => dense::solve(job, CompleteGraph::Points(points), found),
        Network::Matrix(matrix) if lists_all => {
            arcs::solve(job, Arcs::new(stops.len(), matrix.entries().collect()), found)
        }
        Network::Matrix(matrix) => match (may_convert && job.proof.is_none())
            .then(|| reduce::useful_entries(matrix, job.strict))
            .flatten()
        {
            Some(useful) if is_directed => arcs::solve(job, Arcs::new(stops.len(), useful), found),
            Some(useful) => sparse::solve(job, &reduce::from_edges(stops.clone(), useful, *variant), found),
            None => dense::solve(job, CompleteGraph::Matrix(matrix), found),
        },
        Network::Sparse(_) => {
            let model = sparse::as_given(job);
            match reduce::as_matrix(&model, *variant) {
                Some(matrix) => dense::solve(job, CompleteGraph::Matrix(&matrix), found),
                None => sparse::solve(job, &model, found),
            }
        }
        Network::Arcs(given) => {
            let given = Arcs::new(stops.len(), given.clone());
            match may_convert.then(|| reduce::arcs_as_matrix(&given)).flatten() {
                Some(matrix) => dense::solve(job, CompleteGraph::Matrix(&matrix), found),
                None => arcs::solve(job, given, found),
            }
        }
    }
}
