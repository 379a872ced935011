//! What the caller can say about a file.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

/// How to read an instance. The default finds out everything from the file. Columns go by heading, or by number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format, in place of the one that the content suggests.
    pub format: Option<Format>,
    /// A list of the nodes to visit, in place of the file's terminals or of every node. On a graph with positions it
    /// may be points in any format, each of which goes to the nearest node that a route can pass.
    pub stops: Option<PathBuf>,
    /// A file of node coordinates, for drawing.
    pub coordinates: Option<PathBuf>,
    /// The column, the attribute or property of the edges, or the matrix of a JSON object that holds the costs.
    pub weight: Option<String>,
    /// If `weight` is not given and several columns or attributes could hold the costs, takes the one that is named `weight`.
    pub prefers_weight: bool,
    /// Gives every edge the cost 1. In a matrix, a zero is then no edge.
    pub unit_costs: bool,
    /// One more value that stands for no edge in a table that is a matrix, such as `-1` or `0`.
    pub absent: Option<String>,
    /// The column of the node at which an edge starts.
    pub from: Option<String>,
    /// The column of the node at which it ends.
    pub to: Option<String>,
    /// The column of latitudes. Without `lon`, each of its cells holds a latitude and then a longitude.
    pub lat: Option<String>,
    /// The column of longitudes. Without `lat`, each of its cells holds a longitude and then a latitude.
    pub lon: Option<String>,
    /// The column of x in a plane. Without `y`, each of its cells holds both.
    pub x: Option<String>,
    /// The column of y in a plane.
    pub y: Option<String>,
    /// The column, attribute or property that names the points, the stops or the nodes.
    pub name: Option<String>,
    /// The character between cells. A space stands for any run of spaces and tabs.
    pub separator: Option<char>,
    /// The line of the header, from 1, or 0 if there is none.
    pub header: Option<usize>,
    /// The decimal mark of a table: `,`, or else `.`.
    pub decimal_mark: Option<char>,
    /// The sheet of a workbook, or the member of a JSON object, by name or by number from 1.
    pub sheet: Option<String>,
    /// The encoding of text that is neither UTF-8 nor UTF-16, such as `windows-1250`.
    pub encoding: Option<String>,
    /// Takes each row of an edge list as a one-way arc, unless a column gives its direction.
    pub directed: bool,
    /// Ignores directions, and takes the cheaper one of each pair. They are kept in
    /// [`Loaded::directed`](super::Loaded::directed).
    pub undirected: bool,
    /// Keeps only the connected component with the most stops and required edges; in a directed graph, the strongly connected one.
    pub largest_component: bool,
    /// Makes every street [required](crate::Instance::required). Loops and parallel edges are then kept, and only the nodes
    /// that are named as stops are stops.
    pub every_edge: bool,
    /// Likewise for the edges that have a true value in this column, attribute or property.
    pub required: Option<String>,
    /// Likewise for the edges between the pairs of nodes in this file.
    pub required_edges: Option<PathBuf>,
}

impl Options {
    pub(super) fn requires_edges(&self) -> bool {
        self.every_edge || self.required.is_some() || self.required_edges.is_some()
    }

    /// Those that could concern a file of stops or coordinates.
    pub(super) fn for_points(&self) -> Self {
        let Self { lat, lon, x, y, name, separator, header, decimal_mark, sheet, .. } = self.clone();
        Self { lat, lon, x, y, name, separator, header, decimal_mark, sheet, ..Self::default() }
    }

    /// The flags for the columns of coordinates, with their values.
    pub(super) fn axis_flags(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let flags = [("--lat", &self.lat), ("--lon", &self.lon), ("--x", &self.x), ("--y", &self.y)];
        flags.into_iter().filter_map(|(flag, column)| Some((flag, column.as_deref()?)))
    }

    /// Without the columns of points that are given by number, which fit any table.
    pub(super) fn without_numbered_points(mut self) -> Self {
        for column in [&mut self.lat, &mut self.lon, &mut self.x, &mut self.y, &mut self.name] {
            column.take_if(|column| column.trim().parse::<usize>().is_ok());
        }
        self
    }
}

/// A kind of instance file. The first three may be in text, a workbook or JSON, and points also in GeoJSON, GPX or KML.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table with a row for each edge, or the lines of GeoJSON.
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
