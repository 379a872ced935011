//! Knows columns by their headings.

use crate::input::names::is_same_label;
use crate::input::number::{is_number, starts_with_digit};
use crate::input::profile::OSM_KEYS;
use crate::input::{Options, Row, Setting, listed, quoted};

/// How many headings of a row are looked up. A matrix has far more.
const MAX_HEADINGS: usize = 200;

// Each list of words has spaces between them.
const ENDS: &str = "from/to source/target source/destination source/dest origin/destination origin/dest \
    src/dst src/dest u/v tail/head start/end 1/2 a/b i/j f/t init/term begin/end departure/arrival \
    von/nach van/naar origen/destino origem/destino";
/// Words that may stand beside one of [`ENDS`] or [`NAMES`], as in `from_node` and `city 1`.
const FILLERS: &str = "node vertex city id name point stop location place station";
const NAMES: &str = "node vertex label name id osmid stop terminal city point place location station \
    site town";
const COSTS: &str = "cost weight length distance dist len time duration km mile meter metre minute \
    second price";
/// What a heading may be about, though it also has one of [`COSTS`], as `speed_km_h` and `weight_limit` do.
const NOT_COSTS: &str = "id osmid key index number no code zip postcode year date zone window speed \
    maxspeed velocity kmh kph mph limit width height lane capacity demand population lat latitude lon \
    lng longitude";
/// First words that make a measure no cost, as in `max_weight` and `arrival_time`.
const QUALIFIERS: &str = "max start end departure arrival opening closing";
/// Each unit as pictures show it, and as headings spell it.
const UNITS: &[(&str, &str)] = &[
    ("km", "km kilometer kilometre"),
    ("m", "m meter metre"),
    ("mi", "mi mile"),
    ("ft", "ft feet"),
    ("h", "h hr hour"),
    ("min", "min minute"),
    ("s", "s sec second"),
];
const LATITUDES: &str = "lat latitude latitud latitudine lattitude breitengrad breedtegraad enlem широта \
    纬度 北纬 緯度 위도";
const LONGITUDES: &str = "lon lng long longitude longitud longitudine longtitude längengrad laengengrad \
    lengtegraad boylam долгота 经度 东经 經度 経度 경도";

/// The words of a heading in lower case: `FromNode_1 (km)` has `from`, `node`, `1` and `km`.
fn words(heading: &str) -> Vec<String> {
    const LONGEST_HEADING: usize = 100;
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in heading.chars().take(LONGEST_HEADING) {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if continues => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        previous = character;
    }
    words
}

/// A heading without its fillers, the same in any letter case: `FROMNODE` and `from_node` give `from`.
fn stem(heading: &str) -> String {
    FILLERS.split(' ').fold(words(heading).concat(), |stem, filler| stem.replace(filler, ""))
}

/// Whether the letters and digits of a heading are those of one of `known`.
fn spells(heading: &str, known: &str) -> bool {
    let letters =
        heading.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase);
    known.split(' ').any(|word| letters.clone().eq(word.chars()))
}

fn is_one_of(word: &str, known: &str) -> bool {
    is_among(word, known) || word.strip_suffix('s').is_some_and(|singular| is_among(singular, known))
}

fn is_among(word: &str, known: &str) -> bool {
    known.split(' ').any(|known| known == word)
}

fn known_ends() -> impl Iterator<Item = (&'static str, &'static str)> {
    ENDS.split(' ').filter_map(|ends| ends.split_once('/'))
}

/// A column as a message names it.
pub(crate) fn title(heading: &str, column: usize) -> String {
    if heading.is_empty() { format!("column {}", column + 1) } else { quoted(heading) }
}

