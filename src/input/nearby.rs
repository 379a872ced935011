//! Finds the points of lines that lie near a position.

use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::layout::{EARTH_RADIUS, in_space};

type Position = [f64; 2];
type Point = [f64; 3];

/// Coordinates are held within this, so that their squares stay finite.
const FARTHEST: f64 = 1e100;

/// A point of a line.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub line: usize,
    /// It lies between the position with this index and the next.
    pub step: usize,
    /// From 0 at the one to 1 at the other.
    pub share: f64,
}

impl Spot {
    pub fn position(&self, line: &[Position], geographic: bool) -> Position {
        let (from, to) = (line[self.step], line[self.step + 1]);
        if self.share == 1.0 {
            return to;
        }
        let between = |from: f64, to: f64| (1.0 - self.share) * from + self.share * to;
        let y = between(from[1], to[1]).clamp(from[1].min(to[1]), from[1].max(to[1]));
        if geographic && (to[0] - from[0]).abs() > 180.0 {
            let x = between(from[0].rem_euclid(360.0), to[0].rem_euclid(360.0));
            return [(x + 180.0).rem_euclid(360.0) - 180.0, y];
        }
        [between(from[0], to[0]), y]
    }
}

pub(super) struct Nearby {
    segments: RTree<Segment>,
    geographic: bool,
}

impl Nearby {
    pub fn new<'a>(lines: impl Iterator<Item = &'a [Position]>, geographic: bool) -> Self {
        let mut segments = Vec::new();
        for (line, positions) in (0..).zip(lines) {
            let points = Vec::from_iter(positions.iter().map(|&position| point(position, geographic)));
            let segment = |(step, ends): (u32, &[Point])| Segment { from: ends[0], to: ends[1], line, step };
            segments.extend((0..).zip(points.windows(2)).map(segment));
        }
        Self { segments: RTree::bulk_load(segments), geographic }
    }

    /// `None` if there are no lines.
    pub fn nearest(&self, position: Position) -> Option<Spot> {
        let point = point(position, self.geographic);
        self.segments.nearest_neighbor(point).map(|segment| segment.nearest_spot(&point))
    }

    /// The nearest point of each segment that comes within `reach`, which on the globe is in metres.
    pub fn within(&self, position: Position, reach: f64) -> impl Iterator<Item = Spot> {
        let point = point(position, self.geographic);
        let reach = if self.geographic { reach / EARTH_RADIUS } else { reach };
        self.segments
            .locate_within_distance(point, reach * reach)
            .map(move |segment| segment.nearest_spot(&point))
    }
}

fn point(position: Position, geographic: bool) -> Point {
    in_space(position, geographic).map(|value| value.clamp(-FARTHEST, FARTHEST))
}

struct Segment {
    from: Point,
    to: Point,
    line: u32,
    step: u32,
}

impl Segment {
    fn nearest_spot(&self, point: &Point) -> Spot {
        let along = difference(&self.to, &self.from);
        let share = dot(&difference(point, &self.from), &along) / dot(&along, &along);
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        Spot { line: self.line as usize, step: self.step as usize, share }
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<Point>;

    fn envelope(&self) -> AABB<Point> {
        AABB::from_corners(self.from, self.to)
    }
}

impl PointDistance for Segment {
    fn distance_2(&self, point: &Point) -> f64 {
        let share = self.nearest_spot(point).share;
        let foot = [0, 1, 2].map(|axis| self.from[axis] + share * (self.to[axis] - self.from[axis]));
        let gap = difference(point, &foot);
        dot(&gap, &gap)
    }
}

fn difference(a: &Point, b: &Point) -> Point {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

fn dot(a: &Point, b: &Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
