//! `gtsp bench`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Parser, ValueHint};
use graphical_tsp::output::{printable, replace_file};
use graphical_tsp::workbench::bench::{
    BenchError, Concorde, Filter, Notice, Plan, Question, Row, Strategy, Summary, read_suite,
};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Exit, Failure};
use crate::guard::{Guard, Role};
use crate::solve::{amount, seconds};
use crate::{print, solve};

const AFTER_HELP: &str = "\
Examples:
  gtsp bench instances/suite.csv
  gtsp bench suite.csv --set road --max-concorde 3 --seeds 0,1,2 --output results.csv
  gtsp bench suite.csv --strategy default --strategy 'paper=--plain' --profile profile.svg
  gtsp bench suite.csv --concorde ~/bin/concorde --output results.csv --resume

The exit status is 1 after a wrong answer or a crash.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// CSV with the columns set, name, file, stops, args, required_nodes, optimum, concorde_seconds
    #[arg(value_name = "SUITE.csv", value_hint = ValueHint::FilePath)]
    suite: PathBuf,
    #[command(flatten)]
    rows: RowArgs,
    #[command(flatten)]
    runs: RunArgs,
    #[command(flatten)]
    results: ResultArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Rows")]
struct RowArgs {
    /// Only these sets, with commas between; * stands for any text
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    set: Vec<String>,
    /// Only these names, with commas between; * stands for any text
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    name: Vec<String>,
    /// Only rows whose recorded Concorde time is at least this
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    min_concorde: Option<f64>,
    /// Only rows whose recorded Concorde time is at most this
    #[arg(long, value_name = "SECONDS", value_parser = amount)]
    max_concorde: Option<f64>,
    /// Only rows with at least N required nodes
    #[arg(long, value_name = "N")]
    min_nodes: Option<u64>,
    /// Only rows with at most N required nodes
    #[arg(long, value_name = "N")]
    max_nodes: Option<u64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Runs")]
struct RunArgs {
    /// Named arguments of solve; may be repeated, and the first is the baseline
    #[arg(long, value_name = "NAME=ARGUMENTS", default_value = "default")]
    strategy: Vec<Strategy>,
    /// Run each strategy with each of these seeds
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "0")]
    seeds: Vec<u64>,
    /// For each run of gtsp
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "150")]
    time_limit: Duration,
    /// Measure another build of gtsp
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::ExecutablePath)]
    solver: Option<PathBuf>,
    /// Also run this Concorde binary once on each row, and use its times for the recorded ones
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::ExecutablePath)]
    concorde: Option<PathBuf>,
    /// For each run of Concorde
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "150", requires = "concorde")]
    concorde_time_limit: Duration,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Results")]
struct ResultArgs {
    /// Save each run to this CSV file as it ends
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Keep the runs that the output file holds, and make only the others
    #[arg(long, requires = "output")]
    resume: bool,
    /// Replace the output file if it exists
    #[arg(long, requires = "output", conflicts_with = "resume")]
    overwrite: bool,
    /// Draw the performance profile in this SVG file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    profile: Option<PathBuf>,
    /// Compare CPU times, not wall times: steadier on a busy machine
    #[arg(long)]
    cpu_time: bool,
    /// Also fail if a run ends without a proof
    #[arg(long)]
    require_proof: bool,
    /// Print no progress
    #[arg(long, short)]
    quiet: bool,
}

/// The command line that a row and a strategy add up to.
#[derive(Parser)]
struct SolveLine {
    #[command(flatten)]
    args: solve::Args,
}

fn parse_solve_line(row: &Row, strategy: &[String]) -> Result<solve::Args, String> {
    // These are the arguments that every run is given, so naming one again is caught too.
    let fixed = ["solve", "FILE", "--json", "--quiet", "--seed=0", "--time-limit=0"];
    let words = fixed.into_iter().chain(row.arguments.iter().chain(strategy).map(String::as_str));
    let mut args = SolveLine::try_parse_from(words).map(|line| line.args).map_err(|error| {
        error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
    })?;
    args.input.file = row.file.clone();
    args.input.stops = row.stops.clone().or(args.input.stops);
    Ok(args)
}

fn read_for_concorde(row: &Row) -> Result<Question, String> {
    let args = parse_solve_line(row, &[])?;
    let mut loaded = args.input.load().map_err(|error| error.to_string())?;
    if !args.problem.named().is_closed() {
        return Err("Concorde finds only closed routes".into());
    }
    if !loaded.instance.required().is_empty() {
        return Err("Concorde takes no required edges".into());
    }
    let problem =
        args.problem.named().resolve(&loaded, print::warning).map_err(|failure| failure.to_string())?;
    let stops = loaded.instance.stops().iter().copied().chain(problem.start).collect();
    loaded.instance.set_stops(stops).map_err(|error| error.to_string())?;
    Ok((loaded, problem.variant))
}

