//! Writes a cut in its sparsest form, by subtracting degree equations (Applegate, Bixby, Chvátal and Cook 2006).

use gtsp_separators::directed::exits;
use gtsp_separators::{Cut, Graph, NodeSet, Weight};

/// How many times each node's degree equation is subtracted from a row.
pub(crate) type DegreeMultiples = Vec<(u32, i32)>;

/// Scratch space for rows of a model in which `z = 0` and every degree is exactly 2.
#[derive(Default)]
pub(crate) struct Sparsifier {
    coefficients: Vec<i32>,
    touched: Vec<u32>,
    multiples: Vec<i32>,
    subtracted: Vec<u32>,
}

impl Sparsifier {
    /// Turns `row`, the coefficients of `cut` on `graph`, into an equivalent with fewer entries.
    pub fn sparsify(&mut self, cut: &Cut, graph: &Graph, row: &mut Vec<(u32, Weight)>) -> DegreeMultiples {
        self.load(graph, row);
        // Subtracting the equations of a set swaps the edges that leave it for those inside it.
        for term in cut.set_terms() {
            self.try_set(graph, &[&term.set], term.weight.y);
        }
        for domino in cut.dominoes() {
            self.try_set(graph, &[&domino.0, &domino.1], 1);
        }
        // Subtracting those of the exits alone does the same for the arcs that leave a set.
        for exit in cut.subtours().iter().flat_map(exits) {
            self.subtract_equation(graph, exit, 1);
        }
        if let Some(handle) = cut.handle() {
            self.try_set(graph, &[handle], 1);
        }
        for set in cut.subtours() {
            self.try_nodes(graph, exits(set), |_| false, -1);
        }
        for domino in cut.dominoes() {
            self.try_set(graph, &[&domino.0], 1);
            self.try_set(graph, &[&domino.1], 1);
        }
        // This leaves no edge to the outside with an entry.
        if let Some(metric) = cut.metric() {
            let parts = metric.parts();
            for &(node, part) in metric.members() {
                self.subtract_equation(graph, node, metric.distance(part, 0));
            }
            // A large part has fewer edges that leave it than inside it.
            for (part, nodes) in (1..=u8::MAX).zip(&parts).filter(|(_, nodes)| nodes.len() > 1) {
                let is_inside = |node| metric.part_of(node) == part;
                self.try_nodes(graph, nodes.iter().copied(), is_inside, -metric.distance(part, 0));
            }
        }
        self.try_single_nodes(graph);
        self.store(row);
        let subtracted = self.subtracted.drain(..);
        let multiples = subtracted.map(|node| (node, std::mem::take(&mut self.multiples[node as usize])));
        multiples.filter(|&(_, multiple)| multiple != 0).collect()
    }

    /// Applies multiples that were chosen earlier, on a graph with other edges.
    pub fn apply(&mut self, multiples: &DegreeMultiples, graph: &Graph, row: &mut Vec<(u32, Weight)>) {
        self.load(graph, row);
        for &(node, multiple) in multiples {
            self.subtract(graph, node, multiple);
        }
        self.store(row);
    }

    fn load(&mut self, graph: &Graph, row: &[(u32, Weight)]) {
        self.coefficients.resize(graph.ends().len(), 0);
        self.multiples.resize(graph.node_count(), 0);
        for &(edge, weight) in row {
            self.coefficients[edge as usize] = weight.y;
            self.touched.push(edge);
        }
    }

    fn store(&mut self, row: &mut Vec<(u32, Weight)>) {
        row.clear();
        for edge in self.touched.drain(..) {
            let y = std::mem::take(&mut self.coefficients[edge as usize]);
            if y != 0 {
                row.push((edge, Weight { y, z: 0 }));
            }
        }
    }

    fn try_set(&mut self, graph: &Graph, parts: &[&NodeSet], multiple: i32) {
        let members = parts.iter().flat_map(|part| part.members()).copied();
        self.try_nodes(graph, members, |node| parts.iter().any(|part| part.contains(node)), multiple);
    }

    /// Subtracts the equation of each node at which some coefficient is more common than 0.
    fn try_single_nodes(&mut self, graph: &Graph) {
        // Each subtraction touches more edges, and leaves fewer entries.
        let mut next = 0;
        while let Some(&edge) = self.touched.get(next) {
            next += 1;
            for node in <[u32; 2]>::from(graph.ends()[edge as usize]) {
                let own = self.coefficients[edge as usize];
                let beside = graph.incident(node).iter().map(|&(_, edge)| self.coefficients[edge as usize]);
                if own != 0
                    && beside.map(|other| i32::from(other == own) - i32::from(other == 0)).sum::<i32>() > 0
                {
                    self.subtract_equation(graph, node, own);
                }
            }
        }
    }

    /// Subtracts the equations of `nodes` if that leaves fewer entries. `is_inside` tells which of their
    /// neighbours are among them.
    fn try_nodes(
        &mut self,
        graph: &Graph,
        nodes: impl Iterator<Item = u32> + Clone,
        is_inside: impl Fn(u32) -> bool,
        multiple: i32,
    ) {
        let mut growth = 0;
        for node in nodes.clone() {
            for &(to, edge) in graph.incident(node) {
                let inside = is_inside(to);
                let before = self.coefficients[edge as usize];
                let after = before - multiple * (1 + i32::from(inside));
                // An inner edge is met from both ends.
                growth += (2 - i32::from(inside)) * (i32::from(after != 0) - i32::from(before != 0));
            }
        }
        if growth < 0 {
            nodes.for_each(|node| self.subtract_equation(graph, node, multiple));
        }
    }

    fn subtract_equation(&mut self, graph: &Graph, node: u32, multiple: i32) {
        self.subtract(graph, node, multiple);
        self.multiples[node as usize] += multiple;
        self.subtracted.push(node);
    }

    fn subtract(&mut self, graph: &Graph, node: u32, multiple: i32) {
        for &(_, edge) in graph.incident(node) {
            self.coefficients[edge as usize] -= multiple;
            self.touched.push(edge);
        }
    }
}
