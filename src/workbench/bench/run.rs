//! The record of one run, and the check of its answer.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::Job;
use super::process::{Ended, TICKS_PER_SECOND};
use super::suite::Time;

/// The version of the results file.
pub(super) const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Verdict {
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
    /// The answer contradicts the suite's optimum, or itself.
    Wrong,
    /// It crashed, hung, or refused its input.
    Failed,
    /// The row is not one that Concorde can be given.
    #[default]
    Skipped,
}

/// One line of the results file. It displays as a line for people.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub(super) version: u32,
    #[serde(with = "crate::spreadsheet")]
    pub(super) set: String,
    #[serde(with = "crate::spreadsheet")]
    pub(super) name: String,
    #[serde(with = "crate::spreadsheet")]
    pub(super) strategy: String,
    pub(super) seed: u64,
    pub(super) status: Verdict,
    pub(super) cost: Option<f64>,
    pub(super) lower_bound: Option<f64>,
    pub(super) seconds: f64,
    pub(super) cpu_seconds: Option<f64>,
    pub(super) peak_mb: Option<f64>,
    pub(super) nodes: Option<u64>,
    pub(super) lp_solves: Option<u64>,
    pub(super) lp_iterations: Option<u64>,
    pub(super) lp_seconds: Option<f64>,
    pub(super) separation_seconds: Option<f64>,
    pub(super) branching_seconds: Option<f64>,
    pub(super) pricing_seconds: Option<f64>,
    pub(super) heuristic_seconds: Option<f64>,
    pub(super) time_limit: f64,
    pub(super) args: String,
    #[serde(with = "crate::spreadsheet")]
    pub(super) note: String,
}

impl Run {
    /// A run that has not been made.
    pub(super) fn blank(job: &Job) -> Self {
        Self {
            version: VERSION,
            set: job.row.set.clone(),
            name: job.row.name.clone(),
            strategy: job.strategy().into(),
            seed: job.seed,
            time_limit: job.time_limit.as_secs_f64(),
            args: job.arguments().join(" "),
            ..Self::default()
        }
    }

    /// A run with what it used. It counts as failed until its answer has been read.
    pub(super) fn measured(job: &Job, ended: &Ended) -> Self {
        Self {
            status: Verdict::Failed,
            seconds: rounded(ended.seconds),
            cpu_seconds: ended.cpu_seconds,
            peak_mb: ended.peak_bytes.map(|bytes| (bytes as f64 / 1e5).round() / 10.0),
            ..Self::blank(job)
        }
    }

    pub(super) fn key(&self) -> (&str, &str, &str, u64) {
        (&self.set, &self.name, &self.strategy, self.seed)
    }

    pub(super) fn label(&self) -> String {
        format!("{}/{} {} seed {}", self.set, self.name, self.strategy, self.seed)
    }

    pub(super) fn is_proved(&self) -> bool {
        matches!(self.status, Verdict::Optimal | Verdict::Infeasible)
    }

    pub(super) fn is_faulty(&self) -> bool {
        matches!(self.status, Verdict::Wrong | Verdict::Failed)
    }

    /// A quick crash must not look fast, so a faulty run counts as its time limit.
    pub(super) fn time(&self, by_cpu_time: bool) -> Time {
        let seconds = match self.cpu_seconds {
            _ if self.is_faulty() => self.time_limit,
            Some(seconds) if by_cpu_time => seconds.max(1.0 / TICKS_PER_SECOND),
            _ => self.seconds,
        };
        Time { seconds, finished: self.is_proved() }
    }

    pub(super) fn check_against(&mut self, optimum: Option<f64>) {
        if let Some(fault) = self.contradiction(optimum) {
            (self.status, self.note) = (Verdict::Wrong, fault);
        }
    }

    fn contradiction(&self, optimum: Option<f64>) -> Option<String> {
        if self.status == Verdict::Optimal && (self.cost.is_none() || self.cost != self.lower_bound) {
            return Some("called optimal without a route whose cost equals the bound".into());
        }
        match (self.lower_bound, optimum, self.cost) {
            (_, Some(optimum), _) if self.status == Verdict::Infeasible => {
                Some(format!("called infeasible, but the optimum is {optimum}"))
            }
            (Some(bound), Some(optimum), _) if exceeds(bound, optimum) => {
                Some(format!("the bound {bound} is above the optimum {optimum}"))
            }
            (_, Some(optimum), Some(cost)) if exceeds(optimum, cost) => {
                Some(format!("the cost {cost} is below the optimum {optimum}"))
            }
            (Some(bound), _, Some(cost)) if exceeds(bound, cost) => {
                Some(format!("the bound {bound} is above the cost {cost}"))
            }
            _ => None,
        }
    }
}

/// Allows only for the last bit, in which two parsers of one decimal may differ.
pub(super) fn exceeds(a: f64, b: f64) -> bool {
    a > b.next_up()
}

pub(super) fn rounded(seconds: f64) -> f64 {
    (seconds * 1e4).round() / 1e4
}

impl Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}", self.label(), format!("{:?}", self.status).to_lowercase())?;
        if let Some(cost) = self.cost {
            write!(formatter, " {cost}")?;
        }
        if let Some(bound) = self.lower_bound
            && !self.is_proved()
        {
            write!(formatter, ", bound {bound}")?;
        }
        if self.status != Verdict::Skipped {
            write!(formatter, ", {:.2} s", self.seconds)?;
        }
        if let Some(cpu_seconds) = self.cpu_seconds {
            write!(formatter, ", {cpu_seconds:.2} s CPU")?;
        }
        if let Some(megabytes) = self.peak_mb {
            write!(formatter, ", {megabytes:.0} MB")?;
        }
        if let Some(nodes) = self.nodes {
            write!(formatter, ", {nodes} node{}", if nodes == 1 { "" } else { "s" })?;
        }
        if !self.note.is_empty() {
            write!(formatter, " ({})", self.note)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{Feasible, Infeasible, Optimal, Unknown, Wrong};
    use super::*;

    #[test]
    fn every_false_claim_is_wrong_and_no_true_one() {
        let large = 4e15;
        for (status, lower_bound, cost, optimum, is_wrong) in [
            (Optimal, Some(10.5), Some(10.5), Some(10.5), false),
            (Optimal, Some(11.0), Some(11.0), Some(10.0), true),
            (Optimal, Some(9.0), Some(9.0), Some(10.0), true),
            (Optimal, Some(9.0), Some(10.0), Some(10.0), true),
            (Optimal, Some(large + 1.0), Some(large + 1.0), Some(large), true),
            (Optimal, None, None, None, true),
            (Feasible, Some(10.0), Some(12.0), Some(10.0), false),
            (Feasible, Some(11.0), Some(12.0), Some(10.0), true),
            (Feasible, Some(8.0), Some(9.0), Some(10.0), true),
            (Feasible, Some(13.0), Some(12.0), None, true),
            (Unknown, Some(11.0), None, Some(10.0), true),
            (Infeasible, None, None, Some(10.0), true),
            (Infeasible, None, None, None, false),
        ] {
            let mut run = Run { status, lower_bound, cost, ..Run::default() };
            run.check_against(optimum);
            assert_eq!(run.status, if is_wrong { Wrong } else { status }, "{run} against {optimum:?}");
        }
    }
}
