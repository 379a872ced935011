//! Turns floats into the decimals that they print as.

use crate::Instance;
use crate::input::error::{Fault, Parsed};
use crate::input::number;
use crate::input::values::Costs;
use crate::instance::{Decimal, POWERS_OF_TEN};

/// The bits of a float's significand, and the digits of a decimal that always survives as such a float.
const DOUBLE: (u32, i32) = (f64::MANTISSA_DIGITS, f64::DIGITS as i32);
const SINGLE: (u32, i32) = (f32::MANTISSA_DIGITS, f32::DIGITS as i32);

impl Costs {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Double(costs) => costs.len(),
            Self::Single(costs) => costs.len(),
        }
    }

    pub(super) fn value(&self, index: usize) -> f64 {
        match self {
            Self::Double(costs) => costs[index],
            Self::Single(costs) => costs[index].into(),
        }
    }

    /// The float of this width that is nearest to `value`.
    pub(super) fn nearest(&self, value: f64) -> f64 {
        if matches!(self, Self::Single(_)) { f64::from(value as f32) } else { value }
    }

    /// The fault has no line.
    #[inline]
    pub(super) fn decimal(&self, index: usize) -> Parsed<Decimal> {
        match self {
            Self::Double(costs) => {
                shortest(costs[index], DOUBLE).map_or_else(|| number::of_float(costs[index]), Ok)
            }
            Self::Single(costs) => {
                shortest(costs[index].into(), SINGLE).map_or_else(|| number::of_float(costs[index]), Ok)
            }
        }
        .map_err(|fault| Fault::new(fault.cause))
    }
}

/// What printing and parsing `value` would give, but much sooner, as a matrix has millions. `None` leaves the value to
/// that way: one that is faulty, very small or large, or at a tie.
///
/// It rounds the value to ever more decimals, until the result is nearer to it than to the next float.
fn shortest(value: f64, (bits, sure_digits): (u32, i32)) -> Option<Decimal> {
    if value == f64::from(value as u16) {
        return Some(Decimal::new(value as u64, 0));
    }
    if !(5e-4..=Instance::MAX_COST as f64).contains(&value) {
        return None;
    }
    // The value is `significand / 2^shift`, and its neighbours are one unit of that away, unless it is a power of two.
    let exponent = (value.to_bits() >> 52) as i32 - 1023;
    let significand = (value.to_bits() << 11 | 1 << 63) >> (64 - bits);
    let shift = u32::try_from(bits as i32 - 1 - exponent).ok().filter(|_| significand != 1 << (bits - 1))?;
    // Fewer decimals than these would only show as zeros at the end.
    let first = (sure_digits - 2 - (exponent * 30_103).div_euclid(100_000)).max(0);
    let one = 1 << shift;
    for (decimals, &power) in POWERS_OF_TEN.iter().enumerate().skip(first as usize) {
        let fraction = significand.wrapping_mul(power) % one;
        let twice_the_error = 2 * fraction.min(one - fraction);
        if twice_the_error <= power {
            let digits = (u128::from(significand) * u128::from(power) + u128::from(one / 2)) >> shift;
            let is_tie = twice_the_error == power || twice_the_error == one;
            return (!is_tie).then(|| Decimal::from_units(digits as i64, decimals as u32));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_the_decimal_that_it_prints_as() {
        let (mut rng, mut quick) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..400_000 {
            let (size, step) = (10f64.powf(18.0 * rng.f64() - 6.5), 10f64.powi(rng.i32(0..16)));
            let near_a_power =
                f64::from_bits((size.log2().round().exp2().to_bits() as i64 + rng.i64(-2..=2)) as u64);
            let value = [size, (size * step).round() / step, (size * 64.0).round() / 64.0, near_a_power]
                [rng.usize(..4)];
            let same = |found: Parsed<Decimal>, printed: Parsed<Decimal>| {
                assert_eq!(found.ok(), printed.ok(), "{value}")
            };
            same(Costs::Double(vec![value]).decimal(0), number::of_float(value));
            same(Costs::Single(vec![value as f32]).decimal(0), number::of_float(value as f32));
            quick += usize::from(shortest(value, DOUBLE).is_some());
        }
        assert!(quick > 250_000, "{quick}");
    }
}
