//! Adjacency lists and union-find.

/// An undirected graph whose edges are numbered in the order given.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    ends: Vec<(u32, u32)>,
    starts: Vec<u32>,
    incident: Vec<(u32, u32)>,
}

impl Graph {
    /// The graph on the nodes `0..node_count` with an edge for each of `ends`.
    pub fn new(node_count: usize, ends: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let ends: Vec<_> = ends.into_iter().collect();
        let mut starts = vec![0; node_count + 1];
        for &(u, v) in &ends {
            starts[u as usize] += 1;
            starts[v as usize] += 1;
        }
        for node in 0..node_count {
            starts[node + 1] += starts[node];
        }
        let mut incident = vec![(0, 0); 2 * ends.len()];
        for (edge, &(u, v)) in ends.iter().enumerate().rev() {
            for (from, to) in [(u, v), (v, u)] {
                starts[from as usize] -= 1;
                incident[starts[from as usize] as usize] = (to, edge as u32);
            }
        }
        Self { ends, starts, incident }
    }

    /// The nodes are numbered from 0.
    pub fn node_count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The two ends of each edge.
    #[inline]
    pub fn ends(&self) -> &[(u32, u32)] {
        &self.ends
    }

    /// `(neighbour, edge)` for each edge at `node`.
    #[inline]
    pub fn incident(&self, node: u32) -> &[(u32, u32)] {
        let node = node as usize;
        &self.incident[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// The first edge between `u` and `v`.
    pub fn find_edge(&self, u: u32, v: u32) -> Option<u32> {
        // The shorter list is searched, as that of a hub may hold every node.
        let is_v_shorter =
            (v as usize) < self.node_count() && self.incident(v).len() < self.incident(u).len();
        let (from, wanted) = if is_v_shorter { (v, u) } else { (u, v) };
        self.incident(from).iter().find(|&&(to, _)| to == wanted).map(|&(_, edge)| edge)
    }
}

/// A partition of `0..count` under merging.
#[derive(Clone, Debug)]
pub struct DisjointSets {
    parent: Vec<u32>,
}

impl DisjointSets {
    /// Each item is a part of its own.
    pub fn new(count: usize) -> Self {
        Self { parent: (0..count as u32).collect() }
    }

    /// The least member of the part that holds `item`.
    pub fn find(&mut self, mut item: u32) -> u32 {
        while self.parent[item as usize] != item {
            let grandparent = self.parent[self.parent[item as usize] as usize];
            self.parent[item as usize] = grandparent;
            item = grandparent;
        }
        item
    }

    /// Merges two parts, and says whether they were apart.
    pub fn union(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parent[a.max(b) as usize] = a.min(b);
        a != b
    }

    /// The parts in order of their least member, and each item's index among them.
    pub fn parts(&mut self) -> (Vec<Vec<u32>>, Vec<u32>) {
        let mut parts: Vec<Vec<u32>> = Vec::new();
        let mut part_of = vec![0; self.parent.len()];
        for item in 0..self.parent.len() as u32 {
            let root = self.find(item);
            if root == item {
                part_of[item as usize] = parts.len() as u32;
                parts.push(Vec::new());
            }
            part_of[item as usize] = part_of[root as usize];
            parts[part_of[item as usize] as usize].push(item);
        }
        (parts, part_of)
    }
}
