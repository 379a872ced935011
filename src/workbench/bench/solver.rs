//! One run of `gtsp solve`.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;

use super::run::{Run, Verdict, rounded};
use super::{BenchError, Job, process};
use crate::Interrupt;

/// With a tenth of its time limit, how long a run may go on past that limit before it is killed.
const GRACE: Duration = Duration::from_secs(10);

/// What we need of `solve --json`. The statistics may be those of another version.
#[derive(Deserialize)]
struct Answer {
    status: Verdict,
    cost: Option<f64>,
    lower_bound: Option<f64>,
    #[serde(default)]
    stats: Value,
}

/// `None` after an interrupt.
pub fn run(solver: &Path, job: &Job, interrupt: &Interrupt) -> Result<Option<Run>, BenchError> {
    let mut command = Command::new(process::find_program(solver)?);
    command.arg("solve").arg(std::path::absolute(&job.row.file)?);
    if let Some(stops) = &job.row.stops {
        command.arg("--stops").arg(std::path::absolute(stops)?);
    }
    command.args(job.arguments()).args(["--json", "--quiet", "--seed", &job.seed.to_string()]);
    command.args(["--time-limit", &job.time_limit.as_secs_f64().to_string()]);
    let patience = job.time_limit.saturating_add(job.time_limit / 10 + GRACE);
    let Some(ended) = process::run(&mut command, patience, interrupt)? else { return Ok(None) };

    let measured = Run::measured(job, &ended);
    let ended_in_order = matches!(ended.status.and_then(|status| status.code()), Some(0 | 3 | 4));
    Ok(Some(match serde_json::from_str(&ended.stdout) {
        Ok(answer) if ended_in_order => answered(measured, &answer),
        _ => Run { note: ended.complaint(), ..measured },
    }))
}

fn answered(measured: Run, answer: &Answer) -> Run {
    let stats = &answer.stats;
    let seconds = |key: &str| stats[key].as_f64().map(rounded);
    let total = |families: &Vec<Value>| {
        rounded(
            families.iter().filter_map(|family| family["seconds"].as_f64()).fold(0.0, |sum, each| sum + each),
        )
    };
    Run {
        status: answer.status,
        cost: answer.cost,
        lower_bound: answer.lower_bound,
        nodes: stats["nodes"].as_u64(),
        lp_solves: stats["lp_solves"].as_u64(),
        lp_iterations: stats["lp_iterations"].as_u64(),
        lp_seconds: seconds("lp_seconds"),
        separation_seconds: stats["separators"].as_array().map(total),
        branching_seconds: seconds("branching_seconds"),
        pricing_seconds: seconds("pricing_seconds"),
        heuristic_seconds: seconds("heuristic_seconds"),
        ..measured
    }
}
