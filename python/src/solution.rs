//! A finished solve, which can be written in any format.

use std::path::PathBuf;
use std::sync::Arc;

use graphical_tsp::input::{Loaded, NamedStop};
use graphical_tsp::output::{Format, Report, check_map, direction_warning, replace_file, why_infeasible};
use graphical_tsp::{Cost, NamedProblem, Outcome, Problem, Status};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::failure::bad_input;
use crate::worker;

#[pyclass(module = "gtsp._native", frozen)]
pub struct Solution {
    solved: Arc<Solved>,
    #[pyo3(get)]
    warnings: Vec<String>,
    #[pyo3(get)]
    write_failures: Vec<String>,
}

/// What went amiss beside the solve, a sentence each.
pub struct Remarks {
    pub warnings: Vec<String>,
    pub write_failures: Vec<String>,
}

struct Solved {
    loaded: Arc<Loaded>,
    named_stops: Vec<NamedStop>,
    problem: Problem,
    outcome: Outcome,
}

impl Solved {
    fn report(&self) -> Report<'_> {
        let Loaded { instance, layout, .. } = &*self.loaded;
        Report::new(instance, layout.as_ref(), self.problem, &self.outcome)
            .with_named_stops(&self.named_stops)
    }

    fn check(&self, format: Format) -> PyResult<()> {
        if format.needs_route() && self.outcome.route.is_none() {
            return Err(bad_input("there is no route to write"));
        }
        if format.needs_geography() {
            check_map(&self.loaded.instance, self.loaded.layout.as_ref(), &self.problem)
                .map_err(bad_input)?;
        }
        Ok(())
    }
}

impl Solution {
    pub fn new(
        loaded: Arc<Loaded>,
        named: &NamedProblem,
        problem: Problem,
        mut outcome: Outcome,
        Remarks { mut warnings, mut write_failures }: Remarks,
    ) -> Self {
        warnings.extend(outcome.route.as_ref().and_then(|route| direction_warning(&loaded, route)));
        outcome.warnings = [&loaded.warnings[..], &warnings].concat();
        write_failures.extend(outcome.write_failures());
        let named_stops = named.arranged_stops(&loaded);
        Self { solved: Arc::new(Solved { loaded, named_stops, problem, outcome }), warnings, write_failures }
    }
}

#[pymethods]
impl Solution {
    #[getter]
    fn legs(&self) -> &[Cost] {
        self.solved.outcome.route.as_ref().map_or(&[], |route| &route.legs)
    }

    #[getter]
    fn input_edges(&self) -> Vec<usize> {
        self.solved.report().input_edges()
    }

    #[getter]
    fn why_infeasible(&self) -> Option<String> {
        let Solved { loaded, problem, outcome, .. } = &*self.solved;
        (outcome.status == Status::Infeasible).then(|| why_infeasible(loaded, problem, outcome))
    }

    fn render(&self, py: Python, extension: &str) -> PyResult<String> {
        let format = Format::of_extension(extension);
        let format = format.ok_or_else(|| bad_input(format!("there is no format named {extension:?}")))?;
        let solved = self.solved.clone();
        solved.check(format)?;
        let mut text = Vec::new();
        let text =
            worker::run_or_abandon(py, move || solved.report().write(format, &mut text).map(|()| text))??;
        Ok(String::from_utf8(text)?)
    }

    /// False if, for want of a route, the file is to stay as it is.
    fn is_to_be_written(&self, path: PathBuf) -> PyResult<bool> {
        let format = Format::of_path(&path).map_err(bad_input)?;
        Ok(format.is_to_be_written(self.solved.outcome.status, &path))
    }

    fn write(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let (format, solved) = (Format::of_path(&path).map_err(bad_input)?, self.solved.clone());
        solved.check(format)?;
        let written = worker::run_or_abandon(py, move || {
            replace_file(&path, |out| solved.report().write(format, out))
        })?;
        written.map_err(|error| PyOSError::new_err(error.to_string()))
    }
}
