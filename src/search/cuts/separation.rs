//! Runs separators side by side, and searches the pools.

use std::sync::Arc;
use std::time::{Duration, Instant};

use gtsp_separators::{Call, Cut, Expander, MIN_VIOLATION, Point, Separator};
use rayon::prelude::*;
use tracing::{Span, debug_span, field::Empty};

use super::pool::{Pool, tighter_than};
use super::vetting;
use crate::search::call::{Circumstances, Occasion};
use crate::search::lp::{NodeLp, Row};
use crate::search::params;
use crate::search::primal::Incumbent;
use crate::search::schedule::{Entry, Stage};
use crate::{Error, Stats};

/// A point for the separators of some stages. They may run while the LP is solved again.
pub(in crate::search) struct Separation<'a> {
    point: Point,
    /// The separators that are due, each with its family.
    due: Vec<(usize, &'a Entry)>,
    circumstances: Circumstances<'a>,
    parent: Span,
}

impl<'a> Separation<'a> {
    /// `None` if no separator of `stages` is due.
    pub fn new(lp: &NodeLp<'a>, point: &Point, stages: &[Stage], occasion: Occasion) -> Option<Self> {
        let is_due = |entry: &Entry| {
            stages.contains(&entry.stage) && entry.schedule.is_due(occasion.depth, occasion.round)
        };
        let due: Vec<_> =
            lp.context.separators.all().iter().enumerate().filter(|(_, entry)| is_due(entry)).collect();
        (!due.is_empty()).then(|| Self {
            point: point.clone(),
            due,
            circumstances: Circumstances::of(lp, point, occasion),
            parent: Span::current(),
        })
    }

    /// Lets the separators build on `rows`, as on the tight cuts.
    pub fn building_on(mut self, rows: &[Row]) -> Self {
        self.circumstances.build_on(rows);
        self
    }

    /// The cuts found, in the separators' order.
    pub fn run(&self, incumbent: &Incumbent, stats: &mut Stats) -> Result<Vec<Row>, Error> {
        let (context, due) = (self.circumstances.context, &self.due);
        let results: Vec<_> = self.circumstances.with_call(|call| {
            due.par_iter().map(|(_, entry)| self.run_one(&*entry.separator, call)).collect()
        });
        let mut found = Vec::new();
        for (&(family, entry), (cuts, elapsed)) in due.iter().zip(results) {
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

/// What the pools hold for one point.
#[derive(Default)]
pub(crate) struct Pooled {
    /// By enough to return to the LP.
    pub violated: Vec<Row>,
    pub nearly_tight: Vec<Row>,
}

/// The cuts of `pools` and of `backlog` that have less than `slack` at `point`.
pub(crate) fn separate_pools(
    lp: &mut NodeLp,
    point: &Point,
    pools: &[&Pool],
    backlog: &[Row],
    slack: f64,
) -> Pooled {
    let span = debug_span!("separator", family = "pool", found = Empty).entered();
    let started = Instant::now();
    let of_pools = pools.iter().flat_map(|pool| pool.tighter_than(slack, point));
    let of_backlog = tighter_than(slack, backlog, |row| &row.cut, point).into_iter();
    let mut pooled = Pooled::default();
    for (row, slack) in of_pools.chain(of_backlog.map(|(row, slack)| (row.clone(), slack))) {
        if slack < -params::MIN_POOL_VIOLATION {
            pooled.violated.push(row);
        } else {
            pooled.nearly_tight.push(row);
        }
    }
    span.record("found", pooled.violated.len());
    lp.stats.family("pool").record_call(pooled.violated.len(), started.elapsed());
    pooled
}
