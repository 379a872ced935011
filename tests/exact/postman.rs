//! Required edges: small graphs against a search over all states, and larger ones across the methods.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use fastrand::Rng;
use graphical_tsp::workbench::generate::{grid, road};
use graphical_tsp::{
    Cost, Edge, Ends, Error, Instance, Network, Problem, Progress, RouteFault, Settings, Status, StopReason,
    Street, Variant, check_route, check_route_along, input, solve,
};

use crate::check::{any_settings, assert_exact, assert_sound, settings};
use crate::generate::{costs, instance, listed, pick, problem, seeds, sparse};

fn edges(instance: &Instance) -> &[Edge] {
    let (Network::Sparse(edges) | Network::Arcs(edges)) = instance.network() else { panic!("no list") };
    edges
}

/// A shortest path among the states: a node, and the streets and stops that are done.
fn optimum(instance: &Instance, problem: &Problem) -> Option<Cost> {
    let (streets, stops) = (instance.required(), instance.stops());
    let of_node =
        |node| stops.iter().position(|&stop| stop == node).map_or(0, |index| 1 << (streets.len() + index));
    let of_edge =
        |edge| streets.iter().position(|it| it.edges().any(|own| own == edge)).map_or(0, |index| 1 << index);
    let from = |start: u32| {
        let (mut queue, mut settled) =
            (BinaryHeap::from([Reverse((0, start, of_node(start)))]), HashSet::new());
        let end = match problem.ends {
            Ends::Closed => Some(start),
            Ends::At(end) => Some(end),
            _ => None,
        };
        while let Some(Reverse((cost, node, done))) = queue.pop() {
            if done == (1 << (streets.len() + stops.len())) - 1 && end.is_none_or(|end| end == node) {
                return Some(cost);
            }
            for (index, edge) in (0..).zip(edges(instance)).filter(|_| !settled.contains(&(node, done))) {
                if edge.u == node || (edge.v == node && !instance.is_directed()) {
                    let next = edge.u ^ edge.v ^ node;
                    queue.push(Reverse((cost + edge.cost, next, done | of_edge(index) | of_node(next))));
                }
            }
            settled.insert((node, done));
        }
        None
    };
    let starts = 0..instance.node_count() as u32;
    starts.filter(|&node| problem.start.is_none_or(|start| start == node)).filter_map(from).min()
}

/// Some streets are one-way, and some cost differently each way.
fn mixed(rng: &mut Rng, undirected: &Instance, one_way_share: f64) -> Instance {
    let (is_windy, mut cost, mut arcs) = (rng.bool(), costs(rng), Vec::new());
    for &edge in edges(undirected) {
        let (u, v) = if rng.bool() { (edge.u, edge.v) } else { (edge.v, edge.u) };
        arcs.push(Edge { u, v, ..edge });
        if rng.f64() >= one_way_share {
            arcs.push(Edge { u: v, v: u, cost: if is_windy && rng.bool() { cost() } else { edge.cost } });
        }
    }
    instance(undirected.node_count() as u32, Network::Arcs(arcs))
}

/// Requires about a `share` of the streets, up to `most`, a few of them in one direction or in both; and up to two stops.
fn require(rng: &mut Rng, mut instance: Instance, share: f64, most: usize) -> Option<Instance> {
    let mut streets = Vec::new();
    for street in instance.streets() {
        match rng.u8(..12) {
            _ if rng.f64() >= share => {}
            kind @ 0..2 => streets.extend(street.edges().skip(kind.into()).map(Street::Single)),
            _ => streets.push(street),
        }
    }
    rng.shuffle(&mut streets);
    streets.truncate(most);
    instance.set_required(streets).ok()?;
    let stops = Vec::from_iter((0..rng.u8(..3)).map(|_| rng.u32(..instance.node_count() as u32)));
    assert_eq!(instance.set_stops(stops.clone()).is_ok(), !stops.is_empty());
    Some(instance)
}

