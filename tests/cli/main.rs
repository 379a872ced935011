//! The `gtsp` command, run as a user runs it.

mod cases;
mod directed;
mod files;
mod flag_pairs;
mod guard;
mod kept;
mod long;
mod manners;
mod maps;
mod misread;
mod proofs;
mod required;
#[cfg(unix)]
mod stopping;
mod stored;
mod trust;
mod untidy;
mod verify;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// An empty folder to run in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder whose file `graph` holds edges written as `a-b:5 b-c:2`.
    fn with_graph(edges: &str) -> Self {
        let lines: String =
            edges.split_whitespace().map(|edge| edge.replace(['-', ':'], " ") + "\n").collect();
        Self::new().with("graph", &lines)
    }

    fn with(self, name: &str, content: &str) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Adds a copy of one of the sample instances.
    fn with_sample(self, name: &str) -> Self {
        fs::copy(format!("{}/instances/{name}", env!("CARGO_MANIFEST_DIR")), self.path(name)).unwrap();
        self
    }

    /// A folder with a copy of each file in `tests/cli/inputs`.
    fn with_inputs() -> Self {
        Self::copy_of("inputs")
    }

    fn copy_of(name: &str) -> Self {
        let folder = Self::new();
        for file in fs::read_dir(format!("{}/tests/cli/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
            let file = file.unwrap();
            fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gtsp"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        for variable in ["RUST_LOG", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command
    }

    fn run(&self, arguments: &str) -> Run {
        Run::of(self.command(arguments).output().unwrap())
    }

    /// Runs it from a shell, after a `prelude` such as `ulimit`.
    #[cfg(unix)]
    fn command_after(&self, prelude: &str, arguments: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{prelude}; exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_gtsp")]);
        shell.current_dir(self.0.path());
        shell
    }

    /// The result of a solve that must end in a proof.
    #[track_caller]
    fn prove(&self, arguments: &str) -> Value {
        let result = self.run(&format!("solve {arguments} --json --quiet")).ending(0).json();
        assert_eq!(result["status"], "optimal", "{arguments}");
        assert_eq!(result["cost"], result["lower_bound"], "{arguments}");
        result
    }
}

#[derive(Debug)]
struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Run {
    fn of(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn ending(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    fn printing(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in {}", self.out);
        self
    }

    #[track_caller]
    fn saying(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in {}", self.err);
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

fn walk(result: &Value) -> Vec<&str> {
    result["walk"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

/// A TSPLIB file with these points.
fn tsplib_points(points: impl ExactSizeIterator<Item = (f64, f64)>) -> String {
    let head =
        format!("TYPE: TSP\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n", points.len());
    head + &(1..).zip(points).map(|(node, (x, y))| format!("{node} {x} {y}\n")).collect::<String>()
}
