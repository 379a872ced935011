//! Files with decimal costs and a huge one for absent edges, against the optimum of the costs as written.

use std::fs;

use graphical_tsp::{Cost, Ends, Status, StopReason, Variant, input};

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
