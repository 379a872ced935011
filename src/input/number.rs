//! Reads numbers as people write them, without passing costs through floating point.

use std::borrow::Cow;

use super::{Fault, Parsed, Setting, quoted, say};
use crate::Instance;
use crate::instance::Decimal;

/// A cost that is negative by less than this is a zero that was computed in floats, as 1 - cosine is.
const NOISE: f64 = 1e-6;

/// Which mark is the decimal one. The other may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Point,
    Comma,
    /// Nothing shows what a comma means, so one is refused.
    Unsure,
}

impl Notation {
    /// The notation that a cell proves: `1,5` and `1.234,5` do, but `1,234` and `12` do not.
    pub fn proved_by(cell: &str) -> Option<Self> {
        if !cell.contains(['.', ',']) {
            return None;
        }
        match [Self::Point, Self::Comma]
            .map(|notation| notation.plain(cell).is_some_and(|text| is_float(&text)))
        {
            [true, false] => Some(Self::Point),
            [false, true] => Some(Self::Comma),
            _ => None,
        }
    }

    /// The cell with a decimal point and no grouping, unless its marks are out of place.
    pub fn plain(self, cell: &str) -> Option<Cow<'_, str>> {
        if cell
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-' || (byte == b'.' && self != Self::Comma))
        {
            return Some(cell.into());
        }
        let (decimal, group) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
            Self::Unsure => ('.', ' '),
        };
        let unsigned = cell.strip_prefix(['-', '\u{2212}']);
        let digits = unsigned.unwrap_or(cell);
        let (whole, fraction) = digits.split_once(decimal).map_or((digits, None), |(a, b)| (a, Some(b)));
        let mut groups = whole.split([group, ' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}']);
        let first = groups.next()?;
        let mut plain = format!("{}{first}", if unsigned.is_some() { "-" } else { "" });
        for next in groups {
            let all_digits = first.bytes().chain(next.bytes()).all(|byte| byte.is_ascii_digit());
            if !all_digits || !(1..=3).contains(&first.len()) || first.starts_with('0') || next.len() != 3 {
                return None;
            }
            plain += next;
        }
        if let Some(fraction) = fraction {
            plain.push('.');
            plain += fraction;
        }
        Some(plain.into())
    }

    pub fn refusal(self, what: &str, cell: &str, line: usize) -> Fault {
        let cause = match self {
            _ if cell.is_empty() => return Fault::at(line, format!("the {what} is missing")),
            _ if !is_number(cell) || !cell.contains(['.', ',']) => say!("is not a number"),
            Self::Unsure => say!(
                "is ambiguous: write decimals with a point, and no thousands separator, or give {}",
                Setting::Decimal
            ),
            Self::Point => say!("has a decimal comma where a decimal point is expected"),
            Self::Comma => say!("has a decimal point, but other numbers have a decimal comma"),
        };
        Fault::at(line, say!("the {} {} {}", what, quoted(cell), cause))
    }
}

fn is_float(text: &str) -> bool {
    text.parse::<f64>().is_ok()
}

/// The value of a cell in either notation. `nan` and `inf` count.
pub(crate) fn rough_value(cell: &str) -> Option<f64> {
    if cell.starts_with(',') || cell.ends_with(',') {
        return None;
    }
    [Notation::Point, Notation::Comma].iter().find_map(|notation| notation.plain(cell)?.parse().ok())
}

pub(crate) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}

pub(crate) fn is_number(cell: &str) -> bool {
    rough_value(cell).is_some()
}

/// Whether a cell of a matrix says that there is no edge. `NaN` does not, as it is often a failed computation.
pub(crate) fn is_absent(cell: &str) -> bool {
    const WORDS: [&str; 11] =
        ["inf", "+inf", "infinity", "\u{221e}", "-", "\u{2013}", "\u{2014}", "null", "na", "n/a", "none"];
    match cell.as_bytes() {
        [] => true,
        [b'0'..=b'9', ..] => false,
        _ => WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell)),
    }
}

/// A count or a node number.
pub(crate) fn whole(word: &str, what: &str, line: usize) -> Parsed<usize> {
    word.parse().map_err(|_| match word {
        "" => Fault::at(line, format!("the {what} is missing")),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
            Fault::at(line, format!("the {what} {} is far over the limit", quoted(word)))
        }
        _ => Fault::at(line, format!("the {what} {} is not a whole number", quoted(word))),
    })
}

