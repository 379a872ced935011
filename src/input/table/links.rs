//! Whether two columns join up as the ends of edges do.

use gtsp_separators::DisjointSets;

use crate::input::{Body, Names};

/// The graph that two columns would make, over the whole table.
#[derive(Default)]
pub(super) struct Links {
    pub rows: usize,
    pub nodes: usize,
    pub components: usize,
    pub loops: usize,
    /// Whether some name stands in both columns.
    pub share_names: bool,
}

impl Links {
    pub fn of(body: &Body, columns: [usize; 2]) -> Self {
        let (mut names, mut edges) = (Names::default(), Vec::new());
        body.look_at_all(|row| {
            if let [Ok(u), Ok(v)] = columns.map(|column| names.intern(row.cell(column), row.line)) {
                edges.push([u, v]);
            }
        });
        let (nodes, mut joined) = (names.len(), DisjointSets::new(names.len()));
        let mut is_start = vec![false; nodes];
        edges.iter().for_each(|&[u, _]| is_start[u as usize] = true);
        Self {
            rows: edges.len(),
            nodes,
            components: nodes - edges.iter().filter(|&&[u, v]| joined.union(u, v)).count(),
            loops: edges.iter().filter(|[u, v]| u == v).count(),
            share_names: edges.iter().any(|&[_, v]| is_start[v as usize]),
        }
    }

    /// Whether the rows join up as streets do. Small whole coordinates do so too, but have loops.
    pub fn is_network(&self) -> bool {
        self.share_names
            && self.rows >= 3
            && self.components <= 1 + self.nodes / 50
            && self.loops <= self.rows / 200
    }
}
