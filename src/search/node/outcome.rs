//! The end of a node: its subproblem is pruned, split in two, or put back as it stands.

use tracing::{Span, debug};

use super::steps::{End, NodeSolver};
use super::trials::{Split, Trials};
use crate::search::bound::refute_point;
use crate::search::branch::{self, History, Lesson, Subproblem};
use crate::search::evidence::Evidence;
use crate::search::lp::Row;
use crate::search::primal::{Incumbent, LpSolution, route_at};
use crate::{Error, Stats};

/// What becomes of a subproblem whose loop has ended.
pub(in crate::search) enum Outcome {
    Pruned,
    Branched(Box<Split>),
    Stopped,
}

/// What solving a subproblem gave.
pub(crate) struct Solved {
    /// Its children, which have no ids yet; or the subproblem itself, if a limit stopped it.
    pub open: Vec<Subproblem>,
    pub incumbent: Incumbent,
    /// Cuts for the pool.
    pub cuts: Vec<Row>,
    pub lessons: Vec<Lesson>,
    /// For the heuristics, unless the subproblem was pruned.
    pub lp_solution: Option<LpSolution>,
    pub evidence: Evidence,
    pub stats: Stats,
    pub ticks: u64,
}

pub(in crate::search) fn prune_or_branch(
    node: &mut NodeSolver,
    end: End,
    history: &History,
) -> Result<Outcome, Error> {
    let split = match end {
        End::Pruned => return Ok(Outcome::Pruned),
        End::Stopped => return Ok(Outcome::Stopped),
        End::Stalled => Trials::new(node).choose(history)?,
        End::Unconfirmed => None,
    };
    if let Some(split) = split {
        return Ok(Outcome::Branched(split.into()));
    }
    if let Some(candidate) = branch::any_free_variable(&node.lp, node.point.as_ref()) {
        let children = node.remainder().children(&candidate.disjunction);
        return Ok(Outcome::Branched(Split { candidate, children, leaves: 2.0 }.into()));
    }
    examine_only_point(node)?;
    Ok(Outcome::Pruned)
}

/// For a subproblem whose every variable is fixed.
fn examine_only_point(node: &mut NodeSolver) -> Result<(), Error> {
    let context = node.lp.context;
    let point = branch::only_point(&node.lp);
    if let Some(route) = route_at(context.model, &point) {
        node.incumbent.offer(route, "lp");
    }
    if context.proof.is_some() {
        node.evidence.keep(refute_point(&node.lp, &point, node.incumbent.target())?, true, true);
    }
    Ok(())
}

impl Solved {
    /// `span` is the node's own, which gets its bound and its outcome.
    pub(in crate::search) fn new(mut node: NodeSolver, outcome: Outcome, span: &Span) -> Self {
        node.lp.stats.nodes += u64::from(!matches!(outcome, Outcome::Stopped));
        let (name, open) = match outcome {
            Outcome::Pruned => ("pruned", Vec::new()),
            Outcome::Stopped => ("stopped", vec![node.remainder()]),
            Outcome::Branched(split) => {
                let (kind, description) = split.candidate.disjunction.describe();
                let block = node.lp.context.block;
                let value = split.candidate.position;
                debug!(block, node = node.subproblem.id, kind, description, value, "branch");
                ("branched", split.children.into())
            }
        };
        span.record("bound", node.incumbent.overall_bound(Some(node.bound)).unwrap_or(node.bound));
        span.record("outcome", name);
        Self {
            lp_solution: if open.is_empty() { None } else { node.lp_solution() },
            open,
            cuts: node.useful_cuts(),
            ticks: node.lp.ticks() + node.trial_ticks,
            incumbent: node.incumbent,
            lessons: node.lessons,
            evidence: node.evidence,
            stats: node.lp.stats,
        }
    }
}
