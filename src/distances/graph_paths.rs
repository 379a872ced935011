//! Shortest paths along the links or the arcs of a sparse graph.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::table::Table;
use super::{ABSENT, Overtime};
use crate::control::Control;
use crate::formulation::{FlowModel, GraphModel, Solution};
use crate::graph::{Arcs, Dijkstra, NO_STEP, legs};
use crate::{Cost, Edge};

/// A node with more exits is a *hub*. A route may pass it once for each stop, so a search for one leg must not look at them all.
pub(crate) const MAX_ORDINARY_EXITS: usize = 64;
/// The steps after which the search for one path first tries from its other end.
const FIRST_PATIENCE: usize = 1024;

/// A way to leave a node.
#[derive(Clone, Copy, Default)]
pub(crate) struct Exit {
    pub to: u32,
    pub link: u32,
    pub cost: Cost,
}

/// A graph that is ready for searches. Its links are numbered as they were given.
pub(crate) struct GraphPaths {
    /// Where in `exits` those of each node begin, and last its length.
    starts: Vec<usize>,
    exits: Vec<Exit>,
    /// For each link, the exclusive or of its ends.
    both_ends: Vec<u32>,
    is_directed: bool,
    /// With every arc turned round. It is made when a search first meets a hub.
    reversed: OnceLock<Box<Self>>,
}

impl GraphPaths {
    /// For a connected model whose links are plain edges.
    pub fn new(model: &GraphModel) -> Self {
        let edges = model.links.iter().map(|link| Edge { u: link.u, v: link.v, cost: link.once });
        Self::of_links(model.stops.len(), edges, false)
    }

    /// Each of `arcs` is a one-way link.
    pub fn directed(arcs: &Arcs) -> Self {
        Self::of_links(arcs.node_count(), arcs.all().iter().copied(), true)
    }

    fn of_links(node_count: usize, links: impl Iterator<Item = Edge> + Clone, is_directed: bool) -> Self {
        let ways = (0..).zip(links.clone()).flat_map(|(link, Edge { u, v, cost })| {
            let both = [(u, Exit { to: v, link, cost }), (v, Exit { to: u, link, cost })];
            both.into_iter().take(if is_directed { 1 } else { 2 })
        });
        let mut starts = vec![0; node_count + 1];
        ways.clone().for_each(|(from, _)| starts[from as usize + 1] += 1);
        (0..node_count).for_each(|node| starts[node + 1] += starts[node]);
        let (mut exits, mut next) = (vec![Exit::default(); starts[node_count]], starts.clone());
        for (from, exit) in ways {
            exits[next[from as usize]] = exit;
            next[from as usize] += 1;
        }
        let both_ends = links.map(|link| link.u ^ link.v).collect();
        Self { starts, exits, both_ends, is_directed, reversed: OnceLock::new() }
    }

    fn reversed(&self) -> &Self {
        if !self.is_directed {
            return self;
        }
        self.reversed.get_or_init(|| {
            let mut turned = vec![Edge { u: 0, v: 0, cost: 0 }; self.exits.len()];
            for tail in 0..self.node_count() as u32 {
                for exit in self.exits(tail) {
                    turned[exit.link as usize] = Edge { u: exit.to, v: tail, cost: exit.cost };
                }
            }
            Box::new(Self::of_links(self.node_count(), turned.into_iter(), true))
        })
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn exits(&self, node: u32) -> &[Exit] {
        &self.exits[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// Settles nodes around `source` until `is_done` says so of one, and returns that one.
    pub fn search(
        &self,
        paths: &mut Dijkstra,
        source: u32,
        mut is_done: impl FnMut(u32) -> bool,
    ) -> Option<u32> {
        paths.start(source);
        loop {
            let (node, distance) = paths.settle()?;
            if is_done(node) {
                return Some(node);
            }
            relax(paths, distance, self.exits(node));
        }
    }

    /// The links by which a search has come to `node`, from there back to its source.
    pub fn way_back(&self, paths: &Dijkstra, mut node: u32) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let link = Some(paths.via(node)).filter(|&link| link != NO_STEP)?;
            node ^= self.both_ends[link as usize];
            Some(link)
        })
    }

