//! What the readers give, before stops and coordinates are added.

use super::derive::Networks;
use crate::input::{Layout, Roads};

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

#[derive(Default)]
pub(crate) struct Draft {
    pub names: Vec<String>,
    /// Other names for the nodes, which are accepted wherever no node has them.
    pub aliases: Vec<String>,
    /// Whether the aliases are for people, and the names only ids.
    pub shows_aliases: bool,
    pub roads: Roads,
    /// Present if the format gives the costs of all pairs, and no roads.
    pub networks: Option<Networks>,
    /// Every node, if none are given.
    pub stops: Option<Vec<u32>>,
    pub named_stops: Vec<NamedStop>,
    pub layout: Option<Layout>,
    /// The nodes that a route may pass only if they are stops.
    pub zones: Vec<u32>,
}

impl Draft {
    pub fn of_roads(names: Vec<String>, roads: Roads) -> Self {
        Self { names, roads, ..Self::default() }
    }

    pub fn of_networks(names: Vec<String>, networks: Networks) -> Self {
        Self { names, networks: Some(networks), ..Self::default() }
    }
}
