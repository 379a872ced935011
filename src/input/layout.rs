//! Where to draw nodes and edges. It has no effect on costs.

use rustc_hash::FxHashMap;

/// Positions as `[x, y]`, or as `[longitude, latitude]` in degrees when geographic.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    positions: Vec<Option<[f64; 2]>>,
    geographic: bool,
    /// Whether the way back may take another course.
    is_directed: bool,
    /// Each runs from the first node of its [key](Layout::key) to the second.
    streets: FxHashMap<(u32, u32), Vec<[f64; 2]>>,
}

impl Layout {
    /// A layout with straight edges, from a position for each node that has one.
    pub fn new(positions: Vec<Option<[f64; 2]>>, geographic: bool) -> Self {
        Self { positions, geographic, ..Self::default() }
    }

    /// The position of a node, if the input gave one. It is finite.
    pub fn position(&self, node: u32) -> Option<[f64; 2]> {
        self.positions.get(node as usize).copied().flatten()
    }

    /// Whether the positions are longitudes and latitudes.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    /// The course of the cheapest edge or arc from one node to another, both ends included, if the input gave it.
    pub fn street(&self, from: u32, to: u32) -> Option<Vec<[f64; 2]>> {
        let key = self.key(from, to);
        let mut course = self.streets.get(&key)?.clone();
        if key.0 != from {
            course.reverse();
        }
        Some(course)
    }

    /// `from` and `to` are a [key](Layout::key).
    pub(super) fn set_street(&mut self, from: u32, to: u32, course: Vec<[f64; 2]>) {
        self.streets.insert((from, to), course);
    }

    /// Gives each direction a course of its own. No street may be set yet.
    pub(super) fn tell_directions_apart(&mut self) {
        self.is_directed = true;
    }

    /// The same for all legs that take the same course.
    pub(super) fn key(&self, from: u32, to: u32) -> (u32, u32) {
        if self.is_directed { (from, to) } else { (from.min(to), from.max(to)) }
    }

    /// Keeps the nodes that have a new number. The numbers must ascend from zero.
    pub(super) fn renumbered(self, numbers: &[Option<u32>]) -> Self {
        let kept = self.positions.into_iter().zip(numbers).filter(|(_, number)| number.is_some());
        let streets = self.streets.into_iter();
        Self {
            positions: kept.map(|(position, _)| position).collect(),
            geographic: self.geographic,
            is_directed: self.is_directed,
            streets: streets
                .filter_map(|((u, v), course)| Some(((numbers[u as usize]?, numbers[v as usize]?), course)))
                .collect(),
        }
    }
}

/// Whether `[longitude, latitude]` is a place on the globe.
pub(super) fn is_on_globe([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}