fn small(rng: &mut Rng, is_mixed: bool) -> Option<(Instance, Problem)> {
    let (nodes, one_way_share, share) =
        (pick(rng, &[5, 9, 14]), pick(rng, &[0.1, 0.3, 0.8]), pick(rng, &[0.15, 0.4, 1.0]));
    let undirected = sparse(rng, nodes, 22);
    let instance = if is_mixed { mixed(rng, &undirected, one_way_share) } else { undirected };
    let instance = require(rng, instance, share, 8)?;
    let problem = problem(rng, &instance, Variant::Revisits);
    Some((instance, problem))
}

/// Each case is solved under a limit, and then to the end with that route to start from or to audit.
fn agree(cases: u64, is_mixed: bool) {
    let mut routes = 0;
    for mut rng in seeds(cases) {
        let Some((instance, problem)) = small(&mut rng, is_mixed) else { continue };
        let (mut first, optimum) = (settings(problem), optimum(&instance, &problem));
        first.time_limit = rng.bool().then(Default::default);
        let known = assert_sound(&instance, &first, optimum).route.map(|route| route.walk);
        let mut second = any_settings(&mut rng, &instance, problem);
        second.no_heuristics = rng.bool();
        match rng.u8(..3) {
            0 => second.initial_walk = known,
            1 => second.audit_walk = known,
            _ => {}
        }
        let outcome = assert_exact(&instance, &second, optimum);
        assert_eq!(outcome.cut_off.is_empty(), optimum.is_some());
        if let Some(route) = outcome.route {
            assert_eq!(route.serves.iter().filter(|&&serves| serves).count(), instance.required().len());
            assert_eq!(check_route_along(&instance, &problem, &route.walk, &route.edges), Ok(route));
            routes += 1;
        }
    }
    assert!(routes > cases / 2, "{routes}");
}

#[test]
fn undirected_graphs_agree_with_brute_force() {
    agree(4000, false);
}

#[test]
fn mixed_graphs_agree_with_brute_force() {
    agree(4001, true);
}

/// Beyond brute force: an instance, and settings that audit the route of an ordinary solve without any heuristics.
fn audited_streets(rng: &mut Rng) -> Option<(Instance, Settings, Cost)> {
    let generated =
        if rng.bool() { road(rng.u32(30..90), rng.u64(..)) } else { grid(6, rng.u32(5..10), 9, rng.u64(..)) };
    let (undirected, share) = (generated.unwrap().instance, pick(rng, &[0.1, 0.3, 0.3, 0.6, 1.0]));
    let instance = if rng.bool() { mixed(rng, &undirected, 0.15) } else { undirected };
    let instance = require(rng, instance, share, usize::MAX)?;
    let mut settings = settings(problem(rng, &instance, Variant::Revisits));
    let outcome = solve(&instance, &settings).unwrap();
    let best = outcome.route.filter(|_| outcome.status == Status::Optimal)?;
    (settings.no_heuristics, settings.threads, settings.audit_walk) =
        (true, Some(rng.usize(1..=2)), Some(best.walk));
    Some((instance, settings, best.cost))
}

#[test]
fn nothing_excludes_an_optimal_route_along_streets() {
    // Without directions, and with them.
    let (mut cases, mut parity_cuts) = ([0; 2], [0; 2]);
    for (instance, settings, optimum) in seeds(300).filter_map(|mut rng| audited_streets(&mut rng)) {
        let (kind, stats) =
            (usize::from(instance.is_directed()), assert_exact(&instance, &settings, Some(optimum)).stats);
        cases[kind] += 1;
        parity_cuts[kind] +=
            stats.separators.iter().filter(|it| it.name == "cut-parity").map(|it| it.applied).sum::<u64>();
    }
    assert!(
        cases.iter().all(|&cases| cases > 50) && parity_cuts.iter().all(|&cuts| cuts > 200),
        "{cases:?} {parity_cuts:?}"
    );
}

