//! Zero-half cuts (Caprara and Fischetti 1996) for directed routes.
//!
//! Add up some inequalities with whole coefficients, and the equation that a route leaves a set of nodes, the
//! *handle*, as often as it enters it. Raise each odd coefficient by 1, and with it the right-hand side if the edge
//! is a stop's, which every route takes. All coefficients are then even, so an odd right-hand side can be raised too.
//!
//! The inequalities are those of subtours, `x(δ+(T)) >= 1`, and earlier cuts. The result is violated if their slacks
//! and those of the raised edges add up to less than 1. [`super::circuits`] looks for such sums.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::circuits::{Item, Vectors, odd_circuits};
use super::support::Support;
use super::tight_sets;
use super::undirected::sum_of_directions;
use crate::split_graph::{exit, mate, place_of, runs_from, split};
use crate::{
    Call, Cut, EdgeTerm, EdgeValue, Expander, Graph, MIN_VIOLATION, NodeSet, Point, Separator, Weight,
};

/// Vectors and sets take quadratic room, so a larger split graph gets no cuts.
const MAX_NODES: usize = 40_000;

/// The random bases that are tried.
const PASSES: u64 = 4;

/// The most slack that the inequalities of a cut may have in all. A cut with more gains too little.
const MAX_SLACK: f64 = 0.85;

/// A sum of more inequalities makes a dense row, which slows the LP by more than it gains.
const MAX_SUMMANDS: usize = 24;

/// An earlier cut is built on if it has at most this many terms on the support, and no larger coefficient.
const MAX_TERMS: usize = 30;
const MAX_COEFFICIENT: i32 = 4;

/// Charges beside the slack that steer the search to sparse rows: for each inequality, unless it is the bound on
/// the visits of a stop; for each place of a subtour and each term of an earlier cut; and for the cut itself.
const TOLL: f64 = 0.01;
const TOLL_PER_VISIT: f64 = 0.003;
const TOLL_PER_PLACE: f64 = 0.001;
const TOLL_PER_TERM: f64 = 0.004;
const TOLL_PER_CUT: f64 = 0.05;

/// A cut is made only if this share of its inequalities is in no better one.
const MIN_NEW_SHARE: f64 = 0.2;

/// About twice as many as an LP can take in one round.
fn most_cuts(point: &Point) -> usize {
    200 + point.node_count() / 10
}

/// Separates zero-half cuts heuristically, if [`Call::is_directed`].
///
/// Given [`Call::edges`], it lists each cut's coefficients on those, and builds on the tight cuts that are so
/// listed. Otherwise it gives [cuts on node sets](Cut::zero_half), from subtours alone. These include the combs,
/// the domino-parity cuts and the odd closed alternating trails.
#[derive(Clone, Copy, Debug, Default)]
pub struct ZeroHalf;

impl Separator for ZeroHalf {
    fn name(&self) -> &str {
        "zero-half"
    }

    fn is_costly(&self) -> bool {
        true
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        if !call.is_directed || point.node_count() > MAX_NODES {
            return Vec::new();
        }
        let system = System::new(point, call);
        let (vectors, items) = system.items(call.should_stop);
        let pass = |pass: u64| {
            odd_circuits(
                &vectors,
                &items,
                MAX_SLACK,
                &mut fastrand::Rng::with_seed(call.seed ^ pass),
                call.should_stop,
            )
        };
        let passes = (0..PASSES).into_par_iter();
        let circuits = most_promising(passes.flat_map_iter(pass).collect(), &items, most_cuts(point));
        let cut = |expander: &mut Expander, circuit: &Vec<u32>| {
            let cut = system.cut(circuit.iter().map(|&item| items[item as usize].vector), call.edges)?;
            (expander.violation(&cut, point) > MIN_VIOLATION).then_some(cut)
        };
        let in_time = circuits.par_iter().with_min_len(16).filter(|_| !(call.should_stop)());
        in_time.map_init(Expander::default, cut).flatten_iter().collect()
    }
}

/// At most `most` circuits, by violation for their size. Each has some items that no better one has.
fn most_promising(mut circuits: Vec<Vec<u32>>, items: &[Item], most: usize) -> Vec<Vec<u32>> {
    circuits.retain(|circuit| circuit.len() <= MAX_SUMMANDS);
    circuits.sort_by_cached_key(|circuit| {
        let members = || circuit.iter().map(|&item| &items[item as usize]);
        let (weight, toll): (f64, f64) =
            (members().map(|item| item.weight).sum(), members().map(|item| item.toll).sum());
        Reverse((((1.0 - weight) / (TOLL_PER_CUT + toll)) as f32).to_bits())
    });
    let mut is_used = vec![false; items.len()];
    let is_new = |circuit: &Vec<u32>| {
        let is_new = circuit.iter().filter(|&&item| !is_used[item as usize]).count() as f64
            > MIN_NEW_SHARE * circuit.len() as f64;
        circuit.iter().for_each(|&item| is_used[item as usize] |= is_new);
        is_new
    };
    circuits.into_iter().filter(is_new).take(most).collect()
}

/// The inequalities that may be added up. They are numbered: the bounds of the point's edges, then the subtours
/// of `sets`, then `cuts`.
struct System<'a> {
    point: &'a Point,
    support: Support<'a>,
    /// Of places.
    sets: Vec<NodeSet>,
    cuts: Vec<&'a Cut>,
    degrees_are_fixed: bool,
}

impl<'a> System<'a> {
    fn new(point: &'a Point, call: &Call<'a>) -> Self {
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

    /// Each inequality modulo 2, weighed by its slack, and marked if its right-hand side is odd.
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

    /// The cut from the inequalities `indices`, which add up to a boundary modulo 2.
    fn cut(&self, indices: impl Iterator<Item = usize> + Clone, edges: Option<&Graph>) -> Option<Cut> {
        let handle = self.support.shore(indices.clone().flat_map(|index| odd_edges(self.row(index).0)));
        let others = indices.filter_map(|index| index.checked_sub(self.point.edges().len()));
        let sets = tight_sets::uncrossed(
            others.clone().filter_map(|index| self.sets.get(index).cloned()).collect(),
            self.point,
        );
        let cuts = others.filter_map(|index| Some(self.cuts[index.checked_sub(self.sets.len())?]));
        match edges {
            Some(graph) => Some(self.listed_cut(graph, &handle, &sets, cuts)),
            None => self.cut_on_sets(&handle, &sets),
        }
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

/// The arcs of `graph` that leave `places`.
fn leaving(graph: &Graph, places: &NodeSet) -> impl Iterator<Item = u32> {
    let incident = places.members().iter().flat_map(|&place| graph.incident(exit(place)));
    incident.filter(|&&(to, _)| !places.contains(place_of(to))).map(|&(_, edge)| edge)
}

fn odd_edges(row: Vec<(usize, i32)>) -> impl Iterator<Item = usize> {
    row.into_iter().filter(|&(_, coefficient)| coefficient % 2 != 0).map(|(edge, _)| edge)
}
