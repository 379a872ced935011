//! Which way a street leads, by its tags. A tag means the same in a table as on a map.

use super::choice::Choice;
use super::error::{Fault, quoted};
use super::number::{is_absent, rough_value};
use super::truth::{self, is_any};

/// Whether a street leads from its first end to its second, and back.
pub(super) type Ways = [bool; 2];
pub(super) const FORWARD: Ways = [true, false];
const BACKWARD: Ways = [false, true];
pub(super) const BOTH: Ways = [true, true];
const CLOSED: Ways = [false, false];

/// What the directions of a whole file show of the letters that have two meanings.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    /// `F` and `T` are Geofabrik's from and to, and no truths.
    pub has_from_and_to: bool,
    /// `FT` or `TF`, beside which `N` is ArcGIS's closed road.
    has_pairs: bool,
    /// `Y`, beside which `N` is no.
    has_yes: bool,
}

impl Dialect {
    pub fn notice(&mut self, cell: &str) {
        self.has_from_and_to |= cell == "B";
        self.has_pairs |= is_any(cell, &["ft", "tf"]);
        self.has_yes |= is_any(cell, &["y"]);
    }

    /// Knows the words of OpenStreetMap, Gephi, ArcGIS and Geofabrik, and the numbers of osm2pgrouting. `None` for any other.
    pub fn ways(self, cell: &str, unsaid: Ways) -> Option<Ways> {
        let closes_by_n = (self.has_pairs || self.has_from_and_to) && !self.has_yes;
        match cell {
            "F" if self.has_from_and_to => Some(FORWARD),
            "T" if self.has_from_and_to => Some(BACKWARD),
            "N" | "n" if closes_by_n => Some(CLOSED),
            _ if truth::is_blank(cell) => Some(unsaid),
            _ if is_any(cell, &["directed", "forward", "ft"]) => Some(FORWARD),
            _ if is_any(cell, &["reverse", "reversed", "backward", "tf"]) => Some(BACKWARD),
            _ if is_any(cell, &["b", "both", "undirected", "mutual", "reversible", "alternating"]) => {
                Some(BOTH)
            }
            _ => match (truth::of_word(cell), rough_value(cell)) {
                (Some(true), _) | (_, Some(1.0)) => Some(FORWARD),
                (_, Some(-1.0)) => Some(BACKWARD),
                (Some(false), _) | (_, Some(0.0 | 2.0 | 3.0)) => Some(BOTH),
                _ => None,
            },
        }
    }
}

/// The keys under which OpenStreetMap has values that [imply one way](implies_one_way).
pub(super) const IMPLYING_KEYS: [&str; 2] = ["junction", "highway"];

/// Whether a street with this value under one of those keys is one-way unless it says otherwise.
pub(super) fn implies_one_way(value: &str) -> bool {
    ["roundabout", "circular", "motorway"].contains(&value)
}

/// Whether a cost closes the way out (0) or back (1). An empty cost of the way out is more likely a slip.
pub(super) fn is_closed(way: usize, cost: &str) -> bool {
    if cost.is_empty() {
        way == 1
    } else {
        is_absent(cost) || rough_value(cost).is_some_and(|value| value < 0.0)
    }
}

pub(super) fn unknown_word(line: Option<usize>, cell: &str) -> Fault {
    let cause = format!("the direction {} is not known, so write `yes`, `no` or `-1`", quoted(cell));
    Fault::doubt(line, cause, [Choice::of("streets that are all two-way").with_switch("undirected")])
}

/// For streets that may be listed once for each direction, as `finding` suggests. A `column` of directions must not be lost.
pub(super) fn may_be_arcs(finding: String, column: Option<usize>) -> Fault {
    let streets = match column {
        Some(column) => Choice::of("a street in each row").with_column("oneway", column),
        None => Choice::of("streets that each lead both ways").with_switch("undirected"),
    };
    let choices = [Choice::of("one-way arcs").with_switch("directed"), streets];
    Fault::doubt(None, finding, choices)
}
