//! Theorem 1 of Carr and Simonetti: the search need only make `y` integral.
//!
//! Let `y` be integral and even at every node. Its edges form closed walks, and a route with that `y` must
//! join them and the remaining stops by doubled edges, which change no parity. When every node is a stop, the
//! cheapest way is a minimum spanning tree over the components of `y`, under the costs of `z`. The `tree`
//! rows say that `y + z` dominates a convex combination of spanning trees, so an LP point that obeys them
//! pays at least that much for its `z`, fractional or not. The route found here then closes the subproblem.
//!
//! With Steiner nodes the joining is a Steiner tree problem. Mehlhorn's approximation (1988) gives a route,
//! but not always the cheapest, and the search goes on to branch on `z`. Either way only the exact bound prunes.

use fixedbitset::FixedBitSet;
use gtsp_separators::{DisjointSets, Graph};

use super::graph_model::GraphModel;
use super::solution::{Solution, Step};
use crate::graph::steiner_tree;

/// The links walked `once`, with doubled links that join their components and the stops.
///
/// The doubled links are the cheapest possible when every node is a stop. `None` if a degree is odd
/// or nothing can join the parts.
pub(crate) fn complete(model: &GraphModel, once: &[bool]) -> Option<Solution> {
    Completer::new(model).complete(once)
}

/// For many completions on one model.
pub(crate) struct Completer<'a> {
    pub model: &'a GraphModel,
    /// The model's links, in its order.
    pub graph: Graph,
    /// The links that may be doubled, cheapest first.
    by_twice: Vec<u32>,
}

impl<'a> Completer<'a> {
    pub fn new(model: &'a GraphModel) -> Self {
        let graph = model.adjacency();
        let twice = |&link: &u32| if model.visit_once { None } else { model.links[link as usize].twice };
        let mut by_twice: Vec<_> =
            (0..model.links.len() as u32).filter(|link| twice(link).is_some()).collect();
        by_twice.sort_by_cached_key(twice);
        Self { model, graph, by_twice }
    }

    /// See [`complete`].
    pub fn complete(&self, once: &[bool]) -> Option<Solution> {
        let links = &self.model.links;
        let mut degrees = vec![0_u32; self.graph.node_count()];
        let mut parts = DisjointSets::new(degrees.len());
        let mut required = self.model.stops.clone();
        let mut route = Solution { steps: Vec::with_capacity(degrees.len()), cost: 0 };
        for (link, _) in links.iter().zip(once).filter(|&(_, &once)| once) {
            for end in [link.u as usize, link.v as usize] {
                degrees[end] += 1;
                required.insert(end);
            }
            parts.union(link.u, link.v);
            route.steps.push(Step { u: link.u, v: link.v, twice: false });
            route.cost += link.once;
        }
        if !degrees.iter().all(|&degree| if self.model.visit_once { degree == 2 } else { degree % 2 == 0 }) {
            return None;
        }
        let doubled = if required.is_full() {
            self.spanning_links(&required, &mut parts)?
        } else {
            let nodes = self.with_steiner_nodes(&required, parts.clone());
            self.without_dead_ends(self.spanning_links(&nodes, &mut parts)?, &required)
        };
        for link in doubled.into_iter().map(|link| &links[link as usize]) {
            route.steps.push(Step { u: link.u, v: link.v, twice: true });
            route.cost += link.twice?;
        }
        Some(route)
    }

    /// Which links `route` walks once.
    pub fn walked_once(&self, route: &Solution) -> Vec<bool> {
        let mut once = vec![false; self.model.links.len()];
        let steps = route.steps.iter().filter(|step| !step.twice);
        steps
            .filter_map(|step| self.graph.find_edge(step.u, step.v))
            .for_each(|link| once[link as usize] = true);
        once
    }

    /// Kruskal's cheapest links among `nodes` that join their parts into one.
    fn spanning_links(&self, nodes: &FixedBitSet, parts: &mut DisjointSets) -> Option<Vec<u32>> {
        let missing = nodes.ones().filter(|&node| parts.find(node as u32) == node as u32).count().max(1) - 1;
        let joins = |&link: &u32| {
            let (u, v) = self.graph.ends()[link as usize];
            nodes.contains(u as usize) && nodes.contains(v as usize) && parts.union(u, v)
        };
        let links: Vec<_> = self.by_twice.iter().copied().filter(joins).take(missing).collect();
        (links.len() == missing).then_some(links)
    }

    /// The nodes of Mehlhorn's Steiner tree over the parts of the `required` nodes.
    fn with_steiner_nodes(&self, required: &FixedBitSet, mut parts: DisjointSets) -> FixedBitSet {
        let length = |link: u32| self.model.links[link as usize].twice;
        let mut nodes = required.clone();
        for link in steiner_tree(&self.graph, length, required, &mut parts) {
            nodes.extend(<[u32; 2]>::from(self.graph.ends()[link as usize]).map(|end| end as usize));
        }
        nodes
    }

    fn without_dead_ends(&self, links: Vec<u32>, required: &FixedBitSet) -> Vec<u32> {
        let forest = Graph::new(required.len(), links.iter().map(|&link| self.graph.ends()[link as usize]));
        let mut kept = vec![true; links.len()];
        let mut degrees: Vec<_> =
            (0..required.len() as u32).map(|node| forest.incident(node).len()).collect();
        for mut node in required.zeroes() {
            while degrees[node] == 1
                && !required.contains(node)
                && let Some(&(to, edge)) =
                    forest.incident(node as u32).iter().find(|arc| kept[arc.1 as usize])
            {
                kept[edge as usize] = false;
                degrees[node] = 0;
                node = to as usize;
                degrees[node] -= 1;
            }
        }
        links.into_iter().zip(kept).filter_map(|(link, kept)| kept.then_some(link)).collect()
    }
}
