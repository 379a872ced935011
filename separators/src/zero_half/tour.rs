//! The inequalities of an undirected tour, and the zero-half cuts from them.
//!
//! From subtours and bounds alone come the domino-parity cuts, which have a separator of their own. The sums here also
//! take in such cuts. They thus hold clique trees, bipartition inequalities and others with several handles.
//!
//! A cut `a x >= b` on node sets has odd coefficients just on the boundary of some set `P`. Less the degree equations of
//! `P`, it can be halved, and it is that half which is added up. [`Inequalities::cut`] puts the equations back, as a row is
//! far sparser with them.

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
const MAX_TERMS: usize = 300;

/// Charges beside the slack that steer the search to sparse rows: for each inequality, and each of its terms.
const TOLL: f64 = 0.02;
const TOLL_PER_TERM: f64 = 0.0005;

/// They are numbered: `x >= 0` for each of the point's edges, then `x <= 1` for each, then `halves`.
pub(super) struct Inequalities<'a> {
    point: &'a Point,
    support: Support<'a>,
    /// All edges that a tour may take.
    edges: &'a Graph,
    halves: Vec<Half<'a>>,
}

/// A cut less the degree equations of `odd_nodes`, halved.
struct Half<'a> {
    cut: Cow<'a, Cut>,
    odd_nodes: NodeSet,
    /// The point's edges that are here an odd number of times have an odd coefficient.
    odd_edges: Vec<u32>,
    slack: f64,
    /// How many terms the whole cut has on the support.
    terms: usize,
}

impl<'a> Half<'a> {
    /// `None` for a cut that is listed, dense or slack.
    fn new(cut: Cow<'a, Cut>, point: &Point, expander: &mut Expander) -> Option<Self> {
        if cut.is_listed() {
            return None;
        }
        let (graph, row) = (point.graph(), expander.expand(&cut, point.graph()));
        let value: f64 =
            row.iter().map(|&(edge, weight)| f64::from(weight.y) * point.edges()[edge as usize].y).sum();
        let slack = (value - f64::from(cut.rhs())).max(0.0) / 2.0;
        if slack >= MAX_SLACK || row.len() > MAX_TERMS {
            return None;
        }
        let odd_nodes = odd_nodes(&cut, point.node_count());
        let inside = odd_nodes.members().iter().flat_map(|&node| {
            let odd_nodes = &odd_nodes;
            graph.incident(node).iter().filter(move |&&(to, _)| to > node && odd_nodes.contains(to))
        });
        let of_row = row.iter().filter(|(_, weight)| weight.y.rem_euclid(4) >= 2);
        let odd_edges = inside.map(|&(_, edge)| edge).chain(of_row.map(|&(edge, _)| edge)).collect();
        Some(Self { terms: row.len(), cut, odd_nodes, odd_edges, slack })
    }

    fn has_odd_rhs(&self) -> bool {
        (self.cut.rhs() / 2 + self.odd_nodes.members().len() as i32) % 2 != 0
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
        let halves = cuts.map_init(Expander::default, |expander, cut| Half::new(cut, point, expander));
        Some(Self {
            point,
            support: Support::new(point.graph()),
            edges,
            halves: halves.flatten_iter().collect(),
        })
    }

    fn halves_among(&self, inequalities: &[usize]) -> impl Iterator<Item = &Half<'a>> {
        let bounds = 2 * self.point.edges().len();
        inequalities.iter().filter_map(move |index| self.halves.get(index.checked_sub(bounds)?))
    }
}

impl System for Inequalities<'_> {
    fn items(&self, _should_stop: &dyn Fn() -> bool) -> (Vectors, Vec<Item>) {
        let edges = self.point.edges();
        let (mut vectors, mut items) = (self.support.vectors(edges.len() + self.halves.len()), Vec::new());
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
        for (vector, half) in (2 * edges.len()..).zip(&self.halves) {
            half.odd_edges.iter().for_each(|&edge| vectors.add(vector, edge as usize));
            let toll = TOLL + TOLL_PER_TERM * half.terms as f64;
            items.push(Item { vector, weight: half.slack, toll, is_marked: half.has_odd_rhs() });
        }
        (vectors, items)
    }

    fn is_worthwhile(&self, inequalities: &[usize]) -> bool {
        let halves = || self.halves_among(inequalities);
        halves().any(|half| !is_subtour(&half.cut))
            && halves().map(|half| half.terms).sum::<usize>() <= MAX_TERMS
    }

    fn most_cuts(&self) -> usize {
        40 + self.point.node_count() / 40
    }

    /// Adds up the whole cuts, and gives each node a residue `p`. Each coefficient is then raised to `p(u) + p(v)` modulo
    /// 4. A tour has two edges at each node, so its left side is `2 Σ p` modulo 4, and the right side is raised to that.
    /// Whatever the residues, the cut is valid.
    fn cut(&self, inequalities: &[usize]) -> Option<Cut> {
        let (graph, count) = (self.edges, self.point.edges().len());
        let (mut sums, mut residues, mut rhs) = (vec![0; graph.ends().len()], vec![0; graph.node_count()], 0);
        let mut expander = Expander::default();
        for half in self.halves_among(inequalities) {
            expander
                .expand(&half.cut, graph)
                .iter()
                .for_each(|&(edge, weight)| sums[edge as usize] += weight.y);
            half.odd_nodes.members().iter().for_each(|&node| residues[node as usize] += 1);
            rhs += half.cut.rhs();
        }
        let bounds = inequalities.iter().copied().filter(|&index| index < 2 * count);
        for upper in bounds.clone().filter_map(|index| self.point.edges().get(index.checked_sub(count)?)) {
            sums[graph.find_edge(upper.u, upper.v)? as usize] -= 2;
            rhs -= 2;
        }
        let of_halves =
            self.halves_among(inequalities).flat_map(|half| &half.odd_edges).map(|&edge| edge as usize);
        let handle = self.support.shore(bounds.map(|index| index % count).chain(of_halves));
        handle.members().iter().for_each(|&node| residues[node as usize] += 2);

        let raised = |value: i32, residue: i32| value + (residue - value).rem_euclid(4);
        let term = |(&(u, v), sum): (&(u32, u32), i32)| {
            let y = raised(sum, residues[u as usize] + residues[v as usize]);
            (y != 0).then(|| EdgeTerm { u: u.min(v), v: u.max(v), weight: Weight { y, z: 0 } })
        };
        let terms = graph.ends().iter().zip(sums).filter_map(term).collect();
        Some(Cut::linear(Vec::new(), terms, raised(rhs, 2 * residues.iter().sum::<i32>())))
    }
}
