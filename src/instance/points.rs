//! Costs of a complete graph computed from coordinates.

use super::{Cost, Instance};
use crate::Error;

/// How two points give a whole cost. All but the last are TSPLIB's weight types.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Metric {
    /// Straight-line distance, rounded to nearest.
    Euclidean,
    /// Straight-line distance, rounded up.
    EuclideanCeiling,
    /// The sum of the distances along the axes.
    Manhattan,
    /// The greatest of the distances along the axes.
    Maximum,
    /// TSPLIB's `ATT`.
    PseudoEuclidean,
    /// TSPLIB's `GEO`: latitude and longitude, written as degrees.minutes.
    TsplibGeo,
    /// Latitude and longitude in degrees, on a sphere with this radius, rounded to nearest.
    GreatCircle {
        /// In units of cost.
        radius: f64,
    },
}

/// Points in up to three dimensions. Unused coordinates are zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    coordinates: Vec<[f64; 3]>,
    metric: Metric,
}

const TSPLIB_EARTH_RADIUS: f64 = 6378.388;

impl Points {
    /// A complete graph on these points.
    ///
    /// # Errors
    ///
    /// If a coordinate is not finite, or two points could be more than [`Instance::MAX_COST`] apart.
    pub fn new(coordinates: Vec<[f64; 3]>, metric: Metric) -> Result<Self, Error> {
        if !coordinates.iter().flatten().all(|value| value.is_finite()) {
            return Err(Error::Invalid("a coordinate is not a finite number".into()));
        }
        let extent = |axis: usize| {
            let values = || coordinates.iter().map(|point| point[axis]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        let longest = match metric {
            Metric::TsplibGeo => 0.0,
            Metric::GreatCircle { radius } => radius.abs() * std::f64::consts::PI,
            _ => extent(0) + extent(1) + extent(2),
        };
        if longest.is_nan() || longest > Instance::MAX_COST as f64 {
            let limit = Instance::MAX_COST;
            return Err(Error::Invalid(format!("the points span {longest:e} units; the limit is {limit}")));
        }
        Ok(Self { coordinates, metric })
    }

    /// The number of points.
    pub fn node_count(&self) -> usize {
        self.coordinates.len()
    }

    /// The position of each node.
    pub fn coordinates(&self) -> &[[f64; 3]] {
        &self.coordinates
    }

    /// How costs follow from positions.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The radius in units of cost, if the points lie on a sphere.
    pub(crate) fn sphere_radius(&self) -> Option<f64> {
        match self.metric {
            Metric::TsplibGeo => Some(TSPLIB_EARTH_RADIUS),
            Metric::GreatCircle { radius } => Some(radius.abs()),
            _ => None,
        }
    }

    /// The latitude and longitude of a point on a sphere.
    pub(crate) fn radians(&self, node: u32) -> [f64; 2] {
        let [latitude, longitude, _] = self.coordinates[node as usize];
        [latitude, longitude].map(if self.metric == Metric::TsplibGeo {
            tsplib_radians
        } else {
            f64::to_radians
        })
    }

    /// The distance before rounding, for the two metrics that tables of points have.
    pub(crate) fn distance(&self, u: u32, v: u32) -> f64 {
        let (a, b) = (self.coordinates[u as usize], self.coordinates[v as usize]);
        match self.metric {
            Metric::GreatCircle { radius } => radius.abs() * central_angle(a, b),
            _ => (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt(),
        }
    }

    /// The cost of the direct edge between two nodes.
    #[inline]
    pub fn cost(&self, u: u32, v: u32) -> Cost {
        let (a, b) = (self.coordinates[u as usize], self.coordinates[v as usize]);
        let [dx, dy, dz] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let squared = dx * dx + dy * dy + dz * dz;
        match self.metric {
            Metric::Euclidean => nearest(squared.sqrt()),
            Metric::EuclideanCeiling => ceiling(squared.sqrt()),
            Metric::Manhattan => nearest(dx + dy + dz),
            Metric::Maximum => nearest(dx.max(dy).max(dz)),
            Metric::PseudoEuclidean => ceiling((squared / 10.0).sqrt()),
            Metric::TsplibGeo if u == v => 0,
            Metric::TsplibGeo => tsplib_geo(a, b),
            Metric::GreatCircle { radius } => nearest(radius.abs() * central_angle(a, b)),
        }
    }
}

fn nearest(length: f64) -> Cost {
    (length + 0.5) as Cost
}

fn ceiling(length: f64) -> Cost {
    let floor = length as Cost;
    floor + Cost::from((floor as f64) < length)
}

#[expect(clippy::approx_constant, reason = "TSPLIB defines its distances with this value of pi")]
fn tsplib_radians(degrees_minutes: f64) -> f64 {
    let degrees = degrees_minutes.trunc();
    3.141592 * (degrees + 5.0 * (degrees_minutes - degrees) / 3.0) / 180.0
}

fn tsplib_geo(a: [f64; 3], b: [f64; 3]) -> Cost {
    let [lat_a, lon_a, lat_b, lon_b] = [a[0], a[1], b[0], b[1]].map(tsplib_radians);
    let (q1, q2, q3) = ((lon_a - lon_b).abs().cos(), (lat_a - lat_b).abs().cos(), (lat_a + lat_b).cos());
    let cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    (TSPLIB_EARTH_RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0) as Cost
}

/// Between two points that start with their latitude and longitude in degrees.
pub(crate) fn central_angle(a: [f64; 3], b: [f64; 3]) -> f64 {
    let haversine = |degrees: f64| (degrees.abs().to_radians() / 2.0).sin().powi(2);
    let cosines = a[0].to_radians().cos() * b[0].to_radians().cos();
    2.0 * (haversine(a[0] - b[0]) + cosines * haversine(a[1] - b[1])).clamp(0.0, 1.0).sqrt().asin()
}
