//! Finds the two columns of a table that could be the ends of edges.

use rustc_hash::FxHashSet;

use crate::input::table::body::Kind;
use crate::input::table::header;
use crate::input::table::links::Links;
use crate::input::table::reading::Support;
use crate::input::{Body, Parsed, Row, Setting};

/// How far from the left ends without known headings may start.
const LAST_START: usize = 3;
/// A wider table is not searched for them, which spares a large matrix several passes.
const MOST_COLUMNS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub columns: [usize; 2],
    pub support: Support,
    /// Whether they may well be no ends, as no name stands in both. So it is with `name,town,parcels`.
    pub is_doubtful: bool,
}

/// The columns that options name. One of them is enough if the other is beside it.
pub(super) fn flagged(body: &Body) -> Parsed<Option<Ends>> {
    let columns = match (body.named(Setting::From)?, body.named(Setting::To)?) {
        (None, None) => return Ok(None),
        (Some(from), to) => [from, to.unwrap_or(from + 1)],
        (None, Some(to)) => [to.saturating_sub(1), to],
    };
    Ok(Some(Ends { columns, support: Support::Certain, is_doubtful: false }))
}

/// The columns with the headings of ends. Without those, the first two, and any later two that join up.
pub(super) fn candidates(body: &Body) -> Vec<Ends> {
    if let Some(ends) = headed(body) {
        return vec![ends];
    }
    if body.columns().nth(MOST_COLUMNS).is_some() {
        return Vec::new();
    }
    let mut columns = Vec::from_iter(body.columns().take(LAST_START + 2));
    if body.header.is_some() && columns.len() > 3 && header::is_row_number(body.heading(columns[0])) {
        columns.remove(0);
    }
    let mut pairs = columns.windows(2).map(|pair| [pair[0], pair[1]]);
    let Some(first) = pairs.next() else { return Vec::new() };
    let ends = |columns, support| Ends { columns, support, is_doubtful: false };
    // A column of ids, or of the names or numbers of lines, may stand before the ends.
    let is_alike = |[a, b]: [usize; 2]| body.kind(a) == body.kind(b) && !header::is_cost(body.heading(b));
    let later = Vec::from_iter(
        pairs.filter(|&pair| could_name(body, pair) && is_alike(pair) && leaves_cost(body, pair)),
    );
    if is_evident(body, first) && !later.iter().any(|&pair| body.share_values(pair)) {
        return vec![ends(first, Support::Likely)];
    }
    let later = later.into_iter().find(|&pair| Links::of(body, pair).is_network());
    let first = if could_name(body, first) {
        judged(body, first, later.is_some())
    } else {
        ends(first, Support::Remote)
    };
    [first].into_iter().chain(later.map(|columns| ends(columns, Support::Likely))).collect()
}

fn headed(body: &Body) -> Option<Ends> {
    let row = body.header.as_ref()?;
    let columns = header::ends(row)?;
    let headings = columns.map(|column| body.heading(column));
    let is_spelt_out = header::are_spelt_out(headings);
    let is_allowed = (is_spelt_out || body.sample().is_empty())
        && !columns.iter().any(|&column| has_clock_times(body, column));
    let share_names = || body.share_values(columns) || Links::of(body, columns).share_names;
    // After coordinates, `start` and `end` are likelier to be a time window.
    let follow_axes = header::axes(row).is_some_and(|axes| axes.x < columns[0]);
    let is_sure = (is_spelt_out || header::is_recognised(row)) && (!follow_axes || share_names());
    (is_allowed || could_name(body, columns)).then(|| Ends {
        columns,
        support: if is_sure { Support::Certain } else { Support::Likely },
        is_doubtful: !header::are_plain_ends(headings) && !share_names(),
    })
}

fn could_name(body: &Body, columns: [usize; 2]) -> bool {
    // NetworkX names the nodes of a grid by pairs.
    let is_name =
        |column| matches!(body.kind(column), Kind::Text | Kind::Whole) && !has_clock_times(body, column);
    columns.into_iter().all(is_name) || columns.iter().all(|&column| body.kind(column) == Kind::Pair)
}

fn leaves_cost(body: &Body, ends: [usize; 2]) -> bool {
    body.table.options.unit_costs || body.columns().any(|column| column > ends[1] && body.is_numeric(column))
}

fn counts_rows(body: &Body, ends: [usize; 2]) -> bool {
    let number = |row: &Row| row.cell(ends[0]).parse::<u64>().ok();
    // Ids keep rising where rows were deleted.
    let rises =
        |pair: &[Row]| number(&pair[0]).zip(number(&pair[1])).is_some_and(|(above, below)| above < below);
    body.sample().len() > 2 && body.sample().windows(2).all(rises) && !body.is_chain(ends)
}

/// Whether the table is a wide block of numbers, as a matrix that is wrapped or not square is.
fn is_block(body: &Body) -> bool {
    body.columns().filter(|&column| body.is_numeric(column)).count() >= 6
        && body.columns().all(|column| body.is_numeric(column))
}

/// Whether the sample is enough, which spares a large edge list a second pass.
fn is_evident(body: &Body, ends @ [from, to]: [usize; 2]) -> bool {
    let is_plain = body.header.is_none()
        && body.columns().count() <= 3
        && body.kind(from) == body.kind(to)
        && (body.kind(from) == Kind::Text || body.table.is_cut());
    let loops = body.sample().iter().filter(|row| row.cell(from) == row.cell(to)).count();
    could_name(body, ends)
        && !counts_rows(body, ends)
        && !is_block(body)
        && 4 * loops <= body.sample().len()
        && (is_plain && leaves_cost(body, ends) || body.share_values(ends))
}

/// Judges the first two columns by the graph that all rows would make.
fn judged(body: &Body, columns: [usize; 2], has_rival: bool) -> Ends {
    let (links, counts_rows, width) =
        (Links::of(body, columns), counts_rows(body, columns), body.columns().count());
    let is_bare = body.header.is_none() && width <= 3;
    let is_scattered = links.rows > 2
        && (links.components == links.rows && !is_bare || !links.share_names && !leaves_cost(body, columns));
    let is_joined = links.components == 1 || links.rows >= links.nodes && !counts_rows;
    let pairs: FxHashSet<_> =
        body.sample().iter().map(|row| columns.map(|column| row.cell(column))).collect();
    let is_simple = 10 * links.loops <= links.rows && 4 * pairs.len() > 3 * body.sample().len();
    let holds_its_own = !has_rival || links.share_names && !counts_rows && is_simple;
    let support = if is_scattered || is_block(body) && 10 * links.loops > links.rows {
        Support::Remote
    } else if is_joined
        && holds_its_own
        && (links.share_names || width <= 3)
        && 4 * links.loops <= links.rows
        && !is_block(body)
    {
        Support::Likely
    } else {
        Support::Possible
    };
    let could_be_ids = links.rows > 2 && body.kind(columns[0]) == Kind::Whole && !body.counts_up(columns[0]);
    Ends { columns, support, is_doubtful: !links.share_names && (!is_bare || could_be_ids) }
}

/// Such as `08:00`, which a time window has under `start` and `end`.
fn has_clock_times(body: &Body, column: usize) -> bool {
    let is_time = |cell: &&str| {
        let (hours, minutes) = cell.split_once(':').unwrap_or_default();
        hours.parse().is_ok_and(|hours: u8| hours <= 24)
            && matches!(minutes.as_bytes(), [b'0'..=b'5', b'0'..=b'9', ..])
    };
    body.kind(column) == Kind::Text && body.values(column).iter().all(is_time)
}
