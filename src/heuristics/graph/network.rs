//! An ordinary graph whose shortest tour mimics the best route of a folded model.
//!
//! A link's first passage costs `once` and a second `twice - once`. Where the second is costlier, the
//! link becomes a path with one or two extra stops: the passage that picks them up is cheap, as it
//! saves a detour to them. All lengths are doubled, which keeps them whole.

use fastrand::Rng;
use gtsp_separators::Graph;

use crate::Cost;
use crate::control::Control;
use crate::distances::Overtime;
use crate::formulation::{GraphModel, Solution};
use crate::graph::{NearestSources, legs};

/// Above this many links a node, a route that may not double is sought among those that visit once.
const DENSE_LINKS_PER_NODE: usize = 6;

/// What stands for one link.
struct Gadget {
    first_edge: u32,
    /// The extra nodes from the link's `u` to its `v`, each with the end from which it is visited
    /// when the link is unused.
    extras: Vec<(u32, u32)>,
}

pub(crate) struct Network {
    pub graph: Graph,
    pub lengths: Vec<Cost>,
    /// The nodes that a tour visits: the model's stops, then the extra ones.
    pub stops: Vec<u32>,
    /// Each node's index in `stops`.
    pub stop_index: Vec<Option<u32>>,
    /// Edges that cost less than their length as a whole leg of the tour, and that cost.
    pub bargains: Vec<(u32, Cost)>,
    /// The length of a forbidden passage.
    pub penalty: Cost,
    /// Whether each leg of a tour has to be a single edge.
    pub single_edges: bool,
    gadgets: Vec<Gadget>,
}

impl Network {
    pub fn new(model: &GraphModel) -> Self {
        let links = &model.links;
        let mut node_count = model.stops.len() as u32;
        let single_edges = model.visit_once
            || (model.stops.is_full()
                && links.len() > DENSE_LINKS_PER_NODE * model.stops.len()
                && links.iter().all(|link| link.twice.is_none()));
        // A tour can pay the penalty at each edge of each leg, and the sum has to fit in a cost.
        let costliest = links.iter().map(|link| link.once.abs()).max().unwrap_or(0);
        let room = Cost::MAX / 64 / (model.stops.len() + 2 * links.len()).pow(2).min(1 << 24) as Cost;
        let penalty = (costliest + 1).saturating_mul(64).min(room.max(2 * costliest + 2));
        let (mut ends, mut lengths, mut bargains, mut gadgets) = (vec![], vec![], vec![], vec![]);
        for link in links {
            let (once, twice) = (2 * link.once, link.twice.map(|twice| 2 * twice));
            let first_edge = ends.len() as u32;
            let between_stops =
                model.stops.contains(link.u as usize) && model.stops.contains(link.v as usize);
            let (pieces, homes) = match twice {
                _ if single_edges => {
                    bargains.push((first_edge, once));
                    (vec![penalty], vec![])
                }
                Some(twice) if twice <= 2 * once || !between_stops => (vec![once.max(0)], vec![]),
                Some(twice) if once >= 0 => (vec![twice / 2 - once, twice / 2], vec![link.u]),
                _ => {
                    let stub = twice.map_or(0, |twice| (twice / 2).min((twice / 2 - once) / 2));
                    bargains.push((first_edge + 1, once + 2 * stub));
                    let passage = twice.map_or(penalty, |twice| twice - once);
                    (vec![stub, passage - 2 * stub, stub], vec![link.u, link.v])
                }
            };
            let extras: Vec<_> = (node_count..).zip(homes).collect();
            node_count += extras.len() as u32;
            let inner = || extras.iter().map(|extra| extra.0);
            ends.extend([link.u].into_iter().chain(inner()).zip(inner().chain([link.v])));
            lengths.extend(pieces);
            gadgets.push(Gadget { first_edge, extras });
        }
        let own_stops = model.stops.ones().map(|stop| stop as u32);
        let stops: Vec<_> = own_stops.chain(model.stops.len() as u32..node_count).collect();
        let mut stop_index = vec![None; node_count as usize];
        (0..).zip(&stops).for_each(|(index, &stop)| stop_index[stop as usize] = Some(index));
        let graph = Graph::new(node_count as usize, ends);
        Self { graph, lengths, stops, stop_index, bargains, penalty, single_edges, gadgets }
    }

