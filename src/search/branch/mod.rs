//! Branching: what a subproblem can be split on, and which split is taken.

mod candidates;
mod decision;
mod fallback;
mod history;
mod penalties;
mod shortlist;
mod strong;
mod subproblem;

pub(super) use candidates::{Candidate, candidates};
pub(super) use decision::Decision;
pub(super) use fallback::{any_free_variable, only_point};
pub(crate) use history::{History, Lesson};
pub(super) use shortlist::shortlist;
pub(super) use strong::strong_branching;
pub(crate) use subproblem::Subproblem;
