//! Turns the lines of a map into roads. Lines meet where they share a position.

pub(crate) mod join;

use rustc_hash::FxHashMap;

use super::asymmetry::Asymmetry;
use super::layout::{distance, position_key};
use super::roads::Listing;
use crate::Cost;
use crate::input::{Draft, Fault, Layout, Parsed, Position, Road, Roads, names, number};
use crate::instance::Decimal;

/// A feature of a map that is a street or, if its two directions differ, one of those.
pub(crate) struct Drawn {
    /// Each has at least two positions, none the same as the one before.
    pub lines: Vec<Vec<Position>>,
    /// It has no ends yet, and its way out is open.
    pub road: Road,
    /// A number for its feature, if that gives the way back too, at another cost.
    pub half_of: Option<u32>,
}

/// What an edge costs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    Length,
    /// Its share, by length, of the cost of its street.
    Share,
    One,
}

/// What is known of a position from the lines through it.
#[derive(Clone, Copy, Default)]
struct Vertex {
    neighbours: [Option<u32>; 2],
    /// Whether a line ends there, or more than two ways meet. Any other position is a bend.
    is_junction: bool,
    node: Option<u32>,
}

impl Vertex {
    /// A bend has two neighbours. A third makes it a junction.
    fn add_neighbour(&mut self, neighbour: u32) {
        match self.neighbours.iter_mut().find(|slot| slot.is_none_or(|known| known == neighbour)) {
            Some(slot) => *slot = Some(neighbour),
            None => self.is_junction = true,
        }
    }
}

/// The nodes are the junctions, numbered from 1 in the order of the streets. Also counts the two-way edges that are drawn once, and
/// once for each direction.
pub(crate) fn into_draft(
    streets: Vec<Drawn>,
    measure: Measure,
    are_degrees: bool,
) -> Parsed<(Draft, Asymmetry)> {
    let (mut vertices, numbers) = vertices(&streets);
    let mut numbers = numbers.as_slice();
    let mut positions = Vec::new();
    let mut roads = Roads::default();
    let mut outer_steps = Vec::new();
    for Drawn { lines, road, half_of } in streets {
        let first_piece = roads.all.len();
        for line in lines {
            let own = numbers.split_off(..line.len()).expect("each position has a number");
            let mut start = 0;
            for end in 1..line.len() {
                if !vertices[own[end] as usize].is_junction {
                    continue;
                }
                let ends = [start, end].map(|index| {
                    *vertices[own[index] as usize].node.get_or_insert_with(|| {
                        positions.push(Some(line[index]));
                        positions.len() as u32 - 1
                    })
                });
                roads.push(Road { ends, ..road }, 0)?;
                roads.courses.push(line[start..=end].to_vec());
                roads.features.push(half_of);
                outer_steps.push([[own[start], own[start + 1]], [own[end], own[end - 1]]]);
                start = end;
            }
        }
        measure.apply(&mut roads.all[first_piece..], &roads.courses[first_piece..], are_degrees)?;
    }
    if positions.is_empty() {
        return Err(Fault::new("no line is left that is open and has a length"));
    }
    let drawings = pair_twins(&mut roads.all, &outer_steps);
    let draft = Draft::of_roads(names::numbered(1, positions.len()), roads);
    Ok((Draft { layout: Some(Layout::new(positions, are_degrees)), ..draft }, drawings))
}

impl Measure {
    /// Sets the costs of the `pieces` of one street, each of which starts with the cost of the whole.
    fn apply(self, pieces: &mut [Road], courses: &[Vec<Position>], are_degrees: bool) -> Parsed<()> {
        if self == Self::One || (self == Self::Share && pieces.len() == 1) {
            return Ok(());
        }
        let length_of = |course: &Vec<Position>| -> f64 {
            course.windows(2).map(|step| distance(step[0], step[1], are_degrees)).sum()
        };
        let total: f64 = if self == Self::Share { courses.iter().map(length_of).sum() } else { 0.0 };
        for (piece, length) in pieces.iter_mut().zip(courses.iter().map(length_of)) {
            let measured = |whole: Option<Decimal>| match (self, whole) {
                (Self::Share, Some(whole)) => number::of_float(whole.to_f64() * length / total),
                _ if are_degrees => Ok(Decimal::from_units((1000.0 * length).round() as Cost, 3)),
                _ => number::of_float(length),
            };
            let cost = measured(piece.costs[0])?;
            piece.costs = piece.costs.map(|open| open.and(Some(cost)));
            piece.two_way_cost = Some(measured(piece.two_way_cost)?);
        }
        Ok(())
    }
}

/// Marks the edges that are one course drawn each way, given the first step from each end. Edges that share a step share their whole
/// course, as they would part at a junction. Two-way twins at two costs, as OSMnx gives a hill, each become one-way.
fn pair_twins(roads: &mut [Road], outer_steps: &[[[u32; 2]; 2]]) -> Asymmetry {
    /// A sum of lengths depends a little on its order.
    const NOISE: f64 = 1e-9;
    let keys =
        |end: usize| outer_steps.iter().zip(&*roads).map(move |(steps, road)| (steps[end], road.merges));
    let by_first_step = FxHashMap::from_iter(keys(0).zip(0..));
    let twins = Vec::from_iter(keys(1).map(|key| by_first_step.get(&key).copied()));
    let mut drawings = Asymmetry::default();
    for (index, twin) in twins.into_iter().enumerate() {
        let twin = twin.filter(|&twin: &usize| twin != index);
        let cost = |index: usize| roads[index].costs[0].map_or(0.0, Decimal::to_f64);
        let differs =
            twin.is_some_and(|twin| (cost(index) - cost(twin)).abs() > NOISE * cost(index).max(cost(twin)));
        let road = &mut roads[index];
        if !road.merges {
            drawings.pairs += usize::from(twin.is_none_or(|twin| index < twin));
            drawings.one_way += usize::from(twin.is_none());
        }
        road.listing = match twin {
            Some(_) if road.merges => Listing::Arc,
            Some(_) => Listing::Twice,
            None => Listing::Street,
        };
        if differs {
            road.costs[1] = None;
            road.merges = true;
        }
    }
    drawings
}

/// The different positions, and the number among those of each position of each line.
fn vertices(streets: &[Drawn]) -> (Vec<Vertex>, Vec<u32>) {
    let mut known = FxHashMap::default();
    let mut vertices = Vec::new();
    let mut numbers = Vec::new();
    for line in streets.iter().flat_map(|street| &street.lines) {
        let first = numbers.len();
        for &position in line {
            let next = known.len() as u32;
            numbers.push(*known.entry(position_key(position)).or_insert(next));
        }
        vertices.resize(known.len(), Vertex::default());
        for step in numbers[first..].windows(2) {
            vertices[step[0] as usize].add_neighbour(step[1]);
            vertices[step[1] as usize].add_neighbour(step[0]);
        }
        for end in [numbers[first], numbers[numbers.len() - 1]] {
            vertices[end as usize].is_junction = true;
        }
    }
    (vertices, numbers)
}
