//! Extends the bound to the pairs of a complete graph that are not listed.
//!
//! Such a pair adds `min(d, 0)` to the bound, and there are too many to compute each reduced cost `d`. But
//! a cut's coefficient on `uv` is at most the sum of the positive weights of its sets that part `u` from `v`.
//! Give each set the *width* `Σ multiplier · weight`, and each node the *potential* `p`: its degree
//! multiplier plus the widths of all sets that hold it. Then
//!
//! ```text
//! d(uv)  >=  c(uv) - (p(u) + p(v) - 2 · widths of the sets that hold both)  >=  c(uv) - p(u) - p(v).
//! ```
//!
//! A cut on a metric adds each node's distance from its outside to `p`, and the middle term takes back what a pair saves on that.
//!
//! The right side lets a scan skip all pairs that are further apart than their potentials, and the middle
//! term, the *underestimate*, judges the rest (Applegate, Bixby, Chvátal and Cook 2006). Two things follow.
//!
//! 1. The listed edges' bound plus all negative underestimates of unlisted pairs is a bound `B` on all routes.
//! 2. A route through a pair whose underestimate is above `target - B` costs more than the target. Once all
//!    other pairs are listed, the edge table is *complete*, and the subtree never scans again.

use gtsp_separators::directed::exits;
use gtsp_separators::{NodeSet, PartMetric};
use rustc_hash::FxHashMap;

use super::duals::{Duals, Fixed, ceil_to_cost, fixed};
use crate::distances::Distances;
use crate::formulation::Link;
use crate::search::lp::NodeLp;
use crate::search::params;
use crate::{Cost, Edge};

/// Lists the pairs that may have a negative reduced cost or, when they are few enough, all that a
/// better route could use. Returns a lower bound on what the pairs left unlisted add to the bound, or
/// `None` if they could not be examined.
pub(super) fn scan(lp: &mut NodeLp, distances: &Distances, duals: &Duals, target: Cost) -> Option<Fixed> {
    let (context, potentials) = (lp.context, Potentials::new(duals));
    // Larger potentials would saturate as costs, and hide pairs from the scan.
    if potentials.of_node.iter().any(|potential| potential.abs() > fixed(Cost::MAX / 8)) {
        return None;
    }
    let table = lp.domain.table.clone();
    let unlisted_below = |threshold: Fixed, max_count| {
        let radii: Vec<_> = potentials
            .of_node
            .iter()
            .map(|&potential| ceil_to_cost(potential + (threshold + 1) / 2))
            .collect();
        let limit = |u, v| {
            ceil_to_cost(potentials.max_activity(u, v) + threshold).min(radii[u as usize] + radii[v as usize])
        };
        let mut pairs = distances.pairs_below(&radii, limit, max_count, &context.control)?;
        pairs.retain(|pair| table.graph.find_edge(pair.u, pair.v).is_none());
        Some(pairs)
    };
    let underestimate = |pair: &Edge| fixed(pair.cost) - potentials.max_activity(pair.u, pair.v);

    let reduced = duals.reduced_costs(&lp.domain);
    let listed_bound = duals.bound(&lp.domain, |variable| reduced[variable.index()]);
    let mut negative = unlisted_below(0, usize::MAX)?;
    let gap = fixed(target) - listed_bound - negative.iter().map(underestimate).sum::<Fixed>();
    let typical_edge = fixed(target) / context.node_count() as Fixed;
    if (0..=params::MAX_GAP_IN_EDGES_TO_LIST_ALL * typical_edge).contains(&gap)
        && let Some(pairs) = unlisted_below(gap + 1, params::MAX_LISTED_PAIRS_PER_NODE * context.node_count())
    {
        lp.domain.extend(links(&pairs), true);
        return Some(0);
    }
    negative.sort_by_cached_key(underestimate);
    let (listed, left) =
        negative.split_at(negative.len().min(params::MAX_SCANNED_PAIRS_PER_NODE * context.node_count()));
    lp.domain.extend(links(listed), false);
    Some(left.iter().map(underestimate).sum())
}

