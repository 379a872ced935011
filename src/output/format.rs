//! The kinds of file that can be written.

use std::path::Path;

use crate::replace::holds_data;
use crate::{Error, Status};

/// A kind of file for a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The whole result, with or without a route.
    Json,
    /// One row for each leg, with the running cost.
    Csv,
    /// A TSPLIB tour.
    Tour,
    /// A Concorde solution.
    Sol,
    /// A picture of the graph, the stops and the route.
    Svg,
    /// The route as a line and its stops as points, for maps.
    GeoJson,
    /// The route as a track, for GPS devices.
    Gpx,
}

const EXTENSIONS: [(&str, Format); 7] = [
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("tour", Format::Tour),
    ("sol", Format::Sol),
    ("svg", Format::Svg),
    ("geojson", Format::GeoJson),
    ("gpx", Format::Gpx),
];

impl Format {
    /// The format that the extension of `path` names, in any letter case.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        path.extension().and_then(|extension| Self::of_extension(extension.to_str()?)).ok_or_else(|| {
            let choices = EXTENSIONS.map(|(name, _)| format!(".{name}")).join(", ");
            Error::Invalid(format!("{}: the extension chooses the format, one of {choices}", path.display()))
        })
    }

    /// The format with this extension, which has no dot.
    pub fn of_extension(extension: &str) -> Option<Self> {
        EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name)).map(|&(_, format)| format)
    }

    /// Whether there is nothing to write without a route.
    pub fn needs_route(self) -> bool {
        self != Self::Json
    }

    /// Whether a result with this `status` is to be written to `path`. A run that was stopped without a route has no answer,
    /// and must not replace one.
    pub fn is_to_be_written(self, status: Status, path: &Path) -> bool {
        match status {
            Status::Optimal | Status::Feasible => true,
            Status::Infeasible => !self.needs_route(),
            Status::Unknown => !self.needs_route() && !holds_data(path),
        }
    }

    /// Whether nodes must have longitudes and latitudes.
    pub fn needs_geography(self) -> bool {
        matches!(self, Self::GeoJson | Self::Gpx)
    }
}
