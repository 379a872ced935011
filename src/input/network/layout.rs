//! Where nodes and edges lie, for maps and for stops that are given as positions. It has no effect on costs.

use rustc_hash::FxHashMap;

use crate::instance::central_angle;

/// The mean radius of the Earth in metres.
pub(crate) const EARTH_RADIUS: f64 = 6_371_008.8;

pub(crate) type Position = [f64; 2];

/// Positions as `[x, y]`, or as `[longitude, latitude]` in degrees when geographic.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub(crate) positions: Vec<Option<Position>>,
    pub(crate) geographic: bool,
    /// The courses of the input, either way round.
    courses: Vec<Vec<Position>>,
    /// Whether the way back may take another course.
    is_directed: bool,
    /// For the [key](Layout::key) of a leg, the cost and the course of its cheapest street.
    streets: FxHashMap<[u32; 2], (f64, u32)>,
    /// If edges are required, the course of each from its first end.
    edge_courses: Vec<Option<Vec<Position>>>,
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
        self.course_from(self.streets.get(&self.key([from, to]))?.1, from)
    }

    /// The course of the edge or arc with this index, from its `u` to its `v`. It is known only if the input gave it, and
    /// was read with required edges.
    pub fn course(&self, edge: u32) -> Option<&[[f64; 2]]> {
        self.edge_courses.get(edge as usize)?.as_deref()
    }

    /// The nodes that have a position, with it.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (u32, Position)> + Clone {
        (0..).zip(&self.positions).filter_map(|(node, position)| Some((node, (*position)?)))
    }

    /// `ways` have the ends, the cost and the course of each street or, if `is_directed`, of each of its directions. `of_edges` has the
    /// first node and the course of each edge.
    pub(crate) fn set_courses(
        &mut self,
        courses: Vec<Vec<Position>>,
        ways: impl Iterator<Item = ([u32; 2], f64, u32)>,
        is_directed: bool,
        of_edges: &[(u32, u32)],
    ) {
        self.is_directed = is_directed;
        self.streets.reserve(courses.len());
        self.courses = courses;
        for (ends, cost, course) in ways.filter(|([u, v], ..)| u != v) {
            let cheapest = self.streets.entry(self.key(ends)).or_insert((cost, course));
            if cost < cheapest.0 {
                *cheapest = (cost, course);
            }
        }
        self.edge_courses = of_edges.iter().map(|&(start, course)| self.course_from(course, start)).collect();
    }

    /// The course with this number, as it runs from one of its ends.
    fn course_from(&self, number: u32, end: u32) -> Option<Vec<Position>> {
        let mut course = self.courses.get(number as usize)?.clone();
        if Some(*course.first()?) != self.position(end) {
            course.reverse();
        }
        Some(course)
    }

    /// The same for all legs that take the same course.
    fn key(&self, [from, to]: [u32; 2]) -> [u32; 2] {
        if self.is_directed { [from, to] } else { [from.min(to), from.max(to)] }
    }
}

/// Whether `[longitude, latitude]` is a place on the globe.
pub(crate) fn is_on_globe([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}

/// A position as a point in space, where the nearest in a straight line is also the nearest on the globe.
pub(crate) fn in_space([x, y]: [f64; 2], geographic: bool) -> [f64; 3] {
    if !geographic {
        return [x, y, 0.0];
    }
    let (longitude, latitude) = (x.to_radians(), y.to_radians());
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

/// The same for equal positions.
pub(crate) fn position_key(position: [f64; 2]) -> [u64; 2] {
    // Adding zero turns -0 into 0.
    position.map(|value| (value + 0.0).to_bits())
}

/// In a straight line or, if `geographic`, in metres on a great circle.
pub(crate) fn distance([ax, ay]: [f64; 2], [bx, by]: [f64; 2], geographic: bool) -> f64 {
    if geographic {
        EARTH_RADIUS * central_angle([ay, ax, 0.0], [by, bx, 0.0])
    } else {
        (ax - bx).hypot(ay - by)
    }
}

/// The least value and the greatest.
pub(crate) fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[least, greatest], value| [least.min(value), greatest.max(value)])
}

/// The distance from the least value to the greatest.
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> f64 {
    let [least, greatest] = range(values);
    greatest - least
}
