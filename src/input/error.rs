//! Why a file was refused.

use std::fmt;
use std::path::{Path, PathBuf};

use super::choice::Choice;

/// A file that cannot be read. It prints as the file, the line, the cause and any choices.
#[derive(Debug, thiserror::Error)]
pub struct InputError {
    path: PathBuf,
    fault: Fault,
}

impl InputError {
    /// If the file could be meant in several ways, those that options can ask for.
    pub fn choices(&self) -> &[Choice] {
        self.fault.choices.as_deref().unwrap_or(&[])
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.path.to_str() {
            Some("-") => write!(out, "standard input")?,
            _ => write!(out, "{}", self.path.display())?,
        }
        if let Some(line) = self.fault.line {
            write!(out, ", line {line}")?;
        }
        write!(out, ": {}", self.fault.cause)?;
        for (index, choice) in self.choices().iter().enumerate() {
            write!(out, "{} {choice} for {}", if index == 0 { "; give" } else { ", or" }, choice.meaning)?;
        }
        Ok(())
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        /// Their values may be any text of the file's, or need quotes in a shell.
        const TAKE_TEXT: [&str; 3] = ["weight", "sheet", "separator"];
        for (index, (option, value)) in self.options.iter().enumerate() {
            write!(out, "{}--{option}", if index > 0 { " " } else { "" })?;
            match value {
                Some(text) if TAKE_TEXT.contains(option) && text.parse::<u32>().is_err() => {
                    write!(out, " {}", quoted(text))?
                }
                Some(value) => write!(out, " {value}")?,
                None => {}
            }
        }
        Ok(())
    }
}

/// A refusal that does not yet know its file.
#[derive(Debug)]
pub(super) struct Fault {
    pub line: Option<usize>,
    pub cause: String,
    /// Whether the file is nothing like what was wanted, as against a faulty specimen of it.
    pub is_unrecognised: bool,
    /// Present if the file is sound, but could be meant in several ways.
    pub choices: Option<Vec<Choice>>,
}

pub(super) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into(), is_unrecognised: false, choices: None }
    }

    pub fn doubt(
        line: Option<usize>,
        cause: impl Into<String>,
        choices: impl IntoIterator<Item = Choice>,
    ) -> Self {
        Self { line, choices: Some(choices.into_iter().collect()), ..Self::new(cause) }
    }

    pub fn is_doubt(&self) -> bool {
        self.choices.is_some()
    }

    pub fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub fn unrecognised(line: Option<usize>, cause: impl Into<String>) -> Self {
        Self { line, is_unrecognised: true, ..Self::new(cause) }
    }

    /// With the message of another crate, which may quote any part of a file.
    pub fn foreign(what: &str, error: &dyn fmt::Display) -> Self {
        let detail = String::from_iter(
            error.to_string().chars().filter(|character| !character.is_control()).take(200),
        );
        Self::new(format!("{what}: {detail}"))
    }

    pub fn adding(self, advice: &str) -> Self {
        Self { cause: self.cause + advice, ..self }
    }

    pub fn in_file(self, path: &Path) -> InputError {
        InputError { path: path.to_owned(), fault: self }
    }
}

impl From<crate::Error> for Fault {
    fn from(error: crate::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// Text from a file as a message shows it: short, and with nothing that a terminal would obey.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::from("`");
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == LONGEST => return shown + "...`",
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + "`"
}

/// The first few of `names`, quoted.
pub(super) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    joined(names.into_iter().map(|name| quoted(name.as_ref())))
}

/// The first few of `phrases`, with commas between.
pub(super) fn joined(phrases: impl Iterator<Item = String>) -> String {
    const MOST: usize = 12;
    let mut shown = Vec::from_iter(phrases.take(MOST + 1));
    if let Some(last) = shown.get_mut(MOST) {
        *last = "...".into();
    }
    shown.join(", ")
}

/// "1 node" or "2 nodes".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
