//! Lower bounds from row multipliers, in exact integer arithmetic.
//!
//! Let every route obey the rows `A x >= b`, and take any multipliers `λ >= 0`, of either sign on an
//! equation. With the reduced costs `d = c - λ A`, every route has
//!
//! ```text
//! c x  =  λ A x + d x  >=  λ b + Σ_j min(d_j x_j),
//! ```
//!
//! the minimum being over the bounds of `x_j`. This needs no optimal or even feasible `λ`. So the LP's
//! duals are rounded to fixed point and used as they are, and an error of the LP solver can weaken a bound
//! but never falsify it (Applegate, Bixby, Chvátal and Cook 2006; Neumaier and Shcherbina 2004).

use std::sync::Arc;

use gtsp_separators::{Cut, Expander};

use crate::Cost;
use crate::search::context::Context;
use crate::search::lp::{Domain, NodeLp, Variable, degree_sign};

/// A cost in units of `2^-32`.
pub(super) type Fixed = i128;

pub(super) const ONE: Fixed = 1 << 32;

/// Multipliers are clamped to this over the greatest value of a variable, so that no sum of them overflows.
const MAX_MULTIPLIER: f64 = (1u128 << 96) as f64;

pub(super) fn fixed(cost: Cost) -> Fixed {
    Fixed::from(cost) * ONE
}

pub(crate) fn to_f64(value: Fixed) -> f64 {
    value as f64 / ONE as f64
}

/// The least whole cost that is not below `value`, saturating well inside the range of a cost.
pub(super) fn ceil_to_cost(value: Fixed) -> Cost {
    const FAR: Fixed = (Cost::MAX / 2 - 1) as Fixed;
    (-(-value).div_euclid(ONE)).clamp(-FAR, FAR) as Cost
}

/// Multipliers for the degree rows, and for the cuts as they were found.
pub(crate) struct Duals {
    pub degrees: Vec<Fixed>,
    /// All are positive.
    pub cuts: Vec<(Arc<Cut>, Fixed)>,
    /// `λ b`.
    constant: Fixed,
    has_balance_rows: bool,
}

impl Duals {
    /// Rounds `scale` times the `multipliers` of the LP's rows.
    pub fn new(lp: &NodeLp, multipliers: &[f64], scale: f64) -> Self {
        let context = lp.context;
        let most = MAX_MULTIPLIER / f64::from(lp.domain.most_passages());
        let round = |value: &f64| (value * scale * ONE as f64).clamp(-most, most).round() as Fixed;
        let (degrees, cuts) = multipliers.split_at(context.node_count());
        let least = if context.has_degree_equations() { Fixed::MIN } else { 0 };
        let mut degrees: Vec<_> = degrees.iter().map(|value| round(value).max(least)).collect();
        let mut used = Vec::new();
        for (row, multiplier) in lp.rows().iter().zip(cuts.iter().map(round)) {
            if multiplier > 0 {
                // The row is its cut less some degree equations, which take their share back here.
                for &(node, multiple) in row.degree_multiples.iter() {
                    degrees[node as usize] -= multiplier * Fixed::from(multiple);
                }
                used.push((row.cut.clone(), multiplier));
            }
        }
        Self::of_rows(context, degrees, used)
    }

    /// The multipliers must have the right signs.
    pub(super) fn of_rows(context: &Context, degrees: Vec<Fixed>, cuts: Vec<(Arc<Cut>, Fixed)>) -> Self {
        let of_degrees =
            (0..).zip(&degrees).map(|(node, value)| value * Fixed::from(context.least_degree(node)));
        let of_cuts = cuts.iter().map(|(cut, multiplier)| multiplier * Fixed::from(cut.rhs()));
        Self {
            constant: of_degrees.chain(of_cuts).sum(),
            degrees,
            cuts,
            has_balance_rows: context.has_balance_rows,
        }
    }

    /// The duals of the LP's last solve.
    pub fn of_solution(lp: &NodeLp) -> Self {
        Self::new(lp, lp.duals(), lp.context.cost_unit)
    }

    /// The dual activity `λ A` of each listed variable.
    pub fn activities(&self, domain: &Domain) -> Vec<Fixed> {
        let graph = &domain.table.graph;
        let ends = graph.ends().iter().map(|&(u, v)| {
            Fixed::from(degree_sign(self.has_balance_rows, u, v))
                * (self.degrees[u as usize] + self.degrees[v as usize])
        });
        let mut activities: Vec<_> = ends.flat_map(|activity| [activity, 2 * activity]).collect();
        let mut expander = Expander::default();
        for (cut, multiplier) in &self.cuts {
            for &(edge, weight) in expander.expand(cut, graph) {
                for variable in [false, true].map(|twice| Variable::new(edge, twice)) {
                    activities[variable.index()] += multiplier * Fixed::from(variable.coefficient(weight));
                }
            }
        }
        activities
    }

    /// `d` for each listed variable. It means nothing for those that are fixed at zero.
    pub fn reduced_costs(&self, domain: &Domain) -> Vec<Fixed> {
        let mut reduced = self.activities(domain);
        for variable in domain.live() {
            reduced[variable.index()] = fixed(domain.cost(variable)) - reduced[variable.index()];
        }
        reduced
    }

    /// The bound over the listed edges, given the reduced cost of each variable.
    pub fn bound(&self, domain: &Domain, reduced: impl Fn(Variable) -> Fixed) -> Fixed {
        let least = |variable| {
            let reduced = reduced(variable);
            reduced * Fixed::from(domain.bounds(variable)[usize::from(reduced < 0)])
        };
        self.constant + domain.live().map(least).sum::<Fixed>()
    }
}
