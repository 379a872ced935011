//! The value of a relaxation, and the figures that the paper reports about it.

use gtsp_separators::{EdgeValue, Point};

use super::{Formulation, Graph, Integrality};
use crate::control::Control;
use crate::formulation::GraphModel;
use crate::model::Model;
use crate::search::{self, Relaxation, Task};
use crate::strategy::Strategy;
use crate::{Ends, Error, Family, Problem, Settings, Stats, StopReason, Variant, reduce, threads};

/// A variable up to this counts as zero.
const ZERO: f64 = 1e-6;

/// LP values that differ by less than this share count as equal.
const RELATIVE_NOISE: f64 = 1e-9;

/// How the rows of a family reach the LP. Both ways give the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Separated until none is violated.
    Cuts,
    /// All at once, as in [`Graph::compact`].
    Compact,
}

/// The optimum of a linear relaxation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// In the input's units, as the LP solver gave it.
    pub value: f64,
    /// The edges with `x > 0` at the optimum found. Another optimum may have other counts.
    pub used_edges: usize,
    /// The edges with `z > 0`.
    pub doubled_edges: usize,
}

impl Bound {
    /// The integrality gap (Tables 2 and 3), with the LP solver's rounding noise taken as none.
    pub fn gap(&self, optimum: f64) -> f64 {
        let gap = optimum - self.value;
        if gap.abs() <= RELATIVE_NOISE * optimum { 0.0 } else { gap }
    }

    /// The gap in percent of the optimum.
    pub fn gap_percent(&self, optimum: f64) -> f64 {
        percent(self.gap(optimum), optimum).unwrap_or(0.0)
    }

    /// How much of the gap that `weaker` leaves is closed (Table 3). `None` if it leaves none.
    pub fn gap_closed_percent(&self, weaker: &Self, optimum: f64) -> Option<f64> {
        percent(weaker.gap(self.value), weaker.gap(optimum))
    }

    /// The share of the used edges that have `z > 0` (Figure 8). `None` if no edge is used.
    pub fn doubled_percent(&self) -> Option<f64> {
        percent(self.doubled_edges as f64, self.used_edges as f64)
    }
}

fn percent(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| 100.0 * part / whole)
}

/// What [`Graph::root_bound`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootBound {
    /// The LP's optimum. After a limit, it is the bound proved by then, with the counts of the last point.
    pub bound: Bound,
    /// The limit that came before the optimum, if one did.
    pub stop_reason: Option<StopReason>,
    /// The LP solves, and each family's calls, time and cuts.
    pub stats: Stats,
}

impl Graph<'_> {
    /// Solves the LP of the degree rows, `y + z <= 1` and all rows of `families`.
    ///
    /// # Errors
    ///
    /// If no path joins two of the stops; see [`Graph::stops_apart`].
    pub fn bound(&self, families: &[Family], method: Method) -> Result<Bound, Error> {
        match method {
            Method::Cuts => {
                let settings = Settings { cuts: Some(families.to_vec()), ..Settings::default() };
                Ok(self.root_bound(&settings)?.bound)
            }
            Method::Compact => self.compact_bound(families),
        }
    }

    /// The paper's experiment with families of one's own: the LP is cut until no family finds a cut, with
    /// no reduction, elimination or branching.
    ///
    /// It reads these of the settings: `cuts`, where `None` stands for the paper's four families;
    /// `separators`, of whose schedules only the priority counts; `seed`, `threads`, `time_limit`,
    /// `interrupt` and `problem`. A variant other than [`Variant::Revisits`] is taken on the instance as given.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// use graphical_tsp::separators::DominoParity;
    /// use graphical_tsp::workbench::generate;
    /// use graphical_tsp::{Settings, paper::Graph};
    ///
    /// let instance = generate::road(80, 1)?.instance;
    /// let (graph, mut settings) = (Graph::as_given(&instance)?, Settings::default());
    /// let of_the_paper = graph.root_bound(&settings)?;
    /// settings.separators.push(Arc::new(DominoParity));
    /// let with_dominoes = graph.root_bound(&settings)?;
    /// assert!(with_dominoes.bound.value >= of_the_paper.bound.value - 1e-6);
    /// # Ok::<(), graphical_tsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the route is to be open, if there is no route, if `cuts` has zero-half and nodes may repeat, or if a route that the
    /// heuristics find violates a cut of one of `separators`.
    pub fn root_bound(&self, settings: &Settings) -> Result<RootBound, Error> {
        let control = Control::new(settings.time_limit, settings.interrupt.clone());
        threads::check_count(settings.threads)?;
        self.check_connected()?;
        let model = self.model_for(settings.problem)?;
        if settings.asks_for(Family::ZeroHalf) && !model.visit_once {
            let cause =
                "zero-half cuts need a route that visits each node once, as they add up degree equations";
            return Err(Error::Invalid(cause.into()));
        }
        tracing::debug!("start");
        if model.stops.count_ones(..) < 2 {
            return Ok(RootBound {
                bound: self.measure(0.0, &[]),
                stop_reason: None,
                stats: Stats::default(),
            });
        }
        // Here the heuristics only find the route that users' cuts are tested against.
        let (model, strategy) =
            (Model::Graph(model), Strategy { no_heuristics: false, ..settings.strategy() });
        let task = Task::new(&model, &strategy, &control);
        let relaxed = threads::pool(settings.threads)?.install(|| search::relaxation(&task))?;
        let Relaxation { value, point, is_solved, stats } = relaxed
            .ok_or_else(|| Error::Invalid("the relaxation has no solution, so there is no route".into()))?;
        let bound = self.measure(value, point.as_ref().map_or(&[], Point::edges));
        Ok(RootBound { bound, stop_reason: if is_solved { None } else { control.stop_reason() }, stats })
    }

    fn model_for(&self, problem: Problem) -> Result<GraphModel, Error> {
        let refusal = |cause: &str| Err(Error::Invalid(format!("a root bound {cause}")));
        let (node_count, stops) = (self.instance.node_count(), self.instance.stops());
        if problem.ends != Ends::Closed {
            return refusal("is for closed routes");
        }
        if problem.start.is_some_and(|start| !stops.contains(&start)) {
            return refusal("needs the start to be a stop");
        }
        match problem.variant {
            Variant::Revisits => Ok(self.model.clone()),
            _ if stops.len() < node_count || node_count < 3 => {
                refusal("for this variant needs three nodes or more, all of them stops")
            }
            variant => Ok(reduce::as_given(self.instance, variant)),
        }
    }

    fn compact_bound(&self, families: &[Family]) -> Result<Bound, Error> {
        self.check_connected()?;
        if self.stop_count() < 2 {
            return Ok(self.measure(0.0, &[]));
        }
        let program = self.compact(&Formulation::Split(families.to_vec()), Integrality::None)?;
        let unsolved = || Error::Internal("the relaxation of a connected graph has no solution".into());
        let (value, columns) = program.solve(&Control::unlimited())?.ok_or_else(unsolved)?;
        let edges = self.model.links.iter().zip(columns.chunks(2));
        let edges = edges.map(|(link, yz)| EdgeValue { u: link.u, v: link.v, y: yz[0], z: yz[1] });
        Ok(self.measure(value, &edges.collect::<Vec<_>>()))
    }

    fn measure(&self, value: f64, edges: &[EdgeValue]) -> Bound {
        Bound {
            value: value / self.instance.units_per_input_unit(),
            used_edges: edges.iter().filter(|edge| edge.x() > ZERO).count(),
            doubled_edges: edges.iter().filter(|edge| edge.z > ZERO).count(),
        }
    }
}
