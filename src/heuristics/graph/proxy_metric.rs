//! Distances between the stops of a network, without a table of all pairs.
//!
//! They are exact between near stops, and otherwise the length of some longer walk. Good tours have
//! few far legs, and overrating those only makes local search keener to remove them.

use gtsp_separators::Graph;
use rustc_hash::FxHashMap;

use super::network::Network;
use crate::Cost;
use crate::control::Control;
use crate::graph::NearestSources;
use crate::heuristics::batches::{exact_count, search_each};
use crate::heuristics::tour::{Candidates, Costs};

/// How many of the nearest stops are candidates, besides those of adjacent regions.
const NEAREST: usize = 6;
const MAX_CANDIDATES: usize = 10;
const STOPS_PER_HUB: usize = 8;
const MAX_HUBS: usize = 400;

pub(crate) struct ProxyMetric {
    near: Vec<FxHashMap<u32, Cost>>,
    /// For each stop, its nearest hub and the distance to it.
    hubs: Vec<(usize, Cost)>,
    hub_distances: Vec<Vec<Cost>>,
}

impl Costs for ProxyMetric {
    fn node_count(&self) -> usize {
        self.near.len()
    }

    #[inline]
    fn between(&self, u: u32, v: u32) -> Cost {
        self.near[u as usize].get(&v).copied().unwrap_or_else(|| {
            let ((from, outward), (to, inward)) = (self.hubs[u as usize], self.hubs[v as usize]);
            outward + self.hub_distances[from][to] + inward
        })
    }
}

impl ProxyMetric {
    /// `None` if `control` stopped the work, or a stop is cut off from every hub.
    pub fn new(network: &Network, control: &Control) -> Option<(Self, Candidates)> {
        if control.should_stop() {
            return None;
        }
        let count = network.stops.len();
        let near = vec![FxHashMap::default(); count];
        let mut proxy_metric =
            Self { near, hubs: vec![(0, 0); count], hub_distances: vec![vec![network.penalty]] };
        let mut lists = vec![Vec::new(); count];
        let index = |node: u32| network.stop_index[node as usize];
        let mut bargains = network.bargains.clone();
        bargains.sort_by_key(|&(_, cost)| cost);
        let mut pace = control.paced();
        for (edge, cost) in bargains {
            pace.go_on()?;
            let (u, v) = network.graph.ends()[edge as usize];
            proxy_metric.join(index(u)?, index(v)?, cost, &mut lists);
        }
        if !network.single_edges {
            let mut paths = NearestSources::new(network.graph.node_count());
            proxy_metric.place_hubs(network, &mut paths, control)?;
            proxy_metric.measure_nearest(network, &mut lists, control)?;
            // Stops of adjacent regions link clusters, which nearest neighbours do not.
            let length = |edge| network.length(edge);
            paths
                .search(&network.graph, length, network.stops.iter().copied(), |_, _| pace.go_on().is_some());
            control.go_on()?;
            for crossing in paths.crossings(&network.graph, length) {
                pace.go_on()?;
                let (u, v) = crossing.sources;
                proxy_metric.join(index(u)?, index(v)?, crossing.length, &mut lists);
            }
        }
        let candidates =
            Candidates::new(lists.into_iter().take_while(|_| pace.go_on().is_some()), &proxy_metric);
        control.go_on()?;
        Some((proxy_metric, candidates))
    }

    /// Records a walk between two stops, and makes each a candidate of the other.
    fn join(&mut self, u: u32, v: u32, length: Cost, lists: &mut [Vec<u32>]) {
        self.record(u, v, length);
        for (list, other) in [(u as usize, v), (v as usize, u)] {
            if lists[list].len() < MAX_CANDIDATES && !lists[list].contains(&other) {
                lists[list].push(other);
            }
        }
    }

    fn record(&mut self, u: u32, v: u32, length: Cost) {
        for (from, to) in [(u, v), (v, u)] {
            let known = self.near[from as usize].entry(to).or_insert(length);
            *known = length.min(*known);
        }
    }

    fn measure_nearest(
        &mut self,
        network: &Network,
        lists: &mut [Vec<u32>],
        control: &Control,
    ) -> Option<()> {
        let wanted = exact_count(network.stops.len());
        let around = |paths: &mut NearestSources, stop: usize| {
            let mut found = Vec::with_capacity(wanted);
            let settle = |node: u32, distance| {
                let other = network.stop_index[node as usize].filter(|&other| other as usize != stop);
                found.extend(other.map(|other| (other, distance)));
                found.len() < wanted
            };
            paths.search(&network.graph, |edge| network.length(edge), [network.stops[stop]], settle);
            found
        };
        let file = |stop: usize, found: Vec<(u32, Cost)>| {
            lists[stop].extend(found.iter().take(NEAREST).map(|&(other, _)| other));
            found.into_iter().for_each(|(other, distance)| self.record(stop as u32, other, distance));
        };
        search_each(
            network.stops.len(),
            || NearestSources::new(network.graph.node_count()),
            around,
            file,
            control,
        )
    }

    /// Picks evenly numbered stops as hubs, and measures walks between them from region to region.
    fn place_hubs(&mut self, network: &Network, paths: &mut NearestSources, control: &Control) -> Option<()> {
        let spacing = STOPS_PER_HUB.max(network.stops.len().div_ceil(MAX_HUBS));
        let hub_count = network.stops.len().div_ceil(spacing);
        let hub = |source: u32| network.stop_index[source as usize].map_or(0, |index| index / spacing as u32);
        let length = |edge| network.length(edge);
        let mut pace = control.paced();
        paths.search(&network.graph, length, network.stops.iter().copied().step_by(spacing), |_, _| {
            pace.go_on().is_some()
        });
        control.go_on()?;
        for (entry, &stop) in self.hubs.iter_mut().zip(&network.stops) {
            *entry = paths.label(stop).map(|label| (hub(label.source) as usize, label.distance))?;
        }
        let mut crossings = paths.crossings(&network.graph, length);
        let mut linked = vec![false; hub_count * hub_count];
        crossings.retain(|crossing| {
            let (u, v) = (hub(crossing.sources.0) as usize, hub(crossing.sources.1) as usize);
            !std::mem::replace(&mut linked[u.min(v) * hub_count + u.max(v)], true)
        });
        let ends = crossings.iter().map(|crossing| (hub(crossing.sources.0), hub(crossing.sources.1)));
        let regions = Graph::new(hub_count, ends);
        self.hub_distances = vec![vec![network.penalty; hub_count]; hub_count];
        for (from, row) in (0..).zip(&mut self.hub_distances) {
            let settle = |to: u32, distance| {
                row[to as usize] = distance;
                true
            };
            paths.search(&regions, |edge| Some(crossings[edge as usize].length), [from], settle);
        }
        Some(())
    }
}
