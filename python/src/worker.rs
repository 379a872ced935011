//! Runs long work on a thread of its own, while the calling thread waits without the GIL.
//!
//! Only the calling thread ever runs Python. It looks for signals, and does what the work asks of it, such as calling a
//! separator. So an exception arises where the caller can get it, and no thread of ours is left to touch an interpreter that is
//! shutting down.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use graphical_tsp::Interrupt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const POLL: Duration = Duration::from_millis(25);

/// As much as the solver's own threads have.
const STACK_BYTES: usize = 16 << 20;

type Errand = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// The way from the work to the thread that waits for it.
#[derive(Clone)]
pub struct Caller(Sender<Errand>);

impl Caller {
    /// Has `errand` run there. `None` if it or an earlier one has failed, which stops the work.
    pub fn run<T: Send + 'static>(
        &self,
        errand: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> Option<T> {
        let (reply, replied) = mpsc::channel();
        self.0.send(Box::new(move |py| errand(py).map(|value| _ = reply.send(value)))).ok()?;
        replied.recv().ok()
    }
}

/// For work that cannot be stopped and leaves nothing behind. After a signal it is left to finish unseen.
pub fn run_or_abandon<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    run(py, None, || Ok(()), |caller| (work(), drop(caller)).0)
}

/// `tick` is called every few hundredths of a second. After an exception `interrupt` is set, and the work gets the time to close
/// its files, unless a further signal comes.
pub fn run<T: Send + 'static>(
    py: Python,
    interrupt: Option<&Interrupt>,
    mut tick: impl FnMut() -> PyResult<()>,
    work: impl FnOnce(Caller) -> T + Send + 'static,
) -> PyResult<T> {
    let (caller, mut errands) = mpsc::channel();
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(|| work(Caller(caller)))?;
    let served =
        serve(py, &mut errands, |errand| errand.map_or(Ok(()), |errand| errand(py)).and_then(|()| tick()));
    if let Err(exception) = served {
        if let Some(interrupt) = interrupt {
            interrupt.store(true, Ordering::Relaxed);
            serve(py, &mut errands, |_| Ok(()))?;
        }
        return Err(exception);
    }
    py.detach(|| worker.join()).map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        PyRuntimeError::new_err(format!("internal error: {}", cause.unwrap_or("a thread has panicked")))
    })
}

/// Calls `handle` with each errand, and now and then with none, until the work has dropped every [`Caller`].
fn serve(
    py: Python,
    errands: &mut Receiver<Errand>,
    mut handle: impl FnMut(Option<Errand>) -> PyResult<()>,
) -> PyResult<()> {
    loop {
        let waiting = &mut *errands;
        match py.detach(move || waiting.recv_timeout(POLL)) {
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            received => py.check_signals().and_then(|()| handle(received.ok()))?,
        }
    }
}
