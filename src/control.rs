//! Tells every phase when to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::{Settings, StopReason};

/// A flag that stops a solve from another thread or a signal handler.
pub type Interrupt = Arc<AtomicBool>;

/// The clock and the limits of one solve.
#[derive(Clone, Debug)]
pub(crate) struct Control {
    started: Instant,
    deadline: Option<Instant>,
    interrupt: Interrupt,
    cancelled: Arc<AtomicBool>,
}

impl Control {
    pub fn new(settings: &Settings) -> Self {
        let started = Instant::now();
        let deadline = settings.time_limit.and_then(|limit| started.checked_add(limit));
        Self { started, deadline, interrupt: settings.interrupt.clone(), cancelled: Arc::default() }
    }

    /// A control with the same limits that can also be cancelled on its own.
    pub fn child(&self) -> Self {
        Self { cancelled: Arc::default(), ..self.clone() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// Why work must stop now, if it must. Cheap enough to ask every few microseconds.
    pub fn stop_reason(&self) -> Option<StopReason> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Some(StopReason::Interrupted);
        }
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline).then_some(StopReason::TimeLimit)
    }

    pub fn should_stop(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.stop_reason().is_some()
    }
}
