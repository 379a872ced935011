//! How a file was read.

use std::fmt;

use encoding_rs::Encoding;
use rustc_hash::FxHashSet;

use super::{Choice, Format, Message, Setting, counted, quoted};

/// The choices made in reading a file. It prints as one line for a summary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The format that the file was read as.
    pub format: Format,
    /// The column or attribute that gave the costs, where there was a choice.
    pub cost_column: Option<String>,
    /// The columns of a table, from 0, whose cells name the nodes: the two ends of the edges, or the names of points.
    pub name_columns: Vec<usize>,
    /// Likewise the column that names the stops, if those are a table of positions.
    pub stop_name_column: Option<usize>,
    /// If costs were rounded, the step that they were rounded to, in the input's units.
    pub resolution: Option<f64>,
    /// What [`Options::largest_component`](super::Options::largest_component) left out.
    pub dropped: Option<Dropped>,
    /// Phrases on the rest, such as the encoding and the separator.
    pub details: Vec<String>,
    /// What was assumed that could be why no route exists, a sentence each.
    pub guesses: Vec<String>,
    /// How the data was changed, such as by splitting streets, each with the options that leave it as it is.
    pub alterations: Vec<Choice>,
    /// Whether the file has no names for its nodes, so that only their positions tell them.
    pub(crate) has_made_up_names: bool,
}

/// The size of the part of a graph that was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// The nodes left out.
    pub nodes: usize,
    /// The edges left out, or the arcs of a directed graph.
    pub edges: usize,
    /// The stops among those nodes.
    pub stops: usize,
    /// The required streets among those edges.
    pub required: usize,
}

impl fmt::Display for Description {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.format)?;
        self.details.iter().try_for_each(|detail| write!(out, ", {detail}"))?;
        self.alterations.iter().try_for_each(|alteration| write!(out, ", {}", alteration.meaning))?;
        if let Some(column) = &self.cost_column {
            write!(out, ", costs from {}", quoted(column))?;
        }
        if let Some(resolution) = self.resolution {
            write!(out, ", costs rounded to {resolution}")?;
        }
        self.dropped.iter().try_for_each(|dropped| write!(out, ", dropped {dropped}"))
    }
}

impl fmt::Display for Dropped {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (nodes, stops) = (counted(self.nodes, "node"), counted(self.stops, "stop"));
        write!(out, "{nodes} ({stops}) and {}", counted(self.edges, "edge"))?;
        if self.required > 0 {
            write!(out, " ({})", counted(self.required, "required street"))
        } else {
            Ok(())
        }
    }
}

/// What the readers have to tell, gathered as they go.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub cost_column: Option<String>,
    pub name_columns: Vec<usize>,
    pub stop_name_column: Option<usize>,
    pub unit: Option<&'static str>,
    pub details: Vec<String>,
    pub guesses: Vec<Message>,
    pub warnings: Vec<Message>,
    pub alterations: Vec<Choice>,
    pub has_made_up_names: bool,
    /// The encoding of text that does not show its own.
    pub guessed_encoding: Option<&'static Encoding>,
    /// The options that have found something to apply to.
    pub taken: FxHashSet<Setting>,
}

impl Notes {
    pub fn warn(&mut self, warning: impl Into<Message>) {
        self.warnings.push(warning.into());
    }

    /// Keeps the warnings of another reading, the options that it took, and what it knows of the stops.
    pub fn absorb(&mut self, other: Self) {
        self.warnings.extend(other.warnings);
        self.stop_name_column = self.stop_name_column.or(other.stop_name_column);
        self.alterations.extend(other.alterations);
        self.taken.extend(other.taken);
    }
}
