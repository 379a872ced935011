//! Shrinks a point around its edges of value 1, where no violated comb is likely to be lost.

use rustc_hash::FxHashMap;

use crate::{DisjointSets, NodeSet, Point};

/// All the edges between two groups.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bundle {
    pub u: u32,
    pub v: u32,
    pub x: f64,
    pub y: f64,
    /// The support edge among them with the largest `y`, if there is any.
    pub heaviest: Option<u32>,
}

/// A point with groups of nodes merged.
pub(crate) struct ShrunkPoint {
    pub groups: Vec<Vec<u32>>,
    pub bundles: Vec<Bundle>,
    node_count: usize,
}

impl ShrunkPoint {
    /// Begins with the groups of `merged`, and merges two groups of degree 2 while they are joined by 1 and together
    /// send 1 to a third (Padberg and Rinaldi 1990). A path of 1s thus becomes one edge. Each
    /// of those values may be off by `tolerance`.
    pub fn safely(point: &Point, mut merged: DisjointSets, tolerance: f64) -> Self {
        let given = Self::new(point, &mut merged);
        let nodes = 0..given.groups.len() as u32;
        let mut adjacent = vec![Vec::new(); given.groups.len()];
        for &Bundle { u, v, x, .. } in &given.bundles {
            adjacent[u as usize].push((v, x));
            adjacent[v as usize].push((u, x));
        }
        let degree = |bundles: &Vec<(u32, f64)>| bundles.iter().map(|&(_, x)| x).sum::<f64>();
        let is_tight: Vec<_> = adjacent.iter().map(|bundles| degree(bundles) < 2.0 + tolerance).collect();
        let mut pending: Vec<_> = nodes.rev().collect();
        while let Some(u) = pending.pop() {
            let towards = |from: u32, to: u32| {
                adjacent[from as usize].iter().find(|entry| entry.0 == to).map_or(0.0, |entry| entry.1)
            };
            let is_one = |value: f64| (value - 1.0).abs() < tolerance;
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
            merged.union(given.groups[u as usize][0], given.groups[v as usize][0]);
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
        Self::new(point, &mut merged)
    }

    /// Nodes that the point does not touch belong to no group.
    fn new(point: &Point, merged: &mut DisjointSets) -> Self {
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
                    bundles.push(Bundle { u, v, x: 0.0, y: 0.0, heaviest: None });
                    bundles.len() - 1
                });
                let bundle = &mut bundles[position];
                bundle.x += edge.x();
                bundle.y += edge.y;
                if bundle.heaviest.is_none_or(|heaviest| edge.y > point.edges()[heaviest as usize].y) {
                    bundle.heaviest = Some(index);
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
