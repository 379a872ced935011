//! Finds the columns of a table that could place its points.

use std::ops::Range;

use crate::input::coordinate::Pair;
use crate::input::network::layout::is_on_globe;
use crate::input::table::body::Kind;
use crate::input::table::header;
use crate::input::table::links::Links;
use crate::input::table::reading::Support;
use crate::input::{
    Body, Choice, Fault, Format, Frame, Message, Notation, Parsed, Places, Role, Row, Setting, coordinate,
    joined, quoted, say,
};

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
    if let Some(list) = &options.axes {
        return of_list(body, list).map(Some);
    }
    let (frame, [x, y]) = match options.lat.is_some() || options.lon.is_some() {
        true => (Frame::Degrees, [Setting::Lon, Setting::Lat]),
        false => (Frame::Plane, [Setting::X, Setting::Y]),
    };
    Ok(match (body.named(x)?, body.named(y)?) {
        (Some(x), Some(y)) => Some(Axes { is_y_first: frame == Frame::Degrees, ..Axes::new(x, y, frame) }),
        (x, y) => x.or(y).map(|both| Axes { is_y_first: x.is_none(), ..Axes::new(both, both, frame) }),
    })
}

/// The columns of a list of headings, numbers and ranges of numbers, with commas between.
fn of_list(body: &Body, list: &str) -> Parsed<Axes> {
    let mut columns = Vec::new();
    for part in list.split(',') {
        let find = |wanted: &str| body.find(Setting::Axes, wanted);
        match (find(part), part.split_once('-')) {
            (Ok(column), _) => columns.push(column),
            (Err(_), Some((first, last))) => columns.extend(find(first)?..=find(last)?),
            (Err(fault), None) => return Err(fault),
        }
    }
    match columns[..] {
        [x, y] if x != y => Ok(Axes::new(x, y, Frame::Plane)),
        [x, y, z] if x != y && ![x, y].contains(&z) => {
            Ok(Axes { z: Some(z), ..Axes::new(x, y, Frame::Plane) })
        }
        _ => Err(Fault::new(say!(
            "{} takes two or three different columns; for more, give a matrix of the distances",
            Setting::Axes
        ))),
    }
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
    if has_ids && are_scattered_triples(body, &columns) {
        return Some((Axes::new(first, second, Frame::Unsaid), Support::Likely));
    }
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

/// Whether rows of three whole numbers are unlike ids with points, and unlike edges, whose ends would repeat.
fn are_scattered_triples(body: &Body, columns: &[usize]) -> bool {
    const FEWEST_ROWS: usize = 5;
    let (&[first, second, third], None) = (columns, &body.header) else { return false };
    let row_count = body.sample().len();
    [second, third].iter().all(|&column| body.kind(column) == Kind::Whole)
        && row_count >= FEWEST_ROWS
        && !body.table.is_cut()
        && !body.counts_up(first)
        && 2 * body.values(first).union(&body.values(second)).count() > 3 * row_count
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
        let value = |column| coordinate::value(row.cell(column), row.notation(column, notation), row.line);
        if self.x != self.y {
            return Ok([value(self.x)?, value(self.y)?, self.z.map_or(Ok(0.0), value)?]);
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

    /// The columns from `x` on that look alike, if no headings or flags have told which of them are coordinates.
    fn look_alikes(&self, body: &Body) -> Range<usize> {
        let is_alike = |&column: &usize| {
            let heading = body.heading(column);
            body.kind(column) == body.kind(self.x)
                && !header::is_no_cost(heading)
                && !header::is_cost(heading)
        };
        self.x..self.x + (self.x..).take_while(is_alike).take_while(|_| self.frame == Frame::Unsaid).count()
    }

    pub fn choice(&self, body: &Body, role: Role) -> Choice {
        let format = matches!(role, Role::Instance).then(|| Setting::Format.with(Format::Points.name()));
        let columns = self.look_alikes(body);
        if format.is_some() && columns.len() == 3 {
            let numbers = Vec::from_iter(columns.map(|column| (column + 1).to_string()));
            return Choice::new(
                "points in space",
                format.into_iter().chain([Setting::Axes.with(numbers.join(","))]),
            );
        }
        let [x, y] = if self.frame == Frame::Degrees {
            [Setting::Lon, Setting::Lat]
        } else {
            [Setting::X, Setting::Y]
        };
        let axes = match (self.x == self.y, self.is_y_first) {
            (true, true) => vec![y.column(self.y)],
            (true, false) => vec![x.column(self.x)],
            (false, _) => vec![x.column(self.x), y.column(self.y)],
        };
        Choice::new(
            format!("points with coordinates in {}", self.titles(body)),
            format.into_iter().chain(axes),
        )
    }

    /// Refuses points that may be edges, may have more coordinates than these, or may be degrees though no heading says so.
    pub fn check_meaning(&self, body: &Body, places: &Places) -> Parsed<()> {
        let columns = self.look_alikes(body);
        if columns.len() > 2 {
            let titles = joined(columns.clone().map(|column| body.title(column)));
            let cause = say!("{} could all be coordinates, and {} names two or three", titles, Setting::Axes);
            return Err(Fault::at(body.line(), cause)
                .offering((columns.len() == 3).then(|| self.choice(body, Role::Instance))));
        }
        if body.table.options.format.is_none() && could_be_edges(body) {
            let edges = Choice::new("edges without costs", [Setting::UnitCosts]);
            return Err(Fault::at(body.line(), "the rows can be read in two ways")
                .offering([self.choice(body, Role::Instance), edges]));
        }
        if body.table.options.format.is_none() && places.points.len() == 1 && body.counts.is_some() {
            let cause = "this could be one point, or a triangle of costs; write those as a square matrix";
            return Err(Fault::at(body.line(), cause).offering([self.choice(body, Role::Instance)]));
        }
        let is_sky = header::are_celestial([self.x, self.y].map(|column| body.heading(column)));
        if self.frame == Frame::Degrees || self.x == self.y || !(is_sky || places.could_be_degrees()) {
            return Ok(());
        }
        let mut choices = Vec::new();
        for (axes, [longitude, latitude]) in [([0, 1], [self.x, self.y]), ([1, 0], [self.y, self.x])] {
            if places.fits_globe(axes) || (is_sky && axes == [0, 1]) {
                let meaning = format!("latitudes in {}", body.title(latitude));
                choices.push(Choice::new(
                    meaning,
                    [Setting::Lat.column(latitude), Setting::Lon.column(longitude)],
                ));
            }
        }
        choices.push(Choice::new("a plane", [Setting::X.column(self.x), Setting::Y.column(self.y)]));
        Err(Fault::at(body.line(), format!("{} could be degrees", self.titles(body))).offering(choices))
    }

    /// Refuses a column that holds part of an angle, such as its minutes or its hemisphere.
    pub fn check_whole_angles(&self, body: &Body) -> Parsed<()> {
        let is_signs = |column| {
            body.values(column).iter().any(|cell| ["S", "W"].contains(cell))
                && body.values(column).iter().all(|cell| ["N", "E", "S", "W"].contains(cell))
        };
        let is_part = |&column: &usize| {
            header::is_part_of_degree(body.heading(column))
                || column > 0 && self.has(column - 1) && is_signs(column)
        };
        let Some(column) = body.columns().find(is_part).filter(|_| self.frame == Frame::Degrees) else {
            return Ok(());
        };
        let cause = format!(
            "{} holds part of an angle; write each whole in one cell, as -8.54 or 8°32'W",
            body.title(column)
        );
        Err(Fault::at(body.line(), cause))
    }

    /// A warning if a guess at the columns could well be wrong.
    pub fn doubt(&self, body: &Body) -> Option<Message> {
        let titles = self.titles(body);
        if self.x == self.y {
            let (order, other) = match self.is_y_first {
                true => ("latitude and then longitude", Setting::Lon),
                false => ("longitude and then latitude", Setting::Lat),
            };
            let advice =
                say!("{} says the opposite, and {} a plane", other.column(self.x), Setting::X.column(self.x));
            return (self.frame == Frame::Degrees)
                .then(|| say!("{} is read as {}; {}", titles, order, advice));
        }
        let has_other_numbers =
            body.columns().skip(1).any(|column| !self.has(column) && body.is_numeric(column));
        let advice =
            say!("{} and {}, or {} and {}, choose them", Setting::X, Setting::Y, Setting::Lat, Setting::Lon);
        (body.header.is_some() || has_other_numbers)
            .then(|| say!("the coordinates are taken from {}; {}", titles, advice))
    }
}

/// Whether two bare columns could be edges without costs.
fn could_be_edges(body: &Body) -> bool {
    let are_whole = body.columns().map(|column| body.kind(column)).eq([Kind::Whole; 2]);
    are_whole && body.header.is_none() && body.share_values([0, 1]) && Links::of(body, [0, 1]).is_network()
}
