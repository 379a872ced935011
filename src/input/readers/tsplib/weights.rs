//! The TSPLIB weight types that give a matrix.

use super::document::Document;
use crate::Matrix;
use crate::input::limits::MAX_MATRIX_NODES;
use crate::input::names::numbered;
use crate::input::network::asymmetry::Asymmetry;
use crate::input::network::derive::Networks;
use crate::input::network::grid::{Grid, Part};
use crate::input::number::is_number;
use crate::input::{Draft, Fault, Notation, Notes, Parsed, limits, number, quoted};
use crate::instance::Diffractometer;

pub(super) fn explicit(
    document: &Document,
    count: usize,
    undirected: bool,
    notes: &mut Notes,
) -> Parsed<Draft> {
    let format = document.require("EDGE_WEIGHT_FORMAT")?;
    let section = document.require("EDGE_WEIGHT_SECTION")?;
    limits::check(count, MAX_MATRIX_NODES, "rows of a matrix", section.line)?;
    let layout = format.word();
    // The columns of one triangle are the rows of the other.
    let (part, has_diagonal) = match layout.as_str() {
        "FULL_MATRIX" => (Part::Full, true),
        "UPPER_ROW" | "LOWER_COL" => (Part::Upper, false),
        "LOWER_ROW" | "UPPER_COL" => (Part::Lower, false),
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => (Part::Upper, true),
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => (Part::Lower, true),
        _ => return Err(Fault::at(format.line, format!("{} is not a layout of a matrix", quoted(&layout)))),
    };
    let diagonal = usize::from(has_diagonal);
    let columns = |row: usize| match part {
        Part::Full => 0..count,
        Part::Lower => 0..row + diagonal,
        Part::Upper => row + 1 - diagonal..count,
    };
    let needed: usize = (0..count).map(|row| columns(row).len()).sum();
    let needs = format!("a {layout} of {count} nodes has {needed} numbers");

    let (mut grid, mut words, mut last_line) = (Grid::default(), section.words(), section.line);
    let cells = (0..count).flat_map(|row| columns(row).map(move |column| row == column));
    for (found, is_diagonal) in cells.enumerate() {
        let Some((line, word)) = words.next() else {
            return Err(Fault::at(
                last_line,
                format!("the matrix is cut short after {found} numbers; {needs}"),
            ));
        };
        last_line = line;
        if !is_diagonal {
            grid.0.push(Some(number::cost(word, Notation::Unsure, line)?));
        } else if !is_number(word) {
            return Err(Fault::at(line, format!("{} is not a number", quoted(word))));
        }
    }
    if let Some((line, word)) = words.next() {
        return Err(Fault::at(line, format!("{} is past the end of the matrix; {needs}", quoted(word))));
    }
    notes.details.push(layout);
    let draft = grid.into_draft(part, numbered(1, count), undirected);
    if let Some(Networks { directed: Some(_), asymmetry: Asymmetry { example: Some([u, v]), .. }, .. }) =
        draft.networks
        && let Some(kind) =
            document.get("TYPE").map(|problem| problem.word()).filter(|kind| kind != "ATSP" && !undirected)
    {
        let example = format!("the ways between `{}` and `{}` differ", u + 1, v + 1);
        notes.warn(format!("the TYPE is {kind}, but the matrix is asymmetric and is read so: {example}"));
    }
    Ok(draft)
}

pub(super) fn xray(angles: Vec<[f64; 3]>, speeds: [f64; 3], line: usize) -> Parsed<Matrix> {
    limits::check(angles.len(), MAX_MATRIX_NODES, "XRAY nodes", line)?;
    Ok(Matrix::of_diffractometer(Diffractometer { angles, speeds })?)
}
