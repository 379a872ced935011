//! A separator that is a Python function.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use graphical_tsp::separators::{
    Call, Cut, Domino, EdgeTerm, NodeSet, Point, Schedule, Separator, SetTerm, Weight,
};
use pyo3::prelude::*;

use crate::failure::bad_input;

#[derive(FromPyObject)]
pub struct SeparatorFields {
    name: String,
    every_nth_depth: usize,
    every_nth_round: usize,
    priority: i32,
}

impl SeparatorFields {
    /// The separator that sends its points to `asking`, under this `index`.
    pub fn asking(self, index: usize, asking: Sender<Asked>) -> Arc<dyn Separator> {
        Arc::new(PythonSeparator { fields: self, index, asking })
    }
}

struct PythonSeparator {
    fields: SeparatorFields,
    index: usize,
    asking: Sender<Asked>,
}

/// A point for the calling thread to separate.
pub struct Asked {
    pub separator: usize,
    pub point: PointFields,
    pub reply: Reply,
}

/// The way back to the search, which finds no cuts if this is dropped.
pub struct Reply {
    name: String,
    node_count: usize,
    cuts: Sender<Vec<Cut>>,
}

impl Reply {
    pub fn send(self, cuts: Vec<CutFields>) -> PyResult<()> {
        let cuts = cuts.into_iter().map(|cut| cut.build(self.node_count)).collect::<Result<_, _>>();
        let cuts =
            cuts.map_err(|fault| bad_input(format!("the separator {:?} gave a cut {fault}", self.name)))?;
        // The search waits for them, unless it has panicked, which its result will tell.
        let _ = self.cuts.send(cuts);
        Ok(())
    }
}

#[derive(IntoPyObject)]
pub struct PointFields {
    stops: Vec<bool>,
    edges: Vec<(u32, u32)>,
    y: Vec<f64>,
    z: Vec<f64>,
    costs: Vec<i64>,
    depth: usize,
    round: usize,
    seed: u64,
    degrees_are_fixed: bool,
    is_directed: bool,
}

impl Separator for PythonSeparator {
    fn name(&self) -> &str {
        &self.fields.name
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        let (node_count, edges) = (point.node_count(), point.edges());
        let &Call { depth, round, seed, degrees_are_fixed, is_directed, .. } = call;
        let point = PointFields {
            stops: (0..node_count as u32).map(|node| point.is_stop(node)).collect(),
            edges: edges.iter().map(|edge| (edge.u, edge.v)).collect(),
            y: edges.iter().map(|edge| edge.y).collect(),
            z: edges.iter().map(|edge| edge.z).collect(),
            costs: call.costs.to_vec(),
            depth,
            round,
            seed,
            degrees_are_fixed,
            is_directed,
        };
        let (cuts, replied) = mpsc::channel();
        let reply = Reply { name: self.fields.name.clone(), node_count, cuts };
        // If nobody listens any more, the reply is dropped with the point.
        drop(self.asking.send(Asked { separator: self.index, point, reply }));
        replied.recv().unwrap_or_default()
    }

    fn schedule(&self) -> Schedule {
        let SeparatorFields { every_nth_depth, every_nth_round, priority, .. } = self.fields;
        Schedule::default()
            .every_nth_depth(every_nth_depth)
            .every_nth_round(every_nth_round)
            .with_priority(priority)
    }
}

/// A linear cut or, with a handle, a parity cut whose flipped edges are `edges`.
#[derive(FromPyObject)]
pub struct CutFields {
    sets: Vec<(Vec<u32>, i32, i32)>,
    edges: Vec<(u32, u32, i32, i32)>,
    rhs: i32,
    handle: Option<Vec<u32>>,
    dominoes: Vec<[Vec<u32>; 2]>,
}

impl CutFields {
    /// Refuses what would make a constructor panic. The solver looks at the rest.
    fn build(self, node_count: usize) -> Result<Cut, String> {
        let set = |nodes: Vec<u32>| match nodes.iter().find(|&&node| node as usize >= node_count) {
            Some(node) => Err(format!("with node {node}, but the point's nodes are 0 to {}", node_count - 1)),
            None => Ok(NodeSet::new(node_count, nodes)),
        };
        let Some(handle) = self.handle else {
            let sets = self
                .sets
                .into_iter()
                .map(|(nodes, y, z)| Ok(SetTerm { set: set(nodes)?, weight: Weight { y, z } }));
            let edges = self.edges.into_iter().map(|(u, v, y, z)| EdgeTerm { u, v, weight: Weight { y, z } });
            return Ok(Cut::linear(sets.collect::<Result<_, String>>()?, edges.collect(), self.rhs));
        };
        let dominoes = self.dominoes.into_iter().map(|[a, b]| Ok(Domino(set(a)?, set(b)?)));
        let dominoes = dominoes.collect::<Result<Vec<_>, String>>()?;
        if (dominoes.len() + self.edges.len()).is_multiple_of(2) {
            return Err("with an even number of teeth".into());
        }
        if dominoes.iter().any(|Domino(a, b)| !a.bits().is_disjoint(b.bits())) {
            return Err("with a domino whose halves overlap".into());
        }
        Ok(Cut::parity(set(handle)?, dominoes, &Vec::from_iter(self.edges.iter().map(|&(u, v, ..)| (u, v)))))
    }
}
