//! Small seeded graphs and points, and answers about them by enumeration.

// Each test binary compiles this module for itself and uses only some of it.
#![allow(dead_code)]

use fastrand::Rng;
use fixedbitset::FixedBitSet;
use gtsp_separators::{Cut, DisjointSets, EdgeValue, Expander, Graph, MIN_VIOLATION, Point};

/// A simple graph with stops, small enough to list its routes.
pub struct Small {
    pub stops: FixedBitSet,
    pub graph: Graph,
}

impl Small {
    /// A connected graph of up to `edge_count` edges. Two or more nodes are stops, or all of them.
    pub fn random(rng: &mut Rng, node_count: u32, edge_count: usize, has_steiner_nodes: bool) -> Self {
        let mut ends: Vec<_> = (1..node_count).map(|v| (rng.u32(0..v), v)).collect();
        let mut others: Vec<_> = pairs(node_count).filter(|pair| !ends.contains(pair)).collect();
        rng.shuffle(&mut others);
        others.truncate(edge_count.saturating_sub(ends.len()));
        ends.extend(others);
        let mut names: Vec<_> = (0..node_count).collect();
        rng.shuffle(&mut names);
        let graph =
            Graph::new(names.len(), ends.iter().map(|&(u, v)| (names[u as usize], names[v as usize])));
        rng.shuffle(&mut names);
        let stop_count = if has_steiner_nodes { rng.usize(2..=names.len()) } else { names.len() };
        let mut stops = FixedBitSet::with_capacity(names.len());
        stops.extend(names[..stop_count].iter().map(|&node| node as usize));
        Self { stops, graph }
    }

    /// The complete graph in which every node is a stop.
    pub fn complete(node_count: u32) -> Self {
        Self {
            stops: all_stops(node_count as usize),
            graph: Graph::new(node_count as usize, pairs(node_count)),
        }
    }

    /// The point with `(y, z) = value(edge)`.
    pub fn point(&self, mut value: impl FnMut(usize) -> (f64, f64)) -> Point {
        let edges = self.graph.ends().iter().enumerate().map(|(edge, &(u, v))| {
            let (y, z) = value(edge);
            EdgeValue { u, v, y, z }
        });
        Point::new(self.stops.clone(), edges)
    }

    /// A point with `y + z <= 1` on a random grid. Coarse grids give ties and integral edges.
    pub fn random_point(&self, rng: &mut Rng) -> Point {
        let steps = [1, 2, 3, 4, 6, 10, 1000][rng.usize(..7)];
        let (whole_share, doubled_share) = (0.6 * rng.f64(), rng.f64());
        self.point(|_| {
            let y = if rng.f64() < whole_share { steps } else { rng.u32(0..=steps) };
            let z = if rng.f64() < doubled_share { rng.u32(0..=steps - y) } else { 0 };
            (f64::from(y) / f64::from(steps), f64::from(z) / f64::from(steps))
        })
    }

    /// Every route, as the number of times that it walks each edge. It tries `3^edges` vectors.
    pub fn routes(&self) -> Vec<Vec<u8>> {
        let mut walked = vec![0; self.graph.ends().len()];
        let mut routes = Vec::new();
        while let Some(edge) = walked.iter().position(|&times| times < 2) {
            walked[..edge].fill(0);
            walked[edge] += 1;
            if self.is_route(&walked) {
                routes.push(walked.clone());
            }
        }
        routes
    }

    fn is_route(&self, walked: &[u8]) -> bool {
        let steps = || self.graph.ends().iter().zip(walked).filter(|&(_, &times)| times > 0);
        let odd =
            steps().filter(|&(_, &times)| times == 1).fold(0u64, |odd, (&(u, v), _)| odd ^ 1 << u ^ 1 << v);
        if odd != 0 {
            return false;
        }
        let mut components = DisjointSets::new(self.stops.len());
        for (&(u, v), _) in steps() {
            components.union(u, v);
        }
        let visited = self.stops.ones().map(|stop| stop as u32).chain(steps().map(|(&(u, _), _)| u));
        let mut roots = visited.map(|node| components.find(node));
        let first = roots.next();
        roots.all(|root| Some(root) == first)
    }

