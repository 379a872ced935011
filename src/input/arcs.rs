//! Collects listed edges, and tells whether their directions matter.
//!
//! Every reader gives the undirected network, with the cheaper direction of each pair. Only where the two
//! directions of some pair differ does it add a [`Directed`] one.

use rustc_hash::FxHashSet;

use super::asymmetry::Asymmetry;
use super::draft::{Directed, Draft};
use super::edge_rows::EdgeRow;
use super::error::{Fault, Parsed, counted};
use super::layout::Layout;
use super::limits::{self, MAX_EDGES};
use super::options::Options;
use crate::instance::scale::{Survey, Travel, WrittenEdge};
use crate::instance::{Decimal, Source, Unrounded};
use crate::{Edge, Network};

/// Edges whose costs are not yet scaled.
#[derive(Default)]
pub(super) struct Listing(Vec<WrittenEdge>);

impl FromIterator<WrittenEdge> for Listing {
    fn from_iter<I: IntoIterator<Item = WrittenEdge>>(edges: I) -> Self {
        Self(edges.into_iter().collect())
    }
}

impl Listing {
    pub fn push(&mut self, u: u32, v: u32, cost: Decimal, line: usize) -> Parsed<()> {
        self.0.push(([u, v], cost));
        limits::check(self.len(), MAX_EDGES, "edges", line)
    }