    /// `stops` with their distances from the first of them, nearest first.
    pub fn by_distance(&self, stops: impl Iterator<Item = u32>) -> Vec<(u32, Cost)> {
        let (mut paths, mut stops) = (Dijkstra::new(self.node_count()), stops.peekable());
        self.search(&mut paths, stops.peek().copied().unwrap_or(0), |_| false);
        let mut stops: Vec<_> = stops.map(|stop| (stop, paths.distance(stop))).collect();
        stops.sort_by_key(|&(_, distance)| distance);
        stops
    }

    /// The distances between `stops`, or [`ABSENT`] where no path leads. Without directions each is searched from
    /// the later stop, so it pays if the earlier ones lie close together.
    pub(super) fn table(&self, stops: &[u32], control: &Control) -> Option<Table> {
        let mut rank = vec![usize::MAX; self.node_count()];
        stops.iter().enumerate().for_each(|(index, &stop)| rank[stop as usize] = index);
        Table::from_rows(
            stops.len(),
            self.is_directed,
            || Dijkstra::new(rank.len()),
            |paths, index, row| {
                if control.should_stop() {
                    return None;
                }
                let mut missing = row.len();
                self.search(paths, stops[index as usize], |node| {
                    missing -= usize::from(rank[node as usize] < row.len());
                    missing == 0
                });
                row.iter_mut().zip(stops).for_each(|(cost, &stop)| *cost = paths.distance(stop).min(ABSENT));
                Some(())
            },
        )
    }

    /// The links of a shortest path for each pair, one path after another. There must be such paths. `None` if that runs
    /// out of [`Overtime`].
    pub fn links_between(&self, pairs: &[(u32, u32)], control: &Control) -> Option<Vec<u32>> {
        let overtime = Overtime::new(control);
        let links = pairs.par_iter().map_init(
            || (Dijkstra::new(self.node_count()), None),
            |(forward, backward), &(source, target)| {
                let links = self.shortest_path(source, target, forward, backward)?;
                overtime.allows_more(forward.steps() + links.len()).then_some(links)
            },
        );
        Some(links.collect::<Option<Vec<_>>>()?.concat())
    }

    /// Its links, in no order. At a hub, and whenever it has grown a great deal, the search waits for one from the target.
    /// That may well come to the same hub, or cross a costly last edge that would keep the first search going for long.
    fn shortest_path(
        &self,
        source: u32,
        target: u32,
        forward: &mut Dijkstra,
        backward: &mut Option<Dijkstra>,
    ) -> Option<Vec<u32>> {
        forward.start(source);
        let mut patience = FIRST_PATIENCE;
        loop {
            let (node, distance) = forward.settle()?;
            if node == target {
                return Some(self.way_back(forward, target).collect());
            }
            let exits = self.exits(node);
            let mut most_exits = exits.len();
            if forward.steps() > patience {
                most_exits += patience / 2;
                patience *= 4;
            }
            if most_exits > MAX_ORDINARY_EXITS {
                let backward = backward.get_or_insert_with(|| Dijkstra::new(self.node_count()));
                backward.start(target);
                if let Some(meeting) = self.reversed().meet(backward, forward, distance, most_exits) {
                    return Some(
                        self.way_back(forward, meeting).chain(self.way_back(backward, meeting)).collect(),
                    );
                }
            }
            relax(forward, distance, exits);
        }
    }

    /// Runs `own` until it meets the `opposite` search on a shortest path, unless that takes over `most_exits`. The opposite
    /// search has left all nodes nearer than `radius`, so a path that neither has seen is at least as long as both radii.
    fn meet(
        &self,
        own: &mut Dijkstra,
        opposite: &Dijkstra,
        radius: Cost,
        mut most_exits: usize,
    ) -> Option<u32> {
        let mut best_length = Cost::MAX;
        let mut meeting = None;
        while let Some((node, distance)) = own.settle() {
            let length = distance.saturating_add(opposite.distance(node));
            if length < best_length {
                best_length = length;
                meeting = Some(node);
            }
            if radius + distance >= best_length {
                break;
            }
            most_exits = most_exits.checked_sub(self.exits(node).len())?;
            relax(own, distance, self.exits(node));
        }
        meeting
    }

