//! What goes on beside a long solve: its checkpoints and its memory limit.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::answer::Found;
use super::job::Job;
use super::request::Request;
use super::verdict::checked_status;
use super::{provable, view};
use crate::checkpoint::{Checkpointer, Resumer, Summary};
use crate::{Error, Instance, Settings, View, check_route};

const MEMORY_POLL: Duration = Duration::from_millis(10);

/// `None` if nothing is to be saved or resumed. Of several ranks, only rank 0 does either. Without a search there is
/// nothing to save, and a checkpoint would only bar the same command on a mended input.
pub(super) fn open_checkpoint<'a>(
    instance: &'a Instance,
    settings: &'a Settings,
    request: &Request,
    has_search: bool,
) -> Result<Option<Checkpointer<'a>>, Error> {
    let save_to = if has_search { settings.checkpoint.as_deref() } else { None };
    let Some(fingerprint) = request.fingerprint else { return Ok(None) };
    if settings.is_helper() || (save_to.is_none() && settings.resume.is_none()) {
        return Ok(None);
    }
    let lacks_paths_view = settings.view == View::Auto
        && view::obstacle_to_paths(instance, settings, request.stops.count_ones(..)).is_some();
    let checkpointer =
        Checkpointer::open(&Resumer { instance, settings, fingerprint, lacks_paths_view }, save_to)?;
    if checkpointer.is_resumed() {
        provable::check_resumed(settings)?;
    }
    Ok(Some(checkpointer))
}

/// Takes the checkpoint's route and bound, and saves at once, so that no work is begun that could not be kept.
pub(super) fn begin_checkpoint(job: &Job, found: &mut Found) -> Result<(), Error> {
    let Some(checkpointer) = job.checkpointer else { return Ok(()) };
    restore(job, checkpointer, found)?;
    Ok(checkpointer.write(0)?)
}

/// The last save. Returns why it failed, if it did.
pub(super) fn end_checkpoint(job: &Job, found: &Found) -> Result<Option<String>, Error> {
    let Some(checkpointer) = job.checkpointer else { return Ok(None) };
    // A result that contradicts itself must not be kept.
    checked_status(job, found)?;
    if let Some(route) = &found.route {
        checkpointer.keep_walk(&route.walk);
    }
    Ok(checkpointer.write_or_warn(found.bound.unwrap_or(0)))
}

/// Does `work` under the monitors, unless the checkpoint already holds the proof.
pub(super) fn run(
    job: &Job,
    found: &mut Found,
    work: impl FnOnce(&mut Found) -> Result<(), Error>,
) -> Result<(), Error> {
    let writer = job.checkpointer.filter(|checkpointer| checkpointer.is_writing());
    thread::scope(|scope| {
        // Dropping the sender, also in a panic, ends the memory watch.
        let (_running, ended) = mpsc::channel::<()>();
        if job.settings.memory_limit.is_some() {
            job.control.check_memory()?;
            scope.spawn(move || {
                while ended.recv_timeout(MEMORY_POLL) == Err(RecvTimeoutError::Timeout) {
                    // The first check worked, so a failure now is passing.
                    let _ = job.control.check_memory();
                }
            });
        }
        let _closing = writer.map(|checkpointer| {
            scope.spawn(|| checkpointer.write_until_closed(|| job.progress.bound()));
            Closing(checkpointer)
        });
        if job.is_resumed() && found.is_within(0.0) {
            job.settings.warn("the checkpoint holds a finished search, so there is no other; without it the solve starts afresh".into());
            return Ok(());
        }
        work(found)
    })
}

/// Ends the writing of checkpoints, also in a panic.
struct Closing<'a>(&'a Checkpointer<'a>);

impl Drop for Closing<'_> {
    fn drop(&mut self) {
        self.0.close();
    }
}

fn restore(job: &Job, checkpointer: &Checkpointer, found: &mut Found) -> Result<(), Error> {
    let Summary { bound, walk } = checkpointer.summary();
    let route = walk.map(|walk| check_route(job.instance, &job.settings.problem, &walk)).transpose();
    let route = route.map_err(|_| checkpointer.damaged("its route is not valid"))?;
    found.route = route.into_iter().chain(found.route.take()).min_by_key(|route| route.cost);
    found.bound = found.bound.map(|known| known.max(bound));
    found.status().map_err(|_| checkpointer.damaged("a route refutes its bound"))?;
    job.progress.record(found);
    Ok(())
}
