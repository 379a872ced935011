//! The costs of a complete graph, computed as they are needed.

mod balls;
mod geometry;
mod graph_paths;
mod hilbert;
mod nearest;
mod overtime;
mod point_costs;
mod scan;
mod split_graph;
mod table;
mod table_costs;
#[cfg(test)]
mod tests;

use std::sync::{Mutex, MutexGuard, PoisonError};

use gtsp_separators::directed::{entry, exit};
use rayon::prelude::*;

pub(crate) use graph_paths::{Exit, GraphPaths, MAX_ORDINARY_EXITS, relax};
pub(crate) use hilbert::sort_along_curve;
pub(crate) use overtime::Overtime;
pub(crate) use point_costs::{Passes, PointCosts};
use scan::Scan;
use split_graph::SplitGraph;
use table::Table;
use table_costs::TableCosts;
pub(crate) use table_costs::cheapest_others;

use crate::control::Control;
use crate::formulation::{Endpoints, Solution, Step, arcs_of, euler_walk};
use crate::graph::legs;
use crate::{Cost, Edge, Matrix, Points};

/// The exact cost of a pair that no edge joins, and the least cost of a tour with such a pair.
pub(crate) const ABSENT: Cost = Cost::MAX / 2;

/// What local search pays for an absent arc: more than a tour of `count` arcs of at most `longest` costs, unless a
/// tour of such penalties would then overflow.
pub(crate) fn absence_penalty(longest: Cost, count: usize) -> Cost {
    (longest + 1).saturating_mul(count as Cost).min(Cost::MAX / 16 / count as Cost)
}

/// The costs of a complete graph, as an instance gives them.
#[derive(Clone, Copy)]
pub(crate) enum CompleteGraph<'a> {
    Matrix(&'a Matrix),
    Points(&'a Points),
}

impl CompleteGraph<'_> {
    pub fn cost(self, u: u32, v: u32) -> Cost {
        match self {
            Self::Matrix(matrix) => matrix.cost(u, v),
            Self::Points(points) => points.cost(u, v),
        }
    }
}

enum Source {
    Table(TableCosts),
    Points(PointCosts),
    Directed(SplitGraph),
}

/// One more node, which closes an open route into a tour.
struct Depot {
    /// The stops at which the route must end. They reach the depot for nothing.
    fixed_ends: Vec<u32>,
    /// What any other stop pays.
    toll: Cost,
}

/// Symmetric costs between all nodes of a tour.
///
/// The nodes are the stops, and last the depot if there is one. Paths may pass further nodes,
/// which are numbered after the stops and appear only in [`Distances::path`].
///
/// Where costs depend on the direction, the nodes are instead those of the
/// [split graph](gtsp_separators::directed) of the stops and the depot, and some pairs have no edge.
pub(crate) struct Distances {
    source: Source,
    stop_count: u32,
    /// The split graph has its own.
    depot: Option<Depot>,
}

impl Distances {
    fn new(source: Source, stop_count: usize) -> Self {
        Self { source, stop_count: stop_count as u32, depot: None }
    }

    fn of_table(costs: TableCosts) -> Self {
        let (stop_count, is_directed) = (costs.direct.size(), costs.direct.is_directed());
        Self::new(
            if is_directed { Source::Directed(SplitGraph::new(costs)) } else { Source::Table(costs) },
            stop_count,
        )
    }

    /// Costs that are exact as given. That of an arc may be [`ABSENT`]. `None` if `control` stopped the copying.
    pub fn exact(
        stop_count: usize,
        is_directed: bool,
        cost: impl Fn(u32, u32) -> Cost + Sync,
        control: &Control,
    ) -> Option<Self> {
        Some(Self::of_table(TableCosts::exact_table(Table::copy(stop_count, is_directed, cost, control)?)))
    }

    /// Shortest paths in `matrix`, renumbered as in `nodes`, of which the first `stop_count` are stops. `control` ends
    /// the first searches. `None` if `strict` stopped the copying.
    pub fn along_matrix(
        matrix: &Matrix,
        nodes: &[u32],
        stop_count: usize,
        control: &Control,
        strict: &Control,
    ) -> Option<Self> {
        let cost = |u: u32, v: u32| matrix.cost(nodes[u as usize], nodes[v as usize]);
        let edges = Table::copy(nodes.len(), !matrix.is_symmetric(), cost, strict)?;
        let direct = Table::copy(stop_count, edges.is_directed(), |u, v| edges.cost(u, v), strict)?;
        let costs = TableCosts::with_paths(edges, direct, control);
        strict.go_on().map(|()| Self::of_table(costs))
    }

