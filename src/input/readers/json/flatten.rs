//! Objects as the rows of a table.

use std::borrow::Cow;

use super::value::{Json, Members};
use crate::input::table::header;
use crate::input::table::sheet::Origin;
use crate::input::{Cell, Options, Parsed, Sheet};

/// The cells of a row, each under its heading.
pub(super) type Record<'a> = Vec<(Cow<'a, str>, Cell<'a>)>;

/// The scalars and positions of an object, and those of the objects in it under keys such as `location.lat`.
pub(super) fn flattened<'a>(members: &Members<'a>) -> Record<'a> {
    let mut record = Vec::new();
    for (key, value) in &members.0 {
        record.extend(cell(key, *value).map(|cell| (key.clone(), cell)));
        for (inner, value) in value.members().0 {
            record.extend(cell(&inner, value).map(|cell| (format!("{key}.{inner}").into(), cell)));
        }
    }
    record
}

fn cell<'a>(key: &str, value: Json<'a>) -> Option<Cell<'a>> {
    if value.is_scalar() {
        return (!value.is_null()).then(|| value.cell());
    }
    let [x, y] = value.position()?;
    // Under these keys, GeoJSON and routing servers put the longitude first.
    let prefix = if ["coordinates", "location"].contains(&key) { "POINT " } else { "" };
    Some(format!("{prefix}({x} {y})").into())
}

pub(super) fn sheet(name: &str, records: &[Record], options: &Options) -> Parsed<Sheet<'static>> {
    let mut sheet = Sheet::empty(name, Origin::Records);
    for (entry, record) in (1..).zip(records) {
        for (key, cell) in record {
            sheet.put_under(key, cell);
        }
        sheet.end_row(entry, 0)?;
    }
    Ok(sheet.without_rare_columns(|heading| header::matters(heading, options)))
}
