//! The bound that needs no LP.
//!
//! Each stop is entered and left, and a passage of an edge serves two stops. So a route pays at least the
//! cheapest passage at each stop. A negative cost, which folding can make, is paid at most once.

use super::duals::{Duals, fixed};
use crate::Cost;
use crate::formulation::Link;
use crate::model::Model;
use crate::search::context::Context;

pub(crate) fn simple_bound(model: &Model) -> Cost {
    let floors = floors(model).into_iter();
    match model {
        Model::Paths(_) => floors.sum(),
        Model::Flow(flow) => flow.endpoints.sum_of_departures(floors),
        Model::Graph(model) => floors.chain(model.links.iter().map(|link| link.once.min(0))).sum(),
    }
}

/// The multipliers that give the same bound, for an undirected model.
pub(crate) fn simple_duals(context: &Context) -> Duals {
    let mut degrees = vec![0; context.node_count()];
    context
        .stops
        .ones()
        .zip(floors(context.model))
        .for_each(|(stop, floor)| degrees[stop] = fixed(floor) / 2);
    Duals::of_rows(context, degrees, Vec::new())
}

/// The cheapest passage at each stop.
fn floors(model: &Model) -> Vec<Cost> {
    match model {
        Model::Paths(distances) => distances.floors(),
        Model::Flow(flow) => {
            let floor = |stop: u32| flow.arcs.leaving(stop).iter().map(|arc| arc.cost).min().unwrap_or(0);
            flow.stops.ones().map(|stop| floor(stop as u32)).collect()
        }
        Model::Graph(model) => {
            let graph = model.adjacency();
            let passage = |link: &Link| link.once.min(link.twice.map_or(Cost::MAX, |twice| twice / 2)).max(0);
            let floor = |stop: u32| {
                let incident = graph.incident(stop).iter();
                incident.map(|&(_, edge)| passage(&model.links[edge as usize])).min().unwrap_or(0)
            };
            model.stop_nodes().map(floor).collect()
        }
    }
}