fn links(pairs: &[Edge]) -> Vec<Link> {
    pairs.iter().map(|&Edge { u, v, cost }| Link { u, v, once: cost, twice: None }).collect()
}

/// The potentials and widths of some duals.
pub(super) struct Potentials<'a> {
    pub of_node: Vec<Fixed>,
    /// For each node, the numbers of the sets that hold it, in ascending order.
    sets_at: Vec<Vec<u32>>,
    widths: Vec<Fixed>,
    /// For each node, the metrics in which it is not outside, each with its multiplier and the node's part.
    metrics_at: Vec<Vec<(&'a PartMetric, Fixed, u8)>>,
}

impl<'a> Potentials<'a> {
    pub fn new(duals: &'a Duals) -> Self {
        let sets_at = vec![Vec::new(); duals.degrees.len()];
        let metrics_at = vec![Vec::new(); duals.degrees.len()];
        let mut potentials = Self { of_node: duals.degrees.clone(), sets_at, widths: Vec::new(), metrics_at };
        let mut indices = FxHashMap::<&NodeSet, usize>::default();
        for (cut, multiplier) in &duals.cuts {
            // A parity cut's coefficient is at most the number of these sets that the edge leaves.
            let halves = cut.dominoes().iter().flat_map(|domino| [&domino.0, &domino.1]);
            let parity_sets = halves.chain(cut.handle()).map(|set| (set, 1));
            let sets = cut.set_terms().iter().map(|term| (&term.set, term.weight.y)).chain(parity_sets);
            for (set, weight) in sets.filter(|&(_, weight)| weight > 0) {
                let index = *indices.entry(set).or_insert_with(|| potentials.add_set(set));
                potentials.widths[index] += multiplier * Fixed::from(weight);
            }
            // Beyond its handle, a zero-half cut gives an arc at most 1 for each set that holds its tail.
            cut.subtours()
                .iter()
                .flat_map(exits)
                .for_each(|exit| potentials.of_node[exit as usize] += multiplier);
            if let Some(metric) = cut.metric() {
                potentials.add_metric(metric, *multiplier);
            }
            // A positive term on one edge is charged to all edges at one of its ends.
            for term in cut.edge_terms() {
                potentials.of_node[term.u as usize] += multiplier * Fixed::from(term.weight.y.max(0));
            }
        }
        for (potential, sets) in potentials.of_node.iter_mut().zip(&potentials.sets_at) {
            *potential += sets.iter().map(|&set| potentials.widths[set as usize]).sum::<Fixed>();
        }
        potentials
    }

    fn add_set(&mut self, set: &NodeSet) -> usize {
        for &node in set.members() {
            self.sets_at[node as usize].push(self.widths.len() as u32);
        }
        self.widths.push(0);
        self.widths.len() - 1
    }

    /// No two parts are further apart than the way through the outside.
    fn add_metric(&mut self, metric: &'a PartMetric, multiplier: Fixed) {
        for &(node, part) in metric.members() {
            self.of_node[node as usize] += multiplier * Fixed::from(metric.distance(part, 0));
            self.metrics_at[node as usize].push((metric, multiplier, part));
        }
    }

    /// An upper bound on the dual activity of the `y` of any pair, listed or not.
    pub fn max_activity(&self, u: u32, v: u32) -> Fixed {
        let (at_u, at_v) = (&self.sets_at[u as usize], &self.sets_at[v as usize]);
        let (mut i, mut j, mut shared) = (0, 0, 0);
        while let (Some(&a), Some(&b)) = (at_u.get(i), at_v.get(j)) {
            if a == b {
                shared += self.widths[a as usize];
            }
            i += usize::from(a <= b);
            j += usize::from(b <= a);
        }
        let mut shortcuts = 0;
        if !self.metrics_at[v as usize].is_empty() {
            for &(metric, multiplier, from) in &self.metrics_at[u as usize] {
                let to = metric.part_of(v);
                let saved = metric.distance(from, 0) + metric.distance(to, 0) - metric.distance(from, to);
                shortcuts += multiplier * Fixed::from(saved);
            }
        }
        self.of_node[u as usize] + self.of_node[v as usize] - 2 * shared - shortcuts
    }
}
