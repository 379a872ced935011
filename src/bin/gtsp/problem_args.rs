//! The arguments that say which kind of route is wanted.

use std::path::Path;

use graphical_tsp::input::ListedRoute;
use graphical_tsp::{Instance, NamedProblem, Variant};

use crate::failure::Failure;
use crate::print;

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArgs {
    /// Visit every node exactly once: the classic TSP
    #[arg(long, conflicts_with_all = ["no_doubling", "every_edge", "required", "required_edges"])]
    visit_once: bool,

    /// Walk no edge twice; not for directed input
    #[arg(long, conflicts_with_all = ["every_edge", "required", "required_edges"])]
    no_doubling: bool,

    /// Start at this node or stop
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    start: Option<String>,

    /// End at this node or stop instead of returning to the start
    #[arg(long, value_name = "NODE", allow_negative_numbers = true, conflicts_with = "open")]
    end: Option<String>,

    /// End anywhere instead of returning to the start
    #[arg(long)]
    open: bool,
}

impl ProblemArgs {
    pub fn named(&self) -> NamedProblem {
        let mut problem = NamedProblem::default();
        problem.variant = match (self.visit_once, self.no_doubling) {
            (true, _) => Variant::VisitOnce,
            (_, true) => Variant::NoDoubling,
            _ => Variant::Revisits,
        };
        (problem.start, problem.end, problem.open) = (self.start.clone(), self.end.clone(), self.open);
        problem
    }
}

/// Reads a route file as one of `problem`, and prints its warnings.
pub fn read_route(path: &Path, instance: &Instance, problem: &ProblemArgs) -> Result<ListedRoute, Failure> {
    let listed = problem.named().read_route(path, instance)?;
    listed.warnings.iter().for_each(print::warning);
    Ok(listed)
}
