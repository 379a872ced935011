//! The inequalities of a directed route, and the zero-half cuts from them.
//!
//! They are the bounds of the edges, those of subtours, `x(δ+(T)) >= 1`, and earlier cuts. The equations say that a route
//! leaves a set of nodes, the *handle*, as often as it enters it. Raising the coefficient of a stop's edge, which every
//! route takes, raises the right-hand side too.

use rustc_hash::FxHashMap;

use super::circuits::{Item, Vectors};
use super::support::Support;
use super::{MAX_SLACK, System, tight_sets};
use crate::split_graph::{exit, mate, place_of, runs_from, split, sum_of_directions};
use crate::{Call, Cut, EdgeTerm, EdgeValue, Graph, NodeSet, Point, Weight};

/// A sum of more inequalities makes a dense row, which slows the LP by more than it gains.
const MAX_SUMMANDS: usize = 24;

/// An earlier cut is built on if it has at most this many terms on the support, and no larger coefficient.
const MAX_TERMS: usize = 30;
const MAX_COEFFICIENT: i32 = 4;

/// Charges beside the slack that steer the search to sparse rows: for each inequality, unless it is the bound on
/// the visits of a stop; and for each place of a subtour and each term of an earlier cut.
const TOLL: f64 = 0.01;
const TOLL_PER_VISIT: f64 = 0.003;
const TOLL_PER_PLACE: f64 = 0.001;
const TOLL_PER_TERM: f64 = 0.004;

/// They are numbered: the bounds of the point's edges, then the subtours of `sets`, then `cuts`.
pub(super) struct Inequalities<'a> {
    point: &'a Point,
    support: Support<'a>,
    /// Of places.
    sets: Vec<NodeSet>,
    cuts: Vec<&'a Cut>,
    degrees_are_fixed: bool,
    /// See [`Call::edges`].
    edges: Option<&'a Graph>,
}

impl<'a> Inequalities<'a> {
    pub fn new(point: &'a Point, call: &Call<'a>) -> Self {
        let is_usable = |cut: &&Cut| {
            let is_listed = call.edges.is_some() && cut.is_listed();
            let is_small = |term: &EdgeTerm| term.weight.y.abs() <= MAX_COEFFICIENT;
            is_listed
                && cut
                    .edge_terms()
                    .iter()
                    .filter(|term| point.graph().find_edge(term.u, term.v).is_some())
                    .count()
                    <= MAX_TERMS
                && cut.edge_terms().iter().all(is_small)
        };
        let sets = tight_sets::candidates(&sum_of_directions(point), call);
        let cuts = call.tight_cuts.iter().copied().filter(is_usable).collect();
        Self {
            point,
            support: Support::new(point.graph()),
            sets,
            cuts,
            degrees_are_fixed: call.degrees_are_fixed,
            edges: call.edges,
        }
    }

    /// The point's edges with a coefficient in the inequality `index`, and its right-hand side.
    fn row(&self, index: usize) -> (Vec<(usize, i32)>, i32) {
        let (graph, edges) = (self.point.graph(), self.point.edges());
        if let Some(&EdgeValue { u, v, .. }) = edges.get(index) {
            return (vec![(index, 1)], self.is_required(u, v).into());
        }
        if let Some(set) = self.sets.get(index - edges.len()) {
            return (leaving(graph, set).map(|edge| (edge as usize, 1)).collect(), 1);
        }
        let cut = self.cuts[index - edges.len() - self.sets.len()];
        let terms = cut
            .edge_terms()
            .iter()
            .filter_map(|term| Some((graph.find_edge(term.u, term.v)? as usize, term.weight.y)));
        (terms.collect(), cut.rhs())
    }

    fn is_required(&self, u: u32, v: u32) -> bool {
        v == mate(u) && self.point.is_stop(u)
    }

