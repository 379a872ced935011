//! Strong branching (Applegate, Bixby, Chvátal and Cook 2006): a few dual simplex iterations on each side of each
//! candidate show what it gains. The values only choose the branch, and prove nothing.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use tracing::Span;

use super::candidates::Candidate;
use super::decision::{Disjunction, side, sum_cut};
use super::pseudocosts::Observation;
use crate::highs::LpStatus;
use crate::search::context::Context;
use crate::search::lp::{NodeLp, Row, Snapshot};
use crate::search::params;
use crate::{Cost, Error, Stats};

/// The best of `candidates` if there is any, and what was measured in finding it.
pub(crate) fn strong_branching(
    lp: &mut NodeLp,
    mut candidates: Vec<Candidate>,
    target: Cost,
) -> Result<(Option<Candidate>, Vec<Observation>), Error> {
    if candidates.len() <= 1 {
        return Ok((candidates.pop(), Vec::new()));
    }
    let (started, context) = (Instant::now(), lp.context);
    let (snapshot, value, parent) = (lp.snapshot(), lp.objective(), Span::current());
    let cutoff = target as f64 + context.granularity as f64 / 2.0;
    let per_thread = candidates.len().div_ceil(rayon::current_num_threads());
    let measure = |chunk| parent.in_scope(|| measure_gains(context, snapshot.clone(), chunk, value, cutoff));
    for stats in candidates.par_chunks_mut(per_thread).map(measure).collect::<Result<Vec<_>, _>>()? {
        lp.stats.absorb(&stats);
    }
    let observe = |candidate: &Candidate| {
        (
            candidate.disjunction.clone(),
            [0, 1].map(|side| candidate.gains[side] / candidate.distances()[side]),
        )
    };
    let observations = candidates.iter().map(observe).collect();
    lp.stats.branching_seconds += started.elapsed().as_secs_f64();
    Ok((candidates.into_iter().rev().max_by(|a, b| a.score().total_cmp(&b.score())), observations))
}

/// Works on a copy of the LP, whose value is `value`.
fn measure_gains(
    context: &Context,
    mut snapshot: Snapshot,
    candidates: &mut [Candidate],
    value: f64,
    cutoff: f64,
) -> Result<Stats, Error> {
    let basis = snapshot.basis.take();
    let mut lp = NodeLp::new(context, snapshot)?;
    lp.set_limits(cutoff, Some(params::STRONG_ITERATIONS));
    // Each sum gets a row that is free until its turn.
    let mut rows = Vec::new();
    for Candidate { disjunction, .. } in candidates.iter() {
        let row = lp.rows().len();
        if let Disjunction::Sum { set, even } = disjunction {
            lp.add_row(Row::new(Arc::new(sum_cut(set, *even, true)), None))?;
            restrict(&mut lp, disjunction, row, None)?;
        }
        rows.push(row);
    }
    for (candidate, row) in candidates.iter_mut().zip(rows) {
        for up in [false, true] {
            if let Some(basis) = &basis {
                lp.set_basis(basis)?;
            }
            restrict(&mut lp, &candidate.disjunction, row, Some(up))?;
            let reached = match lp.solve("probe") {
                LpStatus::Infeasible => cutoff,
                _ => lp.objective().min(cutoff),
            };
            candidate.gains[usize::from(up)] = (reached - value).max(0.0);
        }
        restrict(&mut lp, &candidate.disjunction, row, None)?;
    }
    Ok(lp.stats)
}

/// Holds the LP to the up or the down side, or frees it again. `row` is the up side of a sum.
fn restrict(lp: &mut NodeLp, disjunction: &Disjunction, row: usize, up: Option<bool>) -> Result<(), Error> {
    match (disjunction, up) {
        (&Disjunction::Variable { u, v, twice, most }, _) => {
            let Some(variable) = lp.domain.find(u, v, twice) else { return Ok(()) };
            let ([lower, upper], [least, most]) =
                (lp.domain.bounds(variable), up.map_or([0, u32::MAX], |up| side(most, up)));
            let column = lp.column_of(variable);
            column.map_or(Ok(()), |column| {
                lp.set_column_range(column, lower.max(least).into(), upper.min(most).into())
            })
        }
        (Disjunction::Sum { .. }, Some(true)) => lp.set_row_range(row, 0.0, f64::INFINITY),
        (Disjunction::Sum { .. }, Some(false)) => lp.set_row_range(row, f64::NEG_INFINITY, -2.0),
        (Disjunction::Sum { .. }, None) => lp.set_row_range(row, f64::NEG_INFINITY, f64::INFINITY),
    }
}
