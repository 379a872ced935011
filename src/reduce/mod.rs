//! Exact reductions of the y/z model. Each one can be undone on a solution.

mod given;
mod steiner;

pub(crate) use given::as_given;
pub(crate) use steiner::remove_steiner;
