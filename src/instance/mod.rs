//! A graph with its stops, as the user gave it.

mod matrix;
mod points;

pub use matrix::Matrix;
pub use points::{Metric, Points};

use crate::Error;

/// A cost in the instance's integer units of `10^-decimals`.
pub type Cost = i64;

/// An undirected edge between two node indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub u: u32,
    pub v: u32,
    pub cost: Cost,
}

/// The edges of an instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Network {
    /// Listed edges. Loops and parallel edges are allowed.
    Sparse(Vec<Edge>),
    /// A complete graph with tabulated costs.
    Matrix(Matrix),
    /// A complete graph whose costs are computed from coordinates.
    Points(Points),
}

/// Named nodes, edges with whole costs, and the stops that a route must visit.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    names: Vec<String>,
    network: Network,
    stops: Vec<u32>,
    decimals: u32,
}

impl Instance {
    /// The largest cost of an edge. Beyond it, double-precision duals cannot prove the last unit.
    pub const MAX_COST: Cost = 100_000_000_000;
    /// With [`Instance::MAX_COST`], this keeps the cost of every route inside an `i64`.
    pub const MAX_NODES: usize = 30_000_000;

    /// An instance in which every node is a stop. A cost of 1 stands for `10^-decimals`.
    pub fn new(names: Vec<String>, network: Network, decimals: u32) -> Result<Self, Error> {
        let count = names.len();
        if !(1..=Self::MAX_NODES).contains(&count) {
            return Err(Error::Invalid(format!(
                "an instance has 1 to {} nodes, not {count}",
                Self::MAX_NODES
            )));
        }
        let fits = match &network {
            Network::Sparse(edges) => {
                edges.iter().try_for_each(|edge| check_cost(edge.cost))?;
                edges.iter().all(|edge| (edge.u.max(edge.v) as usize) < count)
            }
            Network::Matrix(matrix) => matrix.node_count() == count,
            Network::Points(points) => points.node_count() == count,
        };
        if !fits {
            return Err(Error::Invalid(format!("the network does not match the {count} node names")));
        }
        Ok(Self { names, network, stops: (0..count as u32).collect(), decimals })
    }

    /// Makes `stops` the only nodes that a route must visit.
    pub fn set_stops(&mut self, mut stops: Vec<u32>) -> Result<(), Error> {
        stops.sort_unstable();
        stops.dedup();
        match stops.last() {
            None => Err(Error::Invalid("there must be at least one stop".into())),
            Some(&last) if last as usize >= self.node_count() => {
                Err(Error::Invalid(format!("stop {last} is not one of the {} nodes", self.node_count())))
            }
            Some(_) => {
                self.stops = stops;
                Ok(())
            }
        }
    }

    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The stops, in ascending order.
    pub fn stops(&self) -> &[u32] {
        &self.stops
    }

    pub fn decimals(&self) -> u32 {
        self.decimals
    }
}

fn check_cost(cost: Cost) -> Result<(), Error> {
    if (0..=Instance::MAX_COST).contains(&cost) {
        return Ok(());
    }
    Err(Error::Invalid(format!("the cost {cost} is outside the range 0 to {}", Instance::MAX_COST)))
}
