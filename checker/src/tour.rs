//! The model `tour`: a cycle through the stops. Its solutions have one more property: the `x` at each stop add up to just 2.
//!
//! With `visit-once` the links are the edges, and a route is such a cycle as it stands. With revisits, every two stops have a
//! link at the cost of their shortest path. Take the stops of a route in the order of their first visits, but the last
//! node of an open route last: between any two of these visits the route has paid at least for a shortest path.
//!
//! There are very many links, so they are listed only on demand.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::exact::{add, multiply_add};
use crate::instance::Instance;
use crate::model::Variable;
use crate::reader::Checked;

/// Links are handed over about this many at a time, so that those which a step rules out never fill the memory. The tiny graphs
/// of the tests need several batches too.
const BATCH: usize = if cfg!(test) { 5 } else { 1 << 20 };

pub struct Tour {
    visit_once: bool,
    stops: Vec<usize>,
    is_stop: Vec<bool>,
    /// With revisits, in ascending order of cost.
    neighbours: Vec<Vec<(usize, i64)>>,
    /// The stops that have a link to the depot, and its cost.
    to_depot: Vec<(usize, i128)>,
}

impl Tour {
    pub fn new(instance: Instance, to_depot: Vec<(usize, i128)>) -> Self {
        let stops = instance.stops().collect();
        let Instance { visit_once, is_stop, mut neighbours, .. } = instance;
        if !visit_once {
            neighbours.iter_mut().for_each(|list| list.sort_unstable_by_key(|&(_, cost)| cost));
        }
        Self { visit_once, stops, is_stop, neighbours, to_depot }
    }

    /// The variables of a model that has just one cycle, which are all 1. Through three nodes it takes each link once, and
    /// through two their link twice. No larger tour has a `z`.
    pub fn only_cycle(&self) -> Option<Vec<Variable>> {
        let node_count = self.stops.len() + usize::from(!self.to_depot.is_empty());
        let taken = |link: Variable| match node_count {
            2 => Variable { is_twice: true, cost: 2 * link.cost, ..link },
            _ => link,
        };
        (node_count <= 3).then(|| {
            let mut distances = vec![i128::MAX; self.is_stop.len()];
            let mut links = self.links_to_depot();
            for &u in &self.stops {
                let near = self.stops_within(u, i128::MAX, &mut distances).into_iter();
                links.extend(near.filter(|&(v, _)| u < v).map(|(v, cost)| Variable::new(u, v, false, cost)));
            }
            links.into_iter().map(taken).collect()
        })
    }

    /// Gives `examine`, once each, the `y` of all links `uv` with `scale * cost <= potential(u) + potential(v) + slack`, and of
    /// those to the depot.
    pub fn cheap_links(
        &self,
        scale: i128,
        potentials: &[i128],
        slack: i128,
        mut examine: impl FnMut(Vec<Variable>) -> Checked,
    ) -> Checked {
        let mut distances = vec![i128::MAX; self.is_stop.len()];
        let mut links = self.links_to_depot();
        for &u in &self.stops {
            // Each link is found from its end of greater potential, so this radius takes it in.
            let radius = multiply_add(2, potentials[u], slack)?.div_euclid(scale);
            for (v, cost) in self.stops_within(u, radius, &mut distances) {
                if (potentials[v], v) < (potentials[u], u)
                    && multiply_add(scale, cost, 0)? <= add(add(potentials[u], potentials[v])?, slack)?
                {
                    links.push(Variable::new(u, v, false, cost));
                }
            }
            if links.len() >= BATCH {
                examine(std::mem::take(&mut links))?;
            }
        }
        examine(links)
    }

    fn links_to_depot(&self) -> Vec<Variable> {
        let depot = self.is_stop.len();
        self.to_depot.iter().map(|&(stop, cost)| Variable::new(stop, depot, false, cost)).collect()
    }

    /// The stops whose link to `source` costs at most `radius`, and that cost. `distances` is room for Dijkstra's algorithm,
    /// and is all `i128::MAX` before and after.
    fn stops_within(&self, source: usize, radius: i128, distances: &mut [i128]) -> Vec<(usize, i128)> {
        let edges_at =
            |node: usize| self.neighbours[node].iter().map(|&(next, cost)| (next, i128::from(cost)));
        if self.visit_once {
            return edges_at(source).filter(|&(_, cost)| cost <= radius).collect();
        }
        let (mut queue, mut settled) = (BinaryHeap::from([Reverse((0, source))]), Vec::new());
        distances[source] = 0;
        while let Some(Reverse((distance, node))) = queue.pop() {
            if distance > distances[node] {
                continue;
            }
            settled.push((node, distance));
            for (next, cost) in edges_at(node).take_while(|&(_, cost)| distance + cost <= radius) {
                if distance + cost < distances[next] {
                    distances[next] = distance + cost;
                    queue.push(Reverse((distance + cost, next)));
                }
            }
        }
        settled.iter().for_each(|&(node, _)| distances[node] = i128::MAX);
        settled.retain(|&(node, _)| node != source && self.is_stop[node]);
        settled
    }
}
