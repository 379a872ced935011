//! A cost as it was written.

use std::cmp::Ordering;
use std::num::NonZeroU64;

use super::Cost;

/// All that fit.
const POWERS_OF_TEN: [u64; 20] = {
    let (mut powers, mut index) = ([1; 20], 1);
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// `digits * 10^-decimals`, with up to 17 significant digits, packed in one word. That word is stored plus one, so that
/// an absent cost takes no more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal(NonZeroU64);

impl Decimal {
    pub const ZERO: Self = Self::new(0, 0);
    pub const ONE: Self = Self::new(1, 0);
    const DECIMALS_BITS: u32 = 6;
    /// Past this many decimals a cost is below every resolution anyway.
    const MAX_DECIMALS: u32 = 36;

    /// `digits` has no trailing zero unless `decimals` is 0, so that equal numbers are equal words.
    pub const fn new(digits: u64, decimals: u32) -> Self {
        let decimals = if decimals < Self::MAX_DECIMALS { decimals } else { Self::MAX_DECIMALS };
        Self(NonZeroU64::MIN.saturating_add(digits << Self::DECIMALS_BITS | decimals as u64))
    }

    /// A count of `10^-decimals`.
    pub fn from_units(units: Cost, decimals: u32) -> Self {
        let (mut digits, mut decimals) = (units as u64, decimals);
        while decimals > 0 && digits % 10 == 0 {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        Self::new(digits, decimals)
    }

    fn digits(self) -> u64 {
        (self.0.get() - 1) >> Self::DECIMALS_BITS
    }

    pub fn decimals(self) -> u32 {
        ((self.0.get() - 1) % (1 << Self::DECIMALS_BITS)) as u32
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        const DIVISORS: [f64; 1 << Decimal::DECIMALS_BITS] = {
            let (mut powers, mut index) = ([1.0; 1 << Decimal::DECIMALS_BITS], 1);
            while index < powers.len() {
                powers[index] = 10.0 * powers[index - 1];
                index += 1;
            }
            powers
        };
        self.digits() as i64 as f64 / DIVISORS[self.decimals() as usize]
    }

    pub fn by_value(&self, other: &Self) -> Ordering {
        self.to_f64().total_cmp(&other.to_f64())
    }

    /// The nearest count of `10^-decimals`, saturating.
    #[inline]
    pub fn units(self, decimals: u32) -> Cost {
        let digits = self.digits() as Cost;
        match decimals.checked_sub(self.decimals()) {
            Some(0) => digits,
            Some(added) => digits.saturating_mul(power_of_ten(added).unwrap_or(Cost::MAX)),
            None => power_of_ten(self.decimals() - decimals).map_or(0, |step| (digits + step / 2) / step),
        }
    }
}

/// `None` if it is too large for a [`Cost`].
#[inline]
fn power_of_ten(exponent: u32) -> Option<Cost> {
    POWERS_OF_TEN[..=Cost::MAX.ilog10() as usize].get(exponent as usize).map(|&power| power as Cost)
}
