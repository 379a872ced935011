//! The one list of streets that every format with edges gives.

use crate::input::{Fault, Layout, Parsed, Position, limits, truth};
use crate::instance::Decimal;
use crate::instance::scale::WrittenEdge;

/// How a row of a file relates to the street that it tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// It is a street of its own.
    Street,
    /// It is one arc, which an opposite one makes a two-way street.
    Arc,
    /// It is a two-way street, which an opposite row may list again.
    Twice,
}

/// In which direction a street must be walked, if at all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    None,
    /// Out (0) or back (1), though it is open both ways.
    Way(u8),
    AnyOpenWay,
}

/// A row of a file or, once rows are paired, a street. Each pair of values is for the way out and the way back.
#[derive(Clone, Copy)]
pub(crate) struct Road {
    pub ends: [u32; 2],
    /// `None` for a way that is closed.
    pub costs: [Option<Decimal>; 2],
    /// Its cost if directions are ignored.
    pub two_way_cost: Option<Decimal>,
    /// Whether it then merges with an opposite row. Checkpoints hold the edges that result, so this must not change for any file.
    pub merges: bool,
    pub listing: Listing,
    pub demand: Demand,
    /// The row that tells of each way, from 0.
    pub rows: [u32; 2],
    /// The number of each way's course. That of the way out starts at the first end.
    pub courses: [u32; 2],
}

impl Road {
    /// An arc, or else a two-way street. Without a cost it is closed.
    pub fn new(ends: [u32; 2], cost: Option<Decimal>, is_arc: bool) -> Self {
        Self {
            ends,
            costs: [cost, if is_arc { None } else { cost }],
            two_way_cost: cost,
            merges: is_arc,
            listing: if is_arc { Listing::Arc } else { Listing::Street },
            demand: Demand::None,
            rows: [0; 2],
            courses: [0; 2],
        }
    }

    /// Requires it if `mark`, its cell in the column of required edges, says yes.
    pub fn marked(mut self, mark: &str, line: usize) -> Parsed<Self> {
        if truth::is_marked(mark, line)? {
            self.demand = Demand::AnyOpenWay;
        }
        if self.is_required() && self.costs == [None; 2] {
            return Err(Fault::at(line, "this edge is required, but closed in both directions"));
        }
        Ok(self)
    }

    pub fn is_required(&self) -> bool {
        self.demand != Demand::None
    }

    /// The nodes at which a way starts and ends.
    pub fn ends_of(&self, way: usize) -> [u32; 2] {
        [self.ends[way], self.ends[1 - way]]
    }

    /// The ways that are open.
    pub fn arcs(&self) -> impl Iterator<Item = WrittenEdge> + Clone {
        (0..2).filter_map(|way| Some((self.ends_of(way), self.costs[way]?)))
    }

    /// The first of those that cost the least.
    pub fn cheaper_way(&self) -> usize {
        let [out, back] = self.costs.map(|cost| cost.map_or(f64::INFINITY, Decimal::to_f64));
        usize::from(back < out)
    }
}

#[derive(Default)]
pub(crate) struct Roads {
    pub all: Vec<Road>,
    /// By their numbers, which start as those of the rows. One that is empty or lacking is straight.
    pub courses: Vec<Vec<Position>>,
    /// For each row of a map, the feature that gives its way back too, if one does. It then pairs with no other.
    pub features: Vec<Option<u32>>,
}

impl Roads {
    /// Adds the next row of the file.
    pub fn push(&mut self, road: Road, line: usize) -> Parsed<()> {
        let row = [self.all.len() as u32; 2];
        self.all.push(Road { rows: row, courses: row, ..road });
        limits::check(self.all.len(), limits::MAX_EDGES, "edges", line)
    }

    /// Keeps those whose ends both have a new number.
    pub fn renumber(&mut self, number: impl Fn(u32) -> Option<u32>) {
        self.all.retain_mut(|road| {
            let [Some(u), Some(v)] = road.ends.map(&number) else { return false };
            road.ends = [u, v];
            true
        });
    }

    pub fn course(&self, number: u32) -> &[Position] {
        self.courses.get(number as usize).map_or(&[], Vec::as_slice)
    }

    /// Hands the courses to `layout`. `of_edges` has the first node and the course of each edge, if edges are required.
    pub fn draw(self, layout: &mut Layout, of_edges: &[(u32, u32)], undirected: bool) {
        if self.courses.iter().all(Vec::is_empty) {
            return;
        }
        // Two carriageways may cost the same, and still each direction has its own.
        let differs = |road: &Road| road.costs[0] != road.costs[1] || road.courses[0] != road.courses[1];
        let is_directed = !undirected && self.all.iter().any(differs);
        let ways = self.all.iter().flat_map(|road| {
            let ways = (0..2).filter(move |&way| is_directed || way == road.cheaper_way());
            ways.filter_map(|way| Some((road.ends_of(way), road.costs[way]?.to_f64(), road.courses[way])))
        });
        layout.set_courses(self.courses, ways, is_directed, of_edges);
    }
}
