//! Branching when the LP looks finished, but rounding errors keep the exact bound from agreeing.
//!
//! Such a subproblem may not be pruned. It is split on any free variable, and once none is left it is a
//! single point, which is examined directly. So the search ends, and is right, whatever the LP solver does.

use gtsp_separators::{EdgeValue, Point};

use super::candidates::Candidate;
use crate::formulation::Link;
use crate::model::Model;
use crate::search::disjunction::Disjunction;
use crate::search::lp::{NodeLp, Variable};

/// One that `point` uses, if there is any. `None` if every variable is fixed.
pub(crate) fn any_free_variable(lp: &NodeLp, point: Option<&Point>) -> Option<Candidate> {
    let domain = &lp.domain;
    let free = || domain.live().filter(|&variable| domain.is_free(variable));
    let is_used = |&variable: &Variable| {
        let link = domain.link(variable);
        point.is_some_and(|point| point.graph().find_edge(link.u, link.v).is_some())
    };
    let disjunction = match free().find(is_used).or_else(|| free().next()) {
        Some(variable) => {
            let &Link { u, v, .. } = domain.link(variable);
            Disjunction::Variable { u, v, twice: variable.is_twice(), most: domain.bounds(variable)[0] }
        }
        None if domain.table.complete => return None,
        None => {
            let Model::Paths(distances) = lp.context.model else { return None };
            let mut pairs = (0..lp.context.node_count() as u32).flat_map(|u| (0..u).map(move |v| (u, v)));
            let (u, v) =
                pairs.find(|&(u, v)| distances.has_edge(u, v) && domain.find(u, v, false).is_none())?;
            Disjunction::Variable { u, v, twice: false, most: 0 }
        }
    };
    Some(Candidate { disjunction, position: 0.0, gains: [0.0; 2] })
}

/// The one point of an LP whose every variable is fixed.
pub(crate) fn only_point(lp: &NodeLp) -> Point {
    let domain = &lp.domain;
    let value = |link: &Link, twice| {
        f64::from(domain.find(link.u, link.v, twice).map_or(0, |variable| domain.bounds(variable)[0]))
    };
    let edge = |link: &Link| EdgeValue { u: link.u, v: link.v, y: value(link, false), z: value(link, true) };
    Point::new(lp.context.stops.clone(), domain.table.links.iter().map(edge))
}
