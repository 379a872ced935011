//! Knows columns by their headings.

use super::rows::Row;
use crate::input::number::is_number;

const ENDS: &[[&str; 2]] = &[
    ["from", "to"],
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["src", "dst"],
    ["src", "dest"],
    ["u", "v"],
    ["tail", "head"],
    ["start", "end"],
    ["1", "2"],
    ["a", "b"],
    ["i", "j"],
];
/// Words that may stand beside one of [`ENDS`] or [`NAMES`], as in `from_node` and `city 1`.
const FILLERS: &[&str] =
    &["node", "vertex", "city", "id", "name", "point", "stop", "location", "place", "station"];
const NAMES: &[&str] = &[
    "node", "vertex", "label", "name", "id", "osmid", "stop", "terminal", "city", "point", "place",
    "location", "station", "site", "town",
];
const COSTS: &[&str] = &[
    "cost", "weight", "length", "distance", "dist", "len", "time", "duration", "km", "mile", "meter",
    "metre", "minute", "second", "price",
];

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
    FILLERS.iter().fold(words(heading).concat(), |stem, filler| stem.replace(filler, ""))
}

fn is_one_of(word: &str, known: &[&str]) -> bool {
    known.contains(&word) || word.strip_suffix('s').is_some_and(|singular| known.contains(&singular))
}

/// The columns of an edge's two ends.
pub(in crate::input) fn ends(header: &Row) -> Option<[usize; 2]> {
    let stems: Vec<_> = header
        .texts()
        .map(|heading| if is_number(heading) { String::new() } else { stem(heading) })
        .collect();
    let find = |wanted: &str| stems.iter().position(|stem| stem == wanted);
    ENDS.iter().find_map(|[from, to]| Some([find(from)?, find(to)?]))
}

pub(in crate::input) fn is_cost(heading: &str) -> bool {
    let words = words(heading);
    is_one_of(&words.concat(), COSTS) || words.iter().any(|word| is_one_of(word, COSTS))
}

pub(in crate::input) fn is_name(heading: &str) -> bool {
    let words = words(heading);
    !words.is_empty() && (stem(heading).is_empty() || words.iter().all(|word| is_one_of(word, NAMES)))
}

/// Whether a column numbers the rows, as pandas and databases do.
pub(super) fn is_row_number(heading: &str) -> bool {
    ["", "id", "index", "edgeid", "edge", "fid", "no", "unnamed0"].contains(&words(heading).concat().as_str())
}

pub(super) fn is_one_way(heading: &str) -> bool {
    ["oneway", "directed"].contains(&words(heading).concat().as_str())
}

/// Whether a heading is such as `is_one_way`.
pub(super) fn asks_one_way(heading: &str) -> bool {
    words(heading).concat().strip_prefix("is").is_some_and(is_one_way)
}

pub(super) fn is_type(heading: &str) -> bool {
    ["type", "edgetype"].contains(&words(heading).concat().as_str())
}

/// The `cost` of `reverse_cost` or `CostReverse`.
fn reversed_stem(heading: &str) -> Option<String> {
    let whole = words(heading).concat();
    let stem = whole.strip_prefix("reverse").or_else(|| whole.strip_suffix("reverse"))?;
    (!stem.is_empty()).then(|| stem.into())
}

pub(super) fn is_reverse(heading: &str) -> bool {
    reversed_stem(heading).is_some()
}

/// Whether `heading` names the way back of the costs that are headed `forward`.
pub(super) fn is_reverse_of(heading: &str, forward: &str) -> bool {
    reversed_stem(heading) == Some(words(forward).concat())
}

pub(super) fn is_total(label: &str) -> bool {
    ["total", "totals", "grandtotal", "sum"].contains(&words(label).concat().as_str())
}

/// The columns that place a point.
#[derive(Clone, Copy)]
pub(super) struct Axes {
    /// Longitude, if geographic.
    pub x: usize,
    /// Latitude, if geographic.
    pub y: usize,
    pub z: Option<usize>,
    pub geographic: bool,
}

pub(super) fn axes(header: &Row) -> Option<Axes> {
    const UNITS: &[&str] = &["coord", "coordinate", "pos", "position", "deg", "degree", "m", "km", "mm"];
    let bare = |heading| {
        let words = words(heading).into_iter().filter(|word| !is_one_of(word, UNITS));
        stem(&words.collect::<String>()).replace("coordinate", "").replace("coord", "")
    };
    let stems: Vec<_> = header.texts().map(bare).collect();
    let find = |wanted: &[&str]| stems.iter().position(|stem| wanted.contains(&stem.as_str()));
    if let (Some(x), Some(y)) = (find(&["lon", "lng", "long", "longitude"]), find(&["lat", "latitude"])) {
        return Some(Axes { x, y, z: None, geographic: true });
    }
    Some(Axes {
        x: find(&["x", "easting"])?,
        y: find(&["y", "northing"])?,
        z: find(&["z"]),
        geographic: false,
    })
}

/// Whether a row is surely a header: `x,y,3` is an edge.
pub(super) fn is_recognised(row: &Row) -> bool {
    let is_spelt_out = |columns: [usize; 2]| columns.iter().all(|&column| row.cell(column).len() > 1);
    let has_cost = row.width() >= 3 && row.texts().skip(2).any(is_cost);
    // `a b` may be an edge that lacks its cost, and `a b c` the labels of a matrix.
    !row.texts().take(3).any(is_number)
        && (has_cost || axes(row).is_some() || ends(row).is_some_and(is_spelt_out))
}
