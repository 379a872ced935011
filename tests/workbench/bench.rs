use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::Bench;

const SUITE: &str = "set,name,file,stops,args,required_nodes,optimum,concorde_seconds
small,revisits,triangle.edges,,,3,0.8,0.5
small,once,triangle.edges,,--visit-once,3,1.3,>150
small,pair,triangle.edges,pair.stops,,2,0.4,
";

/// A triangle's suite, and a shell script named `fake`.
fn bench_with(script: &str) -> Bench {
    let bench = Bench::with(&[
        ("suite.csv", SUITE),
        ("triangle.edges", "a b 0.2\nb c 0.2\na c 0.9\n"),
        ("pair.stops", "a\nb\n"),
        ("fake", &format!("#!/bin/sh\n{script}\n")),
    ]);
    set_permissions(bench.0.path().join("fake"), Permissions::from_mode(0o755)).unwrap();
    bench
}

fn column(bench: &Bench, title: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_path(bench.0.path().join("out.csv")).unwrap();
    let index = reader.headers().unwrap().iter().position(|other| other == title).unwrap();
    reader.records().map(|record| record.unwrap()[index].into()).collect()
}

#[test]
fn the_sample_suite_is_proved() {
    let mut command = Bench::with(&[]).gtsp("bench instances/suite.csv --require-proof");
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn strategies_and_seeds_are_run_saved_and_resumed() {
    let bench = bench_with("");
    let line = "bench suite.csv --strategy a --strategy b=--threads+1 --output out.csv --profile out.svg";
    assert!(bench.exits(0, line).out.contains("to Concorde"));
    assert_eq!(column(&bench, "cost"), ["0.8", "0.8", "1.3", "1.3", "0.4", "0.4"]);
    assert_eq!(column(&bench, "args")[3], "--visit-once --threads 1");
    assert!(bench.text("out.svg").contains(">concorde</text>"));

    let saved = bench.text("out.csv");
    assert!(bench.exits(2, line).errors.contains("add --resume or --overwrite"));
    let resumed = bench.exits(0, &format!("{line} --resume --seeds 0,5 --name on*"));
    assert_eq!(resumed.errors.lines().map(|line| &line[..5]).collect::<Vec<_>>(), ["[3/4]", "[4/4]"]);
    assert!(bench.text("out.csv").starts_with(&saved));
    assert_eq!(column(&bench, "seed")[5..], ["0", "5", "5"]);
    let changed = bench.exits(2, "bench suite.csv --strategy b=--plain --output out.csv --resume");
    assert!(changed.errors.contains("give the strategy a new name"));
}

#[test]
fn a_crash_and_a_wrong_optimum_fail_the_benchmark_but_do_not_end_it() {
    let bench = bench_with(
        r#"case "$*" in *triangle.edges\ --json*) echo dying >&2; kill -KILL $$;; esac
echo '{"status":"optimal","cost":0.4,"lower_bound":0.4}'"#,
    );
    let errors = bench.exits(1, "bench suite.csv --solver ./fake --output out.csv --quiet").errors;
    assert_eq!(column(&bench, "status"), ["failed", "wrong", "optimal"]);
    assert!(errors.contains("(SIGKILL); dying") && errors.contains("the cost 0.4 is below the optimum 1.3"));
}

#[test]
fn an_unproved_run_is_made_again_only_with_more_time() {
    let bench = bench_with(r#"echo '{"status":"feasible","cost":2,"lower_bound":0}'"#);
    let line = "bench suite.csv --name pair --solver ./fake --output out.csv --resume --time-limit";
    let runs =
        ["50", "40", "60"].map(|limit| bench.exits(0, &format!("{line} {limit}")).errors.lines().count());
    assert_eq!((runs, column(&bench, "time_limit")), ([1, 0, 1], vec!["60.0".into()]));
    assert!(bench.exits(1, &format!("{line} 60 --require-proof")).errors.contains("without a proof: 1"));
}

#[test]
fn concorde_gets_the_shortest_path_matrix_in_a_folder_of_its_own() {
    let bench = bench_with(r#"cp "$3" "${0%/*}/given"; touch scratch; echo "Optimal Solution: 8.00""#);
    let printed = bench.exits(0, "bench suite.csv --concorde ./fake --seeds 0,1 --output out.csv");
    assert!(bench.text("given").ends_with("EDGE_WEIGHT_SECTION\n0\n2 0\n4 2 0\nEOF\n"));
    assert!(!bench.0.path().join("scratch").exists() && printed.out.contains("measured here"));
    let of_concorde = |title| column(&bench, title).into_iter().skip(2).step_by(3).collect::<Vec<_>>();
    assert_eq!(of_concorde("status"), ["optimal", "skipped", "skipped"]);
    assert_eq!(of_concorde("cost"), ["0.8", "", ""]);
}

#[test]
fn concorde_gets_two_nodes_for_each_stop_of_a_directed_row() {
    let bench = bench_with(r#"cp "$3" "${0%/*}/given"; echo "Optimal Solution: 63.00""#);
    let suite = "set,name,file,stops,args,required_nodes,optimum,concorde_seconds\n\
                 one-way,ring,ring.edges,,--directed,3,1.5,\n";
    std::fs::write(bench.0.path().join("suite.csv"), suite).unwrap();
    std::fs::write(bench.0.path().join("ring.edges"), "a b 0.2\nb c 0.4\nc a 0.9\n").unwrap();
    bench.exits(0, "bench suite.csv --concorde ./fake --output out.csv");
    let doubled = "0\n32 0\n32 32 0\n0 18 22 0\n29 0 20 32 0\n25 27 0 32 32 0\nEOF\n";
    assert!(bench.text("given").ends_with(doubled), "{}", bench.text("given"));
    assert_eq!(column(&bench, "cost"), ["1.5", "1.5"]);
}

#[test]
fn concorde_is_stopped_at_its_limit_and_its_crash_gives_no_time() {
    let line = "bench suite.csv --name revisits --concorde ./fake --output out.csv";
    let slow = bench_with("exec sleep 600");
    assert!(slow.exits(0, &format!("{line} --concorde-time-limit 0.2")).out.contains(">0.200"));
    assert_eq!(column(&slow, "status"), ["optimal", "unknown"]);

    let broken = bench_with("echo 'FATAL ERROR - received signal' >&2");
    assert!(!broken.exits(0, line).out.contains("Concorde s"));
    assert_eq!(column(&broken, "status"), ["optimal", "failed"]);
}

#[test]
fn an_interrupt_keeps_the_runs_that_ended() {
    let bench = bench_with(
        r#"case "$*" in *--visit-once*) echo started > second; exec sleep 600;; esac
echo '{"status":"optimal","cost":0.8,"lower_bound":0.8}'"#,
    );
    let mut command = bench.gtsp("bench suite.csv --solver ./fake --output out.csv --quiet");
    let mut running = command.stdout(Stdio::null()).spawn().unwrap();
    bench.await_text("second", "started");
    assert!(
        Command::new("sh").arg("-c").arg(format!("kill -TERM {}", running.id())).status().unwrap().success()
    );
    assert_eq!(running.wait().unwrap().code(), Some(130));
    assert_eq!(column(&bench, "name"), ["revisits"]);
}

#[test]
fn mistakes_are_found_before_the_first_run() {
    let bench = bench_with("");
    bench.exits(0, "generate three-paths --output notes.txt");
    for (arguments, cause) in [
        ("--strategy a --strategy b=--cuts+nonsense", "strategy b: invalid value 'nonsense'"),
        ("--strategy a=--seed+3", "cannot be used multiple times"),
        ("--strategy a --strategy a=--plain", "two strategies are named a"),
        ("--concorde ./absent", "there is no program ./absent"),
        ("--set large", "no row is in a set named large"),
        ("--output triangle.edges --resume", "triangle.edges is an input"),
        ("--output notes.txt --resume", "cannot resume notes.txt"),
    ] {
        let errors = bench.exits(2, &format!("bench suite.csv {arguments}")).errors;
        assert!(errors.contains(cause) && !errors.contains("[1/"), "{errors}");
    }
}