    pub fn renumber(&mut self, new_index: &[u32]) {
        self.0.iter_mut().for_each(|(ends, _)| *ends = ends.map(|end| new_index[end as usize]));
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = WrittenEdge> + Clone {
        self.0.iter().copied()
    }

    /// Refuses a count other than the one that a header promised.
    pub fn expect_len(&self, declared: usize, line: usize) -> Parsed<()> {
        if self.len() == declared {
            return Ok(());
        }
        let cause = format!("this declares {}, but the file has {}", counted(declared, "edge"), self.len());
        Err(Fault::at(line, cause))
    }

    /// The edges in the order listed, with costs in units of `10^-decimals`.
    pub fn edges(&self, decimals: u32) -> Vec<Edge> {
        self.iter().map(|([u, v], cost)| Edge { u, v, cost: cost.units(decimals) }).collect()
    }

    /// The edges in the order listed, and how their costs were scaled.
    pub fn scaled(&self, node_count: usize, travel: Travel) -> (Vec<Edge>, Source) {
        let scale = Survey::new(node_count, self.iter().map(|(_, cost)| cost)).scale(self.iter(), travel);
        (self.edges(scale.decimals), Source::new(scale, || Unrounded::Listed(self.0.clone())))
    }

    /// The [`draft`](Listing::draft) with a layout, in which each edge takes the `course` that its index has.
    pub fn drawn(
        &self,
        is_one_way: &[bool],
        names: Vec<String>,
        mut layout: Layout,
        options: &Options,
        course: impl Fn(usize) -> Option<Vec<[f64; 2]>>,
    ) -> Draft {
        let draft = self.draft(is_one_way, names);
        let directed = draft.directed.as_ref().filter(|_| !options.undirected);
        let decimals = directed.map_or(&draft.source, |directed| &directed.source).scale.decimals;
        if options.keeps_streets() {
            layout.set_courses((0..self.len()).map(&course));
        }
        // Two carriageways may cost the same, and still each direction has its own.
        let has_carriageways = !options.undirected && is_one_way.contains(&true);
        layout.set_streets(&self.edges(decimals), is_one_way, has_carriageways, course);
        Draft { layout: Some(layout), ..draft }
    }

    /// If `options` keep streets, each of these as an arc or, unless it `is_one_way`, a street of its own.
    pub fn rows(&self, is_one_way: &[bool], options: &Options) -> Option<Vec<EdgeRow>> {
        let row = |((ends, cost), &is_arc): (WrittenEdge, &bool)| EdgeRow::new(ends, cost, is_arc);
        options.keeps_streets().then(|| self.iter().zip(is_one_way).map(row).collect())
    }

    /// The graph in which the edges that `is_one_way` marks lead one way, and the others both ways.
    pub fn draft(&self, is_one_way: &[bool], names: Vec<String>) -> Draft {
        let (edges, source) = self.scaled(names.len(), Travel::BothWays);
        if !is_one_way.contains(&true) {
            return Draft::new(names, Network::Sparse(edges), source);
        }
        let decimals = source.scale.decimals;
        let two_way = self.iter().zip(is_one_way).filter(|(_, is_one_way)| !**is_one_way);
        let arcs = Self::from_iter(self.iter().chain(two_way.map(|(edge, _)| reversed(edge))));
        let (edges, asymmetry) = pair_up_mixed(edges, is_one_way, &names, decimals);
        let directed = Directed::of_arcs(&arcs, names.len(), asymmetry);
        Draft { directed, ..Draft::new(names, Network::Sparse(edges), source) }
    }
}

pub(super) fn reversed(([u, v], cost): WrittenEdge) -> WrittenEdge {
    ([v, u], cost)
}

impl Directed {
    /// `None` without asymmetry. Loops and repeated arcs are left out.
    pub fn of_arcs(arcs: &Listing, node_count: usize, asymmetry: Asymmetry) -> Option<Self> {
        asymmetry.example()?;
        let (mut arcs, source) = arcs.scaled(node_count, Travel::Arcs);
        arcs.retain(|arc| arc.u != arc.v);
        arcs.sort_unstable_by_key(|arc| (arc.u, arc.v, arc.cost));
        arcs.dedup();
        Some(Self { network: Network::Arcs(arcs), source, asymmetry })
    }
}

/// One edge for the cheapest arc between each pair, and one more for each further street that runs
/// both ways at one cost. Loops are left out.
pub(super) fn pair_up(arcs: &[Edge], names: &[String], decimals: u32) -> (Vec<Edge>, Asymmetry) {
    let pair = |arc: &Edge| u64::from(arc.u.min(arc.v)) << 32 | u64::from(arc.u.max(arc.v));
    let mut sorted: Vec<_> = arcs.iter().copied().filter(|arc| arc.u != arc.v).collect();
    sorted.sort_unstable_by_key(pair);
    let (mut edges, mut asymmetry) = (Vec::new(), Asymmetry::default());
    for group in sorted.chunk_by_mut(|a, b| pair(a) == pair(b)) {
        group.sort_unstable_by_key(|arc| (arc.u, arc.cost));
        let (u, v) = (group[0].u.min(group[0].v), group[0].u.max(group[0].v));
        let (out, back) = group.split_at(group.partition_point(|arc| arc.u == u));
        let cheapest = [out, back].map(|arcs| arcs.first().map(|arc| arc.cost));
        edges.extend(asymmetry.cheaper(names, [u, v], cheapest, decimals).map(|cost| Edge { u, v, cost }));
        edges.extend(out.iter().zip(back).take_while(|(a, b)| a.cost == b.cost).skip(1).map(|(arc, _)| arc));
    }
    (edges, asymmetry)
}

/// Likewise, after adding the way back of each edge that is not one-way, unless that is listed already.
pub(super) fn pair_up_mixed(
    mut edges: Vec<Edge>,
    is_one_way: &[bool],
    names: &[String],
    decimals: u32,
) -> (Vec<Edge>, Asymmetry) {
    if is_one_way.contains(&false) {
        let listed: FxHashSet<_> = edges.iter().map(|edge| (edge.u, edge.v, edge.cost)).collect();
        let two_way = edges.iter().zip(is_one_way).filter(|(_, is_one_way)| !**is_one_way);
        let reverses = two_way.map(|(edge, _)| Edge { u: edge.v, v: edge.u, ..*edge });
        let missing: Vec<_> =
            reverses.filter(|edge| !listed.contains(&(edge.u, edge.v, edge.cost))).collect();
        edges.extend(missing);
    }
    pair_up(&edges, names, decimals)
}

/// Turns arcs into edges if their directions no longer differ, as may be once some have been dropped.
pub(super) fn simplified(network: Network, names: &[String]) -> Network {
    let Network::Arcs(arcs) = &network else { return network };
    let (edges, asymmetry) = pair_up(arcs, names, 0);
    if asymmetry.example().is_some() { network } else { Network::Sparse(edges) }
}
