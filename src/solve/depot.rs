//! Closes an open route in the graph view, through a dummy depot.
//!
//! The depot is one more stop. It is linked to the fixed ends for nothing and, if an end is free, to every other
//! stop at a toll. A solution stands for an open route if it meets the depot just twice, at the fixed ends among
//! them. Any other use pays at least one toll too many, and the toll is above what that could save. So an optimal
//! solution uses the depot rightly, and a bound on the solutions, less the tolls, is a bound on the routes.

use super::job::{Job, Size};
use crate::distances::GraphPaths;
use crate::formulation::{Endpoints, GraphModel, Link, Times, odd_nodes};
use crate::graph::costliest_forest;
use crate::proof::{ModelKind, ProofWriter};
use crate::reduce::{Block, Folded, common_divisor, granularity, mend};
use crate::{Cost, Edge, Variant};

/// The least multiple of `granularity` above `cost`.
pub(super) fn toll_above(cost: Cost, granularity: Cost) -> Cost {
    (cost / granularity + 1) * granularity
}

/// The offset that takes the toll of each free end off again.
pub(super) fn toll_refund(endpoints: Endpoints, toll: Cost) -> Cost {
    -toll * endpoints.free_ends() as Cost
}

/// A block's model with the depot, which a closed route does not need.
pub(super) struct DepotModel<'a> {
    block: &'a Block,
    revisits: bool,
    /// Whether a route from no solution would take too long past a limit. The fallback is as good.
    is_large: bool,
    /// The block's nodes and links, with none required, and then the depot's.
    pub model: GraphModel,
    /// Adds what is prepaid for required links, and takes the tolls off again.
    pub offset: Cost,
    pub toll: Cost,
    /// A solution that truly costs more uses the depot wrongly, or has a needless cycle.
    pub ceiling: Cost,
}

impl<'a> DepotModel<'a> {
    pub fn new(job: &Job, block: &'a Block) -> Self {
        let (endpoints, revisits) = (block.endpoints, job.request.variant == Variant::Revisits);
        let mut with_depot = Self {
            block,
            revisits,
            is_large: job.size == Size::Large,
            model: block.model.clone(),
            offset: 0,
            toll: 0,
            ceiling: Cost::MAX,
        };
        with_depot.offset = with_depot.model.prepay_required();
        if endpoints == Endpoints::Closed {
            return with_depot;
        }
        let toll = if revisits {
            // A wrong use is put right by shortest paths, one for each toll that it pays too many.
            let around = GraphPaths::new(&block.model).by_distance(block.model.stop_nodes());
            let farthest = around.last().map_or(0, |stop| stop.1);
            toll_above(2 * farthest, granularity(&block.model))
        } else if endpoints.free_ends() == 0 || (endpoints == Endpoints::Free && block.model.visit_once) {
            // The degrees leave no wrong use.
            0
        } else {
            // A checker believes that there is no route only if none costs up to all edges together.
            with_depot.ceiling =
                if job.proof.is_some() { total_cost(&block.model) } else { costliest_optimum(&block.model) };
            toll_above(with_depot.ceiling, granularity(&block.model))
        };
        let (depot, fixed) = (block.model.stops.len(), endpoints.fixed());
        // Only required edges can make the best open route end where it starts.
        let may_come_back = endpoints.free_ends() > 0 && !job.instance.required().is_empty();
        let ends = block.model.stop_nodes().filter(|stop| endpoints.free_ends() > 0 || fixed.contains(stop));
        with_depot.model.links.extend(ends.map(|stop| {
            let once = if fixed.contains(&stop) { 0 } else { toll };
            let twice = if may_come_back { once + toll } else { 2 * toll };
            Link { u: stop, v: depot as u32, once, twice: revisits.then_some(twice) }
        }));
        with_depot.model.stops.grow_and_insert(depot);
        (with_depot.offset, with_depot.toll) = (with_depot.offset + toll_refund(endpoints, toll), toll);
        with_depot
    }

    /// A divisor of every solution's cost that the block's own edges show. Folding and the depot may give a greater one.
    pub fn granularity_of_edges(&self) -> Cost {
        match self.block.endpoints {
            Endpoints::Closed => granularity(&self.block.model),
            _ => common_divisor(self.block.model.links.iter().map(|link| link.once)),
        }
    }

    /// Tells `proof` of the model, or of what is left of it if it is `folded`. The block must be one of the instance itself.
    pub fn declare(&self, proof: &ProofWriter, folded: Option<&Folded>) {
        let name = |node: &u32| self.block.nodes.get(*node as usize).copied().unwrap_or(proof.depot());
        let (model, removed) = folded.map_or((&self.model, &[][..]), |it| (&it.core, &it.removed));
        match folded {
            Some(folded) => proof.name_nodes(folded.nodes.iter().map(name)),
            None => proof.name_nodes(self.block.nodes.iter().copied()),
        }
        let folded = removed.iter().map(name).collect();
        let kind = if model.visit_once { ModelKind::Tour } else { ModelKind::Walk { folded } };
        proof.begin_model(kind, self.toll, model.stops.clone());
    }

    /// The solution of the model for a route of the block.
    pub fn close(&self, mut route: Vec<Times>) -> Vec<Times> {
        let block = &self.block.model;
        let ends = Vec::from_iter(odd_nodes(block.stops.len(), &block.steps_of(&route)));
        let to_depot = self.model.links[route.len()..].iter();
        route.extend(to_depot.map(|link| if ends.contains(&link.u) { Times::Once } else { Times::Never }));
        route
    }

    /// The route of the block for a solution of the model. A search that a limit stopped may give
    /// one that uses the depot wrongly, or none; with revisits there is a route even then, unless it has none and is large.
    pub fn open(&self, solution: Option<Vec<Times>>) -> Option<Vec<Times>> {
        if solution.is_none() && self.is_large {
            return None;
        }
        let (Block { model, endpoints, .. }, is_solved) = (self.block, solution.is_some());
        let mut route = solution.unwrap_or_else(|| vec![Times::Never; self.model.links.len()]);
        let to_depot = self.model.links[model.links.len()..].iter().zip(route.split_off(model.links.len()));
        let mut ends: Vec<_> = to_depot.flat_map(|(link, times)| vec![link.u; times as usize]).collect();
        for link in model.required.ones() {
            route[link] = if route[link] == Times::Once { Times::Once } else { Times::Twice };
        }
        let fixed = endpoints.fixed();
        if is_solved && ends.len() <= 2 && fixed.iter().all(|anchor| ends.contains(anchor)) {
            return Some(route);
        }
        ends.retain(|end| !fixed.contains(end));
        ends.truncate(endpoints.free_ends());
        ends.extend(fixed);
        self.revisits.then(|| {
            mend(model, &mut route, &ends, |_| true);
            route
        })
    }
}

/// If there is a route with no doubling, one costs no more than this.
///
/// A route with no needless cycle splits into two forests, or one if no node repeats.
fn costliest_optimum(model: &GraphModel) -> Cost {
    let costlier_passage =
        |&Link { u, v, once, twice }: &Link| Edge { u, v, cost: twice.map_or(once, |twice| twice - once) };
    let forest = costliest_forest(model.stops.len(), model.links.iter().map(costlier_passage));
    total_cost(model).min(forest * if model.visit_once { 1 } else { 2 })
}

fn total_cost(model: &GraphModel) -> Cost {
    model.links.iter().map(|link| link.twice.unwrap_or(link.once)).fold(0, Cost::saturating_add)
}
