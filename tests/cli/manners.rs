//! Streams, colour, help and usage errors.

use std::process::Stdio;

use crate::{Folder, Run};

#[test]
fn the_result_goes_to_standard_output_and_all_else_to_standard_error() {
    let run = Folder::new().with_sample("three-paths.edges").run("solve three-paths.edges --plain").ending(0);
    let labels: Vec<_> = run.out.lines().map(|line| line.split_once(':').unwrap().0).collect();
    assert_eq!(labels, ["problem", "status", "cost", "lower bound", "gap", "route"]);
    let last_row = run.err.lines().rfind(|line| line.ends_with('%')).unwrap();
    assert!(last_row.split_whitespace().rev().take(4).eq(["0.000%", "14", "14", "0"]), "{last_row}");
    run.saying("nodes: 11, edges: 12, stops: 11")
        .saying("best route")
        .saying("\nsubtour ")
        .saying("\nparity ");
}

#[test]
fn two_quiet_runs_at_once_say_nothing_and_write_nothing() {
    let folder = Folder::new().with_sample("warehouse.stp");
    let modified = || folder.path(".").metadata().unwrap().modified().unwrap();
    let before = modified();
    let mut command = folder.command("solve warehouse.stp --json --quiet");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    for child in [command.spawn().unwrap(), command.spawn().unwrap()] {
        let run = Run::of(child.wait_with_output().unwrap()).ending(0).printing("optimal");
        assert_eq!((run.err.as_str(), run.out.lines().count()), ("", 1));
    }
    // Root may write in a read-only folder, but even a file that came and went would change this.
    assert_eq!(modified(), before);
}

#[test]
fn closed_pipes_are_no_failure() {
    let folder = Folder::with_graph("a-b:3 b-c:4 c-a:5").with("route", "a\nb\nc\n");
    for arguments in ["solve graph", "solve graph --json", "verify graph route", "completions bash", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        command.env("RUST_LOG", "trace").stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(0), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_result_that_cannot_be_printed_is_a_failure() {
    let folder = Folder::with_graph("a-b:7");
    let full = std::fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let output = folder.command("solve graph").stdout(full).output().unwrap();
    Run::of(output).ending(1).saying("cannot write to standard output");
}

#[test]
fn colour_is_for_terminals_and_those_who_ask() {
    let folder = Folder::new();
    let coloured = |variables: &[&str]| {
        let mut command = folder.command("solve missing");
        command.envs(variables.iter().map(|name| (name, "1")));
        Run::of(command.output().unwrap()).ending(2).err.contains('\x1b')
    };
    assert!(!coloured(&[]) && coloured(&["CLICOLOR_FORCE"]) && !coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn rust_log_shows_the_search() {
    let folder = Folder::new().with_sample("three-paths.edges");
    let output =
        folder.command("solve three-paths.edges --plain --json -q").env("RUST_LOG", "debug").output();
    assert_eq!(Run::of(output.unwrap()).saying("DEBUG").saying("subtour").json()["cost"], 14);
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    let folder = Folder::new();
    for command in ["", "solve", "verify"] {
        folder.run(&format!("{command} --help")).ending(0).printing(&format!("Examples:\n  gtsp {command}"));
    }
    for shell in ["bash", "zsh", "fish"] {
        folder.run(&format!("completions {shell}")).ending(0).printing("time-limit").printing("cut-parity");
    }
}

#[test]
#[cfg(unix)]
fn the_examples_of_completions_work_in_a_fresh_home() {
    let home = Folder::new();
    let help = home.run("completions --help").out;
    let examples = help.split_once("Examples:").unwrap().1.replace("gtsp completions", "\"$0\" completions");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-ec", &examples, env!("CARGO_BIN_EXE_gtsp")]).env("HOME", home.path(""));
    assert!(shell.status().unwrap().success());
    for script in [
        ".local/share/bash-completion/completions/gtsp",
        ".config/fish/completions/gtsp.fish",
        ".zfunc/_gtsp",
    ] {
        assert!(home.read(script).contains("time-limit"), "{script}");
    }
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = Folder::with_graph("Depot-b:1");
    for (flags, cause) in [
        ("--visit-once --no-doubling", "cannot be used with"),
        ("--end b --open", "cannot be used with"),
        ("--time-limit -1", "0 or more"),
        ("--gap NaN", "0 or more"),
        ("--threads 0", "--threads"),
        ("--cuts subtour,blossoms", "half-z"),
        ("--start depot", "there is no node depot for --start; did you mean Depot?"),
        ("--end z", "there is no node z for --end"),
    ] {
        assert_eq!(folder.run(&format!("solve graph {flags}")).ending(2).saying(cause).out, "");
    }
}
