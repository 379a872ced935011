//! Files with decimal costs and a huge one for absent edges, against the optimum of the costs as written.

use std::fs;

use graphical_tsp::{Cost, Ends, Instance, Settings, Status, StopReason, Variant, input, solve};

use crate::check::{any_settings, assert_exact, assert_sound};
use crate::generate::{pick, problem, seeds, thin_stops};
use crate::oracle::{edges, optimum};

#[test]
fn placeholders_coarsen_no_other_cost() {
    let (folder, mut needed, mut unproved) = (tempfile::tempdir().unwrap(), 0, 0);
    let path = folder.path().join("graph");
    for mut rng in seeds(800) {
        let variant = pick(&mut rng, &[Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce]);
        let count = if variant == Variant::NoDoubling { rng.usize(4..=6) } else { rng.usize(4..=9) };
        let placeholders =
            pick(&mut rng, &[&[999_999_999][..], &[100_000_000_000], &[999_999_999, 2_147_483_647]]);
        // In thousandths. With a single placeholder, one node may have no real edge.
        let mut costs = vec![vec![0 as Cost; count]; count];
        let is_lonely = placeholders.len() == 1 && rng.bool();
        let is_directed = variant != Variant::NoDoubling && rng.u8(..3) == 0;
        let parents = Vec::from_iter((0..count).map(|u| rng.usize(..u.max(1))));
        for (u, v) in (0..count).flat_map(|u| (0..u).map(move |v| (u, v))) {
            let is_real = (v == parents[u] || rng.u8(..3) == 0) && !(is_lonely && u == count - 1);
            let cost = if is_real { 2 * rng.i64(250..1000) + 1 } else { 1000 * pick(&mut rng, placeholders) };
            (costs[u][v], costs[v][u]) = (cost, cost + if is_directed && is_real { 2 } else { 0 });
        }
        let cell = |u: usize, v: usize| format!("{}.{:03}", costs[u][v] / 1000, costs[u][v] % 1000);
        let mut options = input::Options::default();
        options.format = Some(pick(&mut rng, &[input::Format::Matrix, input::Format::Edges]));
        options.directed = is_directed && options.format == Some(input::Format::Edges);
        let others = |u| (0..if is_directed { count } else { u }).filter(move |&v| v != u);
        let line = |u| match options.format {
            Some(input::Format::Matrix) => {
                (0..count).map(|v| cell(u, v)).collect::<Vec<_>>().join(",") + "\n"
            }
            _ => others(u).map(|v| format!("{u},{v},{}\n", cell(u, v))).collect(),
        };
        fs::write(&path, (0..count).map(line).collect::<String>()).unwrap();

        let mut instance = input::read(&path, &options).unwrap().instance;
        assert_eq!((instance.decimals(), instance.resolution()), (3, None));
        let given = |node: u32| match options.format {
            Some(input::Format::Matrix) => node as usize,
            _ => instance.names()[node as usize].parse().unwrap(),
        };
        assert!(edges(&instance).iter().all(|edge| edge.cost == costs[given(edge.u)][given(edge.v)]));
        if variant == Variant::Revisits && rng.bool() {
            thin_stops(&mut rng, &mut instance, 8);
        }
        let problem = problem(&mut rng, &instance, variant);
        let (mut settings, optimum) =
            (any_settings(&mut rng, &instance, problem), optimum(&instance, &problem));
        let needs_one = optimum > Some(1_000_000);
        needed += usize::from(needs_one && problem.ends == Ends::Closed);
        let folder = tempfile::tempdir().unwrap();
        settings.checkpoint = Some(folder.path().join("saved"));
        let outcome = assert_sound(&instance, &settings, optimum);
        let route = outcome.route.unwrap();
        if outcome.status != Status::Optimal {
            assert!(needs_one && placeholders.len() > 1 && route.cost - outcome.lower_bound.unwrap() < 1000);
            assert_eq!(outcome.stop_reason, Some(StopReason::PrecisionLimit));
            unproved += 1;
            continue;
        }
        settings.resume = settings.checkpoint.take().filter(|_| rng.bool());
        settings.audit_walk = Some(route.walk);
        assert_exact(&instance, &settings, optimum);
    }
    assert!(needed > 50 && unproved > 0, "{needed}, {unproved}");
}

#[test]
fn a_bound_that_allows_for_rounding_holds_for_the_costs_as_written() {
    let mut hidden = 0;
    for mut rng in seeds(200) {
        let is_directed = rng.bool();
        // Two huge edges beside the stops leave the others only whole units.
        let mut tenths =
            vec![(6, 7, 9e11), (7, 6, 9e11), (5, 6, 8e11), (6, 5, 8e11), (0, 1, 14.0), (1, 0, 15.0)];
        for u in 0..6 {
            for v in [(u + 1) % 6, rng.u32(..6)] {
                tenths.push((u, v, f64::from(rng.u8(5..40))));
            }
        }
        let instance_of = |edges: Vec<(u32, u32, f64)>| {
            let instance = if is_directed { Instance::from_arcs(edges) } else { Instance::from_edges(edges) };
            let mut instance = instance.unwrap();
            instance.set_stops(vec![0, 2, 3, 5]).unwrap();
            instance
        };
        let rounded = instance_of(tenths.iter().map(|&(u, v, cost)| (u, v, cost / 10.0)).collect());
        let exact = instance_of(tenths.iter().map(|&(u, v, cost)| (u, v, cost.min(1e6))).collect());
        assert_eq!(rounded.resolution(), Some(1.0));

        let settings = Settings::default();
        let optimum = optimum(&exact, &settings.problem).unwrap();
        let outcome = solve(&rounded, &settings).unwrap();
        assert_eq!(outcome.status, Status::Feasible);
        assert_eq!(outcome.stop_reason, Some(StopReason::PrecisionLimit));
        assert!(10 * outcome.lower_bound.unwrap() <= optimum, "{tenths:?}");
        hidden += usize::from(10 * outcome.route.unwrap().cost > optimum);
    }
    assert!(hidden > 20, "{hidden}");
}
