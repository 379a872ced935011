//! What a search tells a proof: the multipliers on which its bounds and eliminations rest, and its branches.
//!
//! A checker replays these from the root down, against the final bound. That is never above a target that the search used, so
//! the checker eliminates at least what the search did, and its bounds are at least as high. So a prune needs no record of its
//! own, and nor does a subproblem that a limit leaves open: the step that gave it its bound is there, or in an ancestor.

use std::sync::Arc;

use gtsp_separators::Cut;

use super::disjunction::Disjunction;

pub(crate) enum Inference {
    /// Multipliers for the degree rows and the cuts, in units of `2^-32`.
    Step { subproblem: u64, degrees: Vec<i128>, cuts: Vec<(Arc<Cut>, i128)> },
    /// The down child comes first.
    Split { subproblem: u64, children: [u64; 2], disjunction: Disjunction },
}

pub(crate) trait ProofLog: Sync {
    fn record(&self, inference: Inference);
}
