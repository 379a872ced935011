//! The steps of one subproblem, on their way to a proof.

use super::bound::{Duals, simple_duals};
use super::branch::Subproblem;
use super::context::Context;
use super::proof_log::{Inference, ProofLog};

/// The steps below the root wait for the tree to take them in, so that their order does not depend on
/// which thread is quicker.
pub(crate) struct Evidence {
    subproblem: u64,
    steps: Vec<Duals>,
    /// The multipliers that give the subproblem's bound, unless they are among the steps or an ancestor's.
    best: Option<Duals>,
}

impl Evidence {
    pub(super) fn new(context: &Context, subproblem: &Subproblem) -> Self {
        let best = (subproblem.depth() == 0 && context.proof.is_some()).then(|| simple_duals(context));
        Self { subproblem: subproblem.id, steps: Vec::new(), best }
    }

    /// Keeps multipliers that have `narrowed` the domain, or have given the best bound so far.
    pub(super) fn keep(&mut self, duals: Duals, narrowed: bool, is_best: bool) {
        if is_best {
            self.best = None;
        }
        if narrowed {
            self.steps.push(duals);
        } else if is_best {
            self.best = Some(duals);
        }
    }

    /// Records the steps so far.
    pub(super) fn flush(&mut self, log: &dyn ProofLog) {
        for Duals { degrees, cuts, .. } in self.steps.drain(..) {
            log.record(Inference::Step { subproblem: self.subproblem, degrees, cuts });
        }
    }

    /// Records all. The best multipliers give no lower a bound for coming after later eliminations.
    pub(super) fn finish(mut self, log: &dyn ProofLog) {
        self.steps.extend(self.best.take());
        self.flush(log);
    }
}
