//! What can go wrong in a solve.

/// A failure to solve. Infeasibility and limits are outcomes, not errors.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The instance or the settings ask for something impossible: the caller's to mend.
    #[error("{0}")]
    Invalid(String),
    /// Our own failure.
    #[error("internal error: {0}")]
    Internal(String),
    /// A rank of an MPI job could not do its part.
    #[error("rank {rank} failed: {cause}")]
    Rank { rank: usize, cause: String },
}
