//! An instance that has been read, and what can be done with one.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use graphical_tsp::input::{self, Held, Options};
use graphical_tsp::output::Amount;
use graphical_tsp::{Cost, StopReason, paper, proof};
use pyo3::prelude::*;

use crate::failure::{self, bad_input};
use crate::running::{Finished, Running};
use crate::search::{ProblemFields, Search};
use crate::solution::Solution;
use crate::values::Values;
use crate::worker;

/// A path, and the content if no file of that name is to be read.
#[derive(FromPyObject)]
struct Source<'py>(PathBuf, Option<PyRefMut<'py, Values>>);

impl Source<'_> {
    fn split(Self(path, values): Self) -> (PathBuf, Option<input::Values>) {
        (path, values.and_then(|mut values| values.take()))
    }
}

/// The fields of [`Options`], but for its files.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct OptionFields {
    format: Option<String>,
    weight: Option<String>,
    prefers_weight: bool,
    unit_costs: bool,
    absent: Option<String>,
    from_: Option<String>,
    to: Option<String>,
    lat: Option<String>,
    lon: Option<String>,
    x: Option<String>,
    y: Option<String>,
    axes: Option<String>,
    oneway: Option<String>,
    snap: Option<String>,
    join: Option<f64>,
    profile: Option<String>,
    name: Option<String>,
    separator: Option<char>,
    header: Option<usize>,
    decimal: Option<char>,
    sheet: Option<String>,
    encoding: Option<String>,
    directed: bool,
    undirected: bool,
    largest_component: bool,
    every_edge: bool,
    required: Option<String>,
}

impl TryFrom<OptionFields> for Options {
    type Error = PyErr;

    fn try_from(it: OptionFields) -> PyResult<Self> {
        let mut options = Self::default();
        options.format = it.format.map(|name| name.parse()).transpose().map_err(bad_input)?;
        (options.weight, options.unit_costs, options.absent) = (it.weight, it.unit_costs, it.absent);
        (options.from, options.to, options.name) = (it.from_, it.to, it.name);
        (options.lat, options.lon, options.x, options.y) = (it.lat, it.lon, it.x, it.y);
        (options.separator, options.header, options.decimal_mark) = (it.separator, it.header, it.decimal);
        options.snap = it.snap.map(|name| name.parse()).transpose().map_err(bad_input)?;
        options.profile = it.profile.map(|name| name.parse()).transpose().map_err(bad_input)?;
        (options.axes, options.oneway, options.join) = (it.axes, it.oneway, it.join);
        (options.sheet, options.encoding) = (it.sheet, it.encoding);
        (options.directed, options.undirected) = (it.directed, it.undirected);
        (options.largest_component, options.every_edge) = (it.largest_component, it.every_edge);
        (options.required, options.prefers_weight) = (it.required, it.prefers_weight);
        Ok(options)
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
        options: OptionFields,
    ) -> PyResult<Self> {
        let (mut held, mut options) = (Held::default(), Options::try_from(options)?);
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
    fn is_geographic(&self) -> bool {
        self.0.layout.as_ref().is_some_and(input::Layout::is_geographic)
    }

    #[getter]
    fn decimals(&self) -> u32 {
        self.0.instance.decimals()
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