/// The columns of an edge's two ends: headed `from` and `to`, say, or alike but for those, as in `fromJunction`.
pub(crate) fn ends(header: &Row) -> Option<[usize; 2]> {
    let headings =
        header.texts().take(MAX_HEADINGS).map(|heading| if is_number(heading) { "" } else { heading });
    let stems = Vec::from_iter(headings.clone().map(stem));
    let find = |wanted: &str| stems.iter().position(|stem| stem == wanted);
    known_ends().find_map(|(from, to)| Some([find(from)?, find(to)?])).or_else(|| {
        let wholes = Vec::from_iter(headings.map(|heading| words(heading).concat()));
        known_ends().find_map(|(from, to)| {
            // `lanes1` and `lanes2` are no ends, but only their place tells so.
            let columns = 0..wholes.len().min(if from.len() > 1 { MAX_HEADINGS } else { 3 });
            columns.into_iter().find_map(|column| {
                let whole = &wholes[column];
                let prefixed = whole
                    .strip_prefix(from)
                    .filter(|_| from.len() > 1)
                    .map(|rest| (rest, format!("{to}{rest}")));
                let (rest, partner) = prefixed
                    .or_else(|| whole.strip_suffix(from).map(|rest| (rest, format!("{rest}{to}"))))?;
                let is_measure = rest != "id" && (is_one_of(rest, COSTS) || is_one_of(rest, NOT_COSTS));
                (rest.len() > 2 && !is_measure)
                    .then_some([column, wholes.iter().position(|whole| *whole == partner)?])
            })
        })
    })
}

/// Whether the headings of two [`ends`] say nothing else.
pub(crate) fn are_plain_ends(headings: [&str; 2]) -> bool {
    let stems = headings.map(stem);
    known_ends().any(|(from, to)| [from, to] == stems)
}

pub(crate) fn is_cost(heading: &str) -> bool {
    let words = words(heading);
    (is_one_of(&words.concat(), COSTS) || words.iter().any(|word| is_one_of(word, COSTS)))
        && !is_no_cost(heading)
}

/// Whether a heading could stand for costs, as `w` and `Distanz` do, though it would not outrank another column.
pub(crate) fn may_be_cost(heading: &str) -> bool {
    const WORDS: &str = "w c d t distancia distância distanza distanz entfernung costo peso";
    is_bare_unit(heading) || is_one_of(&words(heading).concat(), WORDS)
}

/// Whether headings are more than letters, which may as well be the nodes of an edge or the labels of a matrix.
pub(crate) fn are_spelt_out(headings: [&str; 2]) -> bool {
    headings.iter().all(|heading| words(heading).concat().len() > 1)
}

/// A heading is about its last word, leaving aside its unit and a phrase such as `at_speed_limit`.
pub(crate) fn is_no_cost(heading: &str) -> bool {
    let words = words(heading);
    let is_unit = |word: &String| unit(word).is_some() || word == "t";
    let is_rate = words.windows(2).any(|pair| pair[0] == "per" && is_unit(&pair[1]));
    let phrase =
        words.iter().skip(1).position(|word| ["at", "no", "with", "without"].contains(&word.as_str()));
    let phrase = phrase.map(|index| index + 1).filter(|&index| index + 1 < words.len());
    let subject = words[..phrase.unwrap_or(words.len())].iter().rfind(|word| !is_unit(word));
    is_rate
        || words.len() > 1 && is_one_of(&words[0], QUALIFIERS)
        || subject.into_iter().chain([&words.concat()]).any(|word| is_one_of(word, NOT_COSTS))
}

/// The unit that a heading such as `km` or `Time (s)` ends in.
pub(crate) fn unit(heading: &str) -> Option<&'static str> {
    let last = words(heading).pop()?;
    UNITS.iter().find(|(_, spellings)| is_one_of(&last, spellings) && last != "ms").map(|&(unit, _)| unit)
}

/// Likewise, but OSMnx has fixed units.
pub(crate) fn unit_of_costs(heading: &str, is_from_osmnx: bool) -> Option<&'static str> {
    match heading {
        "length" if is_from_osmnx => Some("m"),
        "travel_time" if is_from_osmnx => Some("s"),
        _ => unit(heading),
    }
}

pub(crate) fn is_bare_unit(cell: &str) -> bool {
    cell.len() <= 12 && words(cell).len() == 1 && unit(cell).is_some()
}

/// Whether a heading is that of a name for people, which no id is.
pub(crate) fn is_title(heading: &str) -> bool {
    const TITLES: &str = "name title label customer client nom nome nombre naam nazwa";
    let words = words(heading.rsplit('.').next().unwrap_or(heading));
    words.last().is_some_and(|last| is_one_of(last, TITLES))
        && (words.len() == 1 || words.iter().all(|word| is_one_of(word, TITLES) || is_one_of(word, NAMES)))
}

