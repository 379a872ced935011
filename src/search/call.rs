//! What separators and branching rules are told about the LP whose point they are given.

use std::sync::OnceLock;

use gtsp_separators::{Call, Price, PricedEdge, Prices};

use super::bound::{Duals, to_f64};
use super::lp::{Domain, NodeLp, Variable};

/// Where in the search a point was found.
#[derive(Clone, Copy, Default)]
pub(super) struct Occasion {
    pub depth: usize,
    pub round: usize,
    pub seed: u64,
}

/// Gives `plug_in` the [`Call`] for the last solution of `lp`.
pub(super) fn with_call<T>(lp: &NodeLp, occasion: Occasion, plug_in: impl FnOnce(&Call) -> T) -> T {
    let context = lp.context;
    let should_stop = || context.control.should_stop();
    let tight_cuts: Vec<_> =
        lp.tight_rows().filter(|(row, _)| !row.is_decision()).map(|(row, _)| &*row.cut).collect();
    // No built-in family looks at prices.
    let has_users = context.separators.has_users() || context.strategy.branching_rule.is_some();
    let prices = has_users.then(|| LazyPrices {
        domain: &lp.domain,
        duals: Duals::of_solution(lp),
        edges: OnceLock::new(),
    });

    let mut call = Call::new(occasion.seed, &should_stop);
    (call.depth, call.round) = (occasion.depth, occasion.round);
    call.degrees_are_fixed = context.degree_is_two;
    call.is_directed = context.model.is_directed();
    call.tight_cuts = &tight_cuts;
    call.edges = lp.all_edges(occasion.depth);
    if let Some(prices) = &prices {
        call.prices = prices;
    }
    plug_in(&call)
}

/// They take as long as a pass of pricing, which would distort the times of a plug-in that never asks.
struct LazyPrices<'a> {
    domain: &'a Domain,
    duals: Duals,
    edges: OnceLock<Vec<PricedEdge>>,
}

impl Prices for LazyPrices<'_> {
    fn edges(&self) -> &[PricedEdge] {
        self.edges.get_or_init(|| {
            let (domain, reduced) = (self.domain, self.duals.reduced_costs(self.domain));
            let price = |variable: Variable| {
                let reduced_cost = to_f64(reduced[variable.index()]);
                domain.may_be_positive(variable).then(|| Price { cost: domain.cost(variable), reduced_cost })
            };
            let priced = (0..).zip(&domain.table.links).map(|(edge, link)| {
                let [y, z] = [false, true].map(|twice| price(Variable::new(edge, twice)));
                PricedEdge { u: link.u.min(link.v), v: link.u.max(link.v), y, z }
            });
            let mut edges: Vec<_> = priced.filter(|edge| edge.y.is_some() || edge.z.is_some()).collect();
            edges.sort_unstable_by_key(|edge| (edge.u, edge.v));
            edges
        })
    }
}
