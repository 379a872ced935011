//! A search under way, which the calling thread polls and serves.
//!
//! The loop that does so is Python's, in `_running.py`, so that no callback is called from Rust. At its exit the
//! interpreter ends daemon threads by unwinding their stacks, which through a frame of Rust would abort the process.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};

use graphical_tsp::{Cost, Interrupt, Progress, Settings};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::separator::{Asked, CutFields, PointFields, Reply};
use crate::solution::Solution;
use crate::worker::{Worker, lock};

#[derive(IntoPyObject)]
pub enum Finished {
    Solution(Solution),
    /// The value, the limit that stopped the work, and the statistics as JSON.
    RootBound(f64, Option<&'static str>, String),
}

/// The seconds, the solved and the open subproblems, the bound, and the best cost.
type ProgressFields = (f64, u64, u64, Cost, Option<Cost>);

#[pyclass(module = "gtsp._native")]
pub struct Running {
    /// `None` once it is finished or closed.
    worker: Option<Worker<Asked, PyResult<Finished>>>,
    interrupt: Interrupt,
    latest: Arc<Mutex<Option<Progress>>>,
    /// For the point that [`Running::next_point`] gave last.
    reply: Option<Reply>,
    #[pyo3(get)]
    is_done: bool,
}

impl Running {
    /// `work` gets the settings, and where its separators ask for cuts.
    pub fn start(
        mut settings: Settings,
        is_observed: bool,
        work: impl FnOnce(Settings, Sender<Asked>) -> PyResult<Finished> + Send + 'static,
    ) -> PyResult<Self> {
        let (interrupt, latest) = (settings.interrupt.clone(), Arc::new(Mutex::new(None)));
        if is_observed {
            let latest = latest.clone();
            settings.observer = Some(Arc::new(move |progress| *lock(&latest) = Some(progress)));
        }
        let worker = Some(Worker::start(|asking| work(settings, asking))?);
        Ok(Self { worker, interrupt, latest, reply: None, is_done: false })
    }
}

#[pymethods]
impl Running {
    /// Waits a moment for a point to separate, and gives it with the index of the separator. An earlier point that has not been
    /// answered gets no cuts.
    fn next_point(&mut self, py: Python) -> Option<(usize, PointFields)> {
        self.reply = None;
        let received = self.worker.as_ref().map_or(Err(RecvTimeoutError::Disconnected), |it| it.receive(py));
        self.is_done = matches!(received, Err(RecvTimeoutError::Disconnected));
        let Asked { separator, point, reply } = received.ok()?;
        self.reply = Some(reply);
        Some((separator, point))
    }

    fn answer(&mut self, cuts: Vec<CutFields>) -> PyResult<()> {
        self.reply.take().map_or(Ok(()), |reply| reply.send(cuts))
    }

    /// `None` if there is no news.
    fn take_progress(&self) -> Option<ProgressFields> {
        let it = lock(&self.latest).take()?;
        Some((it.seconds, it.nodes, it.open_nodes, it.lower_bound, it.best_cost))
    }

    /// Asks for the result so far.
    fn stop(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    fn finish(&mut self, py: Python) -> PyResult<Finished> {
        self.worker.take().ok_or_else(|| PyRuntimeError::new_err("the search is closed"))?.join(py)?
    }

    /// Leaves the search to stop and save its files unseen, with no more cuts. Dropping this would do so too late, as a
    /// traceback may keep it alive.
    fn close(&mut self) {
        self.stop();
        (self.worker, self.reply) = (None, None);
    }
}
