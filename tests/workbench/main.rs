//! `gtsp generate`, `gtsp bench` and `gtsp report`, run as a user runs them.

#[cfg(unix)]
mod bench;
mod generate;
mod trace;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// A folder with files, in which commands run.
struct Bench(TempDir);

/// What a command printed.
struct Printed {
    out: String,
    errors: String,
}

impl Bench {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    /// A `+` in an argument stands for a space.
    fn gtsp(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gtsp"));
        command.current_dir(&self.0).args(line.split(' ').map(|word| word.replace('+', " ")));
        command
    }

    #[track_caller]
    fn exits(&self, status: i32, line: &str) -> Printed {
        let output = self.gtsp(line).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "gtsp {line}\n{out}\n{errors}");
        Printed { out, errors }
    }

    /// Waits until a running command has written `text` to a file.
    fn await_text(&self, name: &str, text: &str) {
        let pause = || std::thread::sleep(std::time::Duration::from_millis(10));
        assert!(
            (0..30_000).inspect(|_| pause()).any(|_| self.text(name).contains(text)),
            "no {text} in {name}"
        );
    }
}
