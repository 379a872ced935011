//! What is wanted of one of the files of a command.

use super::names::Lookup;
use super::{Format, Options};

#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Instance,
    /// Stops as positions.
    Stops,
    /// The positions of these nodes.
    Coordinates(&'a Lookup<'a>),
}

#[derive(Clone)]
pub(super) struct Request<'a> {
    /// The options that concern this file.
    pub options: Options,
    pub role: Role<'a>,
    /// Whether it is the only file, and so must have every column and sheet that a flag names.
    pub insists: bool,
}

impl Request<'_> {
    /// The kind of content, if that is no guess.
    pub fn format(&self) -> Option<Format> {
        if matches!(self.role, Role::Instance) { self.options.format } else { Some(Format::Points) }
    }

    /// The same request of a file that is known to hold `format`.
    pub fn of(&self, format: Format) -> Self {
        Self { options: Options { format: Some(format), ..self.options.clone() }, ..*self }
    }
}
