//! The multipliers that prune a subproblem whose every variable is fixed.
//!
//! The search examines such a point directly, but a proof has no rule for that. With all variables fixed, the bound is the
//! point's cost plus each row's multiplier times its violation. So the point is too costly as it is, or a large multiplier on
//! one violated row makes it so.

use std::sync::Arc;

use gtsp_separators::paper::{OnceOrTwice, Parity, Subtour};
use gtsp_separators::{Call, Point, Separator};

use super::duals::{Duals, fixed};
use crate::search::lp::NodeLp;
use crate::{Cost, Error};

/// `point` is that of `lp`, and has been offered as a route if it is one.
pub(crate) fn refute_point(lp: &NodeLp, point: &Point, target: Cost) -> Result<Duals, Error> {
    let context = lp.context;
    let slack = |duals: &Duals| {
        let reduced = duals.reduced_costs(&lp.domain);
        fixed(target) - duals.bound(&lp.domain, |variable| reduced[variable.index()])
    };
    let mut degrees = vec![0; context.node_count()];
    let large = slack(&Duals::of_rows(context, degrees.clone(), Vec::new())).max(0) + 1;
    for node in context.stops.ones().filter(|_| context.degree_is_two) {
        degrees[node] = large * (2 - point.degree(node as u32) as i128).signum();
    }
    let families: [&dyn Separator; 3] = [&OnceOrTwice, &Parity, &Subtour];
    let found =
        families.into_iter().flat_map(|family| family.separate(point, &Call::default())).map(Arc::new);
    let mut cuts = lp.rows().iter().map(|row| row.cut.clone()).chain(found);
    let violated = cuts.find(|cut| cut.violation(point) > 0.0).map(|cut| (cut, large));
    Some(Duals::of_rows(context, degrees, Vec::from_iter(violated)))
        .filter(|duals| slack(duals) < 0)
        .ok_or_else(|| Error::Internal("a point that is no route violates no cut".into()))
}
