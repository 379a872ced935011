//! The place of one search in a checkpoint, and when it is filled.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::checkpointer::{Checkpointer, DEFAULT_INTERVAL};
use crate::Error;
use crate::search::StateStore;

/// By default, a search works at least this many times as long as it took to encode its state.
const WORK_PER_ENCODING: u32 = 100;

pub(crate) struct Slot<'a> {
    checkpointer: &'a Checkpointer<'a>,
    /// The fingerprint of the search's model.
    key: u64,
    /// When the search last saved, and how long it works before it saves again.
    timer: Mutex<(Instant, Duration)>,
}

impl<'a> Slot<'a> {
    pub fn new(checkpointer: &'a Checkpointer<'a>, key: u64) -> Self {
        let interval = checkpointer.settings.checkpoint_every.unwrap_or(DEFAULT_INTERVAL);
        Self { checkpointer, key, timer: Mutex::new((Instant::now(), interval)) }
    }
}

impl StateStore for Slot<'_> {
    fn load(&self) -> Option<Arc<Vec<u8>>> {
        self.checkpointer.state(self.key)
    }

    fn unfit(&self) -> Error {
        self.checkpointer.damaged("a saved search does not fit the instance")
    }

    fn save_if_due(&self, encode: &dyn Fn() -> Vec<u8>) {
        let (saved_at, interval) = &mut *self.timer.lock().unwrap_or_else(PoisonError::into_inner);
        if !self.checkpointer.is_writing() || saved_at.elapsed() < *interval {
            return;
        }
        let started = Instant::now();
        self.checkpointer.keep_state(self.key, encode());
        let default = DEFAULT_INTERVAL.max(started.elapsed() * WORK_PER_ENCODING);
        (*saved_at, *interval) =
            (Instant::now(), self.checkpointer.settings.checkpoint_every.unwrap_or(default));
        self.checkpointer.request_write();
    }

    fn save_last(&self, encode: &dyn Fn() -> Vec<u8>) {
        if self.checkpointer.is_writing() {
            self.checkpointer.keep_state(self.key, encode());
        }
    }
}
