//! Turns the cells of a cost matrix into a network.

use super::arcs::Asymmetry;
use super::description::Notes;
use super::error::Parsed;
use super::number::Amount;
use super::{Draft, scale};
use crate::{Cost, Edge, Matrix, Network};

/// Which cells of each row a matrix lists. Diagonal cells are never stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Full,
    Lower,
    Upper,
}

/// The cells off the diagonal, row by row.
#[derive(Default)]
pub(super) struct Grid {
    amounts: Vec<Amount>,
    absent: Vec<bool>,
}

impl Grid {
    /// Adds the next cell; `None` is no edge.
    pub fn push(&mut self, amount: Option<Amount>) {
        self.amounts.push(amount.unwrap_or(Amount::ZERO));
        self.absent.push(amount.is_none());
    }

    /// The grid must hold all of its `part` for this many names.
    pub fn into_draft(
        self,
        part: Part,
        names: Vec<String>,
        undirected: bool,
        notes: &mut Notes,
    ) -> Parsed<Draft> {
        let count = names.len();
        let decimals = scale::choose_decimals(&self.amounts, notes);
        let cell = |index: usize| (!self.absent[index]).then(|| self.amounts[index].units(decimals));
        let mut asymmetry = Asymmetry::default();
        let mut cost = |high: u32, low: u32| -> Option<Cost> {
            let (row, column) = (high as usize, low as usize);
            match part {
                Part::Lower => cell(row * (row - 1) / 2 + column),
                Part::Upper => cell(column * (2 * count - column - 1) / 2 + row - column - 1),
                Part::Full => {
                    let both = [cell(column * (count - 1) + row - 1), cell(row * (count - 1) + column)];
                    asymmetry.cheaper(&names, [low, high], both, decimals)
                }
            }
        };
        let mut zeros = 0;
        let mut counting = |high, low| cost(high, low).inspect(|&cost| zeros += usize::from(cost == 0));
        let network = if self.absent.contains(&true) {
            let pairs = (0..count as u32).flat_map(|v| (0..v).map(move |u| (u, v)));
            Network::Sparse(pairs.filter_map(|(u, v)| Some(Edge { u, v, cost: counting(v, u)? })).collect())
        } else {
            Network::Matrix(Matrix::from_fn(count, |high, low| counting(high, low).unwrap_or(0))?)
        };
        asymmetry.settle(undirected, notes)?;
        let pairs = count * count.saturating_sub(1) / 2;
        if zeros > 0 && zeros * 10 >= pairs {
            notes.warnings.push(format!(
                "{zeros} of the {pairs} pairs of nodes are at distance zero; zero is a cost and not an absent \
                 edge, which a CSV matrix writes as an empty cell or `inf`"
            ));
        }
        Ok(Draft::new(names, network, decimals))
    }

    /// Reads a full grid with one triangle wholly absent as the other triangle alone.
    pub fn without_blank_half(self, count: usize) -> (Self, Part) {
        let is_lower = |index: usize| index % (count - 1) < index / (count - 1);
        let is_blank =
            |lower| (0..self.absent.len()).all(|index| self.absent[index] || is_lower(index) != lower);
        let part = match (is_blank(true), is_blank(false)) {
            (true, false) => Part::Upper,
            (false, true) => Part::Lower,
            _ => return (self, Part::Full),
        };
        let kept = (0..self.absent.len()).filter(|&index| is_lower(index) == (part == Part::Lower));
        let (amounts, absent) = kept.map(|index| (self.amounts[index], self.absent[index])).unzip();
        (Self { amounts, absent }, part)
    }
}
