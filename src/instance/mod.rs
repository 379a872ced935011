//! A graph with its stops, as the user gave it.

mod components;
mod decimal;
mod diffractometer;
mod matrix;
mod points;
pub(crate) mod scale;
mod source;
mod streets;

pub(crate) use components::{connected_components, strong_components};
pub(crate) use decimal::Decimal;
pub(crate) use diffractometer::Diffractometer;
pub use matrix::Matrix;
pub(crate) use points::central_angle;
pub use points::{Metric, Points};
use rustc_hash::FxHashSet;
use scale::Scale;
pub(crate) use source::{Source, Unrounded};
pub use streets::Street;
pub(crate) use streets::pair_opposites;

use crate::Error;

/// A cost in the instance's integer units of `10^-decimals`.
pub type Cost = i64;

/// An edge between two node indices. In [`Network::Arcs`] it leads from `u` to `v` only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// One end.
    pub u: u32,
    /// The other end.
    pub v: u32,
    /// The cost of walking it once.
    pub cost: Cost,
}

/// The edges of an instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Network {
    /// Listed edges. Loops and parallel edges are allowed.
    Sparse(Vec<Edge>),
    /// A complete graph with tabulated costs, which may depend on the direction.
    Matrix(Matrix),
    /// A complete graph whose costs are computed from coordinates.
    Points(Points),
    /// Listed one-way arcs, each from `u` to `v`. A two-way street is two of them. Loops and parallel arcs are
    /// allowed.
    Arcs(Vec<Edge>),
}

impl Network {
    /// The listed edges or arcs, or the [entries](Matrix::entries) of a matrix. Points store none.
    pub(crate) fn stored_edges(&self) -> impl Iterator<Item = Edge> {
        let (listed, matrix) = match self {
            Self::Sparse(edges) | Self::Arcs(edges) => (&edges[..], None),
            Self::Matrix(matrix) => (&[][..], Some(matrix)),
            Self::Points(_) => (&[][..], None),
        };
        listed.iter().copied().chain(matrix.into_iter().flat_map(Matrix::entries))
    }
}

/// Named nodes, edges with whole costs, the stops that a route must visit, and any streets that it must walk.
#[derive(Clone, Debug)]
pub struct Instance {
    names: Vec<String>,
    network: Network,
    stops: Vec<u32>,
    /// Whether the stops were chosen, rather than all nodes by default.
    has_chosen_stops: bool,
    required: Vec<Street>,
    source: Source,
}

/// The same stops are the same problem, whether or not they were chosen.
impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        let Self { names, network, stops, has_chosen_stops: _, required, source } = self;
        (names, network, stops, required, source)
            == (&other.names, &other.network, &other.stops, &other.required, &other.source)
    }
}

impl Instance {
    /// The largest cost of an edge. Beyond it, double-precision duals cannot prove the last unit.
    ///
    /// Only a placeholder for an absent edge, such as 999999999 among decimal costs in a file, may
    /// come to more units than this.
    pub const MAX_COST: Cost = 100_000_000_000;
    /// With [`Instance::MAX_COST`], this keeps the cost of every route inside an `i64`.
    pub const MAX_NODES: usize = 30_000_000;

    /// An instance in which every node is a stop. A cost of 1 stands for `10^-decimals`.
    /// [`Instance::from_edges`] and its like find the decimals and the names themselves.
    ///
    /// # Errors
    ///
    /// If `network` has other nodes than those named, or a cost is outside 0 to [`Instance::MAX_COST`].
    pub fn new(names: Vec<String>, network: Network, decimals: u32) -> Result<Self, Error> {
        if let Network::Sparse(edges) | Network::Arcs(edges) = &network {
            edges.iter().try_for_each(|edge| check_cost(edge.cost))?;
        }
        Self::from_source(
            names,
            network,
            Source { scale: Scale { decimals, ..Scale::default() }, ..Source::default() },
        )
    }

