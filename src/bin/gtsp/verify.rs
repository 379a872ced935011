//! `gtsp verify`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use clap::ValueHint;
use graphical_tsp::input::Loaded;
use graphical_tsp::output::{Amount, describe, direction_warning};
use graphical_tsp::{Cost, Instance, Problem, Variant, check_route, check_route_along, proof};
use serde_json::Value;

use crate::failure::{Exit, Failure};
use crate::guard::{Guard, Role};
use crate::input_args::InputArgs;
use crate::print;
use crate::problem_args::{ProblemArgs, read_route};

const AFTER_HELP: &str = "\
Examples:
  gtsp verify roads.csv route.json --stops stops.txt
  gtsp verify pcb442.tsp pcb442.opt.tour --visit-once
  gtsp verify pcb442.tsp pcb442.proof --visit-once

Give the flags that describe the problem, as for solve. The exit status is 0 for a valid route or proof
and 2 for any other. A valid route need not be the cheapest. A proof is valid if gtsp-check accepts it and
it is of this instance and problem.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// JSON or CSV from gtsp, a TSPLIB tour, a Concorde solution, or one node name a line; or a proof
    #[arg(value_hint = ValueHint::FilePath)]
    route: PathBuf,

    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    problem: ProblemArgs,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    Guard::default().reads(Role::Input, args.input.files().chain([&args.route]))?;
    let loaded = args.input.load()?;
    loaded.warnings.iter().for_each(print::warning);
    let (instance, problem) = (&loaded.instance, args.problem.named().resolve(&loaded, print::warning)?);
    if problem.variant == Variant::NoDoubling && instance.is_directed() {
        return Err(Failure::bad_input(
            "--no-doubling has no meaning for directed input; --undirected takes the cheaper direction of each pair",
        ));
    }
    let is_valid = match open_proof(&args.route) {
        Some(proof) => verify_proof(args, instance, &problem, proof)?,
        None => verify_route(args, &loaded, &problem).map_err(|failure| failure.of_misfit(&loaded))?,
    };
    if !is_valid {
        loaded.advice_on_misfit("").into_iter().for_each(print::note);
    }
    Ok(if is_valid { Exit::Success } else { Exit::BadInput })
}

/// `None` if `path` is anything else, or a pipe, which cannot be looked into and then opened again.
fn open_proof(path: &Path) -> Option<Box<dyn BufRead>> {
    let mut source: Box<dyn BufRead> = match path {
        _ if path == Path::new("-") => Box::new(io::stdin().lock()),
        _ if path.is_file() => Box::new(BufReader::new(File::open(path).ok()?)),
        _ => return None,
    };
    source.fill_buf().is_ok_and(proof::is_proof).then_some(source)
}

fn verify_proof(
    args: &Args,
    instance: &Instance,
    problem: &Problem,
    proof: impl Read,
) -> Result<bool, Failure> {
    let verdict = proof::verify(instance, problem, proof);
    let amount =
        |cost: Option<Cost>| cost.map_or("null".into(), |cost| Amount::new(cost, instance).to_string());
    print::line(match (&verdict, args.json) {
        (Ok(verdict), false) => format!("valid: {verdict} ({})", describe(instance, problem)),
        (Err(fault), false) => format!("invalid: {fault}"),
        (Ok(verdict), true) => format!(
            r#"{{"version":1,"valid":true,"status":"{}","cost":{},"lower_bound":{},"fault":null}}"#,
            verdict.status(),
            amount(verdict.cost),
            amount(verdict.bound)
        ),
        (Err(fault), true) => format!(
            r#"{{"version":1,"valid":false,"status":null,"cost":null,"lower_bound":null,"fault":{}}}"#,
            Value::from(fault.to_string())
        ),
    })?;
    Ok(verdict.is_ok())
}

fn verify_route(args: &Args, loaded: &Loaded, problem: &Problem) -> Result<bool, Failure> {
    let instance = &loaded.instance;
    let listed = read_route(&args.route, instance, &args.problem)?;
    let route = match &listed.edges {
        Some(edges) => check_route_along(instance, problem, &listed.walk, edges),
        None => check_route(instance, problem, &listed.walk),
    };
    route.iter().filter_map(|route| direction_warning(loaded, route)).for_each(print::warning);
    let verdict = route.map(|route| Amount::new(route.cost, instance));
    print::line(match (&verdict, args.json) {
        (Ok(cost), false) => format!("valid: cost {cost} ({})", describe(instance, problem)),
        (Err(fault), false) => format!("invalid: {fault}"),
        (Ok(cost), true) => format!(r#"{{"version":1,"valid":true,"cost":{cost},"fault":null}}"#),
        (Err(fault), true) => {
            format!(r#"{{"version":1,"valid":false,"cost":null,"fault":{}}}"#, Value::from(fault.to_string()))
        }
    })?;
    Ok(verdict.is_ok())
}
