//! The settings of a solve as Python gives them, and running under them.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use graphical_tsp::input::Loaded;
use graphical_tsp::workbench::trace::Recorder;
use graphical_tsp::{Branching, Error, Family, NamedProblem, Settings, Variant, View, parse_memory_size};
use pyo3::prelude::*;
use tracing::Dispatch;
use tracing::subscriber::NoSubscriber;
use tracing_subscriber::layer::SubscriberExt;

use crate::failure::{self, bad_input};
use crate::running::{Finished, Running};
use crate::separator::SeparatorFields;
use crate::solution::Remarks;
use crate::worker::lock;

#[derive(FromPyObject)]
pub struct ProblemFields {
    visit_once: bool,
    no_doubling: bool,
    start: Option<String>,
    end: Option<String>,
    open: bool,
}

impl ProblemFields {
    pub fn named(self) -> NamedProblem {
        let mut problem = NamedProblem::default();
        problem.variant = match (self.visit_once, self.no_doubling) {
            (true, _) => Variant::VisitOnce,
            (_, true) => Variant::NoDoubling,
            _ => Variant::Revisits,
        };
        (problem.start, problem.end, problem.open) = (self.start, self.end, self.open);
        problem
    }
}

#[derive(FromPyObject)]
enum GivenRoute {
    Names(Vec<String>),
    File(PathBuf),
}

/// The keywords of `gtsp.solve` that steer the search. The Python side has checked their types.
#[derive(FromPyObject)]
pub struct Search {
    time_limit: Option<f64>,
    gap: f64,
    threads: Option<usize>,
    seed: u64,
    initial_route: Option<GivenRoute>,
    audit: Option<GivenRoute>,
    cuts: Option<Vec<String>>,
    separators: Vec<SeparatorFields>,
    branch: String,
    view: String,
    plain: bool,
    no_heuristics: bool,
    proof: Option<PathBuf>,
    trace: Option<PathBuf>,
    timeline: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    checkpoint_every: Option<f64>,
    resume: Option<PathBuf>,
    memory_limit: Option<String>,
    is_observed: bool,
}

impl Search {
    /// Starts `work` under these settings. `finish` then gets its result with the remarks on the run.
    pub fn start<T>(
        self,
        loaded: &Arc<Loaded>,
        named: &NamedProblem,
        work: impl FnOnce(&Loaded, &Settings) -> Result<T, Error> + Send + 'static,
        finish: impl FnOnce(T, Remarks) -> PyResult<Finished> + Send + 'static,
    ) -> PyResult<Running> {
        let mut warnings = Vec::new();
        let mut settings = self.settings(loaded, named, &mut warnings)?;
        let warnings = Arc::new(Mutex::new(warnings));
        let warned = warnings.clone();
        settings.warn = Some(Arc::new(move |warning| lock(&warned).push(warning)));
        let (trace, timeline) = (self.trace.as_deref(), self.timeline.as_deref());
        let recorder = trace.or(timeline).map(|_| Recorder::create(trace, timeline));
        let recorder = recorder.transpose().map_err(bad_input)?;

        let (separators, loaded) = (self.separators.into_iter().enumerate(), loaded.clone());
        Running::start(settings, self.is_observed, move |mut settings, asking| {
            settings.separators = separators.map(|(index, it)| it.asking(index, asking.clone())).collect();
            let (result, recorded) = match recorder {
                Some(recorder) => {
                    recorder.describe(&loaded.instance);
                    let result = recording(&recorder, || work(&loaded, &settings));
                    let recorded = if result.is_ok() { recorder.finish() } else { recorder.abandon() };
                    (result, recorded)
                }
                None => (work(&loaded, &settings), Ok(())),
            };
            let remarks = Remarks {
                warnings: std::mem::take(&mut *lock(&warnings)),
                write_failures: recorded.err().iter().map(ToString::to_string).collect(),
            };
            let result = result.map_err(|error| match loaded.advice_on_misfit(&error.to_string()) {
                Some(advice) if settings.has_earlier_work() && matches!(error, Error::Invalid(_)) => {
                    Error::Invalid(format!("{error}; {advice}"))
                }
                _ => error,
            });
            finish(result.map_err(failure::of_solve)?, remarks)
        })
    }

