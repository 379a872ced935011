//! A run that has no answer replaces no earlier one.

use std::fs;

use crate::Folder;

const FILES: [&str; 4] = ["r.json", "proof", "trace", "timeline"];
const WRITING: &str = "-o r.json --proof proof --trace trace --timeline timeline";

fn after_a_good_run() -> (Folder, [Vec<u8>; 4]) {
    let folder =
        Folder::new().with_sample("scatter.tsp").with("faulty", "a b 1\nb c -\n").with("notes", "mine");
    folder.prove(&format!("scatter.tsp {WRITING}"));
    let contents = contents(&folder);
    (folder, contents)
}

fn contents(folder: &Folder) -> [Vec<u8>; 4] {
    FILES.map(|name| fs::read(folder.path(name)).unwrap())
}

#[test]
fn a_refused_run_leaves_every_file_as_it_was() {
    let (folder, before) = after_a_good_run();
    for slip in [
        "scater.tsp",
        "faulty",
        "scatter.tsp --start nowhere",
        "scatter.tsp --stops missing",
        "scatter.tsp --no-doubling",
        "scatter.tsp --checkpoint notes",
        "scatter.tsp -o map.gpx",
    ] {
        folder.run(&format!("solve {slip} {WRITING}")).ending(2);
        assert!(contents(&folder) == before, "{slip}");
    }
}

#[test]
fn a_run_that_is_stopped_without_a_route_keeps_the_result_and_the_proof() {
    let (folder, before) = after_a_good_run();
    let hopeless = "solve scatter.tsp --no-heuristics --time-limit 0";
    let run = folder.run(&format!("{hopeless} {WRITING} -o new.json")).ending(4);
    run.saying("r.json is not written").saying("proof is not written");
    assert!(contents(&folder)[..2] == before[..2]);
    assert!(folder.read("new.json").contains(r#""status":"unknown""#));
    // Its own trace is all that the run has to show, and starts at the beginning.
    let trace = folder.read("trace");
    assert!(trace.lines().next().unwrap().contains("--no-heuristics") && trace.contains(r#""name":"read""#));
}

#[cfg(unix)]
#[test]
fn a_run_that_is_stopped_while_reading_keeps_everything() {
    let (folder, before) = after_a_good_run();
    let mut command = folder.command(&format!("solve - --time-limit 0 {WRITING}"));
    let mut solve = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
    let _open = solve.stdin.take();
    assert_eq!(solve.wait().unwrap().code(), Some(4));
    assert!(contents(&folder) == before);
}

#[test]
fn a_finished_checkpoint_says_that_nothing_is_searched() {
    let folder = Folder::new().with_sample("scatter.tsp");
    let first = folder.prove("scatter.tsp --checkpoint saved");
    assert_eq!((&first["resumed"], &first["warnings"]), (&false.into(), &serde_json::json!([])));
    let second =
        folder.run("solve scatter.tsp --checkpoint saved --json --quiet").ending(0).saying("finished").json();
    assert_eq!((&second["resumed"], &second["cost"]), (&true.into(), &first["cost"]));
    assert!(second["warnings"][0].as_str().unwrap().contains("finished search"));
}
