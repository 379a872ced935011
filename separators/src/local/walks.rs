//! All closed walks through a chunk, as the paths of a decision diagram.
//!
//! The edges are decided one by one: each is walked never, once or twice. Only the [frontier](super::order) bears on how
//! a walk can go on: which of its nodes have been reached, which are odd, and which are joined. Walks that
//! agree on this share a state. The diagram is built once, and each shortest walk then takes one pass over it, in whole numbers.

use rustc_hash::FxHashMap;

use super::TOLERANCE;
use super::chunk::Chunk;
use super::order::OUTSIDE;

pub(super) type Length = u32;

/// How often a walk takes each edge.
pub(super) type Walk = Vec<u8>;

/// The length of the way on from a state that has none.
const NO_WAY: Length = Length::MAX / 2;

/// The nodes that a frontier can hold.
const SLOTS: usize = 8;

/// The walks that one search gives beside the shortest. More take longer to price than they save searches.
const MORE_WALKS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    /// Every walk, but for some that hold a shorter one.
    All,
    /// Those that agree with the point where a stop has degree 2, or an edge between two such has value 1. They are far
    /// fewer, and a mixture that gives the point has no others.
    Tight,
}

/// For each slot of a frontier, a byte: whether its node is odd, and a label for its component.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State(u64);

const ODD: u8 = 0x80;
const UNREACHED: u8 = 0;
/// The label of the outside's component. Any other is labelled by its least slot, plus 2.
const HOME: u8 = 1;
const EACH_BYTE: u64 = u64::MAX / 0xff;

impl State {
    fn byte(self, slot: usize) -> u8 {
        (self.0 >> (8 * slot)) as u8
    }

    fn label(self, slot: usize) -> u8 {
        self.byte(slot) & !ODD
    }

    /// A 1 in the byte of each slot with this label.
    fn slots_with(self, label: u8) -> u64 {
        let differences = (self.0 & (EACH_BYTE * 0x7f)) ^ (EACH_BYTE * u64::from(label));
        !((differences + EACH_BYTE * 0x7f) >> 7) & EACH_BYTE
    }

    fn relabel(&mut self, from: u8, to: u8) {
        self.0 ^= self.slots_with(from) * u64::from(from ^ to);
    }

    /// Walks an edge `times` at `end`, and returns the label there. `None` if that is too often for a tight node.
    fn arrive(&mut self, end: Option<End>, times: u8) -> Option<u8> {
        let Some(End { slot, is_tight, .. }) = end else { return Some(HOME) };
        let byte = self.byte(slot);
        if is_tight && byte != UNREACHED && (times == 2 || byte & ODD == 0) {
            return None;
        }
        let label = if byte == UNREACHED { slot as u8 + 2 } else { byte & !ODD };
        let changed = (byte | label) ^ if times == 1 { ODD } else { 0 };
        self.0 ^= u64::from(byte ^ changed) << (8 * slot);
        Some(label)
    }

    /// Takes a node off the frontier. `None` if it is odd, a stop that was missed, or the last of a closed component.
    fn leave(&mut self, End { slot, is_stop, .. }: End) -> Option<()> {
        let label = self.label(slot);
        if self.byte(slot) & ODD != 0 || (label == UNREACHED && is_stop) {
            return None;
        }
        self.0 &= !(0xff << (8 * slot));
        if label == slot as u8 + 2 {
            let others = self.slots_with(label);
            if others == 0 {
                return None;
            }
            self.relabel(label, (others.trailing_zeros() / 8) as u8 + 2);
        }
        Some(())
    }

    fn after(mut self, ends: [Option<End>; 2], times: u8) -> Option<Self> {
        if times > 0 {
            let first = self.arrive(ends[0], times)?;
            let second = self.arrive(ends[1], times)?;
            // The walk is shorter without a doubled edge that joins nothing.
            if first == second && times == 2 {
                return None;
            }
            self.relabel(first.max(second), first.min(second));
        }
        for end in ends.into_iter().flatten().filter(|end| end.is_last) {
            self.leave(end)?;
        }
        Some(self)
    }
}

/// An inner node at an edge.
#[derive(Clone, Copy)]
struct End {
    slot: usize,
    is_stop: bool,
    /// Whether its degree must be 2.
    is_tight: bool,
    /// Whether it has no later edge.
    is_last: bool,
}

