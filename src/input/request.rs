//! What is wanted of one of the files of a command, and what is found in it.

use super::{Draft, Format, Lookup, Options, Places};

#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    Instance,
    /// Stops as positions.
    Stops,
    /// The positions of these nodes.
    Coordinates(&'a Lookup<'a>),
}

#[derive(Clone)]
pub(crate) struct Request<'a> {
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

#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub(crate) enum Found {
    Graph(Format, Draft),
    /// Points, which may become a graph, its stops or its positions.
    Places(Places),
}
