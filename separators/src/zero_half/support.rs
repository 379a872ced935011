//! Tells, by the cycles of a point's support, which sets of its edges are the boundary of a set of nodes.
//!
//! Each edge outside a spanning forest closes one cycle. Give each edge the vector over GF(2) of those cycles that it
//! lies on. Then a set of edges is a boundary just if its vectors add up to zero.

use super::circuits::Vectors;
use crate::{FixedBitSet, Graph, NodeSet};

pub(super) struct Support<'a> {
    graph: &'a Graph,
    /// Each node but the roots, after its parent, with that and the edge to it.
    forest: Vec<(u32, u32, usize)>,
}

impl<'a> Support<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let (mut forest, mut is_seen) = (Vec::new(), FixedBitSet::with_capacity(graph.node_count()));
        for root in 0..graph.node_count() as u32 {
            let (mut parent, mut next) = ((!is_seen.put(root as usize)).then_some(root), forest.len());
            while let Some(node) = parent {
                let children = graph.incident(node).iter().filter(|&&(to, _)| !is_seen.put(to as usize));
                forest.extend(children.map(|&(to, edge)| (to, node, edge as usize)));
                (parent, next) = (forest.get(next).map(|&(child, ..)| child), next + 1);
            }
        }
        Self { graph, forest }
    }

    /// The vector of each edge, and then at least `spare` vectors that are zero.
    pub fn vectors(&self, spare: usize) -> Vectors {
        let ends = self.graph.ends();
        let mut is_closing = vec![true; ends.len()];
        self.forest.iter().for_each(|&(.., edge)| is_closing[edge] = false);
        let closing = Vec::from_iter((0..ends.len()).filter(|&edge| is_closing[edge]));
        // The cycles that leave each node's subtree.
        let below = |node: u32| ends.len() + spare + node as usize;
        let mut vectors = Vectors::zeros(below(self.graph.node_count() as u32), closing.len());
        for (cycle, &edge) in closing.iter().enumerate() {
            [edge, below(ends[edge].0), below(ends[edge].1)]
                .into_iter()
                .for_each(|vector| vectors.flip(vector, cycle));
        }
        for &(node, parent, edge) in self.forest.iter().rev() {
            vectors.add(edge, below(node));
            vectors.add(below(parent), below(node));
        }
        vectors
    }

    /// A residue for each node, such that those of each edge's ends add up to its coefficient modulo `divisor`, a power of 2.
    pub fn residues(&self, coefficients: &[i32], divisor: i32) -> Option<Vec<i32>> {
        // Along the forest each residue follows from the root's, with alternating signs. Adding half of the divisor to all
        // changes no sum.
        let mut residues = vec![0; self.graph.node_count()];
        let mut signs = vec![1; self.graph.node_count()];
        for &(node, parent, edge) in &self.forest {
            residues[node as usize] = coefficients[edge] - residues[parent as usize];
            signs[node as usize] = -signs[parent as usize];
        }
        let with_root = |root: i32| {
            Vec::from_iter(
                residues.iter().zip(&signs).map(|(residue, sign)| (residue + sign * root) & (divisor - 1)),
            )
        };
        let fits = |residues: &Vec<i32>| {
            let mut edges = self.graph.ends().iter().zip(coefficients);
            edges.all(|(&(u, v), sum)| {
                (sum - residues[u as usize] - residues[v as usize]) & (divisor - 1) == 0
            })
        };
        (0..divisor / 2).map(with_root).find(fits)
    }

    /// A set whose boundary is the edges that are listed an odd number of times, if there is one.
    pub fn shore(&self, edges: impl Iterator<Item = usize>) -> NodeSet {
        let mut is_crossed = FixedBitSet::with_capacity(self.graph.ends().len());
        edges.for_each(|edge| is_crossed.toggle(edge));
        let mut shore = FixedBitSet::with_capacity(self.graph.node_count());
        for &(node, parent, edge) in &self.forest {
            if shore[parent as usize] != is_crossed[edge] {
                shore.insert(node as usize);
            }
        }
        let mut others = FixedBitSet::with_capacity(shore.len());
        others.extend(shore.zeroes().filter(|&node| !self.graph.incident(node as u32).is_empty()));
        if others.count_ones(..) < shore.count_ones(..) { others } else { shore }.into()
    }
}
