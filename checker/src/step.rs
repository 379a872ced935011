//! A *step*: a lower bound from a weighted sum of rows, and what follows from it.
//!
//! Let the solutions of a case obey the rows `A v >= b` on their variables `v`. Take any *multipliers* `λ >= 0`, of either
//! sign on an equation, and let `d = c - λ A` be the *reduced costs*. Then each of those solutions costs
//!
//! ```text
//! c v  =  λ A v + d v  >=  λ b + d v  >=  λ b + Σ_j (the least value that d_j v_j can have)  =  bound.
//! ```
//!
//! If the bound is above the budget, the case is refuted. Otherwise call the difference the *slack*. The bound took each
//! free variable at its cheaper value, and the other value adds `|d_j|`. So where that is above the slack, every solution
//! within the budget has the cheaper value.
//!
//! Beside the cuts, each stop has its degree row `x(δ(stop)) >= 2`, which in a tour is an equation.

use crate::exact::{add, multiply_add, subtract};
use crate::model::{Kind, Model, Value, Variable};
use crate::reader::{Checked, require};
use crate::row::{Expander, Row};
use crate::tour::Tour;

/// Multipliers are whole multiples of `1 / SCALE`, so costs are multiplied by this.
const SCALE: i128 = 1 << 32;

/// The most links that the first step of a tour may leave. A complete graph of 10,000 nodes has fewer.
const MAX_LINKS: usize = 1 << 26;

pub struct Step<'a> {
    /// The multiplier of each node's degree row, and 0 if it is no stop.
    degrees: Vec<i128>,
    cuts: Vec<(&'a Row, i128)>,
}

impl<'a> Step<'a> {
    /// `of_stops` has a multiplier for each of the model's stops.
    pub fn new(model: &Model, of_stops: &[i128], cuts: Vec<(&'a Row, i128)>) -> Checked<Self> {
        let has_equations = matches!(model.kind, Kind::Tour(_));
        let signed =
            cuts.iter().map(|(_, multiplier)| multiplier).chain(of_stops.iter().filter(|_| !has_equations));
        require(signed.min().is_none_or(|&least| least >= 0), || "a multiplier is negative".into())?;
        let mut degrees = vec![0; model.node_count()];
        model.stops.iter().zip(of_stops).for_each(|(&stop, &multiplier)| degrees[stop] = multiplier);
        Ok(Self { degrees, cuts })
    }

    /// The `values` of a case's `variables` in its solutions within `budget`. `None` if there are no such solutions.
    pub fn narrow(
        &self,
        variables: &[Variable],
        mut values: Vec<Value>,
        budget: i128,
    ) -> Checked<Option<Vec<Value>>> {
        let live = variables.iter().zip(&mut values).filter(|(_, value)| **value != Value::Zero);
        let (variables, live): (Vec<Variable>, Vec<&mut Value>) = live.unzip();
        let reduced_costs = self.reduced_costs(&variables)?;
        let mut least = live
            .iter()
            .zip(&reduced_costs)
            .map(|(value, &d)| if **value == Value::One { d } else { d.min(0) });
        let slack = self.slack(least.try_fold(0, add)?, budget)?;
        if slack < 0 {
            return Ok(None);
        }
        for (value, d) in live.into_iter().zip(reduced_costs) {
            match *value {
                Value::Free if d > slack => *value = Value::Zero,
                Value::Free if d < -slack => *value = Value::One,
                _ => {}
            }
        }
        Ok(Some(values))
    }

    /// The links that a solution of `tour` may take within `budget`. `None` if there are no such solutions.
    ///
    /// By the [potentials](Self::potentials), the links that the first pass omits have `d > 0` and add nothing to the bound.
    /// So its slack is that over all links. Those that the second pass omits have `d` above that slack.
    pub fn list_links(&self, tour: &Tour, budget: i128) -> Checked<Option<Vec<Variable>>> {
        let (potentials, mut least) = (self.potentials()?, 0);
        tour.cheap_links(SCALE, &potentials, 0, |links| {
            least = self.reduced_costs(&links)?.into_iter().map(|d| d.min(0)).try_fold(least, add)?;
            Ok(())
        })?;
        let slack = self.slack(least, budget)?;
        if slack < 0 {
            return Ok(None);
        }
        let mut left = Vec::new();
        tour.cheap_links(SCALE, &potentials, slack, |links| {
            let with_costs = self.reduced_costs(&links)?.into_iter().zip(links);
            left.extend(with_costs.filter(|&(d, _)| d <= slack).map(|(_, link)| link));
            require(left.len() <= MAX_LINKS, || format!("this step leaves over {MAX_LINKS} links"))
        })?;
        Ok(Some(left))
    }

    /// A number `p` for each node, such that the `y` of every link `uv` has `λ A <= p(u) + p(v)`.
    ///
    /// Each term of a cut is charged in full to nodes that cover its links. Negative terms are left out, and a link of `R` is
    /// in at least one of the row's `odd`.
    fn potentials(&self) -> Checked<Vec<i128>> {
        let mut potentials = self.degrees.clone();
        for &(row, multiplier) in &self.cuts {
            let terms = row.terms.iter().map(|([y, _], links)| (*y.max(&0), links));
            for (weight, links) in terms.chain(row.odd.iter().map(|links| (1, links))) {
                let charge = multiply_add(weight, multiplier, 0)?;
                for node in links.cover() {
                    potentials[node] = add(potentials[node], charge)?;
                }
            }
        }
        Ok(potentials)
    }

    fn reduced_costs(&self, variables: &[Variable]) -> Checked<Vec<i128>> {
        let mut reduced_costs = Vec::with_capacity(variables.len());
        for variable in variables {
            let x = if variable.is_twice { 2 } else { 1 };
            let at_ends = add(self.degrees[variable.u], self.degrees[variable.v])?;
            reduced_costs.push(multiply_add(-x, at_ends, multiply_add(SCALE, variable.cost, 0)?)?);
        }
        let mut expander = Expander::new(self.degrees.len(), variables);
        for &(row, multiplier) in &self.cuts {
            for (index, coefficient) in expander.expand(row) {
                reduced_costs[index] = multiply_add(-coefficient, multiplier, reduced_costs[index])?;
            }
        }
        Ok(reduced_costs)
    }

    /// The budget less the bound, given the `least` value of `d v`.
    fn slack(&self, least: i128, budget: i128) -> Checked<i128> {
        let mut bound = least;
        for &multiplier in &self.degrees {
            bound = multiply_add(2, multiplier, bound)?;
        }
        for &(row, multiplier) in &self.cuts {
            bound = multiply_add(row.rhs, multiplier, bound)?;
        }
        subtract(multiply_add(SCALE, budget, 0)?, bound)
    }
}
