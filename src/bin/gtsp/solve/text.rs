//! The result and the closing summary, for people.

use std::io::{self, IsTerminal, Write};

use graphical_tsp::output::{Amount, describe, gap_percent, shortened};
use graphical_tsp::{Cost, Instance, Outcome, Problem, Stats, Status, StopReason};

use crate::print;

/// On a terminal, more of a route would scroll the cost out of sight.
const TERMINAL_NODES: usize = 300;

/// `order` has the stops if they have names of their own.
pub fn write_result(
    instance: &Instance,
    problem: &Problem,
    outcome: &Outcome,
    order: &[&str],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "problem:     {}", describe(instance, problem))?;
    write_status(outcome.status, outcome.stop_reason, out)?;
    if let Some(route) = &outcome.route {
        writeln!(out, "cost:        {}", Amount::new(route.cost, instance))?;
        if !instance.required().is_empty() {
            writeln!(out, "service:     {}", Amount::new(route.service_cost(), instance))?;
            writeln!(out, "deadheading: {}", Amount::new(route.cost - route.service_cost(), instance))?;
        }
    }
    if let Some(bound) = outcome.lower_bound {
        writeln!(out, "lower bound: {}", Amount::new(bound, instance))?;
    }
    let Some(route) = &outcome.route else { return Ok(()) };
    if let Some(bound) = outcome.lower_bound {
        writeln!(out, "gap:         {}", gap(route.cost, bound))?;
    }
    let most = if io::stdout().is_terminal() { TERMINAL_NODES } else { usize::MAX };
    write!(out, "route:       {}", names(instance, &route.walk, most))?;
    if route.walk.len() > most {
        write!(out, " (for all, redirect the output or use --output)")?;
    }
    if !order.is_empty() {
        write!(out, "\nstops:       {}", shortened(order.iter().copied(), most))?;
    }
    writeln!(out)
}

pub fn write_status(status: Status, reason: Option<StopReason>, out: &mut dyn Write) -> io::Result<()> {
    let reason = reason.map(|reason| format!(" ({reason})")).unwrap_or_default();
    writeln!(out, "status:      {status}{reason}")
}

/// The gap to three decimals, rounded up so that only a proof shows as zero.
pub fn gap(cost: Cost, lower_bound: Cost) -> String {
    format!("{:.3}%", (gap_percent(cost, lower_bound) * 1e3).ceil() / 1e3)
}

fn names(instance: &Instance, nodes: &[u32], most: usize) -> String {
    shortened(nodes.iter().map(|&node| instance.names()[node as usize].as_str()), most)
}

/// Prints where the time went, with a row for each separator.
pub fn print_summary(stats: &Stats) {
    print::note("");
    if stats.lp_solves == 0 && stats.heuristic_seconds == 0.0 {
        return;
    }
    let row = |[name, seconds, calls, found, applied]: [&str; 5]| {
        format!("{name:<16} {seconds:>9} {calls:>10} {found:>10} {applied:>10}").trim_end().to_owned()
    };
    let time = |seconds: f64| format!("{seconds:.3}");
    if !stats.separators.is_empty() {
        print::heading(row(["separator", "seconds", "calls", "found", "applied"]));
        for family in &stats.separators {
            let [calls, found, applied] = [family.calls, family.found, family.applied].map(|n| n.to_string());
            print::note(row([&family.name, &time(family.seconds), &calls, &found, &applied]));
        }
        print::note("");
    }
    print::heading(row(["other work", "seconds", "calls", "iterations", ""]));
    let [solves, iterations] = [stats.lp_solves, stats.lp_iterations].map(|count| count.to_string());
    print::note(row(["LP", &time(stats.lp_seconds), &solves, &iterations, ""]));
    for (name, seconds) in [
        ("branching", stats.branching_seconds),
        ("pricing", stats.pricing_seconds),
        ("heuristics", stats.heuristic_seconds),
    ] {
        print::note(row([name, &time(seconds), "", "", ""]));
    }
    print::note("");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_proof_shows_no_gap() {
        assert_eq!(gap(100_000_001, 100_000_000), "0.001%");
        assert_eq!(gap(7, 7), "0.000%");
    }
}
