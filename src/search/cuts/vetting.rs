//! Tests the cuts of users' separators, as one invalid cut would make a proof false.
//!
//! A cut that a route violates is certainly invalid. The best route is the likeliest to show that,
//! as it lies closest to the points being cut.

use gtsp_separators::{Cut, Expander, PartMetric, Weight};

use crate::Error;
use crate::search::context::Context;
use crate::search::lp::Row;
use crate::search::primal::Incumbent;

/// The most that a cut's weights and right-hand side may add up to, so that no coefficient overflows
/// when degree equations are subtracted.
const MAX_TOTAL_WEIGHT: u64 = 1 << 28;

/// Refuses a cut that is not written on the model's nodes.
pub(super) fn check_form(context: &Context, family: usize, cut: &Cut) -> Result<(), Error> {
    let node_count = context.node_count();
    let halves = cut.dominoes().iter().flat_map(|domino| [&domino.0, &domino.1]);
    let mut sets =
        cut.set_terms().iter().map(|term| &term.set).chain(halves).chain(cut.subtours()).chain(cut.handle());
    let mut members = cut.metric().into_iter().flat_map(PartMetric::members);
    if sets.any(|set| set.bits().len() != node_count) || members.any(|&(node, _)| node as usize >= node_count)
    {
        return Err(refusal(context, family, "with a set that is not among the point's nodes"));
    }
    if cut.edge_terms().iter().any(|term| !context.model.has_pair(term.u, term.v)) {
        return Err(refusal(context, family, "with an edge that does not join two of the point's nodes"));
    }
    let size = |Weight { y, z }| u64::from(y.unsigned_abs().max(z.unsigned_abs()));
    let of_sets = cut.set_terms().iter().map(|term| size(term.weight));
    let of_edges = cut.edge_terms().iter().map(|term| size(term.weight));
    if of_sets.chain(of_edges).sum::<u64>() + u64::from(cut.rhs().unsigned_abs()) > MAX_TOTAL_WEIGHT {
        return Err(refusal(context, family, "whose coefficients add up to more than 2^28"));
    }
    Ok(())
}

/// Refuses the first of `rows` that is from a user's separator and cuts off the incumbent.
pub(crate) fn check_against(
    context: &Context,
    incumbent: &Incumbent,
    rows: impl IntoIterator<Item = Row>,
) -> Result<(), Error> {
    let (Some(best), true) = (incumbent.best(), context.separators.has_users()) else { return Ok(()) };
    let (route, mut expander) = (best.point(context.stops.clone()), Expander::default());
    for Row { cut, family, .. } in rows {
        if let Some(family) = family.filter(|&family| context.separators.all()[family].is_users)
            && expander.violation(&cut, &route) > 0.0
        {
            return Err(refusal(context, family, "that a valid route violates"));
        }
    }
    Ok(())
}

fn refusal(context: &Context, family: usize, fault: &str) -> Error {
    Error::Invalid(format!("the separator {:?} gave a cut {fault}", context.separators.name(family)))
}
