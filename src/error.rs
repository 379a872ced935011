//! What can go wrong in a solve.

use crate::replace::WriteError;

/// A failure to solve. Infeasibility and limits are outcomes, not errors.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The instance or the settings ask for something impossible: the caller's to mend.
    #[error("{0}")]
    Invalid(String),
    /// The checkpoint cannot be written, so the solve was not begun.
    #[error(transparent)]
    Unwritable(#[from] WriteError),
    /// Our own failure.
    #[error("internal error: {0}")]
    Internal(String),
    /// A rank of an MPI job could not do its part.
    #[error("rank {rank} failed: {cause}")]
    Rank {
        /// Its number.
        rank: usize,
        /// What went wrong there.
        cause: String,
    },
}

impl Error {
    /// A step of the solver has discarded the route that an audit follows.
    pub(crate) fn audit(step: impl std::fmt::Display) -> Self {
        Self::Internal(format!("the audit failed: {step} excludes the audited route"))
    }

    /// A lower bound is above the cost of a route that it covers.
    pub(crate) fn refuted(bound: i64, cost: i64) -> Self {
        Self::Internal(format!("a route of cost {cost} refutes the proved bound {bound}"))
    }
}
