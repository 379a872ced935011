//! Splits streets at the points that are nearest to stops, so that a route passes each door.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::Move;
use crate::input::network::layout::distance;
use crate::input::network::nearby::{Nearby, Spot};
use crate::input::network::roads::Demand;
use crate::input::{Layout, Position, Road, Roads};
use crate::instance::Decimal;

/// A piece's cost has at least this many decimals, and more until the street has [`FEWEST_UNITS`].
const FEWEST_DECIMALS: u32 = 3;
const MOST_DECIMALS: u32 = 9;
const FEWEST_UNITS: i64 = 10_000;

pub(super) struct Splitter<'a> {
    pub roads: &'a mut Roads,
    /// It has an entry for each node, and gains one for each new node.
    pub layout: &'a mut Layout,
    /// Points of a street that are no farther apart than this are one.
    pub tolerance: f64,
    /// For each new node, the first stop that it was made for.
    pub founders: Vec<usize>,
}

/// Where a stop lies along its street.
#[derive(Clone, Copy)]
struct Cut {
    along: f64,
    stop: usize,
}

impl Splitter<'_> {
    /// Takes each of `moves`, which lead to the nearest nodes, to a street that is `wanted`, if one is nearer. Unless that makes a new
    /// node, the roads stay as they were listed.
    pub fn split(&mut self, positions: &[Position], moves: &mut [Move], wanted: impl Fn(&Road) -> bool) {
        let streets = self.roads.paired(self.layout.positions.len());
        let listed = std::mem::replace(&mut self.roads.all, streets);
        // The new courses are numbered after those of all rows, even the straight ones.
        let row_count = listed.iter().flat_map(|road| road.courses).max().map_or(0, |last| last as usize + 1);
        self.roads.courses.resize(row_count.max(self.roads.courses.len()), Vec::new());
        self.part_carriageways();
        for (road, (course, mut cuts)) in self.cuts(positions, moves, wanted) {
            cuts.sort_by(|a, b| a.along.total_cmp(&b.along));
            let corners = self.place_nodes(self.roads.all[road], &course, &cuts, moves);
            if corners.len() > 2 {
                self.replace_by_pieces(road, &course, &corners);
            }
        }
        if self.founders.is_empty() {
            self.roads.all = listed;
        }
    }

    /// Makes two one-way roads of each whose two ways take different courses, unless either way may serve it.
    fn part_carriageways(&mut self) {
        for index in 0..self.roads.all.len() {
            let road = self.roads.all[index];
            let [out, back] = road.courses.map(|number| self.roads.course(number));
            let is_one_course = road.courses[0] == road.courses[1] || out.iter().eq(back.iter().rev());
            if is_one_course || road.demand == Demand::AnyOpenWay || road.ends[0] == road.ends[1] {
                continue;
            }
            let [out, back] = [0, 1].map(|way| Road {
                demand: if road.demand == Demand::Way(way as u8) { Demand::AnyOpenWay } else { Demand::None },
                rows: [road.rows[way]; 2],
                courses: [road.courses[way]; 2],
                ..Road::new(road.ends_of(way), road.costs[way], true)
            });
            self.roads.all[index] = out;
            self.roads.all.push(back);
        }
    }

    /// For each road that is nearer to some stops than any node is, its course and those stops.
    fn cuts(
        &self,
        positions: &[Position],
        moves: &mut [Move],
        wanted: impl Fn(&Road) -> bool,
    ) -> BTreeMap<usize, (Course, Vec<Cut>)> {
        let geographic = self.layout.geographic;
        let line_of = |road: &Road| match (
            self.roads.course(road.courses[0]),
            road.ends.map(|it| self.layout.position(it)),
        ) {
            _ if !wanted(road) => Cow::default(),
            ([], [Some(from), Some(to)]) => Cow::from(vec![from, to]),
            (course, _) => Cow::from(course),
        };
        let lines = Vec::from_iter(self.roads.all.iter().map(line_of));
        let nearby = Nearby::new(&lines, geographic);
        // Parallel edges without courses lie on one line.
        let cost = |spot: &Spot| self.roads.all[spot.line].two_way_cost.map_or(0.0, Decimal::to_f64);
        let by_cost = |a: &Spot, b: &Spot| cost(a).total_cmp(&cost(b)).then(a.line.cmp(&b.line));
        let mut cuts = BTreeMap::new();
        for (stop, &position) in positions.iter().enumerate() {
            let Some(spot) = nearby.nearest(position).into_iter().min_by(by_cost) else { break };
            let line = &lines[spot.line];
            let length = distance(position, spot.position(line, geographic), geographic);
            if length < moves[stop].length {
                moves[stop].length = length;
                let (course, cuts) =
                    cuts.entry(spot.line).or_insert_with(|| (Course::new(line, geographic), Vec::new()));
                cuts.push(Cut { along: course.along(spot), stop });
            }
        }
        cuts
    }

    /// The nodes along a road, old and new, each with its distance from the first.
    fn place_nodes(
        &mut self,
        road: Road,
        course: &Course,
        cuts: &[Cut],
        moves: &mut [Move],
    ) -> Vec<(u32, f64)> {
        let mut corners = vec![(road.ends[0], 0.0)];
        for &cut in cuts {
            let (last_node, last_along) = corners[corners.len() - 1];
            let (behind, ahead) = (cut.along - last_along, course.length() - cut.along);
            moves[cut.stop].node = if behind.min(ahead) > self.tolerance {
                corners.push(self.add_node(course, cut));
                corners[corners.len() - 1].0
            } else if behind <= ahead {
                last_node
            } else {
                road.ends[1]
            };
        }
        // A route names a piece by its street's number and its ends, and the two halves of a required loop would share those.
        if let [_, (_, along)] = corners[..]
            && road.ends[0] == road.ends[1]
            && road.is_required()
        {
            let cut =
                Cut { along: along.midpoint(course.length()), stop: self.founders[self.founders.len() - 1] };
            corners.push(self.add_node(course, cut));
        }
        corners.push((road.ends[1], course.length()));
        corners
    }

    fn add_node(&mut self, course: &Course, cut: Cut) -> (u32, f64) {
        self.founders.push(cut.stop);
        self.layout.positions.push(Some(course.position(cut.along)));
        (self.layout.positions.len() as u32 - 1, cut.along)
    }

    /// The pieces cost together exactly what the whole did.
    fn replace_by_pieces(&mut self, index: usize, course: &Course, corners: &[(u32, f64)]) {
        let whole = self.roads.all[index];
        for (number, pair) in corners.windows(2).enumerate() {
            let [(from, start), (to, end)] = [pair[0], pair[1]];
            let shares = [start, end].map(|along| along / course.length());
            let ends = [from, to].map(|node| self.layout.position(node));
            let part = |cost: Option<Decimal>| cost.map(|cost| part_of(cost, shares));
            let piece = Road {
                ends: [from, to],
                costs: whole.costs.map(part),
                two_way_cost: part(whole.two_way_cost),
                courses: [self.roads.courses.len() as u32; 2],
                ..whole
            };
            self.roads
                .courses
                .push(ends[0].into_iter().chain(course.bends(start, end)).chain(ends[1]).collect());
            if number == 0 {
                self.roads.all[index] = piece;
            } else {
                self.roads.all.push(piece);
            }
        }
    }
}

