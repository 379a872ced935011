//! The positions of a graph's nodes and the courses of its streets, from the attributes that OSMnx and others give them.

use super::layout::is_on_globe;
use crate::input::{Draft, Layout, Position};

impl Draft {
    /// `drawn` has each node's x and y in the reference system `crs`, as the courses of the roads are. The first of `degrees` that puts
    /// every node on the globe is preferred to it. Coordinates that make no sense are left out.
    pub fn draw(
        &mut self,
        drawn: Vec<Option<Position>>,
        degrees: impl IntoIterator<Item = Vec<Option<Position>>>,
        crs: &str,
    ) {
        let has_drawn = drawn.iter().any(Option::is_some);
        let is_in_degrees = names_degrees(crs) == Some(true);
        let layout = match degrees.into_iter().find(|all| all.iter().all(|it| it.is_some_and(is_on_globe))) {
            // A projected graph keeps its nodes' degrees, but its streets are in metres.
            Some(degrees) if has_drawn && !is_in_degrees => {
                match Projection::fit(&drawn, &degrees) {
                    Some(projection) => {
                        for point in self.roads.courses.iter_mut().flatten() {
                            *point = projection.apply(*point);
                        }
                    }
                    None => self.roads.courses.clear(),
                }
                Layout::new(degrees, true)
            }
            Some(degrees) => Layout::new(degrees, true),
            None if has_drawn => {
                let geographic =
                    is_in_degrees && drawn.iter().flatten().all(|&position| is_on_globe(position));
                Layout::new(drawn, geographic)
            }
            None => return,
        };
        for (road, course) in self.roads.all.iter().zip(&mut self.roads.courses) {
            *course = anchored(std::mem::take(course), &layout, road.ends).unwrap_or_default();
        }
        self.layout = Some(layout);
    }
}

/// Whether a coordinate reference system is in degrees. `None` if its name does not tell.
pub(crate) fn names_degrees(crs: &str) -> Option<bool> {
    /// EPSG numbers most systems of degrees from 4000, among some projected ones. These are the later ones in wide use.
    const LATER_CODES: &[u32] = &[
        3819, 3821, 3824, 3889, 3906, 5013, 5246, 5252, 5264, 5324, 5340, 5354, 5360, 5365, 5371, 5373, 5381,
        5393, 5451, 5464, 5467, 5489, 5524, 5527, 5546, 5561, 5593, 5886, 6135, 6207, 6318, 6319, 6322, 6325,
        6365, 6667, 6668, 6697, 6706, 6783, 7035, 7037, 7039, 7041, 7073, 7084, 7086, 7133, 7136, 7139, 7373,
        7683, 7686, 7798, 7843, 7844, 7881, 7886, 8042, 8086, 8232, 8237, 8240, 8246, 8249, 8252, 8255, 8351,
        8427, 8428, 8545, 8685, 8694, 8699, 8818, 8860, 8888, 8900, 8902, 8907, 9755,
    ];
    let crs = crs.to_ascii_lowercase();
    if ["longlat", "latlong", "crs84", "crs83"].iter().any(|name| crs.contains(name)) {
        return Some(true);
    }
    // As in `EPSG:4326`, `urn:ogc:def:crs:EPSG:6.6:4326` and `+init=epsg:4326 +no_defs`.
    let (_, rest) = crs.split_once("epsg")?;
    let code: u32 = rest.split([' ', '\'', '"']).next()?.rsplit([':', '/']).next()?.parse().ok()?;
    Some((4000..5000).contains(&code) || LATER_CODES.contains(&code))
}

/// A course that starts exactly at `u` and ends at `v`. Undirected graphs store it either way round.
fn anchored(mut course: Vec<Position>, layout: &Layout, [u, v]: [u32; 2]) -> Option<Vec<Position>> {
    let (start, end) = (layout.position(u)?, layout.position(v)?);
    let is_sound = |point: &Position| {
        point.iter().all(|value| value.is_finite()) && (!layout.is_geographic() || is_on_globe(*point))
    };
    if course.len() < 2 || !course.iter().all(is_sound) {
        return None;
    }
    let apart = |a: Position, b: Position| (a[0] - b[0]).hypot(a[1] - b[1]);
    if apart(course[0], end) < apart(course[0], start) {
        course.reverse();
    }
    let last = course.len() - 1;
    (course[0], course[last]) = (start, end);
    Some(course)
}

/// The affine map that best takes projected positions to degrees. Across a city it is good to metres.
struct Projection {
    from_centre: Position,
    to_centre: Position,
    /// For longitude and for latitude, the change with x and with y.
    slopes: [[f64; 2]; 2],
}

impl Projection {
    /// Least squares over the nodes; none if they lie on a line.
    fn fit(from: &[Option<Position>], to: &[Option<Position>]) -> Option<Self> {
        let pairs = from.iter().zip(to).filter_map(|(from, to)| from.zip(*to));
        let rows: Vec<[f64; 4]> =
            pairs.map(|([x, y], [longitude, latitude])| [x, y, longitude, latitude]).collect();
        let mean =
            [0, 1, 2, 3].map(|column| rows.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64);
        let moment =
            |a: usize, b: usize| rows.iter().map(|row| (row[a] - mean[a]) * (row[b] - mean[b])).sum::<f64>();
        let (xx, xy, yy) = (moment(0, 0), moment(0, 1), moment(1, 1));
        let determinant = xx * yy - xy * xy;
        let slopes = [2, 3].map(|column| {
            let (x, y) = (moment(0, column), moment(1, column));
            [(x * yy - y * xy) / determinant, (y * xx - x * xy) / determinant]
        });
        (determinant > 1e-9 * xx * yy).then_some(Self {
            from_centre: [mean[0], mean[1]],
            to_centre: [mean[2], mean[3]],
            slopes,
        })
    }

    fn apply(&self, [x, y]: Position) -> Position {
        let (x, y) = (x - self.from_centre[0], y - self.from_centre[1]);
        [0, 1].map(|axis| self.to_centre[axis] + self.slopes[axis][0] * x + self.slopes[axis][1] * y)
    }
}
