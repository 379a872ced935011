//! `gtsp-check`, run as a user runs it.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit status, and all that is printed.
fn run(arguments: &[&str], input: &[u8]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gtsp-check"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The checker may stop reading at the first fault.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_ends(result: (i32, String), status: i32, words: &str) {
    assert!(result.0 == status && result.1.contains(words), "{result:?} lacks {words:?}");
}

/// The proof that the manual shows.
fn example() -> String {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/proofs.md")).unwrap();
    manual.split("```text\n").nth(1).unwrap().split("```").next().unwrap().into()
}

#[test]
fn proofs_of_version_1_are_accepted() {
    assert_ends(
        run(&["town.v1"], b""),
        0,
        "optimal: the route costs 14548.8, and no route costs less than 14548.8\n",
    );
    assert_ends(run(&["open-walk.v1"], b""), 0, "optimal: the route costs 21782,");
    assert_ends(run(&["forms.v1"], b""), 0, "bounded: no route costs less than 10\n");
    assert_ends(run(&["tour.v1"], b""), 0, "optimal: the route costs 6183438,");
    assert_ends(run(&["-"], example().as_bytes()), 0, "optimal: the route costs 10,");
    assert_ends(run(&["-"], example().replace('\n', " \r\n").as_bytes()), 0, "optimal");
}

#[test]
fn each_verdict_says_what_is_proved() {
    let check = |text: String| run(&["-"], text.as_bytes());
    let weaker = example().replace("bound 10", "bound 9").replace("decimals 0", "decimals 2");
    assert_ends(
        check(weaker.clone()),
        0,
        "bounded: the route costs 0.1, and no route costs less than 0.09\n",
    );
    assert_ends(
        check(weaker.replace("route 10 0 1 2 5 4 3 0\n", "")),
        0,
        "bounded: no route costs less than 0.09\n",
    );
    let apart = "gtsp-proof 1\ndecimals 0\nstop a\nstop b\nproblem revisits 0 any\nbound none\nend\n";
    assert_ends(
        check(apart.into()),
        0,
        "infeasible: there is no route\nof: 2 nodes, 0 edges, 2 stops; open route",
    );
}

#[test]
fn the_first_fault_is_named_with_its_line() {
    let faults = [
        ("gtsp-proof 1", "from,to", "line 1: this is no proof"),
        ("gtsp-proof 1", "gtsp-proof 2", "line 1: this proof has version 2"),
        ("stop f", "stop f\redge 0 5 1", "line 8: the name \"f\\redge 0 5 1\" has a control character"),
        ("stop f", "stop f\u{2028}edge 0 5 1", "line 8: the name"),
        ("stop f", "stop\redge 0 5 1", "line 8: expected `problem`"),
        ("stop f", "node f", "line 17: with `visit-once` every node must be a stop"),
        ("row 2 1 1", "row 2 1", "line 10: expected a cost, found the end of the line"),
        ("row 2 1 1", "row 2 1 1 1", "line 10: the line should end before \"1\""),
        ("edge 0 3 3", "edge 0 3 -3", "line 14: the cost -3 is negative"),
        ("edge 0 3 3", "edge 0 6 3", "line 14: expected a node below 6, found 6"),
        ("edge 1 4 3", "edge 1 4 2", "line 24: case 0 is not refuted"),
        ("any start", "1 start", "line 18: the route starts at the wrong node"),
        ("route 10", "route 11", "line 18: the route costs 10, not 11"),
        ("5 4 3 0", "5 4 3", "line 18: the route ends at node 3, not at 0"),
        ("5 4 3 0", "5 3 0", "line 18: the route misses the stop 4"),
        ("5 4 3 0", "5 4 0", "line 18: no edge joins 4 to 0"),
        ("5 4 3 0", "5 4 5 3 0", "line 18: the route visits node 5 twice"),
        ("bound 10", "bound 11", "line 19: the proof's own route refutes its bound"),
        ("route 10 0 1 2 5 4 3 0\nbound 10", "bound 11", "line 23: case 0 is not refuted"),
        ("model tour 0\n", "end\n", "line 20: the bound needs a model"),
        ("model tour 0", "model walk 0\nfold 0", "line 21: node 0 cannot be folded, as it has 3 links"),
        ("set 0 1 2", "set 1 0", "line 21: the nodes of a set must ascend"),
        ("set 0 1 2", "set 6", "line 22: a set of this cut has no stop"),
        ("set 0 1 2", "set 0 1 2 3 4 5", "line 22: this cut leaves no stop outside"),
        ("2 subtour", "3 subtour", "line 22: this cut's right-hand side is 2, not 3"),
        ("2 subtour 0", "2 partition 0 0", "line 22: sets of this cut overlap"),
        ("2 subtour 0", "1 parity 0 0", "line 22: a parity cut needs an odd number of teeth"),
        ("2 subtour", "4 at-least", "line 23: cut 0 is not a side of a split that led to case 0"),
        ("0 8589934592", "0 -1", "line 23: a multiplier is negative"),
        ("8589934592", "170141183460469231731687303715884105727", "line 23: a sum does not fit in 128 bits"),
        ("step 0", "step 1", "line 23: there is no case 1"),
        ("step 0", "step 0 0 0 0 0 0 0\nsplit 0 1 2 sum 0 2\nstep 1", "line 26: case 2 is not refuted"),
        ("end\n", "split 0 1 2 sum 0 3\n", "line 24: a split on a sum needs an even number"),
        ("end\n", "split 0 1 1 sum 0 2\n", "line 24: there is a case 1 already"),
        ("step 0", "split 0 1 2 y 0 1\nstep 1", "line 23: a tour needs a step before"),
        ("end\n", "", "line 24: expected `set`, `cut`, `step`, `split` or `end`, found the end of the file"),
        ("end\n", "end\nend\n", "line 25: nothing may follow `end`"),
    ];
    for (old, new, fault) in faults {
        assert_ends(run(&["-"], example().replace(old, new).as_bytes()), 2, fault);
    }
}

