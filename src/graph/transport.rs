//! A flow of least cost from the nodes that have a surplus to those that lack some, by successive shortest paths.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::Cost;
use crate::control::{Control, Pace};
use crate::steps::{count_steps, steps_to_scan};

/// The nodes that a search may reach in the first round. Each round allows four times as many.
const FIRST_SEARCH_NODES: usize = 64;

/// An arc.
#[derive(Clone, Copy)]
pub(crate) struct Channel {
    pub from: u32,
    pub to: u32,
    /// For each unit. Never negative.
    pub cost: Cost,
    pub capacity: u32,
}

pub(crate) struct Transport {
    /// On each channel. All are even if the surpluses and the capacities are.
    pub flows: Vec<u32>,
    /// On a channel with room left, the potential rises by no more than the cost.
    pub potentials: Vec<Cost>,
}

/// A way to leave a node: along a channel, or against it.
#[derive(Clone, Copy, Default)]
struct Exit {
    to: u32,
    room: u32,
    cost: Cost,
    /// The exit that undoes it.
    opposite: u32,
}

#[derive(Clone, Copy)]
struct Node {
    potential: Cost,
    /// In the current search, or `Cost::MAX`.
    distance: Cost,
    /// The exit by which that search has reached it.
    via: u32,
    surplus: i32,
}

struct Residual {
    /// Where in `exits` those of each node begin, and last its length.
    starts: Vec<u32>,
    exits: Vec<Exit>,
    nodes: Vec<Node>,
    /// Those that have a distance.
    reached: Vec<u32>,
    /// Very many nodes are at the same distance. They wait here and not in `farther`, so that near ones come first.
    level: VecDeque<u32>,
    farther: BinaryHeap<Reverse<(Cost, u32)>>,
}

/// The `surpluses` add up to zero. The search starts from `potentials`, which must suit the channels that cannot be filled.
/// `None` if there is no such flow, or `control` stopped the work.
pub(crate) fn transport(
    channels: &[Channel],
    surpluses: &[i32],
    potentials: &[Cost],
    control: &Control,
) -> Option<Transport> {
    let node = |(&surplus, &potential)| Node { potential, distance: Cost::MAX, via: 0, surplus };
    let (mut residual, backward) =
        Residual::new(channels, surpluses.iter().zip(potentials).map(node).collect());
    let mut sources =
        Vec::from_iter((0..).zip(&residual.nodes).filter(|(_, node)| node.surplus > 0).map(|it| it.0));
    // The short paths go first, as a long one leaves a wide plain that later searches must cross.
    let (mut most_nodes, mut pace) = (FIRST_SEARCH_NODES, control.paced());
    while !sources.is_empty() {
        for &source in &sources {
            while residual.nodes[source as usize].surplus > 0
                && residual.send(source, most_nodes, &mut pace)?
            {}
        }
        sources.retain(|&source| residual.nodes[source as usize].surplus > 0);
        most_nodes *= 4;
    }
    Some(Transport {
        flows: backward.into_iter().map(|exit| residual.exits[exit as usize].room).collect(),
        potentials: residual.nodes.iter().map(|node| node.potential).collect(),
    })
}

impl Residual {
    /// Fills the channels along which the potential rises too much. Also gives the exit against each channel.
    fn new(channels: &[Channel], mut nodes: Vec<Node>) -> (Self, Vec<u32>) {
        let mut starts = vec![0; nodes.len() + 1];
        channels.iter().flat_map(|it| [it.from, it.to]).for_each(|end| starts[end as usize + 1] += 1);
        (0..nodes.len()).for_each(|node| starts[node + 1] += starts[node]);
        let (mut exits, mut next) = (vec![Exit::default(); 2 * channels.len()], starts.clone());
        let lay = |&Channel { from, to, cost, capacity }: &Channel| {
            let [along, against] = [from, to].map(|end| {
                next[end as usize] += 1;
                next[end as usize] - 1
            });
            let flow = if nodes[to as usize].potential - nodes[from as usize].potential > cost {
                capacity
            } else {
                0
            };
            nodes[from as usize].surplus -= flow as i32;
            nodes[to as usize].surplus += flow as i32;
            exits[along as usize] = Exit { to, room: capacity - flow, cost, opposite: against };
            exits[against as usize] = Exit { to: from, room: flow, cost: -cost, opposite: along };
            against
        };
        let backward = channels.iter().map(lay).collect();
        let (reached, level, farther) = Default::default();
        (Self { starts, exits, nodes, reached, level, farther }, backward)
    }

