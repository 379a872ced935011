//! Who travels, and so which of OpenStreetMap's ways may be used.

use crate::named_values::named_values;

named_values! {
    /// Which lines of a map are streets. It counts where they have a `highway` or Geofabrik's `fclass`.
    Profile {
        /// The ways that are open to cars.
        Car = "car",
        /// Those that are open to bicycles, which some one-way streets let pass both ways.
        Bike = "bike",
        /// Those that are open to walkers, all in both directions.
        Foot = "foot",
        /// Every way, but no fence, river or railway.
        All = "all",
        /// Every line, whatever its `highway`.
        Lines = "lines",
    }
}

/// The keys of OpenStreetMap's tags that bear on a route, with the one that Geofabrik has for `highway`.
pub(crate) const OSM_KEYS: &[&str] = &[
    "highway",
    "fclass",
    "junction",
    "oneway",
    "oneway:bicycle",
    "cycleway",
    "access",
    "vehicle",
    "motor_vehicle",
    "motorcar",
    "bicycle",
    "foot",
    "osmid",
];

/// Kinds of `highway` that nobody can use.
const UNBUILT: &[&str] = &["construction", "proposed", "planned", "abandoned", "disused", "razed", "no"];
const FOR_WALKERS: &[&str] =
    &["footway", "pedestrian", "steps", "bridleway", "corridor", "elevator", "platform", "via_ferrata"];
const FOR_SLOW_TRAFFIC: &[&str] = &["path", "cycleway"];
const FOR_CARS: &[&str] = &["motorway", "motorway_link"];
const FOR_OTHERS: &[&str] = &["busway", "bus_guideway", "raceway"];

impl Profile {
    /// `tag` gives the value that the way has under a key. A tag of access overrules the kind of way.
    pub(crate) fn allows<'a>(self, highway: &str, tag: impl Fn(&str) -> Option<&'a str>) -> bool {
        let (own_keys, closed_kinds): (&[&str], &[&[&str]]) = match self {
            Self::All | Self::Lines => return true,
            Self::Car => {
                (&["motorcar", "motor_vehicle", "vehicle"], &[FOR_WALKERS, FOR_SLOW_TRAFFIC, FOR_OTHERS])
            }
            Self::Bike => (&["bicycle", "vehicle"], &[FOR_WALKERS, FOR_CARS, FOR_OTHERS]),
            Self::Foot => (&["foot"], &[FOR_CARS, FOR_OTHERS]),
        };
        let is_barred =
            |access: &str| ["no", "private", "dismount", "agricultural", "forestry"].contains(&access);
        let is_closed_kind = closed_kinds.iter().any(|kinds| kinds.contains(&highway));
        match own_keys.iter().find_map(|key| tag(key)) {
            _ if UNBUILT.contains(&highway) => false,
            Some(access) => !is_barred(access),
            None => !is_closed_kind && !tag("access").is_some_and(is_barred),
        }
    }

    /// Whether the traveller may take the way in both directions, whatever its `oneway`.
    pub(crate) fn is_exempt<'a>(self, tag: impl Fn(&str) -> Option<&'a str>) -> bool {
        match self {
            Self::Foot => true,
            Self::Bike => {
                tag("oneway:bicycle") == Some("no")
                    || tag("cycleway").is_some_and(|kind| kind.starts_with("opposite"))
            }
            Self::Car | Self::All | Self::Lines => false,
        }
    }
}
