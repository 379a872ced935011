//! A node of the branch-and-bound tree. The code says *subproblem*, and keeps *node* for the graph's.

use std::sync::Arc;

use tracing::{Span, debug_span, field::Empty};

use super::decision::Decision;
use crate::Cost;
use crate::search::context::Context;
use crate::search::cuts::TailingOff;
use crate::search::disjunction::Disjunction;
use crate::search::lp::Snapshot;

/// A part of the search space that has yet to be solved.
#[derive(Clone)]
pub(crate) struct Subproblem {
    /// 0 for the root. The others get theirs from the tree.
    pub id: u64,
    pub parent: Option<u64>,
    /// No route in this subproblem is cheaper, unless it is no cheaper than the incumbent.
    pub bound: Cost,
    /// A guess at its LP value, to order subproblems of equal bound.
    pub estimate: f64,
    pub decisions: Vec<Decision>,
    /// The LP to start from, valid for any subproblem that has these decisions.
    pub start: Arc<Snapshot>,
    /// How the value has risen in the rounds that it had on trial.
    pub tailing_off: Option<TailingOff>,
}

impl Subproblem {
    pub fn root(bound: Cost, start: Snapshot) -> Self {
        Self {
            id: 0,
            parent: None,
            bound,
            estimate: 0.0,
            decisions: Vec::new(),
            start: Arc::new(start),
            tailing_off: None,
        }
    }

    /// The down child, and the up child.
    pub(in crate::search) fn children(&self, disjunction: &Disjunction) -> [Self; 2] {
        [false, true].map(|up| {
            let mut child = Self { parent: Some(self.id), tailing_off: None, ..self.clone() };
            child.decisions.push(Decision { disjunction: disjunction.clone(), up });
            child
        })
    }

    pub fn depth(&self) -> usize {
        self.decisions.len()
    }

    pub fn span(&self, context: &Context) -> Span {
        let (block, depth) = (context.block, self.depth());
        debug_span!("node", block, id = self.id, parent = self.parent, depth, bound = Empty, outcome = Empty)
    }
}
