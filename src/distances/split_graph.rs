//! Directed costs between stops, as those of the edges of the [split graph](gtsp_separators::directed).

use gtsp_separators::directed::{arc_of, entry, exit, mate};

use super::scan::Scan;
use super::table_costs::TableCosts;
use super::{ABSENT, absence_penalty};
use crate::formulation::Endpoints;
use crate::{Cost, Edge};

pub(super) struct SplitGraph {
    /// Between the stops. An arc that does not exist costs [`ABSENT`].
    pub arcs: TableCosts,
    stop_count: u32,
    /// If there is a depot, the ends of the route that it closes.
    pub depot: Option<Endpoints>,
    pub longest: Cost,
    /// What local search pays for an absent arc.
    penalty: Cost,
}

impl SplitGraph {
    pub fn new(arcs: TableCosts) -> Self {
        let stop_count = arcs.direct.size() as u32;
        let costs = (0..stop_count).flat_map(|stop| arcs.direct.row(stop));
        let longest = costs.copied().filter(|&cost| cost != ABSENT).max().unwrap_or(0);
        let penalty = absence_penalty(longest, stop_count as usize + 1);
        Self { arcs, stop_count, depot: None, longest, penalty }
    }

    /// The depot is one more stop. Its arcs are free, and lead to each possible start and from each possible end.
    pub fn add_depot(&mut self, endpoints: Endpoints) {
        self.depot = Some(endpoints);
    }

    /// With the depot.
    fn stops(&self) -> std::ops::Range<u32> {
        0..self.stop_count + u32::from(self.depot.is_some())
    }

    pub fn node_count(&self) -> usize {
        2 * self.stops().len()
    }

    /// The cost of an edge, given those between two different stops. `None` for two exits or two entries.
    #[inline]
    fn cost(&self, u: u32, v: u32, between_stops: impl Fn(u32, u32) -> Cost) -> Option<Cost> {
        let (from, to) = arc_of(u, v)?;
        Some(if from == to {
            0
        } else if from.max(to) < self.stop_count {
            between_stops(from, to)
        } else {
            self.at_depot(from, to)
        })
    }

    #[cold]
    fn at_depot(&self, from: u32, to: u32) -> Cost {
        let endpoints = self.depot.unwrap_or(Endpoints::Free);
        let is_allowed =
            if from == self.stop_count { endpoints.may_start_at(to) } else { endpoints.may_end_at(from) };
        if is_allowed { 0 } else { ABSENT }
    }

    /// An edge that would reverse a part of the tour costs more still than an absent arc, so that no tour is
    /// ever built with one.
    #[inline]
    pub fn direct(&self, u: u32, v: u32) -> Cost {
        let cost = self.cost(u, v, |from, to| self.arcs.direct.cost(from, to));
        cost.map_or(2 * self.penalty, |cost| cost.min(self.penalty))
    }

    pub fn exact(&self, u: u32, v: u32) -> Cost {
        self.cost(u, v, |from, to| self.arcs.exact(from, to)).unwrap_or(ABSENT)
    }

    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        self.cost(u, v, |from, to| self.arcs.direct.cost(from, to)).is_some_and(|cost| cost != ABSENT)
    }

    /// At each node, the other ends of about `count` cheap arcs.
    pub fn neighbours(&self, count: usize) -> Vec<Vec<u32>> {
        let direct = &self.arcs.direct;
        let heads = self.arcs.neighbours(count, |from, to| direct.cost(from, to));
        let tails = self.arcs.neighbours(count, |to, from| direct.cost(from, to));
        let mut lists = vec![Vec::new(); self.node_count()];
        for (stop, (heads, tails)) in (0..).zip(heads.into_iter().zip(tails)) {
            lists[exit(stop) as usize].extend(heads.into_iter().map(entry));
            lists[entry(stop) as usize].extend(tails.into_iter().map(exit));
        }
        for side in [exit, entry].into_iter().filter(|_| self.depot.is_some()) {
            let at_depot = mate(side(self.stop_count));
            let mut ends: Vec<_> =
                (0..self.stop_count).map(side).filter(|&end| self.has_edge(end, at_depot)).collect();
            // A free end is likeliest at a remote stop.
            ends.sort_by_cached_key(|&end| {
                -lists[end as usize].iter().map(|&to| self.direct(end, to)).min().unwrap_or(0)
            });
            ends.iter().for_each(|&end| lists[end as usize].push(at_depot));
            ends.truncate(count);
            lists[at_depot as usize] = ends;
        }
        (0..).zip(&mut lists).for_each(|(u, list)| list.retain(|&v| self.has_edge(u, v)));
        lists
    }

    /// For each stop, a lower bound on the cost of leaving it.
    pub fn floors(&self) -> Vec<Cost> {
        let may_end = |stop: u32| self.depot.is_some() && self.at_depot(stop, self.stop_count) == 0;
        let floors = (0..).zip(self.arcs.floors());
        floors.map(|(stop, floor)| if floor == ABSENT || may_end(stop) { 0 } else { floor }).collect()
    }

    /// Only arcs are scanned, as the edges between mates are always listed.
    pub fn pairs_below(&self, scan: &Scan<impl Fn(u32, u32) -> Cost + Sync>) -> Option<Vec<Edge>> {
        scan.over(self.stops().len(), |from, found| {
            let (from, u) = (from as u32, exit(from as u32));
            let limit = |to: u32| (scan.limit)(u, entry(to)).min(ABSENT);
            let edge = |(to, cost)| Edge { u: u.max(entry(to)), v: u.min(entry(to)), cost };
            let others = self.stops().filter(|&to| to != from);
            let is_at_depot = |&to: &u32| from.max(to) == self.stop_count;
            let at_depot = others.clone().filter(is_at_depot).map(|to| (to, self.at_depot(from, to)));
            found.extend(at_depot.filter(|&(to, cost)| cost < limit(to)).map(edge));
            if from < self.stop_count {
                let (heads, potential) =
                    (others.filter(|to| !is_at_depot(to)), |to| scan.potential_of(u, entry(to)));
                found.extend(self.arcs.row_below(from, heads, potential, limit).map(edge));
            }
        })
    }
}
