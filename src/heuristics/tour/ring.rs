//! A tour whose paths can be reversed in about `sqrt(n)` steps, after the two-level structures of Fredman,
//! Johnson, McGeoch and Ostheimer (1995).
//!
//! The tour is a sequence of blocks, each a slice of one array that is read forwards or backwards.
//! A reversal splits blocks at its ends, and the blocks are laid out afresh when they grow many.

use super::Costs;
use crate::Cost;
use crate::graph::legs;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The neighbours towards the back and the front of the array, and the costs of those edges.
    adjacent: [u32; 2],
    costs: [Cost; 2],
    position: u32,
    block: u32,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    end: u32,
    /// The index in `Ring::sequence`.
    rank: u32,
    reversed: bool,
}

/// Replaces the edges `a-b` and `c-d`, which point the same way along the tour, by `a-c` and `b-d`.
#[derive(Clone, Copy)]
pub(super) struct Exchange {
    pub nodes: [u32; 4],
    /// The costs of `a-c` and `b-d`.
    pub costs: [Cost; 2],
}

pub(super) struct Ring {
    nodes: Vec<Node>,
    array: Vec<u32>,
    blocks: Vec<Block>,
    sequence: Vec<u32>,
    max_blocks: usize,
}

impl Ring {
    /// `order` has at least three nodes.
    pub fn new(order: &[u32], costs: &impl Costs) -> Self {
        let mut nodes = vec![Node::default(); order.len()];
        for (u, v) in legs(order) {
            let cost = costs.between(u, v);
            (nodes[u as usize].adjacent[0], nodes[u as usize].costs[0]) = (v, cost);
            (nodes[v as usize].adjacent[1], nodes[v as usize].costs[1]) = (u, cost);
        }
        let mut ring =
            Self { nodes, array: order.to_vec(), blocks: Vec::new(), sequence: Vec::new(), max_blocks: 0 };
        ring.cut_into_blocks();
        ring
    }

    /// The neighbour after `node`, or before it if `backward`, and the cost of that edge.
    #[inline]
    pub fn step(&self, node: u32, backward: bool) -> (u32, Cost) {
        let node = &self.nodes[node as usize];
        let side = usize::from(self.blocks[node.block as usize].reversed ^ backward);
        (node.adjacent[side], node.costs[side])
    }

    #[inline]
    pub fn adjacent(&self, node: u32) -> [u32; 2] {
        self.nodes[node as usize].adjacent
    }

    /// A number that grows along the tour, but for one wrap.
    #[inline]
    pub fn key(&self, node: u32) -> u64 {
        let node = &self.nodes[node as usize];
        let block = &self.blocks[node.block as usize];
        u64::from(block.rank) << 32 | u64::from(node.position ^ u32::from(block.reversed).wrapping_neg())
    }

    /// A test for the nodes on the path from `first` to `last`, both included.
    #[inline]
    pub fn path(&self, first: u32, last: u32, backward: bool) -> impl Fn(u32) -> bool {
        let (first, last) = if backward { (last, first) } else { (first, last) };
        let origin = self.key(first);
        let span = self.key(last).wrapping_sub(origin);
        move |node| self.key(node).wrapping_sub(origin) <= span
    }

    pub fn order(&self) -> Vec<u32> {
        let mut order = Vec::with_capacity(self.array.len());
        for &block in &self.sequence {
            let Block { start, end, reversed, .. } = self.blocks[block as usize];
            let slice = &self.array[start as usize..end as usize];
            if reversed { order.extend(slice.iter().rev()) } else { order.extend(slice) }
        }
        order
    }

    /// Makes the exchange, and returns the one that undoes it.
    pub fn apply(&mut self, exchange: Exchange) -> Exchange {
        let Exchange { nodes: [a, b, c, d], costs: [ac, bd] } = exchange;
        if b == c || a == d {
            return exchange;
        }
        let backward = self.step(a, false).0 != b;
        let undo =
            Exchange { nodes: [a, c, b, d], costs: [self.step(a, backward).1, self.step(c, backward).1] };
        if backward {
            self.reverse([d, c, b, a])
        } else {
            self.reverse([a, b, c, d])
        }
        for (node, old, new, cost) in [(a, b, c, ac), (c, d, a, ac), (b, a, d, bd), (d, c, b, bd)] {
            let node = &mut self.nodes[node as usize];
            let side = usize::from(node.adjacent[0] != old);
            (node.adjacent[side], node.costs[side]) = (new, cost);
        }
        if self.blocks.len() > self.max_blocks {
            self.lay_out_afresh();
        }
        undo
    }

