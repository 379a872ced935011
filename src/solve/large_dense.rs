//! The approximation of a complete graph whose search would be slow.

use std::ops::ControlFlow::{self, Break, Continue};

use super::answer::Found;
use super::approximate::{Approximate, approximate};
use super::fallback::rough_order;
use super::forecast::Forecast;
use super::job::{Job, Size};
use super::order::visiting_order;
use super::progress::Relation;
use crate::approximation::{MatrixSpace, PointSpace};
use crate::control::Control;
use crate::distances::{CompleteGraph, sort_along_curve};
use crate::heuristics::nearest_entry_order;
use crate::reduce::Coincident;
use crate::{Error, Network, Points, Variant};

/// What the numbering takes for each node, and what the approximation does.
const BYTES_TO_NUMBER: usize = 100;
const BYTES_TO_APPROXIMATE: usize = 500;

/// Approximates if the forecast calls for it, and says whether the search is to follow.
pub(super) fn before_search(
    job: &Job,
    graph: CompleteGraph,
    found: &mut Found,
) -> Result<ControlFlow<()>, Error> {
    let (stop_count, node_count) = (job.request.stops.count_ones(..), job.instance.node_count());
    let is_large = job.size == Size::Large;
    if !(is_large || has_all_pairs(job))
        || !forecast(job, graph, stop_count, node_count).calls_for_approximation(job, stop_count)
    {
        return Ok(Continue(()));
    }
    if job.size == Size::Small && !job.settings.no_heuristics {
        // Only want of memory brings a small instance here, and it has no fallback.
        job.accept_order(rough_order(job), |walk| walk, found)?;
    }
    if job.control.go_on_with(BYTES_TO_NUMBER * node_count).is_none() {
        return Ok(Break(()));
    }
    // Coincident stops are merged, which may leave few.
    let numbering = Numbering::new(job, graph);
    let forecast = forecast(job, graph, numbering.stop_count, numbering.nodes.len());
    if !forecast.calls_for_approximation(job, numbering.stop_count) {
        return Ok(Continue(()));
    }
    if job.control.go_on_with(BYTES_TO_APPROXIMATE * numbering.nodes.len()).is_some() {
        approximate_complete(job, graph, &numbering, forecast, found)?;
    }
    Ok(if job.is_over(found) || job.control.go_on_with(forecast.bytes).is_none() {
        Break(())
    } else {
        Continue(())
    })
}

/// A matrix that stands for a dense list of edges has entries that no route can take.
fn has_all_pairs(job: &Job) -> bool {
    matches!(job.instance.network(), Network::Matrix(_) | Network::Points(_))
}

fn forecast(job: &Job, graph: CompleteGraph, stop_count: usize, node_count: usize) -> Forecast {
    match graph {
        CompleteGraph::Matrix(_) => {
            Forecast::of_matrix(stop_count, node_count, job.request.variant != Variant::VisitOnce)
        }
        CompleteGraph::Points(_) => Forecast::of_points(stop_count, node_count),
    }
}

/// The nodes of an approximation.
struct Numbering {
    /// The instance's number of each: first the stops, but for copies, and then the others.
    nodes: Vec<u32>,
    stop_count: usize,
    coincident: Option<Coincident>,
}

impl Numbering {
    fn new(job: &Job, graph: CompleteGraph) -> Self {
        let (mut nodes, mut coincident) = (rough_order(job), None);
        let mut others = Vec::from_iter(job.request.stops.zeroes().map(|node| node as u32));
        if let CompleteGraph::Points(points) = graph {
            coincident = Coincident::find(points, &nodes, &job.request.endpoints.fixed());
            nodes = coincident.as_ref().map_or(nodes, |coincident| coincident.stops.clone());
            sort_along_curve(points, &mut others);
        }
        let stop_count = nodes.len();
        nodes.extend(others);
        Self { nodes, stop_count, coincident }
    }
}

fn approximate_complete(
    job: &Job,
    graph: CompleteGraph,
    &Numbering { ref nodes, stop_count, ref coincident }: &Numbering,
    forecast: Forecast,
    found: &mut Found,
) -> Result<(), Error> {
    let (request, seeks_route) = (job.request, !job.settings.no_heuristics && has_all_pairs(job));
    job.progress.begin(1, 0, Relation::Equivalent);
    let endpoints =
        request.endpoints.renamed(|end| nodes.iter().position(|&node| node == end).unwrap_or(0) as u32);
    let start =
        found.route.as_ref().map(|route| visiting_order(&route.walk, &nodes[..stop_count], endpoints));
    let mut accept = |order: &[u32], _: &Control| {
        let order = order.iter().map(|&stop| nodes[stop as usize]).collect();
        let restore = |walk: Vec<u32>| coincident.as_ref().map(|it| it.restore(&walk)).unwrap_or(walk);
        Ok(Some(((), job.accept_order(order, restore, found)?)))
    };
    // Passing a stop again stands for passing one of its copies.
    let allows_passing = request.variant != Variant::VisitOnce || coincident.is_some();
    let asked = Approximate { block: 0, endpoints, start, forecast, seeks_route };
    let answer = match graph {
        CompleteGraph::Points(points) => {
            let coordinates = nodes.iter().map(|&node| points.coordinates()[node as usize]).collect();
            let space =
                PointSpace::new(Points::new(coordinates, points.metric())?, stop_count, allows_passing);
            approximate(job, &space, asked, accept)?
        }
        CompleteGraph::Matrix(matrix) if matrix.is_symmetric() => {
            approximate(job, &MatrixSpace { matrix, nodes, stop_count, allows_passing }, asked, accept)?
        }
        CompleteGraph::Matrix(matrix) => {
            let order = seeks_route
                .then(|| nearest_entry_order(matrix, &nodes[..stop_count], endpoints, job.control));
            return order.flatten().map(|order| accept(&order, job.control)).transpose().map(drop);
        }
    };
    job.merge(Found { route: None, bound: answer.bound, stats: answer.stats }, found);
    Ok(())
}
