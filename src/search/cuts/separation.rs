//! Runs separators side by side, and searches the pools.

use std::sync::Arc;
use std::time::{Duration, Instant};

use gtsp_separators::{Call, Cut, Expander, MIN_VIOLATION, Point, Separator};
use rayon::prelude::*;
use tracing::{Span, debug_span, field::Empty};

use super::pool::Pool;
use super::vetting;
use crate::search::call::{Circumstances, Occasion};
use crate::search::lp::{NodeLp, Row};
use crate::search::params;
use crate::search::primal::Incumbent;
use crate::search::schedule::{Entry, Stage};
use crate::{Error, Stats};

/// A point for the separators of one stage. They may run while the LP is solved again.
pub(in crate::search) struct Separation<'a> {
    point: Point,
    stage: Stage,
    circumstances: Circumstances<'a>,
    parent: Span,
}

impl<'a> Separation<'a> {
    pub fn new(lp: &NodeLp<'a>, point: Point, stage: Stage, occasion: Occasion) -> Self {
        Self { circumstances: Circumstances::of(lp, &point, occasion), point, stage, parent: Span::current() }
    }

    /// The cuts of the separators that are due, in the separators' order.
    pub fn run(&self, incumbent: &Incumbent, stats: &mut Stats) -> Result<Vec<Row>, Error> {
        let Circumstances { context, occasion, .. } = self.circumstances;
        let is_due = |entry: &Entry| {
            entry.stage == self.stage && entry.schedule.is_due(occasion.depth, occasion.round)
        };
        let due: Vec<_> =
            context.separators.all().iter().enumerate().filter(|(_, entry)| is_due(entry)).collect();
        let results: Vec<_> = self.circumstances.with_call(|call| {
            due.par_iter().map(|(_, entry)| self.run_one(&*entry.separator, call)).collect()
        });
        let mut found = Vec::new();
        for ((family, entry), (cuts, elapsed)) in due.into_iter().zip(results) {
            stats.family(entry.separator.name()).record_call(cuts.len(), elapsed);
            let mut rows: Vec<_> =
                cuts.into_iter().map(|cut| Row::new(Arc::new(cut), Some(family))).collect();
            if entry.is_users {
                rows.iter().try_for_each(|row| vetting::check_form(context, family, &row.cut))?;
                vetting::check_against(context, incumbent, rows.iter().cloned())?;
                // A cut that is not violated must not keep the later stages from running.
                let mut expander = Expander::default();
                rows.retain(|row| expander.violation(&row.cut, &self.point) > MIN_VIOLATION);
            }
            found.extend(rows);
        }
        Ok(found)
    }

    fn run_one(&self, separator: &dyn Separator, call: &Call) -> (Vec<Cut>, Duration) {
        let span = debug_span!(parent: &self.parent, "separator", family = separator.name(), found = Empty)
            .entered();
        let started = Instant::now();
        let cuts = separator.separate(&self.point, call);
        span.record("found", cuts.len());
        (cuts, started.elapsed())
    }
}

/// The cuts of `pools` and of `backlog` that `point` violates.
pub(crate) fn separate_pools(lp: &mut NodeLp, point: &Point, pools: &[&Pool], backlog: &[Row]) -> Vec<Row> {
    let span = debug_span!("separator", family = "pool", found = Empty).entered();
    let started = Instant::now();
    let mut rows: Vec<_> = pools.iter().flat_map(|pool| pool.violated(point)).collect();
    let is_violated = |expander: &mut Expander, row: &Row| {
        (expander.violation(&row.cut, point) > params::MIN_POOL_VIOLATION).then(|| row.clone())
    };
    rows.par_extend(
        backlog
            .par_iter()
            .with_min_len(params::ROWS_PER_TASK)
            .map_init(Expander::default, is_violated)
            .flatten_iter(),
    );
    span.record("found", rows.len());
    lp.stats.family("pool").record_call(rows.len(), started.elapsed());
    rows
}
