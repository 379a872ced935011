//! Turns the cells of a cost matrix into a network.

use super::asymmetry::Asymmetry;
use super::derive::{Costed, Networks};
use crate::input::Draft;
use crate::instance::scale::{Survey, Travel, WrittenEdge};
use crate::instance::{Decimal, Source, Unrounded};
use crate::{Cost, Edge, Matrix, Network};

/// Which cells of each row a matrix lists. Diagonal cells are never stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Full,
    Lower,
    Upper,
}

/// The cells off the diagonal, row by row. `None` is no edge.
#[derive(Default)]
pub(crate) struct Grid(pub Vec<Option<Decimal>>);

impl Grid {
    /// The costs from `low` to `high` and back.
    #[inline]
    fn both_ways(&self, part: Part, count: usize, high: u32, low: u32) -> [Option<Decimal>; 2] {
        let (row, column) = (high as usize, low as usize);
        match part {
            Part::Lower => [self.0[row * (row - 1) / 2 + column]; 2],
            Part::Upper => [self.0[column * (2 * count - column - 1) / 2 + row - column - 1]; 2],
            Part::Full => [self.0[column * (count - 1) + row - 1], self.0[row * (count - 1) + column]],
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
        places.enumerate().filter_map(|(index, ends)| Some((ends, self.0[index]?)))
    }

    /// The grid must hold all of its `part` for this many names. Its rows are origins.
    pub fn into_draft(self, part: Part, names: Vec<String>, undirected: bool) -> Draft {
        let count = names.len();
        let is_sparse = self.0.contains(&None);
        let survey = Survey::new(count, self.0.iter().flatten().copied());
        let scale = survey.scale(self.entries(part, count as u32), Travel::BothWays);
        let mut asymmetry = Asymmetry::default();
        let mut cost = |high: u32, low: u32| -> Option<Cost> {
            let both = self.both_ways(part, count, high, low).map(|cost| Some(cost?.units(scale.decimals)));
            asymmetry.cheaper([low, high], both)
        };
        let pairs = (0..count as u32).flat_map(|high| (0..high).map(move |low| (high, low)));
        let network = if is_sparse {
            Network::Sparse(
                pairs.clone().filter_map(|(v, u)| Some(Edge { u, v, cost: cost(v, u)? })).collect(),
            )
        } else {
            Network::Matrix(Matrix::unchecked(count, |high, low| cost(high, low).unwrap_or(0)))
        };
        let both_ways = pairs.map(|(high, low)| self.both_ways(part, count, high, low));
        let is_directed = asymmetry.example.is_some() && !both_ways.clone().all(differ_by_noise);
        let cheaper = |both: [Option<Decimal>; 2]| both.into_iter().flatten().min_by(Decimal::by_value);
        let triangle =
            || Unrounded::Triangle(both_ways.map(|both| cheaper(both).unwrap_or(Decimal::ZERO)).collect());
        // Directions that are obeyed bring a source of their own.
        let source =
            Source::new(scale, || if undirected || !is_directed { triangle() } else { Unrounded::Same });
        let directed = is_directed.then(|| self.into_directed(count, &survey, is_sparse));
        Draft::of_networks(names, Networks { main: Costed { network, source }, directed, asymmetry })
    }

    /// For a full grid.
    fn into_directed(self, count: usize, survey: &Survey, is_sparse: bool) -> Costed {
        let entries = self.entries(Part::Full, count as u32);
        if is_sparse {
            return Costed::of_arcs(entries, count);
        }
        let scale = survey.scale(entries, Travel::AllArcs);
        let mut costs = self.0.iter().flatten().map(|cost| cost.units(scale.decimals));
        let network = Network::Matrix(Matrix::directed_unchecked(count, |_, _| costs.next().unwrap_or(0)));
        let written = self.0.into_iter().map(|cost| cost.unwrap_or(Decimal::ZERO));
        Costed { network, source: Source::new(scale, || Unrounded::Square(count, written.collect())) }
    }

    /// Reads a full grid with one triangle wholly absent as the other triangle alone.
    pub fn without_blank_half(self, count: usize) -> (Self, Part) {
        let half = |is_lower: bool| {
            let cells = self.0.iter().enumerate();
            cells
                .filter(move |(index, _)| (index % (count - 1) < index / (count - 1)) == is_lower)
                .map(|it| *it.1)
        };
        match [true, false].map(|is_lower| half(is_lower).all(|cell| cell.is_none())) {
            [true, false] => (Self(half(false).collect()), Part::Upper),
            [false, true] => (Self(half(true).collect()), Part::Lower),
            _ => (self, Part::Full),
        }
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