    fn settings(
        &self,
        loaded: &Loaded,
        named: &NamedProblem,
        warnings: &mut Vec<String>,
    ) -> PyResult<Settings> {
        let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let mut settings = Settings::default();
        settings.problem =
            named.resolve(loaded, |warning| warnings.push(warning)).map_err(failure::of_solve)?;
        settings.time_limit = self.time_limit.map(duration);
        (settings.gap_percent, settings.threads, settings.seed) = (self.gap, self.threads, self.seed);
        let mut walk = |keyword, route: &Option<GivenRoute>| {
            let walk = route.as_ref().map(|route| route.walk(loaded, named, warnings));
            walk.transpose().map_err(|cause| bad_input(format!("{keyword}: {cause}")))
        };
        (settings.initial_walk, settings.audit_walk) =
            (walk("initial_route", &self.initial_route)?, walk("audit", &self.audit)?);
        let families = Vec::from_iter(Family::ALL.iter().map(|&family| (family.name(), family)));
        let cuts = self
            .cuts
            .as_ref()
            .map(|names| names.iter().map(|name| choose("cuts", name, &families)).collect());
        settings.cuts = cuts.transpose()?;
        let rules = [("auto", Branching::Auto), ("y", Branching::Y), ("degree", Branching::Degree)];
        settings.branching = choose("branch", &self.branch, &rules)?;
        settings.view = choose(
            "view",
            &self.view,
            &[("auto", View::Auto), ("graph", View::Graph), ("paths", View::Paths)],
        )?;
        (settings.plain, settings.no_heuristics) = (self.plain, self.no_heuristics);
        (settings.proof, settings.resume) = (self.proof.clone(), self.resume.clone());
        (settings.checkpoint, settings.checkpoint_every) =
            (self.checkpoint.clone(), self.checkpoint_every.map(duration));
        let memory_limit = self.memory_limit.as_deref().map(parse_memory_size).transpose();
        settings.memory_limit = memory_limit.map_err(|cause| bad_input(format!("memory_limit: {cause}")))?;
        Ok(settings)
    }
}

impl GivenRoute {
    /// A list may leave out the return of a closed route.
    fn walk(
        &self,
        loaded: &Loaded,
        named: &NamedProblem,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<u32>, String> {
        match self {
            Self::Names(names) => {
                let mut walk = loaded.instance.nodes(names).map_err(|error| error.to_string())?;
                walk.extend(
                    walk.first().copied().filter(|first| named.is_closed() && walk.last() != Some(first)),
                );
                Ok(walk)
            }
            Self::File(path) => {
                let listed = named.read_route(path, &loaded.instance).map_err(|error| error.to_string())?;
                warnings.extend(listed.warnings);
                Ok(listed.walk)
            }
        }
    }
}

fn choose<T: Copy>(keyword: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let known = Vec::from_iter(choices.iter().map(|choice| format!("{:?}", choice.0)));
        bad_input(format!("{keyword}: {name:?} is none of {}", known.join(", ")))
    })
}

/// Does `work` with its spans and events going to `recorder`, and those of no other solve.
fn recording<T>(recorder: &Recorder, work: impl FnOnce() -> T) -> T {
    // While `tracing` knows just one subscriber, a thread that has none can switch a span off for all threads.
    static SECOND_SUBSCRIBER: LazyLock<Dispatch> = LazyLock::new(|| Dispatch::new(NoSubscriber::new()));
    LazyLock::force(&SECOND_SUBSCRIBER);
    tracing::subscriber::with_default(tracing_subscriber::registry().with(recorder.layer()), work)
}
