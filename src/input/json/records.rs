//! Objects as the rows of a table.

use std::borrow::Cow;

use super::value::{Json, Members};
use crate::input::error::Parsed;
use crate::input::table::header;
use crate::input::table::sheet::{Origin, Sheet};

/// Keys past this many are left out, but for names. OpenStreetMap's tags make thousands.
const MAX_KEYS: usize = 100;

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
    let mut keys: Vec<&str> = Vec::new();
    for (key, _) in records.iter().flatten() {
        if !keys.contains(&key.as_str())
            && (keys.len() < MAX_KEYS || keys.len() < 2 * MAX_KEYS && header::is_title(key))
        {
            keys.push(key);
        }
    }
    let mut sheet = Sheet::empty(name, Origin::Records);
    sheet.push_row(&keys)?;
    for record in records {
        let cell = |key: &&str| record.iter().find(|(known, _)| known == key).map_or("", |(_, cell)| cell);
        // A blank row would be passed over.
        let is_blank = keys.iter().all(|key| cell(key).trim().is_empty());
        sheet.push_row(keys.iter().map(|key| if is_blank { "null" } else { cell(key) }))?;
    }
    Ok(sheet)
}
