//! Lower bounds from row multipliers, in exact integer arithmetic.
//!
//! For any multipliers of the right signs, `Σ multiplier · rhs + Σ min(reduced cost · value)` over
//! the variables' bounds is a lower bound. So the LP's duals are rounded to fixed point and used as
//! they are: an error of the LP solver can weaken a bound but never falsify it.

use std::sync::Arc;

use gtsp_separators::{Cut, Expander, NodeSet};
use rustc_hash::FxHashMap;

use super::domain::{Domain, Variable};
use super::program::Program;
use crate::Cost;

/// A cost in units of `2^-32`.
pub(super) type Fixed = i128;

pub(super) const ONE: Fixed = 1 << 32;

/// Multipliers are clamped to this, so that no sum of them overflows.
const LARGEST: f64 = (1u128 << 96) as f64;

pub(super) fn fixed(cost: Cost) -> Fixed {
    Fixed::from(cost) * ONE
}

/// The least whole cost that is not below `value`, saturating well inside the range of a cost.
pub(super) fn ceiling(value: Fixed) -> Cost {
    const FAR: Fixed = (Cost::MAX / 2 - 1) as Fixed;
    (-(-value).div_euclid(ONE)).clamp(-FAR, FAR) as Cost
}

/// Multipliers for the degree rows, and for the cuts as they were found, without their shifts.
pub(super) struct Duals {
    degrees: Vec<Fixed>,
    cuts: Vec<(Arc<Cut>, Fixed)>,
    /// `Σ multiplier · rhs`.
    constant: Fixed,
}

impl Duals {
    /// Rounds `scale` times the `multipliers` of the program's rows.
    pub fn new(program: &Program, multipliers: &[f64], scale: f64) -> Self {
        let context = program.context;
        let round = |value: &f64| (value * scale * ONE as f64).clamp(-LARGEST, LARGEST).round() as Fixed;
        let (degrees, cuts) = multipliers.split_at(context.node_count());
        let least = if context.degree_is_two { Fixed::MIN } else { 0 };
        let mut degrees: Vec<_> = degrees.iter().map(|value| round(value).max(least)).collect();
        let mut used = Vec::new();
        for (row, multiplier) in program.rows.iter().zip(cuts.iter().map(round)) {
            if multiplier > 0 {
                for &(node, multiple) in row.shift.iter() {
                    degrees[node as usize] -= multiplier * Fixed::from(multiple);
                }
                used.push((row.cut.clone(), multiplier));
            }
        }
        let of_degrees =
            (0..).zip(&degrees).map(|(node, value)| value * Fixed::from(context.least_degree(node)));
        let of_cuts = used.iter().map(|(cut, multiplier)| multiplier * Fixed::from(cut.rhs()));
        Self { constant: of_degrees.chain(of_cuts).sum(), degrees, cuts: used }
    }

    /// What the rows pay for each variable of the table; its cost less this is its reduced cost.
    pub fn payments(&self, domain: &Domain) -> Vec<Fixed> {
        let graph = &domain.table.graph;
        let ends = graph.ends().iter().map(|&(u, v)| self.degrees[u as usize] + self.degrees[v as usize]);
        let mut payments: Vec<_> = ends.flat_map(|payment| [payment, 2 * payment]).collect();
        let mut expander = Expander::default();
        for (cut, multiplier) in &self.cuts {
            for &(edge, weight) in expander.expand(cut, graph) {
                for variable in [false, true].map(|twice| Variable::new(edge, twice)) {
                    payments[variable.index()] += multiplier * Fixed::from(variable.coefficient(weight));
                }
            }
        }
        payments
    }

    /// The bound over the listed edges, given the reduced cost of each variable.
    pub fn bound(&self, domain: &Domain, reduced: impl Fn(Variable) -> Fixed) -> Fixed {
        let least = |variable| {
            let reduced = reduced(variable);
            if domain.must_be_one(variable) { reduced } else { reduced.min(0) }
        };
        self.constant + domain.live().map(least).sum::<Fixed>()
    }

    /// A quick upper bound on the payment for any `y`, listed or not.
    pub fn envelope(&self) -> Envelope {
        let mut envelope = Envelope {
            reach: self.degrees.clone(),
            sets_at: vec![Vec::new(); self.degrees.len()],
            widths: Vec::new(),
        };
        let mut indices = FxHashMap::<&NodeSet, usize>::default();
        for (cut, multiplier) in &self.cuts {
            // A parity cut's coefficient is at most the number of these sets that the edge leaves.
            let halves = cut.dominoes().iter().flat_map(|domino| [&domino.0, &domino.1]);
            let parity_sets = halves.chain(cut.handle()).map(|set| (set, 1));
            let sets = cut.set_terms().iter().map(|term| (&term.set, term.weight.y)).chain(parity_sets);
            for (set, weight) in sets.filter(|&(_, weight)| weight > 0) {
                let index = *indices.entry(set).or_insert_with(|| envelope.add_set(set));
                envelope.widths[index] += multiplier * Fixed::from(weight);
            }
            for term in cut.edge_terms() {
                envelope.reach[term.u as usize] += multiplier * Fixed::from(term.weight.y.max(0));
            }
        }
        for (reach, sets) in envelope.reach.iter_mut().zip(&envelope.sets_at) {
            *reach += sets.iter().map(|&set| envelope.widths[set as usize]).sum::<Fixed>();
        }
        envelope
    }
}

/// Moats around sets of nodes: an edge is paid at most for the moats that it crosses.
pub(super) struct Envelope {
    /// For each node, the payment for leaving it and all its sets.
    pub reach: Vec<Fixed>,
    sets_at: Vec<Vec<u32>>,
    widths: Vec<Fixed>,
}

impl Envelope {
    fn add_set(&mut self, set: &NodeSet) -> usize {
        for &node in set.members() {
            self.sets_at[node as usize].push(self.widths.len() as u32);
        }
        self.widths.push(0);
        self.widths.len() - 1
    }

    pub fn payment(&self, u: u32, v: u32) -> Fixed {
        let (at_u, at_v) = (&self.sets_at[u as usize], &self.sets_at[v as usize]);
        let (mut i, mut j, mut shared) = (0, 0, 0);
        while let (Some(&a), Some(&b)) = (at_u.get(i), at_v.get(j)) {
            if a == b {
                shared += self.widths[a as usize];
            }
            i += usize::from(a <= b);
            j += usize::from(b <= a);
        }
        self.reach[u as usize] + self.reach[v as usize] - 2 * shared
    }
}
