//! The approximation of a block of a sparse graph whose search would be slow. Routes may revisit.

use super::answer::Answer;
use super::approximate::{Approximate, approximate};
use super::early::search_after;
use super::forecast::Forecast;
use super::job::{Job, phase};
use super::known::{Known, walk_of};
use super::order::{legs, visiting_order, walk_legs};
use crate::approximation::GraphSpace;
use crate::distances::GraphPaths;
use crate::formulation::Times;
use crate::reduce::Block;
use crate::{Error, StopReason};

/// What the approximation takes for each link, and for each stop.
const BYTES_PER_LINK: usize = 120;
const BYTES_PER_STOP: usize = 800;

/// Leaves out the `search` if the approximation meets the gap, or the limits leave no room for one.
pub(super) fn approximate_and_search(
    job: &Job,
    block: &Block,
    index: usize,
    known: &Known<Vec<Times>>,
    forecast: Forecast,
    search: impl FnOnce(&Known<Vec<Times>>) -> Result<Answer<Vec<Times>>, Error>,
) -> Result<Answer<Vec<Times>>, Error> {
    let early =
        approximate_block(job, block, index, known.start.as_deref(), forecast, !job.settings.no_heuristics)?;
    let cost = |route: &Vec<Times>| block.model.cost_of(route);
    let has_route = early.route.is_some();
    search_after(early, job, known, cost, |known| {
        if has_route && index > 0 && !forecast.is_promising(job, block.model.stops.count_ones(..)) {
            job.control.forgo(StopReason::TimeLimit);
            return Ok(Answer::unknown());
        }
        let is_cut_short = job.control.go_on_with(forecast.bytes).is_none();
        if is_cut_short && (has_route || job.strict.should_stop()) {
            Ok(Answer::unknown())
        } else {
            search(known)
        }
    })
}

/// `start` is a route of the block.
pub(super) fn approximate_block(
    job: &Job,
    Block { model, endpoints, .. }: &Block,
    index: usize,
    start: Option<&[Times]>,
    forecast: Forecast,
    seeks_route: bool,
) -> Result<Answer<Vec<Times>>, Error> {
    let (stops, measuring) = (Vec::from_iter(model.stop_nodes()), phase("distances"));
    let has_room = job.control.go_on_with(BYTES_PER_LINK * model.links.len() + BYTES_PER_STOP * stops.len());
    let Some(space) = has_room.and_then(|()| GraphSpace::new(model, job.control)) else {
        return Ok(Answer::unknown());
    };
    drop(measuring);
    let numbered = endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
    let start = start.map(|route| visiting_order(&walk_of(model, *endpoints, route), &stops, numbered));
    let graph = GraphPaths::new(model);
    let asked = Approximate { block: index, endpoints: numbered, start, forecast, seeks_route };
    approximate(job, &space, asked, |order, control| {
        let legs = legs(&Vec::from_iter(order.iter().map(|&stop| stops[stop as usize])), numbered);
        let route = walk_legs(&graph, model, &legs, control);
        Ok(route.map(|route| {
            let cost = model.cost_of(&route);
            (route, cost)
        }))
    })
}
