//! Routes that are known before a search, recast for each model that the solve goes through.

use super::order::{legs, visiting_order, walk_legs};
use crate::control::Control;
use crate::distances::GraphPaths;
use crate::formulation::{Endpoints, GraphModel, Step, Times, euler_walk, odd_nodes};
use crate::{Cost, Variant};

/// The known routes, in the form that one stage of the solve needs.
pub(super) struct Known<Form> {
    /// The best route so far.
    pub start: Option<Form>,
    /// The route of an audit, and what it costs within this part of the instance. Recasting it
    /// must never make it costlier, or a reduction has lost it.
    pub audited: Option<(Form, Cost)>,
}

impl<Form> Known<Form> {
    pub fn none() -> Self {
        Self { start: None, audited: None }
    }

    pub fn map<Other>(&self, recast: impl Fn(&Form) -> Other) -> Known<Other> {
        let audited = self.audited.as_ref().map(|(route, cost)| (recast(route), *cost));
        Known { start: self.start.as_ref().map(recast), audited }
    }

    /// For a `recast` that may take long. If `control` stops that, the search has to do without its start. An audit would fail
    /// without its route, and so knows no limit.
    pub fn map_in_time<Other>(
        &self,
        control: &Control,
        recast: impl Fn(&Form, &Control) -> Option<Other>,
    ) -> Known<Other> {
        let audited = self
            .audited
            .as_ref()
            .map(|(route, cost)| (recast(route, &Control::unlimited()).expect("no limit is set"), *cost));
        Known { start: self.start.as_ref().and_then(|route| recast(route, control)), audited }
    }
}

impl Known<Vec<u32>> {
    pub fn as_slices(&self) -> Known<&[u32]> {
        Known {
            start: self.start.as_deref(),
            audited: self.audited.as_ref().map(|(walk, cost)| (&walk[..], *cost)),
        }
    }
}

/// A route of `model` that costs no more than `walk`, which lists those of its nodes that `model` has. `None` if
/// `control` stopped the work.
pub(super) fn times_along(
    model: &GraphModel,
    endpoints: Endpoints,
    variant: Variant,
    walk: &[u32],
    control: &Control,
) -> Option<Vec<Times>> {
    if variant == Variant::Revisits {
        // The walk's own edges may have been reduced away, but shortest paths do no worse.
        let stops = Vec::from_iter(model.stop_nodes());
        let indices = endpoints.renamed(|end| stops.partition_point(|&stop| stop < end) as u32);
        let order = visiting_order(walk, &stops, indices).into_iter().map(|index| stops[index as usize]);
        return walk_legs(&GraphPaths::new(model), model, &legs(&Vec::from_iter(order), endpoints), control);
    }
    let pairs = without_needless_return(walk, endpoints).windows(2);
    Some(model.times_of(pairs.map(|pair| Step::once((pair[0], pair[1])))))
}

/// An open route has two different ends in every model, so one that comes back loses its last step.
fn without_needless_return(walk: &[u32], endpoints: Endpoints) -> &[u32] {
    let comes_back = endpoints != Endpoints::Closed && walk.len() > 1 && walk.first() == walk.last();
    &walk[..walk.len() - usize::from(comes_back)]
}

/// A route of `model` as a walk, which begins at the first fixed end if there is one.
pub(super) fn walk_of(model: &GraphModel, endpoints: Endpoints, times: &[Times]) -> Vec<u32> {
    let (steps, node_count) = (model.steps_of(times), model.stops.len());
    let start =
        endpoints.fixed().into_iter().chain(odd_nodes(node_count, &steps)).chain(model.stop_nodes()).next();
    euler_walk(node_count, &steps, start.unwrap_or(0), false)
}
