//! The last checks of a solve, and its outcome.

use super::answer::Found;
use super::cut_off::CutOff;
use super::job::Job;
use crate::instance::scale;
use crate::{Error, Outcome, Status, StopReason};

pub(super) fn outcome(job: &Job, mut found: Found, cut_off: CutOff) -> Result<Outcome, Error> {
    let status = checked_status(job, &found)?;
    let stop_reason = match status {
        Status::Optimal | Status::Infeasible => None,
        Status::Feasible | Status::Unknown => stop_reason(job, &found)?,
    };
    let (status, stop_reason) = if allow_for_rounding(job, &mut found) {
        let has_met_gap = found.is_within(job.settings.gap_percent);
        let limit = stop_reason.filter(|&reason| reason != StopReason::GapLimit || has_met_gap);
        (Status::Feasible, limit.or(Some(StopReason::PrecisionLimit)))
    } else {
        (status, stop_reason)
    };
    tracing::debug!(status = status.name(), stop_reason = stop_reason.map(StopReason::name), "result");
    let Found { route, bound, stats } = found;
    Ok(Outcome {
        status,
        route,
        lower_bound: bound,
        stop_reason,
        cut_off: cut_off.stops,
        cannot_be_reached: cut_off.cannot_be_reached,
        cannot_be_left: cut_off.cannot_be_left,
        proof_failure: None,
        checkpoint_failure: None,
        warnings: Vec::new(),
        is_resumed: job.is_resumed(),
        seconds: job.control.seconds(),
        stats,
    })
}

/// Holds every bound that was ever shown against the routes that have been checked.
pub(super) fn checked_status(job: &Job, found: &Found) -> Result<Status, Error> {
    let highest = job.progress.bound();
    if job.audited.is_some_and(|route| found.bound.is_none() || highest > route.cost) {
        return Err(Error::audit("the bound of the whole instance"));
    }
    match found.cost() {
        Some(cost) if highest > cost => Err(Error::refuted(highest, cost)),
        _ => found.status(),
    }
}

/// Why a solve has ended without a proof. `None` on a rank that only helps.
fn stop_reason(job: &Job, found: &Found) -> Result<Option<StopReason>, Error> {
    match job.control.final_reason() {
        Some(reason) => Ok(Some(reason)),
        None if job.settings.is_helper() => Ok(None),
        None if job.settings.gap_percent > 0.0 && found.route.is_some() => Ok(Some(StopReason::GapLimit)),
        None => Err(Error::Internal("the search ended without a proof, and no limit was reached".into())),
    }
}

/// If rounding could hide a noticeably cheaper route, lowers the bound to one for the costs as written, and returns true.
///
/// Only the outcome has that bound. The search and its checkpoint keep the one for the rounded costs, which they go on from.
fn allow_for_rounding(job: &Job, found: &mut Found) -> bool {
    let instance = job.instance;
    let Some(route) = found.route.as_ref().filter(|_| !job.settings.is_helper()) else { return false };
    let unrounded = || route.unrounded_cost(instance, &job.settings.problem);
    if !instance.rounding_matters(&route.legs, unrounded) {
        return false;
    }
    found.bound = found.bound.map(|bound| instance.unrounded_bound(bound));
    let resolution = scale::step(instance.decimals());
    job.settings.warn(format!(
        "costs are rounded to {resolution}, which could hide a cheaper route; the lower bound allows for that"
    ));
    true
}
