//! The arguments of `gtsp solve`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{ValueEnum, ValueHint};
use graphical_tsp::{Branching, Family, Settings, View, parse_memory_size};

use crate::input_args::InputArgs;
use crate::problem_args::ProblemArgs;
use crate::{cuts, print};

const AFTER_HELP: &str = "\
Examples:
  gtsp solve roads.csv --output route.svg --output route.csv
  gtsp solve roads.csv --stops stops.txt --start Depot --open
  gtsp solve city.graphml --largest-component --output route.gpx
  gtsp solve arcs.csv --directed --stops stops.txt
  gtsp solve usa13509.tsp --visit-once --time-limit 60 --json
  gtsp solve roads.csv --plain --cuts subtour,parity --trace run.jsonl

Ctrl-C stops the search and prints the best route so far, with a valid lower bound.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub long: LongArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Stop after this long, reading included, with the best route so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,

    /// Stop once the lower bound is within this many percent of the route's cost
    #[arg(long, value_name = "PERCENT", value_parser = amount, default_value = "0", allow_negative_numbers = true)]
    gap: f64,

    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Seed of all random choices
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,

    /// Start from this route, in any form that verify reads
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub initial_route: Option<PathBuf>,

    /// Families of cuts to separate, with commas between [default: the solver's choice]
    #[arg(long, value_name = "LIST", value_parser = cuts::parser(), value_delimiter = ',')]
    cuts: Option<Vec<Family>>,

    /// Branch on single edges (y), on degree sums, or on whatever raises the bound most
    #[arg(long, value_name = "RULE", default_value = "auto")]
    branch: BranchArg,

    /// Solve on the graph's own edges, or on shortest paths between stops
    #[arg(long, value_name = "VIEW", default_value = "auto")]
    view: ViewArg,

    /// Use the method of Carr and Simonetti alone, on the graph as given; not for directed input
    #[arg(long, conflicts_with = "view")]
    plain: bool,

    /// Run no heuristics: take routes only from integral LP solutions and --initial-route
    #[arg(long)]
    no_heuristics: bool,

    /// Fail at the first reduction, cut, bound or prune that excludes this optimal route; for testing
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub audit: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Also write a .json, .csv, .tour, .sol, .svg, .geojson or .gpx file; may be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,

    /// Print no progress and no summary; warnings and errors remain
    #[arg(short, long)]
    pub quiet: bool,

    /// Write a proof of the route and the lower bound, for gtsp-check or `gtsp verify`
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub proof: Option<PathBuf>,

    /// Record the search as JSON Lines, for `gtsp report`, jq or pandas
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub trace: Option<PathBuf>,

    /// Record a timeline that Perfetto opens
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub timeline: Option<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Long runs")]
pub struct LongArgs {
    /// Save the search here from time to time and when it stops; the same command then goes on from it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub checkpoint: Option<PathBuf>,

    /// Time between checkpoints [default: 60, or more if saving would take over 1% of the time]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true, requires = "checkpoint")]
    checkpoint_every: Option<Duration>,

    /// Go on from this checkpoint, which is only read
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub resume: Option<PathBuf>,

    /// Go depth first near this much memory, and stop at it; as 500M or 1.5G, or in megabytes
    #[arg(long, value_name = "SIZE", value_parser = parse_memory_size, allow_negative_numbers = true)]
    memory_limit: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum BranchArg {
    Y,
    Degree,
    Auto,
}

#[derive(Clone, Copy, ValueEnum)]
enum ViewArg {
    Graph,
    Paths,
    Auto,
}

impl SearchArgs {
    /// The settings that need neither the instance nor the clock.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.gap_percent = self.gap;
        settings.threads = self.threads.map(NonZeroUsize::get);
        settings.seed = self.seed;
        settings.cuts = self.cuts.clone();
        settings.branching = match self.branch {
            BranchArg::Y => Branching::Y,
            BranchArg::Degree => Branching::Degree,
            BranchArg::Auto => Branching::Auto,
        };
        settings.view = match self.view {
            ViewArg::Graph => View::Graph,
            ViewArg::Paths => View::Paths,
            ViewArg::Auto => View::Auto,
        };
        settings.plain = self.plain;
        settings.no_heuristics = self.no_heuristics;
        settings
    }
}

impl LongArgs {
    pub fn apply(&self, settings: &mut Settings) {
        settings.checkpoint = self.checkpoint.clone();
        settings.checkpoint_every = self.checkpoint_every;
        settings.resume = self.resume.clone();
        settings.memory_limit = self.memory_limit;
        settings.warn = Some(Arc::new(print::warning));
    }
}

pub fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..f64::INFINITY).contains(value))
        .ok_or("expected a number, 0 or more")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    amount(text).map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
