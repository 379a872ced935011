//! Lists of node names, one a line: stops, and routes.

use super::choice::Choice;
use super::description::Notes;
use super::error::{Fault, Parsed, quoted};
use super::names::{Lookup, SPREADSHEET_ERRORS};
use super::number::is_number;
use super::table::header;
use super::table::rows::{Row, Rows, Separator};
use super::text::filled_lines;

/// How many lines may stand above a header.
const TITLE_LINES: usize = 20;
/// How many columns are tried as the list.
const MAX_COLUMNS: usize = 50;

pub(super) struct NodeList {
    /// In the order listed; never none.
    pub nodes: Vec<u32>,
    /// The heading of their column, or nothing.
    pub heading: String,
}

impl NodeList {
    fn filled(self) -> Parsed<Self> {
        if self.nodes.is_empty() {
            Err(Fault::unrecognised(None, "the list names no node"))
        } else {
            Ok(self)
        }
    }
}

/// Under a header, one column of a table is the list: `wanted` if it has that, else the one that best names nodes.
/// The text counts as unrecognised unless a fault follows a node, under a heading such as `node`.
pub(super) fn read(text: &str, lookup: &Lookup, wanted: Option<&str>, notes: &mut Notes) -> Parsed<NodeList> {
    let is_filler = |row: &str| is_comment(row) || row.trim_matches([',', ';', ' ', '\t', '"']).is_empty();
    let lines = filled_lines(text).filter(|(_, row)| !is_filler(row) || lookup.find(row).is_some());
    let mut head =
        lines.clone().take(TITLE_LINES).take_while(|&(line, row)| lone_node(row, line, lookup).is_none());
    let list = match head.find_map(|(line, _)| as_header(text, line, lookup, wanted)) {
        Some((rows, headings, column)) => read_table(&rows, &headings, column, lookup, wanted, notes)?,
        None => {
            let node = |(line, row)| {
                lone_node(row, line, lookup)
                    .ok_or_else(|| Fault::unrecognised(Some(line), unknown(row, line, lookup)))
            };
            NodeList { nodes: lines.map(node).collect::<Parsed<_>>()?, heading: String::new() }
        }
    };
    list.filled()
}

/// The list in the text of a [headed](super::table::sheet::Sheet::is_headed) sheet. A lone column may have any heading.
pub(super) fn read_headed(
    text: &str,
    lookup: &Lookup,
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Parsed<NodeList> {
    let (mut rows, mut headings, mut first) =
        (Rows::new(text, 0, Separator::TAB), Row::default(), Row::default());
    rows.advance(&mut headings)?;
    rows.clone().advance(&mut first)?;
    let (width, is_wanted) = (headings.width(), |column| is_wanted(&headings, column, wanted));
    let known = (0..width)
        .filter(|&column| width == 1 || is_wanted(column) || header::is_name(headings.cell(column)));
    let fit = |&column: &usize| (is_wanted(column), lookup.find(first.cell(column)).is_some());
    let Some(column) = known.rev().max_by_key(fit) else {
        let cause = "no column is marked as the stops; head one `node`, or choose it with --name";
        return Err(Fault::unrecognised(Some(0), cause));
    };
    let heading = headings.cell(column);
    if !is_wanted(column) {
        if lookup.find(heading).is_some() {
            notes.warnings.push(header::named_like_nodes(&[heading]));
        } else if !header::is_name(heading) && is_number(first.cell(column)) {
            // Counts and marks pass for the nodes of any numbered graph.
            notes
                .warnings
                .push(format!("the stops are the numbers in {}; --name confirms that", quoted(heading)));
        }
    }
    read_table(&rows, &headings, column, lookup, wanted, notes)?.filled()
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
        notes.taken.name = true;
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
            .map(|(title, column)| Choice::of(title).with_column("name", column));
        return Err(Fault::doubt(
            Some(headings.line),
            format!("both {first} and {second} name nodes"),
            choices,
        ));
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
    Separator::USUAL.into_iter().filter_map(move |separator| Rows::split_line(text, line, separator))
}

fn unknown(text: &str, line: usize, lookup: &Lookup) -> String {
    let starts_with_node =
        splits(text, line).any(|row| row.width() > 1 && lookup.find(row.cell(0)).is_some());
    let hint =
        if starts_with_node { "; put one name on each line, or head the column of names `node`" } else { "" };
    lookup.unknown(text) + hint
}

/// If this line is a header, the rows below it, its headings, and the column that seems to name nodes.
fn as_header<'a>(
    text: &'a str,
    line: usize,
    lookup: &Lookup,
    wanted: Option<&str>,
) -> Option<(Rows<'a>, Row<'a>, usize)> {
    let offset: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let mut best = None;
    for separator in Separator::USUAL {
        let (mut rows, mut headings, mut first) =
            (Rows::new(&text[offset..], line, separator), Row::default(), Row::default());
        if !rows.advance(&mut headings).unwrap_or(false) || !rows.clone().advance(&mut first).unwrap_or(false)
        {
            continue;
        }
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
    let (mut row, mut nodes) = (Row::default(), Vec::new());
    // A name that starts with `#` is not a comment.
    rows.skips_comments = column > 0;
    while rows.advance(&mut row)? {
        let name = row.cell(column);
        match lookup.find(name) {
            Some(node) => nodes.push(node),
            None if column == 0 && is_comment(name) => {}
            None => {
                let is_unrecognised = nodes.is_empty() || !header::is_node(headings.cell(column));
                return Err(Fault { is_unrecognised, ..Fault::at(row.line, lookup.unknown(name)) });
            }
        }
    }
    Ok(nodes)
}
