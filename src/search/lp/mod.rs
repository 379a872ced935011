//! The LP of a subproblem: its variables and their bounds, its rows, and its solution.

mod columns;
mod domain;
mod initial;
mod node_lp;
mod perturbation;
mod snapshot;
mod sparsify;

pub(crate) use columns::{Entries, RowWriter, degree_sign};
pub(crate) use domain::{Domain, EdgeTable, POSITIVE, Variable, ZERO};
pub(crate) use initial::{initial_lp, typical_cost};
pub(crate) use node_lp::NodeLp;
pub(crate) use snapshot::{Row, Snapshot, admits};
pub(crate) use sparsify::DegreeMultiples;
