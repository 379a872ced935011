//! Which GeoJSON lines are streets, and their costs and directions, from their properties.

use rustc_hash::FxHashSet;

use super::records::Record;
use crate::input::choice::Choice;
use crate::input::description::Notes;
use crate::input::draft::Draft;
use crate::input::error::{Fault, Parsed, counted, listed, quoted};
use crate::input::lines::{self, Street, StreetCost};
use crate::input::number::{self, Notation};
use crate::input::table::header;
use crate::input::ways::{self, BOTH, Dialect, FORWARD, Ways};
use crate::input::{Options, Profile, edge_rows};

/// In metres.
const USUAL_JOIN: f64 = 0.5;
/// The value of `--weight` that asks for the lengths of the lines.
const GEOMETRY: &str = "geometry";

/// What the positions of a map are in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Units {
    Degrees,
    /// Metres or feet.
    Projected,
    Unknown,
}

pub(super) struct Feature<'a> {
    pub number: usize,
    pub properties: Record<'a>,
    pub lines: Vec<Vec<[f64; 2]>>,
}

pub(super) fn in_feature(number: usize) -> impl Fn(Fault) -> Fault {
    move |fault| Fault { line: None, cause: format!("feature {number}: {}", fault.cause), ..fault }
}

pub(super) fn read(
    mut features: Vec<Feature>,
    units: Units,
    options: &Options,
    notes: &mut Notes,
) -> Parsed<Draft> {
    features.iter_mut().for_each(Feature::shorten_keys);
    let keys =
        FxHashSet::from_iter(features.iter().flat_map(|feature| &feature.properties).map(|(key, _)| key));
    let mut keys = Keys(keys.into_iter().cloned().collect());
    keys.0.sort_unstable();
    keys.check("--required", options.required.as_deref())?;
    keys.check("--oneway", options.oneway.as_deref())?;
    header::hint_at_required(keys.0.iter().map(String::as_str), options, notes);
    // OSMnx has chosen the ways of its graphs, and knows which of them meet.
    let is_graph = ["u", "v", "osmid"].into_iter().all(|key| keys.has(key));
    if !is_graph || options.profile.is_some() {
        keep_streets(&mut features, is_graph, options, notes)?;
    }
    let rules = Rules::new(&features, &keys, options)?;
    let mut streets = Vec::new();
    for feature in &features {
        rules.add_streets(feature, &mut streets).map_err(in_feature(feature.number))?;
    }

    let are_degrees = units == Units::Degrees;
    let reach = options.join.unwrap_or(if is_graph || units == Units::Unknown { 0.0 } else { USUAL_JOIN });
    if reach > 0.0 {
        let gap_count = lines::join_ends(&mut streets, reach, are_degrees)?;
        if gap_count > 0 {
            notes.alterations.push(
                Choice::of(format!("{} between lines closed", counted(gap_count, "gap"))).with("join", 0),
            );
        }
    }
    notes.guesses.push(format!(
        "lines meet only where they share a position, or an end lies within {reach} of a line; --join sets that distance"
    ));
    notes.taken.map = true;
    notes.taken.oneway = true;
    notes.has_made_up_names = true;
    notes.cost_column = options.weight.clone();
    notes.unit = rules.weight.map_or(are_degrees.then_some("m"), header::unit);
    let is_direction_said = options.directed || options.undirected || rules.has_directions;
    lines::into_draft(
        &streets,
        are_degrees,
        is_direction_said || options.profile == Some(Profile::Foot),
        options,
    )
}

