//! The rules by which the cells of a row give the costs and the directions of a street. They hold alike for the columns of a table, the
//! attributes of GraphML and the properties of a map's lines.

use crate::input::network::roads::Listing;
use crate::input::network::ways;
use crate::input::network::ways::{BOTH, Dialect, FORWARD, Ways};
use crate::input::table::header;
use crate::input::truth::is_any;
use crate::input::{
    Body, Fault, Notation, Notes, Options, Parsed, Profile, Road, Row, Setting, number, quoted, say, truth,
};
use crate::instance::Decimal;

/// What is known of the direction of a row apart from its cells.
#[derive(Clone, Copy)]
pub(crate) enum Lead {
    /// Both ways, unless they say otherwise.
    Street,
    /// Forward, unless they say otherwise.
    Arc,
    /// These ways, whatever they say.
    Fixed(Ways),
}

/// Which column says what.
pub(crate) struct Rules<'a> {
    options: &'a Options,
    notation: Notation,
    /// `None` if each edge costs 1.
    cost: Option<usize>,
    /// The cost of the way back.
    reverse: Option<usize>,
    /// Costs in other units, which close the way out or back if they are negative.
    signs: [Option<usize>; 2],
    /// Says in words which way a row leads.
    pub way: Option<usize>,
    /// Says so where `way` is blank.
    second_way: Option<usize>,
    /// `way`, if its heading is just `oneway` or `directed`.
    flag: Option<usize>,
    dialect: Dialect,
    /// Those of [`ways::IMPLYING_KEYS`], unless they are known to make no row one-way.
    implying: Vec<usize>,
    /// Says which rows are required.
    marks: Option<usize>,
}

impl<'a> Rules<'a> {
    pub fn new(body: &Body<'a>, cost: Option<usize>, notes: &mut Notes) -> Parsed<Self> {
        let options = body.table.options;
        let others = || body.columns().filter(|&column| Some(column) != cost);
        let headed = |test: fn(&str) -> bool| others().find(|&column| test(body.heading(column)));

        let named_way = body.named(Setting::Oneway)?;
        let flag = headed(header::is_one_way).filter(|&flag| named_way.is_none_or(|named| named == flag));
        let is_type = |&column: &usize| {
            header::is_type(body.heading(column))
                && body.values(column).iter().any(|it| is_any(it, &["directed", "undirected"]))
        };
        let second_way = headed(header::asks_one_way).filter(|_| named_way.is_none());
        let way = named_way.or(flag).or(second_way).or_else(|| others().find(is_type));
        // Where each line is a street, a motorway is like any other.
        let keys = &ways::IMPLYING_KEYS[..if options.profile == Some(Profile::Lines) { 1 } else { 3 }];
        let implies = |&column: &usize| {
            is_any(body.heading(column), keys) && (way.is_some() || body.holds(column, ways::implies_one_way))
        };
        let implying = others().filter(implies).collect();

        let (reverse, signs) = ways_back(body, cost);

        notes.taken.extend([Setting::Oneway, Setting::Required]);
        if let Some(cost) = cost {
            notes.taken.extend([Setting::Absent, Setting::Weight]);
            notes.unit = header::unit_of_costs(body.heading(cost), body.has_heading("osmid"));
            notes.cost_column =
                Some(if body.header.is_some() { body.heading(cost).into() } else { body.title(cost) });
        }
        if let Some(column) = headed(header::marks_required).filter(|_| !options.requires_edges()) {
            let option = Setting::Required.with(body.heading(column));
            let finding = format!("{} is ignored, and the route visits nodes", body.title(column));
            notes.warn(say!("{}; with {} it walks the edges that are marked there", finding, option));
        }
        let notation =
            body.table.notation(body.start, |column| [cost, reverse].contains(&Some(column)), notes)?;
        let dialect = dialect(body, way);
        Ok(Self {
            options,
            notation,
            cost,
            reverse,
            signs,
            way,
            second_way,
            flag,
            dialect,
            implying,
            marks: body.named(Setting::Required)?,
        })
    }

    /// Whether each row tells of both its ways, as pgRouting's do.
    pub fn has_ways_back(&self) -> bool {
        self.reverse.or(self.signs[1]).is_some()
    }

    pub fn tell_directions(&self) -> bool {
        self.has_ways_back() || self.way.is_some() || !self.implying.is_empty()
    }

    pub fn is_marked(&self, row: &Row) -> Parsed<bool> {
        truth::is_marked(row.cell_in(self.marks), row.line)
    }

