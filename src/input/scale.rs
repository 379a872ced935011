//! Chooses the unit in which decimal costs become whole numbers.

use super::description::Notes;
use super::error::counted;
use super::number::Amount;
use crate::Instance;

pub(super) const MAX_DECIMALS: u32 = 18;
/// The significant digits that the median cost keeps when costs must be rounded.
const ROUNDED_DIGITS: u32 = 7;
/// A relative error this small comes from floating point, not from the data.
const NOISE: f64 = 1e-13;

/// The fewest decimals that hold every amount exactly, if the largest then stays in range.
/// Otherwise amounts are rounded, and the notes say so.
pub(super) fn choose_decimals(amounts: &[Amount], notes: &mut Notes) -> u32 {
    let written = amounts.iter().map(|amount| amount.decimals()).max().unwrap_or(0);
    if written == 0 {
        return 0;
    }
    let mut finest = written.min(MAX_DECIMALS);
    for amount in amounts {
        while finest > 0 && amount.units(finest) > Instance::MAX_COST {
            finest -= 1;
        }
    }
    if finest == written {
        return written;
    }
    let decimals = without_noise(amounts, finest).unwrap_or_else(|| rounded(amounts, finest, notes));
    notes.resolution = Some(step(decimals));
    decimals
}

/// `10^-decimals`, which prints as it is written.
pub(super) fn step(decimals: u32) -> f64 {
    1.0 / 10u64.pow(decimals) as f64
}

/// The fewest decimals, up to `finest`, at which rounding removes nothing but noise.
fn without_noise(amounts: &[Amount], finest: u32) -> Option<u32> {
    (0..=finest).find(|&decimals| {
        amounts.iter().filter(|amount| amount.decimals() > decimals).all(|amount| {
            let value = amount.to_f64();
            (amount.units(decimals) as f64 * step(decimals) - value).abs() <= NOISE * value
        })
    })
}

fn rounded(amounts: &[Amount], finest: u32, notes: &mut Notes) -> u32 {
    let mut positive: Vec<_> = amounts.iter().copied().filter(|&amount| amount != Amount::ZERO).collect();
    let middle = (positive.len() - 1) / 2;
    let median = *positive.select_nth_unstable_by(middle, |a, b| a.to_f64().total_cmp(&b.to_f64())).1;
    let keeps = |digits: u32, decimals: u32| median.units(decimals) >= 10i64.pow(digits - 1);
    let decimals = (0..finest).find(|&decimals| keeps(ROUNDED_DIGITS, decimals)).unwrap_or(finest);
    let vanished = positive.iter().filter(|amount| amount.units(decimals) == 0).count();
    if vanished > 0 || !keeps(ROUNDED_DIGITS - 2, decimals) {
        notes.warnings.push(format!(
            "the costs differ so much in size that they were rounded to {}, which turned {} into zero",
            step(decimals),
            counted(vanished, "cost"),
        ));
    }
    decimals
}
