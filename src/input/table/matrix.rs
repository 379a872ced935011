//! Tables with a row and a column for each node.

use rustc_hash::FxHashSet;

use super::rows::Row;
use super::{SAMPLE_ROWS, TITLE_ROWS, Table, header};
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::grid::{Grid, Part};
use crate::input::limits::{self, MAX_MATRIX_NODES};
use crate::input::names::{Names, numbered};
use crate::input::number::{Amount, is_number, rough_value};
use crate::input::{Draft, Options};

/// Where a matrix and its labels lie in a table.
pub(super) struct Shape {
    /// The index of the first row of costs in the table's sample.
    start: usize,
    /// Whether the row above labels the columns.
    has_header: bool,
    /// 1 if each row starts with its label, else 0.
    first_column: usize,
}

fn is_absent(cell: &str) -> bool {
    cell.is_empty()
        || (!cell.starts_with(|first: char| first.is_ascii_digit())
            && ["inf", "+inf", "infinity", "\u{221e}", "-"]
                .iter()
                .any(|word| word.eq_ignore_ascii_case(cell)))
}

fn is_cell(cell: &str) -> bool {
    is_absent(cell) || is_number(cell)
}

impl Shape {
    /// The shape of a table that is surely a matrix.
    pub fn detect(table: &Table) -> Option<Self> {
        let head = 0..table.sample.len().min(TITLE_ROWS);
        if let Some(index) =
            head.clone().find(|&index| labels_both(&table.sample[index], &table.sample[index + 1..]))
        {
            let is_first = !table.sample[..index]
                .iter()
                .any(|row| super::is_data(row) && row.width() >= table.sample[index].width());
            return is_first.then_some(Self { start: index + 1, has_header: true, first_column: 1 });
        }
        let shape = Self::assume(table);
        let header = shape.has_header.then(|| &table.sample[shape.start - 1]);
        (!header.is_some_and(header::is_recognised) && shape.looks_like_costs(table)).then_some(shape)
    }

    /// The likeliest shape, given that the table is a matrix.
    pub fn assume(table: &Table) -> Self {
        let sample = &table.sample;
        let holds_costs =
            |row: &Row| row.cells.len() > 1 && row.texts().skip(1).all(is_cell) && row.texts().any(is_number);
        let mut start = sample.iter().take(TITLE_ROWS).position(holds_costs).unwrap_or(0);
        // A lower triangle starts with a lone zero.
        if start > 0 && sample[start - 1].width() == 1 && rough_value(sample[start - 1].cell(0)) == Some(0.0)
        {
            start -= 1;
        }
        let first_column = usize::from(sample[start..].iter().all(|row| !is_cell(row.cell(0))));
        let widest = sample[start..].iter().map(Row::width).max().unwrap_or(0);
        let has_header = start > 0
            && sample[start - 1].width() + first_column >= widest.max(2)
            && sample[start - 1].width() <= sample[start].cells.len().max(widest)
            && !sample[start - 1].texts().skip(first_column).any(is_cell);
        Self { start, has_header, first_column }
    }

    /// Without labels to match, the diagonal and the symmetry tell a matrix from edges and points.
    fn looks_like_costs(&self, table: &Table) -> bool {
        let rows = &table.sample[self.start..];
        let cell = |row: usize, column: usize| rows[row].cell(self.first_column + column);
        let width =
            rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).saturating_sub(self.first_column);
        let width = if rows.iter().all(|row| row.width() < width + self.first_column) && width > rows.len() {
            width - 1
        } else {
            width
        };
        let side = width.min(rows.len());
        let is_square = width == rows.len() || (table.sample.len() == SAMPLE_ROWS && width > rows.len());
        let is_symmetric = (0..side).all(|row| (0..row).all(|column| cell(row, column) == cell(column, row)));
        let is_nothing = |row| is_absent(cell(row, row)) || rough_value(cell(row, row)) == Some(0.0);
        let is_mostly_numbers =
            rows.iter().filter(|row| row.texts().skip(self.first_column).all(is_cell)).count() * 2
                > rows.len();
        if side < 2 || !is_mostly_numbers {
            false
        } else if (0..side).all(is_nothing) {
            is_square || width >= 5 || (rows.len() < width && (is_symmetric || width == 4))
        } else {
            let is_constant = (0..side).all(|row| cell(row, row) == cell(0, 0));
            is_square && (width >= 8 || (is_constant && (width >= 5 || is_symmetric && width >= 3)))
        }
    }
}

