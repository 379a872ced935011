//! A block of a table that could be a matrix, with its labels, and what its cells look like.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::input::number::{is_absent, is_number, rough_value};
use crate::input::table::header;
use crate::input::table::rows::Row;
use crate::input::table::split::Table;

/// How many rows and columns are judged.
pub(super) const JUDGED: usize = 40;

/// Which cells the rows have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Square,
    /// Each row ends at the diagonal, or just before it.
    Lower {
        has_diagonal: bool,
    },
    /// Each row starts at the diagonal, or just after it.
    Upper {
        has_diagonal: bool,
    },
}

#[derive(Clone)]
pub(super) struct Shape<'a> {
    pub table: &'a Table<'a>,
    /// The index of the first row of costs in the table's sample.
    pub start: usize,
    /// The index past its last row there.
    end: usize,
    /// The first column of costs. Those before it hold labels.
    pub first_column: usize,
    /// The labels in the row above, if that has any.
    pub headings: Vec<&'a str>,
    pub form: Form,
    /// The number of columns of costs in the sample.
    pub width: usize,
}

pub(super) fn is_cell(cell: &str) -> bool {
    is_absent(cell) || is_number(cell)
}

/// Whether a cell is what a diagonal usually holds.
fn is_nothing(cell: &str) -> bool {
    is_absent(cell) || rough_value(cell).is_some_and(|value| value == 0.0 || value.is_nan())
}

/// Whether labels are 0, 1, 2 or 1, 2, 3, perhaps after the same letters, as programs make them up.
pub(super) fn count_up<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let number =
        |label: &str| label.trim_start_matches(|character: char| !character.is_ascii_digit()).parse().ok();
    (0..2).any(|first: usize| {
        labels.clone().zip(first..).all(|(label, expected)| number(label) == Some(expected))
    })
}

pub(super) fn is_same_label(a: &str, b: &str) -> bool {
    a == b || a.to_lowercase() == b.to_lowercase()
}

/// Whether a row is set apart from the last row of a labelled matrix, as sums and workings are. If that one `is_spaced`
/// too, a gap says nothing.
pub(super) fn is_below_matrix(is_spaced: bool, next: &Row) -> bool {
    next.is_after_gap && !is_spaced || next.texts().take(2).any(header::is_total)
}

impl<'a> Shape<'a> {
    pub fn new(table: &'a Table<'a>, start: usize, has_header: bool, first_column: usize) -> Option<Self> {
        let mut rows = &table.sample[start..];
        let filled = |rows: &[Row]| rows.iter().map(Row::width).max()?.checked_sub(first_column);
        let mut headings = Vec::new();
        if has_header {
            let (header, first) = (&table.sample[start - 1], &rows[0]);
            // R leaves out the corner.
            let starts_with_label = first_column == 1
                && is_same_label(header.cell(0), first.cell(0))
                && !is_same_label(header.cell(1), first.cell(0));
            let is_short =
                !header.cell(0).is_empty() && (starts_with_label || Some(header.width()) == filled(rows));
            headings.extend(header.texts().skip(if is_short { 0 } else { first_column }));
            let last = rows.get(headings.len().checked_sub(1)?);
            if last
                .zip(rows.get(headings.len()))
                .is_some_and(|(last, next)| is_below_matrix(last.is_after_gap, next))
                && headings.len() >= 3
            {
                rows = &rows[..headings.len()];
            }
        }
        let lengths = Vec::from_iter(rows.iter().map(|row| row.cells.len().saturating_sub(first_column)));
        let has_diagonal = is_nothing(rows[0].cell(first_column));
        let is_bare = !has_header && first_column == 0 && rows.len() >= 3;
        let form = match lengths[..] {
            [0, ..] => return None,
            [1, 2, ..] if has_diagonal || !is_bare => Form::Lower { has_diagonal: true },
            _ if is_bare && lengths.iter().copied().eq(1..=rows.len()) => Form::Lower { has_diagonal },
            [_, _, _, ..]
                if (has_diagonal || is_bare) && lengths.windows(2).all(|pair| pair[0] == pair[1] + 1) =>
            {
                Form::Upper { has_diagonal }
            }
            _ => Form::Square,
        };
        // Empty cells at the ends of all rows may be padding.
        let width = rows.len().clamp(filled(rows)?, *lengths.iter().max()?);
        Some(Self { table, start, end: start + rows.len(), first_column, headings, form, width })
    }

