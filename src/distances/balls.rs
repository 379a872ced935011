//! Shortest paths in a table of costs, found in balls that grow only as far as they are asked to.

use std::sync::{Mutex, OnceLock};

use super::locked;
use super::table::Table;
use crate::Cost;
use crate::graph::Dijkstra;

/// What is known of the paths from one node.
#[derive(Default)]
pub(super) struct Ball {
    /// Every path that is shorter than this has been seen.
    pub radius: Cost,
    /// The nodes inside that a path reaches more cheaply than an edge, sorted, with its cost.
    pub shortcuts: Vec<(u32, Cost)>,
}

pub(super) struct Balls {
    pub edges: Table,
    /// Each node's edges, cheapest first, so that a search can stop at its radius.
    sorted: Vec<OnceLock<Vec<u32>>>,
    balls: Vec<Mutex<Ball>>,
}

impl Balls {
    pub fn new(edges: Table) -> Self {
        let sorted = (0..edges.size()).map(|_| OnceLock::new()).collect();
        Self { sorted, balls: (0..edges.size()).map(|_| Mutex::default()).collect(), edges }
    }

    /// All nodes, by the cost of the edge to them from `node`.
    pub fn sorted(&self, node: u32) -> &[u32] {
        self.sorted[node as usize].get_or_init(|| {
            // Costs are below 2^37, and no table has 2^26 rows.
            let mut keys: Vec<_> =
                (0..).zip(self.edges.row(node)).map(|(to, cost)| cost << 26 | to).collect();
            keys.sort_unstable();
            keys.into_iter().map(|key| (key & ((1 << 26) - 1)) as u32).collect()
        })
    }

    /// Looks at the ball around `centre`, first grown to at least `radius`.
    pub fn with<T>(&self, centre: u32, radius: Cost, look: impl FnOnce(&Ball) -> T) -> T {
        let mut ball = locked(&self.balls[centre as usize]);
        if ball.radius < radius {
            // Overshooting keeps the number of searches small when the demand creeps up.
            *ball = self.search(centre, radius.max(ball.radius + ball.radius / 2), usize::MAX).0;
        }
        look(&ball)
    }

    /// Starts the ball around `centre` with about `count` nodes, and returns its shortcuts.
    pub fn seed(&self, centre: u32, count: usize) -> Vec<(u32, Cost)> {
        let sorted = self.sorted(centre);
        let radius = self.edges.cost(centre, sorted[count.min(sorted.len() - 1)]);
        let (ball, _) = self.search(centre, radius, count);
        let shortcuts = ball.shortcuts.clone();
        *locked(&self.balls[centre as usize]) = ball;
        shortcuts
    }

    pub fn exact(&self, u: u32, v: u32, at_most: Cost) -> Cost {
        let has_room = |centre| self.with(centre, 0, |ball| ball.radius >= at_most);
        let (centre, other) = if !self.edges.is_directed() && has_room(v) { (v, u) } else { (u, v) };
        self.with(centre, at_most, |ball| {
            let found = ball.shortcuts.binary_search_by_key(&other, |&(node, _)| node);
            found.map_or(at_most, |index| ball.shortcuts[index].1)
        })
    }

    /// A shortest path, which is known to cost `cost`; the direct edge wins ties.
    pub fn path(&self, source: u32, target: u32, cost: Cost) -> Vec<u32> {
        if cost == self.edges.cost(source, target) {
            return vec![source, target];
        }
        let (centre, far) = if self.edges.is_directed() { (source, target) } else { (target, source) };
        let (_, paths) = self.search(centre, cost + 1, usize::MAX);
        let inwards = std::iter::successors(Some(far), |&node| (node != centre).then(|| paths.via(node)));
        let mut path = Vec::from_iter(inwards);
        if centre == source {
            path.reverse();
        }
        path
    }

    /// The ball of this radius, or a smaller one if more than `most` nodes lie in it.
    fn search(&self, centre: u32, radius: Cost, most: usize) -> (Ball, Dijkstra) {
        let mut ball = Ball { radius, shortcuts: Vec::new() };
        let mut paths = Dijkstra::new(self.edges.size());
        paths.start(centre);
        let mut settled = 0;
        while let Some((node, distance)) = paths.settle() {
            if settled == most {
                ball.radius = distance;
                break;
            }
            settled += 1;
            if distance < self.edges.cost(centre, node) {
                ball.shortcuts.push((node, distance));
            }
            let row = self.edges.row(node);
            for &next in self.sorted(node) {
                let offered = distance + row[next as usize];
                if offered >= radius {
                    break;
                }
                paths.relax(next, offered, node);
            }
        }
        ball.shortcuts.sort_unstable();
        (ball, paths)
    }
}