    /// Panics if `cut` cuts off one of `routes`.
    pub fn assert_valid(&self, cut: &Cut, routes: &[Vec<u8>]) {
        let row = Expander::default().expand(cut, &self.graph).to_vec();
        for route in routes {
            let terms =
                row.iter().map(|&(edge, weight)| [0, weight.y, weight.z][route[edge as usize] as usize]);
            assert!(terms.sum::<i32>() >= cut.rhs(), "{cut:?} cuts off {route:?} of {:?}", self.graph.ends());
        }
    }
}

pub fn all_stops(node_count: usize) -> FixedBitSet {
    let mut stops = FixedBitSet::with_capacity(node_count);
    stops.insert_range(..);
    stops
}

fn pairs(node_count: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..node_count).flat_map(|v| (0..v).map(move |u| (u, v)))
}

/// The mean of `count` random sets of disjoint cycles through all nodes: every degree is 2.
pub fn mean_of_cycle_covers(rng: &mut Rng, node_count: u32, count: u32) -> Point {
    let complete = Small::complete(node_count);
    let mut used = vec![0; complete.graph.ends().len()];
    let mut order: Vec<_> = (0..node_count).collect();
    for _ in 0..count {
        let (a, b) = (rng.usize(..order.len()), rng.usize(..order.len()));
        order[a.min(b)..=a.max(b)].reverse();
        let mut rest = &order[..];
        while !rest.is_empty() {
            let length =
                if rest.len() < 6 || rng.bool() { rest.len() } else { rng.usize(3..=rest.len() - 3) };
            for index in 0..length {
                used[complete.graph.find_edge(rest[index], rest[(index + 1) % length]).unwrap() as usize] +=
                    1;
            }
            rest = &rest[length..];
        }
    }
    complete.point(|edge| (f64::from(used[edge]) / f64::from(count), 0.0))
}

/// The edges of `point` that leave the nodes in `mask`.
pub fn leaving(point: &Point, mask: u32) -> impl Iterator<Item = &EdgeValue> {
    point.edges().iter().filter(move |edge| (mask >> edge.u ^ mask >> edge.v) & 1 == 1)
}

/// Every partition of `0..count`, as each item's part.
pub fn partitions(count: usize) -> Vec<Vec<u8>> {
    (0..count).fold(vec![Vec::new()], |shorter, _| {
        let extend = |labels: &Vec<u8>| {
            let fresh = labels.iter().max().map_or(0, |last| last + 1);
            (0..=fresh).map(|label| [labels, &[label][..]].concat()).collect::<Vec<_>>()
        };
        shorter.iter().flat_map(extend).collect()
    })
}

/// The largest violation among `cuts`, or 0. Panics if one of them is not violated.
pub fn largest_violation(cuts: &[Cut], point: &Point) -> f64 {
    let violations = cuts.iter().map(|cut| cut.violation(point));
    violations.inspect(|&violation| assert!(violation > MIN_VIOLATION / 2.0, "{point:?}")).fold(0.0, f64::max)
}

/// The least left side of `cut` on a Hamiltonian cycle of `graph`, by Held and Karp's recursion.
pub fn least_on_a_tour(cut: &Cut, graph: &Graph) -> i32 {
    let (count, mut weights) = (graph.node_count(), vec![0; graph.ends().len()]);
    Expander::default()
        .expand(cut, graph)
        .iter()
        .for_each(|&(edge, weight)| weights[edge as usize] = weight.y);
    let mut least = vec![vec![i32::MAX; count]; 1 << count];
    least[0][0] = 0;
    for (visited, last) in (0..1 << count).flat_map(|visited| (0..count).map(move |last| (visited, last))) {
        let so_far = least[visited][last];
        for &(next, edge) in graph.incident(last as u32).iter().filter(|_| so_far < i32::MAX) {
            // Node 0 is entered last.
            if visited & (1 << next | 1) == 0 {
                let known = &mut least[visited | 1 << next][next as usize];
                *known = (*known).min(so_far + weights[edge as usize]);
            }
        }
    }
    least[(1 << count) - 1][0]
}
