//! Reduced-cost fixing.
//!
//! The bound of [`super::duals`] takes each free variable at its cheaper bound: the lower if its reduced cost
//! `d` is positive, else the upper. A route that has another value costs at least the bound plus `|d|`. If
//! that is above the target, the variable is fixed for this subproblem and all below it.

use super::duals::Fixed;
use crate::Error;
use crate::search::lp::{NodeLp, Variable};
use crate::search::params;

/// `gap` is the target less the bound. Returns how many variables were fixed.
pub(super) fn eliminate(lp: &mut NodeLp, reduced: &[Fixed], gap: Fixed) -> Result<usize, Error> {
    let is_decided = |&variable: &Variable| {
        let reduced = reduced[variable.index()];
        // One that should be 1 but has no column gets its column first.
        lp.domain.is_free(variable) && (reduced > gap || (-reduced > gap && lp.column_of(variable).is_some()))
    };
    let decided: Vec<_> = lp.domain.live().filter(is_decided).collect();
    // Each elimination is a step of the proof. Before the table is complete, a checker would have to list nearly all pairs for it.
    let is_worth_a_step = || {
        lp.domain.table.complete
            && decided.len() * params::LIVE_PER_ELIMINATED_IN_PROOF >= lp.domain.live().count()
    };
    if lp.context.proof.is_some() && !is_worth_a_step() {
        return Ok(0);
    }
    for &variable in &decided {
        let cheaper = lp.domain.bounds(variable)[usize::from(reduced[variable.index()] < 0)];
        lp.restrict(variable, [cheaper; 2])?;
    }
    Ok(decided.len())
}
