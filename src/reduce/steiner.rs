//! Removal of Steiner nodes (section 5.3 of the paper).

use fixedbitset::FixedBitSet;
use gtsp_separators::{DisjointSets, Graph};
use rayon::prelude::*;

use super::given::from_edges;
use crate::distances::Dijkstra;
use crate::model::GraphModel;
use crate::{Edge, Variant};

/// The model on the stops alone, with a link wherever no shortest path between two stops passes a
/// third, and for each of its nodes the node of `model` that it stands for. Stops at distance zero
/// become one node, so a single node may be left. `model` must be one of [`Variant::Revisits`].
pub(crate) fn remove_steiner(model: &GraphModel) -> (GraphModel, Vec<u32>) {
    let node_count = model.stops.len();
    let mut clusters = DisjointSets::new(node_count);
    for link in model.links.iter().filter(|link| link.once == 0) {
        clusters.union(link.u, link.v);
    }
    let mut stops = FixedBitSet::with_capacity(node_count);
    let (mut originals, mut sources, mut index) = (Vec::new(), Vec::new(), vec![0; node_count]);
    for stop in model.stops.ones() {
        let cluster = clusters.find(stop as u32);
        if !stops.put(cluster as usize) {
            index[cluster as usize] = sources.len() as u32;
            sources.push(cluster);
            originals.push(stop as u32);
        }
    }
    let edges = model.links.iter();
    let edges =
        edges.map(|link| Edge { u: clusters.find(link.u), v: clusters.find(link.v), cost: link.once });
    let merged = from_edges(stops, edges.collect(), Variant::Revisits);
    let graph = merged.adjacency();
    let edges = sources.par_iter().map_init(
        || NextStops::new(&merged, &graph),
        |search, &source| {
            let (u, later) = (index[source as usize], search.beyond(source));
            let edge = |stop: u32| Edge { u, v: index[stop as usize], cost: search.paths.distance(stop) };
            later.into_iter().map(edge).collect::<Vec<_>>()
        },
    );
    let edges = edges.flatten_iter().collect();
    (from_edges((0..sources.len()).collect(), edges, Variant::Revisits), originals)
}

/// Finds the stops that a stop reaches only by shortest paths free of other stops. Costs must be
/// positive.
pub(super) struct NextStops<'a> {
    model: &'a GraphModel,
    graph: &'a Graph,
    /// The last search, with links as steps.
    pub paths: Dijkstra,
    /// For each labelled node, whether no shortest path so far passes a stop.
    clear: Vec<bool>,
}

impl<'a> NextStops<'a> {
    pub fn new(model: &'a GraphModel, graph: &'a Graph) -> Self {
        Self {
            model,
            graph,
            paths: Dijkstra::new(graph.node_count()),
            clear: vec![false; graph.node_count()],
        }
    }

    /// Those of such stops whose number is above `source`.
    pub fn beyond(&mut self, source: u32) -> Vec<u32> {
        let mut found = Vec::new();
        self.paths.start(source);
        self.clear[source as usize] = true;
        let mut clear_in_queue = 1;
        while clear_in_queue > 0
            && let Some((node, distance)) = self.paths.settle()
        {
            let mut clear = std::mem::take(&mut self.clear[node as usize]);
            clear_in_queue -= usize::from(clear);
            if clear && node != source && self.model.stops.contains(node as usize) {
                found.extend((node > source).then_some(node));
                clear = false;
            }
            for &(next, link) in self.graph.incident(node) {
                let offered = distance + self.model.links[link as usize].once;
                if self.paths.relax(next, offered, link) || (offered == self.paths.distance(next) && !clear) {
                    let was_clear = std::mem::replace(&mut self.clear[next as usize], clear);
                    clear_in_queue = clear_in_queue + usize::from(clear) - usize::from(was_clear);
                }
            }
        }
        found
    }
}
