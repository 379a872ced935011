//! One-way arcs and asymmetric costs: small instances against Held-Karp, and larger ones across the views.

use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};

use fastrand::Rng;
use graphical_tsp::workbench::generate::{grid, road};
use graphical_tsp::{
    Cost, Edge, Ends, Error, Family, Instance, Network, Outcome, Problem, Settings, Status, StopReason,
    Variant, View, solve,
};

use crate::check::{any_settings, assert_exact, settings};
use crate::generate::{complete, instance, pick, problem, seeds, sparse, with_directions};
use crate::oracle::optimum;
use crate::random::with_few_stops;

fn arcs(node_count: u32, arcs: impl IntoIterator<Item = (u32, u32, Cost)>) -> Instance {
    instance(node_count, Network::Arcs(arcs.into_iter().map(|(u, v, cost)| Edge { u, v, cost }).collect()))
}

/// At least a third of the cases must have a route.
fn agree(cases: u64, variant: Variant, make: impl Fn(&mut Rng) -> Instance) {
    let mut balance = 0;
    for mut rng in seeds(cases) {
        let undirected = make(&mut rng);
        let instance = with_directions(&mut rng, &undirected);
        let problem = problem(&mut rng, &instance, variant);
        let optimum = optimum(&instance, &problem);
        let outcome = assert_exact(&instance, &any_settings(&mut rng, &instance, problem), optimum);
        assert!(variant == Variant::VisitOnce || outcome.cut_off.is_empty() == optimum.is_some());
        balance += if optimum.is_some() { 2 } else { -1 };
    }
    assert!(balance > 0, "{balance}");
}

#[test]
fn revisits_on_mixed_graphs() {
    agree(2000, Variant::Revisits, |rng| sparse(rng, 11, 30));
}

#[test]
fn revisits_on_mixed_graphs_with_steiner_nodes() {
    agree(2001, Variant::Revisits, |rng| with_few_stops(&mut rng.fork(), sparse(rng, 18, 40)));
}

#[test]
fn revisits_on_matrices() {
    agree(600, Variant::Revisits, |rng| complete(rng, 10));
    agree(400, Variant::Revisits, |rng| with_few_stops(&mut rng.fork(), complete(rng, 13)));
}

#[test]
fn visit_once() {
    agree(1500, Variant::VisitOnce, |rng| sparse(rng, 8, 30));
    agree(601, Variant::VisitOnce, |rng| complete(rng, 11));
}

/// Only the middle arc leads back, so it is taken once for each of the stops beside it.
#[test]
fn an_arc_may_be_taken_once_for_each_stop() {
    let petals = (2..30).flat_map(|stop| [(1, stop, 1), (stop, 0, 1)]);
    let instance = arcs(30, petals.chain([(0, 1, 100)]));
    for view in [View::Graph, View::Paths] {
        let mut settings = settings(Problem::default());
        settings.view = view;
        assert_exact(&instance, &settings, Some(28 * 102));
    }
}

#[test]
fn the_stops_that_are_cut_off_are_named_by_their_fault() {
    // 0 leads into the ring 1, 2, 3, which leads to 4 and to 5.
    let instance = arcs(6, [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 1, 1), (3, 4, 1), (2, 5, 1)]);
    let faults = |start, ends| {
        let mut problem = Problem::default();
        (problem.start, problem.ends) = (start, ends);
        let Outcome { cut_off, cannot_be_reached, cannot_be_left, .. } =
            assert_exact(&instance, &settings(problem), None);
        [cut_off, cannot_be_reached, cannot_be_left]
    };
    assert_eq!(faults(None, Ends::Closed), [vec![0, 4, 5], vec![0], vec![4, 5]]);
    assert_eq!(faults(Some(0), Ends::At(4)), [vec![5], vec![], vec![5]]);
    assert_eq!(faults(Some(1), Ends::At(5)), [vec![0, 4], vec![0], vec![4]]);
    assert_eq!(faults(Some(4), Ends::At(0))[1], [0, 1, 2, 3, 5]);
}

#[test]
fn what_has_no_directed_meaning_or_could_overflow_is_refused() {
    let refusal = |instance: &Instance, change: fn(&mut Settings)| {
        let mut settings = settings(Problem::default());
        change(&mut settings);
        let Err(Error::Invalid(message)) = solve(instance, &settings) else { panic!("it was not refused") };
        message
    };
    let ring = |count, cost| arcs(count, (0..count).map(|u| (u, (u + 1) % count, cost)));
    assert!(refusal(&ring(3, 1), |settings| settings.plain = true).contains("plain method"));
    assert!(
        refusal(&ring(3, 1), |settings| settings.problem.variant = Variant::NoDoubling).contains("doubling")
    );
    assert!(refusal(&ring(3000, Instance::MAX_COST), |_| ()).contains("once for each stop"));
}

