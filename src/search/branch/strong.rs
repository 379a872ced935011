//! Strong branching (Applegate, Bixby, Chvátal and Cook 2006): a few dual simplex iterations on each side of each
//! candidate show what it gains. The values only choose which candidates get a trial, and prove nothing.

use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use tracing::Span;

use super::candidates::Candidate;
use super::decision::{side, sum_cut};
use crate::highs::LpStatus;
use crate::search::disjunction::Disjunction;
use crate::search::lp::{NodeLp, Row};
use crate::search::params;
use crate::{Cost, Error};

/// Sorts `candidates`, the best first. `value` is the optimum of `lp`, which is left with the solution of some probe.
pub(crate) fn strong_branching(
    lp: &mut NodeLp,
    candidates: &mut [Candidate],
    value: f64,
    target: Cost,
) -> Result<(), Error> {
    if candidates.len() <= 1 {
        return Ok(());
    }
    let (started, context, parent) = (Instant::now(), lp.context, Span::current());
    let cutoff = target as f64 + context.granularity as f64 / 2.0;
    let threads = params::probing_threads(rayon::current_num_threads(), lp.row_count()).min(candidates.len());
    let mut copies = (1..threads).into_par_iter().map(|_| lp.copy()).collect::<Result<Vec<_>, _>>()?;
    let lps = Vec::from_iter([&mut *lp].into_iter().chain(&mut copies));
    let share = candidates.len().div_ceil(threads);
    lps.into_par_iter().zip(candidates.par_chunks_mut(share)).try_for_each(|(lp, share)| {
        let _entered = parent.enter();
        let mut prober = Prober::new(lp, share, value, cutoff)?;
        share.iter_mut().try_for_each(|candidate| prober.measure(candidate))?;
        prober.lp.restore_iterate();
        prober.lp.remove_last_rows(prober.sums.len())
    })?;
    copies.iter().for_each(|copy| lp.stats.absorb(&copy.stats));
    lp.stats.branching_seconds += started.elapsed().as_secs_f64();
    candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
    Ok(())
}

/// A solved LP, which goes back to its optimal iterate for each probe.
struct Prober<'lp, 'a> {
    lp: &'lp mut NodeLp<'a>,
    /// The candidates that are sums. Each has a row for its up side, which is free until its turn.
    sums: Vec<(Disjunction, usize)>,
    value: f64,
    cutoff: f64,
}

impl<'lp, 'a> Prober<'lp, 'a> {
    fn new(
        lp: &'lp mut NodeLp<'a>,
        candidates: &[Candidate],
        value: f64,
        cutoff: f64,
    ) -> Result<Self, Error> {
        let mut prober = Self { lp, sums: Vec::new(), value, cutoff };
        for Candidate { disjunction, .. } in candidates {
            if let Disjunction::Sum { set, even } = disjunction {
                prober.sums.push((disjunction.clone(), prober.lp.rows().len()));
                prober.lp.add_row(Row::new(Arc::new(sum_cut(set, *even, true)), None))?;
                prober.restrict(disjunction, None)?;
            }
        }
        // This factorises the basis, and takes no iteration.
        prober.lp.set_limits(f64::INFINITY, None);
        prober.lp.solve("probe");
        prober.lp.save_iterate();
        prober.lp.set_limits(cutoff, Some(params::STRONG_ITERATIONS));
        Ok(prober)
    }

    fn measure(&mut self, candidate: &mut Candidate) -> Result<(), Error> {
        for up in [false, true] {
            self.lp.restore_iterate();
            self.restrict(&candidate.disjunction, Some(up))?;
            let reached = match self.lp.solve("probe") {
                LpStatus::Infeasible => self.cutoff,
                _ => self.lp.objective().min(self.cutoff),
            };
            candidate.gains[usize::from(up)] = (reached - self.value).max(0.0);
            self.restrict(&candidate.disjunction, None)?;
        }
        Ok(())
    }

    /// Holds the LP to the up or the down side, or frees it again.
    fn restrict(&mut self, disjunction: &Disjunction, up: Option<bool>) -> Result<(), Error> {
        let lp = &mut *self.lp;
        if let &Disjunction::Variable { u, v, twice, most } = disjunction {
            let Some(variable) = lp.domain.find(u, v, twice) else { return Ok(()) };
            let ([lower, upper], [least, most]) =
                (lp.domain.bounds(variable), up.map_or([0, u32::MAX], |up| side(most, up)));
            return lp.column_of(variable).map_or(Ok(()), |column| {
                lp.set_column_range(column, lower.max(least).into(), upper.min(most).into())
            });
        }
        let Some(&(_, row)) = self.sums.iter().find(|(sum, _)| sum == disjunction) else { return Ok(()) };
        match up {
            Some(true) => lp.set_row_range(row, 0.0, f64::INFINITY),
            Some(false) => lp.set_row_range(row, f64::NEG_INFINITY, -2.0),
            None => lp.set_row_range(row, f64::NEG_INFINITY, f64::INFINITY),
        }
    }
}
