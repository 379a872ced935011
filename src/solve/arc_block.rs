//! One block of a graph of one-way arcs, in the view that suits it.

use super::answer::Answer;
use super::job::{Job, phase};
use super::known::Known;
use super::model_search::{self, Accounting};
use super::order::visiting_order;
use super::paths_view::{self, MAX_TABULATED_STOPS, TourProblem};
use crate::distances::{ABSENT, Distances, GraphPaths};
use crate::formulation::{FlowModel, arcs_of};
use crate::heuristics::nearest_stop_order;
use crate::model::Model;
use crate::reduce::{common_divisor, needed_stops};
use crate::{Cost, Error, View};

/// With fewer stops among the nodes, the Steiner nodes weaken the graph view by more than ties stall the paths view.
const MIN_STOP_SHARE: f64 = 0.6;
/// On a denser block the graph view has more columns than the paths view needs.
const MAX_ARCS_PER_NODE: usize = 8;

/// A route as the arcs that it takes, each as often as it does.
type Walked = Vec<(u32, u32)>;

/// Blocks are numbered from the largest. The known routes are walks.
pub(super) fn solve(
    job: &Job,
    model: FlowModel,
    index: usize,
    known: &Known<Vec<u32>>,
) -> Result<Answer<Walked>, Error> {
    let graph = GraphPaths::directed(&model.arcs);
    let granularity = common_divisor(model.arcs.all().iter().map(|arc| arc.cost));
    let accounting = Accounting { block: index, offset: 0, granularity, ceiling: Cost::MAX };
    if takes_paths_view(job, &model)
        && let Some(answer) = solve_by_paths(job, &model, &graph, accounting, known)?
    {
        return Ok(answer);
    }
    let (stops, depot) = (Vec::from_iter(model.stops.ones().map(|stop| stop as u32)), model.depot());
    let endpoints = model.endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
    let known = known.map(|walk| {
        let order = visiting_order(walk, &stops, endpoints).into_iter().map(|index| stops[index as usize]);
        graph.route_through(&model, &Vec::from_iter(order.chain(depot)))
    });
    let answer = model_search::search(job, &Model::Flow(model), accounting, known)?;
    Ok(answer.map(|steps| arcs_of(&steps).filter(|&(from, to)| Some(from.max(to)) != depot).collect()))
}

fn takes_paths_view(job: &Job, model: &FlowModel) -> bool {
    let (nodes, stops) = (model.stops.len(), model.stops.count_ones(..));
    let is_wanted = match job.settings.view {
        // A user's separator runs only where no arc is taken twice.
        _ if stops == 2 || !(job.settings.separators.is_empty() || model.visit_once) => true,
        View::Graph => false,
        View::Paths => true,
        View::Auto => {
            (stops as f64) < MIN_STOP_SHARE * nodes as f64
                || model.arcs.all().len() > MAX_ARCS_PER_NODE * nodes
        }
    };
    is_wanted && stops <= MAX_TABULATED_STOPS
}

/// `None` if a limit was reached before the distances were known.
fn solve_by_paths(
    job: &Job,
    model: &FlowModel,
    graph: &GraphPaths,
    Accounting { block, granularity, .. }: Accounting,
    known: &Known<Vec<u32>>,
) -> Result<Option<Answer<Walked>>, Error> {
    let FlowModel { arcs, visit_once, .. } = model;
    let measuring = (block == 0).then(|| phase("distances"));
    let needed =
        if *visit_once { model.stops.clone() } else { needed_stops(arcs, &model.stops, model.endpoints) };
    // In this order the stops make a route, and near ones have near entries in the table.
    let stops = nearest_stop_order(graph, arcs, &needed, model.endpoints);
    let single_arc =
        |u: u32, v: u32| arcs.find(stops[u as usize], stops[v as usize]).map_or(ABSENT, |arc| arc.cost);
    let distances = match visit_once {
        true => Some(Distances::directed_from_fn(stops.len(), single_arc)),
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
            if *visit_once { legs } else { graph.links_between(&legs).into_iter().map(ends).collect() }
        });
    answer.map(Some)
}
