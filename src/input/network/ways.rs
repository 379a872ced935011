//! Which way a street leads, by its tags. A tag means the same in a table as on a map.

use crate::input::number::{is_absent, rough_value};
use crate::input::truth::is_any;
use crate::input::{Choice, Fault, Setting, truth};

/// Whether a street leads from its first end to its second, and back.
pub(crate) type Ways = [bool; 2];
pub(crate) const FORWARD: Ways = [true, false];
const BACKWARD: Ways = [false, true];
pub(crate) const BOTH: Ways = [true, true];
const CLOSED: Ways = [false, false];

/// What the directions of a whole file show of the letters that have two meanings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Dialect {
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
pub(crate) const IMPLYING_KEYS: [&str; 3] = ["junction", "highway", "fclass"];

/// Whether a street with this value under one of those keys is one-way unless it says otherwise.
pub(crate) fn implies_one_way(value: &str) -> bool {
    ["roundabout", "circular", "motorway"].contains(&value)
}

/// Whether a cost closes the way out (0) or back (1). An empty cost of the way out is more likely a slip.
pub(crate) fn is_closed(way: usize, cost: &str) -> bool {
    if cost.is_empty() {
        way == 1
    } else {
        is_absent(cost) || rough_value(cost).is_some_and(|value| value < 0.0)
    }
}

/// Whether a row that leads one way says so itself, and so is a street of its own even beside an opposite row. Gephi's `directed` is
/// said of every arc.
pub(crate) fn says_one_way(cell: &str, dialect: Dialect) -> bool {
    dialect.ways(cell, BOTH).is_some_and(|[out, back]| out != back) && !is_any(cell, &["directed"])
}

/// For streets that may be listed once for each direction, as `finding` suggests. A `column` of directions must not be lost.
pub(crate) fn may_be_arcs(finding: String, column: Option<usize>) -> Fault {
    let streets = match column {
        Some(column) => Choice::new("a street in each row", [Setting::Oneway.column(column)]),
        None => all_two_way(),
    };
    Fault::new(finding).offering([Choice::new("one-way arcs", [Setting::Directed]), streets])
}

pub(crate) fn all_two_way() -> Choice {
    Choice::new("streets that each lead both ways", [Setting::Undirected])
}
