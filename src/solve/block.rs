//! One block of a sparse graph, in the view that suits it.

use super::answer::Answer;
use super::depot::DepotModel;
use super::early::search_after;
use super::forecast::Forecast;
use super::graph_view::{self, Footprint};
use super::job::{Job, phase};
use super::join_stage;
use super::known::{Known, walk_of};
use super::large_block::approximate_and_search;
use super::order::{visiting_order, walk_legs};
use super::paths_view::{self, TourProblem};
use super::view::MAX_TABULATED_STOPS;
use crate::distances::{Distances, GraphPaths};
use crate::formulation::{GraphModel, Times};
use crate::reduce::{Block, Enumeration, Folded, Reducer, enumerate, granularity};
use crate::{Error, Variant, View};

/// The inner nodes of the largest piece that is folded by enumeration.
const MAX_PIECE_NODES: usize = 12;
/// On a denser core the graph view has more columns than the paths view needs.
const MAX_LINKS_PER_NODE: usize = 4;

/// Blocks are numbered from the largest.
pub(super) fn solve(
    job: &Job,
    block: &Block,
    index: usize,
    known: &Known<Vec<Times>>,
) -> Result<Answer<Vec<Times>>, Error> {
    if block.model.required.is_clear() || job.settings.plain || job.settings.no_heuristics {
        return fold_and_search(job, block, index, known);
    }
    let early = join_stage::solve(job, block, index);
    search_after(
        early,
        job,
        known,
        |route| block.model.cost_of(route),
        |known| fold_and_search(job, block, index, known),
    )
}

fn fold_and_search(
    job: &Job,
    block: &Block,
    index: usize,
    known: &Known<Vec<Times>>,
) -> Result<Answer<Vec<Times>>, Error> {
    let with_depot = DepotModel::new(job, block);
    // A checker folds only with revisits.
    if job.settings.plain || (job.proof.is_some() && block.model.visit_once) {
        let known = known.map(|route| footprint(&with_depot, route));
        let answer = graph_view::solve(job, index, &with_depot, None, known)?;
        return Ok(Answer { route: with_depot.open(answer.route), ..answer });
    }
    let Some(folded) = fold(job, &with_depot.model, index) else { return Ok(Answer::unknown()) };
    // There may be thousands of tiny blocks. The largest gets the search that the settings describe.
    let is_minor = folded.core.links.len() == 1 || (index > 0 && job.view == View::Auto);
    if is_minor
        && job.proof.is_none()
        && let Some(answer) = solve_by_enumeration(&folded, &with_depot)
    {
        return Ok(unfolded(answer, &folded, &with_depot));
    }

    let (stop_count, by_paths) =
        (block.model.stops.count_ones(..), takes_paths_view(job, &block.model, &folded.core));
    let search = |known: &Known<Vec<Times>>| {
        if by_paths && let Some(answer) = solve_by_paths(job, block, index, known)? {
            return Ok(Answer { route: answer.route.or_else(|| with_depot.open(None)), ..answer });
        }
        if job.strict.should_stop() {
            return Ok(Answer::unknown());
        }
        let known = known.map(|route| footprint(&with_depot, route).fold(&folded));
        let answer = graph_view::solve(job, index, &with_depot, Some(&folded), known)?;
        Ok(unfolded(answer, &folded, &with_depot))
    };
    let forecast = match by_paths {
        true => Forecast::of_paths(stop_count, block.model.stops.len()),
        false => Forecast::of_lp(folded.core.stops.len()),
    };
    if is_tour(job, &block.model) && forecast.calls_for_approximation(job, stop_count) {
        approximate_and_search(job, block, index, known, forecast, search)
    } else {
        search(known)
    }
}

fn footprint(with_depot: &DepotModel, route: &[Times]) -> Footprint {
    Footprint::new(&with_depot.model, &with_depot.close(route.to_vec()))
}

