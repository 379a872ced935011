//! One block of a graph of one-way arcs, in the view that suits it.

use fixedbitset::FixedBitSet;

use super::answer::Answer;
use super::forecast::Forecast;
use super::job::{Job, phase};
use super::known::Known;
use super::model_search::{self, Accounting};
use super::order::visiting_order;
use super::paths_view::{self, TourProblem};
use super::view::MAX_TABULATED_STOPS;
use crate::control::Control;
use crate::distances::{ABSENT, Distances, GraphPaths};
use crate::formulation::FlowModel;
use crate::heuristics::{FlowImprover, nearest_stop_order};
use crate::model::Model;
use crate::reduce::{common_divisor, needed_stops};
use crate::{Cost, Error, Progress, View};

/// With fewer stops among the nodes, the Steiner nodes weaken the graph view by more than ties stall the paths view.
const MIN_STOP_SHARE: f64 = 0.6;
/// With fewer needed stops, as on long one-way chains, the paths view is by far the smaller.
const MIN_NEEDED_SHARE: f64 = 0.2;
/// On a denser block the graph view has more columns than the paths view needs.
const MAX_ARCS_PER_NODE: usize = 8;
/// A table whose searches settle more nodes than this takes so long that a good route is sought before it.
const SLOW_TABLE: usize = 10_000_000;
/// With one unit of effort for this many nodes, that takes about a third of the table's time.
const NODES_PER_EFFORT: f64 = 10_000.0;

/// A route as the arcs that it takes, each as often as it does.
type Walked = Vec<(u32, u32)>;

/// Blocks are numbered from the largest. The known routes are walks.
pub(super) fn solve(
    job: &Job,
    model: FlowModel,
    index: usize,
    mut known: Known<Vec<u32>>,
) -> Result<Answer<Walked>, Error> {
    let (graph, needed, mut early) = (GraphPaths::directed(&model.arcs), needed_stops(&model), None);
    let granularity = common_divisor(model.arcs.all().iter().map(|arc| arc.cost));
    let accounting = Accounting { block: index, offset: 0, granularity, ceiling: Cost::MAX };
    if takes_paths_view(job, &model, needed.count_ones(..)) {
        if !model.visit_once && needed.count_ones(..) * needed.len() > SLOW_TABLE {
            early = known.start.is_none().then(|| early_walk(job, &model, index)).flatten();
            known.start = known.start.or_else(|| early.clone());
        }
        if let Some(answer) = solve_by_paths(job, &model, &graph, &needed, accounting, &known)? {
            return Ok(answer);
        }
    }
    if job.strict.should_stop() {
        let route = early.map(|walk| walk.windows(2).map(|arc| (arc[0], arc[1])).collect());
        return Ok(Answer { route, ..Answer::unknown() });
    }
    let (stops, depot) = (Vec::from_iter(model.stops.ones().map(|stop| stop as u32)), model.depot());
    let endpoints = model.endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
    // An audit fails without its route.
    let control = if known.audited.is_some() { &Control::unlimited() } else { job.control };
    let known = known.map(|walk| {
        let order = visiting_order(walk, &stops, endpoints).into_iter().map(|index| stops[index as usize]);
        graph.route_through(&model, &Vec::from_iter(order.chain(depot)), control)
    });
    let model = Model::Flow(model);
    let Model::Flow(flow) = &model else { unreachable!("the model was built as a flow") };
    Ok(model_search::search(job, &model, accounting, known)?.map(|steps| flow.arcs_without_depot(&steps)))
}

fn takes_paths_view(job: &Job, model: &FlowModel, needed: usize) -> bool {
    let share = |count: usize| count as f64 / model.stops.len() as f64;
    let is_wanted = match job.view {
        _ if model.stops.count_ones(..) == 2 => true,
        View::Graph => false,
        View::Paths => true,
        View::Auto => {
            share(model.stops.count_ones(..)) < MIN_STOP_SHARE
                || share(needed) < MIN_NEEDED_SHARE
                || model.arcs.all().len() > MAX_ARCS_PER_NODE * model.stops.len()
        }
    };
    is_wanted && needed <= MAX_TABULATED_STOPS
}

/// A good route, found without a table.
fn early_walk(job: &Job, model: &FlowModel, index: usize) -> Option<Vec<u32>> {
    if job.settings.no_heuristics || job.settings.is_helper() || job.strict.should_stop() {
        return None;
    }
    let _phase = phase("heuristic");
    let effort = model.stops.len() as f64 / NODES_PER_EFFORT;
    let route = FlowImprover::new(model, job.settings.seed, job.control)?.improve(None, None, effort)?;
    job.progress.update(index, Progress { best_cost: Some(route.cost), ..Progress::default() });
    Some(model.walk(&route))
}

/// `None` if a limit was reached before the distances were known.
fn solve_by_paths(
    job: &Job,
    model: &FlowModel,
    graph: &GraphPaths,
    needed: &FixedBitSet,
    Accounting { block, granularity, .. }: Accounting,
    known: &Known<Vec<u32>>,
) -> Result<Option<Answer<Walked>>, Error> {
    if job.control.go_on_with(Forecast::of_paths(needed.count_ones(..), needed.len()).bytes).is_none() {
        return Ok(None);
    }
    let FlowModel { arcs, visit_once, .. } = model;
    let measuring = (block == 0).then(|| phase("distances"));
    // In this order the stops make a route, and near ones have near entries in the table.
    let Some(stops) = nearest_stop_order(graph, arcs, needed, model.endpoints, job.control) else {
        return Ok(None);
    };
    let single_arc =
        |u: u32, v: u32| arcs.find(stops[u as usize], stops[v as usize]).map_or(ABSENT, |arc| arc.cost);
    let distances = match visit_once {
        true => Distances::exact(stops.len(), true, single_arc, job.control),
        false => Distances::along_graph(graph, &stops, job.control),
    };
    let Some(distances) = distances else { return Ok(None) };
    drop(measuring);

    let endpoints =
        model.endpoints.renamed(|end| stops.iter().position(|&stop| stop == end).unwrap_or(0) as u32);
    let known = known.map(|walk| visiting_order(walk, &stops, endpoints));
    let answer =
        paths_view::solve(job, distances, TourProblem { block, endpoints, granularity, known }, |_, legs| {
            let legs = Vec::from_iter(legs.iter().map(|&(u, v)| (stops[u as usize], stops[v as usize])));
            let ends = |arc: u32| (arcs.all()[arc as usize].u, arcs.all()[arc as usize].v);
            if *visit_once {
                return Some(legs);
            }
            Some(graph.links_between(&legs, job.grace)?.into_iter().map(ends).collect())
        });
    answer.map(Some)
}
