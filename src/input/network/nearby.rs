//! Finds the points of lines that lie near a position.

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::layout::{EARTH_RADIUS, extent, in_space};
use crate::input::Position;

type Point = [f64; 3];

/// Coordinates are held within this, so that their squares stay finite.
const FARTHEST: f64 = 1e100;

/// A search for the nearest segment queues all the boxes of each node that it opens.
const BOXES_PER_NODE: usize = 6;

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
        let [from, to] = [line[self.step], line[self.step + 1]];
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
    /// The positions of all lines, in space.
    points: Vec<Point>,
    /// For each segment, its line, its step there, and the first of its points.
    segments: Vec<[u32; 3]>,
    /// The segments as they are seen along the axis in which they spread least. That makes no distance longer.
    boxes: StaticAABB2DIndex<f64>,
    axes: [usize; 2],
    geographic: bool,
}

impl Nearby {
    pub fn new(lines: &[impl AsRef<[Position]>], geographic: bool) -> Self {
        let mut points = Vec::new();
        let mut segments = Vec::new();
        for (line, positions) in (0..).zip(lines.iter().map(AsRef::as_ref)) {
            segments.extend(
                (1..positions.len() as u32).map(|end| [line, end - 1, points.len() as u32 + end - 1]),
            );
            points.extend(positions.iter().map(|&position| point(position, geographic)));
        }
        let mut axes = [0, 1, 2];
        let extents = axes.map(|axis| extent(points.iter().map(|point| point[axis])));
        axes.sort_by(|&a, &b| extents[b].total_cmp(&extents[a]));
        let [x, y, _] = axes;
        let mut boxes = StaticAABB2DIndexBuilder::new_with_node_size(segments.len(), BOXES_PER_NODE);
        for &[_, _, first] in &segments {
            let [from, to] = [points[first as usize], points[first as usize + 1]];
            boxes.add(from[x].min(to[x]), from[y].min(to[y]), from[x].max(to[x]), from[y].max(to[y]));
        }
        let boxes = boxes.build().expect("each segment has a finite box");
        Self { points, segments, boxes, axes: [x, y], geographic }
    }

    /// The nearest spot, and any that are as near but for rounding.
    pub fn nearest(&self, position: Position) -> Vec<Spot> {
        const ROUNDING: f64 = 1.0 + 1e-6;
        let point = point(position, self.geographic);
        let mut least = f64::INFINITY;
        let mut found = Vec::new();
        let mut visit = |segment: usize, squared_gap_to_box: f64| {
            if squared_gap_to_box > least * ROUNDING {
                return Control::Break(());
            }
            let (spot, squared_gap) = self.foot(segment, &point);
            least = least.min(squared_gap);
            found.push((spot, squared_gap));
            Control::Continue
        };
        self.boxes.visit_neighbors(point[self.axes[0]], point[self.axes[1]], &mut visit);
        found.into_iter().filter(|&(_, gap)| gap <= least * ROUNDING).map(|(spot, _)| spot).collect()
    }

    /// The nearest point of each segment that comes within `reach`, which on the globe is in metres.
    pub fn within(&self, position: Position, reach: f64) -> Vec<Spot> {
        let point = point(position, self.geographic);
        let reach = if self.geographic { reach / EARTH_RADIUS } else { reach };
        let [x, y] = self.axes.map(|axis| point[axis]);
        let feet =
            self.boxes.query_iter(x - reach, y - reach, x + reach, y + reach).map(|it| self.foot(it, &point));
        feet.filter(|&(_, squared_gap)| squared_gap <= reach * reach).map(|(spot, _)| spot).collect()
    }

    /// The spot of a segment that is nearest to `point`, and the square of its distance.
    fn foot(&self, segment: usize, point: &Point) -> (Spot, f64) {
        let [line, step, first] = self.segments[segment].map(|index| index as usize);
        let from_start = |to: &Point| [0, 1, 2].map(|axis| to[axis] - self.points[first][axis]);
        let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let [along, aside] = [&self.points[first + 1], point].map(from_start);
        let share = dot(aside, along) / dot(along, along);
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        let gap = [0, 1, 2].map(|axis| aside[axis] - share * along[axis]);
        (Spot { line, step, share }, dot(gap, gap))
    }
}

fn point(position: Position, geographic: bool) -> Point {
    in_space(position, geographic).map(|value| value.clamp(-FARTHEST, FARTHEST))
}
