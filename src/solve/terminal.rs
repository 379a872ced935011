//! Closes an open route in the graph view, through one more stop.

use super::{just_above, tolls};
use crate::distances::GraphPaths;
use crate::model::{GraphModel, Link};
use crate::reduce::{Block, Span, Times, granularity, mend};
use crate::{Cost, Variant};

/// A block's model with a terminal, which a closed route does not need.
///
/// The terminal is linked to the fixed ends for nothing and, if an end is free, to every other stop
/// at a toll. The toll makes any use of the terminal but the intended one cost more than it saves.
pub(super) struct Closure<'a> {
    block: &'a Block,
    revisits: bool,
    /// The block's nodes and links, and then the terminal's.
    pub model: GraphModel,
    /// Takes the tolls off again.
    pub offset: Cost,
    /// A solution that truly costs more proves, if it is optimal, that there is no route.
    pub most: Cost,
}

impl<'a> Closure<'a> {
    pub fn new(block: &'a Block, variant: Variant) -> Self {
        let (span, revisits) = (block.span, variant == Variant::Revisits);
        let mut closure = Self { block, revisits, model: block.model.clone(), offset: 0, most: Cost::MAX };
        if span == Span::Closed {
            return closure;
        }
        let toll = if revisits {
            // A wrong use is put right by shortest paths, one for each toll that it pays too many.
            let first = block.model.stop_nodes().next().unwrap_or(0);
            let farthest = GraphPaths::new(&block.model).stops_around(first).last().map_or(0, |stop| stop.1);
            just_above(2 * farthest, granularity(&block.model))
        } else if span.free_ends() == 0 || (span == Span::Free && block.model.visit_once) {
            // The degrees leave no wrong use.
            0
        } else {
            closure.most = dearest_optimum(&block.model);
            just_above(closure.most, granularity(&block.model))
        };
        let (terminal, anchors) = (block.model.stops.len(), span.anchors());
        let ends = block.model.stop_nodes().filter(|stop| span.free_ends() > 0 || anchors.contains(stop));
        closure.model.links.extend(ends.map(|stop| {
            let once = if anchors.contains(&stop) { 0 } else { toll };
            Link { u: stop, v: terminal as u32, once, twice: revisits.then_some(2 * toll) }
        }));
        closure.model.stops.grow_and_insert(terminal);
        closure.offset = tolls(span, toll);
        closure
    }

    /// The solution of the model for a route of the block.
    pub fn close(&self, mut route: Vec<Times>) -> Vec<Times> {
        let mut is_odd = vec![false; self.block.nodes.len()];
        for (link, _) in self.model.links.iter().zip(&route).filter(|(_, times)| **times == Times::Once) {
            is_odd[link.u as usize] ^= true;
            is_odd[link.v as usize] ^= true;
        }
        let to_terminal = self.model.links[route.len()..].iter();
        route
            .extend(to_terminal.map(|link| if is_odd[link.u as usize] { Times::Once } else { Times::Never }));
        route
    }

    /// The route of the block for a solution of the model. A search that a limit stopped may give
    /// one that uses the terminal wrongly, or none; with revisits there is a route even then.
    pub fn open(&self, solution: Option<Vec<Times>>) -> Option<Vec<Times>> {
        let (Block { model, span, .. }, is_solved) = (self.block, solution.is_some());
        let mut route = solution.unwrap_or_else(|| vec![Times::Never; self.model.links.len()]);
        let to_terminal =
            self.model.links[model.links.len()..].iter().zip(route.split_off(model.links.len()));
        let mut ends: Vec<_> = to_terminal.flat_map(|(link, times)| vec![link.u; times as usize]).collect();
        let anchors = span.anchors();
        if is_solved && ends.len() <= 2 && anchors.iter().all(|anchor| ends.contains(anchor)) {
            return Some(route);
        }
        ends.retain(|end| !anchors.contains(end));
        ends.truncate(span.free_ends());
        ends.extend(anchors);
        self.revisits.then(|| {
            mend(model, &mut route, &ends, |_| true);
            route
        })
    }
}

/// If there is a route with no doubling, one costs no more than this.
///
/// A route with no needless cycle splits into two forests, or one if no node repeats, and a forest
/// has at most one edge for each node.
fn dearest_optimum(model: &GraphModel) -> Cost {
    let (mut dearest_at, mut total) = (vec![0; model.stops.len()], 0 as Cost);
    for link in &model.links {
        total = total.saturating_add(link.twice.unwrap_or(link.once));
        let dearest = link.twice.map_or(link.once, |twice| twice - link.once);
        [link.u, link.v]
            .iter()
            .for_each(|&end| dearest_at[end as usize] = dearest.max(dearest_at[end as usize]));
    }
    total.min(dearest_at.iter().sum::<Cost>() * if model.visit_once { 1 } else { 2 })
}
