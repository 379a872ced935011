//! Finds the columns of a table that could place its points.

use crate::input::coordinate::{self, Pair};
use crate::input::error::{Fault, Parsed, quoted};
use crate::input::layout::is_on_globe;
use crate::input::number::Notation;
use crate::input::places::Frame;
use crate::input::table::body::{Body, Kind};
use crate::input::table::header;
use crate::input::table::reading::Support;
use crate::input::table::rows::Row;

#[derive(Clone, Copy)]
pub(super) struct Axes {
    /// Longitude, if in degrees. If it is also `y`, one cell holds both.
    pub x: usize,
    /// Latitude, if in degrees.
    pub y: usize,
    z: Option<usize>,
    pub frame: Frame,
    /// Whether a cell that holds both starts with `y`.
    is_y_first: bool,
}

/// The columns that flags name. A flag without its partner names a cell that holds both, and starts with its own.
pub(super) fn flagged(body: &Body) -> Parsed<Option<Axes>> {
    let options = body.table.options;
    let (frame, flags) = match options.lat.is_some() || options.lon.is_some() {
        true => (Frame::Degrees, [("--lon", &options.lon), ("--lat", &options.lat)]),
        false => (Frame::Plane, [("--x", &options.x), ("--y", &options.y)]),
    };
    let [x, y] =
        flags.map(|(flag, wanted)| wanted.as_ref().map(|wanted| body.find(flag, wanted)).transpose());
    Ok(match (x?, y?) {
        (Some(x), Some(y)) => Some(Axes { is_y_first: frame == Frame::Degrees, ..Axes::new(x, y, frame) }),
        (x, y) => x.or(y).map(|both| Axes { is_y_first: x.is_none(), ..Axes::new(both, both, frame) }),
    })
}

pub(super) fn candidate(body: &Body) -> Option<(Axes, Support)> {
    let is_filled = |column| body.sample().is_empty() || body.kind(column) != Kind::Blank;
    let headed =
        body.header.as_ref().and_then(header::axes).filter(|axes| is_filled(axes.x) && is_filled(axes.y));
    if let Some(header::Axes { x, y, z, are_degrees }) = headed {
        let frame = if are_degrees { Frame::Degrees } else { Frame::Plane };
        return Some((Axes { z, ..Axes::new(x, y, frame) }, Support::Certain));
    }
    if body.header.as_ref().is_some_and(header::has_two_positions) {
        return None;
    }
    let is_pair = |&column: &usize| body.kind(column) == Kind::Pair;
    match Vec::from_iter(body.columns().filter(is_pair))[..] {
        [] => among_numbers(body),
        [only] => Some(in_one_cell(body, only)),
        // The ends of edges, as NetworkX names the nodes of a grid.
        [0, 1, ..] => Some((in_one_cell(body, 0).0, Support::Remote)),
        [first, ..] => Some((in_one_cell(body, first).0, Support::Possible)),
    }
}

/// Web maps give latitude first, and WKT gives longitude first.
fn in_one_cell(body: &Body, column: usize) -> (Axes, Support) {
    let pairs = Vec::from_iter(body.sample().iter().filter_map(|row| Pair::evident(row.cell(column))));
    let values = Vec::from_iter(pairs.iter().map(|pair| pair.values));
    let axes = |frame, is_y_first| Axes { is_y_first, ..Axes::new(column, column, frame) };
    if let Some((are_degrees, is_y_first)) = header::both_axes(body.heading(column)) {
        return (axes(if are_degrees { Frame::Degrees } else { Frame::Plane }, is_y_first), Support::Certain);
    }
    let fit = |is_y_first| values.iter().all(|&[a, b]| is_on_globe(if is_y_first { [b, a] } else { [a, b] }));
    let has_fractions = pairs.iter().any(|pair| pair.decimals().contains(&true));
    let orders: &[bool] = if pairs.iter().any(|pair| pair.is_wkt) { &[false] } else { &[true, false] };
    match orders.iter().find(|&&is_y_first| has_fractions && fit(is_y_first)) {
        Some(&is_y_first) => (axes(Frame::Degrees, is_y_first), Support::Likely),
        None => (axes(Frame::Plane, false), Support::Likely),
    }
}

