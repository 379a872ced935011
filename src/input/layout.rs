//! Where nodes and edges lie, for maps and for stops that are given as positions. It has no effect on costs.

use rustc_hash::FxHashMap;

use crate::Edge;
use crate::instance::central_angle;

/// The mean radius of the Earth in metres.
pub(super) const EARTH_RADIUS: f64 = 6_371_008.8;

/// Positions as `[x, y]`, or as `[longitude, latitude]` in degrees when geographic.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    positions: Vec<Option<[f64; 2]>>,
    geographic: bool,
    /// Whether the way back may take another course.
    is_directed: bool,
    /// Each runs from the first node of its [key](Layout::key) to the second.
    streets: FxHashMap<(u32, u32), Vec<[f64; 2]>>,
    /// If streets are kept, the course of each from its first end: by the rows of the file while it is read, and then by
    /// the edges of the network, if any are required.
    courses: Vec<Option<Vec<[f64; 2]>>>,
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

    /// The course of the edge or arc with this index, from its `u` to its `v`. It is known only if the input gave it, and
    /// was read with required edges.
    pub fn course(&self, edge: u32) -> Option<&[[f64; 2]]> {
        self.courses.get(edge as usize)?.as_deref()
    }

    /// Keeps a course for each row of the file.
    pub(super) fn set_courses(&mut self, courses: impl Iterator<Item = Option<Vec<[f64; 2]>>>) {
        self.courses = courses.collect();
    }

    pub(super) fn has_courses(&self) -> bool {
        self.courses.iter().any(Option::is_some)
    }

    /// Returns its number, which follows those of the [rows](Layout::fill_up).
    pub(super) fn add_course(&mut self, course: Vec<[f64; 2]>) -> u32 {
        self.courses.push(Some(course));
        self.courses.len() as u32 - 1
    }

    /// Gives it an entry for each of this many nodes and rows, so that it can gain more of both.
    pub(super) fn fill_up(&mut self, node_count: usize, row_count: usize) {
        self.positions.resize(node_count, None);
        self.courses.resize(row_count.max(self.courses.len()), None);
    }

    pub(super) fn add_node(&mut self, position: [f64; 2]) -> u32 {
        self.positions.push(Some(position));
        self.positions.len() as u32 - 1
    }

    /// The course with this number, as it runs from one of its ends.
    pub(super) fn course_from(&self, number: u32, end: u32) -> Option<Vec<[f64; 2]>> {
        let mut course = self.course(number)?.to_vec();
        if course.first() != self.position(end).as_ref() {
            course.reverse();
        }
        Some(course)
    }

    /// Gives each of `edges` the course that has its entry of `numbers`.
    pub(super) fn assign_courses(&mut self, edges: &[Edge], numbers: &[u32]) {
        self.courses =
            edges.iter().zip(numbers).map(|(edge, &number)| self.course_from(number, edge.u)).collect();
    }

    /// The nodes that have a position, with it.
    pub(super) fn placed(&self) -> impl Iterator<Item = (u32, [f64; 2])> + Clone {
        (0..).zip(&self.positions).filter_map(|(node, position)| Some((node, (*position)?)))
    }

    /// Keeps the course of the cheapest of `edges` between each pair or, if `is_directed`, in each direction.
    /// `course` gives that of the edge with an index, from its `u` to its `v`.
    pub(super) fn set_streets(
        &mut self,
        edges: &[Edge],
        is_one_way: &[bool],
        is_directed: bool,
        course: impl Fn(usize) -> Option<Vec<[f64; 2]>>,
    ) {
        self.is_directed = is_directed;
        self.streets.clear();
        let mut cheapest = FxHashMap::default();
        for (index, edge) in edges.iter().enumerate().filter(|(_, edge)| edge.u != edge.v) {
            for (from, to) in
                [(edge.u, edge.v)].into_iter().chain((!is_one_way[index]).then_some((edge.v, edge.u)))
            {
                let best = cheapest.entry(self.key(from, to)).or_insert((edge.cost, index));
                *best = (*best).min((edge.cost, index));
            }
        }
        for (key, (_, index)) in cheapest {
            if let Some(mut course) = course(index) {
                if key.0 != edges[index].u {
                    course.reverse();
                }
                self.streets.insert(key, course);
            }
        }
    }

    /// The same layout with every position changed.
    pub(super) fn mapped(&self, change: fn([f64; 2]) -> [f64; 2], geographic: bool) -> Self {
        let mut mapped = Self { geographic, ..self.clone() };
        let courses = mapped.streets.values_mut().chain(mapped.courses.iter_mut().flatten());
        let positions = mapped.positions.iter_mut().flatten().chain(courses.flatten());
        positions.for_each(|position| *position = change(*position));
        mapped
    }

    /// The same for all legs that take the same course.
    fn key(&self, from: u32, to: u32) -> (u32, u32) {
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
            courses: self.courses,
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

/// A position as a point in space, where the nearest in a straight line is also the nearest on the globe.
pub(super) fn in_space([x, y]: [f64; 2], geographic: bool) -> [f64; 3] {
    if !geographic {
        return [x, y, 0.0];
    }
    let (longitude, latitude) = (x.to_radians(), y.to_radians());
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

/// The same for equal positions.
pub(super) fn position_key(position: [f64; 2]) -> [u64; 2] {
    // Adding zero turns -0 into 0.
    position.map(|value| (value + 0.0).to_bits())
}

/// In a straight line or, if `geographic`, in metres on a great circle.
pub(super) fn distance([ax, ay]: [f64; 2], [bx, by]: [f64; 2], geographic: bool) -> f64 {
    if geographic {
        EARTH_RADIUS * central_angle([ay, ax, 0.0], [by, bx, 0.0])
    } else {
        (ax - bx).hypot(ay - by)
    }
}

/// The distance from the least value to the greatest.
pub(super) fn extent(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}
