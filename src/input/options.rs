//! What the caller can say about a file.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

/// How to read an instance. The default finds out everything from the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format, in place of the one that the content suggests.
    pub format: Option<Format>,
    /// A list of the nodes to visit, in place of the file's terminals or of every node.
    pub stops: Option<PathBuf>,
    /// A file of node coordinates, for drawing.
    pub coordinates: Option<PathBuf>,
    /// The column (by name, or by number from 1) or GraphML attribute that holds the costs.
    pub weight: Option<String>,
    /// Takes each row of an edge list as a one-way arc, unless a column gives its direction.
    pub directed: bool,
    /// Ignores directions, and takes the cheaper one of each pair. They are kept in
    /// [`Loaded::directed`](super::Loaded::directed).
    pub undirected: bool,
    /// Keeps only the connected component with the most stops; in a directed graph, the strongly connected one.
    pub largest_component: bool,
}

/// A kind of instance file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table with a row for each edge.
    Edges,
    /// A table with a row and a column for each node.
    Matrix,
    /// A table with a row for each point.
    Points,
    /// TSPLIB's TSP and ATSP instances.
    Tsplib,
    /// SteinLib's STP, which PACE 2018 also uses.
    SteinLib,
    /// The shortest-path format of the 9th DIMACS Challenge.
    Dimacs,
    /// GraphML, as OSMnx and NetworkX write it.
    GraphMl,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Edges, Self::Matrix, Self::Points, Self::Tsplib, Self::SteinLib, Self::Dimacs, Self::GraphMl];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Edges => "edges",
            Self::Matrix => "matrix",
            Self::Points => "points",
            Self::Tsplib => "tsplib",
            Self::SteinLib => "steinlib",
            Self::Dimacs => "dimacs",
            Self::GraphMl => "graphml",
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let known = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| format!("there is no format named `{name}`"))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Edges => "edge list",
            Self::Matrix => "matrix",
            Self::Points => "points",
            Self::Tsplib => "TSPLIB",
            Self::SteinLib => "SteinLib",
            Self::Dimacs => "DIMACS",
            Self::GraphMl => "GraphML",
        })
    }
}
