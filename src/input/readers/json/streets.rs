//! Which GeoJSON lines are streets. Their properties are a table, which gives their costs and directions as that of an edge list does.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::feature::Feature;
use crate::input::network::lines::join::join_ends;
use crate::input::network::lines::{Drawn, Measure};
use crate::input::network::ways::BOTH;
use crate::input::network::{lines, ways};
use crate::input::number::is_number;
use crate::input::profile::OSM_KEYS;
use crate::input::table::edges::rules::{Lead, Rules};
use crate::input::table::header;
use crate::input::table::sample::Table;
use crate::input::table::sheet::Origin;
use crate::input::table::splitter::Separator;
use crate::input::truth::is_any;
use crate::input::{
    Body, Cell, Choice, Draft, Fault, Mention, Notes, Options, Parsed, Position, Profile, Road, Row, Setting,
    Sheet, counted, quoted, say,
};
use crate::instance::Decimal;

/// In metres.
const USUAL_JOIN: f64 = 0.5;
/// The name under which the lengths of the lines are chosen as their costs.
const GEOMETRY: &str = "geometry";

/// What the positions of a map are in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Units {
    Degrees,
    /// Metres or feet.
    Projected,
    Unknown,
}

pub(super) fn read(
    features: Vec<Feature>,
    units: Units,
    options: &Options,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let sheet = properties(&features)?.without_rare_columns(|heading| header::matters(heading, options));
    let table = Table::new(&sheet, options, Separator::NONE)?;
    let body = Body::new(&table);
    // OSMnx has chosen the ways of its graphs, and knows which of them meet.
    let is_graph = ["u", "v", "osmid"].into_iter().all(|key| body.has_heading(key));
    let cost = cost_property(&body).map_err(|fault| sheet.locate(fault))?;
    let rules = Rules::new(&body, cost, notes).map_err(|fault| sheet.locate(fault))?;
    let mut streets =
        streets(features, &body, &rules, is_graph, notes).map_err(|fault| sheet.locate(fault))?;

    let are_degrees = units == Units::Degrees;
    let reach = options.join.unwrap_or(if is_graph || units == Units::Unknown { 0.0 } else { USUAL_JOIN });
    let gap_count = if reach > 0.0 { join_ends(&mut streets, reach, are_degrees)? } else { 0 };
    if gap_count > 0 {
        let meaning = format!("{} between lines closed", counted(gap_count, "gap"));
        notes.alterations.push(Choice::new(meaning, [Setting::Join.with(0)]));
    }
    let guess =
        format!("lines meet only where they share a position, or an end lies within {reach} of a line");
    notes.guesses.push(say!("{}; {} sets that distance", guess, Setting::Join));
    notes.taken.extend([Setting::Join, Setting::Weight]);
    notes.has_made_up_names = true;
    let measure = match cost {
        Some(_) => Measure::Share,
        None if options.unit_costs => Measure::One,
        None => Measure::Length,
    };
    if measure == Measure::Length && are_degrees {
        notes.unit = Some("m");
    }
    let (draft, drawings) =
        lines::into_draft(streets, measure, are_degrees).map_err(|it| Fault::new(it.cause))?;
    let is_said = options.directed || options.undirected || rules.way.is_some() || rules.has_ways_back();
    match drawings.lone_pairs() {
        Some(finding) if !is_said && options.profile != Some(Profile::Foot) => {
            Err(ways::may_be_arcs(finding, None))
        }
        _ => Ok(draft),
    }
}

/// A nested key such as `tags.highway` also goes by its last part, unless another shares that. GDAL packs most tags into the one text
/// `other_tags`.
fn properties(features: &[Feature]) -> Parsed<Sheet<'static>> {
    let mut sheet = Sheet::empty("", Origin::Features);
    for feature in features {
        let mut nested = BTreeMap::new();
        for (key, cell) in feature.properties.iter().filter(|(key, _)| key != "other_tags") {
            put(&mut sheet, key, cell);
            if let Some((_, last)) = key.rsplit_once('.') {
                nested.entry(last).and_modify(|only| *only = None).or_insert(Some(cell));
            }
        }
        for (key, cell) in nested.into_iter().filter_map(|(key, only)| Some((key, only?))) {
            put(&mut sheet, key, cell);
        }
        for (_, packed) in feature.properties.iter().filter(|(key, _)| key == "other_tags") {
            for (key, value) in
                packed.trim_matches('"').split("\",\"").filter_map(|tag| tag.split_once("\"=>\""))
            {
                // A bridge's `weight` there is no cost.
                if !header::is_cost(key) {
                    sheet.put_under(key, &value.into());
                }
            }
        }
        sheet.end_row(feature.number, 0)?;
    }
    Ok(sheet)
}

fn put(sheet: &mut Sheet, key: &str, cell: &Cell) {
    sheet.put_under(OSM_KEYS.iter().find(|known| known.eq_ignore_ascii_case(key)).unwrap_or(&key), cell);
}

/// `None` for the lengths of the lines. Few properties are so plainly costs as to rival those.
fn cost_property(body: &Body) -> Parsed<Option<usize>> {
    let options = body.table.options;
    let rival = body.columns().find(|&column| is_any(body.heading(column), &["cost", "weight"]));
    let is_column = |name| body.find(Setting::Weight, name).is_ok_and(|column| body.is_numeric(column));
    match (options.text(Setting::Weight), rival) {
        (Some(GEOMETRY), _) if !is_column(GEOMETRY) => Ok(None),
        (None, Some(rival)) if !options.unit_costs => {
            let costs = Choice::new("those costs", [Setting::Weight.with(body.heading(rival))]);
            let lengths = Choice::new("the lengths", [Setting::Weight.with(GEOMETRY)]);
            let is_complete = !body.holds(rival, str::is_empty);
            let cause = format!("the lines have a {} beside their lengths", body.title(rival));
            Err(Fault::new(cause).offering(is_complete.then_some(costs).into_iter().chain([lengths])))
        }
        _ => body.named(Setting::Weight),
    }
}

