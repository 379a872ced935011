//! Tiny discounts on the LP's costs, which break ties the same way in every solve.
//!
//! HiGHS draws a new perturbation for each solve. Where many edges cost the same, its point then jumps about the optimal
//! face, and each jump wants cuts of its own. These discounts stay put, and the largest go to the incumbent's edges, so
//! that the point rests on the incumbent wherever that costs nothing.
//!
//! The exact bound is computed from the true costs. As none of them is below its discounted cost, that bound is at least
//! the LP's value.

use std::sync::Arc;

use gtsp_separators::Graph;

use crate::formulation::Link;
use crate::search::context::Context;
use crate::search::params;

#[derive(Clone)]
pub(crate) struct Perturbation {
    /// The greatest random discount, in the model's units.
    noise: f64,
    /// The incumbent's edges.
    pub favoured: Option<Arc<Graph>>,
}

impl Perturbation {
    /// `None` where the LP's own value is wanted, or the discounts would drown in its tolerance.
    pub fn new(context: &Context, favoured: Option<Arc<Graph>>) -> Option<Self> {
        let noise = context.cost_noise;
        let tolerance = params::dual_tolerance(context.cost_unit) * context.cost_unit;
        let is_felt = noise >= params::MIN_NOISE_OVER_TOLERANCE * tolerance;
        (is_felt && !context.is_relaxation).then_some(Self { noise, favoured })
    }

    /// Says whether `edges` are others than before.
    pub fn favour(&mut self, edges: Option<Arc<Graph>>) -> bool {
        let before = std::mem::replace(&mut self.favoured, edges);
        before.as_ref().map(Arc::as_ptr) != self.favoured.as_ref().map(Arc::as_ptr)
    }

    /// For each passage of `link`.
    pub fn discount(&self, link: &Link) -> f64 {
        let (low, high) = (link.u.min(link.v), link.u.max(link.v));
        let random = fastrand::Rng::with_seed(u64::from(low) << 32 | u64::from(high)).f64();
        let is_favoured = self.favoured.as_ref().is_some_and(|edges| edges.find_edge(low, high).is_some());
        self.noise * (random + if is_favoured { params::INCUMBENT_DISCOUNT } else { 0.0 })
    }
}
