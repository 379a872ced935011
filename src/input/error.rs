//! Why a file was refused.

use std::fmt;
use std::path::Path;

use super::{Choice, Message, Spelling, say};

/// A file that cannot be read. It prints as the file, the line, the cause and any choices.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct InputError {
    message: String,
    choices: Vec<Choice>,
}

impl InputError {
    /// If the file could be meant in several ways, those that options can ask for.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }
}

/// A refusal that does not yet know its file.
#[derive(Debug)]
pub(crate) struct Fault {
    pub line: Option<usize>,
    pub cause: Message,
    /// Whether the file is nothing like what was wanted, as against a faulty specimen of it.
    pub is_unrecognised: bool,
    /// Present if the file is sound, but could be meant in several ways.
    pub choices: Option<Vec<Choice>>,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub fn new(cause: impl Into<Message>) -> Self {
        Self { line: None, cause: cause.into(), is_unrecognised: false, choices: None }
    }

    pub fn at(line: usize, cause: impl Into<Message>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    /// With the message of another crate, which may quote any part of a file.
    pub fn foreign(what: &str, error: &dyn fmt::Display) -> Self {
        let detail = error.to_string().replace(char::is_control, "");
        Self::new(format!("{what}: {detail:.200}"))
    }

    /// Makes it a doubt, which each of `choices` would settle.
    pub fn offering(self, choices: impl IntoIterator<Item = Choice>) -> Self {
        Self { choices: Some(choices.into_iter().collect()), ..self }
    }

    pub fn is_doubt(&self) -> bool {
        self.choices.is_some()
    }

    pub fn unrecognised(self) -> Self {
        Self { is_unrecognised: true, ..self }
    }

    pub fn adding(self, advice: impl Into<Message>) -> Self {
        Self { cause: self.cause.and(advice), ..self }
    }

    /// For a place that is no line of a file.
    pub fn within(self, place: impl fmt::Display) -> Self {
        Self { line: None, cause: say!("{}: {}", place, self.cause), ..self }
    }

    pub fn in_file(self, path: &Path, spelling: Spelling) -> InputError {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        let mut message = say!("{}{}: {}", file_name(path), line, self.cause);
        let choices = self.choices.unwrap_or_default();
        for (index, Choice { options, meaning }) in choices.iter().enumerate() {
            let opening = if index == 0 { "; give" } else { ", or" };
            message = message.and(say!("{} {} for {}", opening, Message::of_options(options), meaning));
        }
        InputError { message: message.spelt(spelling), choices }
    }
}

impl From<crate::Error> for Fault {
    fn from(error: crate::Error) -> Self {
        Self::new(error)
    }
}

pub(crate) fn file_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}
