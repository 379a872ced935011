//! Keeps the last saved state of every search of a solve, and writes them to the checkpoint file.

use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::claim::Claim;
use super::file::{Contents, Refusal, Summary};
use super::resume::Resumer;
use crate::replace::WriteError;
use crate::{Cost, Error, Settings};

pub(super) const DEFAULT_INTERVAL: Duration = Duration::from_secs(60);

/// The writer looks for finished blocks no more often than this, however short the interval.
const MIN_POLL: Duration = Duration::from_millis(100);

pub(crate) struct Checkpointer<'a> {
    pub(super) settings: &'a Settings,
    /// `None` if the run only resumes.
    claim: Option<Mutex<Claim>>,
    is_resumed: bool,
    shared: Mutex<Shared>,
    changed: Condvar,
}

/// Between the searches and the thread that writes.
struct Shared {
    /// A resumed search stays here until it is saved again, so an early stop loses nothing.
    contents: Contents,
    is_written: bool,
    is_due: bool,
    is_closed: bool,
    /// Why the last write failed, if it did.
    failure: Option<String>,
}

impl<'a> Checkpointer<'a> {
    /// Claims the file to `save_to`, and reads all that there is to go on from.
    pub fn open(resumer: &Resumer<'a>, save_to: Option<&Path>) -> Result<Self, Error> {
        let claim = save_to.map(Claim::new).transpose()?.map(Mutex::new);
        let contents = resumer.contents(save_to)?;
        let is_resumed = !contents.is_blank();
        let shared = Shared { contents, is_written: false, is_due: false, is_closed: false, failure: None };
        Ok(Self {
            settings: resumer.settings,
            claim,
            is_resumed,
            shared: Mutex::new(shared),
            changed: Condvar::new(),
        })
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_writing(&self) -> bool {
        self.claim.is_some()
    }

    /// Whether the run goes on from earlier work.
    pub fn is_resumed(&self) -> bool {
        self.is_resumed
    }

    /// The error for a checkpoint whose contents cannot be right.
    pub fn damaged(&self, cause: &'static str) -> Error {
        let path = self.settings.resume.as_deref().or(self.settings.checkpoint.as_deref());
        Refusal::Damaged(cause).of(path.unwrap_or(Path::new("")))
    }

    pub fn summary(&self) -> Summary {
        self.shared().contents.summary.clone()
    }

    /// Takes a route of the whole instance.
    pub fn keep_walk(&self, walk: &[u32]) {
        let mut shared = self.shared();
        (shared.contents.summary.walk, shared.is_written) = (Some(walk.to_vec()), false);
    }

    /// The bytes of the largest state of a search.
    pub fn largest_state(&self) -> usize {
        self.shared().contents.searches.values().map(|state| state.len()).max().unwrap_or(0)
    }

    pub(super) fn state(&self, key: u64) -> Option<Arc<Vec<u8>>> {
        self.shared().contents.searches.get(&key).cloned()
    }

    /// Keeps the state of a search for the next write.
    pub(super) fn keep_state(&self, key: u64, state: Vec<u8>) {
        let mut shared = self.shared();
        shared.contents.searches.insert(key, Arc::new(state));
        shared.is_written = false;
    }

    pub(super) fn request_write(&self) {
        self.shared().is_due = true;
        self.changed.notify_all();
    }

    /// Writes whenever a search has saved, until [`Checkpointer::close`]. No search waits for the disk.
    pub fn write_until_closed(&self, bound: impl Fn() -> Cost) {
        // Finished blocks do not ask for a write, as there may be thousands.
        let poll = self.settings.checkpoint_every.unwrap_or(DEFAULT_INTERVAL).max(MIN_POLL);
        loop {
            let is_idle = |shared: &mut Shared| !shared.is_due && !shared.is_closed;
            let waited = self.changed.wait_timeout_while(self.shared(), poll, is_idle);
            let (shared, _) = waited.unwrap_or_else(PoisonError::into_inner);
            if shared.is_closed {
                return;
            }
            if !shared.is_written {
                drop(shared);
                self.write_or_warn(bound());
            }
        }
    }

    pub fn close(&self) {
        self.shared().is_closed = true;
        self.changed.notify_all();
    }

    pub fn write(&self, bound: Cost) -> Result<(), WriteError> {
        let Some(claim) = &self.claim else { return Ok(()) };
        let contents = {
            let mut shared = self.shared();
            (shared.is_written, shared.is_due) = (true, false);
            shared.contents.summary.bound = shared.contents.summary.bound.max(bound);
            shared.contents.clone()
        };
        claim.lock().unwrap_or_else(PoisonError::into_inner).replace(|out| contents.write(out))
    }

    /// Warns of a failure, once while its cause stays the same, and returns that cause.
    pub fn write_or_warn(&self, bound: Cost) -> Option<String> {
        let failure = self.write(bound).err().map(|error| error.to_string());
        let previous = std::mem::replace(&mut self.shared().failure, failure.clone());
        if let Some(cause) = &failure
            && previous != failure
        {
            self.settings.warn(format!("the checkpoint is not saved: {cause}"));
        }
        failure
    }
}
