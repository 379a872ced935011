//! Tables with a pair of a known graph's nodes in each row, as `--required-edges` takes them.
//!
//! A short list of names says little about its separator and its header, so the names of the graph decide.

use super::header;
use super::rows::Row;
use super::sheet::Sheet;
use super::split::{TITLE_ROWS, Table};
use crate::input::Options;
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, quoted};
use crate::input::names::Lookup;

/// Calls `visit` with each pair and its line. The pairs are under the headings of ends, or else in the first two columns.
pub(in crate::input) fn for_each(
    sheet: &Sheet,
    lookup: &Lookup,
    options: &Options,
    notes: &mut Notes,
    mut visit: impl FnMut([u32; 2], usize) -> Parsed<()>,
) -> Parsed<()> {
    let is_node = |cell: &str| lookup.find(cell).is_some();
    let named =
        |table: &&Table| table.sample.iter().flat_map(Row::texts).filter(|cell| is_node(cell)).count();
    let tables = Table::all(sheet, options)?;
    let table = tables.iter().rev().max_by_key(named).unwrap_or(&tables[0]);
    let (start, headed) = find_start(table, lookup, notes);

    let (mut has_further, mut are_further_nodes) = (false, headed.is_none());
    table.for_each(start, notes, |row| {
        if row.is_like_comment && !is_node(row.cell(0)) {
            return Ok(());
        }
        has_further |= row.width() > 2;
        are_further_nodes &= row.texts().take(row.width()).skip(2).all(is_node);
        let [from, to] = headed.unwrap_or([0, 1]).map(|column| match row.cell(column) {
            "" => Err(Fault::at(row.line, "a node is missing; write the two ends of an edge on each line")),
            name => lookup.find(name).ok_or_else(|| Fault::at(row.line, lookup.unknown(name))),
        });
        visit([from?, to?], row.line)
    })?;
    if has_further && are_further_nodes {
        notes
            .warnings
            .push("only the first two cells of a row are read; a path takes a row for each edge".into());
    }
    match table.sample.get(start) {
        Some(_) => Ok(()),
        None => Err(Fault::at(table.sample[start - 1].line, "no edges follow this header")),
    }
}

/// The index in the sample of the first pair, and the columns of the ends if a header gives them. In a file, a first row such as
/// `u,v` is a pair if it can be.
fn find_start(table: &Table, lookup: &Lookup, notes: &mut Notes) -> (usize, Option<[usize; 2]>) {
    let is_node = |cell: &str| lookup.find(cell).is_some();
    let is_headed = table.sheet.is_headed();
    for (index, row) in table.sample.iter().enumerate().take(TITLE_ROWS) {
        let ends =
            header::ends(row).filter(|ends| is_headed || !ends.iter().all(|&end| is_node(row.cell(end))));
        if ends.is_some() || is_headed {
            let headings = ends.unwrap_or([0, 1]).map(|column| row.cell(column));
            if headings.into_iter().all(is_node) {
                notes.warnings.push(header::named_like_nodes(&headings));
            }
            let marks = row.texts().find(|heading| header::marks_required(heading)).map(quoted);
            notes
                .warnings
                .extend(marks.map(|marks| format!("{marks} is ignored, and every row is required")));
            return (index + 1, ends);
        } else if row.texts().any(is_node) {
            let skipped = table.sample[..index].iter().filter(|row| row.width() > 1);
            notes.warnings.extend(skipped.map(|row| {
                format!("{} names no node, and is skipped as a header", table.sheet.place(row.line))
            }));
            return (index, None);
        }
    }
    (0, None)
}
