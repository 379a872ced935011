//! Random points in a square, at rounded Euclidean distances.

use fastrand::Rng;

use super::{Generated, MAX_NODES, check_range, numbered};
use crate::{Error, Instance, Metric, Network, Points};

const SIDE: i64 = 1_000_000;

/// Points drawn uniformly from a square of side 10^6.
pub fn uniform(nodes: u32, seed: u64) -> Result<Generated, Error> {
    check_range("the number of nodes", nodes.into(), 1, MAX_NODES)?;
    let mut rng = Rng::with_seed(seed);
    let positions = (0..nodes).map(|_| anywhere(&mut rng)).collect();
    from_positions(positions, format!("{nodes} uniform points, seed {seed}"))
}

/// Points scattered round uniform centres, with a standard deviation of `10^6 / sqrt(nodes)`.
pub fn clustered(nodes: u32, clusters: u32, seed: u64) -> Result<Generated, Error> {
    check_range("the number of nodes", nodes.into(), 1, MAX_NODES)?;
    check_range("the number of clusters", clusters.into(), 1, nodes.into())?;
    let mut rng = Rng::with_seed(seed);
    let centres: Vec<_> = (0..clusters).map(|_| anywhere(&mut rng)).collect();
    let deviation = SIDE / i64::from(nodes.isqrt());
    let scatter = |_| centres[rng.u32(..clusters) as usize].map(|centre| centre + bell(deviation, &mut rng));
    let positions = (0..nodes).map(scatter).collect();
    from_positions(positions, format!("{nodes} points in {clusters} clusters, seed {seed}"))
}

fn anywhere(rng: &mut Rng) -> [i64; 2] {
    [rng.i64(0..SIDE), rng.i64(0..SIDE)]
}

/// A sum of twelve uniform draws: nearly normal, and free of any platform's logarithm.
fn bell(deviation: i64, rng: &mut Rng) -> i64 {
    (0..12).map(|_| rng.i64(0..=deviation)).sum::<i64>() - 6 * deviation
}

fn from_positions(positions: Vec<[i64; 2]>, description: String) -> Result<Generated, Error> {
    let coordinates = positions.iter().map(|&[x, y]| [x as f64, y as f64, 0.0]).collect();
    let network = Network::Points(Points::new(coordinates, Metric::Euclidean)?);
    let instance = Instance::new(numbered(positions.len()), network, 0)?;
    Ok(Generated { instance, positions, description })
}
