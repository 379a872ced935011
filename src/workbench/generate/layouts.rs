//! Rectilinear graphs: grids and warehouses.

use fastrand::Rng;

use super::{Generated, MAX_NODES, Sketch, check_range, sample};
use crate::{Error, Instance};

/// Pick positions in an aisle between two cross aisles, one unit apart.
const SLOTS_PER_BLOCK: u32 = 15;
const AISLE_SPACING: i64 = 4;

/// A grid whose edges cost a random whole number from 1 to `max_cost`.
pub fn grid(rows: u32, columns: u32, max_cost: u64, seed: u64) -> Result<Generated, Error> {
    check_range("rows times columns", u64::from(rows) * u64::from(columns), 2, MAX_NODES)?;
    check_range("the largest cost", max_cost, 1, Instance::MAX_COST as u64)?;
    let mut rng = Rng::with_seed(seed);
    let mut sketch = Sketch::default();
    for row in 0..rows {
        for column in 0..columns {
            let node = sketch.node([column.into(), row.into()]);
            for (_, back) in [(column, 1), (row, columns)].into_iter().filter(|&(place, _)| place > 0) {
                sketch.edge(node - back, node, rng.i64(1..=max_cost as i64));
            }
        }
    }
    sketch.finish(format!("grid of {rows} by {columns}, costs 1 to {max_cost}, seed {seed}"))
}

/// An order-picking layout: parallel aisles, cut into blocks by cross aisles.
///
/// The stops are `picks` random positions and the depot, which is node 0, in a corner. The
/// crossings are Steiner nodes.
pub fn warehouse(aisles: u32, cross_aisles: u32, picks: u32, seed: u64) -> Result<Generated, Error> {
    check_range("the number of aisles", aisles.into(), 1, 1000)?;
    check_range("the number of cross aisles", cross_aisles.into(), 2, 500)?;
    let slots = aisles * (cross_aisles - 1) * SLOTS_PER_BLOCK;
    check_range("the number of picks in this layout", picks.into(), 1, slots.into())?;
    let mut picked = vec![false; slots as usize];
    for slot in sample(slots, picks, &mut Rng::with_seed(seed)) {
        picked[slot as usize] = true;
    }

    let mut picked = picked.into_iter();
    let mut sketch = Sketch::default();
    let mut stops = vec![0];
    let mut crossings_to_the_left = Vec::new();
    let block_length = SLOTS_PER_BLOCK + 1;
    for aisle in 0..aisles {
        let mut crossings = Vec::new();
        let mut below = None;
        for depth in 0..=(cross_aisles - 1) * block_length {
            let is_crossing = depth % block_length == 0;
            if !is_crossing && picked.next() != Some(true) {
                continue;
            }
            let node = sketch.node([i64::from(aisle) * AISLE_SPACING, depth.into()]);
            if is_crossing { &mut crossings } else { &mut stops }.push(node);
            if let Some((last, last_depth)) = below.replace((node, depth)) {
                sketch.edge(last, node, (depth - last_depth).into());
            }
        }
        for (&left, &right) in crossings_to_the_left.iter().zip(&crossings) {
            sketch.edge(left, right, AISLE_SPACING);
        }
        crossings_to_the_left = crossings;
    }
    let mut generated = sketch.finish(format!(
        "warehouse of {aisles} aisles, {cross_aisles} cross aisles, {picks} picks and a depot, seed {seed}"
    ))?;
    generated.instance.set_stops(stops)?;
    Ok(generated)
}
