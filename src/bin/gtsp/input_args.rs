//! The arguments that say what to read, shared by the subcommands.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use graphical_tsp::input::{self, Format, InputError, Loaded, Options};

#[derive(Args, Clone, Debug)]
pub struct InputArgs {
    /// Edge list, matrix, points, TSPLIB, SteinLib, DIMACS or GraphML; may be gzipped; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub file: PathBuf,

    /// Nodes to visit, one name a line [default: the file's terminals, else every node]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Input")]
    pub stops: Option<PathBuf>,

    /// Node positions for maps: a table of name,x,y or name,lat,lon, or a DIMACS .co file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Input")]
    pub coordinates: Option<PathBuf>,

    /// Take each row of an edge list as a one-way arc, unless a column gives its direction
    #[arg(long, conflicts_with = "undirected", help_heading = "Input")]
    pub directed: bool,

    /// Ignore one-way streets and unequal costs, taking the cheaper direction of each pair
    #[arg(long, help_heading = "Input")]
    pub undirected: bool,

    /// Keep only the part of the graph with the most stops in which every node can reach every other
    #[arg(long, help_heading = "Input")]
    pub largest_component: bool,

    /// Column (name, or number from 1) or GraphML attribute that holds the costs
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub weight: Option<String>,

    /// Format of FILE [default: found from its content]
    #[arg(long, value_name = "NAME", value_parser = format_parser(), ignore_case = true, help_heading = "Input")]
    pub format: Option<Format>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse())
}

impl InputArgs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.file].into_iter().chain(&self.stops).chain(&self.coordinates)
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
        input::read(&self.file, &options)
    }
}
