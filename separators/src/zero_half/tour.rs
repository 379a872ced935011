//! The inequalities of an undirected tour, and the zero-half cuts from them.
//!
//! From subtours and bounds alone come the domino-parity cuts, whose own separator finds only those of a planar point. The
//! sums here also take in such cuts, local cuts, and earlier sums. They thus hold clique trees, bipartition inequalities
//! and others with several handles.
//!
//! A cut `a x >= b` on node sets has odd coefficients just on the boundary of some set `P`. Less the degree equations of
//! `P`, it can be divided by 2, and it is that quotient which is added up. [`Inequalities::cut`] puts the equations back, as
//! a row is far sparser with them. So a cut from here has twice the divisor of its inequalities.

use std::borrow::Cow;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::circuits::{Item, Vectors};
use super::support::Support;
use super::{MAX_SLACK, System};
use crate::{Call, Cut, Domino, EdgeTerm, Expander, FixedBitSet, Graph, NodeSet, Point, Weight};

/// Where elimination has left more of the pairs, the gap is wide or the costs tie, and listed rows are too dense to pay.
fn most_edges(node_count: usize) -> usize {
    (4 * node_count).max(node_count * node_count / 20)
}

/// The most terms that the inequalities of a cut may have on the support.
fn most_terms(effort: u32) -> usize {
    300 + 150 * effort as usize
}

/// The divisors that are tried on an earlier sum.
const DIVISORS_OF_SUMS: [i32; 2] = [8, 4];

/// Each generation of sums has larger numbers. They are built on only while those stay small, and far from overflow.
fn has_small_numbers(cut: &Cut) -> bool {
    cut.rhs().abs() < 1 << 16 && cut.edge_terms().iter().all(|term| term.weight.y.abs() <= 64)
}

/// Charges beside the slack that steer the search to sparse rows: for each inequality, and each of its terms.
const TOLL: f64 = 0.02;
const TOLL_PER_TERM: f64 = 0.0005;

/// They are numbered: `x >= 0` for each of the point's edges, then `x <= 1` for each, then `quotients`.
pub(super) struct Inequalities<'a> {
    point: &'a Point,
    support: Support<'a>,
    /// All edges that a tour may take.
    edges: &'a Graph,
    quotients: Vec<Quotient<'a>>,
    most_terms: usize,
}

/// A cut less some degree equations, over a divisor of what that leaves.
struct Quotient<'a> {
    cut: Cow<'a, Cut>,
    division: Division,
    slack: f64,
    /// How many terms the whole cut has on the support.
    terms: usize,
}

struct Division {
    /// A power of 2.
    divisor: i32,
    /// How many times each node's equation is subtracted.
    residues: Vec<(u32, i32)>,
    /// The point's edges that are here an odd number of times have an odd coefficient in the quotient.
    odd_edges: Vec<u32>,
}

impl<'a> Quotient<'a> {
    /// `row` is that of `cut` on the support. `None` for a cut that is slack, or has no divisor.
    fn new(cut: Cow<'a, Cut>, row: &[(u32, Weight)], point: &Point, support: &Support) -> Option<Self> {
        let value: f64 =
            row.iter().map(|&(edge, weight)| f64::from(weight.y) * point.edges()[edge as usize].y).sum();
        let slack = (value - f64::from(cut.rhs())).max(0.0);
        let division = if cut.is_listed() {
            Division::by_any(&DIVISORS_OF_SUMS, row, point.graph(), support)?
        } else if slack / 2.0 >= MAX_SLACK {
            return None;
        } else if cut.metric().is_some() {
            Division::by_any(&[2], row, point.graph(), support)?
        } else {
            Division::by_two(&odd_nodes(&cut, point.node_count()), row, point.graph())
        };
        let slack = slack / f64::from(division.divisor);
        (slack < MAX_SLACK).then_some(Self { cut, division, slack, terms: row.len() })
    }

    fn has_odd_rhs(&self) -> bool {
        let subtracted: i32 = self.division.residues.iter().map(|&(_, residue)| 2 * residue).sum();
        (self.cut.rhs() - subtracted) & self.division.divisor != 0
    }
}

