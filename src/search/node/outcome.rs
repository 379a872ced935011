//! The end of a node: its subproblem is pruned, split in two, or put back as it stands.

use tracing::{Span, debug};

use super::steps::{End, NodeSolver};
use crate::search::bound::refute_point;
use crate::search::branch::{self, Candidate, Decision, Subproblem};
use crate::search::evidence::Evidence;
use crate::search::lp::Row;
use crate::search::primal::{Incumbent, LpSolution, route_at};
use crate::{Error, Stats};

/// What solving a subproblem gave.
pub(crate) struct Solved {
    /// Its children, which have no ids yet; or the subproblem itself, if a limit stopped it.
    pub open: Vec<Subproblem>,
    pub incumbent: Incumbent,
    /// Cuts for the pool.
    pub cuts: Vec<Row>,
    /// For the heuristics, unless the subproblem was pruned.
    pub lp_solution: Option<LpSolution>,
    pub evidence: Evidence,
    pub stats: Stats,
    pub ticks: u64,
}

/// `span` is the node's own, which gets its bound and its outcome.
pub(crate) fn prune_or_branch(mut node: NodeSolver, end: End, span: &Span) -> Result<Solved, Error> {
    // Strong branching changes the LP.
    let (remainder, value) = ((end != End::Pruned).then(|| node.remainder()), node.lp.objective());
    let branch = choose_branch(&mut node, end)?;
    let (outcome, open) = match (remainder, branch) {
        (Some(parent), Some(branch)) => {
            ("branched", children(node.lp.context.block, &parent, value, &branch))
        }
        (Some(remainder), None) if end == End::Stopped => ("stopped", vec![remainder]),
        _ => ("pruned", Vec::new()),
    };
    span.record("bound", node.incumbent.overall_bound(Some(node.bound)).unwrap_or(node.bound))
        .record("outcome", outcome);
    let lp_solution = if open.is_empty() { None } else { node.lp_solution() };
    let NodeSolver { lp, incumbent, removed_cuts, evidence, .. } = node;
    let cuts = removed_cuts.rows().chain(lp.rows().iter().filter(|row| !row.is_idle).cloned()).collect();
    let (ticks, mut stats) = (lp.ticks(), lp.stats);
    stats.nodes += u64::from(end != End::Stopped);
    Ok(Solved { open, incumbent, cuts, lp_solution, evidence, stats, ticks })
}

/// No branch if the subproblem is finished or stopped.
fn choose_branch(node: &mut NodeSolver, end: End) -> Result<Option<Candidate>, Error> {
    if matches!(end, End::Pruned | End::Stopped) {
        return Ok(None);
    }
    if let (End::Stalled, Some(point)) = (end, &node.point) {
        let candidates = branch::candidates(&node.lp, point, node.occasion)?;
        if !candidates.is_empty() {
            return branch::strong_branching(&mut node.lp, candidates, node.incumbent.target());
        }
    }
    let fallback = branch::any_free_variable(&node.lp, node.point.as_ref());
    if fallback.is_none() {
        let (context, point) = (node.lp.context, branch::only_point(&node.lp));
        if let Some(route) = route_at(context.model, &point) {
            node.incumbent.offer(route, "lp");
        }
        if context.proof.is_some() {
            node.evidence.keep(refute_point(&node.lp, &point, node.incumbent.target())?, true, true);
        }
    }
    Ok(fallback)
}

/// `value` is that of the parent's LP.
fn children(block: usize, parent: &Subproblem, value: f64, branch: &Candidate) -> Vec<Subproblem> {
    let Candidate { disjunction, position, gains } = branch;
    let (kind, description) = disjunction.describe();
    debug!(block, node = parent.id, kind, description, value = position, "branch");
    let child = |up: bool| {
        parent.child(Decision { disjunction: disjunction.clone(), up }, value + gains[usize::from(up)])
    };
    vec![child(false), child(true)]
}
