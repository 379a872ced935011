//! Tools for research: generators, benchmarks, traces and reports.

pub mod bench;
mod chart;
pub mod generate;
pub mod report;
pub mod trace;
