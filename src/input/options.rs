//! What the caller can say about a file.

use std::fmt;
use std::path::PathBuf;

use super::number::{rough_value, starts_with_digit};
use super::option_values::named_values;
use super::profile::Profile;

/// How to read an instance. The default finds out everything from the file. Columns go by heading, or by number from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format, in place of the one that the content suggests.
    pub format: Option<Format>,
    /// A list of the nodes to visit, in place of the file's terminals or of every node. On a graph with positions it
    /// may be points in any format, each of which goes to the nearest street.
    pub stops: Option<PathBuf>,
    /// Where such a stop goes. If this is given, a stop may also lie far from the network.
    pub snap: Option<Snap>,
    /// The end of a map's line meets any line within this many metres, or units of a plane. By default that is 0.5.
    pub join: Option<f64>,
    /// Who travels on a map's lines. It is needed if some of them are closed to cars.
    pub profile: Option<Profile>,
    /// The column or property that holds the directions.
    pub oneway: Option<String>,
    /// A file of node coordinates, for drawing.
    pub coordinates: Option<PathBuf>,
    /// The column, the attribute or property of the edges, or the matrix of a JSON object that holds the costs.
    pub weight: Option<String>,
    /// If `weight` is not given and several columns or attributes could hold the costs, takes the one that is named `weight`.
    pub prefers_weight: bool,
    /// Gives every edge the cost 1. In a matrix, a zero is then no edge.
    pub unit_costs: bool,
    /// One more value that stands for no edge in a table, such as `-1` or `0`; or `none`, to say that zero is a cost.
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
    /// The two or three columns of a point's coordinates, as in `x,y,z` or `2-4`.
    pub axes: Option<String>,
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
    /// Set while reading, if stops may come to lie within streets.
    pub(crate) may_split_streets: bool,
}

impl Options {
    pub(super) fn requires_edges(&self) -> bool {
        self.every_edge || self.required.is_some() || self.required_edges.is_some()
    }

    /// Whether any of them makes sense only for a graph with edges.
    pub(super) fn is_for_edges(&self) -> bool {
        self.weight.is_some() || self.directed || self.unit_costs || self.requires_edges()
    }

    /// Whether they say what kind of table is meant.
    pub(super) fn tell_kind(&self) -> bool {
        self.format.is_some()
            || self.from.is_some()
            || self.to.is_some()
            || self.axis_flags().next().is_some()
    }

    /// Whether the readers must keep each street of the file, and not just the network that they make.
    pub(super) fn keeps_streets(&self) -> bool {
        self.requires_edges() || self.may_split_streets
    }

    /// Whether `absent` names this cell.
    pub(super) fn is_absent(&self, cell: &str) -> bool {
        self.absent.as_deref().is_some_and(|word| {
            word.eq_ignore_ascii_case(cell)
                || rough_value(word).is_some_and(|value| rough_value(cell) == Some(value))
        })
    }

    /// Those that could concern a file of stops or coordinates.
    pub(super) fn for_points(&self) -> Self {
        let Self { lat, lon, x, y, axes, name, separator, header, decimal_mark, sheet, .. } = self.clone();
        Self { lat, lon, x, y, axes, name, separator, header, decimal_mark, sheet, ..Self::default() }
    }

    /// The flags for the columns of coordinates, with their values.
    pub(super) fn axis_flags(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let flags = [
            ("--lat", &self.lat),
            ("--lon", &self.lon),
            ("--x", &self.x),
            ("--y", &self.y),
            ("--axes", &self.axes),
        ];
        flags.into_iter().filter_map(|(flag, column)| Some((flag, column.as_deref()?)))
    }

    /// Without the columns of points that are given by number, which fit any table.
    pub(super) fn without_numbered_points(mut self) -> Self {
        for column in [&mut self.lat, &mut self.lon, &mut self.x, &mut self.y, &mut self.name] {
            column.take_if(|column| column.trim().parse::<usize>().is_ok());
        }
        self.axes.take_if(|columns| starts_with_digit(columns));
        self
    }
}

named_values! {
    /// Where a stop goes that is given as a position.
    Snap {
        /// To the nearest point of a street, which is split there.
        Street = "street",
        /// To the nearest node of one component, so that a route exists.
        Junction = "junction",
    }
}

named_values! {
    /// A kind of instance file. The first three may be in text, a workbook or JSON, and points also in GeoJSON, GPX or KML.
    Format {
        /// A table with a row for each edge, or the lines of GeoJSON.
        Edges = "edges",
        /// A table with a row and a column for each node.
        Matrix = "matrix",
        /// A table with a row for each point.
        Points = "points",
        /// TSPLIB's TSP and ATSP instances.
        Tsplib = "tsplib",
        /// SteinLib's STP, which PACE 2018 also uses.
        SteinLib = "steinlib",
        /// The shortest-path format of the 9th DIMACS Challenge.
        Dimacs = "dimacs",
        /// GraphML, as OSMnx and NetworkX write it.
        GraphMl = "graphml",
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
