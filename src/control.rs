//! Tells every phase when to stop, and whether it may take more memory.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::{Error, StopReason, memory};

/// From this share of the memory limit on, the search goes depth first.
const DEPTH_FIRST_SHARE: f64 = 0.75;
/// The steps of a [`Pace`] for one look at the limits.
const PACE: usize = 1024;
/// A solve ends within a second and a tenth of its time after a limit. Work that is worth finishing gets half of each.
const GRACE: Duration = Duration::from_millis(500);
const TIME_OVER_GRACE: u32 = 20;

/// A flag that stops a solve from another thread or a signal handler.
pub type Interrupt = Arc<AtomicBool>;

/// The clock and the limits of one solve.
#[derive(Clone, Debug)]
pub(crate) struct Control {
    started: Instant,
    time_limit: Option<Duration>,
    /// See [`Control::with_reserve`].
    has_reserve: bool,
    /// See [`Control::with_grace`].
    has_grace: bool,
    #[cfg(test)]
    follows_test_clock: bool,
    /// In bytes of the process's resident memory.
    memory_limit: Option<u64>,
    interrupt: Interrupt,
    cancelled: Arc<AtomicBool>,
    alarms: Arc<Alarms>,
}

/// What is found out while the solve runs, by the memory watch or on another rank.
#[derive(Debug, Default)]
struct Alarms {
    halted: OnceLock<StopReason>,
    /// See [`Control::forgo`].
    forgone: OnceLock<StopReason>,
    /// When a control with grace first saw a limit.
    grace_began: OnceLock<Duration>,
    is_short_of_memory: AtomicBool,
    /// See [`Control::reserve`].
    reserved_micros: AtomicU64,
}

impl Control {
    pub fn new(time_limit: Option<Duration>, interrupt: Interrupt) -> Self {
        let (cancelled, alarms) = Default::default();
        Self {
            started: Instant::now(),
            time_limit,
            has_reserve: false,
            has_grace: false,
            #[cfg(test)]
            follows_test_clock: true,
            memory_limit: None,
            interrupt,
            cancelled,
            alarms,
        }
    }

    pub fn unlimited() -> Self {
        Self {
            #[cfg(test)]
            follows_test_clock: false,
            ..Self::new(None, Interrupt::default())
        }
    }

    pub fn with_memory_limit(self, memory_limit: Option<u64>) -> Self {
        Self { memory_limit, ..self }
    }

    /// A control with the same limits that can also be cancelled on its own.
    pub fn child(&self) -> Self {
        Self { cancelled: Arc::default(), ..self.clone() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Stops the whole solve.
    pub fn halt(&self, reason: StopReason) {
        self.alarms.halted.get_or_init(|| reason);
    }

    /// Notes that a part of the solve is left unproved for `reason`, while the others go on.
    pub fn forgo(&self, reason: StopReason) {
        self.alarms.forgone.get_or_init(|| reason);
    }

    /// Why the solve, which has ended, may lack a proof.
    pub fn final_reason(&self) -> Option<StopReason> {
        self.stop_reason().or(self.alarms.forgone.get().copied())
    }

    /// Compares the resident memory with its limit, and raises the alarms.
    pub fn check_memory(&self) -> Result<(), Error> {
        let Some(limit) = self.memory_limit else { return Ok(()) };
        let unknown = || Error::Invalid("a memory limit needs Linux, with /proc mounted".into());
        let used = memory::resident_bytes().ok_or_else(unknown)?;
        self.alarms
            .is_short_of_memory
            .store(used as f64 >= DEPTH_FIRST_SHARE * limit as f64, Ordering::Relaxed);
        if used >= limit {
            self.halt(StopReason::MemoryLimit);
        }
        Ok(())
    }

    pub fn is_short_of_memory(&self) -> bool {
        self.alarms.is_short_of_memory.load(Ordering::Relaxed)
    }

    /// Whether `bytes` more would stay within the memory limit.
    pub fn has_room_for(&self, bytes: usize) -> bool {
        let fits = |limit| memory::resident_bytes().unwrap_or(0) + bytes as u64 <= limit;
        bytes < memory::NEGLIGIBLE || self.memory_limit.is_none_or(fits)
    }

    /// Like [`Control::go_on`], for work that takes `bytes` more. Without room for them, it stops the solve.
    pub fn go_on_with(&self, bytes: usize) -> Option<()> {
        self.go_on()?;
        if !self.has_room_for(bytes) {
            self.halt(StopReason::MemoryLimit);
        }
        self.go_on()
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// Brings the deadline forward to leave this much time for making the final walk.
    pub fn reserve(&self, time: Duration) {
        self.alarms.reserved_micros.fetch_max(time.as_micros() as u64, Ordering::Relaxed);
    }

    /// A control for making the final walk, which may use the time that is reserved.
    pub fn with_reserve(&self) -> Self {
        Self { has_reserve: true, ..self.clone() }
    }

    /// A control for work without which a route would be lost. It stops only some time after a limit, and has room for anything.
    pub fn with_grace(&self) -> Self {
        Self { has_grace: true, memory_limit: None, ..self.with_reserve() }
    }

    fn is_grace_over(&self) -> bool {
        #[cfg(test)]
        if let Some(is_over) = crate::steps::test_clock::is_grace_over() {
            return is_over;
        }
        let now = self.started.elapsed();
        let began =
            *self.alarms.grace_began.get_or_init(|| self.time_limit.map_or(now, |limit| limit.min(now)));
        now >= began + GRACE + began / TIME_OVER_GRACE
    }

    pub fn time_left(&self) -> Option<Duration> {
        let reserved = if self.has_reserve { 0 } else { self.alarms.reserved_micros.load(Ordering::Relaxed) };
        Some(self.time_limit?.saturating_sub(self.started.elapsed() + Duration::from_micros(reserved)))
    }

    /// Why work must stop now, if it must. Cheap enough to ask every few microseconds.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.reached_limit().filter(|_| !self.has_grace || self.is_grace_over())
    }

    fn reached_limit(&self) -> Option<StopReason> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Some(StopReason::Interrupted);
        }
        if let Some(&reason) = self.alarms.halted.get() {
            return Some(reason);
        }
        #[cfg(test)]
        if self.follows_test_clock && crate::steps::test_clock::has_run_out() {
            return Some(StopReason::TimeLimit);
        }
        (self.time_left() == Some(Duration::ZERO)).then_some(StopReason::TimeLimit)
    }

    pub fn should_stop(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.stop_reason().is_some()
    }

    /// `None` if work must stop, so that `?` ends it.
    pub fn go_on(&self) -> Option<()> {
        (!self.should_stop()).then_some(())
    }

    /// For a loop whose turns are too short to read the clock in each.
    pub fn paced(&self) -> Pace<'_> {
        Pace { control: self, steps: 0 }
    }
}

pub(crate) struct Pace<'a> {
    control: &'a Control,
    steps: usize,
}

impl Pace<'_> {
    #[inline]
    pub fn go_on(&mut self) -> Option<()> {
        self.go_on_for(1)
    }

    /// For a turn that takes as long as this many others.
    #[inline]
    pub fn go_on_for(&mut self, steps: usize) -> Option<()> {
        if self.steps >= PACE {
            self.control.go_on()?;
            self.steps = 0;
        }
        self.steps += steps;
        Some(())
    }
}
