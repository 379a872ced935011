//! How an instance differs from the data that it was made from: rounded costs, nodes left out, and other names.

use rustc_hash::FxHashMap;

use super::scale::{self, Loss, Scale, WrittenEdge};
use super::{Cost, Decimal, Edge, Instance, Metric, Network};

/// Rounding matters if it could hide a route that is cheaper by this share.
const NOTICEABLE_SHARE: f64 = 1e-4;
/// No place on the globe is known more finely than this many metres.
const FINEST_ON_GLOBE: f64 = 1e-3;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Source {
    pub scale: Scale,
    pub unrounded: Unrounded,
    /// If nodes were left out, the place of each kept one in the data, in ascending order.
    pub positions: Option<Vec<u32>>,
    /// With required streets, the place in the data of each listed edge. [`Unrounded::Listed`] is then in the network's order.
    pub edge_positions: Option<Vec<u32>>,
    /// Another name for each node, or none.
    pub aliases: Vec<String>,
    pub unit: Option<&'static str>,
}

/// The costs before rounding. Nodes go by their positions in the data.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Unrounded {
    /// The instance's own, but for noise.
    #[default]
    Same,
    Listed(Vec<WrittenEdge>),
    /// The pairs `v < u` of a matrix, row by row.
    Triangle(Vec<Decimal>),
    /// The cells off the diagonal of a matrix with this many rows, row by row.
    Square(usize, Vec<Decimal>),
    /// The distances between the instance's points.
    Distances,
}

impl Source {
    /// For costs in `scale`. What they were before is kept only if digits are lost.
    pub fn new(scale: Scale, unrounded: impl FnOnce() -> Unrounded) -> Self {
        let unrounded = if scale.loss == Loss::Digits { unrounded() } else { Unrounded::Same };
        Self { scale, unrounded, ..Self::default() }
    }
}

impl Instance {
    /// If costs were rounded, the step that they were rounded to, in the input's units.
    pub fn resolution(&self) -> Option<f64> {
        (self.source.scale.loss != Loss::Nothing).then(|| scale::step(self.decimals()))
    }

    /// The unit of the costs, such as `km`, if the input shows it.
    pub fn unit(&self) -> Option<&str> {
        self.source.unit
    }

    /// Another name for each node, or none. Stop lists and routes may use one that is no node's name.
    pub(crate) fn aliases(&self) -> &[String] {
        &self.source.aliases
    }

    /// The place of `node` in the input, from 0. It differs from `node` if other nodes were dropped.
    pub(crate) fn position(&self, node: u32) -> u32 {
        self.source.positions.as_ref().map_or(node, |positions| positions[node as usize])
    }

    /// The place of a listed edge among those of the input, from 0. Both arcs of a two-way row have the same.
    pub(crate) fn edge_position(&self, edge: u32) -> u32 {
        self.source.edge_positions.as_ref().map_or(edge, |positions| positions[edge as usize])
    }

    /// If nodes of the input were dropped, the places of the others.
    pub(crate) fn positions(&self) -> Option<&[u32]> {
        self.source.positions.as_deref()
    }

    /// The sum of what the edges `legs` cost before rounding, in the input's units. `None` if no
    /// digits were lost. With `is_trail`, a second leg between two nodes takes another edge.
    pub(crate) fn unrounded_sum(&self, legs: &[Edge], is_trail: bool) -> Option<f64> {
        match (&self.source.unrounded, self.network()) {
            (Unrounded::Same, _) => None,
            (Unrounded::Distances, Network::Points(points)) => {
                let sum: f64 = legs.iter().map(|leg| points.distance(leg.u, leg.v)).sum();
                Some(sum / self.units_per_input_unit())
            }
            _ => Some(self.as_written(legs, is_trail).into_iter().map(Decimal::to_f64).sum()),
        }
    }

    /// Likewise for listed edges by their indices, if the costs before rounding are kept in that order.
    pub(crate) fn unrounded_sum_by_index(&self, edges: &[u32]) -> Option<f64> {
        let Source { unrounded: Unrounded::Listed(written), edge_positions: Some(_), .. } = &self.source
        else {
            return None;
        };
        Some(edges.iter().map(|&edge| written[edge as usize].1.to_f64()).sum())
    }

