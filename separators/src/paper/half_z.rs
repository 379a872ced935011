//! Separation of the inequalities (4), which forbid a path of edges with `z = 1/2`.

use crate::{Call, Cut, EdgeTerm, EdgeValue, MIN_VIOLATION, NodeSet, Point, Separator, SetTerm, Weight};

/// `x(δ(i)) + x(δ(j)) - 2 z_ij >= 4` for two stops, when there is a third: the paper's (4).
///
/// Exact at any point that meets the degree rows, as only an edge with `z > 0` can then violate it.
#[derive(Clone, Copy, Debug, Default)]
pub struct HalfZ;

impl Separator for HalfZ {
    fn name(&self) -> &str {
        "half-z"
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        if point.stops().count_ones(..) < 3 {
            return Vec::new();
        }
        let degrees: Vec<_> = (0..point.node_count() as u32).map(|node| point.degree(node)).collect();
        let is_violated = |&&EdgeValue { u, v, z, .. }: &&EdgeValue| {
            let sum = degrees[u as usize] + degrees[v as usize] - 2.0 * z;
            z > 0.0 && sum < 4.0 - MIN_VIOLATION && point.is_stop(u) && point.is_stop(v)
        };
        let violated = point.edges().iter().filter(is_violated).take_while(|_| !(call.should_stop)());
        violated.map(|edge| cut(point.node_count(), edge.u.min(edge.v), edge.u.max(edge.v))).collect()
    }
}

fn cut(node_count: usize, u: u32, v: u32) -> Cut {
    let degree = |node| SetTerm { set: NodeSet::new(node_count, [node]), weight: Weight::X };
    Cut::linear(vec![degree(u), degree(v)], vec![EdgeTerm { u, v, weight: Weight { y: 0, z: -2 } }], 4)
}
