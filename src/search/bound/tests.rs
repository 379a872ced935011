//! The exact bound, pricing, elimination and the Farkas proof.

use fastrand::Rng;

use super::duals::{Duals, Fixed, ONE, ceil_to_cost, fixed};
use super::pricing::{Pass, price};
use super::unlisted::Potentials;
use crate::Cost;
use crate::formulation::{GraphModel, Link};
use crate::highs::LpStatus;
use crate::model::Model;
use crate::search::lp::{Domain, POSITIVE, Variable, ZERO};
use crate::search::test_models::*;

/// Every edge of the model, within its first bounds.
fn all_edges(model: &Model) -> Domain {
    let count = model.node_count();
    let links = match model {
        Model::Graph(graph) => graph.links.clone(),
        Model::Flow(flow) => flow.links(),
        Model::Paths(distances) => {
            let pairs = (0..count as u32).flat_map(|v| (0..v).map(move |u| (u, v)));
            let pairs = pairs.filter(|&(u, v)| distances.has_edge(u, v));
            pairs.map(|(u, v)| Link { u, v, once: distances.direct(u, v), twice: None }).collect()
        }
    };
    let mut domain = Domain::new(model, links, true);
    for (u, v) in model.required_edges() {
        domain.restrict(domain.find(u, v, false).unwrap(), POSITIVE).unwrap();
    }
    domain
}

fn bound_over(domain: &Domain, duals: &Duals) -> Fixed {
    let reduced = duals.reduced_costs(domain);
    duals.bound(domain, |variable| reduced[variable.index()])
}

#[test]
fn bounds_round_up_and_saturate() {
    assert_eq!([fixed(7), fixed(7) + 1, fixed(-7) - 1, 1 - ONE].map(ceil_to_cost), [7, 8, -7, 0]);
    assert!((Cost::MAX / 4..Cost::MAX / 2).contains(&ceil_to_cost(Fixed::MAX / 2)));
}

#[test]
fn the_optimal_duals_prove_the_value_of_the_lp() {
    let mut rows = 0;
    for (_, model) in small_models() {
        with_lp(&model, |mut lp| {
            add_cuts(&mut lp);
            rows += lp.rows().len();
            let duals = Duals::new(&lp, lp.duals(), 1.0);
            let exact = bound_over(&lp.domain, &duals) as f64 / ONE as f64;
            // The LP's costs are discounted, by far less than a unit in all.
            assert!((-1e-6..0.1).contains(&(exact - lp.objective())), "{exact} for {}", lp.objective());
        });
    }
    assert!(rows > 60);
}

#[test]
fn no_multipliers_give_a_bound_above_the_optimum() {
    for (mut rng, model) in small_models() {
        let (optimum, edges) = (all_routes(&model)[0].cost, all_edges(&model));
        with_lp(&model, |mut lp| {
            add_cuts(&mut lp);
            for noise in [1e-7, 1e-3, 0.5, 30.0, 1e40, f64::NAN].repeat(8) {
                let mut spoil =
                    |dual: &f64| if rng.bool() { dual + noise * (rng.f64() - 0.5) } else { *dual };
                let multipliers: Vec<_> = lp.duals().iter().map(&mut spoil).collect();
                assert!(bound_over(&edges, &Duals::new(&lp, &multipliers, 1.0)) <= fixed(optimum));
            }
        });
    }
}

#[test]
fn the_quick_estimate_never_overstates_a_reduced_cost() {
    let (mut dominoes, mut zero_half_cuts, mut local_cuts) = (0, 0, 0);
    for seed in 0..80 {
        let mut rng = Rng::with_seed(seed);
        let model = if seed < 40 { random_tour(&mut rng, 40) } else { random_directed_tour(&mut rng, 30) };
        let edges = all_edges(&model);
        with_lp(&model, |mut lp| {
            add_cuts(&mut lp);
            dominoes += lp.rows().iter().map(|row| row.cut.dominoes().len()).sum::<usize>();
            zero_half_cuts += lp.rows().iter().filter(|row| !row.cut.subtours().is_empty()).count();
            local_cuts += lp.rows().iter().filter(|row| row.cut.metric().is_some()).count();
            let multipliers: Vec<_> = lp.duals().iter().map(|dual| dual + rng.f64()).collect();
            let duals = Duals::new(&lp, &multipliers, 1.0);
            let (potentials, activities) = (Potentials::new(&duals), duals.activities(&edges));
            for y in edges.live() {
                let &Link { u, v, .. } = edges.link(y);
                assert!(activities[y.index()] <= potentials.max_activity(u, v));
                assert!(
                    potentials.max_activity(u, v)
                        <= potentials.of_node[u as usize] + potentials.of_node[v as usize]
                );
            }
        });
    }
    assert!(
        dominoes > 0 && zero_half_cuts > 0 && local_cuts > 0,
        "{dominoes}, {zero_half_cuts}, {local_cuts}"
    );
}

