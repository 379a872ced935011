//! Tables with a row and a column for each node.

mod evidence;
mod shape;

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::header;
use super::reading::{Reading, Support};
use super::rows::Row;
use super::split::Table;
use crate::input::choice::Choice;
use crate::input::description::Notes;
use crate::input::draft::Draft;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::found::Found;
use crate::input::grid::{Grid, Part};
use crate::input::limits::{self, MAX_MATRIX_NODES};
use crate::input::names::{self, is_same_label, numbered};
use crate::input::number::{self, Notation, is_absent, is_number, rough_value, starts_with_digit};
use crate::input::{Format, Options, zeros};
use crate::instance::Decimal;
use shape::{Form, Shape, count_up, is_below_matrix};

/// Unless it `insists`, `--name` may be meant for another file.
pub(super) fn reading<'a>(table: &'a Table<'a>, insists: bool) -> Option<Reading<'a>> {
    let (shape, support) = evidence::best_shape(table)?;
    // Numbered columns with `--weight` are edges, however much they look like a matrix.
    let is_edges = table.options.weight.is_some() && !shape.has_header();
    Some(Reading {
        table,
        format: Format::Matrix,
        support: if is_edges { Support::Remote } else { support },
        obeys_flags: false,
        rows: shape.rows(),
        fitting_rows: shape.rows_of_costs(),
        first_column: 0,
        choice: Choice::of("a matrix").with("format", Format::Matrix.name()),
        read: Box::new(move |notes| {
            read(&shape, insists, notes).map(|draft| Found::Graph(Format::Matrix, draft))
        }),
    })
}

fn read(shape: &Shape, insists: bool, notes: &mut Notes) -> Parsed<Draft> {
    let (table, first_column, first) = (shape.table, shape.first_column, &shape.rows()[0]);
    let counts = shape.top().checked_sub(1).and_then(|index| table.sample[index].counts());
    let declared = counts.filter(|counts| counts.len() == 1).map(|counts| counts[0]);
    table.note_title(shape.top() - usize::from(declared.is_some()), notes);
    describe(shape, notes);
    notes.taken.absent = true;
    let count = match declared {
        _ if shape.has_header() => shape.headings.len(),
        Some(count) => count,
        None => unlabelled_size(shape)?,
    };
    limits::check(count, MAX_MATRIX_NODES, "columns of a matrix", first.line)?;
    if count == 0 {
        return Err(Fault::at(first.line, "the matrix has no columns"));
    }
    let row_count = count - usize::from(!shape.form.has_diagonal());
    let name_column = name_column(shape, insists, notes)?;

    let notation = table.notation(shape.start, |column| column >= first_column, notes)?;
    let (mut labels, mut lines, mut grid, mut has_empty_cells) =
        (Vec::new(), Vec::new(), Grid::default(), false);
    labels.extend(shape.lone_first_label().map(str::to_owned));
    let (mut is_spaced, mut below) = (false, None);
    table.for_each(shape.start, |row| {
        if lines.len() == row_count {
            if below.is_some() || shape.has_header() && is_below_matrix(is_spaced, row) {
                below.get_or_insert(row.line);
                return Ok(());
            }
            let columns = counted(count, "column");
            let cause =
                format!("the matrix has {columns}, so this row is one too many; leave nothing below it");
            return Err(Fault::at(row.line, cause));
        }
        let (node, columns) = shape.nodes_of_row(lines.len(), count);
        check_length(shape, row, columns.len())?;
        for (_, cell) in columns.zip(shape.costs(row)).filter(|&(column, _)| column != node) {
            has_empty_cells |= cell.is_empty();
            let cost = cost(cell, table.options, notation, row.line)?;
            // Without costs, a matrix says which nodes are adjacent.
            grid.push(if table.options.unit_costs {
                cost.filter(|&cost| cost != Decimal::ZERO).map(|_| Decimal::ONE)
            } else {
                cost
            });
        }
        labels.extend(name_column.map(|column| row.cell(column).to_owned()));
        lines.push(row.line);
        is_spaced = row.is_after_gap;
        Ok(())
    })?;
    if lines.len() < row_count {
        let cause = format!(
            "the matrix is cut short: it has {count} columns but {}; or delete the columns that hold no costs",
            counted(lines.len(), "row")
        );
        return Err(Fault::at(lines.last().copied().unwrap_or(first.line), cause));
    }
    notes.warnings.extend(
        below.map(|line| {
            format!("the matrix ends above {}, and the rest is skipped", table.sheet.place(line))
        }),
    );
    let (grid, part) = match shape.form {
        Form::Lower { .. } => (grid, Part::Lower),
        Form::Upper { .. } => (grid, Part::Upper),
        Form::Square if has_empty_cells => grid.without_blank_half(count),
        Form::Square => (grid, Part::Full),
    };
    if part != Part::Full {
        notes.details.push("one triangle given".into());
    }
    let labels = if notes.taken.name { labels } else { reconcile(shape, labels, name_column, &lines)? };
    check_top(shape, count)?;
    let names = if labels.is_empty() { numbered(1, count) } else { names::made_distinct(labels) };
    let draft = grid.into_draft(part, names, table.options.undirected);
    zeros::check(&draft, table.options, notes)?;
    Ok(draft)
}

/// Refuses a first row that could be labels or costs, and skipped rows of numbers, which are no title.
fn check_top(shape: &Shape, count: usize) -> Parsed<()> {
    let (above, top) = (&shape.table.sample[..shape.top()], &shape.table.sample[shape.top()]);
    if evidence::is_first_row_doubtful(shape) {
        let choices = [Choice::of("labels").with("header", top.line), Choice::of("costs").with("header", 0)];
        return Err(Fault::doubt(Some(top.line), "this row could hold labels or costs", choices));
    }
    let is_size = |row: &Row| row.texts().all(|cell| cell.parse() == Ok(count));
    let is_numbers = |row: &&Row| row.width() > 1 && row.texts().all(is_number) && !is_size(row);
    match above.iter().find(is_numbers) {
        Some(row) => Err(Fault::at(
            row.line,
            "these numbers are no part of the matrix below; to skip them, start the line with #",
        )),
        None => Ok(()),
    }
}

