//! The route along one-way arcs that always goes on to the nearest stop or passage. It needs no table of distances.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::Matrix;
use crate::control::Control;
use crate::distances::{Exit, GraphPaths, MAX_ORDINARY_EXITS, Overtime, relax};
use crate::formulation::{Endpoints, Passage};
use crate::graph::{Arcs, Dijkstra};

/// After this many steps a [`Scout`] is content with a stop that it has seen, though another may be nearer.
const PATIENCE: usize = 512;

/// A stop, and how the route gets there from the one before.
#[derive(Clone, Copy)]
enum Arrival {
    /// By the search that found it.
    AsNearest(u32),
    /// By a path that has yet to be sought.
    ByPath(u32),
    ByPassage(u32),
}

impl Arrival {
    fn stop(self) -> u32 {
        let (Self::AsNearest(stop) | Self::ByPath(stop) | Self::ByPassage(stop)) = self;
        stop
    }
}

/// An order of `stops` in which a path leads from each to the next. There must be one. `graph` is that of `arcs`.
/// `None` if [`Overtime`] runs out.
pub(crate) fn nearest_stop_order(
    graph: &GraphPaths,
    arcs: &Arcs,
    stops: &FixedBitSet,
    endpoints: Endpoints,
    control: &Control,
) -> Option<Vec<u32>> {
    let mut paths = Dijkstra::new(graph.node_count());
    let overtime = Overtime::new(control);
    let nearest = |here, is_waiting: &[bool]| {
        let stop = graph.search(&mut paths, here, |node| is_waiting[node as usize])?;
        overtime.allows_more(paths.steps()).then_some(stop)
    };
    Some(arrivals(arcs, stops, &[], endpoints, nearest)?.into_iter().map(Arrival::stop).collect())
}

/// The arcs of such a route, in no order, if it also makes `passages`. These may be loops, or parallel. `None` if the
/// searches would look at over `most_scans` arcs, or `control` stops them.
pub(crate) fn nearest_stop_route(
    arcs: &Arcs,
    stops: &FixedBitSet,
    passages: &[Passage],
    endpoints: Endpoints,
    most_scans: usize,
    control: &Control,
) -> Option<Vec<(u32, u32)>> {
    control.go_on()?;
    let graph = GraphPaths::directed(arcs);
    let mut scout = Scout::new(&graph, most_scans);
    let mut links = Vec::new();
    let mut arrivals = arrivals(arcs, stops, passages, endpoints, |here, is_waiting| {
        control.go_on()?;
        let stop = scout.near_stop(here, is_waiting)?;
        links.extend(graph.way_back(&scout.paths, stop));
        Some(stop)
    })?;
    if endpoints == Endpoints::Closed {
        arrivals.push(Arrival::ByPath(arrivals.first()?.stop()));
    }
    let mut taken = Vec::new();
    let mut legs = Vec::new();
    for pair in arrivals.windows(2) {
        match pair[1] {
            Arrival::AsNearest(_) => {}
            Arrival::ByPath(stop) => legs.push((pair[0].stop(), stop)),
            Arrival::ByPassage(stop) => taken.push((pair[0].stop(), stop)),
        }
    }
    links.extend(graph.links_between(&legs, control)?);
    taken.extend(links.into_iter().map(|arc| arcs.all()[arc as usize]).map(|arc| (arc.u, arc.v)));
    Some(taken)
}

/// Seeks the nearest stop that is waiting, but leaves a hub by its cheapest arc to such a stop, if it has one.
struct Scout<'a> {
    graph: &'a GraphPaths,
    paths: Dijkstra,
    /// For each hub that has been met, the exits that may lead to a waiting stop, with the cheapest last.
    hubs: FxHashMap<u32, Vec<Exit>>,
    scans_left: usize,
}

impl<'a> Scout<'a> {
    fn new(graph: &'a GraphPaths, scans_left: usize) -> Self {
        Self { graph, paths: Dijkstra::new(graph.node_count()), hubs: FxHashMap::default(), scans_left }
    }

