//! The connected, sparse graph on which a layout is computed.

use gtsp_separators::DisjointSets;

use crate::graph::Dijkstra;
use crate::{Cost, Edge, Instance, Matrix, Network};

/// How many of its nearest neighbours a node of a matrix keeps.
const MATRIX_NEIGHBOURS: usize = 8;

/// Nodes are numbered by their place in [`Skeleton::nodes`].
pub(super) struct Skeleton<'a> {
    nodes: Vec<u32>,
    /// Neighbours with positive lengths, nearest first.
    neighbours: Vec<Vec<(u32, Cost)>>,
    /// Its direct costs stand in for the edges that were left out.
    matrix: Option<&'a Matrix>,
    /// No edge is shorter, so that nodes at no cost from each other are still drawn apart.
    shortest: Cost,
}

impl<'a> Skeleton<'a> {
    /// The part of `instance` that `walk` can reach.
    pub fn new(instance: &'a Instance, walk: &[u32]) -> Self {
        let count = instance.node_count();
        match instance.network() {
            Network::Sparse(edges) => Self::of_edges(count, reached(count, edges, walk), edges, None),
            Network::Arcs(arcs) => Self::of_edges(count, reached(count, arcs, walk), &streets(arcs), None),
            Network::Matrix(matrix) => {
                Self::of_edges(count, (0..count as u32).collect(), &nearest_edges(matrix), Some(matrix))
            }
            Network::Points(_) => unreachable!("points are drawn where they are"),
        }
    }

    fn of_edges(count: usize, nodes: Vec<u32>, edges: &[Edge], matrix: Option<&'a Matrix>) -> Self {
        let mut index = vec![None; count];
        (0..).zip(&nodes).for_each(|(place, &node)| index[node as usize] = Some(place));
        let mut costs: Vec<Cost> = edges.iter().map(|edge| edge.cost).filter(|&cost| cost > 0).collect();
        costs.sort_unstable();
        let shortest = costs.get(costs.len() / 2).map_or(1, |median| median / 8).max(1);
        let mut neighbours = vec![Vec::new(); nodes.len()];
        for edge in edges.iter().filter(|edge| edge.u != edge.v) {
            if let (Some(u), Some(v)) = (index[edge.u as usize], index[edge.v as usize]) {
                let length = shortest.max(edge.cost);
                neighbours[u as usize].push((v, length));
                neighbours[v as usize].push((u, length));
            }
        }
        neighbours.iter_mut().for_each(|list| list.sort_by_key(|&(_, length)| length));
        Self { nodes, neighbours, matrix, shortest }
    }

    /// The instance's number for each node.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    pub fn neighbours(&self, node: usize) -> &[(u32, Cost)] {
        &self.neighbours[node]
    }

    pub fn distances_from(&self, source: usize) -> Vec<f32> {
        let (source, nodes) = (source as u32, 0..self.nodes.len() as u32);
        let mut search = Dijkstra::new(self.nodes.len());
        search.start(source);
        if let Some(matrix) = self.matrix {
            for node in nodes.clone() {
                search.relax(node, self.shortest.max(apart(matrix, source, node)), source);
            }
        }
        while let Some((node, distance)) = search.settle() {
            for &(next, length) in &self.neighbours[node as usize] {
                search.relax(next, distance + length, node);
            }
        }
        nodes.map(|node| search.distance(node) as f32).collect()
    }
}

fn reached(count: usize, edges: &[Edge], walk: &[u32]) -> Vec<u32> {
    let mut parts = DisjointSets::new(count);
    for edge in edges {
        parts.union(edge.u, edge.v);
    }
    let home = parts.find(walk[0]);
    (0..count as u32).filter(|&node| parts.find(node) == home).collect()
}

/// The cheapest arc of each pair, so that a two-way street pulls no harder than a one-way street.
fn streets(arcs: &[Edge]) -> Vec<Edge> {
    let mut edges =
        Vec::from_iter(arcs.iter().map(|arc| Edge { u: arc.u.min(arc.v), v: arc.u.max(arc.v), ..*arc }));
    edges.sort_unstable_by_key(|edge| (edge.u, edge.v, edge.cost));
    edges.dedup_by_key(|edge| (edge.u, edge.v));
    edges
}

/// The cheaper direction has fewer detours. But one that is free says nothing of where a node lies.
fn apart(matrix: &Matrix, u: u32, v: u32) -> Cost {
    [matrix.cost(u, v), matrix.cost(v, u)].into_iter().filter(|&cost| cost > 0).min().unwrap_or(0)
}

fn nearest_edges(matrix: &Matrix) -> Vec<Edge> {
    let nodes = 0..matrix.node_count() as u32;
    let nearest = |u| {
        let others = nodes.clone().filter(|&v| v != u);
        let mut edges: Vec<_> = others.map(|v| Edge { u, v, cost: apart(matrix, u, v) }).collect();
        if edges.len() > MATRIX_NEIGHBOURS {
            edges.select_nth_unstable_by_key(MATRIX_NEIGHBOURS, |edge| edge.cost);
            edges.truncate(MATRIX_NEIGHBOURS);
        }
        edges
    };
    nodes.clone().flat_map(nearest).collect()
}
