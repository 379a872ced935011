//! Lists of node names, one a line: stops, and routes.

use std::borrow::Cow;

use crate::input::names::SPREADSHEET_ERRORS;
use crate::input::number::is_number;
use crate::input::table::header;
use crate::input::table::sheet::Rows;
use crate::input::table::splitter::{Separator, Splitter};
use crate::input::text::filled_lines;
use crate::input::{Choice, Fault, Lookup, Notes, Parsed, Row, Setting, Sheet, quoted, say};

/// How many lines may stand above a header.
const TITLE_LINES: usize = 20;
/// How many columns are tried as the list.
const MAX_COLUMNS: usize = 50;

pub(crate) struct NodeList {
    /// In the order listed; never none.
    pub nodes: Vec<u32>,
    /// The heading of their column, or nothing.
    pub heading: String,
}

/// Under a header, one column of a table is the list: `wanted` if it has that, else the one that best names nodes.
/// The sheet counts as unrecognised unless a fault follows a node, under a heading such as `node`.
pub(crate) fn read(
    sheet: &Sheet,
    lookup: &Lookup,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Parsed<NodeList> {
    let lines = whole_lines(sheet, lookup);
    let mut head =
        lines.iter().take(TITLE_LINES).take_while(|(line, text)| lone_node(text, *line, lookup).is_none());
    let header = match sheet.is_headed() {
        true => Some(given_header(sheet, lookup, wanted, notes)?),
        false => head.find_map(|&(line, _)| as_header(sheet, line, lookup, wanted)),
    };
    let list = match header {
        Some((rows, headings, column)) => read_table(&rows, &headings, column, lookup, wanted, notes)?,
        None => {
            let node = |&(line, ref text): &(usize, Cow<str>)| {
                lone_node(text, line, lookup)
                    .ok_or_else(|| Fault::at(line, unknown(text, line, lookup)).unrecognised())
            };
            NodeList { nodes: lines.iter().map(node).collect::<Parsed<_>>()?, heading: String::new() }
        }
    };
    if list.nodes.is_empty() { Err(Fault::new("the list names no node").unrecognised()) } else { Ok(list) }
}

/// The lines that are neither blank nor comments, unsplit, as a name may have any separator in it.
fn whole_lines<'a>(sheet: &'a Sheet, lookup: &Lookup) -> Vec<(usize, Cow<'a, str>)> {
    let mut lines = Vec::new();
    if sheet.is_text() {
        lines.extend(filled_lines(&sheet.text).map(|(line, text)| (line, text.into())));
    } else if !sheet.is_headed() {
        let mut rows = sheet.rows(0, Separator::NONE);
        while let Some(row) = rows.next_row() {
            lines.push((row.line, Cow::from(Vec::from_iter(row.texts()).join("\t").trim().to_owned())));
        }
    }
    let is_filler = |text: &str| is_comment(text) || text.trim_matches([',', ';', ' ', '\t', '"']).is_empty();
    lines.retain(|(_, text)| !is_filler(text) || lookup.find(text).is_some());
    lines
}

/// The rows below a header, its headings, and the column that seems to name nodes.
type Header<'a> = (Rows<'a>, Row<'a>, usize);

/// For a sheet that is sure to have headings. A lone column may have any.
fn given_header<'a>(
    sheet: &'a Sheet,
    lookup: &Lookup,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Parsed<Header<'a>> {
    let mut rows = sheet.rows(0, Separator::NONE);
    let headings = rows.next_row().unwrap_or_default();
    let first = rows.clone().next_row().unwrap_or_default();
    let is_wanted = |column| is_wanted(&headings, column, wanted);
    let known = (0..headings.width())
        .filter(|&it| headings.width() == 1 || is_wanted(it) || header::is_name(headings.cell(it)));
    let fit = |&column: &usize| (is_wanted(column), lookup.find(first.cell(column)).is_some());
    let Some(column) = known.rev().max_by_key(fit) else {
        let cause =
            say!("no column is marked as the stops; head one `node`, or choose it with {}", Setting::Name);
        return Err(Fault::at(0, cause).unrecognised());
    };
    let heading = headings.cell(column);
    if !is_wanted(column) {
        if lookup.find(heading).is_some() {
            notes.warn(header::named_like_nodes(&[heading]));
        } else if !header::is_name(heading) && is_number(first.cell(column)) {
            // Counts and marks pass for the nodes of any numbered graph.
            notes.warn(say!(
                "the stops are the numbers in {}; {} confirms that",
                quoted(heading),
                Setting::Name
            ));
        }
    }
    Ok((rows, headings, column))
}

fn is_wanted(headings: &Row, column: usize, wanted: Option<&str>) -> bool {
    wanted.is_some_and(|wanted| header::is_wanted(wanted, Some(headings.cell(column)), column))
}

