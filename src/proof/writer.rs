//! Writes a proof on a thread of its own while the solve runs, and puts it in place at the end.
//!
//! The route and the bound are known last, but stand before the argument, as a checker needs the bound to follow that. So the
//! instance and the argument are streamed to a nameless scratch file, and the claims are spliced in between them.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{panic, thread};

use fixedbitset::FixedBitSet;

use super::argument::{Argument, Entry, ModelKind};
use super::statement;
use crate::replace::{check_writable, holds_data, replace_file};
use crate::search::{Inference, ProofLog};
use crate::{Cost, Error, Instance, Outcome, Problem, Settings, Status};

/// The search waits for the writer once this many entries do.
const MAX_WAITING: usize = 256;

/// Takes the argument of a solve that searches at most one model.
pub(crate) struct ProofWriter {
    entries: SyncSender<Entry>,
    depot: u32,
}

impl ProofWriter {
    /// From now on no cost is above `cap`.
    pub fn cap_costs(&self, cap: Cost) {
        self.send(Entry::Cap(cap));
    }

    /// Gives the instance's number of each node of the model to come. A last one that has none is the depot.
    pub fn name_nodes(&self, nodes: impl IntoIterator<Item = u32>) {
        self.send(Entry::Nodes(nodes.into_iter().chain([self.depot]).collect()));
    }

    /// `stops` has a bit for each node of the model.
    pub fn begin_model(&self, kind: ModelKind, toll: Cost, stops: FixedBitSet) {
        self.send(Entry::Model { kind, toll, stops });
    }

    /// The number that the depot has among the instance's nodes.
    pub fn depot(&self) -> u32 {
        self.depot
    }

    fn send(&self, entry: Entry) {
        // If the writer has failed, the solve still ends with a result, and the failure is reported with it.
        let _ = self.entries.send(entry);
    }
}

impl ProofLog for ProofWriter {
    fn record(&self, inference: Inference) {
        self.send(Entry::Inference(inference));
    }
}

/// Runs `solve`, and writes the proof of its outcome to `path`. After any failure the old file is still there, and so it is
/// if a limit left no route.
pub(crate) fn with_writer(
    path: &Path,
    instance: &Instance,
    settings: &Settings,
    solve: impl FnOnce(&ProofWriter) -> Result<Outcome, Error>,
) -> Result<Outcome, Error> {
    check_writable(path).map_err(|error| Error::Invalid(error.to_string()))?;
    let (entries, received) = mpsc::sync_channel(MAX_WAITING);
    let (outcome, streamed) = thread::scope(|scope| {
        let streaming = scope.spawn(|| stream(scratch_file(path)?, instance, &settings.problem, received));
        // Dropping the writer, also in a panic, ends the streaming.
        let outcome = solve(&ProofWriter { entries, depot: instance.node_count() as u32 });
        (outcome, streaming.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    });
    let outcome = outcome?;
    if outcome.status == Status::Unknown && holds_data(path) {
        settings.warn(format!("{} is not written, as there is no route", path.display()));
        return Ok(outcome);
    }
    let written = replace_file(path, |out| {
        let (mut scratch, instance_bytes) = streamed?;
        scratch.rewind()?;
        io::copy(&mut (&scratch).take(instance_bytes), out)?;
        statement::write_claims(&outcome, &mut *out)?;
        io::copy(&mut scratch, out).map(drop)
    });
    Ok(Outcome { proof_failure: written.err().map(|error| error.to_string()), ..outcome })
}

/// Beside `path` if it can be, as the system's folder for such files is often small.
fn scratch_file(path: &Path) -> io::Result<File> {
    let is_device = path.metadata().is_ok_and(|old| !old.is_file());
    match path.parent().filter(|_| !is_device) {
        Some(folder) => tempfile::tempfile_in(Path::new(".").join(folder)).or_else(|_| tempfile::tempfile()),
        None => tempfile::tempfile(),
    }
}

/// Fills `file` with the instance and the argument, and returns it with the length of the first.
fn stream(
    file: File,
    instance: &Instance,
    problem: &Problem,
    entries: Receiver<Entry>,
) -> io::Result<(File, u64)> {
    let mut out = BufWriter::new(&file);
    statement::write_instance(instance, problem, &mut out)?;
    let instance_bytes = out.stream_position()?;
    let mut argument = Argument::new(&mut out);
    entries.into_iter().try_for_each(|entry| argument.write(entry))?;
    argument.finish()?;
    out.flush()?;
    drop(out);
    Ok((file, instance_bytes))
}