/// Whether `header` lists the labels with which the `rows` start.
fn labels_both(header: &Row, rows: &[Row]) -> bool {
    let Some(first) = rows.first() else { return false };
    let labels = column_labels(header, first, 1);
    let distinct: FxHashSet<&str> = labels.clone().map(|column| header.cell(column)).collect();
    let starts: FxHashSet<&str> =
        rows.iter().map(|row| row.cell(0)).filter(|label| distinct.contains(label)).collect();
    let has_corner = labels.start == 1 && !header.cell(0).is_empty();
    // The edges `1 2 3`, `2 3 4` and `3 1 5` have such labels too.
    let could_be_edge = has_corner
        && header.texts().skip(2).any(is_number)
        && (is_number(header.cell(0)) || labels.len() <= 3);
    let is_nothing = |(index, row): (usize, &Row)| {
        is_absent(row.cell(index + 1)) || rough_value(row.cell(index + 1)) == Some(0.0)
    };
    let holds_costs = rows.iter().filter(|row| row.texts().skip(1).all(is_cell)).count() * 2 > rows.len();
    let is_in_order = labels.clone().zip(rows).all(|(column, row)| header.cell(column) == row.cell(0));
    let could_be_costs = header.texts().all(is_cell);
    holds_costs
        && starts.len() * 2 > rows.len()
        && (starts.len() >= 2 || (labels.start == 1 && header.cell(0).is_empty() && is_in_order))
        && (!could_be_costs || (is_in_order && (has_corner || distinct.len() == labels.len())))
        && (!could_be_edge
            || (is_in_order && rows.len() <= labels.len() && rows.iter().enumerate().all(is_nothing)))
}

/// The columns of a header that hold labels: all but the corner above the rows' labels, if it has one.
fn column_labels(header: &Row, first: &Row, first_column: usize) -> std::ops::Range<usize> {
    let lacks_corner = header.cell(0) == first.cell(0)
        || (!header.cell(0).is_empty() && header.width() + 1 == first.width());
    (if lacks_corner { 0 } else { first_column })..header.width()
}

pub(super) fn read(table: &Table, shape: &Shape, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
    let &Shape { start, has_header, first_column } = shape;
    let first = &table.sample[start];
    let above = start - usize::from(has_header);
    let declared = above.checked_sub(1).and_then(|index| table.counts::<1>(index));
    table.note_title(above - usize::from(declared.is_some()), notes);

    let mut names = Names::default();
    if has_header {
        let header = &table.sample[above];
        for column in column_labels(header, first, first_column) {
            names.declare(header.kept(column), header.line)?;
        }
    }
    let second = table.sample.get(start + 1);
    let is_triangle = first.cells.len() == first_column + 1
        && second.is_some_and(|row| row.cells.len() == first_column + 2);
    let count = match declared {
        _ if has_header => names.as_slice().len(),
        Some([count]) => count,
        None => unlabelled_size(table, shape, is_triangle)?,
    };
    limits::check(count, MAX_MATRIX_NODES, "columns of a matrix", first.line)?;
    if count == 0 {
        return Err(Fault::at(first.line, "the matrix has no columns"));
    }

    let notation = table.notation(start, |column| column >= first_column, notes);
    let (mut grid, mut index, mut last_line, mut has_empty_cells) = (Grid::default(), 0, first.line, false);
    table.for_each(start, |row| {
        if index == count {
            return Err(Fault::at(row.line, format!("the matrix has {}, so this row is one too many", counted(count, "column"))));
        }
        if first_column == 1 && !has_header {
            names.declare(row.kept(0), row.line)?;
        } else if first_column == 1 && row.cell(0) != names.as_slice()[index] {
            let (found, expected) = (quoted(row.cell(0)), quoted(&names.as_slice()[index]));
            return Err(Fault::at(row.line, format!("this row is labelled {found}, but column {} is {expected}; rows and columns must be in the same order", index + 1)));
        }
        let expected = if is_triangle { index + 1 } else { count };
        if row.cells.len() < first_column + expected || row.width() > first_column + expected {
            let found = if row.cells.len() < first_column + expected { row.cells.len() } else { row.width() } - first_column;
            return Err(Fault::at(row.line, format!("this row of the matrix has {}, but needs {expected}", counted(found, "cell"))));
        }
        for (column, cell) in row.cells[first_column..][..expected].iter().enumerate() {
            if column != index {
                has_empty_cells |= cell.is_empty();
                grid.push(if is_absent(cell) { None } else { Some(Amount::parse(cell, notation, row.line)?) });
            }
        }
        (index, last_line) = (index + 1, row.line);
        Ok(())
    })?;
    if index < count {
        return Err(Fault::at(
            last_line,
            format!("the matrix is cut short: it has {count} columns but {}", counted(index, "row")),
        ));
    }
    let (grid, part) = match (is_triangle, has_empty_cells) {
        (true, _) => (grid, Part::Lower),
        (false, true) => grid.without_blank_half(count),
        (false, false) => (grid, Part::Full),
    };
    if part != Part::Full {
        notes.details.push("one triangle given".into());
    }
    let names = if has_header || first_column == 1 { names.into_vec() } else { numbered(1, count) };
    grid.into_draft(part, names, options.undirected, notes)
}

/// The size of a matrix with no header. Empty cells at the ends of its rows may be padding.
fn unlabelled_size(table: &Table, shape: &Shape, is_triangle: bool) -> Parsed<usize> {
    let first = &table.sample[shape.start];
    if !is_triangle && first.width() == first.cells.len() {
        return Ok(first.width() - shape.first_column);
    }
    let mut rows = 0;
    table.for_each(shape.start, |_| {
        rows += 1;
        Ok(())
    })?;
    let [fewest, most] =
        [first.width(), first.cells.len()].map(|cells| cells.saturating_sub(shape.first_column));
    Ok(if is_triangle { rows } else { rows.clamp(fewest, most) })
}
