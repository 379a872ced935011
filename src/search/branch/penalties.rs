//! What a branch is likely to gain, from one row of the simplex tableau.
//!
//! To reach either side, the nonbasic variables must move the candidate's sum, and each does so at a price: its reduced
//! cost over its rate. The least price is that of the first dual step (Driebeek 1966), but on a degenerate LP it says
//! little, as the cheapest variable is soon blocked. So the move is spread over all of them, with more on the cheaper.

use std::sync::Arc;

use super::candidates::Candidate;
use super::decision::sum_cut;
use crate::highs::Lever;
use crate::search::disjunction::Disjunction;
use crate::search::lp::{Entries, NodeLp, Row, RowWriter};
use crate::search::params;

/// Replaces the gains of `candidates` with estimates that rank them, on a scale of their own.
pub(super) fn estimate_gains(lp: &mut NodeLp, candidates: &mut [Candidate]) {
    let mut writer = lp.row_writer();
    let sums =
        Vec::from_iter(candidates.iter().map(|candidate| sum(lp, &mut writer, &candidate.disjunction)));
    let Some(mut tableau) = lp.tableau() else { return };
    for (candidate, sum) in candidates.iter_mut().zip(sums) {
        let ([down, up], levers) = (candidate.distances(), tableau.levers(&sum));
        candidate.gains = [down * price(&levers, -1.0), up * price(&levers, 1.0)];
    }
}

/// The sum of columns on which the two sides differ by 1.
fn sum(lp: &NodeLp, writer: &mut RowWriter, disjunction: &Disjunction) -> Entries {
    match disjunction {
        &Disjunction::Variable { u, v, twice, .. } => {
            let column = lp.domain.find(u, v, twice).and_then(|variable| lp.column_of(variable));
            Vec::from_iter(column.map(|column| (column as u32, 1.0)))
        }
        Disjunction::Sum { set, even } => {
            let boundary = writer.entries(&Row::new(Arc::new(sum_cut(set, *even, true)), None));
            boundary.into_iter().map(|(column, coefficient)| (column, coefficient / 2.0)).collect()
        }
    }
}

/// For a move of 1 in the direction of `sign`, the least Euclidean norm of what the levers cost.
fn price(levers: &[Lever], sign: f64) -> f64 {
    let mean_cost = levers.iter().map(|lever| lever.reduced_cost).sum::<f64>() / levers.len().max(1) as f64;
    let surcharge = params::LEVER_SURCHARGE * mean_cost + params::POSITIVE_DUAL;
    let helpful = levers.iter().filter(|lever| lever.rate * sign > 0.0);
    let ease: f64 = helpful.map(|lever| (lever.rate / (lever.reduced_cost + surcharge)).powi(2)).sum();
    1.0 / ease.sqrt().max(params::POSITIVE_DUAL)
}