    /// Whether rounding could hide a noticeably cheaper route than one of these `legs`, whose cost was `unrounded`.
    pub(crate) fn rounding_matters(&self, legs: &[Cost], unrounded: impl FnOnce() -> Option<f64>) -> bool {
        let Some(resolution) = self.resolution() else { return false };
        if let Network::Points(points) = self.network()
            && matches!(points.metric(), Metric::GreatCircle { .. })
            && resolution <= FINEST_ON_GLOBE
        {
            return false;
        }
        let is_doubtful = self.source.scale.is_doubtful;
        let cost: f64 = legs.iter().map(|&leg| self.in_input_units(leg)).sum();
        // This route gains up to half a step on each leg, and another of its length loses as much.
        let doubt = resolution * legs.len() as f64;
        // The unrounded sum of a long route is slow to make, and differs from the cost by less than the doubt.
        if !is_doubtful && doubt <= NOTICEABLE_SHARE * (cost - doubt) {
            return false;
        }
        // No route is cheaper than one that is free.
        unrounded().is_some_and(|sum| sum > 0.0 && (is_doubtful || doubt > NOTICEABLE_SHARE * sum))
    }

    /// Turns a `bound` on the rounded cost of every route into one on the cost as written.
    pub(crate) fn unrounded_bound(&self, bound: Cost) -> Cost {
        // Rounding adds at most half a unit to a leg, and only to one that then costs a unit or more.
        let raised_legs = self.most_legs().min(bound as u64);
        bound - raised_legs.div_ceil(2) as Cost
    }

    /// Whatever the costs and the ends, some cheapest route has no more legs than this.
    fn most_legs(&self) -> u64 {
        let tree = self.node_count() as u64 - 1;
        let required = self.required().len() as u64;
        if self.is_directed() {
            // A path leads to each stop and required street, and one more to the end.
            required + tree * (self.stops().len() as u64 + required + 1)
        } else {
            // Beside the required streets and a spanning tree, the legs form a forest, as a cycle could be left out.
            required + 2 * tree
        }
    }

    /// The costs of `edges` if no cost had been taken for a placeholder. `None` if they are the same.
    pub(crate) fn coarse_costs(&self, edges: &[Edge]) -> Option<Vec<Cost>> {
        let decimals = self.source.scale.coarse_decimals?;
        Some(self.as_written(edges, false).into_iter().map(|cost| cost.units(decimals)).collect())
    }

    /// Of parallel edges that round alike, a leg takes the cheapest; with `is_trail`, the cheapest unused.
    fn as_written(&self, legs: &[Edge], is_trail: bool) -> Vec<Decimal> {
        let decimals = self.decimals();
        let key = |[u, v]: [u32; 2], cost: Cost| {
            let (u, v) = if self.is_directed() { (u, v) } else { (u.max(v), u.min(v)) };
            (u as usize, v as usize, cost)
        };
        let key_of = |leg: &Edge| key([leg.u, leg.v].map(|end| self.position(end)), leg.cost);
        let mut parallels = FxHashMap::<_, Vec<Decimal>>::default();
        if let Unrounded::Listed(edges) = &self.source.unrounded {
            parallels.extend(legs.iter().map(|leg| (key_of(leg), Vec::new())));
            for &(ends, cost) in edges {
                parallels.entry(key(ends, cost.units(decimals))).and_modify(|known| known.push(cost));
            }
            for costs in parallels.values_mut() {
                costs.sort_unstable_by(|a, b| b.by_value(a));
                // An edge may be listed in both directions.
                costs.dedup();
            }
        }
        let written = |leg: &Edge| match (&self.source.unrounded, key_of(leg)) {
            (Unrounded::Triangle(costs), (u, v, _)) if v < u => costs[u * (u - 1) / 2 + v],
            (Unrounded::Square(count, costs), (u, v, _)) if u != v => {
                costs[u * (count - 1) + v - usize::from(v > u)]
            }
            (_, key) => match parallels.get_mut(&key) {
                Some(costs) if is_trail && costs.len() > 1 => costs.remove(costs.len() - 1),
                costs => costs
                    .and_then(|costs| costs.last().copied())
                    .unwrap_or(Decimal::from_units(leg.cost, decimals)),
            },
        };
        legs.iter().map(written).collect()
    }
}