fn unfolded(answer: Answer<Vec<Times>>, folded: &Folded, with_depot: &DepotModel) -> Answer<Vec<Times>> {
    Answer { route: with_depot.open(answer.route.map(|times| folded.unfold(&times))), ..answer }
}

/// `None` if a limit stopped the work.
fn fold(job: &Job, model: &GraphModel, index: usize) -> Option<Folded> {
    let _phase = (index == 0).then(|| phase("reduce"));
    let mut reducer = Reducer::new(model, job.strict)?;
    if job.proof.is_none() && Forecast::leaves_time_to_fold(job, reducer.node_count()) {
        reducer.fold_pieces(MAX_PIECE_NODES, job.control);
    }
    job.strict.go_on().map(|()| reducer.finish())
}

/// `None` if the core is too large.
fn solve_by_enumeration(folded: &Folded, with_depot: &DepotModel) -> Option<Answer<Vec<Times>>> {
    match enumerate(&folded.core) {
        Enumeration::TooLarge => None,
        Enumeration::Infeasible => Some(Answer::infeasible()),
        Enumeration::Optimal(times) => {
            let cost = folded.core.cost_of(&times) + folded.paid + with_depot.offset;
            Some(if cost <= with_depot.ceiling { Answer::proved(times, cost) } else { Answer::infeasible() })
        }
    }
}

/// For a block of which folding leaves `core`.
///
/// Each view has its weakness. Steiner nodes weaken the LP of the graph view. The stops that fold away are
/// those that give the paths view many tours for one walk, which stalls its branching. So the graph view is
/// taken while it has at most one Steiner node for two folded stops, and one more in twenty nodes.
fn takes_paths_view(job: &Job, block: &GraphModel, core: &GraphModel) -> bool {
    let (nodes, stops, block_stops) =
        (core.stops.len(), core.stops.count_ones(..), block.stops.count_ones(..));
    let has_few_steiner_nodes = 2 * (nodes - stops) <= block_stops.saturating_sub(stops) + nodes / 10;
    let is_wanted = match job.view {
        View::Graph => false,
        View::Paths => true,
        View::Auto => !has_few_steiner_nodes || core.links.len() > MAX_LINKS_PER_NODE * nodes,
    };
    is_wanted && is_tour(job, block) && block_stops <= MAX_TABULATED_STOPS
}

/// Whether some optimal route is an order of the stops, with shortest paths between them.
fn is_tour(job: &Job, block: &GraphModel) -> bool {
    job.request.variant == Variant::Revisits && block.required.is_clear()
}

/// `None` if a limit was reached before the distances were known.
fn solve_by_paths(
    job: &Job,
    block: &Block,
    index: usize,
    known: &Known<Vec<Times>>,
) -> Result<Option<Answer<Vec<Times>>>, Error> {
    let measuring = phase("distances");
    let graph = GraphPaths::new(&block.model);
    let around = graph.by_distance(block.model.stop_nodes());
    let stops: Vec<_> = around.into_iter().map(|(stop, _)| stop).collect();
    let Some(distances) = Distances::along_graph(&graph, &stops, job.control) else { return Ok(None) };
    drop(measuring);
    if let Some(proof) = job.proof {
        proof.name_nodes(stops.iter().map(|&stop| block.nodes[stop as usize]));
    }
    let endpoints =
        block.endpoints.renamed(|end| stops.iter().position(|&stop| stop == end).unwrap_or(0) as u32);
    let known =
        known.map(|route| visiting_order(&walk_of(&block.model, block.endpoints, route), &stops, endpoints));
    let problem = TourProblem { block: index, endpoints, granularity: granularity(&block.model), known };
    let answer = paths_view::solve(job, distances, problem, |_, legs| {
        let legs: Vec<_> = legs.iter().map(|&(u, v)| (stops[u as usize], stops[v as usize])).collect();
        walk_legs(&graph, &block.model, &legs, job.grace)
    });
    answer.map(Some)
}