    /// Reverses the path from `b` to `c`, or the rest of the tour, which runs from `d` to `a`.
    fn reverse(&mut self, [a, b, c, d]: [u32; 4]) {
        for (first, last) in [(b, c), (d, a)] {
            let (from, to) = (self.nodes[first as usize], self.nodes[last as usize]);
            if from.block == to.block && self.key(first) <= self.key(last) {
                let (low, high) = (from.position.min(to.position), from.position.max(to.position));
                return self.reverse_slice(low as usize, high as usize);
            }
        }
        self.split_before(b);
        self.split_before(d);
        let count = self.sequence.len();
        let [from, to] = [b, d].map(|node| (self.key(node) >> 32) as usize);
        let length = if from < to { to - from } else { to + count - from };
        if 2 * length <= count {
            self.reverse_blocks(from, length)
        } else {
            self.reverse_blocks(to, count - length)
        }
    }

    fn reverse_slice(&mut self, low: usize, high: usize) {
        let slice = &mut self.array[low..=high];
        slice.reverse();
        for (position, &node) in (low as u32..).zip(&*slice) {
            let node = &mut self.nodes[node as usize];
            node.position = position;
            node.adjacent.swap(0, 1);
            node.costs.swap(0, 1);
        }
    }

    fn reverse_blocks(&mut self, first: usize, length: usize) {
        let count = self.sequence.len();
        let wrap = |rank: usize| if rank >= count { rank - count } else { rank };
        for offset in 0..length.div_ceil(2) {
            let (left, right) = (wrap(first + offset), wrap(first + length - 1 - offset));
            let (low, high) = (self.sequence[left] as usize, self.sequence[right] as usize);
            let (low_reversed, high_reversed) = (self.blocks[low].reversed, self.blocks[high].reversed);
            (self.sequence[left], self.sequence[right]) = (high as u32, low as u32);
            (self.blocks[low].rank, self.blocks[low].reversed) = (right as u32, !low_reversed);
            (self.blocks[high].rank, self.blocks[high].reversed) = (left as u32, !high_reversed);
        }
    }

    /// Makes `node` the first of its block. The smaller part becomes a new block.
    fn split_before(&mut self, node: u32) {
        let Node { position, block, .. } = self.nodes[node as usize];
        let old = &mut self.blocks[block as usize];
        let cut = position + u32::from(old.reversed);
        if cut == old.start || cut == old.end {
            return;
        }
        let mut new = *old;
        let takes_front = cut - old.start < old.end - cut;
        if takes_front {
            (new.end, old.start) = (cut, cut)
        } else {
            (new.start, old.end) = (cut, cut)
        }
        let rank = new.rank as usize + usize::from(takes_front == new.reversed);
        let id = self.blocks.len() as u32;
        for &moved in &self.array[new.start as usize..new.end as usize] {
            self.nodes[moved as usize].block = id;
        }
        self.blocks.push(new);
        self.sequence.insert(rank, id);
        for (rank, &block) in (rank as u32..).zip(&self.sequence[rank..]) {
            self.blocks[block as usize].rank = rank;
        }
    }

    fn lay_out_afresh(&mut self) {
        self.array = self.order();
        for node in self.nodes.iter_mut().filter(|node| self.blocks[node.block as usize].reversed) {
            node.adjacent.swap(0, 1);
            node.costs.swap(0, 1);
        }
        self.cut_into_blocks();
    }

    fn cut_into_blocks(&mut self) {
        let size = 2 * self.array.len().isqrt();
        self.blocks.clear();
        for (rank, slice) in (0..).zip(self.array.chunks(size)) {
            let start = rank * size as u32;
            self.blocks.push(Block { start, end: start + slice.len() as u32, rank, reversed: false });
            for (position, &node) in (start..).zip(slice) {
                (self.nodes[node as usize].position, self.nodes[node as usize].block) = (position, rank);
            }
        }
        self.sequence = (0..self.blocks.len() as u32).collect();
        self.max_blocks = 3 * self.blocks.len() + 32;
    }
}
