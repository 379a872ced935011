//! Puts the rows of a file together into streets, and those into a network that keeps each of them.

use crate::input::arcs::Listing;
use crate::input::edge_rows::{EdgeRow, Share};
use crate::input::layout::Layout;
use crate::instance::{Decimal, pair_opposites};
use crate::{Edge, Street};

/// In which direction a street must be walked, if at all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::input) enum Demand {
    None,
    /// Out (0) or back (1), though it is open both ways.
    Way(usize),
    AnyOpenWay,
}

/// A street of the input.
#[derive(Clone, Copy)]
pub(in crate::input) struct Road {
    pub ends: [u32; 2],
    /// Out and back, where that way is open.
    pub costs: [Option<Decimal>; 2],
    /// The row that tells of each way.
    rows: [u32; 2],
    /// The number of each way's course in the layout.
    courses: [u32; 2],
    pub demand: Demand,
}

impl Road {
    pub fn is_required(&self) -> bool {
        self.demand != Demand::None
    }

    /// From its first end to its second; straight if it has no course. `None` if an end has no position.
    pub fn line(&self, layout: &Layout) -> Option<Vec<[f64; 2]>> {
        let [from, to] = self.ends;
        layout
            .course_from(self.courses[0], from)
            .or_else(|| Some(vec![layout.position(from)?, layout.position(to)?]))
    }

    /// A part of it, which is required if the whole is.
    pub fn piece(self, ends: [u32; 2], costs: [Option<Decimal>; 2], course: u32) -> Self {
        Self { ends, costs, courses: [course; 2], ..self }
    }

    /// If its two ways take different courses, and need not be walked, keeps the way out and returns the way back.
    pub fn part_carriageways(&mut self, layout: &Layout) -> Option<Self> {
        let [out, back] = self.courses;
        let course = |number| layout.course_from(number, self.ends[0]);
        if out == back || self.is_required() || self.ends[0] == self.ends[1] || course(out) == course(back) {
            return None;
        }
        self.courses = [out; 2];
        Some(Self { costs: [None, self.costs[1].take()], courses: [back; 2], ..*self })
    }
}

/// In the order of their first rows. Costs are taken for equal if they are so at `decimals`.
pub(super) fn of_rows(rows: &[EdgeRow], decimals: u32) -> Vec<Road> {
    let way = |row: &EdgeRow| usize::from(row.costs[0].is_none());
    let arc = |row: &EdgeRow| {
        let cost = row.costs[way(row)].map_or(0, |cost| cost.units(decimals));
        let ends = row.courses.unwrap_or(row.ends);
        Edge { u: ends[way(row)], v: ends[1 - way(row)], cost }
    };
    let arcs = Vec::from_iter(rows.iter().map(arc));
    let open = || (0..).zip(rows).filter(|(_, row)| row.costs != [None; 2]);
    let whole = open().filter(|(_, row)| row.share == Share::Whole);
    let mut streets = Vec::from_iter(whole.map(|(index, _)| Street::Single(index)));
    for by_course in [false, true] {
        let chosen =
            open().filter(|(_, row)| row.share != Share::Whole && row.courses.is_some() == by_course);
        streets.extend(pair_opposites(&arcs, chosen.map(|(index, _)| index)));
    }
    streets.sort_unstable_by_key(|street| street.edge());
    let road = |street: Street| {
        let (first, index) = (rows[street.edge() as usize], street.edge());
        let demand = if first.is_marked { Demand::AnyOpenWay } else { Demand::None };
        let mut road =
            Road { ends: first.ends, costs: first.costs, rows: [index; 2], courses: [index; 2], demand };
        if let Street::TwoWay(_, index) = street {
            let (second, back) = (rows[index as usize], 1 - way(&first));
            (road.costs[back], road.rows[back]) = (second.costs[way(&second)], index);
            road.courses[back] = index;
            road.demand = match (first.is_marked, second.is_marked) {
                (true, false) if first.share == Share::Arc => Demand::Way(1 - back),
                (false, true) if second.share == Share::Arc => Demand::Way(back),
                (false, false) => Demand::None,
                _ => Demand::AnyOpenWay,
            };
        }
        road
    };
    streets.into_iter().map(road).collect()
}

/// Whether some road cannot be an undirected edge.
pub(super) fn are_directed(roads: &[Road], decimals: u32) -> bool {
    roads.iter().filter(|road| road.ends[0] != road.ends[1]).any(|road| {
        let [out, back] = road.costs.map(|cost| cost.map(|cost| cost.units(decimals)));
        out != back || matches!(road.demand, Demand::Way(_))
    })
}

/// The edges or arcs of some roads.
#[derive(Default)]
pub(super) struct Laid {
    pub listing: Listing,
    /// For each, the row that tells of it.
    pub rows: Vec<u32>,
    /// And the number of its course.
    pub courses: Vec<u32>,
    pub required: Vec<Street>,
}

impl Laid {
    /// Without directions, a road has the cost and the row of its cheaper way.
    pub fn new(roads: &[Road], is_directed: bool) -> Self {
        let (mut laid, mut edges) = (Self::default(), Vec::new());
        for &Road { ends, costs, rows, courses, demand } in roads {
            let mut add = |ends: [u32; 2], way: usize| {
                edges.push((ends, costs[way]?));
                laid.rows.push(rows[way]);
                laid.courses.push(courses[way]);
                Some(edges.len() as u32 - 1)
            };
            let is_back_cheaper =
                costs[1].is_some_and(|back| costs[0].is_none_or(|out| back.by_value(&out).is_lt()));
            let indices = match is_directed {
                true => [add(ends, 0), add([ends[1], ends[0]], 1)],
                false => [add(ends, usize::from(is_back_cheaper)), None],
            };
            laid.required.extend(match (demand, indices) {
                (Demand::None, _) => None,
                (Demand::Way(way), _) if is_directed => indices[way].map(Street::Single),
                (_, [Some(out), Some(back)]) => Some(Street::TwoWay(out, back)),
                (_, [out, back]) => out.or(back).map(Street::Single),
            });
        }
        Self { listing: edges.into_iter().collect(), ..laid }
    }
}
