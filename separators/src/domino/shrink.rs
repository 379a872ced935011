//! Shrinks a point around its edges of value 1, where no violated comb is likely to be lost.

use rustc_hash::FxHashMap;

use crate::{DisjointSets, NodeSet, Point};

const TOLERANCE: f64 = 1e-6;

/// All the edges between two groups.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bundle {
    pub u: u32,
    pub v: u32,
    pub x: f64,
    pub y: f64,
    /// The support edge among them with the largest `y`.
    pub heaviest: u32,
}

/// A point with groups of nodes merged.
pub(crate) struct ShrunkPoint {
    pub groups: Vec<Vec<u32>>,
    pub bundles: Vec<Bundle>,
    node_count: usize,
}

impl ShrunkPoint {
    /// Merges two groups of degree 2 while they are joined by 1 and together send 1 to a third
    /// (Padberg and Rinaldi 1990). A path of 1s thus becomes one edge.
    pub fn safely(point: &Point) -> Self {
        let nodes = 0..point.node_count() as u32;
        let neighbours = |node| {
            let incident = point.graph().incident(node).iter();
            incident.map(|&(to, edge)| (to, point.edges()[edge as usize].x())).collect()
        };
        let mut adjacent: Vec<Vec<(u32, f64)>> = nodes.clone().map(neighbours).collect();
        let is_tight: Vec<_> = nodes.clone().map(|node| point.degree(node) < 2.0 + TOLERANCE).collect();
        let mut merged = DisjointSets::new(point.node_count());
        let mut pending: Vec<_> = nodes.rev().collect();
        while let Some(u) = pending.pop() {
            let towards = |from: u32, to: u32| {
                adjacent[from as usize].iter().find(|entry| entry.0 == to).map_or(0.0, |entry| entry.1)
            };
            let is_one = |value: f64| (value - 1.0).abs() < TOLERANCE;
            let is_safe = |&&(v, x): &&(u32, f64)| {
                let has_witness = |a: u32, b: u32| {
                    adjacent[a as usize]
                        .iter()
                        .any(|&(w, x)| w != b && is_tight[w as usize] && is_one(x + towards(b, w)))
                };
                is_tight[u as usize]
                    && is_tight[v as usize]
                    && is_one(x)
                    && (has_witness(u, v) || has_witness(v, u))
            };
            let Some(&(v, _)) = adjacent[u as usize].iter().find(is_safe) else { continue };
            merged.union(u, v);
            for (w, x) in std::mem::take(&mut adjacent[v as usize]) {
                adjacent[w as usize].retain(|entry| entry.0 != v);
                if w == u {
                    continue;
                }
                for (from, to) in [(u, w), (w, u)] {
                    match adjacent[from as usize].iter_mut().find(|entry| entry.0 == to) {
                        Some(entry) => entry.1 += x,
                        None => adjacent[from as usize].push((to, x)),
                    }
                }
            }
            pending.extend(adjacent[u as usize].iter().map(|entry| entry.0));
            pending.push(u);
        }
        Self::new(point, merged)
    }

    /// Nodes that the point does not touch belong to no group.
    fn new(point: &Point, mut merged: DisjointSets) -> Self {
        let (mut groups, _) = merged.parts();
        groups.retain(|group| !point.graph().incident(group[0]).is_empty());
        let mut group_of = vec![0; point.node_count()];
        for (index, group) in (0..).zip(&groups) {
            group.iter().for_each(|&node| group_of[node as usize] = index);
        }
        let (mut bundles, mut positions) = (Vec::<Bundle>::new(), FxHashMap::default());
        for (index, edge) in (0..).zip(point.edges()) {
            let (u, v) = (group_of[edge.u as usize], group_of[edge.v as usize]);
            if u != v {
                let position = *positions.entry((u.min(v), u.max(v))).or_insert_with(|| {
                    bundles.push(Bundle { u, v, x: 0.0, y: 0.0, heaviest: index });
                    bundles.len() - 1
                });
                let bundle = &mut bundles[position];
                bundle.x += edge.x();
                bundle.y += edge.y;
                if edge.y > point.edges()[bundle.heaviest as usize].y {
                    bundle.heaviest = index;
                }
            }
        }
        Self { groups, bundles, node_count: point.node_count() }
    }

    /// The nodes of some groups.
    pub fn expand(&self, groups: impl IntoIterator<Item = u32>) -> NodeSet {
        let nodes = groups.into_iter().flat_map(|group| &self.groups[group as usize]);
        NodeSet::new(self.node_count, nodes.copied())
    }
}
