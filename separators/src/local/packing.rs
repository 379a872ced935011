//! Packs walks under a point, by the simplex method with column generation.

use super::walks::Walks;

const TOLERANCE: f64 = 1e-9;

/// Edge lengths under which every walk is at least 1 long and `capacities` is shortest, if that is
/// clearly below 1. They are the duals of: maximise `Σ λ_w` with `Σ λ_w · w <= capacities`.
pub(super) fn separating_lengths(walks: &mut Walks, capacities: &[f64]) -> Option<Vec<f64>> {
    let size = capacities.len();
    let mut inverse: Vec<Vec<f64>> =
        (0..size).map(|row| (0..size).map(|column| f64::from(row == column)).collect()).collect();
    // Unequal nudges keep the simplex method from cycling.
    let mut values: Vec<_> =
        (0..).zip(capacities).map(|(row, x)| x + 1e-7 * f64::from(1 + row * 37 % 41)).collect();
    let (mut lengths, mut packed) = (vec![0.0; size], 0.0);
    for _ in 0..10 * size {
        let (gain, column) = match (0..size).find(|&edge| lengths[edge] < -TOLERANCE) {
            Some(edge) => (-lengths[edge], (0..size).map(|row| f64::from(row == edge)).collect()),
            None => {
                // Leaning towards the heavy edges gives walks of which more can be packed.
                let leaning: Vec<_> =
                    lengths.iter().zip(capacities).map(|(length, x)| length + 1e-8 / (x + 0.01)).collect();
                let (least, walk) = walks.shortest(&leaning);
                let gain = 1.0 - dot(&lengths, &walk);
                if least.is_infinite() || gain < 1e-6 {
                    return Some(lengths);
                }
                (gain, walk)
            }
        };
        let direction: Vec<_> = inverse.iter().map(|row| dot(row, &column)).collect();
        let step = |row: usize| values[row] / direction[row];
        let leaving =
            (0..size).filter(|&row| direction[row] > 1e-7).min_by(|&a, &b| step(a).total_cmp(&step(b)))?;
        let (step, pivot_row) = (
            step(leaving),
            inverse[leaving].iter().map(|entry| entry / direction[leaving]).collect::<Vec<_>>(),
        );
        for ((row, value), &factor) in
            inverse.iter_mut().zip(&mut values).zip(&direction).filter(|entry| *entry.1 != 0.0)
        {
            *value -= step * factor;
            row.iter_mut().zip(&pivot_row).for_each(|(entry, pivot)| *entry -= factor * pivot);
        }
        lengths.iter_mut().zip(&pivot_row).for_each(|(length, pivot)| *length += gain * pivot);
        (values[leaving], inverse[leaving]) = (step, pivot_row);
        packed += gain * step;
        if packed > 0.9995 {
            return None;
        }
    }
    None
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
