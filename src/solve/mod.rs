//! From an instance to a checked route: everything around the search.
//!
//! ```text
//! solve
//! └ oversized     only if some costs are too large for an LP: solves relaxed costs
//!   └ network     chooses by the kind of network
//!     ├ dense     a complete graph ─────────────────────────────┬─ paths_view ─┐
//!     ├ sparse    simplifies, and splits into blocks            │              │
//!     │ └ block   folds one block, and chooses its view ────────┼─ graph_view ─┼─ model_search
//!     └ arcs      splits one-way arcs into blocks               │              │
//!       └ arc_block  chooses the view of one ───────────────────┴──────────────┘
//! ```
//!
//! With required edges, `postman` lays them over the graph and goes on to `sparse` or `arcs`. A block that has some gets a
//! `join_stage` before its search, or is a `passage_block`.
//!
//! `model_search` hands one model to [`crate::search`], with the checkpoint and the ranks plugged in.
//!
//! Where `forecast` expects a slow search, `large_dense` or `large_block` first runs `approximate`, or `model_search`
//! runs `long_heuristics`. All but a small graph get a `fallback` before all else.
//!
//! With a proof there is one search at most, and no bound from elsewhere. `provable` refuses what would need more.

mod answer;
mod approximate;
mod arc_block;
mod arcs;
mod block;
mod blocks;
mod cost_relaxation;
mod cut_off;
mod dense;
mod depot;
mod early;
mod fallback;
mod forecast;
mod graph_view;
mod job;
mod join_stage;
mod known;
mod large_block;
mod large_dense;
mod long_heuristics;
mod model_search;
mod monitors;
mod network;
mod order;
mod oversized;
mod passage_block;
mod paths_view;
mod postman;
mod progress;
mod provable;
mod request;
mod sparse;
#[cfg(test)]
mod tests;
mod verdict;
mod view;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};

use self::answer::Found;
use self::cut_off::CutOff;
use self::job::{Job, Size};
use self::progress::ProgressAggregator;
use self::request::Request;
use crate::control::Control;
use crate::proof::{self, ProofWriter};
use crate::{Error, Instance, Outcome, Settings, Stats, threads};

/// Finds the cheapest route that `settings` asks for, and proves it optimal unless a limit comes first.
///
/// It runs on threads of its own, and returns when it is done. An instance without a route and a limit
/// are no errors; [`Outcome::status`] tells them.
///
/// # Errors
///
/// - [`Error::Invalid`] if the settings do not fit the instance, a checkpoint cannot be resumed, or a
///   plug-in of the caller's gives something invalid.
/// - [`Error::Unwritable`] if the checkpoint cannot be written.
/// - [`Error::Internal`] if the solver has caught itself in a fault, and so gives no result.
/// - [`Error::Rank`] if a rank of an MPI job has failed.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome, Error> {
    let control = Control::new(settings.time_limit, settings.interrupt.clone())
        .with_memory_limit(settings.memory_limit);
    let (settings, warnings) = &recording_warnings(settings);
    let request = Request::new(instance, settings)?;
    let run = |proof: Option<&ProofWriter>| run(instance, settings, &request, &control, proof);
    let outcome = match &settings.proof {
        Some(path) => proof::with_writer(path, instance, settings, |proof| run(Some(proof))),
        None => run(None),
    }?;
    Ok(Outcome { warnings: warnings.try_iter().collect(), ..outcome })
}

/// The same settings, whose warnings also go to the receiver.
fn recording_warnings(settings: &Settings) -> (Settings, Receiver<String>) {
    let (sender, receiver) = mpsc::channel();
    let tell_caller = settings.warn.clone();
    let warn = move |warning: String| {
        // The receiver outlives the solve.
        let _ = sender.send(warning.clone());
        if let Some(tell_caller) = &tell_caller {
            tell_caller(warning);
        }
    };
    (Settings { warn: Some(Arc::new(warn)), ..settings.clone() }, receiver)
}

fn run(
    instance: &Instance,
    settings: &Settings,
    request: &Request,
    control: &Control,
    proof: Option<&ProofWriter>,
) -> Result<Outcome, Error> {
    let cut_off = CutOff::new(instance, request);
    let has_search = cut_off.stops.is_empty();
    let checkpointer = monitors::open_checkpoint(instance, settings, request, has_search)?;
    let progress = ProgressAggregator::new(settings, control);
    let size = Size::of(instance, settings);
    let grace = if size == Size::Small { Control::unlimited() } else { control.with_grace() };
    let job = Job {
        instance,
        settings,
        request,
        audited: request.audited.as_ref(),
        view: request.view,
        control,
        size,
        strict: if size == Size::Large { control } else { &grace },
        grace: &grace,
        progress: &progress,
        checkpointer: checkpointer.as_ref(),
        proof,
    };
    let mut found = Found { route: request.initial.clone(), bound: Some(0), stats: Stats::default() };
    monitors::begin_checkpoint(&job, &mut found)?;
    // Nothing is refused after this, so a trace may now replace an older one.
    tracing::debug!(resumed = job.is_resumed(), "start");
    progress.record(&found);
    if has_search {
        let (pool, caller) = (threads::pool(settings.threads)?, tracing::Span::current());
        monitors::run(&job, &mut found, |found| {
            pool.install(|| caller.in_scope(|| oversized::solve(&job, found)))
        })?;
    } else {
        found.bound = None;
    }
    let checkpoint_failure = monitors::end_checkpoint(&job, &found)?;
    Ok(Outcome { checkpoint_failure, ..verdict::outcome(&job, found, cut_off)? })
}