impl Division {
    /// For a `row` whose odd coefficients are on the boundary of `odd_nodes`.
    fn by_two(odd_nodes: &NodeSet, row: &[(u32, Weight)], graph: &Graph) -> Self {
        let inside = odd_nodes.members().iter().flat_map(|&node| {
            graph.incident(node).iter().filter(move |&&(to, _)| to > node && odd_nodes.contains(to))
        });
        let of_row = row.iter().filter(|(_, weight)| weight.y & 2 != 0);
        Self {
            divisor: 2,
            residues: odd_nodes.members().iter().map(|&node| (node, 1)).collect(),
            odd_edges: inside.map(|&(_, edge)| edge).chain(of_row.map(|&(edge, _)| edge)).collect(),
        }
    }

    /// For a `row` of no known structure, by the first of `divisors` that fits. This takes a pass over the whole support.
    fn by_any(divisors: &[i32], row: &[(u32, Weight)], graph: &Graph, support: &Support) -> Option<Self> {
        let mut coefficients = vec![0; graph.ends().len()];
        for &(edge, weight) in row {
            coefficients[edge as usize] = weight.y;
        }
        let (divisor, residues) = divisors
            .iter()
            .find_map(|&divisor| Some((divisor, support.residues(&coefficients, divisor)?)))?;
        let is_odd = |&edge: &u32| {
            let (u, v) = graph.ends()[edge as usize];
            (coefficients[edge as usize] - residues[u as usize] - residues[v as usize]) & divisor != 0
        };
        let odd_edges = (0..graph.ends().len() as u32).filter(is_odd).collect();
        let residues = (0..).zip(residues).filter(|&(_, residue)| residue != 0).collect();
        Some(Self { divisor, residues, odd_edges })
    }
}

/// The set on whose boundary a built-in cut has its odd coefficients.
fn odd_nodes(cut: &Cut, node_count: usize) -> NodeSet {
    let sets = cut.set_terms().iter().filter(|term| term.weight.y % 2 != 0).map(|term| &term.set);
    let mut odd = FixedBitSet::with_capacity(node_count);
    for set in sets.chain(cut.dominoes().iter().flat_map(|Domino(a, b)| [a, b])).chain(cut.handle()) {
        odd ^= set.bits();
    }
    odd.into()
}

fn is_subtour(cut: &Cut) -> bool {
    cut.set_terms().len() == 1
}

/// The sets of `cuts`, and their teeth. The bounds of the edges serve for sets of two.
fn subtour_sets(cuts: &[&Cut]) -> Vec<NodeSet> {
    let mut seen = FxHashSet::default();
    let dominoes =
        Vec::from_iter(cuts.iter().flat_map(|cut| cut.dominoes()).filter(|&domino| seen.insert(domino)));
    let teeth =
        dominoes.into_iter().flat_map(|Domino(a, b)| [a.clone(), b.clone(), (a.bits() | b.bits()).into()]);
    let sets = cuts.iter().flat_map(|cut| cut.set_terms()).map(|term| term.set.clone());
    let mut seen = FxHashSet::default();
    let sets = sets.chain(teeth).map(NodeSet::smaller_side);
    sets.filter(|set| set.members().len() > 2 && seen.insert(set.clone())).collect()
}

impl<'a> Inequalities<'a> {
    /// `None` unless the routes are tours on few known edges.
    pub fn new(point: &'a Point, call: &Call<'a>) -> Option<Self> {
        let are_few = |edges: &&Graph| edges.ends().len() <= most_edges(point.node_count());
        let edges = call.edges.filter(are_few).filter(|_| call.degrees_are_fixed)?;
        let subtours = subtour_sets(call.tight_cuts).into_iter().map(|set| Cow::Owned(Cut::subtour(set)));
        let others = call.tight_cuts.iter().filter(|cut| !is_subtour(cut)).map(|&cut| Cow::Borrowed(cut));
        let cuts = Vec::from_iter(subtours.chain(others)).into_par_iter().with_min_len(100);
        let support = Support::new(point.graph());
        let most_terms = most_terms(call.effort);
        let quotient = |expander: &mut Expander, cut: Cow<'a, Cut>| {
            let row = expander.expand(&cut, point.graph());
            if row.len() > most_terms || !has_small_numbers(&cut) || (call.should_stop)() {
                return None;
            }
            Quotient::new(cut, row, point, &support)
        };
        let quotients = cuts.map_init(Expander::default, quotient).flatten_iter().collect();
        Some(Self { point, support, edges, quotients, most_terms })
    }

    fn quotients_among(&self, inequalities: &[usize]) -> impl Iterator<Item = &Quotient<'a>> {
        let bounds = 2 * self.point.edges().len();
        inequalities.iter().filter_map(move |index| self.quotients.get(index.checked_sub(bounds)?))
    }
}

