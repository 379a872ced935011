//! The arguments that say what to read, shared by the subcommands.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use graphical_tsp::input::{self, Format, InputError, Loaded, Options, Profile, Snap};

#[derive(Args, Clone, Debug)]
pub struct InputArgs {
    /// Edges, a matrix or points (as text, Excel or JSON), GeoJSON, GPX, KML, GraphML, TSPLIB, SteinLib or DIMACS;
    /// may be gzipped; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub file: PathBuf,

    /// Nodes to visit, one name a line, or points that go to the nearest streets [default: the file's terminals, else
    /// every node]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Input")]
    pub stops: Option<PathBuf>,

    /// Node positions, for maps and for stops that are points: named points in any format, or a DIMACS .co file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Input")]
    pub coordinates: Option<PathBuf>,

    /// Take each row of an edge list as a one-way arc, unless a column gives its direction
    #[arg(long, conflicts_with = "undirected", help_heading = "Input")]
    pub directed: bool,

    /// Ignore one-way streets and unequal costs, taking the cheaper direction of each pair
    #[arg(long, help_heading = "Input")]
    pub undirected: bool,

    /// Keep only the part of the graph with the most stops and required edges in which every node can reach every other
    #[arg(long, help_heading = "Input")]
    pub largest_component: bool,

    /// Column (name, or number from 1), edge attribute or JSON matrix that holds the costs
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub weight: Option<String>,

    /// Give every edge the cost 1
    #[arg(long, conflicts_with = "weight", help_heading = "Input")]
    pub unit_costs: bool,

    /// Format of FILE [default: found from its content]
    #[arg(long, value_name = "NAME", value_parser = parser_of(Format::ALL, Format::name), ignore_case = true, help_heading = "Input")]
    pub format: Option<Format>,

    /// Walk every edge; a two-way street in either direction. Nodes are then stops only if they are named as such
    #[arg(long, conflicts_with_all = ["required", "required_edges"], help_heading = "Required edges")]
    every_edge: bool,

    /// Walk the edges that have a true value in this column, attribute or property
    #[arg(long, value_name = "COLUMN", help_heading = "Required edges")]
    required: Option<String>,

    /// Walk the edges between these pairs of nodes, one pair a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Required edges")]
    required_edges: Option<PathBuf>,

    /// Where a stop that is a position goes [default: street]
    #[arg(long, value_name = "PLACE", value_parser = parser_of(Snap::ALL, Snap::name), help_heading = "Maps")]
    snap: Option<Snap>,

    /// The end of a line meets any line within this distance [default: 0.5]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "Maps")]
    join: Option<f64>,

    /// Who travels on lines that have a `highway`; `all` takes every way, and `lines` every line
    #[arg(long, value_name = "WHO", value_parser = parser_of(Profile::ALL, Profile::name), help_heading = "Maps")]
    profile: Option<Profile>,

    #[command(flatten)]
    table: TableArgs,
}

/// What a table holds, where guessing fails.
#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
struct TableArgs {
    /// Column of the node at which an edge starts
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    from: Option<String>,

    /// Column of the node at which it ends
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    to: Option<String>,

    /// Column or property that says which way an edge leads
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    oneway: Option<String>,

    /// Column of latitudes; without --lon, its cells hold latitude and longitude
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["x", "y"], help_heading = "Tables")]
    lat: Option<String>,

    /// Column of longitudes; without --lat, its cells hold longitude and latitude
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["x", "y"], help_heading = "Tables")]
    lon: Option<String>,

    /// Column of x in a plane; without --y, its cells hold x and y
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    x: Option<String>,

    /// Column of y in a plane
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    y: Option<String>,

    /// Two or three columns of coordinates, such as 1,2,3 or 2-4
    #[arg(long, value_name = "COLUMNS", conflicts_with_all = ["x", "y", "lat", "lon"], help_heading = "Tables")]
    axes: Option<String>,

    /// Column, property or GraphML attribute that names the points, stops or nodes
    #[arg(long, value_name = "COLUMN", help_heading = "Tables")]
    name: Option<String>,

    /// Value that stands for no edge, such as -1 or 0; `none` says that zero is a cost
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Tables")]
    absent: Option<String>,

    /// Character between cells, or `tab` or `space`
    #[arg(long, value_name = "CHARACTER", value_parser = separator, help_heading = "Tables")]
    separator: Option<char>,

    /// Line of the header; 0 if there is none
    #[arg(long, value_name = "LINE", help_heading = "Tables")]
    header: Option<usize>,

    /// Decimal mark: . or ,
    #[arg(long, value_name = "MARK", value_parser = decimal_mark, help_heading = "Tables")]
    decimal: Option<char>,

    /// Sheet of a workbook or member of a JSON object, by name or number from 1
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    sheet: Option<String>,

    /// Encoding of text that is not UTF-8 or UTF-16, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    encoding: Option<String>,
}

fn separator(word: &str) -> Result<char, &'static str> {
    match word.to_ascii_lowercase().as_str() {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        _ => word.parse().map_err(|_| "give one character, `tab` or `space`"),
    }
}

fn decimal_mark(word: &str) -> Result<char, &'static str> {
    word.parse().ok().filter(|mark| ['.', ','].contains(mark)).ok_or("give . or ,")
}

fn parser_of<T>(values: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err = String> + Send + Sync + 'static,
{
    PossibleValuesParser::new(values.iter().copied().map(name)).try_map(|name| name.parse())
}

impl InputArgs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.file].into_iter().chain(&self.stops).chain(&self.coordinates).chain(&self.required_edges)
    }

    pub fn load(&self) -> Result<Loaded, InputError> {
        let mut options = Options::default();
        options.format = self.format;
        options.stops = self.stops.clone();
        options.coordinates = self.coordinates.clone();
        options.weight = self.weight.clone();
        options.directed = self.directed;
        options.undirected = self.undirected;
        options.largest_component = self.largest_component;
        options.unit_costs = self.unit_costs;
        options.every_edge = self.every_edge;
        (options.required, options.required_edges) = (self.required.clone(), self.required_edges.clone());
        (options.snap, options.join, options.profile) = (self.snap, self.join, self.profile);
        let table = self.table.clone();
        (options.oneway, options.axes) = (table.oneway, table.axes);
        (options.from, options.to, options.name) = (table.from, table.to, table.name);
        (options.lat, options.lon, options.x, options.y) = (table.lat, table.lon, table.x, table.y);
        (options.separator, options.header, options.decimal_mark) =
            (table.separator, table.header, table.decimal);
        (options.absent, options.sheet, options.encoding) = (table.absent, table.sheet, table.encoding);
        input::read(&self.file, &options)
    }
}
