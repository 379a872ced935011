//! Writes routes for people and for other programs.

mod amount;
mod course;
mod direction;
mod format;
mod infeasible;
mod json;
mod layout;
mod legs;
mod maps;
mod names;
mod problem;
mod svg;
mod tours;
mod visits;

use std::io::{self, Write};

pub use crate::replace::{WriteError, check_writable, follow_links, replace_file};
pub use amount::{Amount, gap_percent};
pub use direction::direction_warning;
pub use format::Format;
pub use infeasible::why_infeasible;
pub use json::write_unread_json;
pub use maps::check_map;
pub use names::{plain_name, printable, shortened};
pub use problem::{describe, is_closed};

use crate::input::{Layout, NamedStop};
use crate::{Cost, Instance, Outcome, Problem, Route, Status};

/// A finished solve, ready to be written in any [`Format`].
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    instance: &'a Instance,
    layout: Option<&'a Layout>,
    named_stops: &'a [NamedStop],
    problem: Problem,
    outcome: &'a Outcome,
}

impl<'a> Report<'a> {
    /// `outcome` must come from solving `problem` on `instance`.
    pub fn new(
        instance: &'a Instance,
        layout: Option<&'a Layout>,
        problem: Problem,
        outcome: &'a Outcome,
    ) -> Self {
        Self { instance, layout, named_stops: &[], problem, outcome }
    }

    /// Lists the stops under [their own names](crate::input::Loaded::named_stops), and not those of their nodes.
    #[must_use]
    pub fn with_named_stops(self, named_stops: &'a [NamedStop]) -> Self {
        Self { named_stops, ..self }
    }

    /// Fails if there is no route and the format [needs one](Format::needs_route), or if the format
    /// [needs longitudes and latitudes](Format::needs_geography) and [`check_map`] refuses.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let lacking = |what| io::Error::new(io::ErrorKind::InvalidInput, format!("there is no {what}"));
        let route = || self.outcome.route.as_ref().ok_or_else(|| lacking("route"));
        if format.needs_geography() {
            check_map(self.instance, self.layout, &self.problem)
                .map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        }
        let globe = || self.layout.ok_or_else(|| lacking("geography"));
        match format {
            Format::Json => json::write(self, out),
            Format::Csv => legs::write(self, route()?, out),
            Format::Tour => tours::write_tsplib(self, route()?, out),
            Format::Sol => tours::write_concorde(self, route()?, out),
            Format::Svg => svg::write(self, route()?, out),
            Format::GeoJson => maps::write_geojson(self, route()?, globe()?, out),
            Format::Gpx => maps::write_gpx(self, route()?, globe()?, out),
        }
    }

    /// With required edges, the one that each leg takes, by its place among those of the input, from 0. Otherwise none.
    pub fn input_edges(&self) -> Vec<usize> {
        let edges = self.outcome.route.iter().flat_map(|route| &route.edges).filter(|_| self.has_required());
        edges.map(|&edge| self.instance.edge_position(edge) as usize).collect()
    }

    fn name(&self, node: u32) -> &'a str {
        &self.instance.names()[node as usize]
    }

    /// The number of a listed edge among those of the input, from 1.
    fn edge_number(&self, edge: u32) -> usize {
        self.instance.edge_position(edge) as usize + 1
    }

    fn has_required(&self) -> bool {
        !self.instance.required().is_empty()
    }

    fn amount(&self, cost: Cost) -> Amount {
        Amount::new(cost, self.instance)
    }

    fn with_unit(&self, cost: Cost, unit: Option<&str>) -> String {
        unit.map_or(self.amount(cost).to_string(), |unit| format!("{} {unit}", self.amount(cost)))
    }

    /// The route's cost, in `unit` if any, and how good it is, for a title.
    fn verdict(&self, route: &Route, unit: Option<&str>) -> String {
        let shown = |cost| self.with_unit(cost, unit);
        let cost = shown(route.cost);
        match self.outcome.lower_bound {
            _ if self.outcome.status == Status::Optimal => format!("Cost {cost}, proved optimal"),
            Some(bound) => format!("Cost {cost}, lower bound {}", shown(bound)),
            None => format!("Cost {cost}"),
        }
    }
}
