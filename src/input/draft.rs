//! What the readers give, before stops and coordinates are added.

use super::asymmetry::Asymmetry;
use super::edge_rows::EdgeRow;
use super::layout::Layout;
use crate::Network;
use crate::instance::Source;

/// A stop with a name other than its node's, such as a customer who was given as a position.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedStop {
    /// Its own name, which others may share.
    pub name: String,
    /// The node at which the route serves it, perhaps along with others.
    pub node: u32,
    /// If it was given as a position, that position, in the terms of the [`Layout`].
    pub position: Option<[f64; 2]>,
}

/// A network with its directions, of which some differ.
pub(super) struct Directed {
    pub network: Network,
    pub source: Source,
    pub asymmetry: Asymmetry,
}

pub(super) struct Draft {
    pub names: Vec<String>,
    /// Other names for the nodes, which are accepted wherever no node has them.
    pub aliases: Vec<String>,
    /// Whether the aliases are for people, and the names only ids.
    pub shows_aliases: bool,
    pub network: Network,
    pub source: Source,
    /// The same graph with its directions, if they differ and `network` ignores them.
    pub directed: Option<Directed>,
    /// Every node, if none are given.
    pub stops: Option<Vec<u32>>,
    pub named_stops: Vec<NamedStop>,
    pub layout: Option<Layout>,
    /// If [streets are kept](super::Options::keeps_streets), and the format lists them.
    pub rows: Option<Vec<EdgeRow>>,
    /// The nodes that a route may pass only if they are stops.
    pub zones: Vec<u32>,
}

impl Draft {
    pub fn new(names: Vec<String>, network: Network, source: Source) -> Self {
        Self {
            names,
            aliases: Vec::new(),
            shows_aliases: false,
            network,
            source,
            directed: None,
            stops: None,
            named_stops: Vec::new(),
            layout: None,
            rows: None,
            zones: Vec::new(),
        }
    }

    pub fn obey_directions(&mut self) {
        if let Some(directed) = self.directed.take() {
            (self.network, self.source) = (directed.network, directed.source);
        }
    }
}