    pub fn has_header(&self) -> bool {
        !self.headings.is_empty()
    }

    /// The index of the header or, without one, of the first row.
    pub fn top(&self) -> usize {
        self.start - usize::from(self.has_header())
    }

    pub fn rows(&self) -> &'a [Row<'a>] {
        &self.table.sample[self.start..self.end]
    }

    pub fn labels(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows().iter().map(move |row| row.cell(column))
    }

    /// How many rows have a label in this column that also heads a column.
    pub fn agreeing(&self, column: usize) -> usize {
        let headings: FxHashSet<_> = self
            .headings
            .iter()
            .take(self.rows().len() + JUDGED)
            .map(|heading| heading.to_lowercase())
            .collect();
        self.labels(column).map(str::to_lowercase).collect::<FxHashSet<_>>().intersection(&headings).count()
    }

    /// The node of the matrix's row with this index, and those of the columns that it lists.
    pub fn nodes_of_row(&self, index: usize, count: usize) -> (usize, Range<usize>) {
        match self.form {
            Form::Square => (index, 0..count),
            Form::Lower { has_diagonal } => (index + usize::from(!has_diagonal), 0..index + 1),
            Form::Upper { has_diagonal } => (index, index + usize::from(!has_diagonal)..count),
        }
    }

    /// The rows of the sample that hold only costs off the diagonal.
    pub fn rows_of_costs(&self) -> usize {
        let holds_costs = |&(index, row): &(usize, &Row)| {
            let mut cells = row.texts().skip(self.first_column).take(JUDGED).enumerate();
            cells.all(|(column, cell)| is_cell(cell) || column == index && self.width > 3)
        };
        self.rows().iter().enumerate().filter(holds_costs).count()
    }

    pub fn is_mostly_costs(&self) -> bool {
        2 * self.rows_of_costs() > self.rows().len()
    }

    pub fn filled_width(&self) -> usize {
        self.rows().iter().map(Row::width).max().unwrap_or(0) - self.first_column
    }

    pub fn cell(&self, row: usize, column: usize) -> &'a str {
        self.rows()[row].cell(self.first_column + column)
    }

    pub fn side(&self) -> usize {
        let side = self.width.min(self.rows().len()).min(JUDGED);
        if self.has_header() { side.min(self.headings.len()) } else { side }
    }

    /// Whether it is square, and has a [plain diagonal](Self::has_plain_diagonal).
    pub fn is_whole(&self) -> bool {
        self.is_square() && self.has_plain_diagonal()
    }

    pub fn is_square(&self) -> bool {
        self.width == self.rows().len() || self.table.is_cut() && self.width > self.rows().len()
    }

    fn diagonal(&self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.side()).map(|row| match self.form {
            Form::Lower { has_diagonal: false } | Form::Upper { has_diagonal: false } => "",
            Form::Upper { .. } => self.cell(row, 0),
            Form::Square | Form::Lower { .. } => self.cell(row, row),
        })
    }

    /// Whether the diagonal is zero or blank. In a larger matrix it may have marks such as `x`, but not words.
    pub fn is_hollow(&self) -> bool {
        self.diagonal()
            .all(|cell| is_nothing(cell) || self.width > 3 && !is_number(cell) && cell.chars().count() <= 3)
    }

    /// Whether it is hollow, or has one placeholder such as the 9999 of TSPLIB's asymmetric matrices.
    pub fn has_plain_diagonal(&self) -> bool {
        let first = self.cell(0, 0);
        let is_barred = rough_value(first).is_some_and(|value| value >= 999.0);
        self.is_hollow()
            || self.diagonal().all(|cell| cell == first)
                && self.side() >= 3
                && is_number(first)
                && (is_barred || self.width >= 5 || self.is_symmetric())
    }

    /// A triangle counts, and so does a square that leaves one blank.
    pub fn is_symmetric(&self) -> bool {
        let pairs = (0..self.side())
            .flat_map(|row| (0..row).map(move |column| [self.cell(row, column), self.cell(column, row)]));
        let is_blank = |half: usize| self.side() >= 3 && pairs.clone().all(|pair| pair[half].is_empty());
        self.form != Form::Square && self.side() >= 3
            || pairs.clone().all(|[a, b]| a == b)
            || is_blank(0)
            || is_blank(1)
    }
}