impl System for Inequalities<'_> {
    fn items(&self, _should_stop: &dyn Fn() -> bool) -> (Vectors, Vec<Item>) {
        let edges = self.point.edges();
        let (mut vectors, mut items) = (self.support.vectors(edges.len() + self.quotients.len()), Vec::new());
        for (index, edge) in edges.iter().enumerate() {
            items.push(Item { vector: index, weight: edge.y, toll: TOLL, is_marked: false });
            // The edges of a path of 1s differ only by degree equations, so those at its ends serve for all.
            if [edge.u, edge.v].iter().any(|&end| self.point.graph().incident(end).len() > 2) {
                let vector = edges.len() + index;
                vectors.add(vector, index);
                items.push(Item { vector, weight: 1.0 - edge.y, toll: TOLL, is_marked: true });
            }
        }
        items.retain(|item| item.weight < MAX_SLACK);
        for (vector, quotient) in (2 * edges.len()..).zip(&self.quotients) {
            quotient.division.odd_edges.iter().for_each(|&edge| vectors.add(vector, edge as usize));
            let toll = TOLL + TOLL_PER_TERM * quotient.terms as f64;
            items.push(Item { vector, weight: quotient.slack, toll, is_marked: quotient.has_odd_rhs() });
        }
        (vectors, items)
    }

    fn is_worthwhile(&self, inequalities: &[usize]) -> bool {
        self.quotients_among(inequalities).map(|quotient| quotient.terms).sum::<usize>() <= self.most_terms
    }

    fn most_cuts(&self) -> usize {
        40 + self.point.node_count() / 40
    }

    /// Adds up the whole cuts, brought to one divisor `d`, and gives each node a residue `p`. Each coefficient is then raised
    /// to `p(u) + p(v)` modulo `2d`. A tour has two edges at each node, so its left side is `2 Σ p` modulo `2d`, and the
    /// right side is raised to that. Whatever the residues, the cut is valid.
    fn cut(&self, inequalities: &[usize]) -> Option<Cut> {
        let (graph, count) = (self.edges, self.point.edges().len());
        let (mut sums, mut residues, mut rhs) = (vec![0; graph.ends().len()], vec![0; graph.node_count()], 0);
        let mut expander = Expander::default();
        let divisor =
            self.quotients_among(inequalities).map(|quotient| quotient.division.divisor).max().unwrap_or(2);
        for quotient in self.quotients_among(inequalities) {
            let times = divisor / quotient.division.divisor;
            for &(edge, weight) in expander.expand(&quotient.cut, graph) {
                sums[edge as usize] += times * weight.y;
            }
            for &(node, residue) in &quotient.division.residues {
                residues[node as usize] += times * residue;
            }
            rhs += times * quotient.cut.rhs();
        }
        let bounds = inequalities.iter().copied().filter(|&index| index < 2 * count);
        for upper in bounds.clone().filter_map(|index| self.point.edges().get(index.checked_sub(count)?)) {
            sums[graph.find_edge(upper.u, upper.v)? as usize] -= divisor;
            rhs -= divisor;
        }
        let of_quotients = self
            .quotients_among(inequalities)
            .flat_map(|quotient| &quotient.division.odd_edges)
            .map(|&edge| edge as usize);
        let handle = self.support.shore(bounds.map(|index| index % count).chain(of_quotients));
        handle.members().iter().for_each(|&node| residues[node as usize] += divisor);

        let raised = |value: i32, residue: i32| value + (residue - value).rem_euclid(2 * divisor);
        let term = |(&(u, v), sum): (&(u32, u32), i32)| {
            let y = raised(sum, residues[u as usize] + residues[v as usize]);
            (y != 0).then(|| EdgeTerm { u: u.min(v), v: u.max(v), weight: Weight { y, z: 0 } })
        };
        let terms = graph.ends().iter().zip(sums).filter_map(term).collect();
        Some(Cut::linear(Vec::new(), terms, raised(rhs, 2 * residues.iter().sum::<i32>())))
    }
}
