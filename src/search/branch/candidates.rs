//! The disjunctions that a point violates, with a first guess at what each would gain.

use gtsp_separators::{EdgeValue, NodeSet, Point};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::call::{Circumstances, Occasion};
use crate::search::disjunction::Disjunction;
use crate::search::lp::NodeLp;
use crate::search::params;
use crate::{Branch, Branching, BranchingRule, Error};

#[derive(Clone)]
pub(crate) struct Candidate {
    pub disjunction: Disjunction,
    /// Where the point lies between the two sides, from 0 to 1.
    pub position: f64,
    /// The expected rise of the bound on the down and the up side.
    pub gains: [f64; 2],
}

impl Candidate {
    /// `None` if the point is on one side already. `gain_per_unit` is a guess.
    fn new(disjunction: Disjunction, position: f64, gain_per_unit: f64) -> Option<Self> {
        let is_fractional = position.min(1.0 - position) > params::FRACTIONAL_FOR_BRANCHING;
        let gains = [position * gain_per_unit, (1.0 - position) * gain_per_unit];
        is_fractional.then_some(Self { disjunction, position, gains })
    }

    fn on_variable(lp: &NodeLp, edge: &EdgeValue, twice: bool) -> Option<Self> {
        let variable = lp.domain.find(edge.u, edge.v, twice).filter(|&found| lp.domain.is_free(found))?;
        let ([lower, upper], value) = (lp.domain.bounds(variable), if twice { edge.z } else { edge.y });
        let most = (value as u32).clamp(lower, upper - 1);
        let disjunction = Disjunction::Variable { u: edge.u, v: edge.v, twice, most };
        Self::new(disjunction, value - f64::from(most), params::edge_gain_guess(lp.domain.cost(variable)))
    }

    fn on_sum(point: &Point, set: &NodeSet, gain_per_unit: f64) -> Option<Self> {
        let half = point.boundary(set).map(|edge| edge.x()).sum::<f64>() / 2.0;
        Self::new(Disjunction::Sum { set: set.clone(), even: 2 * half as i32 }, half.fract(), gain_per_unit)
    }

    /// How far the point is from the down and the up side.
    pub fn distances(&self) -> [f64; 2] {
        [self.position, 1.0 - self.position]
    }

    /// The product of the gains (Achterberg 2007), which favours a branch that raises both children.
    pub fn score(&self) -> f64 {
        (self.gains[0] + params::MIN_GAIN) * (self.gains[1] + params::MIN_GAIN)
    }

    /// The leaves of a tree that closes `gap` if every branch gains as this one does (Le Bodic and Nemhauser 2017).
    pub fn leaves(&self, gap: f64) -> f64 {
        let shares = self.gains.map(|gain| (gain + params::MIN_GAIN) / gap);
        // The size `s` has `s^-l + s^-r = 1` for the shares `l` and `r`. Newton's method finds its logarithm from below.
        let mut log: f64 = 0.0;
        for _ in 0..20 {
            let [left, right] = shares.map(|share| (-share * log).exp());
            log += (left + right - 1.0) / (shares[0] * left + shares[1] * right);
        }
        log.exp()
    }
}

/// Those of the user's rule if it has any, and else those of the built-in one.
pub(in crate::search) fn candidates(
    lp: &NodeLp,
    point: &Point,
    occasion: Occasion,
) -> Result<Vec<Candidate>, Error> {
    let proposed = match &lp.context.strategy.branching_rule {
        Some(rule) => of_users_rule(&**rule, lp, point, occasion)?,
        None => Vec::new(),
    };
    let mut found = if proposed.is_empty() { built_in(lp, point) } else { proposed };
    let mut seen = FxHashSet::default();
    found.retain(|candidate| seen.insert(candidate.disjunction.clone()));
    Ok(found)
}

fn of_users_rule(
    rule: &dyn BranchingRule,
    lp: &NodeLp,
    point: &Point,
    occasion: Occasion,
) -> Result<Vec<Candidate>, Error> {
    let refusal = |fault| Err(Error::Invalid(format!("the branching rule {:?} gave {fault}", rule.name())));
    let on_edge = |u: u32, v: u32, twice| {
        if !lp.context.model.has_pair(u, v) {
            return refusal("an edge that does not join two of the point's nodes");
        }
        let edge = point.graph().find_edge(u, v).map(|edge| &point.edges()[edge as usize]);
        Ok(edge.and_then(|edge| Candidate::on_variable(lp, edge, twice)))
    };
    let candidate = |branch| match branch {
        Branch::Once(u, v) => on_edge(u, v, false),
        Branch::Twice(u, v) => on_edge(u, v, true),
        Branch::Boundary(set) if set.bits().len() != point.node_count() => {
            refusal("a set that is not among the point's nodes")
        }
        Branch::Boundary(set) => Ok(Candidate::on_sum(point, &set, 1.0)),
    };
    let branches = Circumstances::of(lp, point, occasion).with_call(|call| rule.candidates(point, call));
    branches.into_iter().map(candidate).filter_map(Result::transpose).collect()
}

/// All sums can be even while `y` is fractional, and with Steiner
/// nodes `y` can be integral while `z` is not, so every rule falls back on `y` and then on `z`.
fn built_in(lp: &NodeLp, point: &Point) -> Vec<Candidate> {
    let strategy = lp.context.strategy;
    let mut found = match strategy.branching {
        Branching::Y => Vec::new(),
        Branching::Degree => degree_sums(point),
        Branching::Auto if strategy.plain => [variables(lp, point, false), degree_sums(point)].concat(),
        // The visits of a place are a variable of their own.
        Branching::Auto if lp.context.has_balance_rows => {
            [variables(lp, point, false), sets_of_cuts(lp, point)].concat()
        }
        Branching::Auto => {
            [variables(lp, point, false), degree_sums(point), sets_of_cuts(lp, point)].concat()
        }
    };
    for twice in [false, true] {
        if found.is_empty() {
            found = variables(lp, point, twice);
        }
    }
    found
}

fn variables(lp: &NodeLp, point: &Point, twice: bool) -> Vec<Candidate> {
    point.edges().iter().filter_map(|edge| Candidate::on_variable(lp, edge, twice)).collect()
}

fn degree_sums(point: &Point) -> Vec<Candidate> {
    let is_uneven = |&node: &u32| (point.degree(node) / 2.0).fract() > params::FRACTIONAL_FOR_BRANCHING;
    let uneven = (0..point.node_count() as u32).filter(is_uneven);
    uneven
        .filter_map(|node| Candidate::on_sum(point, &NodeSet::new(point.node_count(), [node]), 1.0))
        .collect()
}

/// The boundaries of the handles of tight cuts, and of their other sets, which are crossed about an odd number of times.
fn sets_of_cuts(lp: &NodeLp, point: &Point) -> Vec<Candidate> {
    let (mut duals, mut positions) = (Vec::<(&NodeSet, f64)>::new(), FxHashMap::default());
    for (row, dual) in lp.tight_rows() {
        for set in row.cut.set_terms().iter().map(|term| &term.set).chain(row.cut.handle()) {
            let position = *positions.entry(set).or_insert(duals.len());
            if position == duals.len() {
                duals.push((set, 0.0));
            }
            duals[position].1 += dual;
        }
    }
    duals
        .into_iter()
        .filter_map(|(set, dual)| Candidate::on_sum(point, set, params::set_gain_guess(dual)))
        .collect()
}