/// Whether the value of an option names a column: by its heading, if it has one, or by its number from 1.
pub(crate) fn is_wanted(wanted: &str, heading: Option<&str>, column: usize) -> bool {
    heading.is_some_and(|heading| is_same_label(heading, wanted.trim()))
        || wanted.trim().parse() == Ok(column + 1)
}

/// Whether a heading says that its cells are nodes of a graph, and not just names.
pub(crate) fn is_node(heading: &str) -> bool {
    words(heading).iter().any(|word| is_one_of(word, "node vertex osmid terminal nodeid junction"))
}

pub(crate) fn is_name(heading: &str) -> bool {
    let words = words(heading);
    !words.is_empty() && (stem(heading).is_empty() || words.iter().all(|word| is_one_of(word, NAMES)))
}

/// Whether a column numbers the rows, as pandas and databases do.
pub(crate) fn is_row_number(heading: &str) -> bool {
    spells(heading, "id index edgeid edge fid gid objectid ogcfid no nr unnamed0")
        || words(heading).is_empty()
}

pub(crate) fn is_one_way(heading: &str) -> bool {
    spells(heading, "oneway directed")
}

/// Whether a heading is such as `is_one_way`.
pub(crate) fn asks_one_way(heading: &str) -> bool {
    spells(heading, "isoneway isdirected")
}

/// Whether a column must not be lost among many that are nearly empty.
pub(crate) fn matters(heading: &str, options: &Options) -> bool {
    let tests = [is_title, is_axis, is_cost, is_one_way, asks_one_way, is_reverse, marks_required];
    let is_named =
        |&setting: &Setting| options.text(setting).is_some_and(|wanted| is_same_label(heading, wanted));
    tests.iter().any(|test| test(heading)) || OSM_KEYS.contains(&heading) || Setting::ALL.iter().any(is_named)
}

pub(crate) fn marks_required(heading: &str) -> bool {
    spells(heading, "required isrequired req mandatory ismandatory mustwalk musttraverse")
}

pub(crate) fn is_type(heading: &str) -> bool {
    spells(heading, "type edgetype")
}

/// The `cost` of `reverse_cost` or `CostReverse`.
fn reversed_stem(heading: &str) -> Option<String> {
    let has_word = heading.as_bytes().windows(7).any(|word| word.eq_ignore_ascii_case(b"reverse"));
    let whole = has_word.then(|| words(heading).concat())?;
    let stem = whole.strip_prefix("reverse").or_else(|| whole.strip_suffix("reverse"))?;
    // OSMnx has a column `reversed`.
    (!stem.is_empty() && whole != "reversed").then(|| stem.into())
}

pub(crate) fn is_reverse(heading: &str) -> bool {
    reversed_stem(heading).is_some()
}

/// Whether `heading` names the way back of the costs that are headed `forward`.
pub(crate) fn is_reverse_of(heading: &str, forward: &str) -> bool {
    reversed_stem(heading).is_some_and(|stem| stem == words(forward).concat())
}

pub(crate) fn is_total(label: &str) -> bool {
    spells(label, "total totals grandtotal sum")
}

/// The columns that place a point.
#[derive(Clone, Copy)]
pub(crate) struct Axes {
    pub x: usize,
    pub y: usize,
    pub z: Option<usize>,
    /// Whether `x` is the longitude and `y` the latitude.
    pub are_degrees: bool,
}

