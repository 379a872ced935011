//! Reads instances, stop lists and routes from the files that people have.
#![allow(dead_code)]

mod description;
mod error;
mod layout;
mod options;

use std::path::Path;

pub use description::{Description, Dropped};
pub use error::InputError;
pub use layout::Layout;
pub use options::{Format, Options};

use crate::Instance;

/// An instance with all else that its files told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    pub instance: Instance,
    pub description: Description,
    /// Things that the user may not have meant, a sentence each.
    pub warnings: Vec<String>,
    /// Present if any node has coordinates.
    pub layout: Option<Layout>,
}

/// A route as a file lists it. Nothing is checked but that its nodes exist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedRoute {
    /// Node indices; never empty.
    pub walk: Vec<u32>,
    /// Tours and lists of names leave out the return to their first node, so the reader added it.
    /// To take such a file as an open route, drop the last node.
    pub return_added: bool,
}

/// Reads an instance. The path `-` is standard input.
pub fn read(path: &Path, _options: &Options) -> Result<Loaded, InputError> {
    Err(error::Fault::new("no reader yet").in_file(path))
}

/// Reads a route: our JSON or CSV, a TSPLIB tour, a Concorde solution, or a list of names.
pub fn read_route(path: &Path, _instance: &Instance) -> Result<ListedRoute, InputError> {
    Err(error::Fault::new("no reader yet").in_file(path))
}