    pub fn length(&self, edge: u32) -> Option<Cost> {
        Some(self.lengths[edge as usize])
    }

    /// The links that a tour of the stops passes an odd number of times. `None` if [`Overtime`] runs out.
    pub fn walked_once(&self, order: &[u32], control: &Control) -> Option<Vec<bool>> {
        let (mut odd, overtime) = (vec![false; self.lengths.len()], Overtime::new(control));
        let mut paths = NearestSources::new(self.graph.node_count());
        for (from, to) in legs(order).map(|(u, v)| (self.stops[u as usize], self.stops[v as usize])) {
            let is_bargain =
                |edge: &u32| self.bargains.binary_search_by_key(edge, |bargain| bargain.0).is_ok();
            let bargain = self.graph.find_edge(from, to).filter(is_bargain);
            if bargain.is_none() {
                paths.search(&self.graph, |edge| self.length(edge), [from], |node, _| node != to);
                paths.trace(to).for_each(|(_, edge)| odd[edge as usize] ^= true);
                overtime.allows_more(paths.steps()).then_some(())?;
            }
            bargain.into_iter().for_each(|edge| odd[edge as usize] ^= true);
        }
        Some(self.gadgets.iter().map(|gadget| odd[gadget.first_edge as usize]).collect())
    }

    /// A tour of the stops that follows `route`. `links` is the graph of the model's links.
    pub fn order(&self, route: &Solution, links: &Graph, rng: &mut Rng) -> Vec<u32> {
        let mut passages = vec![0_u8; self.gadgets.len()];
        for step in &route.steps {
            if let Some(link) = links.find_edge(step.u, step.v) {
                passages[link as usize] = 1 + u8::from(step.twice);
            }
        }
        let mut order = Vec::with_capacity(self.stops.len());
        let mut seen = vec![false; self.graph.node_count()];
        let mut visit = |node: u32| {
            let is_new = !std::mem::replace(&mut seen[node as usize], true);
            if is_new && let Some(stop) = self.stop_index[node as usize] {
                order.push(stop);
            }
            is_new
        };
        let walk = euler_walk(links, passages.clone(), self.stops[0], rng);
        let mut visits_left = vec![0_u32; links.node_count()];
        walk.iter().for_each(|&(node, _)| visits_left[node as usize] += 1);
        for (node, onward) in walk {
            // Stopping at a random one of the visits leaves no long way back from a dead end.
            let is_chosen = rng.u32(..visits_left[node as usize]) == 0;
            visits_left[node as usize] -= 1;
            if is_chosen && visit(node) {
                let unused = links.incident(node).iter().filter(|arc| passages[arc.1 as usize] == 0);
                for &(extra, home) in unused.flat_map(|arc| &self.gadgets[arc.1 as usize].extras) {
                    if home == node {
                        visit(extra);
                    }
                }
            }
            let Some(link) = onward else { continue };
            let mut extras = self.gadgets[link as usize].extras.clone();
            if links.ends()[link as usize].0 != node {
                extras.reverse();
            }
            extras.into_iter().for_each(|(extra, _)| _ = visit(extra));
        }
        self.stops.iter().for_each(|&stop| _ = visit(stop));
        order
    }
}

/// Hierholzer's closed walk that uses each edge `passages` times: each node, and the edge that leaves it.
fn euler_walk(graph: &Graph, mut passages: Vec<u8>, start: u32, rng: &mut Rng) -> Vec<(u32, Option<u32>)> {
    let mut tried = vec![0; graph.node_count()];
    let turns: Vec<_> = tried.iter().map(|_| usize::from(rng.u8(..))).collect();
    let (mut stack, mut walk) = (vec![(start, None)], Vec::new());
    while let Some(&(node, _)) = stack.last() {
        let (arcs, count) = (graph.incident(node), tried[node as usize]);
        match (count < arcs.len()).then(|| &arcs[(count + turns[node as usize]) % arcs.len()]) {
            Some(&(to, edge)) if passages[edge as usize] > 0 => {
                passages[edge as usize] -= 1;
                stack.push((to, Some(edge)));
            }
            Some(_) => tried[node as usize] += 1,
            None => walk.extend(stack.pop()),
        }
    }
    walk
}
