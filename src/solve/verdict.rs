//! The last checks of a solve, and its outcome.

use super::answer::Found;
use super::cut_off::CutOff;
use super::job::Job;
use crate::{Error, Outcome, Route, Status, StopReason};

pub(super) fn outcome(job: &Job, found: Found, cut_off: CutOff) -> Result<Outcome, Error> {
    let status = checked_status(job, &found)?;
    let stop_reason = match status {
        Status::Optimal | Status::Infeasible => None,
        Status::Feasible | Status::Unknown => stop_reason(job, &found)?,
    };
    if let Some(route) = &found.route {
        warn_of_rounding(job, route);
    }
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

/// Tells the user if the rounding of costs could have chosen a noticeably costlier route.
fn warn_of_rounding(job: &Job, route: &Route) {
    let unrounded = || route.unrounded_cost(job.instance, &job.settings.problem);
    if !job.settings.is_helper()
        && let Some(warning) = job.instance.rounding_warning(&route.legs, unrounded)
    {
        job.settings.warn(warning);
    }
}
