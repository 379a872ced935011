//! The values of `--cuts`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use graphical_tsp::Family;

/// Parses one family name; the flag splits its list with `value_delimiter = ','`.
pub fn parser() -> impl TypedValueParser<Value = Family> {
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name())).try_map(|name| {
        Family::ALL.iter().copied().find(|family| family.name() == name).ok_or("no such family")
    })
}
