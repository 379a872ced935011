//! The table that shows a running search.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use graphical_tsp::output::Amount;
use graphical_tsp::{Error, Instance, Outcome, Progress, Settings, solve};

use super::text;
use crate::print;

/// Rows come no faster than this.
const TICK: Duration = Duration::from_millis(250);

/// Solves while another thread prints rows, so that a slow terminal never holds up the search.
pub fn solve_showing(
    instance: &Instance,
    mut settings: Settings,
    started: Instant,
) -> Result<Outcome, Error> {
    let latest = Arc::new(Mutex::new(Progress::default()));
    let shared = latest.clone();
    settings.observer =
        Some(Arc::new(move |progress| *shared.lock().unwrap_or_else(PoisonError::into_inner) = progress));
    let read_latest = || {
        let mut progress = *latest.lock().unwrap_or_else(PoisonError::into_inner);
        progress.seconds = started.elapsed().as_secs_f64();
        progress
    };

    let mut table = Table { instance, shown: None };
    let outcome = thread::scope(|scope| {
        // Dropping the sender, also in a panic, ends the printing.
        let (_running, ended) = mpsc::channel::<()>();
        let table = &mut table;
        scope.spawn(move || {
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let now = read_latest();
                if is_due(&table.shown.unwrap_or_default(), &now) {
                    table.print(now);
                }
            }
        });
        solve(instance, &settings)
    })?;

    if let Some(lower_bound) = outcome.lower_bound {
        let mut last = read_latest();
        last.nodes = outcome.stats.nodes;
        last.lower_bound = lower_bound;
        last.best_cost = outcome.route.as_ref().map(|route| route.cost);
        if outcome.stop_reason.is_none() {
            last.open_nodes = 0;
        }
        table.print(last);
    }
    Ok(outcome)
}

struct Table<'a> {
    instance: &'a Instance,
    /// The last row printed.
    shown: Option<Progress>,
}

impl Table<'_> {
    fn print(&mut self, now: Progress) {
        if self.shown.is_none() {
            print::note("");
            print::heading(columns([" ", "time", "nodes", "open", "bound", "best route", "gap"]));
        }
        let before = self.shown.replace(now).unwrap_or_default();
        print::note(row(self.instance, &before, &now));
    }
}

/// Rows thin out as a run goes on, so that the log of a day stays readable. A better route comes sooner.
fn is_due(shown: &Progress, now: &Progress) -> bool {
    let pause = (now.seconds / 10.0).clamp(1.0, 60.0);
    now.seconds - shown.seconds >= if now.best_cost == shown.best_cost { pause } else { pause / 5.0 }
}

fn row(instance: &Instance, shown: &Progress, now: &Progress) -> String {
    let amount = |cost| Amount::new(cost, instance).to_string();
    columns([
        if now.best_cost == shown.best_cost { " " } else { "*" },
        &format!("{:.2} s", now.seconds),
        &now.nodes.to_string(),
        &now.open_nodes.to_string(),
        &amount(now.lower_bound),
        &now.best_cost.map_or("-".into(), amount),
        &now.best_cost.map_or("-".into(), |cost| text::gap(cost, now.lower_bound)),
    ])
}

fn columns([mark, time, nodes, open, bound, best, gap]: [&str; 7]) -> String {
    format!("{mark}{time:>10} {nodes:>8} {open:>7} {bound:>15} {best:>15} {gap:>9}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_thin_out_but_a_better_route_comes_sooner() {
        let at = |seconds, cost| {
            let mut progress = Progress::default();
            (progress.seconds, progress.best_cost) = (seconds, Some(cost));
            progress
        };
        assert!(!is_due(&at(1.0, 9), &at(1.5, 9)) && is_due(&at(1.0, 9), &at(2.0, 9)));
        assert!(!is_due(&at(100.0, 9), &at(105.0, 9)) && is_due(&at(100.0, 9), &at(105.0, 8)));
        assert!(is_due(&at(9000.0, 9), &at(9060.0, 9)));
    }
}
