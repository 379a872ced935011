//! Rows of the simplex tableau: how a sum of columns changes as the nonbasic variables leave their bounds.

use std::ptr::null_mut;

use highs_sys::*;

use super::Lp;

/// A smaller rate is rounding noise, or moves nothing.
const MIN_RATE: f64 = 1e-4;

/// A nonbasic column or row that can move a sum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lever {
    /// Its number in the [`Tableau`].
    pub variable: u32,
    /// The change of the sum, for each unit by which the variable leaves its bound.
    pub rate: f64,
    /// The rise of the objective for that unit.
    pub reduced_cost: f64,
}

/// The tableau of an LP's last solve. Variables are numbered columns first, then rows.
pub(crate) struct Tableau<'a> {
    lp: &'a mut Lp,
    /// For each basic column, its place in the basis.
    places: Vec<Option<usize>>,
    /// For each variable, 1 if it may rise from its bound, -1 if it may fall, and 0 if it is basic or fixed.
    directions: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// The matrix by rows.
    starts: Vec<HighsInt>,
    indices: Vec<HighsInt>,
    values: Vec<f64>,
}

impl Lp {
    /// `None` if HiGHS holds no basis, or no solution.
    pub fn tableau(&mut self) -> Option<Tableau<'_>> {
        let (columns, rows, entries) = (self.column_count(), self.row_count(), self.nonzero_count());
        let (basis, mut places) = (self.basis()?, vec![None; columns]);
        for (place, variable) in self.basic_variables()?.into_iter().enumerate().filter(|basic| basic.1 >= 0)
        {
            places[variable as usize] = Some(place);
        }
        let [mut lower, mut upper, mut reduced_costs] = [(); 3].map(|()| vec![0.0; columns + rows]);
        let (mut starts, mut indices) = (vec![entries as HighsInt; rows + 1], vec![0; entries]);
        let (mut values, mut count, mut nonzeros) = (vec![0.0; entries], 0, 0);
        let (handle, last) = (self.handle(), |count: usize| count as HighsInt - 1);
        let (lowers, uppers, duals) = (lower.as_mut_ptr(), upper.as_mut_ptr(), reduced_costs.as_mut_ptr());
        let codes = unsafe {
            [
                Highs_getSolution(handle, null_mut(), duals, null_mut(), duals.add(columns)),
                Highs_getColsByRange(
                    handle,
                    0,
                    last(columns),
                    &mut count,
                    null_mut(),
                    lowers,
                    uppers,
                    &mut nonzeros,
                    null_mut(),
                    null_mut(),
                    null_mut(),
                ),
                Highs_getRowsByRange(
                    handle,
                    0,
                    last(rows),
                    &mut count,
                    lowers.add(columns),
                    uppers.add(columns),
                    &mut nonzeros,
                    starts.as_mut_ptr(),
                    indices.as_mut_ptr(),
                    values.as_mut_ptr(),
                ),
            ]
        };
        let direction = |(variable, &status): (usize, &u8)| match HighsInt::from(status) {
            _ if lower[variable] == upper[variable] => 0.0,
            status => {
                f64::from(status == kHighsBasisStatusLower) - f64::from(status == kHighsBasisStatusUpper)
            }
        };
        let directions = basis.columns.iter().chain(&basis.rows).enumerate().map(direction).collect();
        (!codes.contains(&STATUS_ERROR)).then_some(Tableau {
            lp: self,
            places,
            directions,
            reduced_costs,
            starts,
            indices,
            values,
        })
    }
}

impl Tableau<'_> {
    /// What can move the sum of these columns, each with its coefficient.
    pub fn levers(&mut self, sum: &[(u32, f64)]) -> Vec<Lever> {
        let (columns, rows) = (self.places.len(), self.starts.len() - 1);
        let (mut rates, mut basic_part) = (vec![0.0; columns + rows], vec![0.0; rows]);
        for &(column, coefficient) in sum {
            rates[column as usize] = coefficient;
            self.places[column as usize].into_iter().for_each(|place| basic_part[place] = coefficient);
        }
        let (of_columns, of_rows) = rates.split_at_mut(columns);
        let (rhs, solution) = (basic_part.as_ptr(), of_rows.as_mut_ptr());
        if unsafe { Highs_getBasisTransposeSolve(self.lp.handle(), rhs, solution, null_mut(), null_mut()) }
            == STATUS_ERROR
        {
            return Vec::new();
        }
        for (multiplier, range) in of_rows.iter().zip(self.starts.windows(2)).filter(|row| *row.0 != 0.0) {
            for entry in range[0] as usize..range[1] as usize {
                of_columns[self.indices[entry] as usize] -= multiplier * self.values[entry];
            }
        }
        let variables = rates.iter().zip(&self.directions).zip(&self.reduced_costs);
        let levers = (0..).zip(variables).map(|(variable, ((rate, direction), reduced_cost))| Lever {
            variable,
            rate: rate * direction,
            reduced_cost: reduced_cost.abs(),
        });
        levers.filter(|lever| lever.rate.abs() > MIN_RATE).collect()
    }
}
