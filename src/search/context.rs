//! What stays the same through one search.

use fixedbitset::FixedBitSet;

use super::families::Families;
use crate::control::Control;
use crate::model::Model;
use crate::{Branching, Cost, Settings};

/// HiGHS's tolerances suit costs up to about this; larger ones are scaled down for it.
const LARGEST_LP_COST: f64 = (1 << 20) as f64;

pub(super) struct Context<'a> {
    pub model: &'a Model,
    pub control: &'a Control,
    pub block: usize,
    pub stops: FixedBitSet,
    pub degree_is_two: bool,
    /// Every route's cost is a multiple of this.
    pub granularity: Cost,
    /// How many of the model's units make one unit of the LP.
    pub cost_unit: f64,
    pub families: Families,
    pub branching: Branching,
    pub plain: bool,
    /// Only the LP is wanted, so nothing may rest on integrality.
    pub is_relaxed: bool,
    pub seed: u64,
}

impl<'a> Context<'a> {
    /// `typical_cost` is that of a dear edge among those that a route would take.
    pub fn new(model: &'a Model, settings: &Settings, control: &'a Control, typical_cost: Cost) -> Self {
        let (stops, degree_is_two) = match model {
            Model::Graph(graph) => (graph.stops.clone(), graph.visit_once),
            Model::Tour(distances) => {
                let mut stops = FixedBitSet::with_capacity(distances.node_count());
                stops.insert_range(..);
                (stops, true)
            }
        };
        Self {
            model,
            control,
            block: 0,
            stops,
            degree_is_two,
            granularity: 1,
            cost_unit: (typical_cost as f64 / LARGEST_LP_COST).max(1.0).log2().ceil().exp2(),
            families: Families::for_search(model, settings),
            branching: settings.branching,
            plain: settings.plain,
            is_relaxed: false,
            seed: settings.seed,
        }
    }

    pub fn node_count(&self) -> usize {
        self.stops.len()
    }

    pub fn least_degree(&self, node: u32) -> i32 {
        2 * i32::from(self.stops.contains(node as usize))
    }

    /// How many columns a lean LP has.
    pub fn column_budget(&self) -> usize {
        let per_node = if self.degree_is_two { 2.5 } else { 8.0 };
        100 + (per_node * self.node_count() as f64) as usize
    }

    pub fn pool_capacity(&self) -> usize {
        (1000 + 2 * self.node_count()).min(20_000)
    }

    /// The least cost that a route can have if none is cheaper than `bound`.
    pub fn round_up(&self, bound: Cost) -> Cost {
        bound + (-bound).rem_euclid(self.granularity)
    }
}
