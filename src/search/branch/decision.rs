//! The two ways that a disjunction can be decided, and what each does to an LP.

use std::sync::Arc;

use gtsp_separators::{Cut, NodeSet, Point, SetTerm, Weight};

use crate::Error;
use crate::formulation::Link;
use crate::model::Model;
use crate::search::disjunction::Disjunction;
use crate::search::lp::{NodeLp, Row};

/// One side of a disjunction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decision {
    pub disjunction: Disjunction,
    pub up: bool,
}

impl Decision {
    /// Whether `route`, an integral point, is on this side.
    pub fn admits(&self, route: &Point) -> bool {
        match self.disjunction {
            Disjunction::Variable { u, v, twice, most } => {
                let edge = route.graph().find_edge(u, v).map(|edge| route.edges()[edge as usize]);
                edge.is_some_and(|edge| if twice { edge.z } else { edge.y } > most.into()) == self.up
            }
            Disjunction::Sum { ref set, even } => sum_cut(set, even, self.up).violation(route) <= 0.0,
        }
    }

    /// Restricts the LP to this side, unless it is already. False if nothing is left of it.
    pub fn impose(&self, lp: &mut NodeLp) -> Result<bool, Error> {
        match self.disjunction {
            Disjunction::Variable { u, v, twice, most } => {
                if let Model::Paths(distances) = lp.context.model
                    && !lp.domain.table.complete
                    && lp.domain.find(u, v, twice).is_none()
                    && distances.has_edge(u, v)
                {
                    let link = Link { u, v, once: distances.costs(&[(u, v)])[0], twice: None };
                    lp.domain.extend(vec![link], false);
                }
                let variable = lp.domain.find(u, v, twice);
                variable.map_or(Ok(!self.up), |variable| lp.restrict(variable, side(most, self.up)))
            }
            Disjunction::Sum { ref set, even } => {
                let cut = sum_cut(set, even, self.up);
                if !lp.rows().iter().any(|row| row.is_permanent() && *row.cut == cut) {
                    lp.add_row(Row::new(Arc::new(cut), None))?;
                }
                Ok(true)
            }
        }
    }
}

/// `x(δ(set)) >= even + 2` if `up`, else `x(δ(set)) <= even`.
pub(super) fn sum_cut(set: &NodeSet, even: i32, up: bool) -> Cut {
    let (weight, rhs) = if up { (Weight::X, even + 2) } else { (Weight { y: -1, z: -2 }, -even) };
    Cut::linear(vec![SetTerm { set: set.clone(), weight }], Vec::new(), rhs)
}

/// The values above `most` if `up`, else those up to it.
pub(super) fn side(most: u32, up: bool) -> [u32; 2] {
    if up { [most + 1, u32::MAX] } else { [0, most] }
}