/// Headings that are just an axis come before those that mention one, such as `stop_lat`, which must be the only ones.
pub(crate) fn axes(header: &Row) -> Option<Axes> {
    const UNITS: &str = "coord coordinate pos position deg degree m km mm";
    // `long_name` is no longitude.
    let unless_name = |words: Vec<String>| if words.contains(&"name".into()) { Vec::new() } else { words };
    let headings = Vec::from_iter(header.texts().take(MAX_HEADINGS).map(words).map(unless_name));
    let bare = |words: &Vec<String>| {
        let kept = words.iter().map(String::as_str).filter(|word| !is_one_of(word, UNITS));
        stem(&kept.collect::<String>()).replace("coordinate", "").replace("coord", "")
    };
    let stems = Vec::from_iter(headings.iter().map(bare));
    let plain = |wanted: &str| stems.iter().position(|stem| is_among(stem, wanted));
    let mentioned = |wanted: &str| {
        let mentions = |&column: &usize| headings[column].iter().any(|word| is_among(word, wanted));
        let mut columns = (0..headings.len()).filter(mentions);
        columns.next().filter(|_| columns.next().is_none())
    };
    [&plain as &dyn Fn(&str) -> Option<usize>, &mentioned].into_iter().find_map(|find| {
        let pair = |x, y| find(x).zip(find(y)).filter(|(x, y)| x != y);
        let degrees = pair(LONGITUDES, LATITUDES).map(|(x, y)| Axes { x, y, z: None, are_degrees: true });
        let plane = pair("x easting", "y northing");
        degrees.or(plane.map(|(x, y)| Axes {
            x,
            y,
            z: find("z").filter(|z| ![x, y].contains(z)),
            are_degrees: false,
        }))
    })
}

/// Whether a heading ends in the name of an axis.
pub(crate) fn is_axis(heading: &str) -> bool {
    is_degrees(heading) || words(heading).pop().is_some_and(|last| ["x", "y", "z"].contains(&last.as_str()))
}

/// Whether a header has the axes of two points, as `x1,y1,x2,y2` has.
pub(crate) fn has_two_positions(header: &Row) -> bool {
    let is_of_axis =
        |heading: &&str| words(heading).iter().any(|word| word == "x" || word == "y" || is_degrees(word));
    header.texts().take(MAX_HEADINGS).filter(is_of_axis).count() >= 4 && axes(header).is_none()
}

/// Whether a heading is such as `lat_min`.
pub(crate) fn is_part_of_degree(heading: &str) -> bool {
    matches!(&words(heading)[..], [axis, part] if is_degrees(axis) && matches!(unit(part), Some("min" | "s")))
}

pub(crate) fn is_degrees(heading: &str) -> bool {
    words(heading).pop().is_some_and(|last| is_among(&last, LATITUDES) || is_among(&last, LONGITUDES))
}

/// Whether two headings are right ascension and declination.
pub(crate) fn are_celestial([first, second]: [&str; 2]) -> bool {
    let starts_with = |heading, known: &str| words(heading).first().is_some_and(|word| is_among(word, known));
    starts_with(first, "ra raj right") && starts_with(second, "dec de dej decl declination")
}

/// For a heading such as `lat_long` or `xy`, whether it names degrees, and whether it starts with the second axis.
pub(crate) fn both_axes(heading: &str) -> Option<(bool, bool)> {
    let whole = words(heading).concat();
    match (whole.find("lat"), whole.find("lon").or(whole.find("lng"))) {
        (Some(latitude), Some(longitude)) => Some((true, latitude < longitude)),
        _ => (whole == "xy").then_some((false, false)),
    }
}

/// Whether a row has the headings of ends or of axes.
pub(crate) fn names_columns(row: &Row) -> bool {
    axes(row).is_some() || ends(row).is_some()
}

/// Whether a row is surely a header: `x,y,3` is an edge, and so is `A,B,Second Street,1`.
pub(crate) fn is_recognised(row: &Row) -> bool {
    let is_spelt_out = |columns: [usize; 2]| are_spelt_out(columns.map(|column| row.cell(column)));
    let is_plain = |columns: [usize; 2]| are_plain_ends(columns.map(|column| row.cell(column)));
    let is_words = !row.texts().take(MAX_HEADINGS).any(|cell| starts_with_digit(cell) || is_number(cell));
    let has_cost = is_words && row.texts().take(MAX_HEADINGS).skip(2).any(is_cost);
    !row.texts().take(3).any(is_number)
        && (has_cost
            || axes(row).is_some()
            || ends(row).is_some_and(|ends| {
                is_spelt_out(ends) && (is_plain(ends) || is_words && !row.cell(ends[0]).ends_with('1'))
            }))
}

/// The warning for headings that are sure to be such, but may be a first row that a program has mistaken for them.
pub(crate) fn named_like_nodes(headings: &[&str]) -> String {
    format!(
        "the headings ({}) name nodes, but are no data; if they are meant as a row, give no headings",
        listed(headings)
    )
}