/// What lies between two shares of a cost.
fn part_of(cost: Decimal, shares: [f64; 2]) -> Decimal {
    let fine = (FEWEST_DECIMALS..MOST_DECIMALS).find(|&decimals| cost.units(decimals) >= FEWEST_UNITS);
    let decimals = fine.unwrap_or(MOST_DECIMALS).max(cost.decimals());
    let units = cost.units(decimals);
    let up_to =
        |share: f64| if share < 1.0 { ((units as f64 * share).round() as i64).min(units) } else { units };
    Decimal::from_units(up_to(shares[1]) - up_to(shares[0]), decimals)
}

/// A line, with the distance along it to each of its positions.
struct Course {
    line: Vec<Position>,
    distances: Vec<f64>,
    geographic: bool,
}

impl Course {
    fn new(line: &[Position], geographic: bool) -> Self {
        let mut distances = vec![0.0];
        for step in line.windows(2) {
            distances.push(distances[distances.len() - 1] + distance(step[0], step[1], geographic));
        }
        Self { line: line.to_vec(), distances, geographic }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    fn along(&self, Spot { step, share, .. }: Spot) -> f64 {
        self.distances[step] + share * (self.distances[step + 1] - self.distances[step])
    }

    /// For a distance that lies strictly within the line.
    fn position(&self, along: f64) -> Position {
        let step = self.distances.partition_point(|&known| known < along).clamp(1, self.line.len() - 1) - 1;
        let share = (along - self.distances[step]) / (self.distances[step + 1] - self.distances[step]);
        Spot { line: 0, step, share }.position(&self.line, self.geographic)
    }

    /// The positions that lie strictly between two distances.
    fn bends(&self, start: f64, end: f64) -> impl Iterator<Item = Position> {
        let first = self.distances.partition_point(|&known| known <= start);
        let count = self.distances[first..].partition_point(|&known| known < end);
        self.line[first..][..count].iter().copied()
    }
}