#[test]
fn deep_trees_and_padded_lines_take_little_room_and_time() {
    let splits = String::from_iter(
        (0..200_000).map(|case| format!("split {} {} {} sum 0 2\n", 2 * case, 2 * case + 1, 2 * case + 2)),
    );
    let padded = format!("{}{}\nend\n", " 0 0".repeat(500_000), " ".repeat(1_000_000));
    let text = example().replace("\nend\n", &padded).replace("\nend\n", &format!("\n{splits}end\n"));
    assert_ends(run(&["-"], text.as_bytes()), 0, "optimal");
}

/// The potentials exclude no link within the first ring, so its two million links are examined in several batches.
#[test]
fn a_first_step_examines_more_links_than_it_keeps() {
    let (ring, bridge) = (2000, 1_000_000u64);
    let edge = |node: u64| format!("edge {node} {} 1\n", node / ring * ring + (node + 1) % ring);
    let claiming = |bound: u64| {
        let lines = [
            format!("gtsp-proof 1\ndecimals 0\n{}", "stop\n".repeat(2 * ring as usize)),
            (0..2 * ring).map(edge).collect(),
            format!("edge 0 {ring} {bridge}\nedge 1 {} {bridge}\n", ring + 1),
            format!("problem revisits any start\nbound {bound}\nmodel tour 0\nset"),
            (0..ring).map(|node| format!(" {node}")).collect(),
            format!("\ncut 2 subtour 0\nstep 0{}", " 2147483648".repeat(2 * ring as usize)),
            format!(" 0 {}\nend\n", (bridge - 1) << 32),
        ];
        run(&["-"], lines.concat().as_bytes())
    };
    let optimum = 2 * (ring - 1 + bridge);
    assert_ends(claiming(optimum), 0, "bounded: no route costs less than 2003998");
    assert_ends(claiming(optimum + 1), 2, "case 0 is not refuted");
}

#[test]
fn damaged_and_missing_files_are_faults() {
    let proof = include_bytes!("fixtures/town.v1");
    for length in [0, 1, 5, proof.len() / 2, proof.len() - 1] {
        assert_ends(run(&["-"], &proof[..length]), 2, "error: -: line ");
    }
    let mut flipped = proof.to_vec();
    flipped[proof.len() - 6] ^= 1;
    assert_ends(run(&["-"], &flipped), 2, "cannot be read");
    assert_ends(run(&["absent"], b""), 2, "error: absent: ");
    assert_ends(run(&["."], b""), 2, "error: .: ");
    assert_ends(run(&[], b""), 2, "Usage");
    assert_ends(run(&["--help"], b""), 0, "Usage");
}
