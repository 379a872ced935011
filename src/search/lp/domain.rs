//! The edges that a subproblem may still use, and which of their variables are fixed.
//!
//! A complete graph has too many pairs to list, so a pair is in one of three tiers: a column of the LP,
//! *listed* in the edge table and priced in every round, or *unlisted* and priced by a geometric scan.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use gtsp_separators::directed::place_of;
use gtsp_separators::{EdgeValue, Graph, Point, Weight};

use crate::Cost;
use crate::formulation::Link;
use crate::model::Model;

/// The ranges for [`Domain::restrict`] on either side of the first branch.
pub(crate) const ZERO: [u32; 2] = [0, 0];
pub(crate) const POSITIVE: [u32; 2] = [1, u32::MAX];

/// The `y` or the `z` of an edge of an [`EdgeTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Variable(u32);

impl Variable {
    pub fn new(edge: u32, twice: bool) -> Self {
        Self(2 * edge + u32::from(twice))
    }

    pub fn edge(self) -> u32 {
        self.0 / 2
    }

    pub fn is_twice(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// This variable's share of an edge's weight.
    pub fn coefficient(self, weight: Weight) -> i32 {
        if self.is_twice() { weight.z } else { weight.y }
    }
}

/// The edges that are known by number.
pub(crate) struct EdgeTable {
    pub links: Vec<Link>,
    pub graph: Graph,
    /// False while a better route could use a pair of a complete graph that is not listed.
    pub complete: bool,
}

impl EdgeTable {
    fn new(node_count: usize, links: Vec<Link>, complete: bool) -> Arc<Self> {
        let graph = Graph::new(node_count, links.iter().map(|link| (link.u, link.v)));
        Arc::new(Self { links, graph, complete })
    }
}

/// Bounds on the variables of a table that many subproblems share.
#[derive(Clone)]
pub(crate) struct Domain {
    pub table: Arc<EdgeTable>,
    may_be_positive: FixedBitSet,
    must_be_positive: FixedBitSet,
    /// The greatest value of any variable.
    most_passages: u32,
    /// If that is above 1, the bounds of each variable.
    ranges: Vec<[u32; 2]>,
}

impl Domain {
    /// Each variable of `links` ranges from 0 to the most that `model` allows.
    pub fn new(model: &Model, links: Vec<Link>, complete: bool) -> Self {
        let (may_be_positive, must_be_positive, ranges) = Default::default();
        let table = EdgeTable::new(model.node_count(), Vec::new(), false);
        let mut domain = Self { table, may_be_positive, must_be_positive, most_passages: 1, ranges };
        domain.extend(links, complete);
        if let Model::Flow(flow) = model
            && flow.most_passages() > 1
        {
            domain.most_passages = flow.most_passages();
            let most = |link: &Link| {
                if Some(place_of(link.u.max(link.v))) == flow.depot() { 1 } else { domain.most_passages }
            };
            domain.ranges = domain.table.links.iter().flat_map(|link| [[0, most(link)], [0, 0]]).collect();
        }
        domain
    }

    /// Lists more edges, with free variables.
    pub fn extend(&mut self, more: Vec<Link>, complete: bool) {
        let known = self.table.links.len();
        let links = [self.table.links.as_slice(), &more].concat();
        self.may_be_positive.grow(2 * links.len());
        self.must_be_positive.grow(2 * links.len());
        for (edge, link) in links.iter().enumerate().skip(known) {
            self.may_be_positive.insert(2 * edge);
            self.may_be_positive.set(2 * edge + 1, link.twice.is_some());
        }
        self.table = EdgeTable::new(self.table.graph.node_count(), links, complete);
    }

    pub fn link(&self, variable: Variable) -> &Link {
        &self.table.links[variable.edge() as usize]
    }

    pub fn cost(&self, variable: Variable) -> Cost {
        let link = self.link(variable);
        if variable.is_twice() { link.twice.unwrap_or(0) } else { link.once }
    }

