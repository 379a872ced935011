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

/// How a move of a candidate's sum is spread over the levers: a unit vector, by variable.
#[derive(Default)]
pub(super) struct Remedy(Vec<(u32, f32)>);

impl Remedy {
    /// From 0, if they use other levers, to 1.
    pub fn likeness(&self, other: &Self) -> f64 {
        let of_other = |variable| other.0.binary_search_by_key(&variable, |share| share.0).ok();
        let products =
            self.0.iter().filter_map(|&(variable, share)| Some(share * other.0[of_other(variable)?].1));
        products.sum::<f32>().abs().into()
    }
}

/// Replaces the gains of `candidates` with estimates that rank them, on a scale of their own.
pub(super) fn estimate_gains(lp: &mut NodeLp, candidates: &mut [Candidate]) -> Vec<Remedy> {
    let mut writer = lp.row_writer();
    let sums =
        Vec::from_iter(candidates.iter().map(|candidate| sum(lp, &mut writer, &candidate.disjunction)));
    let mut tableau = lp.tableau();
    let mut remedies = Vec::new();
    for (candidate, sum) in candidates.iter_mut().zip(sums) {
        let Some(tableau) = &mut tableau else {
            remedies.push(Remedy::default());
            continue;
        };
        let eases = eases(&tableau.levers(&sum));
        let [down, up] = candidate.distances();
        let falling = norm(eases.iter().map(|lever| lever.1.min(0.0)));
        let rising = norm(eases.iter().map(|lever| lever.1.max(0.0)));
        candidate.gains = [down / falling, up / rising];
        let shares = eases.iter().map(|&(variable, ease)| (variable, (ease / falling.hypot(rising)) as f32));
        remedies.push(Remedy(shares.filter(|share| share.1.abs() > 0.01).collect()));
    }
    remedies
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

/// How far each lever moves the sum for a unit of cost. A move of 1 then costs, as a Euclidean norm, at least 1 over the
/// norm of those that help.
fn eases(levers: &[Lever]) -> Vec<(u32, f64)> {
    let mean_cost = levers.iter().map(|lever| lever.reduced_cost).sum::<f64>() / levers.len().max(1) as f64;
    let surcharge = params::LEVER_SURCHARGE * mean_cost + params::POSITIVE_DUAL;
    levers.iter().map(|lever| (lever.variable, lever.rate / (lever.reduced_cost + surcharge))).collect()
}

fn norm(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|value| value * value).sum::<f64>().sqrt().max(params::POSITIVE_DUAL)
}