/// Two columns of numbers side by side, after any column of ids.
fn among_numbers(body: &Body) -> Option<(Axes, Support)> {
    let columns = Vec::from_iter(body.columns());
    let mut numeric = Vec::from_iter(columns.iter().copied().filter(|&column| body.is_numeric(column)));
    let (&first, &second) = (columns.first()?, columns.get(1)?);
    let has_ids = numeric.len() > 2 && numeric[0] == first && body.kind(first) == Kind::Whole;
    if has_ids {
        numeric.remove(0);
    }
    let fractions =
        Vec::from_iter(numeric.iter().copied().filter(|&column| body.kind(column) == Kind::Fraction));
    let (x, y) = match (&fractions[..], &numeric[..]) {
        (&[x, y], _) if y == x + 1 => (x, y),
        (_, &[x, y, ..]) => (x, y),
        _ => return None,
    };
    let could_be_ends = body.kind(first) == body.kind(second) && body.kind(first) != Kind::Fraction;
    let is_labelled = columns.len() > numeric.len();
    let is_clear = numeric.len() == 2 && (columns.len() <= 4 || !fractions.is_empty())
        || fractions == [x, y] && is_labelled;
    let has_cost =
        body.header.is_some() && [x, y].iter().any(|&column| header::is_cost(body.heading(column)));
    let support = match columns.len() {
        _ if y != x + 1 || has_cost => Support::Remote,
        // A latitude whose longitude is missing is no reason to take another column.
        _ if columns.iter().any(|&column| header::is_degrees(body.heading(column))) => Support::Possible,
        2 => Support::Likely,
        _ if could_be_ends && has_ids && (!body.counts_up(first) || body.is_chain([first, second])) => {
            if fractions == [x, y]
                && x > second
                && body.is_distinct(first)
                && !body.share_values([first, second])
            {
                Support::Likely
            } else {
                Support::Remote
            }
        }
        _ if could_be_ends && !has_ids && x > second && body.share_values([first, second]) => Support::Remote,
        _ if could_be_ends && !has_ids && x > second && fractions != [x, y] => Support::Remote,
        _ if is_clear => Support::Likely,
        _ => Support::Possible,
    };
    let has_hemispheres = |column, letters: [char; 2]| {
        body.values(column)
            .iter()
            .all(|cell| coordinate::hemisphere(cell).is_some_and(|letter| letters.contains(&letter)))
    };
    let in_degrees = [(x, y), (y, x)]
        .into_iter()
        .find(|&(x, y)| has_hemispheres(x, ['E', 'W']) && has_hemispheres(y, ['N', 'S']));
    Some(in_degrees.map_or((Axes::new(x, y, Frame::Unsaid), support), |(x, y)| {
        (Axes::new(x, y, Frame::Degrees), Support::Certain)
    }))
}

impl Axes {
    fn new(x: usize, y: usize, frame: Frame) -> Self {
        Self { x, y, z: None, frame, is_y_first: false }
    }

    pub fn has(&self, column: usize) -> bool {
        column == self.x || column == self.y || Some(column) == self.z
    }

    pub fn fit(&self, row: &Row) -> bool {
        match self.x == self.y {
            true => Pair::of(row.cell(self.x)).is_some(),
            false => {
                [self.x, self.y].iter().all(|&column| coordinate::rough_value(row.cell(column)).is_some())
            }
        }
    }

    pub fn point(&self, row: &Row, notation: Notation) -> Parsed<[f64; 3]> {
        let value = |cell| coordinate::value(cell, notation, row.line);
        if self.x != self.y {
            let z = self.z.map_or(Ok(0.0), |z| value(row.cell(z)))?;
            return Ok([value(row.cell(self.x))?, value(row.cell(self.y))?, z]);
        }
        let cell = row.cell(self.x);
        let cause = || {
            Fault::at(
                row.line,
                format!("{} is not a pair of coordinates, such as `47.37, 8.54`", quoted(cell)),
            )
        };
        let pair = Pair::of(cell).ok_or_else(cause)?;
        let [a, b] = pair.values;
        Ok(if pair.is_latitude_first().unwrap_or(self.is_y_first) { [b, a, 0.0] } else { [a, b, 0.0] })
    }

    pub fn titles(&self, body: &Body) -> String {
        let [first, last] = [self.x.min(self.y), self.x.max(self.y)].map(|column| body.title(column));
        if self.x == self.y { first } else { format!("{first} and {last}") }
    }

    pub fn flags(&self) -> String {
        let [x_flag, y_flag] = if self.frame == Frame::Degrees { ["--lon", "--lat"] } else { ["--x", "--y"] };
        match (self.x == self.y, self.is_y_first) {
            (true, true) => format!("{y_flag} {}", self.y + 1),
            (true, false) => format!("{x_flag} {}", self.x + 1),
            (false, _) => format!("{x_flag} {} {y_flag} {}", self.x + 1, self.y + 1),
        }
    }

    /// A warning of a column that holds part of an angle, such as its minutes or its hemisphere.
    pub fn part_left_out(&self, body: &Body) -> Option<String> {
        let is_signs = |column| {
            body.values(column).iter().any(|cell| ["S", "W"].contains(cell))
                && body.values(column).iter().all(|cell| ["N", "E", "S", "W"].contains(cell))
        };
        let is_part = |&column: &usize| {
            header::is_part_of_degree(body.heading(column))
                || column > 0 && self.has(column - 1) && is_signs(column)
        };
        let column = body.columns().find(is_part).filter(|_| self.frame == Frame::Degrees)?;
        Some(format!(
            "{} is ignored; write each angle whole in one cell, as -8.54 or 8°32'W",
            body.title(column)
        ))
    }

    /// A warning if a guess at the columns could well be wrong.
    pub fn doubt(&self, body: &Body) -> Option<String> {
        let titles = self.titles(body);
        let has_other_numbers =
            body.columns().skip(1).any(|column| !self.has(column) && body.is_numeric(column));
        let is_name = |cell: &str| cell.parse::<u64>().is_ok();
        if self.x == self.y {
            let (first, second, flag) = if self.is_y_first {
                ("latitude", "longitude", "--lon")
            } else {
                ("longitude", "latitude", "--lat")
            };
            (self.frame == Frame::Degrees).then(|| {
                format!(
                    "{titles} is read as {first} and then {second}; {flag} \
                     {0} says the opposite, and --x {0} a plane",
                    self.x + 1
                )
            })
        } else if body.header.is_some() || has_other_numbers {
            Some(format!(
                "the coordinates are taken from {titles}; --x and --y, or --lat and --lon, choose them"
            ))
        } else {
            let are_names = |row: &Row| [self.x, self.y].iter().all(|&column| is_name(row.cell(column)));
            (self.x == 0 && body.counts.is_none() && body.sample().iter().all(are_names))
                .then(|| "the rows are read as points (x, y); if they are edges, give --unit-costs".into())
        }
    }
}
