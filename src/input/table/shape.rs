//! Tells a matrix from edges and points, and finds its labels.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::rows::Row;
use super::{SAMPLE_ROWS, TITLE_ROWS, Table, header, is_data};
use crate::input::number::{is_number, rough_value};

/// Where a matrix and its labels lie in a table.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The index of the first row of costs in the table's sample.
    pub start: usize,
    /// Whether the row above labels the columns.
    pub has_header: bool,
    /// 1 if each row starts with its label, else 0.
    pub first_column: usize,
}

/// Whether a cell says that there is no edge.
pub(super) fn is_absent(cell: &str) -> bool {
    const WORDS: [&str; 5] = ["inf", "+inf", "infinity", "\u{221e}", "-"];
    match cell.as_bytes() {
        [] => true,
        [b'0'..=b'9', ..] => false,
        _ => WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell)),
    }
}

fn is_cell(cell: &str) -> bool {
    is_absent(cell) || is_number(cell)
}

/// Whether a cell is what a diagonal usually holds.
fn is_nothing(cell: &str) -> bool {
    is_absent(cell) || rough_value(cell) == Some(0.0)
}

/// Whether labels are 0, 1, 2 and so on, or 1, 2, 3.
fn count_up<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2).any(|first: usize| labels.clone().zip(first..).all(|(label, number)| label.parse() == Ok(number)))
}

pub(super) fn is_same_label(a: &str, b: &str) -> bool {
    a == b || a.to_lowercase() == b.to_lowercase()
}

impl Shape {
    /// The shape of a table that is surely a matrix.
    pub fn detect(table: &Table) -> Option<Self> {
        let sample = &table.sample;
        let is_first = |index: usize| {
            !sample[..index].iter().any(|row| is_data(row) && row.width() >= sample[index].width())
        };
        let labelled =
            (1..sample.len().min(TITLE_ROWS)).map(|start| Self { start, has_header: true, first_column: 1 });
        if let Some(shape) =
            labelled.filter(|shape| is_first(shape.start - 1)).find(|shape| shape.labels_agree(table))
        {
            return Some(shape);
        }
        let plain = Self::assume(table);
        if plain.has_header && header::is_recognised(&sample[plain.start - 1]) {
            return None;
        }
        // pandas numbers the columns, or the rows, of a matrix that has no labels.
        let rows = &sample[plain.start..];
        let numbered_columns = (!plain.has_header && plain.first_column == 0 && count_up(rows[0].texts()))
            .then_some(Self { start: plain.start + 1, has_header: true, ..plain });
        let numbered_rows =
            count_up(rows.iter().map(|row| row.cell(0))).then_some(Self { first_column: 1, ..plain });
        let mut numbered = [numbered_columns, numbered_rows].into_iter().flatten();
        let is_plain = Cells::new(table, plain).is_matrix();
        is_plain
            .then_some(plain)
            .or_else(|| numbered.find(|&shape| Cells::new(table, shape).is_model_matrix()))
    }

