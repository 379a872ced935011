//! Reads a route off a point whose `y` is integral.
//!
//! If `y` is also even at every node, Theorem 1 makes it a route, however fractional `z` may be.

use gtsp_separators::directed::arc_of;
use gtsp_separators::{DisjointSets, Point};

use crate::formulation::{FlowModel, GraphModel, Solution, Step, theorem_1};
use crate::model::Model;

pub(crate) fn has_integral_y(point: &Point) -> bool {
    point.edges().iter().all(|edge| edge.y.fract() == 0.0)
}

/// The cheapest route found that walks once exactly the edges with `y = 1`, whose `y` is integral. Cycles among
/// Steiner nodes alone are of no use, and are left out.
pub(crate) fn route_at(model: &Model, point: &Point) -> Option<Solution> {
    let mut components = DisjointSets::new(point.node_count());
    let whole = point.edges().iter().filter(|edge| edge.y >= 1.0 || edge.z == 1.0);
    whole.for_each(|edge| _ = components.union(edge.u, edge.v));
    let home = components.find(point.stops().minimum()? as u32);
    let is_home = Vec::from_iter((0..point.node_count() as u32).map(|node| components.find(node) == home));
    let is_connected = point.stops().ones().all(|stop| is_home[stop]);
    match model {
        Model::Graph(graph) => graph_route(graph, point, is_connected.then_some(&is_home)),
        _ if !is_connected => None,
        Model::Paths(_) => {
            model.check(point.edges().iter().map(|edge| Step::once((edge.u, edge.v))).collect())
        }
        Model::Flow(flow) => flow_route(flow, point, &is_home),
    }
}

/// If the point's whole edges join all stops, `is_home` marks the nodes that they join to them.
fn graph_route(graph: &GraphModel, point: &Point, is_home: Option<&[bool]>) -> Option<Solution> {
    let once_degree = |node| {
        point.graph().incident(node).iter().map(|&(_, edge)| point.edges()[edge as usize].y).sum::<f64>()
    };
    let is_wrong = |degree: f64| if graph.visit_once { degree != 2.0 } else { degree % 2.0 == 1.0 };
    if (0..point.node_count() as u32).map(once_degree).any(is_wrong) {
        return None;
    }
    let value = |u, v| point.graph().find_edge(u, v).map(|edge| point.edges()[edge as usize]);
    let (mut once, mut own) = (Vec::new(), Solution { steps: Vec::new(), cost: 0 });
    for link in &graph.links {
        let is_astray = is_home.is_some_and(|is_home| !is_home[link.u as usize]);
        let value = if is_astray { None } else { value(link.u, link.v) };
        let (y, z) = value.map_or((0.0, 0.0), |value| (value.y, value.z));
        once.push(y == 1.0);
        let cost = match (y == 1.0, z == 1.0) {
            (true, _) => Some(link.once),
            (false, true) => link.twice,
            (false, false) => None,
        };
        if let Some(cost) = cost {
            own.steps.push(Step { u: link.u, v: link.v, twice: y != 1.0 });
            own.cost += cost;
        }
    }
    // With Steiner nodes, the point's own doubled edges may beat those of the completion.
    is_home.map(|_| own).into_iter().chain(theorem_1::complete(graph, &once)).min_by_key(|route| route.cost)
}

fn flow_route(flow: &FlowModel, point: &Point, is_home: &[bool]) -> Option<Solution> {
    let edges = point.edges().iter().filter(|edge| is_home[edge.u as usize]);
    let passages =
        edges.filter_map(|edge| Some(std::iter::repeat_n(arc_of(edge.u, edge.v)?, edge.y as usize)));
    flow.route(passages.flatten().filter(|(from, to)| from != to))
}