fn describe(shape: &Shape, notes: &mut Notes) {
    let top = &shape.table.sample[shape.top()];
    if !shape.has_plain_diagonal() {
        notes.warnings.push("the diagonal of the matrix is not zero, and is ignored".into());
    }
    if shape.has_header() && shape.first_column > 0 && top.width() > shape.headings.len() {
        notes.unit = header::unit(top.cell(0));
    }
}

fn cost(cell: &str, options: &Options, notation: Notation, line: usize) -> Parsed<Option<Decimal>> {
    if is_absent(cell) || options.is_absent(cell) {
        return Ok(None);
    }
    number::cost(cell, notation, line).map(Some).map_err(|fault| match rough_value(cell) {
        Some(value) if value >= 0.0 => fault,
        None if starts_with_digit(cell) => fault.adding("; write plain numbers, all in one unit"),
        _ => fault.adding("; if it stands for no edge, write `inf` or `null`, or name it with --absent"),
    })
}

/// Of the columns before the costs, the one that is most like the headings.
fn name_column(shape: &Shape, insists: bool, notes: &mut Notes) -> Parsed<Option<usize>> {
    let columns =
        (0..shape.first_column).filter(|&column| shape.labels(column).any(|label| !label.is_empty()));
    if let Some(wanted) = shape.table.options.name.as_deref().map(str::trim) {
        let top = &shape.table.sample[shape.top()];
        let heading = |column| shape.has_header().then(|| top.cell(column));
        if let Some(column) =
            columns.clone().find(|&column| header::is_wanted(wanted, heading(column), column))
        {
            notes.taken.name = true;
            return Ok(Some(column));
        } else if insists {
            return Err(Fault::at(
                top.line,
                format!("--name {} is none of the columns before the costs", quoted(wanted)),
            ));
        }
    }
    Ok(columns.min_by_key(|&column| (Reverse(shape.agreeing(column)), shape.labels(column).all(is_number))))
}

/// The labels of the rows, or the headings if only those say anything. The two must not be in different orders.
fn reconcile(
    shape: &Shape,
    labels: Vec<String>,
    column: Option<usize>,
    lines: &[usize],
) -> Parsed<Vec<String>> {
    let headings = &shape.headings;
    let are_made_up = [count_up(labels.iter().map(String::as_str)), count_up(headings.iter().copied())];
    let differing = (0..labels.len().min(headings.len()))
        .filter(|&index| !is_same_label(&labels[index], headings[index]));
    let contrast = |index: usize| {
        let (label, heading, number) = (quoted(&labels[index]), quoted(headings[index]), index + 1);
        format!("row {number} is labelled {label}, but column {number} is {heading}")
    };
    if labels.is_empty() || are_made_up == [true, false] && !headings.iter().any(|heading| is_number(heading))
    {
        return Ok(headings.iter().map(|&heading| heading.into()).collect());
    }
    if are_made_up == [true; 2] {
        return Ok(labels);
    }
    let folded: FxHashSet<_> = headings.iter().map(|heading| heading.to_lowercase()).collect();
    if let Some(index) = differing.clone().find(|&index| folded.contains(&labels[index].to_lowercase())) {
        return Err(Fault::at(lines[index], format!("{}; they must be in the same order", contrast(index))));
    }
    match differing.clone().find(|&index| !are_made_up[1] && !are_akin(&labels[index], headings[index])) {
        Some(index) => {
            let choice = column
                .map(|column| Choice::of("the same places in the same order").with_column("name", column));
            Err(Fault::doubt(Some(lines[index]), contrast(index), choice))
        }
        None => Ok(labels),
    }
}

/// Whether one label is the other cut short, or as R makes a heading of it: `St..Gallen` or `X8001`.
fn are_akin(label: &str, heading: &str) -> bool {
    let letters =
        |text: &str| String::from_iter(text.chars().filter(|it| it.is_alphanumeric())).to_lowercase();
    let (label, heading) = (letters(label), letters(heading));
    let is_cut_short =
        |short: &str, long: &str| long.starts_with(short) && !short.ends_with(|it: char| it.is_ascii_digit());
    label == heading
        || heading.strip_prefix('x') == Some(&label)
        || is_cut_short(&label, &heading)
        || is_cut_short(&heading, &label)
}

fn check_length(shape: &Shape, row: &Row, length: usize) -> Parsed<()> {
    match length.clamp(shape.filled_costs(row), shape.costs(row).len()) {
        found if found == length => Ok(()),
        found => Err(Fault::at(
            row.line,
            format!("this row of the matrix has {}, but needs {length}", counted(found, "cell")),
        )),
    }
}

/// The size of a matrix with no header. Empty cells at the ends of its rows may be padding.
fn unlabelled_size(shape: &Shape) -> Parsed<usize> {
    let first = &shape.rows()[0];
    let (fewest, most) = (shape.filled_costs(first), shape.costs(first).len());
    let is_lower = matches!(shape.form, Form::Lower { .. });
    let mut rows = most;
    if is_lower || fewest < most {
        rows = 0;
        shape.table.for_each(shape.start, |_| {
            rows += 1;
            Ok(())
        })?;
    }
    Ok(if is_lower { rows } else { rows.clamp(fewest, most) } + usize::from(!shape.form.has_diagonal()))
}
