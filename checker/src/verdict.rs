//! What a check ends with.

use std::fmt::{self, Display};

/// What an accepted proof shows. Costs are in units of `10^-decimals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// No route costs less. `None` if there is no route at all.
    pub bound: Option<i64>,
    /// The cost of the proof's route, if it has one.
    pub cost: Option<i64>,
    /// As in [`Instance::decimals`](crate::Instance::decimals).
    pub decimals: u8,
}

impl Verdict {
    /// `optimal` if the route meets the bound, `infeasible` if there is no route at all, and otherwise `bounded`.
    pub fn status(&self) -> &'static str {
        match self.bound {
            None => "infeasible",
            Some(bound) if self.cost == Some(bound) => "optimal",
            Some(_) => "bounded",
        }
    }

    /// `units` as a decimal number, with no zeros at the end of its fraction.
    fn amount(&self, units: i64) -> String {
        let decimals = usize::from(self.decimals);
        let digits = format!("{:0width$}", units.unsigned_abs(), width = decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        let (sign, fraction) = (if units < 0 { "-" } else { "" }, fraction.trim_end_matches('0'));
        format!("{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." })
    }
}

impl Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: ", self.status())?;
        let Some(bound) = self.bound else { return out.write_str("there is no route") };
        if let Some(cost) = self.cost {
            write!(out, "the route costs {}, and ", self.amount(cost))?;
        }
        write!(out, "no route costs less than {}", self.amount(bound))
    }
}

/// The first thing wrong with a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// In the text after decompression, counted from 1.
    pub line: u64,
    /// The cause.
    pub message: String,
}

impl Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for Fault {}
