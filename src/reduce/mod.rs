//! Exact reductions of the y/z model. Each one can be undone on a solution.

mod given;
mod steiner;

use gtsp_separators::Graph;

pub(crate) use given::as_given;
pub(crate) use steiner::remove_steiner;

use crate::model::GraphModel;

pub(crate) fn adjacency(model: &GraphModel) -> Graph {
    Graph::new(model.stops.len(), model.links.iter().map(|link| (link.u, link.v)))
}
