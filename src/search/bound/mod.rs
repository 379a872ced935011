//! The exact lower bound, on which every prune and every elimination rests.
//!
//! The LP solver only proposes multipliers. [`duals`] makes a bound of them in integer arithmetic,
//! [`unlisted`] extends it to the pairs of a complete graph that were never listed, [`farkas`] covers
//! infeasible LPs, and [`elimination`] fixes variables by it. [`pricing`] is one pass through them all.

mod duals;
mod elimination;
mod farkas;
mod pricing;
mod simple;
mod single_point;
#[cfg(test)]
mod tests;
mod unlisted;

pub(super) use duals::{Duals, to_f64};
pub(super) use pricing::{Pass, price};
pub(super) use simple::{simple_bound, simple_duals};
pub(super) use single_point::refute_point;
