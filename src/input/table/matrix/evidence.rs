//! Weighs the blocks of a table that could be a matrix, by their labels, their diagonal and their symmetry.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::shape::{JUDGED, Shape, count_up, is_cell};
use crate::input::Row;
use crate::input::number::rough_value;
use crate::input::table::header;
use crate::input::table::reading::Support;
use crate::input::table::sample::{TITLE_ROWS, Table};

/// How many columns may stand before the costs.
const MAX_LABEL_COLUMNS: usize = 8;

/// The likeliest shape, given that the table is a matrix.
pub(super) fn best_shape<'a>(table: &'a Table<'a>) -> Option<(Shape<'a>, Support)> {
    let may_start = |&(start, has_header): &(usize, bool)| match table.has_header {
        Some(true) => has_header && start == 1,
        Some(false) if has_header => false,
        _ => start.checked_sub(usize::from(has_header)).is_some_and(|top| {
            // A second line of labels may stand above the header, with a corner that is wider than any diagonal's.
            let is_labels = |row: &Row| row.cell(0).is_empty() && row.cell(1).is_empty();
            table.data_above(top)
                == usize::from(
                    has_header && top > 0 && is_labels(&table.sample[top - 1]) && table.data_above(top) > 0,
                )
        }),
    };
    let starts = (0..table.sample.len().min(TITLE_ROWS)).flat_map(|start| [(start, false), (start, true)]);
    let shapes = starts.filter(may_start).flat_map(|(start, has_header)| {
        (0..=MAX_LABEL_COLUMNS)
            .filter_map(move |first_column| Shape::new(table, start, has_header, first_column))
    });
    let judged = shapes.filter_map(|shape| support(&shape).map(|support| (shape, support)));
    judged.max_by_key(|(shape, support)| {
        let labels = (0..shape.first_column).map(|column| shape.agreeing_in_order(column)).max().unwrap_or(0);
        let labels = if *support == Support::Certain && 2 * labels > shape.rows().len() { labels } else { 0 };
        let fit = (shape.is_whole(), *support, shape.is_mostly_costs(), shape.is_square());
        (
            *support > Support::Remote,
            labels,
            fit,
            shape.has_header(),
            Reverse((shape.start, shape.first_column)),
        )
    })
}

/// `None` if the shape takes numbers for labels, and nothing shows that they are.
fn support(shape: &Shape) -> Option<Support> {
    let is_filled = |&column: &usize| shape.labels(column).any(|label| !label.is_empty());
    let label_columns = Vec::from_iter((0..shape.first_column).filter(is_filled));
    let numbered =
        Vec::from_iter(label_columns.iter().copied().filter(|&column| are_numbers(shape.labels(column))));
    let headings = shape.headings.iter().copied();
    let is_headed_by_numbers = are_numbers(headings.clone());
    let is_sound = shape.is_mostly_costs() || shape.is_whole() && shape.side() >= 3;
    if shape.table.has_header == Some(true) && shape.is_whole() {
        return Some(Support::Certain);
    }
    if !is_headed_by_numbers && shape.has_agreeing_labels() {
        let is_table = shape.rows().len() >= 2 || shape.table.sample[shape.top()].cell(0).is_empty();
        // Its cells may all have units.
        let is_in_order =
            label_columns.iter().any(|&column| shape.agreeing_in_order(column) == shape.width.max(3));
        return Some(if is_table && (is_sound || is_in_order) { Support::Certain } else { Support::Remote });
    }
    let is_too_long = headings.len() > shape.width && !shape.table.is_cut();
    if shape.has_header()
        && (headings.len() < shape.filled_width() || is_too_long || shape.headings[0].is_empty())
        || is_headed_by_numbers && !are_ids(headings.clone())
        || numbered.len() == label_columns.len()
            && numbered.first().is_some_and(|&column| !are_ids(shape.labels(column)))
    {
        return None;
    }
    if is_headed_by_numbers
        && let Some(&column) = numbered.iter().max_by_key(|&&column| shape.agreeing(column))
    {
        return (is_sound && are_labels(shape, column)).then_some(Support::Certain);
    }
    let is_made_up = !is_headed_by_numbers || label_columns.is_empty() || count_up(headings);
    let has_ids = is_headed_by_numbers || !numbered.is_empty();
    match by_cells(shape, has_ids, label_columns.len()) {
        Some(_) if !is_sound => Some(Support::Remote),
        support => support.filter(|_| is_made_up),
    }
}