    /// The costs of `network` are in the scale of `source`, which has seen to their range.
    pub(crate) fn from_source(names: Vec<String>, network: Network, source: Source) -> Result<Self, Error> {
        let count = names.len();
        if !(1..=Self::MAX_NODES).contains(&count) {
            return Err(Error::Invalid(format!(
                "an instance has 1 to {} nodes, not {count}",
                Self::MAX_NODES
            )));
        }
        let fits = match &network {
            Network::Sparse(edges) | Network::Arcs(edges) => {
                edges.iter().all(|edge| (edge.u.max(edge.v) as usize) < count)
            }
            Network::Matrix(matrix) => matrix.node_count() == count,
            Network::Points(points) => points.node_count() == count,
        };
        if !fits {
            return Err(Error::Invalid(format!("the network does not match the {count} node names")));
        }
        let stops = (0..count as u32).collect();
        Ok(Self { names, network, stops, has_chosen_stops: false, required: Vec::new(), source })
    }

    /// Makes `stops` the only nodes that a route must visit.
    ///
    /// # Errors
    ///
    /// If there are none, or one is not a node.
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
                self.has_chosen_stops = true;
                Ok(())
            }
        }
    }

    /// Gives the nodes these names, in the order of their indices.
    ///
    /// # Errors
    ///
    /// Unless there is one name for each node, and no two are the same.
    pub fn set_names(&mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<(), Error> {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        if names.len() != self.node_count() {
            return Err(Error::Invalid(format!(
                "there are {} names for {} nodes",
                names.len(),
                self.node_count()
            )));
        }
        let mut seen = FxHashSet::default();
        if let Some(name) = names.iter().find(|&name| !seen.insert(name)) {
            return Err(Error::Invalid(format!("two nodes are named {name:?}")));
        }
        self.names = names;
        Ok(())
    }

    /// The nodes are numbered from 0.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    /// The name of each node.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The edges.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Whether direction counts: the network is a list of arcs, or a matrix that is not symmetric.
    pub fn is_directed(&self) -> bool {
        match &self.network {
            Network::Arcs(_) => true,
            Network::Matrix(matrix) => !matrix.is_symmetric(),
            Network::Sparse(_) | Network::Points(_) => false,
        }
    }

    /// The stops, in ascending order. With [required](Instance::required) streets there may be none.
    pub fn stops(&self) -> &[u32] {
        &self.stops
    }

    /// A [`Cost`] of 1 stands for `10^-decimals` of the input's unit.
    pub fn decimals(&self) -> u32 {
        self.source.scale.decimals
    }

    /// A cost or a bound in the units that the costs were given in. [`Amount`](crate::output::Amount) prints
    /// one exactly.
    pub fn in_input_units(&self, cost: Cost) -> f64 {
        cost as f64 / self.units_per_input_unit()
    }

    pub(crate) fn units_per_input_unit(&self) -> f64 {
        10f64.powi(self.decimals() as i32)
    }

    /// The least and the greatest of the costs above [`Instance::MAX_COST`], if there are any.
    pub(crate) fn oversized_costs(&self) -> Option<(Cost, Cost)> {
        if matches!(&self.network, Network::Matrix(matrix) if matrix.greatest() <= Self::MAX_COST) {
            return None;
        }
        let oversized =
            self.network.stored_edges().map(|edge| edge.cost).filter(|&cost| cost > Self::MAX_COST);
        oversized.map(|cost| (cost, cost)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }

    /// The same nodes, edges, stops and streets, with each stored cost changed.
    pub(crate) fn with_costs(&self, change: impl Fn(Cost) -> Cost) -> Result<Self, Error> {
        let changed =
            |edges: &[Edge]| edges.iter().map(|edge| Edge { cost: change(edge.cost), ..*edge }).collect();
        let network = match &self.network {
            Network::Sparse(edges) => Network::Sparse(changed(edges)),
            Network::Arcs(arcs) => Network::Arcs(changed(arcs)),
            Network::Matrix(matrix) => {
                Network::Matrix(Matrix::directed_from_fn(matrix.node_count(), |u, v| {
                    change(matrix.cost(u, v))
                })?)
            }
            points @ Network::Points(_) => points.clone(),
        };
        let (stops, required) = (self.stops.clone(), self.required.clone());
        let changed = Self::new(self.names.clone(), network, self.decimals())?;
        Ok(Self { stops, has_chosen_stops: self.has_chosen_stops, required, ..changed })
    }
}

fn check_cost(cost: Cost) -> Result<(), Error> {
    if (0..=Instance::MAX_COST).contains(&cost) {
        return Ok(());
    }
    Err(Error::Invalid(format!("the cost {cost} is outside the range 0 to {}", Instance::MAX_COST)))
}
