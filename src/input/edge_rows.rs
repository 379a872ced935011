//! The edges of a file, one by one, as required edges and stops along streets need them. Otherwise loops and costlier parallels are of no account.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::error::{Fault, Parsed, quoted};
use super::layout::position_key;
use super::number::rough_value;
use super::truth;
use crate::instance::Decimal;

/// How a row relates to the street that it tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Share {
    /// It is a street of its own.
    Whole,
    /// It is one arc, which an opposite one makes a two-way street.
    Arc,
    /// It is a two-way street, which an opposite row may list again.
    Half,
}

#[derive(Clone, Copy)]
pub(super) struct EdgeRow {
    pub ends: [u32; 2],
    /// Out and back, where that way is open.
    pub costs: [Option<Decimal>; 2],
    pub share: Share,
    /// If some row has this one's course backwards, a number for each of the two courses. Only such rows then pair up with it.
    pub courses: Option<[u32; 2]>,
    /// Whether the column of `--required` has a true value.
    pub is_marked: bool,
    /// 0 if it has none.
    pub line: usize,
}

impl EdgeRow {
    /// An arc, or else an edge.
    pub fn new(ends: [u32; 2], cost: Decimal, is_arc: bool) -> Self {
        let share = if is_arc { Share::Arc } else { Share::Whole };
        Self {
            ends,
            costs: [Some(cost), (!is_arc).then_some(cost)],
            share,
            courses: None,
            is_marked: false,
            line: 0,
        }
    }
}

/// Sets [`EdgeRow::courses`]. `course` gives that of the row with an index, if it has one, beside anything else that the two
/// directions of a street have in common.
pub(super) fn match_courses<Common: Copy + Eq + Hash>(
    rows: &mut [EdgeRow],
    course: impl Fn(usize) -> Option<(Common, Vec<[f64; 2]>)>,
) {
    let keyed = |index, row: &EdgeRow| {
        let (common, course) = course(index)?;
        Some((common, row.ends, Vec::from_iter(course.into_iter().map(position_key))))
    };
    let numbered =
        rows.iter().enumerate().filter_map(|(index, row)| Some((keyed(index, row)?, index as u32)));
    let numbers = FxHashMap::from_iter(numbered);
    for (index, row) in rows.iter_mut().enumerate() {
        let Some(key) = keyed(index, row) else { continue };
        let (own, (common, [u, v], mut course)) = (numbers[&key], key);
        course.reverse();
        row.courses = numbers.get(&(common, [v, u], course)).map(|&back| [own, back]);
    }
}

/// Whether a cell of the column of `--required` says yes.
pub(super) fn is_marked(cell: &str, line: usize) -> Parsed<bool> {
    let word = cell.trim().to_lowercase();
    match (truth::of_word(&word), rough_value(&word)) {
        (Some(truth), _) => Ok(truth),
        _ if word == "required" => Ok(true),
        _ if word == "optional" || truth::is_blank(&word) => Ok(false),
        (_, Some(value @ (0.0 | 1.0 | -1.0))) => Ok(value != 0.0),
        _ => Err(Fault::at(
            line,
            format!("--required takes yes or no, true or false, 1 or 0, and not {}", quoted(cell)),
        )),
    }
}
