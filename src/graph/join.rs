//! The shortest set of edges that is odd at some given nodes and even at the others: a least T-join (Edmonds and Johnson
//! 1973).
//!
//! It is found as a perfect matching. Each edge gets a *port* at either end, and is in the join if the two are matched. The
//! other ports of a node pair up among themselves for nothing, with a spare one where its parity needs that.

use gtsp_separators::Graph;

use super::matching::least_perfect_matching;
use crate::Cost;
use crate::control::Control;

/// A node with more ports is made a chain of smaller ones, so that the pairs stay few.
const MAX_PORTS: usize = 4;
/// What the matching takes for each edge of the graph, and for each node at which a free end may lie.
const BYTES_PER_EDGE: usize = 900;

pub(crate) struct Join {
    /// For each edge, whether it is in the join.
    pub has: Vec<bool>,
    /// No such join is shorter.
    pub bound: Cost,
}

/// The join also changes the parity of this many nodes of its choice `among` those listed, or twice that of one.
#[derive(Clone, Copy, Default)]
pub(crate) struct FreeEnds<'a> {
    pub count: usize,
    pub among: &'a [u32],
}

#[derive(Default)]
struct Ports {
    count: u32,
    /// Those that cost nothing.
    pairs: Vec<(u32, u32)>,
}

impl Ports {
    fn add(&mut self) -> u32 {
        self.count += 1;
        self.count - 1
    }

    fn pair_up(&mut self, mut ports: Vec<u32>, is_odd: bool) {
        if (ports.len() % 2 == 1) != is_odd {
            ports.push(self.add());
        }
        for (place, &port) in ports.iter().enumerate() {
            self.pairs.extend(ports[..place].iter().map(|&other| (other, port)));
        }
    }
}

/// `graph` has no loop, and no length is negative. `None` if there is no such join, or `control` stopped the work.
pub(crate) fn least_join(
    graph: &Graph,
    lengths: &[Cost],
    is_odd: &[bool],
    free_ends: FreeEnds,
    control: &Control,
) -> Option<Join> {
    control.go_on_with(BYTES_PER_EDGE * (lengths.len() + free_ends.count * free_ends.among.len()))?;
    let edge_count = lengths.len() as u32;
    let mut ports = Ports { count: 2 * edge_count, ..Ports::default() };
    let mut weighed = Vec::from_iter((0..edge_count).map(|edge| (2 * edge, 2 * edge + 1)));
    let mut weights = lengths.to_vec();

    // A free end is matched to a port of any of its nodes. With this toll that happens last, as its many edges are slow.
    let (toll, mut end_ports) = (lengths.iter().sum::<Cost>(), vec![Vec::new(); graph.node_count()]);
    for _ in 0..free_ends.count {
        let end = ports.add();
        for &node in free_ends.among {
            let port = ports.add();
            end_ports[node as usize].push(port);
            weighed.push((end, port));
            weights.push(toll);
        }
    }
    let mut pace = control.paced();
    for (node, mut own) in (0..).zip(end_ports) {
        pace.go_on()?;
        let port = |&(_, edge): &(u32, u32)| 2 * edge + u32::from(graph.ends()[edge as usize].0 != node);
        own.extend(graph.incident(node).iter().map(port));
        while own.len() > MAX_PORTS {
            let (mut part, link) = (own.split_off(own.len() + 1 - MAX_PORTS), (ports.add(), ports.add()));
            part.push(link.0);
            ports.pair_up(part, false);
            own.push(link.1);
            weighed.push(link);
            weights.push(0);
        }
        ports.pair_up(own, is_odd[node as usize]);
    }

    let weights = [vec![0; ports.pairs.len()], weights].concat();
    control.go_on()?;
    let gadgets = Graph::new(ports.count as usize, ports.pairs.into_iter().chain(weighed));
    let matching = least_perfect_matching(&gadgets, &weights, control)?;
    Some(Join {
        has: (0..edge_count).map(|edge| matching.mates[2 * edge as usize] == 2 * edge + 1).collect(),
        bound: (matching.bound - free_ends.count as Cost * toll).max(0),
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// A connected graph with parallel edges, and odd nodes that suit `free_ends`.
    fn random(rng: &mut Rng, nodes: u32, more_edges: u32, free_ends: usize) -> (Graph, Vec<Cost>, Vec<bool>) {
        let mut ends = Vec::from_iter((1..nodes).map(|node| (node, rng.u32(node.saturating_sub(9)..node))));
        ends.extend((0..more_edges).map(|_| (rng.u32(..nodes), rng.u32(..nodes))).filter(|(u, v)| u != v));
        let most = [1, 3, 20, 1 << 36][rng.usize(..4)];
        let lengths = ends.iter().map(|_| rng.i64(0..=most)).collect();
        let mut is_odd = Vec::from_iter((0..nodes).map(|_| rng.bool()));
        is_odd[0] ^= (is_odd.iter().filter(|&&is_odd| is_odd).count() + free_ends) % 2 == 1;
        (Graph::new(nodes as usize, ends), lengths, is_odd)
    }

    /// `None` unless the edges that `has` marks are a join.
    fn length(
        (graph, lengths, is_odd): &(Graph, Vec<Cost>, Vec<bool>),
        free_ends: FreeEnds,
        has: impl Fn(usize) -> bool,
    ) -> Option<Cost> {
        let (mut is_wrong, mut total) = (is_odd.clone(), 0);
        for (edge, &(u, v)) in graph.ends().iter().enumerate().filter(|&(edge, _)| has(edge)) {
            is_wrong[u as usize] ^= true;
            is_wrong[v as usize] ^= true;
            total += lengths[edge];
        }
        let wrong =
            Vec::from_iter((0..).zip(is_wrong).filter_map(|(node, is_wrong)| is_wrong.then_some(node)));
        (wrong.len() <= free_ends.count && wrong.iter().all(|node| free_ends.among.contains(node)))
            .then_some(total)
    }

    #[test]
    fn a_join_and_its_bound_are_those_of_brute_force() {
        for seed in 0..1500 {
            let (mut rng, count) = (Rng::with_seed(seed), seed as usize % 3);
            let (nodes, free_ends) = (rng.u32(3..8), FreeEnds { count, among: &[0, 2] });
            let case @ (graph, lengths, is_odd) = &random(&mut rng, nodes, 6, count);
            let subsets = 0..1u32 << lengths.len();
            let least = subsets.filter_map(|set| length(case, free_ends, |edge| set >> edge & 1 == 1)).min();
            let join = least_join(graph, lengths, is_odd, free_ends, &Control::unlimited()).unwrap();
            assert_eq!(
                (length(case, free_ends, |edge| join.has[edge]), Some(join.bound)),
                (least, least),
                "{seed}"
            );
        }
    }

    #[test]
    fn a_large_join_meets_its_bound() {
        for seed in 0..60 {
            let (mut rng, count) = (Rng::with_seed(seed), seed as usize % 3);
            let among = Vec::from_iter(0..500);
            let free_ends = FreeEnds { count, among: &among };
            let case @ (graph, lengths, is_odd) = &random(&mut rng, 1000, 30 * seed as u32, count);
            let join = least_join(graph, lengths, is_odd, free_ends, &Control::unlimited()).unwrap();
            assert_eq!(length(case, free_ends, |edge| join.has[edge]), Some(join.bound), "{seed}");
        }
    }
}
