//! The files that go with a graph, and name its nodes.

pub(crate) mod coordinates;
mod node_list;
pub(crate) mod required;
pub(crate) mod route;
pub(crate) mod stops;
