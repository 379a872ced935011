//! Chooses between the dense and the sparse way, by what the network is and not how it is stored.

use super::answer::{Answer, Found};
use super::dense;
use super::fallback::fallback;
use super::job::{Job, is_large, lists_edges};
use super::request::Request;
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
    // This route is too poor to start from, and must not replace a better one in the checkpoint.
    let fallback = is_large(job.instance, job.settings)
        .then(|| fallback(&Job { checkpointer: None, ..*job }))
        .transpose()?;
    solve_by_kind(job, found)?;
    fallback.into_iter().for_each(|fallback| job.merge(fallback, found));
    Ok(())
}

fn solve_by_kind(job: &Job, found: &mut Found) -> Result<(), Error> {
    let Request { variant, stops, .. } = job.request;
    if lists_edges(job.instance, job.settings) {
        sparse::check_listable(job)?;
        if job.strict.go_on_with(sparse::bytes_to_list(job)).is_none() {
            return Ok(());
        }
    }
    if !job.instance.required().is_empty() {
        return postman::solve(job, found);
    }
    let (is_directed, lists_all) =
        (job.instance.is_directed(), job.settings.plain || job.settings.view == View::Graph);
    if !is_directed && (lists_all || stops.len() < 3) {
        return sparse::solve(job, &sparse::as_given(job), found);
    }
    let may_convert = *variant == Variant::Revisits && !lists_all;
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
