//! Tables with a row and a column for each node.

mod evidence;
mod shape;

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use shape::{Form, Shape, count_up, is_below_matrix};

use super::header;
use super::reading::{Reading, Support};
use super::sample::Table;
use crate::input::limits::MAX_MATRIX_NODES;
use crate::input::names::{is_same_label, numbered};
use crate::input::network::grid::{Grid, Part};
use crate::input::number::{is_absent, is_number, rough_value, starts_with_digit};
use crate::input::{
    Cell, Choice, Draft, Fault, Format, Found, Notation, Notes, Options, Parsed, Row, Setting, counted,
    limits, names, number, quoted, say,
};
use crate::instance::Decimal;

/// Unless it `insists`, the option for names may be meant for another file.
pub(super) fn reading<'a>(table: &'a Table<'a>, insists: bool) -> Option<Reading<'a>> {
    let (shape, support) = evidence::best_shape(table)?;
    // Numbered columns with a named column of costs are edges, however much they look like a matrix.
    let is_edges = table.options.weight.is_some() && !shape.has_header();
    Some(Reading {
        table,
        format: Format::Matrix,
        support: if is_edges { Support::Remote } else { support },
        obeys_flags: false,
        rows: shape.rows(),
        fitting_rows: shape.rows_of_costs(),
        first_column: 0,
        choice: Choice::new("a matrix", [Setting::Format.with(Format::Matrix.name())]),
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
    notes.taken.insert(Setting::Absent);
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

    let order = column_order(shape, name_column)?;
    describe(shape, order.is_some(), notes);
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
        let costs = shape.costs(row);
        for (place, _) in columns.enumerate().filter(|&(_, column)| column != node) {
            let cell = &costs[order.as_ref().map_or(place, |order| order[place])];
            has_empty_cells |= cell.is_empty();
            grid.0.push(table.options.in_matrix(cost(cell, table.options, notation, row.line)?));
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
    if let Some(line) = below {
        notes.warn(format!("the matrix ends above {}, and the rest is skipped", table.sheet.place(line)));
    }
    let (grid, part) = match shape.form {
        Form::Lower { .. } => (grid, Part::Lower),
        Form::Upper { .. } => (grid, Part::Upper),
        Form::Square if has_empty_cells => grid.without_blank_half(count),
        Form::Square => (grid, Part::Full),
    };
    if part != Part::Full {
        notes.details.push("one triangle given".into());
    }
    let is_settled = order.is_some() || notes.taken.contains(&Setting::Name);
    let labels = if is_settled { labels } else { reconcile(shape, labels, name_column, &lines)? };
    check_top(shape, count)?;
    let names = if labels.is_empty() { numbered(1, count) } else { names::made_distinct(labels) };
    Ok(grid.into_draft(part, names, table.options.undirected))
}

/// If the columns have the labels of the rows in another order, the place among them of each row's.
fn column_order(shape: &Shape, name_column: Option<usize>) -> Parsed<Option<Vec<usize>>> {
    let may_differ =
        |&column: &usize| shape.form == Form::Square && shape.agreeing_in_order(column) < shape.rows().len();
    let Some(column) = name_column.filter(may_differ) else { return Ok(None) };
    let mut places =
        FxHashMap::from_iter(shape.headings.iter().map(|heading| heading.to_lowercase()).zip(0..));
    let mut order = Vec::new();
    shape.table.for_each(shape.start, |row| {
        if order.len() < shape.headings.len() {
            order.push(places.remove(&row.cell(column).to_lowercase()));
        }
        Ok(())
    })?;
    Ok(order.into_iter().collect::<Option<Vec<_>>>().filter(|order| places.is_empty() && !order.is_sorted()))
}

/// Refuses a first row that could be labels or costs, and skipped rows of numbers, which are no title.
fn check_top(shape: &Shape, count: usize) -> Parsed<()> {
    let (above, top) = (&shape.table.sample[..shape.top()], &shape.table.sample[shape.top()]);
    if evidence::is_first_row_doubtful(shape) {
        return Err(Fault::at(top.line, "this row could hold labels or costs").offering([
            Choice::new("labels", [Setting::Header.with(top.line)]),
            Choice::new("costs", [Setting::Header.with(0)]),
        ]));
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

fn describe(shape: &Shape, is_reordered: bool, notes: &mut Notes) {
    let top = &shape.table.sample[shape.top()];
    if is_reordered {
        notes.details.push("columns put in the order of the rows".into());
    } else if !shape.has_plain_diagonal() {
        notes.warn("the diagonal of the matrix is not zero, and is ignored");
    }
    if shape.has_header() && shape.first_column > 0 && top.width() > shape.headings.len() {
        notes.unit = header::unit(top.cell(0));
    }
}

fn cost(cell: &Cell, options: &Options, notation: Notation, line: usize) -> Parsed<Option<Decimal>> {
    if is_absent(cell) || options.is_absent(cell) {
        return Ok(None);
    }
    number::cost(cell, cell.notation(notation), line).map(Some).map_err(|fault| match rough_value(cell) {
        Some(value) if value >= 0.0 => fault,
        None if starts_with_digit(cell) => fault.adding("; write plain numbers, all in one unit"),
        _ => fault.adding(say!(
            "; if it stands for no edge, write `inf` or `null`, or name it with {}",
            Setting::Absent
        )),
    })
}

/// Of the columns before the costs, the one that is most like the headings.
fn name_column(shape: &Shape, insists: bool, notes: &mut Notes) -> Parsed<Option<usize>> {
    let columns =
        (0..shape.first_column).filter(|&column| shape.labels(column).any(|label| !label.is_empty()));
    if let Some(wanted) = shape.table.options.text(Setting::Name) {
        let top = &shape.table.sample[shape.top()];
        let heading = |column| shape.has_header().then(|| top.cell(column));
        if let Some(column) =
            columns.clone().find(|&column| header::is_wanted(wanted, heading(column), column))
        {
            notes.taken.insert(Setting::Name);
            return Ok(Some(column));
        } else if insists {
            return Err(Fault::at(
                top.line,
                say!("{} is none of the columns before the costs", Setting::Name.with(wanted)),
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
        return Err(Fault::at(
            lines[index],
            format!("{}; rows and columns must have the same labels", contrast(index)),
        ));
    }
    match differing.clone().find(|&index| !are_made_up[1] && !are_akin(&labels[index], headings[index])) {
        Some(index) => {
            let choice =
                column.map(|it| Choice::new("the same places in the same order", [Setting::Name.column(it)]));
            Err(Fault::at(lines[index], contrast(index)).offering(choice))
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
