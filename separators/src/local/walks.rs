//! All closed walks of a chunk, as the paths of a layered graph.
//!
//! Edges are decided one at a time. A state holds what matters for the rest: the parity and the
//! component of each node that has both decided and undecided edges.

use rustc_hash::FxHashMap;

use super::chunk::Chunk;

/// The most nodes that a state can track.
const SLOTS: usize = 8;

/// A chunk that needs more transitions is given up.
const MOST_TRANSITIONS: usize = 60_000;

/// A tracked node: 0 before it is touched, else `2 * component + parity`.
type Mark = u8;
type State = [Mark; SLOTS];

/// The component that holds the outside.
const HOME: u8 = 1;

#[derive(Clone, Copy)]
struct Transition {
    from: u32,
    to: u32,
    /// `3 * edge + times walked`.
    choice: u32,
}

pub(super) struct Walks {
    /// In layers. State 0 is the start and the last state is the end.
    transitions: Vec<Transition>,
    lengths: Vec<f64>,
    arrivals: Vec<u32>,
}

/// One edge's decision.
struct Layer {
    edge: usize,
    /// The slots of its ends; the outside has none.
    slots: (usize, Option<usize>),
    /// The slots whose nodes have no edge left.
    finished: Vec<usize>,
}

impl Walks {
    /// With `only_tight`, just the walks that could be part of a mean equal to the chunk's point, if
    /// its degrees are 2: those of degree 2 that take each inner edge of value 1.
    pub fn new(chunk: &Chunk, only_tight: bool) -> Option<Self> {
        let (mut transitions, mut states, mut first) = (Vec::new(), vec![State::default()], 0);
        let mut numbers = FxHashMap::default();
        for layer in layers(chunk)? {
            let is_forced = only_tight && layer.slots.1.is_some() && chunk.edges[layer.edge].x > 1.0 - 1e-9;
            let (next_first, mut next_states) = (first + states.len() as u32, Vec::new());
            numbers.clear();
            for (from, state) in (first..).zip(&states) {
                for times in if is_forced { 1..2 } else { 0..3 } {
                    let Some(next) = advance(*state, &layer, times, only_tight) else { continue };
                    let to = *numbers.entry(u64::from_le_bytes(next)).or_insert_with(|| {
                        next_states.push(next);
                        next_first + next_states.len() as u32 - 1
                    });
                    transitions.push(Transition {
                        from,
                        to,
                        choice: 3 * layer.edge as u32 + u32::from(times),
                    });
                }
            }
            if transitions.len() > MOST_TRANSITIONS {
                return None;
            }
            (states, first) = (next_states, next_first);
        }
        // Every node has finished, so at most the empty state is left.
        let mut leads_to_end = vec![false; first as usize + 1];
        leads_to_end[first as usize] = !states.is_empty();
        transitions.reverse();
        transitions.retain(|step| {
            leads_to_end[step.from as usize] |= leads_to_end[step.to as usize];
            leads_to_end[step.to as usize]
        });
        transitions.reverse();
        Some(Self {
            transitions,
            lengths: vec![0.0; leads_to_end.len()],
            arrivals: vec![0; leads_to_end.len()],
        })
    }

    /// The least length of a walk, and how often it takes each edge. Infinite if there is none.
    /// Exact when the lengths are small whole numbers.
    pub fn shortest(&mut self, lengths: &[f64]) -> (f64, Vec<f64>) {
        let costs: Vec<_> = lengths.iter().flat_map(|&length| [0.0, length, 2.0 * length]).collect();
        self.lengths[1..].fill(f64::INFINITY);
        for (index, step) in (0..).zip(&self.transitions) {
            let length = self.lengths[step.from as usize] + costs[step.choice as usize];
            if length < self.lengths[step.to as usize] {
                (self.lengths[step.to as usize], self.arrivals[step.to as usize]) = (length, index);
            }
        }
        let (mut state, mut walk) = (self.lengths.len() - 1, vec![0.0; lengths.len()]);
        let least = self.lengths[state];
        while state != 0 && least.is_finite() {
            let step = self.transitions[self.arrivals[state] as usize];
            walk[step.choice as usize / 3] = f64::from(step.choice % 3);
            state = step.from as usize;
        }
        (least, walk)
    }
}

