//! What a solve reports, while it runs and when it ends.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Cost, Edge, Instance, Problem, Variant};

/// What is known about the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The route's cost equals the proved bound.
    Optimal,
    /// There is a route, but no proof that it is the cheapest.
    Feasible,
    /// It is proved that no route exists.
    Infeasible,
    /// A limit was reached before any route was found.
    Unknown,
}

impl Status {
    /// The name in results and traces.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Optimal | Self::Infeasible => self.name(),
            Self::Feasible => "feasible, not proved optimal",
            Self::Unknown => "unknown, no route found",
        })
    }
}

/// Why a solve ended before its proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StopReason {
    /// [`Settings::time_limit`](crate::Settings::time_limit) has passed.
    TimeLimit,
    /// The route is within [`Settings::gap_percent`](crate::Settings::gap_percent) of the bound.
    GapLimit,
    /// [`Settings::interrupt`](crate::Settings::interrupt) was set.
    Interrupted,
    /// The process has reached [`Settings::memory_limit`](crate::Settings::memory_limit).
    MemoryLimit,
    /// Without doubling, the proof needs every edge listed, and the complete graph is too large for that.
    SizeLimit,
    /// The route needs costs so far above the others that the last units cannot be proved, or the
    /// [rounding](Instance::resolution) of the costs could hide a noticeably cheaper route.
    PrecisionLimit,
}

impl StopReason {
    /// The name in results and traces.
    pub fn name(self) -> &'static str {
        match self {
            Self::TimeLimit => "time-limit",
            Self::GapLimit => "gap-limit",
            Self::Interrupted => "interrupted",
            Self::MemoryLimit => "memory-limit",
            Self::SizeLimit => "size-limit",
            Self::PrecisionLimit => "precision-limit",
        }
    }
}

impl fmt::Display for StopReason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::TimeLimit => "time limit reached",
            Self::GapLimit => "gap limit reached",
            Self::Interrupted => "interrupted",
            Self::MemoryLimit => "memory limit reached",
            Self::SizeLimit => "too many nodes to list every edge",
            Self::PrecisionLimit => "the costs differ too much in size",
        })
    }
}

/// A walk that has been checked against the instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// Nodes in order. A closed walk of any length repeats its first node last.
    pub walk: Vec<u32>,
    /// The cost of each step of the walk.
    pub legs: Vec<Cost>,
    /// The sum of the legs.
    pub cost: Cost,
    /// The edge or arc that each step takes, by its index in the [`Network`](crate::Network). Empty for a complete graph.
    pub edges: Vec<u32>,
    /// Whether each step is the first along a [required](Instance::required) street. Empty if there is no such street.
    pub serves: Vec<bool>,
}

impl Route {
    /// Its cost in the input's units before any rounding; see [`Instance::resolution`]. `None` if
    /// rounding lost no digits, so that [`Route::cost`] is exact.
    pub fn unrounded_cost(&self, instance: &Instance, problem: &Problem) -> Option<f64> {
        instance.unrounded_sum_by_index(&self.edges).or_else(|| {
            let legs = self.walk.windows(2).zip(&self.legs).map(|(ends, &cost)| Edge {
                u: ends[0],
                v: ends[1],
                cost,
            });
            instance.unrounded_sum(&Vec::from_iter(legs), problem.variant == Variant::NoDoubling)
        })
    }

    /// The sum of the legs that serve a required street. The rest of the cost is deadheading.
    pub fn service_cost(&self) -> Cost {
        self.legs.iter().zip(&self.serves).filter_map(|(&leg, &serves)| serves.then_some(leg)).sum()
    }
}

