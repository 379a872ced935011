//! The paper's models with every row written out.

use gtsp_separators::Graph as Adjacency;

use super::program::{Column, Name, Sense, Term};
use super::size::Size;
use super::{Graph, Program};
use crate::{Error, Family};

/// Which compact model to build.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// `y` and `z` with the degree rows, `y + z <= 1`, and these families: `subtour` as the flows of
    /// section 5.1, `tree` as Martin's flows of section 4.1, `parity` and `half-z` row by row.
    Split(Vec<Family>),
    /// `x` with a half-degree `d` at each node (section 2.2), and the flows of section 5.1.
    HalfDegrees,
}

/// Which variables must be whole. Flows and tree variables never must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integrality {
    /// The linear relaxation.
    None,
    /// `y` alone, which is enough with `parity` and `tree` (Theorem 1).
    Y,
    /// `y` and `z`, or `x` and `d`.
    All,
}

impl Graph<'_> {
    /// Builds a compact model. One of more than 30 million nonzeros is refused before any work.
    pub fn compact(&self, formulation: &Formulation, integrality: Integrality) -> Result<Program<'_>, Error> {
        self.check_connected()?;
        if self.stop_count() < 2 {
            return Err(Error::Invalid("a model needs two stops apart; with one, the route is empty".into()));
        }
        let adjacency = self.model.adjacency();
        let mut builder = Builder { program: Program::new(self), adjacency: &adjacency, is_split: true };
        match formulation {
            Formulation::Split(families) => {
                families.iter().try_for_each(|&family| self.check_has_model(family))?;
                Size::of(&self.model, &adjacency, families).check()?;
                builder.split(families, integrality);
            }
            Formulation::HalfDegrees if integrality == Integrality::Y => {
                return Err(Error::Invalid("the model with half-degrees has no y variables".into()));
            }
            Formulation::HalfDegrees => {
                Size::of(&self.model, &adjacency, &[Family::Subtour]).check()?;
                builder.half_degrees(integrality == Integrality::All);
            }
        }
        Ok(builder.program)
    }

    fn check_has_model(&self, family: Family) -> Result<(), Error> {
        match family {
            Family::Tree if self.steiner_count() > 0 => Err(Error::Invalid(
                "the compact model of tree needs every node to be a stop; remove the Steiner nodes".into(),
            )),
            Family::Subtour | Family::Parity | Family::Tree | Family::HalfZ => Ok(()),
            _ => Err(Error::Invalid(format!(
                "{} has no compact model; subtour, parity, tree and half-z have one",
                family.name()
            ))),
        }
    }
}

/// The columns of the two directions of an edge, first the one from its first end.
type Arcs = [Option<u32>; 2];

/// The first columns are `y` and `z` of each edge in turn, or else `x` of each edge.
struct Builder<'a, 'b> {
    program: Program<'a>,
    adjacency: &'b Adjacency,
    is_split: bool,
}

fn y(edge: u32) -> u32 {
    2 * edge
}

fn z(edge: u32) -> u32 {
    2 * edge + 1
}

