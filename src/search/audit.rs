//! Checks each step of a search against a route that is known to be optimal.
//!
//! A search may discard a route only once it holds one that is as cheap. Until then every cut must
//! hold for the audited route, and some open subproblem must contain it, under a bound that is not above
//! its cost. The first step that breaks this ends the solve with an internal error that names it. Without
//! an audited route, every check passes.

use gtsp_separators::Expander;

use super::branch::Subproblem;
use super::context::{AuditedRoute, Context};
use super::lp::{NodeLp, Row, admits};
use super::primal::Incumbent;
use crate::formulation::Solution;
use crate::{Cost, Error};

pub(super) fn check_cuts(context: &Context, target: Cost, cuts: &[Row]) -> Result<(), Error> {
    let Some(route) = &context.audited else { return Ok(()) };
    // The listed cuts of a tour rest on what the root has eliminated, so they may cut off a route that is
    // of no more interest.
    let may_be_lost = route.cost > target && context.degree_is_two;
    let mut expander = Expander::default();
    let binding = cuts.iter().filter(|row| !(may_be_lost && row.cut.is_listed()));
    let mut violated = binding.filter(|row| expander.violation(&row.cut, &route.point) > 0.0);
    match violated.find_map(|row| row.family) {
        Some(family) => Err(Error::audit(format!("a cut of {:?}", context.separators.name(family)))),
        None => Ok(()),
    }
}

/// The audited route, if it lies in this LP's subproblem and is still of interest.
pub(super) fn route_within<'a>(lp: &NodeLp<'a>, target: Cost) -> Option<&'a AuditedRoute> {
    lp.context.audited.as_ref().filter(|route| route.cost <= target && lp.admits(&route.point))
}

/// For a pricing pass, before which `route` was [within](route_within) the LP's subproblem.
pub(super) fn check_pricing(route: &AuditedRoute, lp: &NodeLp, bound: Option<Cost>) -> Result<(), Error> {
    if !lp.admits(&route.point) {
        return Err(Error::audit("an elimination"));
    }
    match bound {
        Some(bound) if bound > route.cost => {
            Err(Error::audit(format!("a bound, {} above its cost,", bound - route.cost)))
        }
        _ => Ok(()),
    }
}

pub(super) fn check_tree<'a>(
    context: &Context,
    incumbent: &Incumbent,
    mut open: impl Iterator<Item = &'a Subproblem>,
) -> Result<(), Error> {
    let Some(route) = &context.audited else { return Ok(()) };
    let is_mispriced = |best: &Solution| {
        context.model.check(best.steps.clone()).is_none_or(|checked| checked.cost != best.cost)
    };
    if incumbent.best().is_some_and(is_mispriced) {
        return Err(Error::audit("a mispriced incumbent"));
    }
    if route.cost % context.granularity != 0 {
        return Err(Error::audit("the rounding of bounds"));
    }
    let holds_route = |subproblem: &Subproblem| {
        subproblem.bound <= route.cost
            && subproblem.decisions.iter().all(|decision| decision.admits(&route.point))
            && admits(&subproblem.start.domain, &subproblem.start.rows, &route.point)
    };
    if route.cost <= incumbent.target() && !open.any(holds_route) {
        return Err(Error::audit("a prune"));
    }
    Ok(())
}