/// Row numbers pass for the nodes of any numbered graph, so they yield to another column that names nodes.
fn read_table(
    rows: &Rows,
    headings: &Row,
    column: usize,
    lookup: &Lookup,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Parsed<NodeList> {
    let list = |column, nodes| NodeList { nodes, heading: headings.cell(column).into() };
    let read_column = |column| read_column(rows.clone(), headings, column, lookup);
    let nodes = read_column(column)?;
    if is_wanted(headings, column, wanted) {
        notes.taken.insert(Setting::Name);
        return Ok(list(column, nodes));
    }
    let number = |node: u32| lookup.names()[node as usize].parse::<u64>().ok();
    let counts_rows = header::is_row_number(headings.cell(column))
        && (0..2).any(|first| nodes.iter().zip(first..).all(|(&node, count)| number(node) == Some(count)));
    let is_named = |column| header::is_name(headings.cell(column)) || header::is_node(headings.cell(column));
    let mut others = Vec::from_iter(
        (0..headings.width().min(MAX_COLUMNS))
            .filter(|&other| other != column && (counts_rows || is_named(other))),
    );
    others.sort_by_key(|&other| !is_named(other));
    // A misspelt node there must not hand the list back to the row numbers.
    if let Some(&other) = others.iter().find(|&&other| counts_rows && header::is_node(headings.cell(other))) {
        return Ok(list(other, read_column(other)?));
    }
    let mut rivals = others.into_iter().filter_map(|other| Some((other, read_column(other).ok()?)));
    let Some((other, other_nodes)) = rivals.find(|(_, others)| *others != nodes) else {
        return Ok(list(column, nodes));
    };
    let yields = counts_rows && is_named(other)
        || header::is_node(headings.cell(other)) && !header::is_node(headings.cell(column));
    let is_node_column = |column| header::is_node(headings.cell(column));
    if !yields && is_node_column(column) == is_node_column(other) {
        let [first, second] = [column, other].map(|column| quoted(headings.cell(column)));
        let choices = [(&first, column), (&second, other)]
            .map(|(title, it)| Choice::new(title, [Setting::Name.column(it)]));
        return Err(
            Fault::at(headings.line, format!("both {first} and {second} name nodes")).offering(choices)
        );
    }
    Ok(if yields { list(other, other_nodes) } else { list(column, nodes) })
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
    Separator::USUAL.into_iter().filter_map(move |separator| Splitter::split_line(text, line, separator))
}

fn unknown(text: &str, line: usize, lookup: &Lookup) -> String {
    let starts_with_node =
        splits(text, line).any(|row| row.width() > 1 && lookup.find(row.cell(0)).is_some());
    let hint =
        if starts_with_node { "; put one name on each line, or head the column of names `node`" } else { "" };
    lookup.unknown(text) + hint
}

fn as_header<'a>(sheet: &'a Sheet, line: usize, lookup: &Lookup, wanted: Option<&str>) -> Option<Header<'a>> {
    let mut best = None;
    for &separator in sheet.separators() {
        let mut rows = sheet.rows(line, separator);
        let Some((headings, first)) = rows.next_row().zip(rows.clone().next_row()) else { continue };
        let (width, first_width) = (headings.width(), first.width());
        let is_known = |column| {
            header::is_name(headings.cell(column))
                || is_wanted(&headings, column, wanted) && lookup.find(headings.cell(column)).is_none()
        };
        // Only a known heading counts, or a misspelt first stop would be dropped in silence.
        for column in (0..width.min(MAX_COLUMNS)).filter(|&column| is_known(column)) {
            let names_node = lookup.find(first.cell(column)).is_some();
            // An unknown stop such as `Central Station` is not a header of two columns.
            let is_table = first_width <= headings.cells.len()
                && (separator != Separator::SPACES || (names_node && first_width == width));
            let fit = (is_wanted(&headings, column, wanted), names_node, headings.cells.len() > 1);
            if is_table && best.as_ref().is_none_or(|(best_fit, _)| fit > *best_fit) {
                best = Some((fit, (rows.clone(), headings.clone(), column)));
            }
        }
    }
    best.map(|(_, table)| table)
}

fn read_column(mut rows: Rows, headings: &Row, column: usize, lookup: &Lookup) -> Parsed<Vec<u32>> {
    if let Rows::Split(splitter) = &mut rows {
        // A name that starts with `#` is not a comment.
        splitter.skips_comments = column > 0;
    }
    let mut nodes = Vec::new();
    rows.for_each(|row| {
        let name = row.cell(column);
        match lookup.find(name) {
            Some(node) => nodes.push(node),
            None if column == 0 && is_comment(name) => {}
            None => {
                let is_unrecognised = nodes.is_empty() || !header::is_node(headings.cell(column));
                return Err(Fault { is_unrecognised, ..Fault::at(row.line, lookup.unknown(name)) });
            }
        }
        Ok(())
    })?;
    Ok(nodes)
}