    /// The route of `model`, whose graph this is, through the places of `cycle` in turn. With revisits, a path must
    /// lead from each to the next, but for the depot. `None` if an arc is absent, or [`Overtime`] runs out.
    pub fn route_through(&self, model: &FlowModel, cycle: &[u32], control: &Control) -> Option<Solution> {
        let legs = legs(cycle);
        let is_single_arc =
            |&(from, to): &(u32, u32)| model.visit_once || Some(from.max(to)) == model.depot();
        let (single_arcs, paths): (Vec<_>, Vec<_>) = legs.partition(is_single_arc);
        let on_paths =
            self.links_between(&paths, control)?.into_iter().map(|arc| model.arcs.all()[arc as usize]);
        model.route(on_paths.map(|arc| (arc.u, arc.v)).chain(single_arcs))
    }
}

/// Offers the paths along `exits`, which leave a node at `distance`.
#[inline]
pub(crate) fn relax(paths: &mut Dijkstra, distance: Cost, exits: &[Exit]) {
    paths.count_scan(exits.len());
    for exit in exits {
        paths.relax(exit.to, distance + exit.cost, exit.link);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::steps::test_clock::limited;

    /// Each of the first nodes is joined to most others, and a ring makes all reachable. Some links cost nothing.
    fn with_hubs(rng: &mut fastrand::Rng, count: u32, hub_count: u32) -> Vec<Edge> {
        let mut pairs = Vec::from_iter((0..count).map(|node| (node, (node + 1) % count)));
        for hub in 0..hub_count {
            pairs.extend(
                (hub_count..count).flat_map(|node| [(hub, node), (node, hub)]).filter(|_| rng.u8(..8) > 0),
            );
        }
        pairs.into_iter().map(|(u, v)| Edge { u, v, cost: rng.i64(0..30) }).collect()
    }

    #[test]
    fn paths_past_hubs_are_shortest() {
        for seed in 0..60 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (count, is_directed) = (120, seed % 2 == 0);
            let edges = with_hubs(&mut rng, count, 1 + seed as u32 % 3);
            let graph = GraphPaths::of_links(count as usize, edges.iter().copied(), is_directed);
            for _ in 0..50 {
                let (source, target) = (rng.u32(..count), rng.u32(..count));
                let links = graph.links_between(&[(source, target)], &Control::unlimited()).unwrap();
                let taken = || links.iter().map(|&link| edges[link as usize]);
                let distance = graph.by_distance([source, target].into_iter())[1].1;
                assert_eq!(taken().map(|edge| edge.cost).sum::<Cost>(), distance, "{seed}");
                let mut surplus = vec![0; count as usize];
                for (from, to) in taken().map(|edge| (edge.u, edge.v)).chain([(target, source)]) {
                    surplus[from as usize] += 1;
                    surplus[to as usize] -= 1;
                }
                assert!(surplus.iter().all(|&left| left == 0 || (!is_directed && left % 2 == 0)), "{seed}");
            }
        }
    }

    #[test]
    fn a_leg_between_costly_last_edges_is_shortest_and_takes_few_steps() {
        let (side, mut rng) = (200, fastrand::Rng::with_seed(1));
        let count = side * side;
        let across = (0..count).filter(|node| node % side > 0).map(|node| (node - 1, node));
        let down = (side..count).map(|node| (node - side, node));
        let mut edges = Vec::from_iter(across.chain(down).map(|(u, v)| Edge { u, v, cost: rng.i64(1..30) }));
        let middle = count / 2 + side / 2;
        edges.extend([(count, middle), (count + 1, middle + 3)].map(|(u, v)| Edge { u, v, cost: 50_000 }));
        let graph = GraphPaths::of_links(count as usize + 2, edges.iter().copied(), false);
        let mut forward = Dijkstra::new(graph.node_count());
        let links = graph.shortest_path(count, count + 1, &mut forward, &mut None).unwrap();
        let distance = graph.by_distance([count, count + 1].into_iter())[1].1;
        assert_eq!(links.iter().map(|&link| edges[link as usize].cost).sum::<Cost>(), distance);
        assert!(forward.steps() < 2 * FIRST_PATIENCE, "{}", forward.steps());
    }

    #[test]
    fn a_leg_through_a_hub_takes_few_steps() {
        let count = 20_000;
        let spokes = (1..count).map(|node| Edge { u: 0, v: node, cost: Cost::from(1 + node % 100) });
        let graph = GraphPaths::of_links(count as usize, spokes, false);
        let mut paths = Dijkstra::new(count as usize);
        let (links, steps) = limited(usize::MAX, || graph.shortest_path(1, 99, &mut paths, &mut None));
        assert_eq!(links, Some(vec![0, 98]));
        assert!(steps < 10, "{steps}");
    }
}