/// Where lines have a `highway`, leaves out those without one, and those that the traveller may not use.
fn keep_streets(
    features: &mut Vec<Feature>,
    is_graph: bool,
    options: &Options,
    notes: &mut Notes,
) -> Parsed<()> {
    if options.profile == Some(Profile::Lines) {
        return Ok(());
    }
    if !features.iter().any(|feature| feature.highway().is_some()) {
        return match options.profile {
            Some(profile) => {
                Err(Fault::new(format!("--profile {profile} needs lines with the property `highway`")))
            }
            None => Ok(()),
        };
    }
    let profile = options.profile.unwrap_or(Profile::Car);
    let is_open = |feature: &Feature| match feature.highway() {
        Some(highway) => profile.allows(highway, |key| feature.tag(key)),
        // An edge of OSMnx that is made of several kinds of way has a list.
        None => is_graph,
    };
    for feature in features.iter().filter(|feature| !is_open(feature)) {
        if let Some(highway) = feature.highway().filter(|_| options.profile.is_none()) {
            let travellers =
                [(Profile::Car, "cars"), (Profile::Bike, "bicycles"), (Profile::Foot, "walkers")];
            let choices = travellers.into_iter().chain([(Profile::All, "every way")]);
            let choices = choices.map(|(profile, meaning)| Choice::of(meaning).with("profile", profile));
            let cause = format!("this {} is closed to cars", quoted(highway));
            return Err(in_feature(feature.number)(Fault::doubt(None, cause, choices)));
        }
        if feature.is_marked(options).map_err(in_feature(feature.number))? {
            let cause = format!("this line is required, but is no street of --profile {profile}");
            return Err(in_feature(feature.number)(Fault::new(cause)));
        }
    }
    let count = features.len();
    features.retain(is_open);
    if features.is_empty() {
        return Err(Fault::new(format!("no line is a street of --profile {profile}")));
    }
    if features.len() < count {
        let meaning = format!("{} left out as no street", counted(count - features.len(), "line"));
        notes.alterations.push(Choice::of(meaning).with("profile", Profile::Lines));
    }
    Ok(())
}

/// The properties that any feature has.
struct Keys(Vec<String>);

impl Keys {
    fn find(&self, test: impl Fn(&str) -> bool) -> Option<&str> {
        self.0.iter().map(String::as_str).find(|key| test(key))
    }

    fn has(&self, wanted: &str) -> bool {
        self.find(|key| key.eq_ignore_ascii_case(wanted)).is_some()
    }

    fn check(&self, flag: &str, wanted: Option<&str>) -> Parsed<()> {
        match wanted.map(str::trim).filter(|wanted| !self.has(wanted)) {
            Some(wanted) => Err(Fault::new(format!(
                "{flag} {} is none of the properties {}",
                quoted(wanted),
                listed(&self.0)
            ))),
            None => Ok(()),
        }
    }
}

/// How the properties of this file are meant.
struct Rules<'a> {
    options: &'a Options,
    /// The properties that may hold the directions.
    directions: Vec<&'a str>,
    dialect: Dialect,
    has_directions: bool,
    /// The property of the costs, and that of the way back.
    weight: Option<&'a str>,
    reverse_weight: Option<&'a str>,
    /// pgRouting's, which with `cost` closes ways whatever the weight is.
    reverse_cost: Option<&'a str>,
}

impl<'a> Rules<'a> {
    fn new(features: &[Feature], keys: &'a Keys, options: &'a Options) -> Parsed<Self> {
        let rival = keys.find(|key| ["cost", "weight"].iter().any(|word| word.eq_ignore_ascii_case(key)));
        if let Some(key) = rival.filter(|_| options.weight.is_none() && !options.unit_costs) {
            let choices = [
                Choice::of("those costs").with("weight", key),
                Choice::of("the lengths").with("weight", GEOMETRY),
            ];
            return Err(Fault::doubt(
                None,
                format!("the lines have a {} beside their lengths", quoted(key)),
                choices,
            ));
        }
        let mut dialect = Dialect::default();
        dialect.has_from_and_to = keys.has("fclass");
        let headed = keys
            .0
            .iter()
            .map(String::as_str)
            .filter(|key| header::is_one_way(key) || header::asks_one_way(key));
        let directions = match &options.oneway {
            Some(key) => vec![key.trim()],
            None => headed.filter(|&key| key != "oneway").chain(["oneway"]).collect(),
        };
        let mut has_directions = false;
        for cell in features.iter().filter_map(|feature| feature.first_tag(&directions)) {
            dialect.notice(cell);
            has_directions = true;
        }
        let weight = options
            .weight
            .as_deref()
            .map(str::trim)
            .filter(|&weight| weight != GEOMETRY || keys.has(GEOMETRY));
        let reverse_of = |forward: &str| keys.find(|key| header::is_reverse_of(key, forward));
        let (reverse_weight, reverse_cost) = (weight.and_then(reverse_of), reverse_of("cost"));
        has_directions |= reverse_weight.or(reverse_cost).is_some();
        Ok(Self { options, directions, dialect, has_directions, weight, reverse_weight, reverse_cost })
    }

