//! Lists of node names, one a line: stops, and routes.

use super::error::{Fault, Parsed};
use super::names::{Lookup, SPREADSHEET_ERRORS};
use super::table::header;
use super::table::rows::{Row, Rows, Separator};
use super::text::filled_lines;

/// How many lines may stand above a header.
const TITLE_LINES: usize = 20;

/// The nodes in the order listed; never none. Under a header, one column of a table is the list.
pub(super) fn read(text: &str, lookup: &Lookup) -> Parsed<Vec<u32>> {
    let is_filler = |row: &str| is_comment(row) || row.trim_matches([',', ';', ' ', '\t', '"']).is_empty();
    let lines = filled_lines(text).filter(|(_, row)| !is_filler(row) || lookup.find(row).is_some());
    let mut head =
        lines.clone().take(TITLE_LINES).take_while(|&(line, row)| lone_node(row, line, lookup).is_none());
    let nodes = match head.find_map(|(line, _)| as_header(text, line, lookup)) {
        Some((rows, column)) => read_column(rows, column, lookup)?,
        None => lines
            .map(|(line, row)| {
                lone_node(row, line, lookup).ok_or_else(|| Fault::at(line, unknown(row, line, lookup)))
            })
            .collect::<Parsed<_>>()?,
    };
    if nodes.is_empty() {
        return Err(Fault::new("the list names no node"));
    }
    Ok(nodes)
}

fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

/// The node that a line names, perhaps in quotes or with a spreadsheet's empty cells after it.
fn lone_node(text: &str, line: usize, lookup: &Lookup) -> Option<u32> {
    lookup.find(text).or_else(|| {
        splits(text, line).filter(|row| row.width() == 1).find_map(|row| lookup.find(row.cell(0)))
    })
}

fn splits(text: &str, line: usize) -> impl Iterator<Item = Row<'_>> {
    Separator::ALL.into_iter().filter_map(move |separator| Rows::split_line(text, line, separator))
}

fn unknown(text: &str, line: usize, lookup: &Lookup) -> String {
    let starts_with_node =
        splits(text, line).any(|row| row.width() > 1 && lookup.find(row.cell(0)).is_some());
    let hint =
        if starts_with_node { "; put one name on each line, or head the column of names `node`" } else { "" };
    lookup.unknown(text) + hint
}

/// If this line is a header, the rows below it and the column that best names nodes.
fn as_header<'a>(text: &'a str, line: usize, lookup: &Lookup) -> Option<(Rows<'a>, usize)> {
    let offset: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let mut best = None;
    for separator in Separator::ALL {
        let (mut rows, mut headings, mut first) =
            (Rows::new(&text[offset..], line, separator), Row::default(), Row::default());
        if !rows.advance(&mut headings).unwrap_or(false) || !rows.clone().advance(&mut first).unwrap_or(false)
        {
            continue;
        }
        let (width, first_width) = (headings.width(), first.width());
        // Only a known heading counts, or a misspelt first stop would be dropped in silence.
        for column in (0..width).filter(|&column| header::is_name(headings.cell(column))) {
            let names_node = lookup.find(first.cell(column)).is_some();
            // An unknown stop such as `Central Station` is not a header of two columns.
            let is_table = first_width <= headings.cells.len()
                && (separator != Separator::Spaces || (names_node && first_width == width));
            let fit = (names_node, headings.cells.len() > 1);
            if is_table && best.as_ref().is_none_or(|(best_fit, _, _)| fit > *best_fit) {
                best = Some((fit, rows.clone(), column));
            }
        }
    }
    best.map(|(_, rows, column)| (rows, column))
}

fn read_column(mut rows: Rows, column: usize, lookup: &Lookup) -> Parsed<Vec<u32>> {
    let (mut row, mut nodes) = (Row::default(), Vec::new());
    // A name that starts with `#` is not a comment.
    rows.skips_comments = column > 0;
    while rows.advance(&mut row)? {
        let name = row.cell(column);
        match lookup.find(name) {
            Some(node) => nodes.push(node),
            None if column == 0 && is_comment(name) => {}
            None => return Err(Fault::at(row.line, lookup.unknown(name))),
        }
    }
    Ok(nodes)
}