/// The index of a node in a file that numbers its `count` nodes from `first`.
pub(crate) fn node_index(word: &str, first: usize, count: usize, line: usize) -> Parsed<u32> {
    let number = whole(word, "node", line)?;
    match number.checked_sub(first) {
        Some(index) if index < count => Ok(index as u32),
        _ => Err(Fault::at(
            line,
            format!("node {number} is outside the range {first} to {}", first + count - 1),
        )),
    }
}

/// A cost, to 17 significant digits.
pub(crate) fn cost(cell: &str, notation: Notation, line: usize) -> Parsed<Decimal> {
    if cell.len() < 12
        && let Ok(digits) = cell.parse::<u64>()
    {
        return Ok(Decimal::new(digits, 0));
    }
    let refuse = |cause: &str| Fault::at(line, format!("the cost {} {cause}", quoted(cell)));
    let plain = notation.plain(cell).ok_or_else(|| notation.refusal("cost", cell, line))?;
    let (mut digits, mut decimals) = split_decimal(plain.strip_prefix(['-', '+']).unwrap_or(&plain))
        .ok_or_else(|| notation.refusal("cost", cell, line))?;
    if digits == 0 {
        return Ok(Decimal::ZERO);
    }
    if plain.starts_with('-') {
        let is_noise = plain.parse().is_ok_and(|value: f64| value > -NOISE);
        return if is_noise { Ok(Decimal::ZERO) } else { Err(refuse("is negative")) };
    }
    while decimals > 0 && digits % 10 == 0 {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    if decimals < 0 {
        let scale = 10u64.saturating_pow(decimals.unsigned_abs().min(20) as u32);
        (digits, decimals) = (digits.saturating_mul(scale), 0);
    }
    if decimals < 18 && u128::from(digits) > Instance::MAX_COST as u128 * 10u128.pow(decimals as u32) {
        return Err(refuse(&format!("is over the limit of {}", Instance::MAX_COST)));
    }
    Ok(Decimal::new(digits, u32::try_from(decimals).unwrap_or(u32::MAX)))
}

/// The cost in a line of a benchmark's file, unless each edge costs 1.
pub(crate) fn edge_cost(word: &str, unit_costs: bool, line: usize) -> Parsed<Decimal> {
    match word {
        _ if unit_costs => Ok(Decimal::ONE),
        "" => {
            Err(Fault::at(line, say!("the cost is missing; with {} each edge costs 1", Setting::UnitCosts)))
        }
        _ => cost(word, Notation::Unsure, line),
    }
}

/// A computed cost, as the shortest decimal that gives this float. The `f32` 0.1 is not the `f64` 0.1, but both are a tenth.
#[inline]
pub(crate) fn of_float<F: zmij::Float + Into<f64>>(value: F) -> Parsed<Decimal> {
    let wide: f64 = value.into();
    if wide == f64::from(wide as u16) {
        return Ok(Decimal::new(wide as u64, 0));
    }
    if !wide.is_finite() {
        return Err(Fault::new(format!("the cost `{wide}` is not a finite number")));
    }
    cost(zmij::Buffer::new().format_finite(value).trim_end_matches(".0"), Notation::Point, 0)
        .map_err(|fault| Fault::new(fault.cause))
}

/// The leading 17 digits of an unsigned decimal, and how many of them follow the point.
fn split_decimal(text: &str) -> Option<(u64, i64)> {
    let (mut digits, mut decimals, mut after_point, mut has_digit) = (0u64, 0i64, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if digits < 10u64.pow(16) => {
                digits = digits * 10 + u64::from(byte - b'0');
                decimals += i64::from(after_point);
                has_digit = true;
            }
            b'0'..=b'9' => decimals -= i64::from(!after_point),
            b'.' if !after_point => after_point = true,
            b'e' | b'E' => {
                decimals -= i64::from(text[offset + 1..].parse::<i32>().ok()?);
                break;
            }
            _ => return None,
        }
    }
    has_digit.then_some((digits, decimals))
}
