//! Graphs of one-way arcs, which are solved as directed tours.
//!
//! With revisits, the graph splits into the blocks that it would have if all arcs were two-way, for the same
//! reason. Each block is then a tour of the stops that it [needs](reduce::needed_stops), over shortest paths.

use rustc_hash::FxHashMap;

use super::answer::{Answer, Found};
use super::blocks::solve_blocks;
use super::job::{Job, phase};
use super::known::Known;
use super::order::{legs, visiting_order};
use super::paths_view::{self, MAX_TABULATED_STOPS, TourProblem};
use super::progress::Relation;
use crate::distances::{ABSENT, Distances, GraphPaths};
use crate::formulation::{Endpoints, Step};
use crate::graph::Arcs;
use crate::heuristics::nearest_stop_order;
use crate::reduce::{self, Block, common_divisor};
use crate::{Cost, Edge, Error, Progress, Stats, StopReason, Variant};

/// `given` has the instance's nodes, and none of its stops is cut off.
pub(super) fn solve(job: &Job, given: &Arcs, found: &mut Found) -> Result<(), Error> {
    let answer = match job.request.variant {
        Variant::Revisits => solve_in_blocks(job, given, job.known(found))?,
        _ => solve_visiting_once(job, given, job.known(found))?,
    };
    job.accept(answer, found)
}

fn solve_visiting_once(job: &Job, given: &Arcs, known: Known<&[u32]>) -> Result<Answer<Vec<Step>>, Error> {
    if given.node_count() > MAX_TABULATED_STOPS {
        job.control.halt(StopReason::SizeLimit);
        return Ok(Answer { route: None, bound: Some(0), stats: Stats::default() });
    }
    job.progress.begin(1, 0, Relation::Equivalent);
    let (nodes, endpoints) = (Vec::from_iter(0..given.node_count() as u32), job.request.endpoints);
    let distances =
        Distances::directed_from_fn(nodes.len(), |u, v| given.find(u, v).map_or(ABSENT, |arc| arc.cost));
    let known = known.map(|walk| visiting_order(walk, &nodes, endpoints));
    let problem = TourProblem { block: 0, endpoints, granularity: granularity(given), known };
    paths_view::solve(job, distances, problem, |_, legs| {
        legs.iter().map(|&(u, v)| Step { u, v, twice: false }).collect()
    })
}

fn granularity(arcs: &Arcs) -> Cost {
    common_divisor(arcs.all().iter().map(|arc| arc.cost))
}

fn solve_in_blocks(job: &Job, given: &Arcs, known: Known<&[u32]>) -> Result<Answer<Vec<Step>>, Error> {
    let (reducing, endpoints) = (phase("reduce"), job.request.endpoints);
    let components = given.strong_components();
    let is_usable = |arc: &Edge| {
        endpoints != Endpoints::Closed || components[arc.u as usize] == components[arc.v as usize]
    };
    let usable = given.all().iter().copied().filter(is_usable).collect();
    let two_way = reduce::from_edges(job.request.stops.clone(), usable, Variant::Revisits);
    let blocks = reduce::decompose(&two_way, endpoints).into_blocks(&two_way);
    drop(reducing);

    job.progress.begin(blocks.len(), 0, Relation::Equivalent);
    let first_visits = known.map(|walk| FxHashMap::from_iter(walk.iter().copied().zip(0..walk.len()).rev()));
    let answers = solve_blocks(job, &blocks, |block, index| {
        let mut known = first_visits.map(|first_visits| visited_nodes(block, first_visits));
        // What the audited route costs within one block is not kept. The bound of the whole is held against it.
        known.audited.iter_mut().for_each(|(_, cost)| *cost = Cost::MAX);
        let answer = solve_block(job, &arcs_within(block, given), block, index, &known)?;
        let best_cost = answer.route.as_ref().map(|route| route.iter().map(|arc| arc.cost).sum());
        let (nodes, lower_bound) = (answer.stats.nodes, answer.bound.unwrap_or(0));
        job.progress.update(index, Progress { nodes, lower_bound, best_cost, ..Progress::default() });
        Ok(answer)
    })?;
    let whole = blocks.iter().zip(answers).fold(Answer::proved(Vec::new(), 0), |whole, (block, answer)| {
        let step =
            |arc: Edge| Step { u: block.nodes[arc.u as usize], v: block.nodes[arc.v as usize], twice: false };
        whole.with_part(answer, |steps, route| steps.extend(route.into_iter().map(step)))
    });
    Ok(whole)
}

/// The nodes of `block` that a walk visits, in the block's numbers and the order of their first visits.
fn visited_nodes(block: &Block, first_visits: &FxHashMap<u32, usize>) -> Vec<u32> {
    let mut visits: Vec<_> =
        (0..).zip(&block.nodes).filter_map(|(own, node)| Some((*first_visits.get(node)?, own))).collect();
    visits.sort_unstable();
    visits.into_iter().map(|(_, own)| own).collect()
}

/// In the block's numbers.
fn arcs_within(block: &Block, given: &Arcs) -> Arcs {
    let pairs = block.model.links.iter().flat_map(|link| [(link.u, link.v), (link.v, link.u)]);
    let arc = |(u, v): (u32, u32)| {
        Some(Edge { u, v, ..given.find(block.nodes[u as usize], block.nodes[v as usize])? })
    };
    Arcs::new(block.nodes.len(), pairs.filter_map(arc).collect())
}

/// The route is the arcs that it takes, each as often as it does.
fn solve_block(
    job: &Job,
    arcs: &Arcs,
    block: &Block,
    index: usize,
    known: &Known<Vec<u32>>,
) -> Result<Answer<Vec<Edge>>, Error> {
    let measuring = (index == 0).then(|| phase("distances"));
    let needed = reduce::needed_stops(arcs, &block.model.stops, block.endpoints);
    let stops = Vec::from_iter(needed.ones().map(|stop| stop as u32));
    let endpoints = block.endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
    let graph = GraphPaths::directed(arcs.node_count(), arcs.all());
    let expand = |legs: &[(u32, u32)]| {
        let legs = Vec::from_iter(legs.iter().map(|&(u, v)| (stops[u as usize], stops[v as usize])));
        Vec::from_iter(graph.links_between(&legs).into_iter().map(|arc| arcs.all()[arc as usize]))
    };
    let quick_order = || nearest_stop_order(&graph, &arcs.strong_components(), &stops, endpoints);
    if stops.len() > MAX_TABULATED_STOPS {
        job.control.halt(StopReason::SizeLimit);
    }
    let Some(distances) = (stops.len() <= MAX_TABULATED_STOPS)
        .then(|| Distances::along_graph(&graph, &stops, job.control))
        .flatten()
    else {
        let route = expand(&legs(&quick_order(), endpoints));
        return Ok(Answer { route: Some(route), bound: Some(0), stats: Stats::default() });
    };
    drop(measuring);
    let mut known = known.map(|walk| visiting_order(walk, &stops, endpoints));
    if endpoints != Endpoints::Closed && !job.settings.no_heuristics {
        // Some stops may have no path to others, and local search alone is not sure to find an order that needs none.
        known.start.get_or_insert_with(quick_order);
    }
    let problem = TourProblem { block: index, endpoints, granularity: granularity(arcs), known };
    paths_view::solve(job, distances, problem, |_, legs| expand(legs))
}
