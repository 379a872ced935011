//! A list of variables as the columns of an LP, and cuts as rows over them.

use std::sync::Arc;

use gtsp_separators::directed::mate;
use gtsp_separators::{Expander, Graph, Weight};

use super::domain::{Domain, Variable};
use super::snapshot::Row;
use super::sparsify::Sparsifier;

/// The graph of some variables' edges, with each variable's position in the list.
#[derive(Default)]
pub(crate) struct Columns {
    pub graph: Graph,
    /// For each edge of the graph, the positions of its `y` and its `z`.
    pub positions: Vec<[Option<u32>; 2]>,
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
        Self { graph: Graph::new(domain.table.graph.node_count(), ends), positions }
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

/// Writes cuts as rows over some columns. Each thread takes its own, for the scratch space.
pub(crate) struct RowWriter<'a> {
    columns: &'a Columns,
    degree_is_two: bool,
    expander: Expander,
    sparsifier: Sparsifier,
}

impl<'a> RowWriter<'a> {
    pub(super) fn new(columns: &'a Columns, degree_is_two: bool) -> Self {
        Self { columns, degree_is_two, expander: Expander::default(), sparsifier: Sparsifier::default() }
    }

    /// The entries of `row`, less the degree equations that were chosen for it.
    pub fn entries(&mut self, row: &Row) -> Entries {
        let graph = &self.columns.graph;
        let mut weights = self.expander.expand(&row.cut, graph).to_vec();
        if !row.degree_multiples.is_empty() {
            self.sparsifier.apply(&row.degree_multiples, graph, &mut weights);
        }
        self.columns.entries(weights)
    }

    /// Chooses the degree equations that leave `row` sparsest, if there are any, and gives its entries.
    pub fn prepare(&mut self, mut row: Row) -> (Entries, Row) {
        if !self.degree_is_two {
            return (self.entries(&row), row);
        }
        let graph = &self.columns.graph;
        let mut weights = self.expander.expand(&row.cut, graph).to_vec();
        row.degree_multiples = Arc::new(self.sparsifier.sparsify(&row.cut, graph, &mut weights));
        (self.columns.entries(weights), row)
    }
}