/// The ends of each edge, `None` for the outside. `None` in all if the frontier has too many nodes.
fn ends(chunk: &Chunk, scope: Scope) -> Option<Vec<[Option<End>; 2]>> {
    let mut degrees = vec![0.0; chunk.node_count()];
    let mut last_edges = vec![0; chunk.node_count()];
    for (index, edge) in chunk.edges.iter().enumerate() {
        for node in edge.ends.map(usize::from) {
            degrees[node] += edge.x;
            last_edges[node] = index;
        }
    }
    let mut slots = [OUTSIDE; SLOTS];
    let mut all_ends = Vec::with_capacity(chunk.edges.len());
    for (index, edge) in chunk.edges.iter().enumerate() {
        let mut ends = [None; 2];
        for (end, node) in ends.iter_mut().zip(edge.ends).filter(|&(_, node)| node != OUTSIDE) {
            let held = slots.iter().position(|&held| held == node);
            let slot = held.or_else(|| slots.iter().position(|&held| held == OUTSIDE))?;
            slots[slot] = node;
            let node = usize::from(node);
            let is_stop = chunk.is_stop[node];
            let is_tight = scope == Scope::Tight && is_stop && degrees[node] < 2.0 + TOLERANCE;
            *end = Some(End { slot, is_stop, is_tight, is_last: last_edges[node] == index });
        }
        for end in ends.iter().flatten().filter(|end| end.is_last) {
            slots[end.slot] = OUTSIDE;
        }
        all_ends.push(ends);
    }
    Some(all_ends)
}

/// The states are numbered by level. Number 0 is the dead end, 1 the start, and the last one the goal.
pub(super) struct Walks {
    /// For each state but the goal, the next if its edge is walked never, once or twice.
    next: Vec<[u32; 3]>,
    /// The first state of each edge, and then the goal.
    levels: Vec<usize>,
    /// For each state, the shortest way on under the lengths last measured.
    onward: Vec<Length>,
}

const DEAD: u32 = 0;
const START: usize = 1;

impl Walks {
    /// `None` if the chunk is too wide.
    pub fn new(chunk: &Chunk, scope: Scope) -> Option<Self> {
        let mut next = vec![[DEAD; 3]];
        let mut levels = Vec::new();
        let mut states = vec![State::default()];
        let mut next_states = Vec::new();
        let mut numbers = FxHashMap::default();
        for (edge, ends) in chunk.edges.iter().zip(ends(chunk, scope)?) {
            levels.push(next.len());
            let first_number = next.len() + states.len();
            let is_forced =
                edge.x > 1.0 - TOLERANCE && ends.iter().all(|end| end.is_some_and(|end| end.is_tight));
            for state in states.drain(..) {
                let mut targets = [DEAD; 3];
                for times in if is_forced { 1..2 } else { 0..3 } {
                    let Some(after) = state.after(ends, times) else { continue };
                    targets[usize::from(times)] = *numbers.entry(after).or_insert_with(|| {
                        next_states.push(after);
                        (first_number + next_states.len() - 1) as u32
                    });
                }
                next.push(targets);
            }
            numbers.clear();
            std::mem::swap(&mut states, &mut next_states);
        }
        levels.push(next.len());
        let mut onward = vec![NO_WAY; next.len()];
        onward.push(0);
        Some(Self { next, levels, onward })
    }

    /// The length of a shortest walk, if there is any. Twice the sum of `lengths` must be below `2^31`.
    pub fn measure(&mut self, lengths: &[Length]) -> Option<Length> {
        for (level, &length) in self.levels.windows(2).zip(lengths).rev() {
            for state in (level[0]..level[1]).rev() {
                let [never, once, twice] = self.next[state].map(|next| self.onward[next as usize]);
                self.onward[state] = never.min(once + length).min(twice + 2 * length);
            }
        }
        Some(self.onward[START]).filter(|&length| length < NO_WAY)
    }

    /// After [`Walks::measure`] with the same `lengths`, some walks shorter than `limit`: the shortest, and the best of those that
    /// turn off it once.
    pub fn shorter_than(&self, limit: Length, lengths: &[Length]) -> Vec<Walk> {
        if self.onward[START] >= limit {
            return Vec::new();
        }
        let shortest = self.completed(Vec::new(), START, lengths);
        let mut turns = Vec::new();
        let mut state = START;
        let mut behind = 0;
        for (edge, (&taken, &length)) in shortest.iter().zip(lengths).enumerate() {
            for times in (0..3).filter(|&times| times != taken) {
                let total = behind + self.way_on(state, times, length);
                if total < limit {
                    turns.push((total, self.next[state][usize::from(times)], edge, times));
                }
            }
            behind += Length::from(taken) * length;
            state = self.next[state][usize::from(taken)] as usize;
        }
        turns.sort_unstable();
        turns.truncate(MORE_WALKS);
        let mut walks = Vec::new();
        for (_, state, edge, times) in turns {
            walks.push(self.completed([&shortest[..edge], &[times]].concat(), state as usize, lengths));
        }
        walks.push(shortest);
        walks
    }

    fn way_on(&self, state: usize, times: u8, length: Length) -> Length {
        Length::from(times) * length + self.onward[self.next[state][usize::from(times)] as usize]
    }

    /// `walk`, which has led to `state`, with the shortest way on.
    fn completed(&self, mut walk: Walk, mut state: usize, lengths: &[Length]) -> Walk {
        walk.reserve(lengths.len() - walk.len());
        for &length in &lengths[walk.len()..] {
            let times =
                (0..2).find(|&times| self.way_on(state, times, length) == self.onward[state]).unwrap_or(2);
            walk.push(times);
            state = self.next[state][usize::from(times)] as usize;
        }
        walk
    }
}
