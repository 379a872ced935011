//! An instance that has been read, and what can be done with one.

use std::collections::HashMap;
use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use graphical_tsp::input::{self, Held};
use graphical_tsp::output::{Amount, Format, check_map, check_writable};
use graphical_tsp::{Cost, StopReason, paper, proof};
use pyo3::prelude::*;

use crate::failure::{self, bad_input};
use crate::running::{Finished, Running};
use crate::search::{ProblemFields, Search};
use crate::solution::Solution;
use crate::values::Values;
use crate::{options, worker};

/// A path, and the content if no file of that name is to be read.
#[derive(FromPyObject)]
struct Source<'py>(PathBuf, Option<PyRefMut<'py, Values>>);

impl Source<'_> {
    fn split(Self(path, values): Self) -> (PathBuf, Option<input::Values>) {
        (path, values.and_then(|mut values| values.take()))
    }
}

#[pyclass(module = "gtsp._native", frozen)]
pub struct Loaded(Arc<input::Loaded>);

#[pymethods]
impl Loaded {
    #[new]
    fn read(
        py: Python,
        graph: Source,
        stops: Option<Source>,
        coordinates: Option<Source>,
        required_edges: Option<Source>,
        keywords: HashMap<String, String>,
    ) -> PyResult<Self> {
        let mut held = Held::default();
        let mut options = options::of_keywords(&keywords)?;
        let split = |source: Option<Source>| {
            source.map(Source::split).map_or((None, None), |(path, values)| (Some(path), values))
        };
        let path;
        (path, held.graph) = Source::split(graph);
        (options.stops, held.stops) = split(stops);
        (options.coordinates, held.coordinates) = split(coordinates);
        (options.required_edges, held.required_edges) = split(required_edges);
        let loaded = worker::run_or_abandon(py, move || input::read_held(&path, held, &options))?;
        Ok(Self(Arc::new(loaded.map_err(bad_input)?)))
    }

    #[getter]
    fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    #[getter]
    fn description(&self) -> String {
        self.0.description.to_string()
    }

    #[getter]
    fn names(&self) -> &[String] {
        self.0.instance.names()
    }

    #[getter]
    fn stop_names(&self) -> Vec<&str> {
        self.0.named_stops.iter().map(|stop| stop.name.as_str()).collect()
    }

    #[getter]
    fn name_columns(&self) -> &[usize] {
        &self.0.description.name_columns
    }

    #[getter]
    fn stop_name_column(&self) -> Option<usize> {
        self.0.description.stop_name_column
    }

    #[getter]
    fn format(&self) -> &'static str {
        self.0.description.format.name()
    }

    #[getter]
    fn decimals(&self) -> u32 {
        self.0.instance.decimals()
    }

    /// Tells before a solve whether its result can be written to `path`.
    fn check_output(&self, problem: ProblemFields, path: PathBuf) -> PyResult<()> {
        if Format::of_path(&path).map_err(bad_input)?.needs_geography() {
            let problem = problem.named().resolve(&self.0, drop).map_err(bad_input)?;
            check_map(&self.0.instance, self.0.layout.as_ref(), &problem).map_err(bad_input)?;
        }
        check_writable(&path).map_err(bad_input)
    }

    fn solve(&self, problem: ProblemFields, search: Search) -> PyResult<Running> {
        let (loaded, named) = (self.0.clone(), problem.named());
        search.start(
            &self.0,
            &named.clone(),
            |loaded, settings| Ok((settings.problem, graphical_tsp::solve(&loaded.instance, settings)?)),
            move |(problem, mut outcome), remarks| {
                outcome.route.iter_mut().for_each(|route| named.start_at_first_stop(route, &loaded));
                Ok(Finished::Solution(Solution::new(loaded, &named, problem, outcome, remarks)))
            },
        )
    }

    fn root_bound(&self, problem: ProblemFields, search: Search) -> PyResult<Running> {
        search.start(
            &self.0,
            &problem.named(),
            |loaded, settings| paper::Graph::as_given(&loaded.instance)?.root_bound(settings),
            |root, _| {
                let stats = serde_json::to_string(&root.stats).map_err(std::io::Error::from)?;
                Ok(Finished::RootBound(root.bound.value, root.stop_reason.map(StopReason::name), stats))
            },
        )
    }

    /// The status that `proof` shows, and its cost and bound as decimal numbers.
    fn verify(
        &self,
        py: Python,
        problem: ProblemFields,
        proof: PathBuf,
    ) -> PyResult<(&'static str, Option<String>, Option<String>)> {
        let problem = problem.named().resolve(&self.0, drop).map_err(failure::of_solve)?;
        let (loaded, file) = (self.0.clone(), File::open(&proof)?);
        let verdict = worker::run_or_abandon(py, move || proof::verify(&loaded.instance, &problem, file))?;
        let verdict = verdict.map_err(|rejection| bad_input(format!("{}: {rejection}", proof.display())))?;
        let amount = |cost: Cost| Amount::new(cost, &self.0.instance).to_string();
        Ok((verdict.status(), verdict.cost.map(amount), verdict.bound.map(amount)))
    }
}
