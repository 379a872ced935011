//! `gtsp-check PROOF`.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use gtsp_check::{Instance, Proof};

const USAGE: &str = "\
Checks a proof that `gtsp solve --proof` or another solver has written.

Usage: gtsp-check PROOF

PROOF is a file, or - for standard input. The exit status is 0 if the proof holds, and the bound that it proves is
printed. Otherwise it is 2, and the first fault is printed.

A proof holds its own copy of the instance. `gtsp verify FILE PROOF` also compares that copy with FILE.";

fn main() -> ExitCode {
    let result = match &Vec::from_iter(std::env::args_os().skip(1))[..] {
        [flag] if flag == "--help" || flag == "-h" => Ok(USAGE.into()),
        [flag] if flag == "--version" || flag == "-V" => {
            Ok(format!("gtsp-check {}", env!("CARGO_PKG_VERSION")))
        }
        [path] => check(path).map_err(|cause| format!("error: {}: {cause}", path.display())),
        _ => Err(USAGE.into()),
    };
    // The exit status tells the result even if nobody reads the text.
    let (_, status) = match result {
        Ok(text) => (writeln!(io::stdout(), "{text}"), 0),
        Err(text) => (writeln!(io::stderr(), "{text}"), 2),
    };
    ExitCode::from(status)
}

fn check(path: &OsStr) -> Result<String, Box<dyn std::error::Error>> {
    let input: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let proof = Proof::open(input)?;
    let subject = describe(proof.instance());
    Ok(format!("{}\n{subject}", proof.check()?))
}

fn describe(instance: &Instance) -> String {
    let shape = if instance.is_closed() { "closed" } else { "open" };
    let variant = if instance.visit_once { "each node once" } else { "revisits allowed" };
    let ends = String::from_iter(instance.fixed_ends().iter().map(|&end| format!(", an end at node {end}")));
    let (nodes, edges) = (instance.node_count(), instance.edges().count());
    format!(
        "of: {nodes} nodes, {edges} edges, {} stops; {shape} route{ends}, {variant}",
        instance.stops().count()
    )
}
