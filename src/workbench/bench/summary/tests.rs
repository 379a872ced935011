use std::path::Path;

use super::*;

fn row(name: &str, nodes: u64, seconds: f64) -> Row {
    let concorde = Some(Time { seconds, finished: seconds < 150.0 });
    Row { set: "road".into(), name: name.into(), required_nodes: Some(nodes), concorde, ..Row::default() }
}

fn run(name: &str, strategy: &str, status: Verdict, seconds: f64) -> Run {
    let (set, name, strategy) = ("road".into(), name.into(), strategy.into());
    Run {
        set,
        name,
        strategy,
        status,
        seconds,
        time_limit: 60.0,
        peak_mb: Some(seconds * 10.0),
        ..Run::default()
    }
}

fn summary(rows: Vec<Row>, strategies: &[&str], runs: &[Run]) -> Summary {
    let mut plan = Plan::new(Path::new("gtsp"), rows);
    plan.strategies = strategies.iter().map(|name| name.parse().unwrap()).collect();
    Summary::new(&plan, runs)
}

fn assert_has(summary: &Summary, line: &str) {
    let squeezed = summary.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(squeezed.contains(line), "no {line:?} in\n{summary}");
}

#[test]
fn ratios_leave_out_quick_rows_and_count_a_timeout_as_its_limit() {
    let rows = vec![row("quick", 600, 0.29), row("small", 499, 0.3), row("large", 500, 150.0)];
    let times = [("quick", 9.0), ("small", 0.6), ("small", 2.4), ("large", 1.5)];
    let summary =
        summary(rows, &["a"], &times.map(|(name, seconds)| run(name, "a", Verdict::Optimal, seconds)));
    assert_has(&summary, "| road | large | 500 | >150 | 1.50 | 0.0100 |");
    assert_has(&summary, "| road | a | 3/3 | 11.7 | 90 | 0.200 (2) | 0.0100 (1) | small 4.00 |");
    assert_has(&summary, "| a | 33% | 33% | 33% |");
    assert_has(&summary, "| concorde | 67% | 67% | 67% | 67% | 67% | 67% | 67% |");
    assert_eq!((summary.faults().len(), summary.unproved()), (0, 0));
}

#[test]
fn a_quick_crash_counts_as_the_time_limit() {
    let runs = [run("x", "a", Verdict::Optimal, 2.0), run("x", "b", Verdict::Failed, 0.1)];
    let summary = summary(vec![row("x", 9, 3.0)], &["a", "b"], &runs);
    assert_has(&summary, "| road | b | 0/1 | 60.0 | 1 | >30.0 | >20.0 (1) | x >20.0 |");
    assert_eq!((summary.faults().len(), summary.unproved()), (1, 1));
}

#[test]
fn runs_check_each_other_when_no_optimum_is_known() {
    let proved =
        |strategy, cost| Run { cost, lower_bound: cost, ..run("x", strategy, Verdict::Optimal, 1.0) };
    let faults =
        |second| summary(vec![row("x", 9, 3.0)], &["a", "b"], &[proved("a", Some(7.0)), second]).faults;
    assert!(faults(proved("b", Some(7.0))).is_empty());
    assert!(faults(proved("b", Some(8.0)))[0].ends_with("but road/x a seed 0 found a route of cost 7"));
    assert_eq!(faults(run("x", "b", Verdict::Infeasible, 1.0)).len(), 1);
}

#[test]
fn cpu_time_can_stand_for_wall_time() {
    let mut plan = Plan::new(Path::new("gtsp"), vec![row("x", 9, 4.0), row("y", 9, 1.0)]);
    plan.by_cpu_time = true;
    let timed = |name, cpu| Run { cpu_seconds: Some(cpu), ..run(name, "default", Verdict::Optimal, 9.0) };
    let summary = Summary::new(&plan, &[timed("x", 1.0), timed("y", 0.0)]);
    assert_has(&summary, "| 0.0500 (2) | x 0.250 | Ratios are geometric means of CPU time");
}
