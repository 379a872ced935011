//! What the attributes of a graph's edges say about its streets, which matters only if streets are kept.

use super::drawing::Position;
use super::edge_rows::{self, EdgeRow, Share};
use super::error::Parsed;
use super::ways::{BOTH, Dialect, FORWARD};

/// Adds which edges are required, which arcs are streets of their own, as OSMnx's `oneway` tells, and which share a course. Each
/// function is given the index of an edge.
pub(super) fn qualify<'a>(
    rows: &mut [EdgeRow],
    is_marked: impl Fn(usize) -> Parsed<bool>,
    one_way: impl Fn(usize) -> Option<&'a str>,
    course: impl Fn(usize) -> Option<Vec<Position>>,
) -> Parsed<()> {
    for (edge, row) in rows.iter_mut().enumerate() {
        row.is_marked = is_marked(edge)?;
        if row.share == Share::Arc
            && one_way(edge).is_some_and(|cell| Dialect::default().ways(cell, BOTH) == Some(FORWARD))
        {
            row.share = Share::Whole;
        }
    }
    edge_rows::match_courses(rows, |edge| Some(((), course(edge)?)));
    Ok(())
}
