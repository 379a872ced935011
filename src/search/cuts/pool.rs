//! Cuts that have left the LP and may be wanted again.

use std::sync::Arc;

use gtsp_separators::{Cut, Expander, Point};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::search::context::Context;
use crate::search::lp::Row;
use crate::search::params;

struct Entry {
    cut: Arc<Cut>,
    family: usize,
    /// The pool's clock when the cut was last of use.
    used: u64,
}

/// A bounded set of cuts that hold for every route within the target, from which
/// those unused for longest age out.
pub(crate) struct Pool {
    entries: Vec<Entry>,
    positions: FxHashMap<Arc<Cut>, usize>,
    capacity: usize,
    clock: u64,
}

impl Pool {
    pub fn new(context: &Context) -> Self {
        let capacity = params::pool_capacity(context.node_count());
        Self { entries: Vec::new(), positions: FxHashMap::default(), capacity, clock: 0 }
    }

    /// Adds the rows that are valid everywhere, or makes them young again.
    pub fn refresh(&mut self, rows: impl IntoIterator<Item = Row>) {
        self.clock += 1;
        for Row { cut, family, .. } in rows {
            let Some(family) = family else { continue };
            let position = *self.positions.entry(cut.clone()).or_insert(self.entries.len());
            match self.entries.get_mut(position) {
                Some(entry) => entry.used = self.clock,
                None => self.entries.push(Entry { cut, family, used: self.clock }),
            }
        }
        if self.entries.len() > self.capacity {
            self.entries.sort_by_key(|entry| std::cmp::Reverse(entry.used));
            self.entries.truncate(params::pool_survivors(self.capacity));
            self.positions = self.entries.iter().map(|entry| entry.cut.clone()).zip(0..).collect();
        }
    }

    pub fn contains(&self, cut: &Cut) -> bool {
        self.positions.contains_key(cut)
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.entries.iter().map(|entry| Row::new(entry.cut.clone(), Some(entry.family)))
    }

    /// The cuts that have less than `slack` at `point`, each with its own.
    pub fn tighter_than(&self, slack: f64, point: &Point) -> Vec<(Row, f64)> {
        let row = |entry: &Entry| Row::new(entry.cut.clone(), Some(entry.family));
        let entries = tighter_than(slack, &self.entries, |entry| &entry.cut, point).into_iter();
        entries.map(|(entry, slack)| (row(entry), slack)).collect()
    }
}

/// Those of `items` whose `cut` has less than `limit` slack at `point`, each with its own.
pub(super) fn tighter_than<'a, T: Sync>(
    limit: f64,
    items: &'a [T],
    cut: impl Fn(&T) -> &Cut + Sync,
    point: &Point,
) -> Vec<(&'a T, f64)> {
    let check = |expander: &mut Expander, item: &'a T| {
        let slack = -expander.violation(cut(item), point);
        (slack < limit).then_some((item, slack))
    };
    items.par_iter().with_min_len(200).map_init(Expander::default, check).flatten_iter().collect()
}