    /// Sends from `source` to the nearest node that lacks some, and says whether that was among the first `most_nodes`.
    fn send(&mut self, source: u32, most_nodes: usize, pace: &mut Pace) -> Option<bool> {
        let sink = self.nearest_sink(source, most_nodes, pace)?;
        let length = sink.map_or(0, |sink| self.nodes[sink as usize].distance);
        for node in self.reached.drain(..) {
            let node = &mut self.nodes[node as usize];
            node.potential += (std::mem::replace(&mut node.distance, Cost::MAX) - length).min(0);
        }
        let Some(sink) = sink else { return Some(false) };
        let (mut path, mut node) = (Vec::new(), sink);
        while node != source {
            let via = self.nodes[node as usize].via as usize;
            path.push(via);
            node = self.exits[self.exits[via].opposite as usize].to;
        }
        let wanted = self.nodes[source as usize].surplus.min(-self.nodes[sink as usize].surplus) as u32;
        let amount = path.iter().map(|&exit| self.exits[exit].room).fold(wanted, u32::min);
        for exit in path {
            let opposite = self.exits[exit].opposite as usize;
            self.exits[exit].room -= amount;
            self.exits[opposite].room += amount;
        }
        self.nodes[source as usize].surplus -= amount as i32;
        self.nodes[sink as usize].surplus += amount as i32;
        Some(true)
    }

    /// Dijkstra's algorithm under the reduced costs.
    fn nearest_sink(&mut self, source: u32, most_nodes: usize, pace: &mut Pace) -> Option<Option<u32>> {
        let Self { starts, exits, nodes, reached, level, farther } = self;
        level.clear();
        farther.clear();
        nodes[source as usize].distance = 0;
        reached.push(source);
        level.push_back(source);
        while reached.len() <= most_nodes {
            pace.go_on()?;
            count_steps(1);
            let Some(node) = level.pop_front() else {
                let Reverse((distance, node)) = farther.pop()?;
                level.extend((distance == nodes[node as usize].distance).then_some(node));
                continue;
            };
            let Node { potential, distance, surplus, .. } = nodes[node as usize];
            if surplus < 0 {
                return Some(Some(node));
            }
            let own_exits = starts[node as usize]..starts[node as usize + 1];
            count_steps(steps_to_scan(own_exits.len()));
            pace.go_on_for(steps_to_scan(own_exits.len()))?;
            for index in own_exits {
                let Exit { to, room, cost, .. } = exits[index as usize];
                let next = &mut nodes[to as usize];
                let offered = distance + cost + potential - next.potential;
                if room > 0 && offered < next.distance {
                    reached.extend((next.distance == Cost::MAX).then_some(to));
                    (next.distance, next.via) = (offered, index);
                    if offered == distance {
                        level.push_back(to)
                    } else {
                        farther.push(Reverse((offered, to)))
                    }
                }
            }
        }
        Some(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flow_balances_and_its_potentials_prove_it_cheapest() {
        for seed in 0..300 {
            let (mut rng, count) = (fastrand::Rng::with_seed(seed), 12);
            let channel = |index: u32| {
                let (step, capacity) =
                    if index < count { (1, 1000) } else { (rng.u32(1..count), rng.u32(..3)) };
                Channel { from: index % count, to: (index + step) % count, cost: rng.i64(0..9), capacity }
            };
            let channels = Vec::from_iter((0..3 * count).map(channel));
            let mut surpluses = Vec::from_iter((1..count).map(|_| rng.i32(-3..4)));
            surpluses.push(-surpluses.iter().sum::<i32>());
            let Transport { flows, potentials } =
                transport(&channels, &surpluses, &[0; 12], &Control::unlimited()).unwrap();
            for (Channel { from, to, cost, capacity }, flow) in channels.into_iter().zip(flows) {
                let reduced = cost + potentials[from as usize] - potentials[to as usize];
                assert!(
                    flow <= capacity && (flow == 0 || reduced <= 0) && (flow == capacity || reduced >= 0)
                );
                surpluses[from as usize] -= flow as i32;
                surpluses[to as usize] += flow as i32;
            }
            assert_eq!(surpluses, [0; 12]);
        }
    }
}
