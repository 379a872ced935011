//! Chunks: a few neighbouring groups of a shrunk point, with all the others merged into one node.

use fastrand::Rng;
use rayon::prelude::*;

use super::order::{Edge, OUTSIDE, sort_narrowly};
use crate::shrunk::ShrunkPoint;
use crate::{Call, Graph, Point};

/// This share of a chunk's groups are its core, and are the centre of no other chunk.
const CORE: f64 = 0.4;

/// What a group's tie to a chunk loses for each step from the centre, and at most at random. This keeps chunks round.
const CHARGE_PER_STEP: f64 = 0.2;
const NOISE: f64 = 0.1;

/// A chunk whose walks would have more states loses its outermost groups.
fn most_states(size: usize) -> u64 {
    2 * (size as u64).pow(3)
}

/// Its nodes are [`OUTSIDE`], which holds a stop, and from 1 on its groups.
pub(super) struct Chunk {
    pub groups: Vec<u32>,
    /// For each node.
    pub is_stop: Vec<bool>,
    /// The support, in a [narrow order](super::order).
    pub edges: Vec<Edge>,
}

impl Chunk {
    pub fn node_count(&self) -> usize {
        self.is_stop.len()
    }
}

/// Chunks of up to `size` groups around random centres, such that every group is in the core of one.
pub(super) fn chunks(point: &Point, shrunk: &ShrunkPoint, size: usize, call: &Call) -> Vec<Chunk> {
    let groups = Groups::new(point, shrunk);
    let mut random = Rng::with_seed(call.seed);
    let mut centres = Vec::from_iter(0..shrunk.groups.len() as u32);
    random.shuffle(&mut centres);
    let mut is_covered = vec![false; centres.len()];
    let mut neighbourhoods = Vec::new();
    for centre in centres {
        if is_covered[centre as usize] || (call.should_stop)() {
            continue;
        }
        let near = groups.around(centre, size, &mut random);
        for &group in near.iter().take((CORE * size as f64) as usize) {
            is_covered[group as usize] = true;
        }
        neighbourhoods.push(near);
    }
    let in_time = neighbourhoods.into_par_iter().filter(|_| !(call.should_stop)());
    in_time.filter_map(|near| groups.chunk(near, most_states(size))).collect()
}

/// The groups of a shrunk point, as a graph.
struct Groups<'a> {
    shrunk: &'a ShrunkPoint,
    graph: Graph,
    has_stop: Vec<bool>,
    /// How many have one.
    with_stops: usize,
}

/// A group beside a growing chunk.
struct Neighbour {
    group: u32,
    steps: u32,
    appeal: f64,
}

impl<'a> Groups<'a> {
    fn new(point: &Point, shrunk: &'a ShrunkPoint) -> Self {
        let graph = Graph::new(shrunk.groups.len(), shrunk.bundles.iter().map(|bundle| (bundle.u, bundle.v)));
        let has_stop =
            Vec::from_iter(shrunk.groups.iter().map(|group| group.iter().any(|&node| point.is_stop(node))));
        let with_stops = has_stop.iter().filter(|&&has_stop| has_stop).count();
        Self { shrunk, graph, has_stop, with_stops }
    }

    /// Up to `size` groups that leave a stop outside. Each next one is tied most to those before it.
    fn around(&self, centre: u32, size: usize, random: &mut Rng) -> Vec<u32> {
        let mut groups = Vec::new();
        let mut neighbours = vec![Neighbour { group: centre, steps: 0, appeal: 0.0 }];
        let mut stops_outside = self.with_stops;
        while groups.len() < size && !neighbours.is_empty() {
            let best =
                (0..neighbours.len()).max_by(|&a, &b| neighbours[a].appeal.total_cmp(&neighbours[b].appeal));
            let Neighbour { group, steps, .. } = neighbours.swap_remove(best.unwrap_or(0));
            stops_outside -= usize::from(self.has_stop[group as usize]);
            // A hub would bring in every group as a neighbour, at quadratic cost.
            if stops_outside == 0 || self.graph.incident(group).len() > size {
                break;
            }
            groups.push(group);
            for &(to, bundle) in self.graph.incident(group).iter().filter(|(to, _)| !groups.contains(to)) {
                let x = self.shrunk.bundles[bundle as usize].x;
                match neighbours.iter_mut().find(|neighbour| neighbour.group == to) {
                    Some(neighbour) => neighbour.appeal += x,
                    None => {
                        let charge = CHARGE_PER_STEP * f64::from(steps) + NOISE * random.f64();
                        neighbours.push(Neighbour { group: to, steps: steps + 1, appeal: x - charge });
                    }
                }
            }
        }
        groups
    }

    /// The chunk of as many of the first `groups` as have a narrow order.
    fn chunk(&self, mut groups: Vec<u32>, most_states: u64) -> Option<Chunk> {
        while groups.len() >= 2 {
            let mut edges = self.edges(&groups);
            if sort_narrowly(&mut edges, groups.len() + 1, most_states) {
                let is_stop = groups.iter().map(|&group| self.has_stop[group as usize]);
                return Some(Chunk { is_stop: [true].into_iter().chain(is_stop).collect(), groups, edges });
            }
            groups.truncate(groups.len() - 2);
        }
        None
    }

    fn edges(&self, groups: &[u32]) -> Vec<Edge> {
        let mut edges = Vec::new();
        for (node, &group) in (1..).zip(groups) {
            let mut outward = 0.0;
            for &(to, bundle) in self.graph.incident(group) {
                let x = self.shrunk.bundles[bundle as usize].x;
                match (1..).zip(groups).find(|&(_, &group)| group == to) {
                    Some((other, _)) if other < node => edges.push(Edge { ends: [other, node], x }),
                    Some(_) => {}
                    None => outward += x,
                }
            }
            if outward > 0.0 {
                edges.push(Edge { ends: [OUTSIDE, node], x: outward });
            }
        }
        edges
    }
}
