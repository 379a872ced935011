//! From the edges of a solution to a walk, and from a walk to a checked route.

mod check;
mod euler;

pub use check::{RouteFault, check_route};
pub(crate) use euler::euler_walk;