    fn near_stop(&mut self, here: u32, is_waiting: &[bool]) -> Option<u32> {
        self.paths.start(here);
        let mut first_seen = None;
        loop {
            let (node, distance) = self.paths.settle()?;
            if is_waiting[node as usize] {
                return Some(node);
            }
            let mut exits = self.graph.exits(node);
            if exits.len() > MAX_ORDINARY_EXITS {
                let untried = self.hubs.entry(node).or_insert_with(|| {
                    let mut sorted = exits.to_vec();
                    sorted.sort_by_key(|exit| Reverse(exit.cost));
                    sorted
                });
                while untried.pop_if(|exit| !is_waiting[exit.to as usize]).is_some() {}
                exits = untried.last().map_or(exits, std::slice::from_ref);
            }
            self.scans_left = self.scans_left.checked_sub(exits.len())?;
            relax(&mut self.paths, distance, exits);
            first_seen =
                first_seen.or_else(|| exits.iter().map(|exit| exit.to).find(|&to| is_waiting[to as usize]));
            if first_seen.is_some() && self.paths.steps() > PATIENCE {
                return first_seen;
            }
        }
    }
}

/// `nearest` gives the next stop after a node, among those that are marked as waiting.
fn arrivals(
    arcs: &Arcs,
    stops: &FixedBitSet,
    passages: &[Passage],
    endpoints: Endpoints,
    mut nearest: impl FnMut(u32, &[bool]) -> Option<u32>,
) -> Option<Vec<Arrival>> {
    let components = arcs.strong_components();
    let (component, fixed) = (|&stop: &u32| components[stop as usize], endpoints.fixed());
    let (within, across): (Vec<Passage>, Vec<Passage>) =
        passages.iter().partition(|passage| component(&passage.from) == component(&passage.to));
    let exits = FxHashMap::from_iter(across.into_iter().map(|passage| (component(&passage.from), passage)));
    let mut waiting = Waiting::new(arcs.node_count(), within);
    // The fixed ends have their places, but passages may still have to leave them.
    let is_placed = |stop: &u32| passages.is_empty() && fixed.contains(stop);
    let mut unplaced = Vec::from_iter(stops.ones().map(|stop| stop as u32).filter(|stop| !is_placed(stop)));
    // A route cannot come back to a component that it has left.
    unplaced.sort_by_key(component);
    let mut arrivals = Vec::from_iter(endpoints.start().map(Arrival::ByPath));
    for together in unplaced.chunk_by(|a, b| component(a) == component(b)) {
        together.iter().for_each(|&stop| waiting.add(stop));
        while waiting.count > 0 {
            let here = arrivals.last().map_or(together[0], |arrival| arrival.stop());
            let mut stop = nearest(here, &waiting.has)?;
            arrivals.push(Arrival::AsNearest(stop));
            while let Some(next) = waiting.leave(stop) {
                arrivals.push(Arrival::ByPassage(next));
                stop = next;
            }
        }
        if let Some(exit) = exits.get(&component(&together[0])) {
            arrivals.extend([Arrival::ByPath(exit.from), Arrival::ByPassage(exit.to)]);
        }
    }
    arrivals.extend(endpoints.end().map(Arrival::ByPath));
    Some(arrivals)
}

/// The stops that the route has yet to visit, or to leave by a passage.
struct Waiting {
    has: Vec<bool>,
    count: usize,
    /// For each node, the passages that may leave it, each with its other end.
    ways: FxHashMap<u32, Vec<(usize, u32)>>,
    is_made: Vec<bool>,
}

impl Waiting {
    fn new(node_count: usize, mut passages: Vec<Passage>) -> Self {
        // A one-way passage is made first, as the others can still be made from their other ends.
        passages.sort_by_key(|passage| !passage.is_two_way);
        let mut ways = FxHashMap::<_, Vec<_>>::default();
        for (index, passage) in passages.iter().enumerate() {
            passage.arcs().for_each(|(from, to)| ways.entry(from).or_default().push((index, to)));
        }
        Self { has: vec![false; node_count], count: 0, ways, is_made: vec![false; passages.len()] }
    }

    fn add(&mut self, stop: u32) {
        self.has[stop as usize] = true;
        self.count += 1;
    }