#[test]
fn pricing_reaches_the_value_of_the_lp_on_all_pairs() {
    for mut rng in (0..40).map(Rng::with_seed) {
        let tour = random_tour(&mut rng, 30);
        let links = all_edges(&tour).table.links.clone();
        let listed = Model::Graph(GraphModel::new(tour.stops(), links, true));
        let mut value = 0;
        with_lp(&listed, |mut lp| {
            let missing = lp.domain.live().filter(|&variable| lp.column_of(variable).is_none());
            lp.add_variables(&Vec::from_iter(missing)).unwrap();
            assert_eq!(lp.solve("price"), LpStatus::Optimal);
            value = (lp.objective() - 1e-6).ceil() as Cost;
        });
        for target in [value, value + 3, 10_000] {
            with_lp(&tour, |mut lp| {
                assert!(lp.domain.table.links.len() <= 60);
                let bounds = solve_and_price(&mut lp, target);
                assert!(bounds.iter().all(|&bound| bound <= value), "{bounds:?} for {value}");
                assert_eq!(bounds.last(), Some(&value));
            });
        }
    }
}

#[test]
fn without_a_scan_of_the_unlisted_pairs_there_is_no_bound() {
    with_lp(&random_tour(&mut Rng::with_seed(1), 30), |mut lp| {
        let pass = Pass {
            status: lp.solve("price"),
            target: 10_000,
            scans: false,
            eliminates: true,
            removes_columns: false,
        };
        assert_eq!(price(&mut lp, pass).unwrap().bound, None);
    });
}

#[test]
fn elimination_keeps_every_route_within_the_target() {
    let (mut excluded, mut fixed_at_one) = (0, 0);
    for (mut rng, model) in small_models() {
        let routes = all_routes(&model);
        let target = routes[rng.usize(..3)].cost;
        with_lp(&model, |mut lp| {
            add_cuts(&mut lp);
            solve_and_price(&mut lp, target);
            let domain = &lp.domain;
            fixed_at_one += domain.live().filter(|&variable| domain.must_be_positive(variable)).count();
            for route in routes.iter().filter(|route| !domain.admits(&point_of(lp.context, route))) {
                assert!(route.cost > target);
                excluded += 1;
            }
        });
    }
    assert!(excluded > 10_000 && fixed_at_one > 20, "{excluded}, {fixed_at_one}");
}

#[test]
fn a_dual_ray_closes_a_node_only_if_it_holds_no_route() {
    let (mut closed, mut rescued) = (0, 0);
    for (mut rng, model) in small_models() {
        let routes = all_routes(&model);
        for _ in 0..20 {
            with_lp(&model, |mut lp| {
                let decided: Vec<Variable> = lp.domain.live().filter(|_| rng.u8(..5) < 2).collect();
                decided.into_iter().for_each(|variable| {
                    _ = lp.restrict(variable, if rng.u8(..3) == 0 { POSITIVE } else { ZERO }).unwrap()
                });
                let best = routes.iter().find(|route| lp.domain.admits(&point_of(lp.context, route)));
                if lp.solve("price") != LpStatus::Infeasible {
                    return;
                }
                let target = lp.context.ceiling;
                let bound = solve_and_price(&mut lp, target).into_iter().max().unwrap();
                assert!(best.is_none_or(|best| bound <= best.cost));
                if lp.solve("price") == LpStatus::Infeasible {
                    assert!(bound > target, "an LP that no column mends must be proved infeasible");
                    closed += 1;
                } else {
                    rescued += 1;
                }
            });
        }
    }
    assert!(closed > 30 && rescued > 30, "{closed}, {rescued}");
}