    /// Half of the raised sum, on the edges of `graph`. Whatever the handle and the inequalities, it is valid.
    fn listed_cut(
        &self,
        graph: &Graph,
        handle: &NodeSet,
        sets: &[NodeSet],
        cuts: impl Iterator<Item = &'a Cut>,
    ) -> Cut {
        let (mut sums, mut rhs) = (FxHashMap::<u32, i32>::default(), sets.len() as i32);
        let mut add = |edge, coefficient| *sums.entry(edge).or_default() += coefficient;
        sets.iter().flat_map(|set| leaving(graph, set)).for_each(|edge| add(edge, 1));
        for cut in cuts {
            rhs += cut.rhs();
            for term in cut.edge_terms() {
                graph.find_edge(term.u, term.v).into_iter().for_each(|edge| add(edge, term.weight.y));
            }
        }
        for &node in handle.members() {
            let crossing = graph.incident(node).iter().filter(|&&(to, _)| !handle.contains(to));
            crossing.for_each(|&(to, edge)| add(edge, if runs_from(node, to) { 1 } else { -1 }));
        }
        let half_up = |sum: i32| (sum + 1).div_euclid(2);
        let mut terms = Vec::new();
        for (edge, sum) in sums {
            let (u, v) = graph.ends()[edge as usize];
            rhs += i32::from(sum % 2 != 0 && self.is_required(u, v));
            terms.push(EdgeTerm { u: u.min(v), v: u.max(v), weight: Weight { y: half_up(sum), z: 0 } });
        }
        let is_constant = |term: &EdgeTerm| self.degrees_are_fixed && term.v == mate(term.u);
        let constant: i32 = terms.iter().filter(|term| is_constant(term)).map(|term| term.weight.y).sum();
        terms.retain(|term| term.weight.y != 0 && !is_constant(term));
        terms.sort_unstable_by_key(|term| (term.u, term.v));
        Cut::linear(Vec::new(), terms, half_up(rhs) - constant)
    }

    fn cut_on_sets(&self, handle: &NodeSet, sets: &[NodeSet]) -> Option<Cut> {
        // Modulo 2, the arcs that leave a set are the boundary of its exits and the edges inside it.
        let mut handle = handle.bits().clone();
        sets.iter().flat_map(NodeSet::members).for_each(|&place| handle.toggle(exit(place) as usize));
        // The subtour of one stop is the bound of its own edge.
        let subtours = sets
            .iter()
            .filter(|set| set.members().len() > 1)
            .map(|set| split(handle.len(), set.members()))
            .collect();
        Cut::zero_half(handle.into(), subtours, self.point.stops())
    }
}

impl System for Inequalities<'_> {
    fn items(&self, should_stop: &dyn Fn() -> bool) -> (Vectors, Vec<Item>) {
        let (edges, others) = (self.point.edges(), self.sets.len() + self.cuts.len());
        let mut vectors = self.support.vectors(others);
        let of_edges =
            edges.iter().map(|edge| if self.is_required(edge.u, edge.v) { TOLL_PER_VISIT } else { TOLL });
        let of_sets = self.sets.iter().map(|set| TOLL + TOLL_PER_PLACE * set.members().len() as f64);
        let of_cuts = (edges.len() + self.sets.len()..edges.len() + others)
            .map(|index| TOLL + TOLL_PER_TERM * self.row(index).0.len() as f64);
        let mut items = Vec::new();
        for (index, toll) in of_edges
            .chain(of_sets)
            .chain(of_cuts)
            .enumerate()
            .take_while(|(index, _)| index % 256 != 0 || !should_stop())
        {
            let (row, rhs) = self.row(index);
            let slack =
                row.iter().map(|&(edge, coefficient)| f64::from(coefficient) * edges[edge].y).sum::<f64>()
                    - f64::from(rhs);
            if slack < MAX_SLACK {
                odd_edges(row).filter(|&edge| edge != index).for_each(|edge| vectors.add(index, edge));
                items.push(Item { vector: index, weight: slack.max(0.0), toll, is_marked: rhs % 2 != 0 });
            }
        }
        (vectors, items)
    }

    fn is_worthwhile(&self, inequalities: &[usize]) -> bool {
        inequalities.len() <= MAX_SUMMANDS
    }

    /// About twice as many as an LP can take in one round.
    fn most_cuts(&self) -> usize {
        200 + self.point.node_count() / 10
    }

    fn cut(&self, inequalities: &[usize]) -> Option<Cut> {
        let indices = inequalities.iter().copied();
        let handle = self.support.shore(indices.clone().flat_map(|index| odd_edges(self.row(index).0)));
        let others = indices.filter_map(|index| index.checked_sub(self.point.edges().len()));
        let sets = tight_sets::uncrossed(
            others.clone().filter_map(|index| self.sets.get(index).cloned()).collect(),
            self.point,
        );
        let cuts = others.filter_map(|index| Some(self.cuts[index.checked_sub(self.sets.len())?]));
        match self.edges {
            Some(graph) => Some(self.listed_cut(graph, &handle, &sets, cuts)),
            None => self.cut_on_sets(&handle, &sets),
        }
    }
}

/// The arcs of `graph` that leave `places`.
fn leaving(graph: &Graph, places: &NodeSet) -> impl Iterator<Item = u32> {
    let incident = places.members().iter().flat_map(|&place| graph.incident(exit(place)));
    incident.filter(|&&(to, _)| !places.contains(place_of(to))).map(|&(_, edge)| edge)
}

fn odd_edges(row: Vec<(usize, i32)>) -> impl Iterator<Item = usize> {
    row.into_iter().filter(|&(_, coefficient)| coefficient % 2 != 0).map(|(edge, _)| edge)
}