    /// The likeliest shape, given that the table is a matrix.
    pub fn assume(table: &Table) -> Self {
        let sample = &table.sample;
        let first_column = usize::from(sample.last().is_some_and(|row| !is_cell(row.cell(0))));
        // One bad cell must not turn a row into a title.
        let bad_cells = |row: &Row| row.texts().skip(first_column).filter(|cell| !is_cell(cell)).count();
        let holds_costs = |row: &Row| row.cells.len() > 1 && bad_cells(row) <= usize::from(row.width() > 3);
        let mut start = sample.iter().take(TITLE_ROWS).position(holds_costs).unwrap_or(0);
        let above = start.checked_sub(1).map(|index| &sample[index]);
        // A lower triangle starts with a lone zero.
        if above.is_some_and(|row| row.width() == 1 && is_nothing(row.cell(0))) {
            start -= 1;
        }
        let widest = sample[start..].iter().map(Row::width).max().unwrap_or(0).max(2);
        let longest = sample[start..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let has_header = above.is_some_and(|row| {
            row.width() > 1 && row.width() + first_column >= widest && row.width() <= longest
        });
        Self { start, has_header, first_column }
    }

    /// The columns of the header that hold labels: all but the corner above the rows' labels, if it has one.
    pub fn label_columns(&self, table: &Table) -> Range<usize> {
        let (header, first) = (&table.sample[self.start - 1], &table.sample[self.start]);
        let starts_with_label =
            is_same_label(header.cell(0), first.cell(0)) && !is_same_label(header.cell(1), first.cell(0));
        let is_short = !header.cell(0).is_empty() && header.width() + 1 == first.width();
        (if starts_with_label || is_short { 0 } else { self.first_column })..header.width()
    }

    /// Whether the header lists the labels with which the rows start.
    fn labels_agree(&self, table: &Table) -> bool {
        let (header, rows) = (&table.sample[self.start - 1], &table.sample[self.start..]);
        let columns = self.label_columns(table);
        let (has_corner, count) = (columns.start == 1, columns.len());
        let labels = columns.map(|column| header.cell(column));
        let holds_costs = |row: &&Row| row.texts().skip(1).take(rows.len()).all(is_cell);
        if 2 * rows.iter().filter(holds_costs).count() <= rows.len()
            || (rows.len() < 2 && !header.cell(0).is_empty())
        {
            return false;
        }
        if !labels.clone().any(is_cell) {
            let labels: FxHashSet<_> = labels.map(str::to_lowercase).collect();
            let starts: FxHashSet<_> = rows.iter().map(|row| row.cell(0).to_lowercase()).collect();
            return 2 * starts.intersection(&labels).count() > rows.len();
        }
        // Numbers as labels need more proof: every symmetric matrix repeats its first row in its first
        // column, and edges can do so by chance.
        let is_in_order = rows.len() <= count
            && labels.clone().zip(rows).all(|(label, row)| is_same_label(label, row.cell(0)));
        let is_hollow = Cells::new(table, *self).is_hollow();
        let has_fractions = labels.clone().all(is_cell)
            && labels.clone().filter_map(rough_value).any(|value| value.fract() > 0.0);
        is_in_order
            && match header.cell(0) {
                _ if !has_corner => is_hollow && rows.iter().all(|row| row.cells.len() > header.cells.len()),
                "" => {
                    !rows[0].cell(1).is_empty()
                        || !labels.clone().all(is_cell)
                        || (count >= 3 && count_up(labels))
                }
                // The corner may be a diagonal cell that is marked `x`, or is damaged.
                corner if is_cell(corner) || corner == rows[0].cell(1) => false,
                _ => !has_fractions && (is_hollow || count >= 4),
            }
    }

    /// Whether the first row could be labels as well as costs: rising whole numbers after a corner that
    /// is like the diagonal.
    pub fn is_first_row_doubtful(&self, table: &Table) -> bool {
        let [first, second, ..] = &table.sample[self.start - usize::from(self.has_header)..] else {
            return false;
        };
        let numbers: Option<Vec<u64>> = first.texts().skip(1).map(|cell| cell.parse().ok()).collect();
        let rises = numbers.is_some_and(|numbers| numbers.len() >= 3 && numbers.is_sorted_by(|a, b| a < b));
        rises && first.cell(0) == second.cell(1) && (first.cell(0).is_empty() || count_up(first.texts()))
    }
}

/// The sampled cells of a would-be matrix.
struct Cells<'t, 'a> {
    rows: &'t [Row<'a>],
    first_column: usize,
    width: usize,
    is_square: bool,
}

impl<'t, 'a> Cells<'t, 'a> {
    fn new(table: &'t Table<'a>, shape: Shape) -> Self {
        let rows = &table.sample[shape.start..];
        let widest = |measure: fn(&Row) -> usize| {
            rows.iter().map(measure).max().unwrap_or(0).saturating_sub(shape.first_column)
        };
        // Empty cells at the ends of all rows may be padding.
        let width = rows.len().clamp(widest(|row| row.width()), widest(|row| row.cells.len()));
        let is_square = width == rows.len() || (table.sample.len() == SAMPLE_ROWS && width > rows.len());
        Self { rows, first_column: shape.first_column, width, is_square }
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.rows[row].cell(self.first_column + column)
    }

    fn side(&self) -> usize {
        self.width.min(self.rows.len())
    }

    fn is_hollow(&self) -> bool {
        let mut diagonal = (0..self.side()).map(|row| self.cell(row, row));
        diagonal.all(|cell| is_nothing(cell) || (self.width > 3 && !is_number(cell)))
    }

    fn is_symmetric(&self) -> bool {
        (0..self.side()).all(|row| (0..row).all(|column| self.cell(row, column) == self.cell(column, row)))
    }

    /// Whether the diagonal starts with a placeholder such as 9999, as in TSPLIB's asymmetric matrices.
    fn is_diagonal_barred(&self) -> bool {
        rough_value(self.cell(0, 0)).is_some_and(|value| value >= 999.0)
    }

    /// Whether the cells leave no doubt, though some of them were taken for labels.
    fn is_model_matrix(&self) -> bool {
        self.side() >= 3 && self.is_square && self.is_hollow() && (self.is_symmetric() || self.width >= 5)
    }

    /// The narrower a table, the likelier that its edges or points look like a matrix by chance.
    fn is_matrix(&self) -> bool {
        let holds_costs = |row: &&Row| row.texts().skip(self.first_column).all(is_cell);
        if self.side() < self.width.clamp(1, 2)
            || 2 * self.rows.iter().filter(holds_costs).count() <= self.rows.len()
        {
            return false;
        }
        let is_constant = (0..self.side()).all(|row| self.cell(row, row) == self.cell(0, 0));
        match self.width {
            1 | 2 => self.is_square && self.is_hollow() && self.is_symmetric(),
            3 if self.is_hollow() => self.is_square || (self.rows.len() == 2 && self.is_symmetric()),
            4 if self.is_hollow() => self.rows.len() <= 4,
            3 | 4 => self.is_square && is_constant && (self.is_symmetric() || self.is_diagonal_barred()),
            5..8 => self.is_hollow() || (self.is_square && is_constant),
            _ => self.is_hollow() || self.is_square,
        }
    }
}
