//! What the caller can say about a file.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use super::number::{rough_value, starts_with_digit};
use super::{Profile, Setting, Spelling};
use crate::instance::Decimal;
use crate::named_values::named_values;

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
    /// How messages write the options that they mention.
    pub spelling: Spelling,
}

/// The options for the columns of coordinates: two for degrees, two for a plane, and one for a list.
pub(crate) const AXES: [Setting; 5] = [Setting::Lat, Setting::Lon, Setting::X, Setting::Y, Setting::Axes];
/// The value of [`Options::absent`] which says that zero is a cost.
pub(crate) const NOTHING_ABSENT: &str = "none";

/// Gives [`Options`] access by [`Setting`] to each field that holds any text.
macro_rules! text_fields {
    ($($setting:ident: $field:ident),*) => {
        /// The trimmed value of an option that takes any text, if it is given.
        pub(crate) fn text(&self, setting: Setting) -> Option<&str> {
            match setting {
                $(Setting::$setting => self.$field.as_deref().map(str::trim),)*
                _ => None,
            }
        }

        fn text_mut(&mut self, setting: Setting) -> Option<&mut Option<String>> {
            match setting {
                $(Setting::$setting => Some(&mut self.$field),)*
                _ => None,
            }
        }
    };
}

impl Options {
    text_fields! {
        Absent: absent, Axes: axes, Encoding: encoding, From: from, Lat: lat, Lon: lon, Name: name,
        Oneway: oneway, Required: required, Sheet: sheet, To: to, Weight: weight, X: x, Y: y
    }

    /// Sets an option to a value as a user would type it, as a [`Choice`](crate::Choice) has it. A switch ignores the value.
    ///
    /// # Errors
    ///
    /// If the option does not take the value, or is not one of reading.
    pub fn set(&mut self, setting: Setting, value: &str) -> Result<(), String> {
        fn parsed<T: FromStr<Err: ToString>>(value: &str) -> Result<Option<T>, String> {
            value.parse().map(Some).map_err(|error: T::Err| error.to_string())
        }
        match setting {
            Setting::Directed => self.directed = true,
            Setting::Undirected => self.undirected = true,
            Setting::UnitCosts => self.unit_costs = true,
            Setting::EveryEdge => self.every_edge = true,
            Setting::LargestComponent => self.largest_component = true,
            Setting::Format => self.format = parsed(value)?,
            Setting::Snap => self.snap = parsed(value)?,
            Setting::Profile => self.profile = parsed(value)?,
            Setting::Join => self.join = parsed(value)?,
            Setting::Header => self.header = parsed(value)?,
            Setting::Decimal => self.decimal_mark = parsed(value)?,
            Setting::Separator => {
                self.separator = parsed(match value {
                    "tab" => "\t",
                    "space" => " ",
                    mark => mark,
                })?
            }
            _ => {
                *self.text_mut(setting).ok_or(format!("`{}` is no option of reading", setting.name()))? =
                    Some(value.into())
            }
        }
        Ok(())
    }

    pub(crate) fn requires_edges(&self) -> bool {
        self.every_edge || self.required.is_some() || self.required_edges.is_some()
    }

    /// Whether any of them makes sense only for a graph with edges.
    pub(crate) fn is_for_edges(&self) -> bool {
        self.weight.is_some() || self.directed || self.unit_costs || self.requires_edges()
    }

    /// Whether they say what kind of table is meant.
    pub(crate) fn tell_kind(&self) -> bool {
        self.format.is_some() || self.from.is_some() || self.to.is_some() || self.axes().next().is_some()
    }

    /// The further value that stands for no edge.
    pub(crate) fn absent_word(&self) -> Option<&str> {
        self.text(Setting::Absent).filter(|&word| word != NOTHING_ABSENT)
    }

    /// Whether `absent` names this cell.
    pub(crate) fn is_absent(&self, cell: &str) -> bool {
        self.absent.as_deref().is_some_and(|word| {
            word.eq_ignore_ascii_case(cell)
                || rough_value(word).is_some_and(|value| rough_value(cell) == Some(value))
        })
    }

    /// What a cell of a matrix counts as. Without costs, a matrix says which nodes are adjacent.
    pub(crate) fn in_matrix(&self, cost: Option<Decimal>) -> Option<Decimal> {
        if self.unit_costs {
            cost.filter(|&cost| cost != Decimal::ZERO).and(Some(Decimal::ONE))
        } else {
            cost
        }
    }

    /// Those that could concern a file of stops or coordinates.
    pub(crate) fn for_points(&self) -> Self {
        let Self { lat, lon, x, y, axes, name, separator, header, decimal_mark, sheet, .. } = self.clone();
        Self { lat, lon, x, y, axes, name, separator, header, decimal_mark, sheet, ..Self::default() }
    }

    /// Those of [`AXES`] that are given, with their values.
    pub(crate) fn axes(&self) -> impl Iterator<Item = (Setting, &str)> {
        AXES.into_iter().filter_map(|axis| Some((axis, self.text(axis)?)))
    }

    /// Without the columns of points that are given by number, which fit any table.
    pub(crate) fn without_numbered_points(mut self) -> Self {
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
