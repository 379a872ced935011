//! Packs walks into a chunk's point: `max Σ λ_t` subject to `Σ λ_t t <= x` and `λ >= 0`.
//!
//! The point is in the graphical polyhedron if that reaches 1. Otherwise the duals are lengths under which every walk has
//! at least 1, and the point has less. This is the revised simplex method on a dense inverse, with walks generated as they
//! are needed. Its errors can only lose a cut, as each right-hand side is worked out anew.

use super::chunk::Chunk;
use super::order::OUTSIDE;
use super::walks::{Length, Walks};

/// A length of 1 as a whole number. A chunk has fewer than `2^9` edges, so no walk overflows.
const UNIT: f64 = (1 << 21) as f64;

/// A walk must be this much shorter than 1 to enter.
const MIN_GAIN: f64 = 1e-4;

const MIN_PIVOT: f64 = 1e-7;

/// The most by which values are raised to break ties, so that the simplex does not cycle.
const NOISE: f64 = 1e-6;

/// About five times the usual number.
const MAX_PIVOTS_PER_EDGE: usize = 30;

/// How many of the earlier walks may still enter.
const KEPT_WALKS: usize = 30;

/// The duals give most edges no length, and their shortest walks are wasteful. So walks are sought under lengths that lie
/// these shares of the way to valid ones, each if the one before finds none (Wentges 1997). Without that, the packing takes
/// over five times as many pivots.
const SMOOTHING: [f64; 3] = [0.8, 0.4, 0.0];

pub(super) struct Packing {
    point: Vec<f64>,
    /// The lengths that say that each stop has degree 2 or more.
    degree_sum: Vec<f64>,
    /// Of the lengths so far under which no walk is below 1, those that make the point shortest.
    valid: Vec<f64>,
    /// The inverse of the basis, by columns.
    inverse: Vec<f64>,
    /// Of the basic variables.
    values: Vec<f64>,
    duals: Vec<f64>,
    packed: f64,
    /// Walks that may enter, one after another.
    columns: Vec<f32>,
}

impl Packing {
    /// With no walks.
    pub fn new(chunk: &Chunk) -> Self {
        let count = chunk.edges.len();
        let mut inverse = vec![0.0; count * count];
        for diagonal in inverse.iter_mut().step_by(count + 1) {
            *diagonal = 1.0;
        }
        let is_inner_stop = |node: u8| node != OUTSIDE && chunk.is_stop[usize::from(node)];
        let stop_count = (0..chunk.node_count() as u8).filter(|&node| is_inner_stop(node)).count();
        let share = |end| if is_inner_stop(end) { 0.5 / stop_count as f64 } else { 0.0 };
        let mut random = fastrand::Rng::with_seed(0);
        Self {
            point: chunk.edges.iter().map(|edge| edge.x).collect(),
            degree_sum: chunk.edges.iter().map(|edge| share(edge.ends[0]) + share(edge.ends[1])).collect(),
            valid: Vec::new(),
            inverse,
            values: chunk.edges.iter().map(|edge| edge.x + NOISE * random.f64()).collect(),
            duals: vec![0.0; count],
            packed: 0.0,
            columns: Vec::new(),
        }
    }

    /// `Σ λ_t`.
    pub fn packed(&self) -> f64 {
        self.packed
    }

    /// The duals.
    pub fn lengths(&self) -> &[f64] {
        &self.duals
    }

    /// Goes on to the best packing with `walks`. `None` if that reaches `enough`, or the simplex fails.
    pub fn short_of(mut self, enough: f64, walks: &mut Walks) -> Option<Self> {
        let count = self.duals.len();
        self.valid = self.degree_sum.clone();
        for _ in 0..MAX_PIVOTS_PER_EDGE * count {
            if self.packed >= enough {
                break;
            }
            let (edge, &least) = self.duals.iter().enumerate().min_by(|a, b| a.1.total_cmp(b.1))?;
            if least < -MIN_PIVOT {
                // The slack of that edge enters.
                self.pivot(self.inverse[edge * count..][..count].to_vec(), -least)?;
            } else if let Some((column, gain)) = self.best_column() {
                self.pivot(self.in_basis(column), gain)?;
            } else if !SMOOTHING.into_iter().any(|share| self.generate(walks, share)) {
                return Some(self);
            }
        }
        None
    }

    fn best_column(&self) -> Option<(&[f32], f64)> {
        let duals = Vec::from_iter(self.duals.iter().map(|&dual| dual as f32));
        let columns = self.columns.chunks(duals.len()).map(|column| (column, dot(column, &duals)));
        let (column, _) = columns.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let length: f64 = column.iter().zip(&self.duals).map(|(&times, dual)| f64::from(times) * dual).sum();
        (length < 1.0 - MIN_GAIN / 2.0).then_some((column, 1.0 - length))
    }

    /// Says whether some walk is below 1 at `share` of the way from the duals to the valid lengths. It is then below 1
    /// under the duals too.
    fn generate(&mut self, walks: &mut Walks, share: f64) -> bool {
        let pairs = self.duals.iter().zip(&self.valid);
        let between = Vec::from_iter(pairs.map(|(dual, valid)| (dual + share * (valid - dual)).min(1.0)));
        let lengths = Vec::from_iter(between.iter().map(|length| (length * UNIT).round() as Length));
        let Some(shortest) = walks.measure(&lengths) else { return false };
        let shortest = f64::from(shortest) / UNIT;
        let of_point =
            |lengths: &[f64]| lengths.iter().zip(&self.point).map(|(length, x)| length * x).sum::<f64>();
        if shortest > 0.0 && of_point(&between) < shortest * of_point(&self.valid) {
            self.valid = between.iter().map(|length| length / shortest).collect();
        }
        let found = walks.shorter_than(((1.0 - MIN_GAIN) * UNIT) as Length, &lengths);
        self.columns.drain(..self.columns.len().saturating_sub(KEPT_WALKS * lengths.len()));
        self.columns.extend(found.iter().flatten().map(|&times| f32::from(times)));
        !found.is_empty()
    }

    /// `column` in terms of the basis.
    fn in_basis(&self, column: &[f32]) -> Vec<f64> {
        let mut sum = vec![0.0; column.len()];
        for (&times, of_edge) in column.iter().zip(self.inverse.chunks(column.len())) {
            if times != 0.0 {
                add_multiple(&mut sum, times.into(), of_edge);
            }
        }
        sum
    }

    /// Brings in a column, given in terms of the basis, that adds `gain` for each unit. `None` if nothing blocks it.
    fn pivot(&mut self, mut column: Vec<f64>, gain: f64) -> Option<()> {
        let blocking = (0..column.len()).filter(|&row| column[row] > MIN_PIVOT);
        let ratios = blocking.map(|row| (row, self.values[row].max(0.0) / column[row]));
        let (row, step) = ratios.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let pivot = column[row];
        // So the updates below leave the entering variable's numbers in its row.
        column[row] -= 1.0;
        self.packed += gain * step;
        add_multiple(&mut self.values, -step, &column);
        for (of_edge, dual) in self.inverse.chunks_mut(column.len()).zip(&mut self.duals) {
            let rate = of_edge[row] / pivot;
            if rate.abs() > 1e-13 {
                *dual += gain * rate;
                add_multiple(of_edge, -rate, &column);
            }
        }
        Some(())
    }
}

fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += factor * value;
    }
}

/// In lanes, as a compiler may not reorder a sum of floats.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let (a_blocks, a_rest) = a.as_chunks::<8>();
    let (b_blocks, b_rest) = b.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..8 {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    lanes.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}