    /// One street, or one for each open direction if their costs differ.
    fn add_streets(&self, feature: &Feature, streets: &mut Vec<Street>) -> Parsed<()> {
        let (ways, is_marked) = (self.ways(feature)?, feature.is_marked(self.options)?);
        let cost = |way: usize| if ways[way] { self.cost(feature, way) } else { Ok(None) };
        let street = |lines, cost| Street { lines, is_one_way: true, cost, is_marked, half_of: None };
        let reversed =
            || Vec::from_iter(feature.lines.iter().map(|line| line.iter().rev().copied().collect()));
        match [cost(0)?, cost(1)?] {
            [None, None] if is_marked => {
                return Err(Fault::new("this line is required, but closed in both directions"));
            }
            [Some(cost), back] if back == Some(cost) => {
                streets.push(Street { is_one_way: false, ..street(feature.lines.clone(), cost) });
            }
            [out, back] => {
                let half_of = out.and(back).map(|_| feature.number);
                streets.extend(out.map(|cost| Street { half_of, ..street(feature.lines.clone(), cost) }));
                streets.extend(back.map(|cost| Street { half_of, ..street(reversed(), cost) }));
            }
        }
        Ok(())
    }

    fn ways(&self, feature: &Feature) -> Parsed<Ways> {
        let Options { profile, directed, undirected, .. } = *self.options;
        if profile.is_some_and(|profile| profile.is_exempt(|key| feature.tag(key))) {
            return Ok(BOTH);
        }
        let implying =
            [feature.tag("junction"), feature.highway().filter(|_| profile != Some(Profile::Lines))];
        let is_implied = implying.into_iter().flatten().any(ways::implies_one_way);
        let unsaid = if directed || is_implied { FORWARD } else { BOTH };
        let cell = feature.first_tag(&self.directions).unwrap_or("");
        self.dialect
            .ways(cell, unsaid)
            .or(undirected.then_some(unsaid))
            .ok_or_else(|| ways::unknown_word(None, cell))
    }

    /// The cost out (0) or back (1), unless that closes the way.
    fn cost(&self, feature: &Feature, way: usize) -> Parsed<Option<StreetCost>> {
        let closes = |forward: &str, reverse: Option<&str>| {
            reverse.is_some_and(|reverse| {
                ways::is_closed(way, feature.property([forward, reverse][way]).unwrap_or(""))
            })
        };
        if closes("cost", self.reverse_cost)
            || self.weight.is_some_and(|weight| closes(weight, self.reverse_weight))
        {
            return Ok(None);
        }
        let Some(weight) = self.weight else {
            return Ok(Some(if self.options.unit_costs { StreetCost::OneEach } else { StreetCost::Length }));
        };
        let key = self.reverse_weight.filter(|_| way == 1).unwrap_or(weight);
        let cell = feature.property(key).ok_or_else(|| {
            let known = listed(feature.properties.iter().map(|(key, _)| key));
            Fault::new(format!("--weight {} is none of its properties {known}", quoted(weight)))
        })?;
        number::cost(cell, Notation::Unsure, 0).map(|cost| Some(StreetCost::Whole(cost)))
    }
}

impl Feature<'_> {
    /// Leaves the last part of each key, as `highway` is of `tags.highway`.
    fn shorten_keys(&mut self) {
        for (key, _) in &mut self.properties {
            key.drain(..key.rfind('.').map_or(0, |dot| dot + 1));
        }
    }

    fn find(&self, test: impl Fn(&str) -> bool) -> Option<&str> {
        self.properties.iter().find(|(key, _)| test(key)).map(|(_, cell)| cell.as_ref())
    }

    /// A key in another letter case serves only if none is spelt as wanted.
    fn property(&self, wanted: &str) -> Option<&str> {
        self.find(|key| key == wanted).or_else(|| self.find(|key| key.eq_ignore_ascii_case(wanted)))
    }

    /// One of OpenStreetMap's tags. GDAL packs most of them into one text.
    fn tag(&self, key: &str) -> Option<&str> {
        let packed = || {
            self.find(|key| key == "other_tags")?.split_once(&format!(r#""{key}"=>""#))?.1.split('"').next()
        };
        self.property(key).filter(|value| !value.is_empty()).or_else(packed)
    }

    fn first_tag(&self, keys: &[&str]) -> Option<&str> {
        keys.iter().find_map(|key| self.tag(key))
    }

    fn highway(&self) -> Option<&str> {
        // A road atlas has the road's number or name there.
        let is_kind =
            |value: &&str| value.bytes().all(|byte| !byte.is_ascii_uppercase()) && !number::is_number(value);
        self.tag("highway").or_else(|| self.property("fclass")).filter(is_kind)
    }

    fn is_marked(&self, options: &Options) -> Parsed<bool> {
        let mark = options.required.as_deref().and_then(|key| self.property(key.trim()));
        edge_rows::is_marked(mark.unwrap_or(""), 0)
    }
}
