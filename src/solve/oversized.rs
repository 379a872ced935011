//! Solves an instance that has oversized costs through its [`CostRelaxation`]s, and prices each route again.

use super::answer::Found;
use super::cost_relaxation::CostRelaxation;
use super::job::{Job, edge_count};
use super::{network, view};
use crate::{Error, Instance, Route, Stats, StopReason, check_route};

/// What a copy of the instance takes.
const BYTES_PER_EDGE: usize = 16;

/// Any other instance is solved as it is.
pub(super) fn solve(job: &Job, found: &mut Found) -> Result<(), Error> {
    let Some(mut relaxations) = CostRelaxation::all(job.instance, job.request).map(Vec::from) else {
        return network::solve(job, found);
    };
    if let (Some(proof), CostRelaxation::Capped { cap, .. }) = (job.proof, relaxations[0]) {
        // A checker knows only that lower costs give a lower bound.
        proof.cap_costs(cap);
        relaxations = vec![CostRelaxation::Capped { cap, worth: cap }];
    }
    for relaxation in relaxations {
        if !job.control.has_room_for(BYTES_PER_EDGE * edge_count(job.instance)) {
            job.control.halt(StopReason::MemoryLimit);
            return Ok(());
        }
        solve_relaxed(job, relaxation, found)?;
        if job.is_over(found) {
            return Ok(());
        }
    }
    job.control.halt(StopReason::PrecisionLimit);
    Ok(())
}

fn solve_relaxed(job: &Job, relaxation: CostRelaxation, found: &mut Found) -> Result<(), Error> {
    let instance = job.instance.with_costs(|cost| relaxation.cost(cost))?;
    let priced_in = |instance: &Instance, route: Option<&Route>| {
        let route = route.map(|route| check_route(instance, &job.settings.problem, &route.walk));
        route.transpose().map_err(|fault| Error::Internal(format!("a route cannot be priced: {fault}")))
    };
    let (route, audited) = (priced_in(&instance, found.route.as_ref())?, priced_in(&instance, job.audited)?);
    let mut relaxed = Found { route, bound: Some(0), stats: Stats::default() };
    let view = view::needed(&instance, job.settings, job.request.stops.count_ones(..))?;
    job.progress.set_cost_relaxation(Some(relaxation));
    network::solve(&Job { instance: &instance, audited: audited.as_ref(), view, ..*job }, &mut relaxed)?;
    job.progress.set_cost_relaxation(None);
    relaxed.status()?;
    let route = priced_in(job.instance, relaxed.route.as_ref())?;
    job.merge(
        Found { route, bound: relaxed.bound.map(|bound| relaxation.true_bound(bound)), ..relaxed },
        found,
    );
    Ok(())
}
