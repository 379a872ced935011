//! Pivot MDS: the two main axes of the nodes' distances to the pivots.

use super::{Pivots, Place, apart};

const POWER_ITERATIONS: usize = 200;

/// A first place for each node, in units of cost, with the longer axis first.
pub(super) fn project(pivots: &Pivots) -> Vec<Place> {
    let columns = centred_squares(&pivots.distances);
    let gram: Vec<Vec<f64>> = columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let mut random = fastrand::Rng::with_seed(0);
    let mut places = vec![[0.0; 2]; columns[0].len()];
    let mut previous = vec![0.0; columns.len()];
    for axis in 0..2 {
        let mut direction: Vec<f64> = columns.iter().map(|_| random.f64() - 0.5).collect();
        let mut eigenvalue = 0.0;
        for _ in 0..POWER_ITERATIONS {
            direction = gram.iter().map(|row| dot(row, &direction)).collect();
            let overlap = dot(&direction, &previous);
            direction.iter_mut().zip(&previous).for_each(|(value, old)| *value -= overlap * old);
            eigenvalue = dot(&direction, &direction).sqrt().max(f64::MIN_POSITIVE);
            direction.iter_mut().for_each(|value| *value /= eigenvalue);
        }
        // The eigenvalue grows as the fourth power of the extent, and the projection as its square.
        let shrink = eigenvalue.powf(-0.25);
        for (column, weight) in columns.iter().zip(&direction) {
            places.iter_mut().zip(column).for_each(|(place, value)| place[axis] += value * weight * shrink);
        }
        previous = direction;
    }
    let wanted: f64 = pivots.distances[0].iter().map(|&distance| f64::from(distance)).sum();
    let drawn: f64 = places.iter().map(|&place| apart(place, places[pivots.nodes[0]])).sum();
    let scale = if drawn > 0.0 { wanted / drawn } else { 0.0 };
    // Nodes that start on one spot or one line could never leave it.
    let jitter = 1e-3 * wanted / (places.len() as f64).powi(2);
    places.iter().map(|place| place.map(|value| value * scale + jitter * random.f64())).collect()
}

/// Squared distances, shifted so that each node's and each pivot's sum to zero.
fn centred_squares(distances: &[Vec<f32>]) -> Vec<Vec<f64>> {
    let centre = |column: &Vec<f32>| {
        let squares = column.iter().map(|&distance| f64::from(distance).powi(2));
        let mean = squares.clone().sum::<f64>() / column.len() as f64;
        squares.map(|square| square - mean).collect()
    };
    let mut columns: Vec<Vec<f64>> = distances.iter().map(centre).collect();
    for node in 0..columns[0].len() {
        let mean = columns.iter().map(|column| column[node]).sum::<f64>() / columns.len() as f64;
        columns.iter_mut().for_each(|column| column[node] -= mean);
    }
    columns
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
