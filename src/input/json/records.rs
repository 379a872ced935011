//! Objects as the rows of a table.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::{Json, Members};
use crate::input::error::Parsed;
use crate::input::table::header;
use crate::input::table::sheet::{Origin, Sheet};

/// Where each object has few of all the keys, as with OpenStreetMap's tags, only this many and any names are kept.
const USUAL_KEYS: usize = 100;

/// The cells of a row, each under its heading.
pub(super) type Record<'a> = Vec<(String, Cow<'a, str>)>;

/// The scalars and positions of an object, and those of the objects in it under keys such as `location.lat`.
pub(super) fn flattened<'a>(members: &Members<'a>) -> Record<'a> {
    let mut record = Vec::new();
    for (key, value) in &members.0 {
        record.extend(cell(key, *value).map(|cell| (key.clone(), cell)));
        let inner = value.members().0.into_iter();
        record.extend(
            inner.filter_map(|(inner, value)| Some((format!("{key}.{inner}"), cell(&inner, value)?))),
        );
    }
    record
}

fn cell<'a>(key: &str, value: Json<'a>) -> Option<Cow<'a, str>> {
    if value.is_scalar() {
        return (!value.is_null()).then(|| value.cell());
    }
    let [x, y] = position(value)?;
    // Under these keys, GeoJSON and routing servers put the longitude first.
    let prefix = if ["coordinates", "location"].contains(&key) { "POINT " } else { "" };
    Some(format!("{prefix}({x} {y})").into())
}

/// The first two of a list of two to four numbers.
pub(super) fn position(value: Json) -> Option<[f64; 2]> {
    match value.items()[..] {
        [x, y] | [x, y, _] | [x, y, _, _] => Some([x.number()?, y.number()?]),
        _ => None,
    }
}

pub(super) fn sheet(name: &str, records: &[Record]) -> Parsed<Sheet<'static>> {
    let mut seen = FxHashSet::default();
    let mut keys =
        Vec::from_iter(records.iter().flatten().map(|(key, _)| key.as_str()).filter(|&key| seen.insert(key)));
    if keys.len() * records.len() > 4 * records.iter().map(Vec::len).sum::<usize>() && keys.len() > USUAL_KEYS
    {
        let rare = keys.split_off(USUAL_KEYS);
        keys.extend(rare.into_iter().filter(|key| header::is_title(key)).take(USUAL_KEYS));
    }
    let columns: FxHashMap<_, _> = keys.iter().copied().zip(0usize..).collect();
    let mut sheet = Sheet::empty(name, Origin::Records);
    sheet.push_row(&keys)?;
    for record in records {
        let mut cells = vec![""; keys.len()];
        for (key, cell) in record.iter().rev() {
            columns.get(key.as_str()).into_iter().for_each(|&column| cells[column] = cell);
        }
        sheet.push_filled_row(&cells)?;
    }
    Ok(sheet)
}