/// The result of a solve. Costs are in the instance's integer units.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What is known about the optimum.
    pub status: Status,
    /// The best route found.
    pub route: Option<Route>,
    /// No route is cheaper. `None` when the instance is infeasible.
    pub lower_bound: Option<Cost>,
    /// Why there is no proof, if there is none.
    pub stop_reason: Option<StopReason>,
    /// The stops that no one route can visit along with the rest, when that is why there is no route.
    pub cut_off: Vec<u32>,
    /// In a directed network, those of `cut_off` to which no path leads from the strong component with the
    /// most stops, or from the fixed start of an open route.
    pub cannot_be_reached: Vec<u32>,
    /// Likewise those from which no path leads to that component, or to the fixed end of an open route.
    /// A stop may be in both lists. On an open route it may be in neither, if it lies on a side branch.
    pub cannot_be_left: Vec<u32>,
    /// Why the file of [`Settings::proof`](crate::Settings::proof) could not be written at the end, as on a full disk. An
    /// older file is then left as it was.
    pub proof_failure: Option<String>,
    /// Why the last save of [`Settings::checkpoint`](crate::Settings::checkpoint) failed. The file then holds an earlier state.
    pub checkpoint_failure: Option<String>,
    /// All that [`Settings::warn`](field@crate::Settings::warn) was told, or would have been. The JSON result lists these, so a caller may
    /// add those of the reader.
    pub warnings: Vec<String>,
    /// Whether the solve went on from a checkpoint. The times and counts are those of this run alone.
    pub is_resumed: bool,
    /// The wall time of the solve.
    pub seconds: f64,
    /// Where the work went.
    pub stats: Stats,
}

impl Outcome {
    /// A sentence for each file of the settings that could not be written at the end.
    pub fn write_failures(&self) -> impl Iterator<Item = String> {
        let checkpoint = self.checkpoint_failure.iter();
        let checkpoint = checkpoint.map(|cause| format!("the checkpoint lacks the end of this run: {cause}"));
        self.proof_failure.iter().cloned().chain(checkpoint)
    }
}

/// The state of a running solve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Since the solve began.
    pub seconds: f64,
    /// Search nodes solved.
    pub nodes: u64,
    /// Search nodes that wait to be solved.
    pub open_nodes: u64,
    /// No route is cheaper.
    pub lower_bound: Cost,
    /// The cost of the best route so far.
    pub best_cost: Option<Cost>,
}

/// Where the work went.
///
/// Each time is the sum of the wall times of such steps. Steps that run side by side all count, while one that
/// spreads over several threads, as strong branching and some separators do, counts once.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stats {
    /// Search nodes solved.
    pub nodes: u64,
    /// LP solves, with those of strong branching.
    pub lp_solves: u64,
    /// Simplex iterations of those solves.
    pub lp_iterations: u64,
    /// The time in those solves.
    pub lp_seconds: f64,
    /// Strong branching, with its LP solves.
    pub branching_seconds: f64,
    /// Pricing, the exact bound and elimination.
    pub pricing_seconds: f64,
    /// The route heuristics.
    pub heuristic_seconds: f64,
    /// One record for each family that was called, and one for the pool.
    pub separators: Vec<FamilyStats>,
}

/// The record of one separator.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FamilyStats {
    /// The family's name.
    pub name: String,
    /// How often it ran.
    pub calls: u64,
    /// The time in those calls.
    pub seconds: f64,
    /// Violated cuts returned.
    pub found: u64,
    /// Cuts that entered an LP.
    pub applied: u64,
}

impl FamilyStats {
    pub(crate) fn record_call(&mut self, found: usize, elapsed: std::time::Duration) {
        self.calls += 1;
        self.seconds += elapsed.as_secs_f64();
        self.found += found as u64;
    }
}

impl Stats {
    /// Adds the work of `other`.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.lp_solves += other.lp_solves;
        self.lp_iterations += other.lp_iterations;
        self.lp_seconds += other.lp_seconds;
        self.branching_seconds += other.branching_seconds;
        self.pricing_seconds += other.pricing_seconds;
        self.heuristic_seconds += other.heuristic_seconds;
        for theirs in &other.separators {
            let ours = self.family(&theirs.name);
            ours.calls += theirs.calls;
            ours.seconds += theirs.seconds;
            ours.found += theirs.found;
            ours.applied += theirs.applied;
        }
    }

    /// The record of the separator `name`, begun if there is none.
    pub(crate) fn family(&mut self, name: &str) -> &mut FamilyStats {
        let known = self.separators.iter().position(|family| family.name == name);
        let index = known.unwrap_or_else(|| {
            self.separators.push(FamilyStats { name: name.into(), ..FamilyStats::default() });
            self.separators.len() - 1
        });
        &mut self.separators[index]
    }
}
