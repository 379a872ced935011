//! Finds the cheapest closed walk through the stops of a graph, and proves it optimal.

mod checkpoint;
mod cluster;
mod control;
mod distances;
mod error;
mod heuristics;
mod highs;
pub mod input;
mod instance;
mod memory;
mod model;
mod outcome;
pub mod output;
pub mod paper;
mod reduce;
mod replace;
mod route;
mod search;
mod settings;
mod solve;
pub mod workbench;

pub use cluster::Cluster;
pub use control::Interrupt;
pub use error::Error;
pub use gtsp_separators as separators;
pub use instance::{Cost, Edge, Instance, Matrix, Metric, Network, Points};
pub use outcome::{FamilyStats, Outcome, Progress, Route, Stats, Status, StopReason};
pub use route::{RouteFault, check_route};
pub use settings::{Branching, Ends, Family, Problem, Settings, Variant, View};
pub use solve::solve;