    /// Visits `stop` and makes a passage from there, if one is left. Returns the other end of that.
    fn leave(&mut self, stop: u32) -> Option<u32> {
        let way = self.next_way(stop);
        if let Some((passage, _)) = way {
            self.is_made[passage] = true;
        }
        if self.next_way(stop).is_none() {
            self.count -= usize::from(std::mem::take(&mut self.has[stop as usize]));
        }
        way.map(|(_, to)| to)
    }

    fn next_way(&mut self, stop: u32) -> Option<(usize, u32)> {
        let ways = self.ways.get_mut(&stop)?;
        while ways.pop_if(|&mut (passage, _)| self.is_made[passage]).is_some() {}
        ways.last().copied()
    }
}

/// As [`nearest_stop_order`], along the single entries of a matrix. It gives indices into `stops`, as `endpoints` has.
/// `None` if `control` stopped the work.
pub(crate) fn nearest_entry_order(
    matrix: &Matrix,
    stops: &[u32],
    endpoints: Endpoints,
    control: &Control,
) -> Option<Vec<u32>> {
    let fixed = endpoints.fixed();
    let mut waiting = Vec::from_iter((0..stops.len() as u32).filter(|stop| !fixed.contains(stop)));
    let mut order = Vec::from_iter(endpoints.start().or_else(|| waiting.pop()));
    while let Some(here) = order.last().map(|&stop| stops[stop as usize])
        && let Some(next) =
            (0..waiting.len()).min_by_key(|&at| matrix.cost(here, stops[waiting[at] as usize]))
    {
        control.go_on()?;
        order.push(waiting.remove(next));
    }
    order.extend(endpoints.end());
    Some(order)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Edge;
    use crate::formulation::FlowModel;

    /// The stops and passages lie along a random walk, so a route exists. Few more arcs leave several strong components.
    #[test]
    fn a_route_is_found_wherever_one_exists() {
        for seed in 0..2000 {
            let (mut rng, count) = (fastrand::Rng::with_seed(seed), 12);
            let mut walk = Vec::from_iter((0..rng.usize(2..14)).map(|_| rng.u32(..count)));
            let (start, end) = (walk[0], walk[walk.len() - 1]);
            let endpoints = match seed % 5 {
                _ if start == end => continue,
                0 => Endpoints::Closed,
                1 => Endpoints::Free,
                2 => Endpoints::From(start),
                3 => Endpoints::Until(end),
                _ => Endpoints::Between(start, end),
            };
            walk.extend((endpoints == Endpoints::Closed).then_some(start));
            let step = |pair: &[u32]| Passage { from: pair[0], to: pair[1], is_two_way: rng.u8(..4) == 0 };
            let mut required = Vec::from_iter(walk.windows(2).map(step));
            let mut pairs = Vec::from_iter(required.iter().flat_map(|passage| passage.arcs()));
            pairs.extend((0..3).map(|_| (rng.u32(..count), rng.u32(..count))));
            let arcs = pairs.into_iter().map(|(u, v)| Edge { u, v, cost: rng.i64(0..5) }).collect();
            required.retain(|_| rng.bool());
            let mut stops = FixedBitSet::with_capacity(count as usize);
            let ends = required.iter().flat_map(|passage| [passage.from, passage.to]);
            stops.extend(ends.chain([start, end, walk[1]]).map(|stop| stop as usize));
            let arcs = Arcs::new(count as usize, arcs);
            let mut taken =
                nearest_stop_route(&arcs, &stops, &required, endpoints, usize::MAX, &Control::unlimited())
                    .unwrap();

            let mut unused = taken.clone();
            required.sort_by_key(|passage| passage.is_two_way);
            for passage in required {
                let place = unused.iter().position(|&arc| passage.arcs().any(|own| own == arc));
                unused.swap_remove(place.expect("each passage has a step of its own"));
            }
            taken.retain(|(from, to)| from != to);
            // Passages are listed only to allow as many repeats as they may call for.
            let required = vec![Passage { from: taken[0].0, to: taken[0].1, is_two_way: false }; walk.len()];
            let model = FlowModel { arcs, stops, endpoints, visit_once: false, required };
            assert!(model.route_without_depot(taken).is_some(), "{seed}");
        }
    }
}
