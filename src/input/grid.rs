//! Turns the cells of a cost matrix into a network.

use super::asymmetry::Asymmetry;
use super::draft::{Directed, Draft};
use crate::instance::scale::{Survey, Travel, WrittenEdge};
use crate::instance::{Decimal, Source, Unrounded};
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
    costs: Vec<Decimal>,
    absent: Vec<bool>,
}

impl Grid {
    /// Adds the next cell; `None` is no edge.
    #[inline]
    pub fn push(&mut self, cost: Option<Decimal>) {
        self.costs.push(cost.unwrap_or(Decimal::ZERO));
        self.absent.push(cost.is_none());
    }

    /// Adds the cells of `more` after its own.
    pub fn append(&mut self, mut more: Self) {
        self.costs.append(&mut more.costs);
        self.absent.append(&mut more.absent);
    }

    fn cell(&self, index: usize) -> Option<Decimal> {
        (!self.absent[index]).then(|| self.costs[index])
    }

    /// The costs from `low` to `high` and back.
    #[inline]
    fn both_ways(&self, part: Part, count: usize, high: u32, low: u32) -> [Option<Decimal>; 2] {
        let (row, column) = (high as usize, low as usize);
        match part {
            Part::Lower => [self.cell(row * (row - 1) / 2 + column); 2],
            Part::Upper => [self.cell(column * (2 * count - column - 1) / 2 + row - column - 1); 2],
            Part::Full => [self.cell(column * (count - 1) + row - 1), self.cell(row * (count - 1) + column)],
        }
    }

    /// The cells that are not absent.
    fn entries(&self, part: Part, count: u32) -> impl Iterator<Item = WrittenEdge> + Clone {
        let columns = move |row| match part {
            Part::Full => 0..count,
            Part::Lower => 0..row,
            Part::Upper => row..count,
        };
        let places = (0..count).flat_map(move |u| columns(u).filter(move |&v| v != u).map(move |v| [u, v]));
        places.enumerate().filter_map(|(index, ends)| Some((ends, self.cell(index)?)))
    }

    /// The grid must hold all of its `part` for this many names. Its rows are origins.
    pub fn into_draft(self, part: Part, names: Vec<String>, undirected: bool) -> Draft {
        let count = names.len();
        let present = self.costs.iter().zip(&self.absent).filter(|(_, is_absent)| !**is_absent);
        let survey = Survey::new(count, present.map(|(&cost, _)| cost));
        let scale = survey.scale(self.entries(part, count as u32), Travel::BothWays);
        let mut asymmetry = Asymmetry::default();
        let mut cost = |high: u32, low: u32| -> Option<Cost> {
            let both = self.both_ways(part, count, high, low).map(|cost| Some(cost?.units(scale.decimals)));
            asymmetry.cheaper(&names, [low, high], both, scale.decimals)
        };
        let pairs = (0..count as u32).flat_map(|high| (0..high).map(move |low| (high, low)));
        let network = if self.absent.contains(&true) {
            Network::Sparse(
                pairs.clone().filter_map(|(v, u)| Some(Edge { u, v, cost: cost(v, u)? })).collect(),
            )
        } else {
            Network::Matrix(Matrix::unchecked(count, |high, low| cost(high, low).unwrap_or(0)))
        };
        let is_noise = |(high, low)| differ_by_noise(self.both_ways(part, count, high, low));
        if asymmetry.example().is_some() && pairs.clone().all(is_noise) {
            asymmetry = Asymmetry::default();
        }
        let cheaper = |(high, low)| {
            let both = self.both_ways(part, count, high, low);
            both.into_iter().flatten().min_by(Decimal::by_value).unwrap_or(Decimal::ZERO)
        };
        // Directions that are obeyed bring a source of their own.
        let is_kept = undirected || asymmetry.example().is_none();
        let unrounded =
            || if is_kept { Unrounded::Triangle(pairs.map(cheaper).collect()) } else { Unrounded::Same };
        let source = Source::new(scale, unrounded);
        let directed = self.into_directed(count, &survey, asymmetry);
        Draft { directed, ..Draft::new(names, network, source) }
    }

    /// `None` without asymmetry, which only a full grid can have.
    fn into_directed(self, count: usize, survey: &Survey, asymmetry: Asymmetry) -> Option<Directed> {
        asymmetry.example()?;
        let entries = self.entries(Part::Full, count as u32);
        if self.absent.contains(&true) {
            return Directed::of_arcs(&entries.collect(), count, asymmetry);
        }
        let scale = survey.scale(entries, Travel::AllArcs);
        let mut costs = self.costs.iter().map(|cost| cost.units(scale.decimals));
        let network = Network::Matrix(Matrix::directed_unchecked(count, |_, _| costs.next().unwrap_or(0)));
        let source = Source::new(scale, || Unrounded::Square(count, self.costs));
        Some(Directed { network, source, asymmetry })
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
        let (costs, absent) = kept.map(|index| (self.costs[index], self.absent[index])).unzip();
        (Self { costs, absent }, part)
    }
}

/// Whether two directions differ at most in the last digits of the floats that they were printed from.
fn differ_by_noise(costs: [Option<Decimal>; 2]) -> bool {
    const DOUBLE_NOISE: f64 = 4.0 * f64::EPSILON;
    const SINGLE_NOISE: f64 = 2.0 * f32::EPSILON as f64;
    let [Some(out), Some(back)] = costs else { return costs == [None; 2] };
    // Whole numbers and amounts of money may be large, and are meant to the last digit.
    let noise = if out.decimals().max(back.decimals()) > 3 { SINGLE_NOISE } else { DOUBLE_NOISE };
    (out.to_f64() - back.to_f64()).abs() <= noise * out.to_f64()
}
