//! A route as the edges that it walks, and the way back to a walk.

use fixedbitset::FixedBitSet;
use gtsp_separators::directed::arc_of;
use gtsp_separators::{EdgeValue, Graph, Point};

use crate::Cost;

/// An edge that a solution walks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub u: u32,
    pub v: u32,
    pub twice: bool,
}

impl Step {
    pub fn once((u, v): (u32, u32)) -> Self {
        Self { u, v, twice: false }
    }
}

/// A route of a model: connected, through every stop, and of even degree at each node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Solution {
    /// Only in a [`super::FlowModel`] may a pair of nodes have several.
    pub steps: Vec<Step>,
    /// Exactly what [`crate::model::Model::check`] gives, never an estimate: every rank prunes by it.
    pub cost: Cost,
}

impl Solution {
    /// Its values of `y` and `z`, in a model with these stops.
    pub fn point(&self, stops: FixedBitSet) -> Point {
        let ends = |step: &Step| (step.u.min(step.v), step.u.max(step.v));
        let mut steps = self.steps.clone();
        steps.sort_unstable_by_key(ends);
        let value = |same: &[Step]| {
            let Step { u, v, twice } = same[0];
            EdgeValue { u, v, y: if twice { 0.0 } else { same.len() as f64 }, z: twice.into() }
        };
        Point::new(stops, steps.chunk_by(|a, b| ends(a) == ends(b)).map(value))
    }
}

/// The nodes of odd degree, which are the ends of an open route.
pub(crate) fn odd_nodes(node_count: usize, steps: &[Step]) -> impl Iterator<Item = u32> + use<> {
    let mut is_odd = vec![false; node_count];
    for step in steps.iter().filter(|step| !step.twice) {
        is_odd[step.u as usize] ^= true;
        is_odd[step.v as usize] ^= true;
    }
    (0..).zip(is_odd).filter_map(|(node, is_odd)| is_odd.then_some(node))
}

/// A walk from `start` along all of `steps`, which are connected and have no node of odd degree,
/// or two of which `start` is one (Hierholzer's algorithm). If `is_directed`, each step leads from its `u` to its
/// `v`, and every node but the ends is entered as often as it is left.
pub(crate) fn euler_walk(node_count: usize, steps: &[Step], start: u32, is_directed: bool) -> Vec<u32> {
    let graph = Graph::new(node_count, steps.iter().map(|step| (step.u, step.v)));
    let mut left: Vec<u8> = steps.iter().map(|step| 1 + u8::from(step.twice)).collect();
    let mut spent = vec![0; node_count];
    let (mut stack, mut walk) = (vec![start], Vec::new());
    while let Some(&node) = stack.last() {
        match graph.incident(node).get(spent[node as usize]) {
            None => walk.extend(stack.pop()),
            Some(&(_, step))
                if left[step as usize] == 0 || (is_directed && steps[step as usize].u != node) =>
            {
                spent[node as usize] += 1
            }
            Some(&(next, step)) => {
                left[step as usize] -= 1;
                stack.push(next);
            }
        }
    }
    walk.reverse();
    walk
}

/// The arcs among the steps of a [split graph](gtsp_separators::directed), each as its two places.
pub(crate) fn arcs_of(steps: &[Step]) -> impl Iterator<Item = (u32, u32)> {
    steps.iter().filter_map(|step| arc_of(step.u, step.v)).filter(|(from, to)| from != to)
}
