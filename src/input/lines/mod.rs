//! Turns the lines of a map into a network. Lines meet where they share a position.

mod join;

pub(super) use join::join_ends;
use rustc_hash::FxHashMap;

use super::arcs::Listing;
use super::asymmetry::Asymmetry;
use super::draft::Draft;
use super::edge_rows::{self, EdgeRow, Share};
use super::error::{Fault, Parsed};
use super::layout::{Layout, distance, position_key};
use super::names::numbered;
use super::number::{self, Notation};
use super::options::Options;
use super::ways;
use crate::instance::Decimal;

type Position = [f64; 2];

pub(super) struct Street {
    /// Its parts, each of at least two positions, none the same as the one before.
    pub lines: Vec<Vec<Position>>,
    pub is_one_way: bool,
    pub cost: StreetCost,
    /// By `--required`.
    pub is_marked: bool,
    /// The number of its feature, if that gives the way back too, at another cost.
    pub half_of: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StreetCost {
    Length,
    /// Shared out by length among the edges that the street is cut into.
    Whole(Decimal),
    OneEach,
}

/// What is known of a position from the lines through it.
#[derive(Default)]
struct Vertex {
    neighbours: [Option<[u64; 2]>; 2],
    /// Whether a line ends there, or more than two ways meet. Any other position is a bend.
    is_junction: bool,
    node: Option<u32>,
}

/// The nodes are the junctions, numbered from 1 in the order of the streets.
pub(super) fn into_draft(
    streets: &[Street],
    are_degrees: bool,
    is_direction_said: bool,
    options: &Options,
) -> Parsed<Draft> {
    let mut vertices = vertices(streets.iter().flat_map(|street| &street.lines));
    let length_of = |course: &[Position]| {
        course.windows(2).map(|step| distance(step[0], step[1], are_degrees)).sum::<f64>()
    };
    let (mut positions, mut listing, mut is_one_way, mut courses) =
        (Vec::new(), Listing::default(), Vec::new(), Vec::new());
    let mut sources = Vec::new();
    for street in streets {
        let pieces = Vec::from_iter(street.lines.iter().flat_map(|line| {
            let cuts = Vec::from_iter(
                (0..line.len()).filter(|&index| vertices[&position_key(line[index])].is_junction),
            );
            (1..cuts.len()).map(move |piece| &line[cuts[piece - 1]..=cuts[piece]])
        }));
        let lengths = Vec::from_iter(pieces.iter().map(|piece| length_of(piece)));
        let total: f64 = lengths.iter().sum();
        for (&piece, length) in pieces.iter().zip(lengths) {
            let written = |text: String| number::cost(&text, Notation::Point, 0);
            let cost = match street.cost {
                StreetCost::Length if are_degrees => written(format!("{length:.3}")),
                StreetCost::Length => written(length.to_string()),
                StreetCost::Whole(cost) if pieces.len() == 1 => Ok(cost),
                StreetCost::Whole(cost) => written((cost.to_f64() * length / total).to_string()),
                StreetCost::OneEach => Ok(Decimal::ONE),
            };
            let [u, v] = [piece[0], piece[piece.len() - 1]].map(|end| {
                *vertices.entry(position_key(end)).or_default().node.get_or_insert_with(|| {
                    positions.push(Some(end));
                    positions.len() as u32 - 1
                })
            });
            cost.and_then(|cost| listing.push(u, v, cost, 0)).map_err(|fault| Fault::new(fault.cause))?;
            is_one_way.push(street.is_one_way);
            sources.push(street);
            courses.push(piece);
        }
    }
    if positions.is_empty() {
        return Err(Fault::new("no line is left that is open and has a length"));
    }
    let drawn = pair_twins(&courses, &listing, &mut is_one_way);
    if let Some(finding) = drawn.lone_pairs().filter(|_| !is_direction_said) {
        return Err(ways::may_be_arcs(finding, None));
    }
    let (names, layout) = (numbered(1, positions.len()), Layout::new(positions, are_degrees));
    let mut rows = listing.rows(&is_one_way, options);
    rows.iter_mut().for_each(|rows| qualify(rows, &courses, &sources));
    Ok(Draft {
        rows,
        ..listing.drawn(&is_one_way, names, layout, options, |index| Some(courses[index].to_vec()))
    })
}

/// Counts the two-way pieces that are drawn once and twice. Of one that is drawn each way at two costs, as OSMnx gives a hill,
/// each drawing becomes one-way.
fn pair_twins(courses: &[&[Position]], listing: &Listing, is_one_way: &mut [bool]) -> Asymmetry {
    /// A sum of lengths depends a little on its order.
    const NOISE: f64 = 1e-9;
    let costs = Vec::from_iter(listing.iter().map(|(_, cost)| cost.to_f64()));
    let two_way = Vec::from_iter((0..courses.len()).filter(|&index| !is_one_way[index]));
    // Pieces that share a step share their whole course, as they would part at a junction.
    let first_step = |index: usize| [courses[index][0], courses[index][1]].map(position_key);
    let by_first_step = FxHashMap::from_iter(two_way.iter().map(|&index| (first_step(index), index)));
    let mut drawn = Asymmetry::default();
    for &index in &two_way {
        let &[.., before_last, last] = courses[index] else { unreachable!("a piece has two ends") };
        match by_first_step.get(&[last, before_last].map(position_key)).filter(|&&twin| twin != index) {
            Some(&twin) => {
                drawn.pairs += usize::from(index < twin);
                is_one_way[index] =
                    (costs[index] - costs[twin]).abs() > NOISE * costs[index].max(costs[twin]);
            }
            None => {
                drawn.pairs += 1;
                drawn.one_way += 1;
            }
        }
    }
    drawn
}

/// Two edges are the directions of one street if the course of each is that of the other, backwards.
fn qualify(rows: &mut [EdgeRow], courses: &[&[Position]], sources: &[&Street]) {
    edge_rows::match_courses(rows, |index| Some((sources[index].half_of, courses[index].to_vec())));
    for (row, source) in rows.iter_mut().zip(sources) {
        row.is_marked = source.is_marked;
        row.share = match row.courses {
            None => Share::Whole,
            Some(_) if row.share == Share::Arc => Share::Arc,
            Some(_) => Share::Half,
        };
    }
}

fn vertices<'a>(lines: impl Iterator<Item = &'a Vec<Position>>) -> FxHashMap<[u64; 2], Vertex> {
    let mut vertices = FxHashMap::<_, Vertex>::default();
    for line in lines {
        for (from, to) in line.windows(2).flat_map(|step| [(step[0], step[1]), (step[1], step[0])]) {
            let vertex = vertices.entry(position_key(from)).or_default();
            let slot =
                vertex.neighbours.iter_mut().find(|slot| slot.is_none_or(|known| known == position_key(to)));
            vertex.is_junction |= slot.map(|slot| *slot = Some(position_key(to))).is_none();
        }
        for end in [line[0], line[line.len() - 1]] {
            vertices.entry(position_key(end)).or_default().is_junction = true;
        }
    }
    vertices
}