    /// The road of a row, but for its ends.
    pub fn road(&self, row: &Row, lead: Lead) -> Parsed<Road> {
        let written = self.costs(row)?;
        let ways = self.ways(row, lead)?;
        let mut road = Road::new([0; 2], None, false);
        road.costs = [0, 1].map(|way| written[way].filter(|_| ways[way]));
        // One column that is named for an undirected graph is the cost of both ways.
        let is_named = self.options.undirected && self.options.weight.is_some() && ways != [false; 2];
        road.two_way_cost = written[0].filter(|_| is_named).or(road.costs[road.cheaper_way()]);
        road.merges =
            self.flag.is_some_and(|flag| is_any(row.cell(flag), &["true", "yes", "1", "y", "t", "-1"]));
        let is_said = || match self.direction(row) {
            "" => self.implies_one_way(row),
            cell => ways::says_one_way(cell, self.dialect),
        };
        if ways == FORWARD && !self.has_ways_back() && !is_said() {
            road.listing = Listing::Arc;
        }
        self.marks.map_or(Ok(road), |marks| road.marked(row.cell(marks), row.line))
    }

    /// The cost of a row out and back, where that way is not [closed](ways::is_closed).
    fn costs(&self, row: &Row) -> Parsed<[Option<Decimal>; 2]> {
        let cost = |column| match row.cell(column) {
            cell if self.options.is_absent(cell) => Ok(None),
            cell => number::cost(cell, row.notation(column, self.notation), row.line).map(Some),
        };
        let open = |way, column| if ways::is_closed(way, row.cell(column)) { Ok(None) } else { cost(column) };
        Ok(match (self.cost, self.reverse) {
            (Some(out), Some(back)) => [open(0, out)?, open(1, back)?],
            (Some(both), None) => [cost(both)?; 2],
            (None, _) => [Some(Decimal::ONE); 2],
        })
    }

    fn direction<'r>(&self, row: &'r Row) -> &'r str {
        Some(row.cell_in(self.way)).filter(|cell| !cell.is_empty()).unwrap_or(row.cell_in(self.second_way))
    }

    fn implies_one_way(&self, row: &Row) -> bool {
        self.implying.iter().any(|&column| ways::implies_one_way(row.cell(column)))
    }

    fn ways(&self, row: &Row, lead: Lead) -> Parsed<Ways> {
        let is_implied = matches!(lead, Lead::Arc) || self.implies_one_way(row);
        let unsaid = if is_implied && !self.has_ways_back() { FORWARD } else { BOTH };
        let said = match (lead, self.direction(row)) {
            (Lead::Fixed(ways), _) => ways,
            (_, "") => unsaid,
            (_, cell) => self
                .dialect
                .ways(cell, unsaid)
                .or(self.options.undirected.then_some(unsaid))
                .ok_or_else(|| {
                    let cause =
                        format!("the direction {} is not known, so write `yes`, `no` or `-1`", quoted(cell));
                    Fault::at(row.line, cause).offering((!self.options.directed).then(ways::all_two_way))
                })?,
        };
        Ok([0, 1]
            .map(|way| said[way] && !self.signs[way].is_some_and(|it| ways::is_closed(way, row.cell(it)))))
    }
}

/// The column of the cost back, and else those whose signs close the ways out and back.
fn ways_back(body: &Body, cost: Option<usize>) -> (Option<usize>, [Option<usize>; 2]) {
    let others = body.columns().filter(|&column| Some(column) != cost);
    let (backward, mut forward): (Vec<_>, Vec<_>) =
        others.partition(|&it| header::is_reverse(body.heading(it)));
    forward.retain(|&column| header::is_cost(body.heading(column)));
    let reverse_of = |heading: &str| {
        let mut named =
            backward.iter().copied().filter(|&it| header::is_reverse_of(body.heading(it), heading));
        named.find(|&column| body.holds(column, |cell| !cell.is_empty()))
    };
    let plain_cost = forward.iter().copied().find(|&column| is_any(body.heading(column), &["cost"]));
    match (cost.and_then(|cost| reverse_of(body.heading(cost))), reverse_of("cost")) {
        (Some(reverse), _) => (Some(reverse), [None; 2]),
        (None, Some(reverse)) if cost.is_some() && forward.is_empty() => (Some(reverse), [None; 2]),
        (None, Some(back)) => (None, [plain_cost, Some(back)]),
        (None, None) => {
            let pair =
                forward.iter().find_map(|&out| Some([Some(out), Some(reverse_of(body.heading(out))?)]));
            (None, pair.unwrap_or_default())
        }
    }
}

/// Only all rows can show what a letter means. A sample with whole words or numbers for directions spares that pass.
fn dialect(body: &Body, way: Option<usize>) -> Dialect {
    let mut dialect = Dialect::default();
    dialect.has_from_and_to = body.has_heading("fclass");
    let Some(way) = way else { return dialect };
    let is_letters = |cell: &&str| cell.len() <= 2 && cell.ends_with(|last: char| last.is_ascii_uppercase());
    if body.values(way).iter().all(is_letters) {
        body.look_at_all(|row| dialect.notice(row.cell(way)));
    }
    for cell in body.values(way) {
        dialect.notice(cell);
    }
    dialect
}