impl<'b> Builder<'_, 'b> {
    fn nodes(&self) -> std::ops::Range<u32> {
        0..self.adjacency.node_count() as u32
    }

    /// `(edge, u, v)` for each edge.
    fn edges(&self) -> impl Iterator<Item = (u32, u32, u32)> + use<'b> {
        (0..).zip(self.adjacency.ends()).map(|(edge, &(u, v))| (edge, u, v))
    }

    fn is_stop(&self, node: u32) -> bool {
        self.program.graph.model.stops.contains(node as usize)
    }

    fn stops(&self) -> Vec<u32> {
        self.nodes().filter(|&node| self.is_stop(node)).collect()
    }

    /// The terms of `factor · x_edge`.
    fn x(&self, edge: u32, factor: i32) -> Vec<Term> {
        if self.is_split { vec![(y(edge), factor), (z(edge), 2 * factor)] } else { vec![(edge, factor)] }
    }

    /// The terms of `x(δ(node))`, without the edge `except`.
    fn degree(&self, node: u32, except: Option<u32>) -> Vec<Term> {
        let edges = self.adjacency.incident(node).iter().filter(|&&(_, edge)| Some(edge) != except);
        edges.flat_map(|&(_, edge)| self.x(edge, 1)).collect()
    }

    fn split(&mut self, families: &[Family], integrality: Integrality) {
        for ((edge, u, v), link) in self.edges().zip(&self.program.graph.model.links) {
            let once = ("y", link.once, integrality != Integrality::None);
            let twice = ("z", 2 * link.once, integrality == Integrality::All);
            for (word, cost, is_integer) in [once, twice] {
                let name = Name::new(word, &[u, v]);
                self.program.add_column(Column { name, cost, lower: 0, upper: Some(1), is_integer });
            }
            self.program.add_row(Name::new("use", &[u, v]), [(y(edge), 1), (z(edge), 1)], Sense::AtMost, 1);
        }
        for stop in self.stops() {
            self.program.add_row(Name::new("degree", &[stop]), self.degree(stop, None), Sense::AtLeast, 2);
        }
        if families.contains(&Family::Parity) {
            self.parity();
        }
        if families.contains(&Family::HalfZ) {
            self.half_z();
        }
        if families.contains(&Family::Subtour) {
            self.subtour();
        }
        if families.contains(&Family::Tree) {
            self.tree();
        }
    }

    fn half_degrees(&mut self, is_integer: bool) {
        self.is_split = false;
        for link in &self.program.graph.model.links {
            let name = Name::new("x", &[link.u, link.v]);
            self.program.add_column(Column { name, cost: link.once, lower: 0, upper: Some(2), is_integer });
        }
        for node in self.nodes() {
            let (lower, upper) =
                (self.is_stop(node).into(), Some(self.adjacency.incident(node).len() as u32));
            let half = Column { name: Name::new("d", &[node]), cost: 0, lower, upper, is_integer };
            let terms = [self.degree(node, None), vec![(self.program.add_column(half), -2)]].concat();
            self.program.add_row(Name::new("degree", &[node]), terms, Sense::Equal, 0);
        }
        self.subtour();
    }

    /// (2), for each odd subset of each node's edges.
    fn parity(&mut self) {
        for node in self.nodes() {
            let incident = self.adjacency.incident(node);
            let odd_subsets = (0u32..1 << incident.len()).filter(|subset| subset.count_ones() % 2 == 1);
            for (index, subset) in (0..).zip(odd_subsets) {
                let sign = |place: usize| if subset >> place & 1 == 1 { -1 } else { 1 };
                let terms = incident.iter().enumerate().map(|(place, &(_, edge))| (y(edge), sign(place)));
                let rhs = 1 - subset.count_ones() as i32;
                self.program.add_row(Name::new("parity", &[node, index]), terms, Sense::AtLeast, rhs);
            }
        }
    }

    /// (4), where the edge's own terms come to `2x - 2z = 2y + 2z`.
    fn half_z(&mut self) {
        if self.program.graph.stop_count() < 3 {
            return;
        }
        for (edge, u, v) in self.edges() {
            if self.is_stop(u) && self.is_stop(v) {
                let own = vec![(y(edge), 2), (z(edge), 2)];
                let terms = [self.degree(u, Some(edge)), self.degree(v, Some(edge)), own].concat();
                self.program.add_row(Name::new("half_z", &[u, v]), terms, Sense::AtLeast, 4);
            }
        }
    }

    /// Section 5.1: two units flow to each stop from the later stops, within `x`.
    fn subtour(&mut self) {
        let stops = self.stops();
        for &sink in &stops[..stops.len() - 1] {
            let flow = self.flow(["f", "f_balance"], sink, 2);
            for ((edge, u, v), arcs) in self.edges().zip(flow).filter(|(_, arcs)| *arcs != [None; 2]) {
                let terms = arcs.into_iter().flatten().map(|arc| (arc, 1)).chain(self.x(edge, -1));
                self.program.add_row(Name::new("f_capacity", &[sink, u, v]), terms, Sense::AtMost, 0);
            }
        }
    }

    /// Section 4.1: one unit flows to each node from the later nodes, within a directed tree `t`
    /// that lies within `y + z`.
    fn tree(&mut self) {
        let mut tree = Vec::new();
        for (edge, u, v) in self.edges() {
            let t = [[u, v], [v, u]].map(|arc| self.program.add_column(Column::new(Name::new("t", &arc))));
            let terms = [(t[0], 1), (t[1], 1), (y(edge), -1), (z(edge), -1)];
            self.program.add_row(Name::new("tree", &[u, v]), terms, Sense::AtMost, 0);
            tree.push(t);
        }
        let home = self.nodes().end - 1;
        let all_arcs = tree.iter().flatten().map(|&t| (t, 1));
        self.program.add_row(Name::new("tree_size", &[]), all_arcs, Sense::AtMost, home as i32);
        for sink in 0..home {
            let flow = self.flow(["phi", "phi_balance"], sink, 1);
            for (((_, u, v), arcs), t) in self.edges().zip(flow).zip(&tree) {
                for (direction, (from, to)) in [(u, v), (v, u)].into_iter().enumerate() {
                    if let Some(arc) = arcs[direction] {
                        let name = Name::new("phi_capacity", &[sink, from, to]);
                        self.program.add_row(name, [(arc, 1), (t[direction], -1)], Sense::AtMost, 0);
                    }
                }
            }
        }
    }

    /// Adds a flow of `amount` to `sink` from the stops after it, and returns each edge's columns.
    /// No flow enters a source or leaves the sink, which halves the columns.
    fn flow(&mut self, [column_word, row_word]: [&'static str; 2], sink: u32, amount: i32) -> Vec<Arcs> {
        let graph = self.program.graph;
        let is_source = |node: u32| node > sink && graph.model.stops.contains(node as usize);
        let edges = self.edges();
        let mut arc = |(from, to): (u32, u32)| {
            let column = Column::new(Name::new(column_word, &[sink, from, to]));
            (from != sink && !is_source(to)).then(|| self.program.add_column(column))
        };
        let flow: Vec<Arcs> = edges.map(|(_, u, v)| [(u, v), (v, u)].map(&mut arc)).collect();
        let adjacency = self.adjacency;
        for node in self.nodes().filter(|&node| !is_source(node)) {
            let net_inflow = adjacency.incident(node).iter().flat_map(|&(_, edge)| {
                let signs = if adjacency.ends()[edge as usize].0 == node { [-1, 1] } else { [1, -1] };
                flow[edge as usize].into_iter().zip(signs).filter_map(|(arc, sign)| Some((arc?, sign)))
            });
            let rhs = if node == sink { amount } else { 0 };
            self.program.add_row(Name::new(row_word, &[sink, node]), net_inflow, Sense::Equal, rhs);
        }
        flow
    }
}
