//! The `gtsp` command: parses arguments and prints.

mod bench;
mod bound;
mod completions;
mod cuts;
mod export;
mod failure;
mod generate;
mod guard;
mod input_args;
mod logging;
mod model_args;
mod print;
mod problem_args;
mod report;
mod solve;
mod verify;

use std::panic;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::{Exit, Failure};

const AFTER_HELP: &str = "\
Examples:
  gtsp solve roads.csv --output route.svg     The cheapest tour of a network, with a picture
  gtsp solve roads.csv --stops stops.txt      Only some nodes must be visited
  gtsp solve cities.tsp --visit-once          The classic TSP
  gtsp verify roads.csv route.json            Check a route and print its cost

Exit status:
  0    success; for solve, a route, proved optimal or not
  1    a failure of gtsp, or a failed write
  2    bad input or usage
  3    no route exists
  4    a limit was reached before any route was found
  130  interrupted; the best route is still printed";

/// Finds the cheapest walk through the stops of a graph, and proves it optimal.
#[derive(Parser)]
#[command(name = "gtsp", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the cheapest route, and prove it optimal
    Solve(Box<solve::Args>),
    /// Check a route, and print its cost or its first fault
    Verify(verify::Args),
    /// Print the LP value of chosen cut families, and the gap that they leave
    Bound(bound::Args),
    /// Write a compact model as LP or MPS, for any solver
    Export(export::Args),
    /// Write a seeded instance
    Generate(generate::Args),
    /// Run a suite of instances under several strategies
    Bench(bench::Args),
    /// Turn a trace into an HTML page, or compare several
    Report(report::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

fn run(command: Command) -> Result<Exit, Failure> {
    // A solve starts its own log, once it knows what else to record.
    if !matches!(command, Command::Solve(_)) {
        logging::start(None);
    }
    match command {
        Command::Solve(args) => solve::run(*args),
        Command::Verify(args) => verify::run(&args),
        Command::Bound(args) => bound::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Completions(args) => completions::run(&args),
    }
}

fn main() -> ExitCode {
    // The workbook reader panics on some damaged files, and the library reports those as bad input.
    let show = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|location| location.file().contains("calamine")) {
            show(panic);
        }
    }));
    // A panic has printed its message already, but its own exit status is not one of ours.
    let ended = panic::catch_unwind(|| run(Cli::parse().command)).unwrap_or(Ok(Exit::Failed));
    let exit = ended.unwrap_or_else(|failure| {
        print::error(&failure);
        failure.exit()
    });
    ExitCode::from(exit as u8)
}
