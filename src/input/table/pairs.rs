//! Tables with a pair of a known graph's nodes in each row, which are required edges.
//!
//! A short list of names says little about its separator and its header, so the names of the graph decide.

use super::header;
use super::sample::{TITLE_ROWS, Table};
use crate::input::{Fault, Lookup, Notes, Options, Parsed, Row, Sheet, quoted, truth};

/// Calls `visit` with each pair and its line. The pairs are under the headings of ends, or else in the first two columns.
pub(crate) fn for_each(
    sheet: &Sheet,
    lookup: &Lookup,
    options: &Options,
    notes: &mut Notes,
    is_edge: impl Fn([u32; 2]) -> bool,
    mut visit: impl FnMut([u32; 2], usize) -> Parsed<()>,
) -> Parsed<()> {
    let is_node = |cell: &str| lookup.find(cell).is_some();
    let named =
        |table: &&Table| table.sample.iter().flat_map(Row::texts).filter(|cell| is_node(cell)).count();
    let tables = Table::all(sheet, options)?;
    let table = tables.iter().rev().max_by_key(named).unwrap_or(&tables[0]);
    let (start, headed) = find_start(table, lookup, notes)?;
    let marks = start
        .checked_sub(1)
        .map_or(Ok(None), |header| marks_column(table, header, headed.unwrap_or([0, 1])))?;

    let (mut first_long_row, mut are_paths) = (None, headed.is_none() && marks.is_none());
    table.for_each(start, |row| {
        let is_set_aside = row.is_like_comment && !is_node(row.cell(0));
        if is_set_aside || !marks.map_or(Ok(true), |column| truth::is_marked(row.cell(column), row.line))? {
            return Ok(());
        }
        first_long_row = first_long_row.or((row.width() > 2).then_some(row.line));
        let is_step = |column| {
            lookup
                .find(row.cell(column - 1))
                .zip(lookup.find(row.cell(column)))
                .is_some_and(|ends| is_edge(ends.into()))
        };
        are_paths &= (2..row.width()).all(is_step);
        let [from, to] = headed.unwrap_or([0, 1]).map(|column| match row.cell(column) {
            "" => Err(Fault::at(row.line, "a node is missing; write the two ends of an edge on each line")),
            name => lookup.find(name).ok_or_else(|| Fault::at(row.line, lookup.unknown(name))),
        });
        visit([from?, to?], row.line)
    })?;
    if let Some(line) = first_long_row.filter(|_| are_paths) {
        let cause = "this row names over two nodes; write a row for each edge of a path, or head the two ends `from` and `to`";
        return Err(Fault::at(line, cause));
    }
    match table.sample.get(start) {
        Some(_) => Ok(()),
        None => Err(Fault::at(table.sample[start - 1].line, "no edges follow this header")),
    }
}

/// The column that says which rows are required. One of yes and no under another heading may or may not be meant so.
fn marks_column(table: &Table, header: usize, ends: [usize; 2]) -> Parsed<Option<usize>> {
    let (headings, rows) = (&table.sample[header], &table.sample[header + 1..]);
    if let Some(column) = headings.texts().position(header::marks_required) {
        return Ok(Some(column));
    }
    let is_choosing = |&column: &usize| {
        let cells = || rows.iter().map(|row| row.cell(column));
        let is_of_graph =
            truth::is_any(headings.cell(column), &["oneway", "reversed", "bridge", "tunnel", "lit"]);
        let has = |truth| cells().any(|cell| truth::of_word(cell) == Some(truth));
        !ends.contains(&column)
            && !is_of_graph
            && has(false)
            && cells().all(|cell| truth::is_blank(cell) || truth::of_word(cell).is_some())
    };
    let Some(column) = (0..headings.width()).find(is_choosing) else { return Ok(None) };
    let heading = quoted(headings.cell(column));
    Err(Fault::at(
        headings.line,
        format!("{heading} may say which rows are required; head it `required` if so, or else delete it"),
    ))
}

/// The index in the sample of the first pair, and the columns of the ends if a header gives them. In a file, a first row such as
/// `u,v` is a pair if it can be.
fn find_start(table: &Table, lookup: &Lookup, notes: &mut Notes) -> Parsed<(usize, Option<[usize; 2]>)> {
    let is_node = |cell: &str| lookup.find(cell).is_some();
    let is_headed = table.sheet.is_headed();
    for (index, row) in table.sample.iter().enumerate().take(TITLE_ROWS) {
        let ends =
            header::ends(row).filter(|ends| is_headed || !ends.iter().all(|&end| is_node(row.cell(end))));
        if ends.is_some() || is_headed {
            let headings = ends.unwrap_or([0, 1]).map(|column| row.cell(column));
            if headings.into_iter().all(is_node) {
                notes.warn(header::named_like_nodes(&headings));
            }
            return Ok((index + 1, ends));
        } else if row.texts().any(is_node) {
            let Some(skipped) =
                table.sample[..index].iter().find(|above| above.width() > 1 && above.width() == row.width())
            else {
                return Ok((index, None));
            };
            let cause = format!(
                "{}; if this is a header, name the ends `from` and `to`",
                lookup.unknown(skipped.cell(0))
            );
            return Err(Fault::at(skipped.line, cause));
        }
    }
    Ok((0, None))
}
