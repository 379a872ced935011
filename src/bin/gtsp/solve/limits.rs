//! The time limit and the signals, which hold from before the first byte is read.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use graphical_tsp::{Interrupt, StopReason};

use super::signals;
use crate::failure::Failure;

const POLL: Duration = Duration::from_millis(100);
/// `timeout` and job schedulers send one signal twice in a row, which must not cost the route.
const REPEAT_GRACE: Duration = Duration::from_secs(1);

pub struct Limits {
    pub started: Instant,
    pub interrupt: Interrupt,
    time_limit: Option<Duration>,
}

impl Limits {
    /// Starts the clock. From now on a signal sets the interrupt flag, and a later one ends the process.
    pub fn start(time_limit: Option<Duration>) -> Result<Self, Failure> {
        let interrupt = Interrupt::default();
        let impatient = Arc::new(AtomicBool::new(false));
        signals::handle(&interrupt, &impatient)
            .map_err(|error| Failure::failed(format!("cannot handle signals: {error}")))?;
        let watched = interrupt.clone();
        thread::spawn(move || {
            while !watched.load(Ordering::Relaxed) {
                thread::sleep(POLL);
            }
            thread::sleep(REPEAT_GRACE);
            impatient.store(true, Ordering::Relaxed);
        });
        Ok(Self { started: Instant::now(), interrupt, time_limit })
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Runs `work`, which cannot stop itself and may block on a pipe, and abandons it at a limit.
    pub fn race<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, StopReason> {
        let (sender, receiver) = mpsc::channel();
        let worker = thread::spawn(move || drop(sender.send(work())));
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
                }
                Err(_) if self.is_interrupted() => return Err(StopReason::Interrupted),
                Err(_) if self.time_left() == Some(Duration::ZERO) => return Err(StopReason::TimeLimit),
                Err(_) => {}
            }
        }
    }
}