    /// Shortest paths between the first `stop_count` points.
    pub fn of_points(points: Points, stop_count: usize, passes: Passes) -> Self {
        Self::new(Source::Points(PointCosts::new(points, stop_count, passes)), stop_count)
    }

    /// Shortest paths between `stops` in a graph. `None` if `control` stopped the searches.
    pub fn along_graph(graph: &GraphPaths, stops: &[u32], control: &Control) -> Option<Self> {
        Some(Self::of_table(TableCosts::exact_table(graph.table(stops, control)?)))
    }

    /// Adds the depot: free from the fixed ends, and at `toll` from every other stop. Directed costs need no
    /// toll, as the wrong uses of the depot have no arcs.
    pub fn add_depot(&mut self, endpoints: Endpoints, toll: Cost) {
        match &mut self.source {
            Source::Directed(split) => split.add_depot(endpoints),
            _ => self.depot = Some(Depot { fixed_ends: endpoints.fixed(), toll }),
        }
    }

    #[inline]
    pub fn is_directed(&self) -> bool {
        matches!(self.source, Source::Directed(_))
    }

    /// Without the depot.
    pub fn stop_count(&self) -> u32 {
        self.stop_count
    }

    pub fn node_count(&self) -> usize {
        match &self.source {
            Source::Directed(split) => split.node_count(),
            _ => self.stop_count as usize + usize::from(self.depot.is_some()),
        }
    }

