//! Runs long work on a thread of its own, so that the calling thread can wait without the GIL and still look for signals.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const POLL: Duration = Duration::from_millis(25);

/// As much as the solver's own threads have.
const STACK_BYTES: usize = 16 << 20;

/// A thread that may send messages, and is done once it has dropped every sender. If this is dropped first, the thread
/// finishes unseen. It never touches the interpreter.
pub struct Worker<Message, Output> {
    messages: Mutex<Receiver<Message>>,
    thread: JoinHandle<Output>,
}

impl<Message: Send + 'static, Output: Send + 'static> Worker<Message, Output> {
    pub fn start(work: impl FnOnce(Sender<Message>) -> Output + Send + 'static) -> PyResult<Self> {
        let (sender, messages) = mpsc::channel();
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(|| work(sender))?;
        Ok(Self { messages: messages.into(), thread })
    }

    /// Waits a few hundredths of a second at most.
    pub fn receive(&self, py: Python) -> Result<Message, RecvTimeoutError> {
        py.detach(|| lock(&self.messages).recv_timeout(POLL))
    }

    pub fn join(self, py: Python) -> PyResult<Output> {
        py.detach(|| self.thread.join()).map_err(|panic| {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            PyRuntimeError::new_err(format!("internal error: {}", cause.unwrap_or("a thread has panicked")))
        })
    }
}

/// For work that cannot be stopped and leaves nothing behind.
pub fn run_or_abandon<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let worker = Worker::start(|while_working: Sender<()>| (work(), drop(while_working)).0)?;
    while worker.receive(py) != Err(RecvTimeoutError::Disconnected) {
        py.check_signals()?;
    }
    worker.join(py)
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
