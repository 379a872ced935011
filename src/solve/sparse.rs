//! Graphs of listed edges: simplify, solve the blocks, and put the route together.

use super::answer::{Answer, Found};
use super::block;
use super::blocks::solve_blocks;
use super::job::{Job, edge_count, phase};
use super::known::{Known, times_along};
use super::progress::Relation;
use crate::control::Control;
use crate::formulation::{Endpoints, GraphModel, Step, Times, odd_nodes};
use crate::reduce::{self, Block, Decomposition, Simplified};
use crate::{Cost, Error, Stats, Variant};

/// The instance with every edge listed.
pub(super) fn as_given(job: &Job) -> GraphModel {
    let mut model = reduce::as_given(job.instance, job.request.variant);
    model.stops.clone_from(&job.request.stops);
    model
}

/// What the model of all edges and its reductions take.
pub(super) fn bytes_to_list(job: &Job) -> usize {
    200 * edge_count(job.instance)
}

/// `given` has the instance's nodes, and its stops are connected.
pub(super) fn solve(job: &Job, given: &GraphModel, found: &mut Found) -> Result<(), Error> {
    let Some(core) = Core::new(job, given) else { return Ok(()) };
    let (model, endpoints) = (core.model(), core.endpoints);
    let recast = |walk: &&[u32], control: &Control| {
        let walk = Vec::from_iter(walk.iter().filter_map(|&node| core.node_of(node)));
        times_along(model, endpoints, job.request.variant, &walk, control)
    };
    let answer = solve_model(job, model, endpoints, 0, || job.known(found).map_in_time(job.strict, recast))?;
    job.accept(answer.map(|times| core.steps(times, Vec::new())), found)
}

/// The given graph, [`Simplified`] if the problem and the method allow that.
pub(super) struct Core<'a> {
    given: &'a GraphModel,
    simplified: Option<Simplified<'a>>,
    pub endpoints: Endpoints,
}

impl<'a> Core<'a> {
    /// `None` if a limit stopped the work.
    pub fn new(job: &Job, given: &'a GraphModel) -> Option<Self> {
        let (endpoints, _phase) = (job.request.endpoints, phase("reduce"));
        let may_simplify = job.request.variant == Variant::Revisits && !job.keeps_graph_whole();
        let simplified =
            may_simplify.then(|| Simplified::new(given, endpoints, job.control, job.strict)).flatten();
        job.strict.go_on()?;
        Some(Self { given, endpoints: simplified.as_ref().map_or(endpoints, |it| it.endpoints), simplified })
    }

    pub fn model(&self) -> &GraphModel {
        self.simplified.as_ref().map_or(self.given, |it| &it.folded.core)
    }

    /// What has become of a given node, if it is still there.
    pub fn node_of(&self, node: u32) -> Option<u32> {
        self.simplified.as_ref().map_or(Some(node), |it| it.node_of(node))
    }

    /// The steps in the given graph for `times` in the model, which make a route along with the `others`.
    pub fn steps(&self, times: Vec<Times>, others: Vec<Step>) -> Vec<Step> {
        let (_phase, odd) = (phase("route"), odd_nodes(self.given.stops.len(), &others));
        let times = self.simplified.as_ref().map(|it| it.undo(&times, odd)).unwrap_or(times);
        [self.given.steps_of(&times), others].concat()
    }
}

/// Solves `model` block by block. A route costs `paid` more than it does there.
pub(super) fn solve_model(
    job: &Job,
    model: &GraphModel,
    endpoints: Endpoints,
    paid: Cost,
    known: impl FnOnce() -> Known<Vec<Times>>,
) -> Result<Answer<Vec<Times>>, Error> {
    let reducing = phase("reduce");
    let parts = if job.keeps_graph_whole() {
        Decomposition { blocks: vec![Block::component(model, endpoints)], bridges: Vec::new() }
    } else {
        reduce::decompose(model, endpoints)
    };
    drop(reducing);
    let known = if parts.blocks.is_empty() { Known::none() } else { known() };
    solve_parts(job, model, &parts, paid, &known)
}

fn solve_parts(
    job: &Job,
    model: &GraphModel,
    parts: &Decomposition,
    paid: Cost,
    known: &Known<Vec<Times>>,
) -> Result<Answer<Vec<Times>>, Error> {
    let Decomposition { blocks, bridges } = parts;
    // A closed route within one of several blocks comes back to a cut node.
    let repeats_a_node =
        blocks.len() + bridges.len() > 1 && blocks.iter().any(|block| block.endpoints == Endpoints::Closed);
    if model.visit_once && repeats_a_node {
        return Ok(Answer::infeasible());
    }
    let of_bridges: Option<Cost> =
        parts.bridge_times().map(|(link, times)| times.cost(&model.links[link as usize])).sum();
    let Some(fixed) = of_bridges.map(|cost| cost + paid) else { return Ok(Answer::infeasible()) };
    if let Some((route, cost)) = &known.audited {
        let of_blocks = blocks.iter().map(|block| block.model.cost_of(&block.part_of(route)));
        if fixed + of_blocks.sum::<Cost>() > *cost {
            return Err(Error::audit("a reduction of the whole graph"));
        }
    }
    job.progress.begin(blocks.len(), fixed, Relation::Equivalent);

    let mut times = vec![Times::Never; model.links.len()];
    parts.bridge_times().for_each(|(link, walked)| times[link as usize] = walked);
    let mut whole = Answer { route: Some(times), bound: Some(fixed), stats: Stats::default() };
    let answers = solve_blocks(job, blocks, |block, index| solve_block(job, block, index, known))?;
    let is_worth_mending = job.request.variant == Variant::Revisits
        && answers.first().is_some_and(|largest| largest.route.is_some());
    for (block, mut answer) in blocks.iter().zip(answers) {
        if is_worth_mending && answer.route.is_none() {
            let route = answer.route.insert(block.model.least_route());
            reduce::mend(&block.model, route, &block.endpoints.fixed(), |_| true);
        }
        answer.bound = answer.bound.map(|bound| bound.max(block.model.cost_of(&block.model.least_route())));
        whole = whole.with_part(answer, |times, part| {
            block.links.iter().zip(part).for_each(|(&link, walked)| times[link as usize] = walked);
        });
    }
    Ok(whole)
}

/// `known` has routes of the whole model.
fn solve_block(
    job: &Job,
    block: &Block,
    index: usize,
    known: &Known<Vec<Times>>,
) -> Result<Answer<Vec<Times>>, Error> {
    let mut known = known.map(|route| block.part_of(route));
    if let Some((route, cost)) = &mut known.audited {
        *cost = block.model.cost_of(route);
    }
    let answer = block::solve(job, block, index, &known)?;
    if known.audited.is_some_and(|(_, cost)| answer.bound.is_none_or(|bound| bound > cost)) {
        return Err(Error::audit(format!("the bound of block {index}")));
    }
    job.progress.finish_block(index, &answer, |times| block.model.cost_of(times));
    Ok(answer)
}
