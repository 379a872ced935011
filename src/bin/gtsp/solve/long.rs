//! What long runs add: checks before the start, and the ranks of an MPI job that print nothing.

use std::path::Path;
use std::sync::Arc;

use graphical_tsp::{Cluster, solve};

use super::args::Args;
use super::limits::Limits;
use crate::failure::{Exit, Failure};
use crate::print;

/// Refuses what a cluster cannot do, and warns of what is likely a slip.
pub fn check(args: &Args, is_shared: bool) -> Result<(), Failure> {
    if is_shared && reads_standard_input(args) {
        return Err(Failure::bad_input(
            "every rank reads the input, so it must be a file, not standard input",
        ));
    }
    // One rank speaks for all, and rank 1 knows that it is not the only one.
    if !is_shared && Cluster::launched_rank() == Some(1) {
        let cause = if cfg!(feature = "mpi") {
            "the launcher has started no MPI job"
        } else {
            "this gtsp is built without the mpi feature"
        };
        print::warning(format_args!("{cause}, so each rank solves alone"));
    }
    Ok(())
}

fn reads_standard_input(Args { input, search, .. }: &Args) -> bool {
    let mut sources = input.files().chain(&search.initial_route).chain(&search.audit);
    sources.any(|source| source == Path::new("-") || source == Path::new("/dev/stdin"))
}

/// Solves nodes for rank 0, which reports any failure and whose exit status is the job's.
pub fn help(args: Arc<Args>, limits: &Limits, cluster: &Arc<Cluster>) -> Exit {
    if reads_standard_input(&args) {
        return Exit::Success;
    }
    let Ok(read) = limits.race(move || super::read(&args)) else { return Exit::Success };
    let helped = read.and_then(|(loaded, mut settings)| {
        settings.time_limit = limits.time_left();
        settings.interrupt = limits.interrupt.clone();
        settings.cluster = Some(cluster.clone());
        Ok(solve(&loaded.instance, &settings)?)
    });
    if let Err(failure) = helped {
        cluster.fail(&failure.to_string());
    }
    Exit::Success
}