    /// Whether a tour may pass between two different nodes.
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        match &self.source {
            Source::Directed(split) => split.has_edge(u, v),
            _ => true,
        }
    }

    /// No pair of stops costs more.
    pub fn longest(&self) -> Cost {
        match &self.source {
            Source::Table(table) => {
                (0..self.stop_count).flat_map(|u| table.direct.row(u)).copied().max().unwrap_or(0)
            }
            Source::Points(points) => points.geometry.longest,
            Source::Directed(split) => split.longest,
        }
    }

    /// No tour costs more.
    pub fn costliest_tour(&self) -> Cost {
        let toll = self.depot.as_ref().map_or(0, |depot| depot.toll);
        self.longest().max(toll).saturating_mul(self.node_count() as Cost)
    }

    /// A quick upper bound on the exact cost, and nearly always equal to it. A pair with no edge has a penalty.
    #[inline]
    pub fn direct(&self, u: u32, v: u32) -> Cost {
        match &self.source {
            Source::Directed(split) => split.direct(u, v),
            _ if u.max(v) >= self.stop_count => self.to_depot(u.min(v)),
            Source::Table(table) => table.direct.cost(u, v),
            Source::Points(points) => points.direct(u, v),
        }
    }

    #[cold]
    fn to_depot(&self, node: u32) -> Cost {
        let pays = |depot: &&Depot| node < self.stop_count && !depot.fixed_ends.contains(&node);
        self.depot.as_ref().filter(pays).map_or(0, |depot| depot.toll)
    }

    /// The exact cost of each pair: with revisits, that of its shortest path.
    pub fn costs(&self, pairs: &[(u32, u32)]) -> Vec<Cost> {
        let exact = |&(u, v): &(u32, u32)| match &self.source {
            Source::Directed(split) => split.exact(u, v),
            _ if u.max(v) >= self.stop_count => self.to_depot(u.min(v)),
            Source::Table(table) => table.exact(u, v),
            Source::Points(points) => points.exact(u, v),
        };
        pairs.par_iter().with_min_len(512).map(exact).collect()
    }

    /// The tour along `legs`, at its exact cost.
    pub fn tour(&self, legs: impl IntoIterator<Item = (u32, u32)>) -> Solution {
        let legs = Vec::from_iter(legs);
        let steps = legs.iter().copied().map(Step::once).collect();
        Solution { steps, cost: self.costs(&legs).into_iter().fold(0, Cost::saturating_add) }
    }

    /// The tour that visits all stops in the order of `cycle`, in which the depot follows the last stop's number.
    pub fn tour_through(&self, cycle: &[u32]) -> Solution {
        let legs = legs(cycle);
        if self.is_directed() {
            self.tour(
                legs.chain(cycle.iter().map(|&stop| (stop, stop))).map(|(from, to)| (exit(from), entry(to))),
            )
        } else {
            self.tour(legs)
        }
    }

    /// The stops in the order of their numbers, but for the fixed ends of a directed route, and then the depot.
    pub fn numbered_cycle(&self) -> Vec<u32> {
        let endpoints = if let Source::Directed(split) = &self.source { split.depot } else { None };
        let depot = (endpoints.is_some() || self.depot.is_some()).then_some(self.stop_count);
        let (start, end) = endpoints.map_or((None, None), |endpoints| (endpoints.start(), endpoints.end()));
        let inner = (0..self.stop_count).filter(|&stop| ![start, end].contains(&Some(stop)));
        start.into_iter().chain(inner).chain(end).chain(depot).collect()
    }

    /// The cycle of a tour's stops, from the depot or else the last stop.
    pub fn cycle_of(&self, steps: &[Step]) -> Vec<u32> {
        let steps =
            if self.is_directed() { arcs_of(steps).map(Step::once).collect() } else { steps.to_vec() };
        let mut cycle = euler_walk(steps.len(), &steps, steps.len() as u32 - 1, self.is_directed());
        cycle.pop();
        cycle
    }

    /// The nodes of a path between two stops that has their exact cost, from `u` to `v`.
    pub fn path(&self, u: u32, v: u32) -> Vec<u32> {
        match &self.source {
            Source::Table(table) | Source::Directed(SplitGraph { arcs: table, .. }) => table.path(u, v),
            Source::Points(points) => points.path(u, v),
        }
    }

    /// Whether the paths of a tour's `steps` keep within [`Passes::Limited`].
    pub fn allows_passes_of(&self, steps: &[Step]) -> bool {
        let Source::Points(points) = &self.source else { return true };
        points.allows_passes_of(
            steps.iter().map(|step| (step.u, step.v)).filter(|&(u, v)| u.max(v) < self.stop_count),
        )
    }

    /// For each node, about `count` promising neighbours, nearest first. For points, some come from
    /// each quadrant, so that clusters are linked.
    pub fn neighbours(&self, count: usize) -> Vec<Vec<u32>> {
        let mut lists = match &self.source {
            Source::Table(table) => table.neighbours(count, |u, v| table.direct.cost(u, v)),
            Source::Directed(split) => split.neighbours(count),
            Source::Points(points) => {
                points.neighbours(count, &Control::unlimited()).expect("no limit is set")
            }
        };
        if let Some(depot) = &self.depot {
            // A free end is likeliest at a remote stop.
            let remoteness = |u: u32| lists[u as usize].iter().map(|&v| self.direct(u, v)).sum::<Cost>();
            let mut ends: Vec<_> = (0..self.stop_count).collect();
            ends.sort_by_cached_key(|&u| (!depot.fixed_ends.contains(&u), -remoteness(u)));
            let possible_ends = if depot.fixed_ends.len() == 2 { 2 } else { ends.len() };
            ends[..possible_ends].iter().for_each(|&end| lists[end as usize].push(self.stop_count));
            ends.truncate(count);
            lists.push(ends);
        }
        for (u, list) in (0..).zip(&mut lists) {
            list.sort_by_key(|&v| self.direct(u, v));
        }
        lists
    }

    /// For each stop, a lower bound on the exact cost of any edge by which a tour leaves it.
    pub fn floors(&self) -> Vec<Cost> {
        let mut floors = match &self.source {
            Source::Table(table) => table.floors(),
            Source::Directed(split) => split.floors(),
            Source::Points(points) => points.floors(),
        };
        floors.truncate(self.stop_count as usize);
        if self.depot.is_some() {
            (0..).zip(&mut floors).for_each(|(stop, floor)| *floor = self.to_depot(stop).min(*floor));
            floors.push(0);
        }
        floors
    }

    /// Every edge, but for those between mates, whose exact cost is below `limit(u, v)`, once, with that cost, in a
    /// fixed order.
    /// `None` if there are more than `most`, or if `control` stopped the scan.
    ///
    /// `limit` is symmetric and never above `potential[u] + potential[v]`, which lets most pairs be skipped.
    pub fn pairs_below(
        &self,
        potential: &[Cost],
        limit: impl Fn(u32, u32) -> Cost + Sync,
        most: usize,
        control: &Control,
    ) -> Option<Vec<Edge>> {
        let scan = Scan { potential, limit, most, control };
        let mut found = match &self.source {
            Source::Table(table) => table.pairs_below(&scan),
            Source::Directed(split) => split.pairs_below(&scan),
            Source::Points(points) => points.pairs_below(&scan),
        }?;
        if self.depot.is_some() {
            let pairs = (0..self.stop_count).map(|v| Edge { u: self.stop_count, v, cost: self.to_depot(v) });
            found.extend(pairs.filter(|pair| pair.cost < (scan.limit)(pair.u, pair.v)));
        }
        (found.len() <= most).then_some(found)
    }
}

/// The caches hold only finished results, so they stay sound after a panic elsewhere.
fn locked<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}
