//! Runs the search on one model, with the checkpoint and the ranks plugged in.

use super::answer::Answer;
use super::forecast::Forecast;
use super::job::Job;
use super::known::Known;
use super::long_heuristics;
use crate::checkpoint::Slot;
use crate::cluster::SharedSearch;
use crate::formulation::{Solution, Step};
use crate::model::Model;
use crate::search::{Hooks, ProofLog, SearchResult, StateStore, Task, TreeSolver, branch_and_cut};
use crate::{Cost, Error, Progress, fingerprint};

/// Past a limit, the search of a smaller model is soon over, and gives a route and a bound.
const MIN_ABANDONED_PLACES: usize = 10_000;

/// How the costs of a model relate to those of the block that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Accounting {
    pub block: usize,
    /// Added to a cost in the model, gives the true cost.
    pub offset: Cost,
    /// Divides the cost of every solution of the model.
    pub granularity: Cost,
    /// If the block has a route, its cheapest truly costs no more.
    pub ceiling: Cost,
}

/// The answer's bound is in true costs. A known route is `None` if the model has no solution for it.
pub(super) fn search(
    job: &Job,
    model: &Model,
    accounting: Accounting,
    known: Known<Option<Solution>>,
) -> Result<Answer<Vec<Step>>, Error> {
    let Accounting { block, offset, granularity, ceiling } = accounting;
    let audited = match known.audited {
        None => None,
        Some((Some(route), cost)) if route.cost + offset <= cost => Some(route),
        Some(_) => return Err(Error::audit(format!("a reduction of block {block}"))),
    };
    let (ceiling, mut start) = (ceiling.saturating_sub(offset), known.start.flatten());
    if long_heuristics::are_needed(job, model) {
        long_heuristics::improve(job, model, block, offset, &mut start);
    }
    let is_huge = model.place_count() >= MIN_ABANDONED_PLACES || model.is_huge();
    if is_huge && job.strict.go_on_with(Forecast::of_lp(model.place_count()).bytes).is_none() {
        return Ok(Answer {
            route: start.filter(|start| start.cost <= ceiling).map(|start| start.steps),
            ..Answer::unknown()
        });
    }
    let task = Task {
        block,
        offset,
        granularity,
        ceiling,
        start,
        audited,
        proof: job.proof.map(|proof| proof as &dyn ProofLog),
        ..Task::new(model, &job.request.strategy, job.control)
    };

    let identity = job.request.fingerprint.map(|fingerprint| (fingerprint, key(job, model, accounting)));
    let slot = job.checkpointer.zip(identity).map(|(checkpointer, (_, key))| Slot::new(checkpointer, key));
    let cluster = job.settings.cluster.as_deref();
    let shared =
        cluster.zip(identity).map(|(cluster, (fingerprint, key))| SharedSearch { cluster, fingerprint, key });
    if job.settings.is_helper()
        && let Some(shared) = &shared
    {
        shared.help(&task)?;
        return Ok(Answer::unknown());
    }

    let observer = |progress: Progress| {
        let (lower_bound, best_cost) =
            (progress.lower_bound + offset, progress.best_cost.map(|cost| cost + offset));
        job.progress.update(block, Progress { lower_bound, best_cost, ..progress });
    };
    let hooks = Hooks {
        observer: &observer,
        store: slot.as_ref().map(|slot| slot as &dyn StateStore),
        tree_solver: shared.as_ref().map(|shared| shared as &dyn TreeSolver),
    };
    let SearchResult { best, bound, stats } = branch_and_cut(&task, hooks)?;
    Ok(Answer {
        route: best.map(|best| best.steps),
        bound: bound.map(|bound| (bound + offset).max(0)),
        stats,
    })
}

/// Whether the checkpoint holds the state of this search.
pub(super) fn is_saved(job: &Job, model: &Model, accounting: Accounting) -> bool {
    job.checkpointer
        .is_some_and(|checkpointer| Slot::new(checkpointer, key(job, model, accounting)).load().is_some())
}

/// Names this search among all those of the solve, in the checkpoint and on every rank.
fn key(job: &Job, model: &Model, Accounting { block, offset, granularity, .. }: Accounting) -> u64 {
    let mut place = vec![job.progress.relation() as u64, block as u64, offset as u64, granularity as u64];
    place.extend(job.progress.cost_relaxation().map(|relaxation| relaxation.key()));
    fingerprint::of_model(model, &place)
}