#[test]
fn a_long_one_way_ring_needs_no_table_and_no_recursion() {
    let instance = arcs(30_000, (0..30_000).map(|u| (u, (u + 1) % 30_000, 2)));
    for (variant, ends, cost) in [
        (Variant::Revisits, Ends::Closed, 60_000),
        (Variant::VisitOnce, Ends::Closed, 60_000),
        (Variant::Revisits, Ends::Open, 59_998),
    ] {
        let mut problem = Problem::default();
        (problem.variant, problem.ends) = (variant, ends);
        assert_eq!(solve(&instance, &settings(problem)).unwrap().lower_bound, Some(cost));
    }
}

/// The route is shown before the table is begun, so an interrupt at that moment leaves no time for any other.
#[test]
fn a_good_route_comes_before_a_slow_table() {
    let mut rng = Rng::with_seed(1);
    let mut instance = with_directions(&mut rng, &grid(110, 110, 9, 1).unwrap().instance);
    let mut hasty = settings(Problem::default());
    hasty.time_limit = Some(Default::default());
    let cut_off = solve(&instance, &hasty).unwrap().cut_off;
    instance
        .set_stops((0..110 * 110).filter(|stop| rng.u8(..10) == 0 && !cut_off.contains(stop)).collect())
        .unwrap();
    let nearest_first = solve(&instance, &hasty).unwrap().route.unwrap().cost;

    let mut settings = settings(Problem::default());
    let interrupt = settings.interrupt.clone();
    let fallback = OnceLock::new();
    settings.observer = Some(Arc::new(move |now| {
        let beats_fallback = now.best_cost.is_some_and(|cost| cost < *fallback.get_or_init(|| cost));
        interrupt.fetch_or(beats_fallback, Ordering::Relaxed);
    }));
    let outcome = solve(&instance, &settings).unwrap();
    assert_eq!(outcome.stop_reason, Some(StopReason::Interrupted));
    assert!(outcome.stats.lp_solves < 100 && 10 * outcome.route.unwrap().cost < 9 * nearest_first);
}

/// An edge list of nearly all pairs is solved as a matrix, and a matrix with few useful entries as arcs.
#[test]
fn dense_arcs_and_sparse_matrices_change_their_form_and_keep_their_optimum() {
    for mut rng in seeds(6) {
        let (count, share) = (110, pick(&mut rng, &[0.03, 0.9]));
        let pairs = (0..count).flat_map(|u| (0..count).map(move |v| (u, v)));
        let costs = Vec::from_iter(
            pairs.map(|(u, v)| (u, v, (v == (u + 1) % count || rng.f64() < share).then(|| rng.i64(1..1000)))),
        );
        let listed = arcs(count, costs.iter().filter_map(|&(u, v, cost)| Some((u, v, cost?))));
        let cost = |u, v| costs[(u * count + v) as usize].2.unwrap_or(10_000_000);
        let matrix = instance(
            count,
            Network::Matrix(graphical_tsp::Matrix::directed_from_fn(count as usize, cost).unwrap()),
        );
        let mut on_arcs = settings(problem(&mut rng, &listed, Variant::Revisits));
        let usual = on_arcs.clone();
        on_arcs.view = View::Graph;
        let optimum = solve(&listed, &on_arcs).unwrap().lower_bound;
        assert_exact(&listed, &usual, optimum);
        assert_exact(&matrix, &usual, optimum);
    }
}

/// Beyond exhaustive search, where cuts build on cuts. The audit holds each cut against the route of a search that
/// has only subtour cuts.
#[test]
fn streets_give_one_optimum_in_both_views() {
    let mut applied = [0; 2];
    for mut rng in seeds(40) {
        let generated =
            if rng.bool() { road(rng.u32(60..110), rng.u64(..)) } else { grid(7, 9, 9, rng.u64(..)) };
        let mut instance = with_directions(&mut rng, &generated.unwrap().instance);
        let mut simple = settings(Problem::default());
        (simple.view, simple.cuts) = (View::Graph, Some(vec![Family::Subtour]));
        let cut_off = solve(&instance, &simple).unwrap().cut_off;
        instance
            .set_stops(instance.stops().iter().copied().filter(|stop| !cut_off.contains(stop)).collect())
            .unwrap();
        simple.problem.ends = pick(&mut rng, &[Ends::Closed, Ends::Closed, Ends::Open]);
        let simple_outcome = solve(&instance, &simple).unwrap();
        assert_eq!(simple_outcome.status, Status::Optimal);
        for (view, applied) in [View::Graph, View::Paths].into_iter().zip(&mut applied) {
            let mut strong = settings(simple.problem);
            (strong.view, strong.no_heuristics) = (view, rng.bool());
            strong.audit_walk = simple_outcome.route.clone().map(|route| route.walk);
            let families = assert_exact(&instance, &strong, simple_outcome.lower_bound).stats.separators;
            *applied += families
                .iter()
                .filter(|family| family.name == "zero-half")
                .map(|family| family.applied)
                .sum::<u64>();
        }
    }
    assert!(applied.iter().all(|&applied| applied > 1000), "{applied:?}");
}