/// Where lines have a `highway`, leaves out those without one, and those that the traveller may not use.
fn streets(
    features: Vec<Feature>,
    body: &Body,
    rules: &Rules,
    is_graph: bool,
    notes: &mut Notes,
) -> Parsed<Vec<Drawn>> {
    let options = body.table.options;
    let tags = Tags(body.columns().map(|column| (body.heading(column), column)).collect());
    let has_highways =
        HIGHWAY_KEYS.iter().any(|key| tags.0.get(key).is_some_and(|&it| body.holds(it, is_kind_of_way)));
    let profile = match options.profile {
        Some(profile) if profile != Profile::Lines && !has_highways => {
            return Err(Fault::new(say!("{} needs lines with the property `highway`", option(profile))));
        }
        None if has_highways && !is_graph => Profile::Car,
        profile => profile.unwrap_or(Profile::Lines),
    };
    let mut features = features.into_iter();
    let mut streets = Vec::new();
    let mut left_out = 0;
    body.table.for_each(body.start, |row| {
        let lines = features.next().expect("each row is a feature").lines;
        let tag = |key: &str| tags.get(row, key);
        let highway = tags.highway(row);
        // An edge of OSMnx that is made of several kinds of way has a list.
        if highway.map_or(is_graph || profile == Profile::Lines, |highway| profile.allows(highway, tag)) {
            let unsaid = if options.directed { Lead::Arc } else { Lead::Street };
            let road = rules.road(row, if profile.is_exempt(tag) { Lead::Fixed(BOTH) } else { unsaid })?;
            add_directions(&mut streets, lines, road);
        } else if let Some(highway) = highway.filter(|_| options.profile.is_none()) {
            let choices = travellers(body, &tags);
            return Err(
                Fault::at(row.line, format!("this {} is closed to cars", quoted(highway))).offering(choices)
            );
        } else if rules.is_marked(row)? {
            return Err(Fault::at(
                row.line,
                say!("this line is required, but is no street of {}", option(profile)),
            ));
        } else {
            left_out += 1;
        }
        Ok(())
    })?;
    if left_out == body.table.sheet.row_count() {
        return Err(Fault::new(say!("no line is a street of {}", option(profile))));
    }
    if left_out > 0 {
        let meaning = format!("{} left out as no street", counted(left_out, "line"));
        notes.alterations.push(Choice::new(meaning, [option(Profile::Lines)]));
    }
    Ok(streets)
}

/// Those to whom some line is open.
fn travellers(body: &Body, tags: &Tags) -> Vec<Choice> {
    let all = [
        (Profile::Car, "cars"),
        (Profile::Bike, "bicycles"),
        (Profile::Foot, "walkers"),
        (Profile::All, "every way"),
    ];
    let mut open = FxHashSet::default();
    body.look_at_all(|row| {
        let allows = |profile: &Profile| {
            tags.highway(row).is_some_and(|it| profile.allows(it, |key| tags.get(row, key)))
        };
        open.extend(all.map(|(profile, _)| profile).into_iter().filter(allows));
    });
    let offered = all.into_iter().filter(|(profile, _)| open.contains(profile));
    offered.map(|(profile, meaning)| Choice::new(meaning, [option(profile)])).collect()
}

/// One street, or one for each open direction if their costs differ.
fn add_directions(streets: &mut Vec<Drawn>, lines: Vec<Vec<Position>>, whole: Road) {
    let Road { costs, demand, two_way_cost, .. } = whole;
    let half_of = (costs[0] != costs[1] && !costs.contains(&None)).then_some(streets.len() as u32);
    let mut add = |lines, cost: Option<Decimal>, is_arc| {
        if cost.is_some() {
            // Unless a cost was chosen for both ways, the cheaper line stands for them.
            let two_way_cost = if two_way_cost == costs[whole.cheaper_way()] { cost } else { two_way_cost };
            streets.push(Drawn {
                lines,
                half_of,
                road: Road { demand, two_way_cost, ..Road::new([0; 2], cost, is_arc) },
            });
        }
    };
    if costs[0] == costs[1] || costs[1].is_none() {
        return add(lines, costs[0], costs[1].is_none());
    }
    let reversed = lines.iter().map(|line| line.iter().rev().copied().collect()).collect();
    add(lines, costs[0], true);
    add(reversed, costs[1], true);
}

const HIGHWAY_KEYS: [&str; 2] = ["highway", "fclass"];

/// The column of each key.
struct Tags<'a>(FxHashMap<&'a str, usize>);

impl Tags<'_> {
    fn get<'r>(&self, row: &'r Row, key: &str) -> Option<&'r str> {
        Some(row.cell(*self.0.get(key)?)).filter(|value| !value.is_empty())
    }

    fn highway<'r>(&self, row: &'r Row) -> Option<&'r str> {
        HIGHWAY_KEYS.into_iter().find_map(|key| self.get(row, key)).filter(|value| is_kind_of_way(value))
    }
}

/// A road atlas has the road's number or name under `highway`.
fn is_kind_of_way(value: &str) -> bool {
    !value.is_empty() && !value.contains(|letter: char| letter.is_ascii_uppercase()) && !is_number(value)
}

fn option(profile: Profile) -> Mention {
    Setting::Profile.with(profile.name())
}
