//! A list of variables as the columns of an LP, and cuts as rows over them.

use gtsp_separators::directed::mate;
use gtsp_separators::{Cut, Expander, Graph, Weight};

use super::domain::{Domain, Variable};
use super::sparsify::{DegreeMultiples, Sparsifier};

/// The graph of some variables' edges, with each variable's position in the list.
#[derive(Default)]
pub(crate) struct Columns {
    pub graph: Graph,
    /// For each edge of the graph, the positions of its `y` and its `z`.
    pub positions: Vec<[Option<u32>; 2]>,
    expander: Expander,
    sparsifier: Sparsifier,
}

/// A row's coefficients, by column.
pub(crate) type Entries = Vec<(u32, f64)>;

/// The coefficient of an edge's `x` in the rows of its two ends. A balance row takes the visits from the arcs.
pub(crate) fn degree_sign(has_balance_rows: bool, u: u32, v: u32) -> i32 {
    if has_balance_rows && v == mate(u) { -1 } else { 1 }
}

impl Columns {
    pub fn new(domain: &Domain, variables: &[Variable]) -> Self {
        let mut order: Vec<(Variable, u32)> = variables.iter().copied().zip(0..).collect();
        order.sort_unstable();
        let (mut ends, mut positions) = (Vec::new(), Vec::new());
        for same_edge in order.chunk_by(|a, b| a.0.edge() == b.0.edge()) {
            let mut pair = [None; 2];
            for &(variable, position) in same_edge {
                pair[usize::from(variable.is_twice())] = Some(position);
            }
            let link = domain.link(same_edge[0].0);
            ends.push((link.u, link.v));
            positions.push(pair);
        }
        Self { graph: Graph::new(domain.table.graph.node_count(), ends), positions, ..Self::default() }
    }

    /// The row of `cut` with `multiples` subtracted.
    pub fn row(&mut self, cut: &Cut, multiples: &DegreeMultiples) -> Entries {
        let mut row = self.expander.expand(cut, &self.graph).to_vec();
        if !multiples.is_empty() {
            self.sparsifier.apply(multiples, &self.graph, &mut row);
        }
        self.entries(row)
    }

    /// The row of `cut` in its sparsest form, given that every degree is exactly 2.
    pub fn sparsest_row(&mut self, cut: &Cut) -> (Entries, DegreeMultiples) {
        let mut row = self.expander.expand(cut, &self.graph).to_vec();
        let multiples = self.sparsifier.sparsify(cut, &self.graph, &mut row);
        (self.entries(row), multiples)
    }

    /// The row of `x(δ(node))`, or the node's balance.
    pub fn degree_row(&self, has_balance_rows: bool, node: u32) -> Entries {
        let weight = |sign| Weight { y: sign, z: 2 * sign };
        self.entries(
            self.graph
                .incident(node)
                .iter()
                .map(|&(to, edge)| (edge, weight(degree_sign(has_balance_rows, node, to)))),
        )
    }

    fn entries(&self, row: impl IntoIterator<Item = (u32, Weight)>) -> Entries {
        let mut entries = Vec::new();
        for (edge, weight) in row {
            for (position, coefficient) in self.positions[edge as usize].into_iter().zip([weight.y, weight.z])
            {
                if let Some(position) = position
                    && coefficient != 0
                {
                    entries.push((position, f64::from(coefficient)));
                }
            }
        }
        entries
    }
}
