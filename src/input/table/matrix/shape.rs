//! A block of a table that could be a matrix, with its labels, and what its cells look like.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::input::names::is_same_label;
use crate::input::number::{is_absent, is_number, rough_value};
use crate::input::table::header;
use crate::input::table::sample::Table;
use crate::input::{Cell, Row};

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

impl Form {
    pub fn has_diagonal(self) -> bool {
        !matches!(self, Self::Lower { has_diagonal: false } | Self::Upper { has_diagonal: false })
    }
}

pub(super) struct Shape<'a> {
    pub table: &'a Table<'a>,
    /// The index of the first row of costs in the table's sample.
    pub start: usize,
    /// The index past its last row there.
    end: usize,
    /// The first column of costs. Those before it hold labels.
    pub first_column: usize,
    /// The first column past the costs, if notes or sums follow them.
    end_column: usize,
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

/// Whether a row is set apart from the last row of a labelled matrix, as sums and workings are. If that one `is_spaced`
/// too, a gap says nothing.
pub(super) fn is_below_matrix(is_spaced: bool, next: &Row) -> bool {
    next.is_after_gap && !is_spaced || next.texts().take(2).any(header::is_total)
}

impl<'a> Shape<'a> {
    pub fn new(table: &'a Table<'a>, start: usize, has_header: bool, first_column: usize) -> Option<Self> {
        let (end, end_column, headings) = (table.sample.len(), usize::MAX, Vec::new());
        let mut shape =
            Self { table, start, end, first_column, end_column, headings, form: Form::Square, width: 0 };
        if has_header {
            shape.take_header()?;
        }
        let rows = shape.rows();
        let lengths = Vec::from_iter(rows.iter().map(|row| shape.costs(row).len()));
        let has_diagonal = is_nothing(rows[0].cell(first_column));
        let is_bare = !has_header && first_column == 0 && rows.len() >= 3 && is_cell(rows[0].cell(0));
        shape.form = match lengths[..] {
            [0, ..] => return None,
            [1, 2, ..] if !has_diagonal && shape.label_above().is_some() => {
                Form::Lower { has_diagonal: false }
            }
            [1, 2, ..] if has_diagonal || first_column > 0 || has_header => {
                Form::Lower { has_diagonal: true }
            }
            _ if is_bare && lengths.iter().copied().eq(1..=rows.len()) => Form::Lower { has_diagonal },
            [_, _, _, ..]
                if (has_diagonal || is_bare) && lengths.windows(2).all(|pair| pair[0] == pair[1] + 1) =>
            {
                Form::Upper { has_diagonal }
            }
            _ => Form::Square,
        };
        // Empty cells at the ends of all rows may be padding.
        shape.width = rows.len().clamp(shape.filled_width(), *lengths.iter().max()?);
        Some(shape)
    }

    /// A word alone in the row above labelled rows.
    fn label_above(&self) -> Option<&'a str> {
        let above = &self.table.sample[self.start.checked_sub(1)?];
        let is_label = above.width() == 1 && !is_cell(above.cell(0));
        (is_label && self.first_column == 1 && !self.has_header()).then(|| above.cell(0))
    }

    /// In a labelled triangle without its diagonal, as PHYLIP writes it, the first node has a row with no costs.
    pub fn lone_first_label(&self) -> Option<&'a str> {
        self.label_above().filter(|_| self.form == Form::Lower { has_diagonal: false })
    }

    /// Takes the headings, if there are any, and leaves out the notes and sums that lie past them.
    fn take_header(&mut self) -> Option<()> {
        let (header, rows) = (&self.table.sample[self.start - 1], self.rows());
        let is_label = |column| is_same_label(header.cell(column), rows[0].cell(0));
        // R leaves out the corner.
        let is_short = !header.cell(0).is_empty()
            && (self.first_column == 1 && is_label(0) && !is_label(1)
                || header.width() == self.filled_width());
        self.headings.extend(header.texts().skip(if is_short { 0 } else { self.first_column }));
        let is_extra = |&(index, heading): &(usize, &&str)| {
            let words = rows.iter().filter(|row| !is_cell(row.cell(self.first_column + index))).count();
            index >= 3 && (header::is_total(heading) || 2 * words > rows.len())
        };
        let extras = self.headings.iter().enumerate().rev().take(JUDGED).take_while(is_extra).count();
        let count = self.headings.len() - extras;
        // If it leaves too few, the words are costs with their units.
        if extras > 0 && 2 * count > rows.len() {
            self.headings.truncate(count);
            self.end_column = self.first_column + count;
        }
        let count = self.headings.len();
        let ending = rows.get(count.checked_sub(1)?).zip(rows.get(count));
        if count >= 3 && ending.is_some_and(|(last, next)| is_below_matrix(last.is_after_gap, next)) {
            self.end = self.start + count;
        }
        Some(())
    }

    /// The cells of a row that lie in the columns of costs.
    pub fn costs<'r>(&self, row: &'r Row) -> &'r [Cell<'r>] {
        row.cells.get(self.first_column..self.end_column.min(row.cells.len())).unwrap_or(&[])
    }

    /// How many of those there are, up to the last that is filled.
    pub fn filled_costs(&self, row: &Row) -> usize {
        self.costs(row).iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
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

    /// How many rows have the label of the column with their number.
    pub fn agreeing_in_order(&self, column: usize) -> usize {
        self.labels(column)
            .zip(&self.headings)
            .filter(|(label, heading)| is_same_label(label, heading))
            .count()
    }

    /// Whether most rows have the label of a column, in any of the columns before the costs.
    pub fn has_agreeing_labels(&self) -> bool {
        (0..self.first_column).any(|column| 2 * self.agreeing(column) > self.rows().len())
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
            let mut cells = self.costs(row).iter().take(JUDGED).enumerate();
            cells.all(|(column, cell)| is_cell(cell) || column == index && self.width > 3)
        };
        self.rows().iter().enumerate().filter(holds_costs).count()
    }

    pub fn is_mostly_costs(&self) -> bool {
        2 * self.rows_of_costs() > self.rows().len() && self.filled_width() > 0
    }

    pub fn filled_width(&self) -> usize {
        self.rows().iter().map(|row| self.filled_costs(row)).max().unwrap_or(0)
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
            form if !form.has_diagonal() => "",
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