impl From<BenchError> for Failure {
    fn from(error: BenchError) -> Self {
        match error {
            BenchError::Invalid(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}

impl RowArgs {
    fn filter(&self) -> Filter {
        let mut filter = Filter::default();
        (filter.sets, filter.names) = (self.set.clone(), self.name.clone());
        (filter.min_concorde_seconds, filter.max_concorde_seconds) = (self.min_concorde, self.max_concorde);
        (filter.min_nodes, filter.max_nodes) = (self.min_nodes, self.max_nodes);
        filter
    }
}

impl RunArgs {
    /// This build, once it is known to accept every command line of the benchmark.
    fn own_solver(&self, rows: &[Row]) -> Result<PathBuf, Failure> {
        for row in rows {
            for Strategy { name, arguments, .. } in &self.strategy {
                parse_solve_line(row, arguments)
                    .map_err(|cause| Failure::bad_input(format!("row {row}, strategy {name}: {cause}")))?;
            }
        }
        std::env::current_exe().map_err(|error| Failure::failed(format!("cannot find gtsp itself: {error}")))
    }
}

fn plan(Args { suite, rows, runs, results }: &Args) -> Result<Plan, Failure> {
    let rows = read_suite(suite, &rows.filter())?;
    let mut guard = Guard::default();
    guard.reads(Role::Input, [suite].into_iter().chain(&runs.solver).chain(&runs.concorde))?;
    // The rows that the filter leaves out are the user's files too.
    for row in read_suite(suite, &Filter::default()).as_ref().unwrap_or(&rows) {
        guard.reads(Role::Input, [&row.file].into_iter().chain(&row.stops))?;
    }
    guard.writes(Role::Output, &results.output)?;
    guard.writes(Role::Profile, &results.profile)?;
    let is_taken = |path: &&PathBuf| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    if let Some(path) = results.output.as_ref().filter(is_taken)
        && !results.resume
        && !results.overwrite
    {
        return Err(Failure::bad_input(format!("{} exists; add --resume or --overwrite", path.display())));
    }

    let solver = runs.solver.clone().map_or_else(|| runs.own_solver(&rows), Ok)?;
    let mut plan = Plan::new(&solver, rows);
    (plan.strategies, plan.seeds, plan.time_limit) =
        (runs.strategy.clone(), runs.seeds.clone(), runs.time_limit);
    let concorde = |program| Concorde::new(program, runs.concorde_time_limit, read_for_concorde);
    plan.concorde = runs.concorde.as_deref().map(concorde);
    (plan.results, plan.resume) = (results.output.clone(), results.resume);
    plan.by_cpu_time = results.cpu_time;
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, plan.interrupt.clone()).map_err(Failure::failed)?;
    }
    Ok(plan)
}

/// A line for each run that ends and, on a terminal, a bar with the run under way.
fn run_showing(plan: &Plan) -> Result<Summary, BenchError> {
    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} {elapsed_precise} {wide_msg}");
    let bar = ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.enable_steady_tick(Duration::from_secs(1));
    let summary = plan.run(|notice| match notice {
        Notice::Starting { done, total, row, strategy } => {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
            bar.set_message(printable(&format!("{row} {strategy}")).into_owned());
        }
        Notice::Finished { done, total, run } => {
            bar.suspend(|| print::note(format_args!("[{done}/{total}] {run}")))
        }
        _ => {}
    });
    bar.finish_and_clear();
    summary
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let (plan, results) = (plan(args)?, &args.results);
    let summary = if results.quiet { plan.run(|_| {}) } else { run_showing(&plan) }?;
    print::line(&summary)?;
    summary.faults().iter().for_each(print::error);
    let lacks_proof = results.require_proof && summary.unproved() > 0;
    if lacks_proof {
        print::error(format_args!("runs that ended without a proof: {}", summary.unproved()));
    }
    if let Some(path) = &results.profile {
        replace_file(path, |out| out.write_all(summary.profile_svg().as_bytes()))?;
    }
    Ok(if plan.interrupt.load(std::sync::atomic::Ordering::Relaxed) {
        Exit::Interrupted
    } else if lacks_proof || !summary.faults().is_empty() {
        Exit::Failed
    } else {
        Exit::Success
    })
}
