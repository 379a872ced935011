//! The heuristics on their own, for a huge model that no approximation fits: one with one-way arcs, without revisits, or with
//! a proof.

use super::forecast::Forecast;
use super::job::{Job, phase};
use crate::formulation::Solution;
use crate::heuristics::Improver;
use crate::model::Model;
use crate::{Cost, Progress, Variant};

/// A smaller model goes to its LP at once, as only that gives a useful bound.
const MIN_PLACES: usize = 100_000;
/// The kicks for each node between two reports.
const ROUND: f64 = 0.1;
/// What the heuristics take for each node.
const BYTES_PER_PLACE: usize = 1200;

pub(super) fn are_needed(job: &Job, model: &Model) -> bool {
    let has_approximation = match model {
        Model::Graph(_) => job.request.variant == Variant::Revisits && job.proof.is_none(),
        Model::Paths(_) => true,
        Model::Flow(_) => false,
    };
    !has_approximation
        && model.place_count() >= MIN_PLACES
        && !job.settings.is_helper()
        && !job.settings.no_heuristics
}

/// Improves on `best` until the search is due. `offset` turns a cost in the model into that in `block`.
pub(super) fn improve(
    job: &Job,
    model: &Model,
    block: usize,
    offset: Cost,
    best: &mut Option<Solution>,
) -> Option<()> {
    let (_phase, places) = (phase("heuristic"), model.place_count());
    job.control.go_on_with(BYTES_PER_PLACE * places)?;
    let (mut improver, mut kicks) = (Improver::new(model, job.settings.seed, job.control), 0.0);
    let (mut found, forecast) = (improver.first(), Forecast::of_lp(places));
    loop {
        *best = best.take().into_iter().chain(found).min_by_key(|route| route.cost);
        let best_cost = best.as_ref().map(|route| route.cost + offset);
        job.progress.update(block, Progress { best_cost, ..Progress::default() });
        job.control.go_on()?;
        if forecast.has_had_share(job, places, kicks) && forecast.is_promising(job, places) {
            return Some(());
        }
        found = improver.improve(best.as_ref(), None, ROUND);
        kicks += ROUND;
    }
}
