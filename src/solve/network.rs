//! Chooses between the dense and the sparse way, by what the network is and not how it is stored.

use super::answer::{Answer, Found};
use super::dense::{self, Costs};
use super::job::Job;
use super::request::Request;
use super::sparse;
use crate::{Error, Network, Variant, View, reduce};

pub(super) fn solve(job: &Job, found: &mut Found) -> Result<(), Error> {
    let Request { variant, stops, .. } = job.request;
    if stops.count_ones(..) == 1 {
        return job.accept(Answer::proved(Vec::new(), 0), found);
    }
    if job.settings.plain || job.settings.view == View::Graph || stops.len() < 3 {
        return sparse::solve(job, &sparse::as_given(job)?, found);
    }
    match job.instance.network() {
        Network::Points(points) => dense::solve(job, Costs::Points(points), found),
        Network::Matrix(matrix) => {
            if *variant == Variant::Revisits
                && let Some(edges) = reduce::useful_entries(matrix)
            {
                return sparse::solve(job, &reduce::from_edges(stops.clone(), edges, *variant), found);
            }
            dense::solve(job, Costs::Matrix(matrix), found)
        }
        Network::Arcs(_) => Err(Error::Invalid("arcs cannot be solved".into())),
        Network::Sparse(_) => {
            let model = sparse::as_given(job)?;
            match reduce::as_matrix(&model, *variant) {
                Some(matrix) => dense::solve(job, Costs::Matrix(&matrix), found),
                None => sparse::solve(job, &model, found),
            }
        }
    }
}
