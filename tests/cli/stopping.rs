//! Limits and signals.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::{Folder, Run, tsplib_points, walk};

/// Far too many points to prove while a test waits.
const HARD: usize = 3000;

fn hard_instance() -> Folder {
    let mut random = fastrand::Rng::with_seed(3);
    let points = (0..HARD).map(|_| (random.f64() * 1e6, random.f64() * 1e6));
    Folder::new().with("graph", &tsplib_points(points))
}

fn spawn(folder: &Folder, arguments: &str) -> Child {
    let mut command = folder.command(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[track_caller]
fn assert_stopped_with_route(result: &Value, reason: &str) {
    assert_eq!((&result["status"], &result["stop_reason"]), (&json!("feasible"), &json!(reason)));
    assert!(result["lower_bound"].as_i64().unwrap() < result["cost"].as_i64().unwrap());
    assert!(walk(result).len() > HARD);
}

#[test]
fn limits_give_a_route_and_a_bound() {
    let folder = hard_instance();
    let timed = folder.run("solve graph --time-limit 1 --json -q -o r.tour").ending(0).json();
    assert_stopped_with_route(&timed, "time-limit");
    folder.run("verify graph r.tour").ending(0).printing(&format!("cost {} ", timed["cost"]));
    let close = folder.run("solve graph --gap 90 --json -q").ending(0).json();
    assert_stopped_with_route(&close, "gap-limit");
    assert!(close["gap"].as_f64().unwrap() <= 90.0);
}

/// Starts `command`, and closes its standard error once that has shown a route.
fn spawn_until_it_has_a_route(mut command: Command) -> Child {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.any(|line| line.unwrap().contains("best route")));
    child
}

#[test]
fn a_signal_gives_the_best_route() {
    let folder = hard_instance();
    for name in ["INT", "TERM"] {
        let child = spawn_until_it_has_a_route(folder.command("solve graph --json"));
        signal(&child, name);
        let run = Run::of(child.wait_with_output().unwrap());
        assert_stopped_with_route(&run.ending(130).json(), "interrupted");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_terminal_or_a_limit_on_cpu_time_leaves_the_route_in_its_file() {
    let folder = hard_instance();
    for name in ["HUP", "XCPU"] {
        // The tests may themselves run under `nohup`.
        let mut command = Command::new("env");
        command.args([
            "--default-signal",
            env!("CARGO_BIN_EXE_gtsp"),
            "solve",
            "graph",
            "-o",
            &format!("{name}.json"),
        ]);
        command.current_dir(folder.path(""));
        let mut child = spawn_until_it_has_a_route(command);
        drop(child.stdout.take());
        signal(&child, name);
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_stopped_with_route(
            &serde_json::from_str(&folder.read(&format!("{name}.json"))).unwrap(),
            "interrupted",
        );
    }
}

#[test]
fn under_nohup_a_closed_terminal_stops_nothing() {
    let folder = hard_instance();
    let child =
        spawn_until_it_has_a_route(folder.command_after("trap '' HUP", "solve graph --json --time-limit 2"));
    signal(&child, "HUP");
    assert_stopped_with_route(&Run::of(child.wait_with_output().unwrap()).ending(0).json(), "time-limit");
}

#[test]
fn reading_stops_too() {
    let folder = Folder::new();
    for (flags, code, reason) in [("--time-limit 0.2", 4, "time-limit"), ("", 130, "interrupted")] {
        let mut child = spawn(&folder, &format!("solve - --json {flags}"));
        let mut unfinished = child.stdin.take().unwrap();
        if flags.is_empty() {
            // More than a pipe holds, so reading has begun when this returns.
            unfinished.write_all("a b 1\n".repeat(300_000).as_bytes()).unwrap();
            signal(&child, "INT");
        }
        let result = Run::of(child.wait_with_output().unwrap()).ending(code).json();
        assert_eq!((&result["status"], &result["stop_reason"]), (&json!("unknown"), &json!(reason)));
    }
}
