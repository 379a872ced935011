//! `gtsp bound` and `gtsp export`, run as a user runs them.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// Three paths of three edges, each of cost 0.5.
const THREE_PATHS: &str = "s a 0.5\na b 0.5\nb t 0.5\ns c 0.5\nc d 0.5\nd t 0.5\ns e 0.5\ne f 0.5\nf t 0.5\n";

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
    folder: TempDir,
}

/// Runs in a new folder that holds `graph.edges` and the stop list `ends.txt`.
fn gtsp(edges: &str, arguments: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("graph.edges"), edges).unwrap();
    fs::write(folder.path().join("ends.txt"), "s\nt\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gtsp"));
    let output = command.args(arguments.split(' ')).arg("graph.edges").current_dir(&folder).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), stdout, stderr, folder }
}

#[track_caller]
fn assert_fields(arguments: &str, expected: &[(&str, f64)]) -> Value {
    let run = gtsp(THREE_PATHS, arguments);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    for &(field, value) in expected {
        assert!((report[field].as_f64().unwrap() - value).abs() < 1e-6, "{field} in {report}");
    }
    report
}

#[test]
fn bound_reports_the_papers_figures_in_the_inputs_units() {
    let closed =
        [("lower_bound", 5.0), ("subtour_bound", 4.5), ("optimum", 5.0), ("gap_closed_percent", 100.0)];
    assert_fields("bound --json --cuts subtour,parity,half-z", &closed);
    assert_fields("bound --json --cuts subtour,parity,half-z --compact", &closed);
    let open = [("integrality_gap", 0.5), ("integrality_gap_percent", 10.0), ("gap_closed_percent", 0.0)];
    assert_fields("bound --json --cuts subtour", &open);
    assert_fields("bound --json --cuts subtour --optimum 9", &[("integrality_gap_percent", 50.0)]);
    let alone = assert_fields("bound --json --cuts subtour --optimum-seconds 0", &[("lower_bound", 4.5)]);
    assert!(alone["optimum"].is_null() && alone["integrality_gap"].is_null());

    let text = gtsp(THREE_PATHS, "bound --cuts subtour").stdout;
    assert!(text.starts_with("lower bound       4.5\n") && text.contains("gap   0.5 (10.00%)\n"), "{text}");
}

#[test]
fn bound_keeps_or_removes_steiner_nodes() {
    let kept = [("lower_bound", 3.0), ("steiner_nodes", 6.0), ("edges", 9.0)];
    assert_fields("bound --json --cuts subtour --stops ends.txt", &kept);
    let removed = [("lower_bound", 3.0), ("steiner_nodes", 0.0), ("edges", 1.0), ("doubled_percent", 100.0)];
    assert_fields("bound --json --cuts subtour --stops ends.txt --remove-steiner", &removed);
}

#[test]
fn export_chooses_an_exact_model_and_the_format_of_the_extension() {
    let integers =
        |arguments| gtsp(THREE_PATHS, arguments).stdout.split_once("General").unwrap().1.to_owned();
    assert!(integers("export").contains("y_1_2") && !integers("export").contains("z_1_2"));
    assert!(integers("export --stops ends.txt").contains("z_1_2"));
    assert!(integers("export --half-degrees").contains("d_8"));
    assert!(!gtsp(THREE_PATHS, "export --integer none").stdout.contains("General"));

    let run = gtsp(THREE_PATHS, "export --output model.MPS");
    let written = fs::read_to_string(run.folder.path().join("model.MPS")).unwrap();
    assert!(written.starts_with("* gtsp model, version 1\n* stop 1 is \"s\"\n"), "{written}");
    assert!(written.contains(" y_1_2 cost 0.5\n") && run.stdout.is_empty());
    assert_eq!(written, gtsp(THREE_PATHS, "export --to mps").stdout);
}

#[test]
fn faults_get_their_cause_and_exit_status() {
    let star: String = (1..=40).map(|leaf| format!("hub leaf{leaf} 1\n")).collect();
    for (edges, arguments, status, cause) in [
        (THREE_PATHS, "bound", 2, "--cuts"),
        (THREE_PATHS, "bound --cuts subtour --optimum 4", 2, "below the lower bound 4.5"),
        (THREE_PATHS, "bound --cuts cut-parity --compact", 2, "cut-parity has no compact model"),
        (THREE_PATHS, "export --output model.txt", 2, "neither .lp nor .mps"),
        (THREE_PATHS, "export --output missing/model.lp", 1, "cannot write"),
        (&star, "export --output model.lp", 2, "too large"),
        ("a b 1\nc d 1\n", "bound --cuts parity", 3, r#""a" and "c""#),
        ("a b 1\nc d 1\n", "export", 3, r#""a" and "c""#),
    ] {
        let run = gtsp(edges, arguments);
        assert_eq!((run.status, run.stdout.as_str()), (status, ""), "{arguments}: {}", run.stderr);
        assert!(run.stderr.contains(cause), "{arguments}: {}", run.stderr);
        assert_eq!(fs::read_dir(&run.folder).unwrap().count(), 2, "{arguments} left a file");
    }
}