/// The narrower a table, the likelier that its edges or points look like a matrix by chance.
fn by_cells(shape: &Shape, has_ids: bool, label_columns: usize) -> Option<Support> {
    let (side, is_whole) = (shape.side(), shape.is_whole());
    let is_headed_by_text = shape.has_header() && !are_numbers(shape.headings.iter().copied());
    // `from,to,cost` may head three rows with a zero in each.
    let is_other_kind =
        side < 5 && shape.start > 0 && header::is_recognised(&shape.table.sample[shape.start - 1]);
    let is_cut_short = side < shape.width && (shape.width == 4 || shape.is_symmetric());
    let is_damaged = shape.is_hollow() && side >= 2 && (shape.width >= 5 || is_cut_short);
    Some(if is_other_kind {
        Support::Remote
    } else if is_whole && (side >= 5 || side >= 3 && shape.is_symmetric()) {
        Support::Certain
    } else if is_whole && (side == 4 || side == 3 && (!has_ids || is_headed_by_text)) {
        Support::Likely
    } else if is_whole && side == 3 {
        Support::Possible
    } else if has_ids && !is_headed_by_text {
        return None;
    } else if has_ids || label_columns > 1 {
        Support::Remote
    } else if is_whole && shape.is_hollow() && shape.is_symmetric()
        || is_damaged
        || shape.is_square() && shape.width >= 8
    {
        Support::Likely
    } else {
        Support::Remote
    })
}

fn are_numbers<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let labels = labels.take(JUDGED);
    2 * labels.clone().filter(|label| is_cell(label)).count() >= labels.count().max(1)
}

/// Whether numbers could be labels: they are whole and differ.
fn are_ids<'a>(mut labels: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = FxHashSet::default();
    labels.all(|label| rough_value(label).is_none_or(|value| value.fract() == 0.0) && seen.insert(label))
}

/// Whether the numbers of the header and of this column are labels. Every symmetric matrix repeats its first row in its
/// first column, so that takes a corner that is unlike the diagonal, or numbers that are unlike costs.
fn are_labels(shape: &Shape, column: usize) -> bool {
    let (header, side) = (&shape.table.sample[shape.top()], shape.side());
    let agree = shape.labels(column).zip(&shape.headings).all(|(label, heading)| label == *heading)
        && shape.rows().len() <= shape.headings.len();
    match header.cell(column) {
        _ if header.width() == shape.headings.len() => agree && shape.has_plain_diagonal(),
        "" if !shape.cell(0, 0).is_empty() => agree || shape.is_whole() && side >= 3,
        "" => {
            agree
                && side >= 3
                && (count_up(shape.labels(column)) || !shape.is_symmetric() || are_unlike_costs(shape))
        }
        corner if is_cell(corner) || corner == shape.cell(0, 0) => {
            agree && shape.is_whole() && are_unlike_costs(shape)
        }
        _ => agree && (shape.has_plain_diagonal() || side >= 4) || shape.is_whole() && side >= 5,
    }
}

/// Whether the headings, as the costs from one more node, would run on in steps of one, or would stand apart from all
/// others and break the triangle inequality for most pairs.
fn are_unlike_costs(shape: &Shape) -> bool {
    let (headings, side, value) = (&shape.headings, shape.side(), |cell| rough_value(cell).unwrap_or(0.0));
    let pairs = (0..side).flat_map(|row| (0..row).map(move |column| (row, column)));
    let triangles = Vec::from_iter(
        pairs.map(|(row, column)| [headings[row], headings[column], shape.cell(row, column)].map(value)),
    );
    let are_broken =
        2 * triangles.iter().filter(|&&[a, b, cost]| cost > a + b || cost < (a - b).abs()).count()
            > triangles.len();
    let are_far = triangles.iter().all(|&[a, b, cost]| a.min(b) > 10.0 * cost);
    let run_on = headings.windows(2).all(|pair| value(pair[0]) + 1.0 == value(pair[1]));
    // Points along a line are at 1, 2, 3 from the first.
    side >= 3 && (are_far && are_broken || run_on && (value(headings[0]) > 20.0 || side >= 4 && are_broken))
}

/// Whether the first row could be labels as well as costs: whole numbers that rise or dwarf the others, after a corner
/// that is like the diagonal.
pub(super) fn is_first_row_doubtful(shape: &Shape) -> bool {
    let [first, second, ..] = &shape.table.sample[shape.top()..] else { return false };
    let numbers: Option<Vec<u64>> = first.texts().skip(1).map(|cell| cell.parse().ok()).collect();
    let Some(numbers) = numbers.filter(|numbers| numbers.len() >= 3) else { return false };
    let greatest = second.texts().skip(1).filter_map(rough_value).fold(0.0, f64::max);
    let factor = if first.cell(0).is_empty() { 1.0 } else { 2.0 };
    let repeats = first.cell(1) == second.cell(0);
    let dwarf = repeats
        && 4 * numbers.iter().filter(|&&number| number as f64 <= factor * greatest).count() < numbers.len();
    let are_close = repeats && numbers[0].saturating_add(numbers[0] / 4) > numbers[numbers.len() - 1];
    let rise = numbers.is_sorted_by(|a, b| a < b)
        && (first.cell(0).is_empty() || count_up(first.texts()) || are_close);
    shape.table.has_header.is_none()
        && first.cell(0) == second.cell(1)
        && (rise || dwarf && are_ids(first.texts().skip(1)))
}
