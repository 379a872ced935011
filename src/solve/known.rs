//! A route that is already known, recast as a start for each block.

use rustc_hash::FxHashMap;

use super::paths_view::{legs, pin_ends, walk_legs};
use crate::Variant;
use crate::distances::GraphPaths;
use crate::reduce::{Block, Span, Times};

pub(super) struct Known {
    /// The step at which each node of the instance is first visited.
    first_visit: Vec<usize>,
    /// How often each pair of nodes is walked.
    walked: FxHashMap<(u32, u32), Times>,
}

impl Known {
    pub fn new(walk: &[u32], node_count: usize) -> Self {
        let mut first_visit = vec![usize::MAX; node_count];
        walk.iter().enumerate().rev().for_each(|(step, &node)| first_visit[node as usize] = step);
        let mut walked = FxHashMap::default();
        for pair in walk.windows(2) {
            let times = walked.entry((pair[0].min(pair[1]), pair[0].max(pair[1]))).or_insert(Times::Never);
            *times = times.once_more();
        }
        Self { first_visit, walked }
    }

    /// The numbers `0..count` in the order in which the route visits their nodes of the instance,
    /// with the fixed ends of `span` at the ends.
    pub fn order(&self, count: usize, span: Span, node: impl Fn(u32) -> u32) -> Vec<u32> {
        let mut order: Vec<_> = (0..count as u32).collect();
        order.sort_by_key(|&index| self.first_visit[node(index) as usize]);
        // A last node may have been passed before; it goes last, where the route visits it again.
        let is_reversed = matches!(span, Span::From(end) if self.first_visit[node(end) as usize] > 0);
        if let Span::From(end) | Span::Between(_, end) = span
            && (is_reversed || span.free_ends() == 0)
        {
            order.retain(|&index| index != end);
            order.push(end);
        }
        pin_ends(&mut order, span);
        order
    }

    /// The route within a block whose `nodes` are the instance's.
    pub fn within(&self, block: &Block, variant: Variant) -> Vec<Times> {
        let node = |index: u32| block.nodes[index as usize];
        if variant != Variant::Revisits {
            let ends = block.model.links.iter().map(|link| (node(link.u), node(link.v)));
            let walked = ends.map(|(u, v)| self.walked.get(&(u.min(v), u.max(v))));
            return walked.map(|times| times.copied().unwrap_or(Times::Never)).collect();
        }
        // The route's own edges may have been reduced away, but shortest paths do no worse.
        let mut order = self.order(block.nodes.len(), block.span, node);
        order.retain(|&index| block.model.stops.contains(index as usize));
        walk_legs(&GraphPaths::new(&block.model), block, &legs(&order, block.span))
    }
}
