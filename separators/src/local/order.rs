//! Orders a chunk's edges such that the *frontier*, the nodes with edges both behind and ahead, stays small.

/// The node of a chunk that stands for the rest of the point. It is in no frontier.
pub(super) const OUTSIDE: u8 = 0;

/// Each further node of a frontier multiplies the states of the walks by about this.
const STATES_PER_NODE: u64 = 5;

/// The nodes from which an order is tried.
const STARTS: usize = 8;

pub(super) struct Edge {
    pub ends: [u8; 2],
    pub x: f64,
}

/// A set of a chunk's nodes, as bits.
type Nodes = u64;

fn members(mut nodes: Nodes) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (nodes != 0).then(|| nodes.trailing_zeros() as usize);
        nodes &= nodes.wrapping_sub(1);
        least
    })
}

/// Sorts `edges`, which join the nodes but the outside. False if no order is found that promises at most `most_states`.
pub(super) fn sort_narrowly(edges: &mut [Edge], node_count: usize, mut most_states: u64) -> bool {
    let mut neighbours: Vec<Nodes> = vec![0; node_count];
    for edge in edges.iter().filter(|edge| !edge.ends.contains(&OUTSIDE)) {
        neighbours[usize::from(edge.ends[0])] |= 1 << edge.ends[1];
        neighbours[usize::from(edge.ends[1])] |= 1 << edge.ends[0];
    }
    let mut best = None;
    // The last nodes are on the rim, where a sweep should begin.
    for first in (1..node_count).rev().take(STARTS) {
        if let Some((order, states)) = sweep(&neighbours, first, most_states) {
            most_states = states;
            best = Some(order);
        }
    }
    let Some(order) = best else { return false };
    sort_by_nodes(edges, &order);
    true
}

/// How far a sweep has come.
#[derive(Clone, Copy)]
struct Sweep<'a> {
    neighbours: &'a [Nodes],
    frontier: Nodes,
    ahead: Nodes,
}

impl Sweep<'_> {
    fn after(self, node: usize) -> Self {
        let ahead = self.ahead & !(1 << node);
        let open = members(self.frontier | 1 << node).filter(|&at| self.neighbours[at] & ahead != 0);
        Self { frontier: open.fold(0, |open, at| open | 1 << at), ahead, ..self }
    }

    /// The nodes ahead that are beside the frontier.
    fn beside(self) -> Nodes {
        members(self.frontier).fold(0, |beside, at| beside | self.neighbours[at]) & self.ahead
    }
}

/// A greedy order of the nodes from `first`, with an estimate of its states. `None` once that is over `most_states`.
fn sweep(neighbours: &[Nodes], first: usize, most_states: u64) -> Option<(Vec<usize>, u64)> {
    let mut sweep = Sweep { neighbours, frontier: 0, ahead: (1 << neighbours.len()) - 2 };
    let mut order = Vec::with_capacity(neighbours.len());
    let mut states = 0;
    let mut next = Some(first);
    while let Some(node) = next {
        sweep = sweep.after(node);
        order.push(node);
        states += STATES_PER_NODE.pow(sweep.frontier.count_ones());
        if states > most_states {
            return None;
        }
        next = members(sweep.beside()).min_by_key(|&node| {
            let after = sweep.after(node);
            (after.frontier.count_ones(), after.beside().count_ones())
        });
    }
    Some((order, states))
}

/// Each edge has its turn with its later end. Within a turn, those come first whose other end is done soonest.
fn sort_by_nodes(edges: &mut [Edge], order: &[usize]) {
    let mut ranks = vec![0; order.len() + 1];
    for (rank, &node) in (1..).zip(order) {
        ranks[node] = rank;
    }
    let turn = |edge: &Edge| ranks[usize::from(edge.ends[0])].max(ranks[usize::from(edge.ends[1])]);
    let mut last_turns = vec![0; ranks.len()];
    for edge in edges.iter() {
        for end in edge.ends.map(usize::from) {
            last_turns[end] = last_turns[end].max(turn(edge));
        }
    }
    last_turns[usize::from(OUTSIDE)] = usize::MAX;
    edges.sort_by_key(|edge| {
        let [u, v] = edge.ends.map(usize::from);
        (turn(edge), last_turns[if ranks[u] < ranks[v] { u } else { v }])
    });
}
