//! Tools for research: generators, benchmarks, traces and reports.

pub mod generate;
pub mod trace;
