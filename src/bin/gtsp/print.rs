//! Standard output and standard error. `println!` would panic on a closed pipe; these do not.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::{Mutex, PoisonError};

use clap::builder::styling::{AnsiColor, Style};
use graphical_tsp::output::printable;

use crate::failure::Failure;

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Streams a result to standard output. A reader that has left, as `head` does, is no failure.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a result and a line end on standard output. Like all lines printed here, it may hold text
/// from a file, so whatever a terminal would obey is escaped.
pub fn line(text: impl Display) -> Result<(), Failure> {
    stream(|out| writeln!(out, "{}", printable(&text.to_string())))
}

/// Prints a line on standard error.
pub fn note(text: impl Display) {
    styled(Style::new(), "", text);
}

/// All that [`warning`] has printed.
pub fn warnings() -> Vec<String> {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

pub fn warning(text: impl Display) {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).push(text.to_string());
    styled(Style::new().bold().fg_color(Some(AnsiColor::Yellow.into())), "warning:", format_args!(" {text}"));
}

pub fn error(text: impl Display) {
    styled(Style::new().bold().fg_color(Some(AnsiColor::Red.into())), "error:", format_args!(" {text}"));
}

/// Prints the head of a table on standard error.
pub fn heading(text: impl Display) {
    styled(Style::new().bold(), text, "");
}

/// The style of `label` is dropped unless a terminal wants it.
fn styled(style: Style, label: impl Display, text: impl Display) {
    let line = format!("{style}{label}{style:#}{}\n", printable(&text.to_string()));
    // There is nowhere left to report a failure of standard error.
    let _ = anstream::stderr().write_all(line.as_bytes());
}
