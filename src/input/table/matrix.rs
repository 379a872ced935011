//! Tables with a row and a column for each node.

use super::Table;
use super::rows::Row;
use super::shape::{Shape, is_absent, is_same_label};
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::grid::{Grid, Part};
use crate::input::limits::{self, MAX_MATRIX_NODES};
use crate::input::names::{Names, numbered};
use crate::input::number;
use crate::input::{Draft, Options};

pub(super) fn read(table: &Table, shape: Shape, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
    let Shape { start, has_header, first_column } = shape;
    let first = &table.sample[start];
    let above = start - usize::from(has_header);
    let declared = above.checked_sub(1).and_then(|index| table.counts::<1>(index));
    super::note_title(above - usize::from(declared.is_some()), notes);
    if shape.is_first_row_doubtful(table) {
        let (taken, other) = if has_header {
            ("labels", "costs, write 0 on the diagonal")
        } else {
            ("costs", "labels, write `node` in the corner")
        };
        let line = table.sample[above].line;
        notes.warnings.push(format!("line {line} is read as {taken}; if it holds {other}"));
    }

    let headings: Vec<_> = if has_header {
        shape.label_columns(table).map(|column| table.sample[above].cell(column)).collect()
    } else {
        Vec::new()
    };
    let second = table.sample.get(start + 1);
    let is_triangle = first.cells.len() == first_column + 1
        && second.is_some_and(|row| row.cells.len() == first_column + 2);
    let count = match declared {
        _ if has_header => headings.len(),
        Some([count]) => count,
        None => unlabelled_size(table, shape, is_triangle)?,
    };
    limits::check(count, MAX_MATRIX_NODES, "columns of a matrix", first.line)?;
    if count == 0 {
        return Err(Fault::at(first.line, "the matrix has no columns"));
    }

    let notation = table.notation(start, |column| column >= first_column, notes);
    let (mut names, mut grid) = (Names::default(), Grid::default());
    let (mut index, mut last_line, mut has_empty_cells) = (0, first.line, false);
    table.for_each(start, |row| {
        if index == count {
            return Err(Fault::at(
                row.line,
                format!("the matrix has {}, so this row is one too many", counted(count, "column")),
            ));
        }
        if first_column == 1 {
            headings.get(index).map_or(Ok(()), |heading| check_label(row, heading, index))?;
            names.declare(row.cell(0), row.line)?;
        } else if let Some(heading) = headings.get(index) {
            names.declare(heading, table.sample[above].line)?;
        }
        let length = if is_triangle { index + 1 } else { count };
        check_length(row, first_column, length)?;
        for (_, cell) in
            row.cells[first_column..][..length].iter().enumerate().filter(|&(column, _)| column != index)
        {
            has_empty_cells |= cell.is_empty();
            grid.push(if is_absent(cell) { None } else { Some(number::cost(cell, notation, row.line)?) });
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
    Ok(grid.into_draft(part, names, options.undirected, notes))
}

fn check_label(row: &Row, heading: &str, index: usize) -> Parsed<()> {
    if is_same_label(row.cell(0), heading) {
        return Ok(());
    }
    let (label, heading, number) = (quoted(row.cell(0)), quoted(heading), index + 1);
    let cause = format!(
        "row {number} is labelled {label}, but column {number} is {heading}; they must be in the same order"
    );
    Err(Fault::at(row.line, cause))
}

fn check_length(row: &Row, first_column: usize, length: usize) -> Parsed<()> {
    let found = (first_column + length).clamp(row.width(), row.cells.len()) - first_column;
    if found == length {
        return Ok(());
    }
    Err(Fault::at(
        row.line,
        format!("this row of the matrix has {}, but needs {length}", counted(found, "cell")),
    ))
}

/// The size of a matrix with no header. Empty cells at the ends of its rows may be padding.
fn unlabelled_size(table: &Table, shape: Shape, is_triangle: bool) -> Parsed<usize> {
    let first = &table.sample[shape.start];
    let [fewest, most] = [first.width(), first.cells.len()].map(|cells| cells - shape.first_column);
    if !is_triangle && fewest == most {
        return Ok(most);
    }
    let mut rows = 0;
    table.for_each(shape.start, |_| {
        rows += 1;
        Ok(())
    })?;
    Ok(if is_triangle { rows } else { rows.clamp(fewest, most) })
}