#[test]
fn nothing_excludes_it_across_checkpoints() {
    let mut resumed = 0;
    for (instance, mut settings, optimum) in seeds(120).filter_map(|mut rng| audited_streets(&mut rng)) {
        let folder = tempfile::tempdir().unwrap();
        settings.checkpoint = Some(folder.path().join("saved"));
        for open_nodes in [1, 2] {
            let mut leg = settings.clone();
            leg.interrupt = Arc::default();
            let interrupt = leg.interrupt.clone();
            let stop =
                move |now: Progress| _ = interrupt.fetch_or(now.open_nodes >= open_nodes, Ordering::Relaxed);
            leg.observer = Some(Arc::new(stop));
            resumed += usize::from(solve(&instance, &leg).unwrap().stop_reason.is_some());
            settings.no_heuristics = open_nodes == 1;
        }
        assert_exact(&instance, &settings, Some(optimum));
    }
    assert!(resumed > 50, "{resumed}");
}

#[test]
fn placeholders_may_be_required_or_needed() {
    let mut proved = 0;
    for mut rng in seeds(400) {
        let row = |index: u32| {
            let cost = if rng.u8(..8) == 0 { "999999999".into() } else { format!("0.{}1", rng.u8(10..100)) };
            let (u, v) = if index < 6 { (index, (index + 1) % 6) } else { (rng.u32(..6), rng.u32(..6)) };
            format!("{u},{v},{cost},{},{}\n", index == 0 || rng.u8(..3) == 0, rng.u8(..9) == 0)
        };
        let mut options = input::Options::default();
        options.required = Some("required".into());
        options.oneway = Some("oneway".into());
        let table = "from,to,cost,required,oneway\n".to_owned() + &String::from_iter((0..11).map(row));
        let instance = input::read_bytes(table, &options).unwrap().instance;
        let problem = problem(&mut rng, &instance, Variant::Revisits);
        let optimum = optimum(&instance, &problem);
        let outcome = assert_sound(&instance, &any_settings(&mut rng, &instance, problem), optimum);
        if outcome.stop_reason != Some(StopReason::PrecisionLimit) {
            assert_eq!((outcome.route.map(|route| route.cost), outcome.lower_bound), (optimum, optimum));
            proved += 1;
        }
    }
    assert!(proved > 350, "{proved}");
}

#[test]
fn a_walk_is_given_the_cheapest_edges_that_serve_all_streets() {
    // Three two-way streets between 0 and 1, each cheaper on the way out.
    let arcs = [(1, 2), (2, 9), (3, 5)]
        .map(|(out, back)| [Edge { u: 0, v: 1, cost: out }, Edge { u: 1, v: 0, cost: back }]);
    let mut instance = instance(2, Network::Arcs(arcs.concat()));
    instance.set_required(vec![Street::TwoWay(0, 1), Street::TwoWay(2, 3), Street::TwoWay(4, 5)]).unwrap();
    let (problem, walk) = (Problem::default(), [0, 1, 0, 1, 0]);
    let route = check_route(&instance, &problem, &walk).unwrap();
    assert_eq!((route.cost, route.service_cost(), route.serves), (9, 7, vec![true, true, true, false]));
    let along =
        |edges: [u32; 4]| check_route_along(&instance, &problem, &walk, &edges).map(|route| route.cost);
    assert_eq!(along([0, 3, 4, 1]), Ok(15));
    assert!(matches!(along([0, 1, 2, 3]), Err(RouteFault::MissedEdge { edge: 5, count: 1, .. })));
    assert!(matches!(along([0, 2, 4, 1]), Err(RouteFault::WrongEdge { step: 2, .. })));
    assert!(matches!(
        check_route(&instance, &problem, &walk[..3]),
        Err(RouteFault::MissedEdge { count: 1, .. })
    ));
}

#[test]
fn streets_that_are_not_in_the_network_and_routes_without_repeats_are_refused() {
    let mut path = listed(3, &[(0, 1, 1), (1, 0, 1), (1, 2, 1)]);
    for streets in [vec![], vec![Street::Single(3)], vec![Street::Single(1); 2], vec![Street::TwoWay(0, 1)]] {
        assert!(matches!(path.set_required(streets), Err(Error::Invalid(_))));
    }
    path.set_required(path.streets()).unwrap();
    for variant in [Variant::VisitOnce, Variant::NoDoubling] {
        let mut problem = Problem::default();
        problem.variant = variant;
        assert!(matches!(solve(&path, &settings(problem)), Err(Error::Invalid(_))));
    }
}
