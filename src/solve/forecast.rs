//! What a search is expected to take, by which a solve decides whether to begin it now, later or not at all.
//!
//! The figures are rough, and were measured on uniform points, grids and road graphs with two threads.

use std::time::Duration;

use super::job::Job;

/// A search that takes longer than this to give a good bound is preceded by an approximation.
const QUICK_SECONDS: f64 = 3.0;
/// The approximation's share of the search's time.
const SHARE: f64 = 0.2;
/// More kicks than this for each stop gain next to nothing.
const MAX_KICKS: f64 = 30.0;
const SECONDS_PER_KICK: f64 = 25e-6;
/// Local search needs this many stops.
const MIN_STOPS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Forecast {
    /// Until the bound of the search passes that of Held and Karp.
    seconds: f64,
    /// The least that the search needs.
    pub bytes: usize,
}

impl Forecast {
    pub fn of_lp(node_count: usize) -> Self {
        Self { seconds: 4e-8 * (node_count as f64).powi(2), bytes: 2500 * node_count }
    }

    /// For a tour of some points, which are searched for their neighbours first.
    pub fn of_points(stop_count: usize, node_count: usize) -> Self {
        let Self { seconds, bytes } = Self::of_lp(stop_count);
        Self { seconds: seconds + 1e-5 * node_count as f64, bytes: bytes + 250 * node_count }
    }

    /// For a tour of stops, whose table of distances takes a search of the graph from each.
    pub fn of_paths(stop_count: usize, node_count: usize) -> Self {
        let Self { seconds, bytes } = Self::of_lp(stop_count);
        Self {
            seconds: seconds + 4e-8 * (stop_count * node_count) as f64,
            bytes: bytes + 8 * stop_count.pow(2),
        }
    }

    /// For a tour in a matrix, which is copied. With revisits it is copied twice, and its rows are sorted.
    pub fn of_matrix(stop_count: usize, node_count: usize, revisits: bool) -> Self {
        let (Self { seconds, bytes }, sorted) =
            (Self::of_lp(stop_count), usize::from(revisits) * node_count.pow(2));
        let copied = stop_count.pow(2);
        Self {
            seconds: seconds + 1.5e-8 * (copied + 2 * sorted) as f64,
            bytes: bytes + 8 * copied + 12 * sorted,
        }
    }

    /// Whether to seek the small pieces among `node_count` nodes, which serves only a search.
    pub fn leaves_time_to_fold(job: &Job, node_count: usize) -> bool {
        let has_time = |left: Duration| left.as_secs_f64() > 1e-4 * node_count as f64;
        Self::of_lp(node_count).seconds <= QUICK_SECONDS || job.control.time_left().is_none_or(has_time)
    }

    /// Never with a proof, which could not certify the bound of an approximation.
    pub fn calls_for_approximation(self, job: &Job, stop_count: usize) -> bool {
        let is_heavy = self.seconds > QUICK_SECONDS || !job.control.has_room_for(self.bytes);
        is_heavy && stop_count >= MIN_STOPS && !job.settings.is_helper() && job.proof.is_none()
    }

    /// Whether heuristics that have had `kicks` for each stop have had their share. They get none before a search that
    /// is resumed.
    pub fn has_had_share(self, job: &Job, stop_count: usize, kicks: f64) -> bool {
        kicks >= MAX_KICKS
            || kicks * stop_count as f64 * SECONDS_PER_KICK >= SHARE * self.seconds
            || is_resumed(job, stop_count)
    }

    /// Whether the search is worth beginning. Under a time limit it is only if it can add something within the limits.
    pub fn is_promising(self, job: &Job, stop_count: usize) -> bool {
        let fits = |left: Duration| left.as_secs_f64() > self.seconds && job.control.has_room_for(self.bytes);
        job.control.time_left().is_none_or(fits) || is_resumed(job, stop_count)
    }
}

/// The key of a search in the checkpoint takes its model, which is not made yet. So this goes by the size of the saved
/// states: that of a search has more than a byte for each stop.
fn is_resumed(job: &Job, stop_count: usize) -> bool {
    job.is_resumed() && job.checkpointer.is_some_and(|saved| saved.largest_state() >= stop_count)
}
