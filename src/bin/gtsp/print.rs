//! Standard output and standard error. `println!` would panic on a closed pipe; these do not.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use clap::builder::styling::{AnsiColor, Style};

use crate::failure::Failure;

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

/// Prints a result and a line end on standard output.
pub fn line(text: impl Display) -> Result<(), Failure> {
    stream(|out| writeln!(out, "{text}"))
}

/// Prints a line on standard error. Styles are dropped unless a terminal wants them.
pub fn note(text: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

pub fn warning(text: impl Display) {
    labelled("warning", AnsiColor::Yellow, text);
}

pub fn error(text: impl Display) {
    labelled("error", AnsiColor::Red, text);
}

fn labelled(label: &str, colour: AnsiColor, text: impl Display) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    note(format_args!("{style}{label}:{style:#} {text}"));
}

/// Prints the head of a table on standard error.
pub fn heading(text: impl Display) {
    let style = Style::new().bold();
    note(format_args!("{style}{text}{style:#}"));
}