/// Orders the edges so that few nodes are tracked at once. `None` if that is more than [`SLOTS`].
fn layers(chunk: &Chunk) -> Option<Vec<Layer>> {
    let count = chunk.outside();
    let mut neighbours = vec![0u64; count];
    let mut edges_left = vec![0; count + 1];
    for edge in &chunk.edges {
        edges_left[edge.u] += 1;
        edges_left[edge.v] += 1;
        if edge.v < count {
            neighbours[edge.u] |= 1 << edge.v;
            neighbours[edge.v] |= 1 << edge.u;
        }
    }
    let order = (0..count).step_by(3).map(|first| narrow_order(&neighbours, first)).min()?.1;
    let mut rank = vec![0; count + 1];
    order.iter().enumerate().for_each(|(position, &node)| rank[node] = position);
    let mut edges: Vec<_> = (0..chunk.edges.len()).collect();
    edges.sort_by_key(|&edge| {
        let ranks = [chunk.edges[edge].u, chunk.edges[edge].v].map(|node| rank[node]);
        (ranks[0].max(ranks[1]), chunk.edges[edge].v == count, ranks[0].min(ranks[1]))
    });
    let mut tenants = [None; SLOTS];
    let mut layers = Vec::new();
    for edge in edges {
        let mut slot_of = |node| {
            let slot = [Some(node), None]
                .into_iter()
                .find_map(|wanted| tenants.iter().position(|&tenant| tenant == wanted))?;
            tenants[slot] = Some(node);
            edges_left[node] -= 1;
            Some(slot)
        };
        let (u, v) = (chunk.edges[edge].u, chunk.edges[edge].v);
        let slots = (slot_of(u)?, if v == count { None } else { Some(slot_of(v)?) });
        let finished = (0..SLOTS)
            .filter(|&slot| tenants[slot].take_if(|node| edges_left[*node] == 0).is_some())
            .collect();
        layers.push(Layer { edge, slots, finished });
    }
    Some(layers)
}

/// A greedy order of the nodes from `first`, after an estimate of the states that it needs.
fn narrow_order(neighbours: &[u64], first: usize) -> (u64, Vec<usize>) {
    let (mut order, mut placed, mut open, mut states) = (Vec::new(), 0u64, Vec::new(), 0u64);
    let mut next = Some(first);
    while let Some(node) = next {
        order.push(node);
        placed |= 1 << node;
        open.push(node);
        open.retain(|&other| neighbours[other] & !placed != 0);
        states += 1 << (2 * open.len()).min(48);
        let width_with = |&node: &usize| {
            let stays_open = |other: &&usize| neighbours[**other] & !placed & !(1 << node) != 0;
            let width = open.iter().chain([&node]).filter(stays_open).count();
            (
                width,
                (neighbours[node] & !placed).count_ones() as i32
                    - 2 * (neighbours[node] & placed).count_ones() as i32,
            )
        };
        next = (0..neighbours.len()).filter(|node| placed >> node & 1 == 0).min_by_key(width_with);
    }
    (states, order)
}

/// The state after walking the layer's edge `times` times, if a closed walk can still come of it.
fn advance(mut state: State, layer: &Layer, times: u8, only_tight: bool) -> Option<State> {
    if times > 0 {
        let mut components = [HOME; 2];
        for (end, slot) in [Some(layer.slots.0), layer.slots.1].into_iter().enumerate() {
            let Some(slot) = slot else { continue };
            let mark = state[slot];
            if only_tight && mark != 0 && (mark & 1 == 0 || times == 2) {
                return None;
            }
            let fresh = 2 * (HOME + 1 + (SLOTS + end) as u8);
            state[slot] = (if mark == 0 { fresh } else { mark }) ^ (times & 1);
            components[end] = state[slot] / 2;
        }
        let (kept, merged) = (components[0].min(components[1]), components[0].max(components[1]));
        state.iter_mut().filter(|mark| **mark / 2 == merged).for_each(|mark| *mark = 2 * kept + (*mark & 1));
    }
    for &slot in &layer.finished {
        let mark = std::mem::take(&mut state[slot]);
        let is_stranded = mark / 2 != HOME && state.iter().all(|other| other / 2 != mark / 2);
        if mark == 0 || mark & 1 == 1 || is_stranded {
            return None;
        }
    }
    let (mut names, mut unused) = ([0; SLOTS + 4], HOME + 1);
    for mark in state.iter_mut().filter(|mark| **mark / 2 > HOME) {
        let name = &mut names[usize::from(*mark / 2)];
        if *name == 0 {
            (*name, unused) = (unused, unused + 1);
        }
        *mark = 2 * *name + (*mark & 1);
    }
    Some(state)
}