    pub fn find(&self, u: u32, v: u32, twice: bool) -> Option<Variable> {
        self.table.graph.find_edge(u, v).map(|edge| Variable::new(edge, twice))
    }

    pub fn may_be_positive(&self, variable: Variable) -> bool {
        self.may_be_positive.contains(variable.index())
    }

    pub fn must_be_positive(&self, variable: Variable) -> bool {
        self.must_be_positive.contains(variable.index())
    }

    pub fn is_free(&self, variable: Variable) -> bool {
        let [lower, upper] = self.bounds(variable);
        lower < upper
    }

    /// The lower and upper bound.
    pub fn bounds(&self, variable: Variable) -> [u32; 2] {
        let range = self.ranges.get(variable.index()).copied();
        range.unwrap_or_else(|| {
            [self.must_be_positive(variable), self.may_be_positive(variable)].map(u32::from)
        })
    }

    pub fn most_passages(&self) -> u32 {
        self.most_passages
    }

    /// The variables that are not fixed at zero.
    pub fn live(&self) -> impl Iterator<Item = Variable> {
        self.may_be_positive.ones().map(|index| Variable(index as u32))
    }

    /// Whether `route`, an integral point, is within the variables' bounds.
    pub fn admits(&self, route: &Point) -> bool {
        let mut positive_ones = 0;
        let is_within = |edge: &EdgeValue| {
            let Some(variable) = self.find(edge.u, edge.v, edge.z == 1.0) else {
                return !self.table.complete;
            };
            let [lower, upper] = self.bounds(variable);
            positive_ones += usize::from(lower > 0);
            (lower..=upper).contains(&((edge.y + edge.z) as u32))
        };
        route.edges().iter().all(is_within) && positive_ones == self.must_be_positive.count_ones(..)
    }

    /// Narrows a variable's bounds to within `[least, most]`, and returns them. `None` if no value would be left.
    pub fn restrict(&mut self, variable: Variable, [least, most]: [u32; 2]) -> Option<[u32; 2]> {
        let [lower, upper] = self.bounds(variable);
        let bounds = Some([lower.max(least), upper.min(most)]).filter(|[lower, upper]| lower <= upper)?;
        self.must_be_positive.set(variable.index(), bounds[0] > 0);
        self.may_be_positive.set(variable.index(), bounds[1] > 0);
        if let Some(range) = self.ranges.get_mut(variable.index()) {
            *range = bounds;
        }
        Some(bounds)
    }

    /// Drops the dead edges of a complete table when they are most of it, and renumbers `kept`,
    /// whose edges stay.
    pub fn compact(&mut self, kept: &mut [Variable]) {
        let mut edges: Vec<_> = self.live().chain(kept.iter().copied()).map(Variable::edge).collect();
        edges.sort_unstable();
        edges.dedup();
        if !self.table.complete || 3 * edges.len() > 2 * self.table.links.len() {
            return;
        }
        let select = |bits: &FixedBitSet| {
            let mut selected = FixedBitSet::with_capacity(2 * edges.len());
            selected.extend((0..2 * edges.len()).filter(|&new| bits[2 * edges[new / 2] as usize + new % 2]));
            selected
        };
        (self.may_be_positive, self.must_be_positive) =
            (select(&self.may_be_positive), select(&self.must_be_positive));
        if !self.ranges.is_empty() {
            self.ranges =
                edges.iter().flat_map(|&edge| &self.ranges[2 * edge as usize..][..2]).copied().collect();
        }
        for variable in kept {
            let edge = edges.partition_point(|&edge| edge < variable.edge());
            *variable = Variable::new(edge as u32, variable.is_twice());
        }
        let links = edges.iter().map(|&edge| self.table.links[edge as usize]).collect();
        self.table = EdgeTable::new(self.table.graph.node_count(), links, true);
    }
}
