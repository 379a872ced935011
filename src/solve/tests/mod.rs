//! Large instances of every kind, under limits that are counted in steps.

#[path = "../../../benches/limits/awkward.rs"]
mod awkward;
mod awkward_limits;

use fastrand::Rng;

use crate::instance::Diffractometer;
use crate::steps::test_clock::limited;
use crate::workbench::generate;
use crate::{
    Edge, Ends, Instance, Matrix, Metric, Network, Outcome, Points, Problem, Settings, StopReason, Variant,
    check_route, solve,
};

/// The steps that a solve may take past its limit, for each node: a few passes over the graph.
const LATE_STEPS_PER_NODE: usize = 40;
/// Besides those, the searches of one route have their grace or their overtime.
const LATE_SEARCH_STEPS: usize = 3_000_000;

fn instance(count: usize, network: Network) -> Instance {
    Instance::new((0..count).map(|node| node.to_string()).collect(), network, 0).unwrap()
}

fn with_stops(mut instance: Instance, spacing: usize) -> Instance {
    instance.set_stops((0..instance.node_count() as u32).step_by(spacing).collect()).unwrap();
    instance
}

/// One point in ten has a copy.
fn on_globe(count: usize) -> Instance {
    let mut rng = Rng::with_seed(1);
    let mut places = Vec::from_iter((0..count).map(|_| [40.0 + 9.0 * rng.f64(), 20.0 * rng.f64(), 0.0]));
    (1..count).step_by(10).for_each(|copy| places[copy] = places[copy / 2]);
    instance(count, Network::Points(Points::new(places, Metric::GreatCircle { radius: 6e6 }).unwrap()))
}

fn xray(count: usize) -> Instance {
    let mut rng = Rng::with_seed(1);
    let angles = (0..count).map(|_| [360.0, 90.0, 60.0].map(|range| range * rng.f64())).collect();
    instance(
        count,
        Network::Matrix(Matrix::of_diffractometer(Diffractometer { angles, speeds: [1.0; 3] }).unwrap()),
    )
}

/// Square grids in a row, each sharing a corner with the next.
fn grids(side: u32, grid_count: u32) -> (usize, Vec<Edge>) {
    let (mut rng, mut edges, stride) = (Rng::with_seed(1), Vec::new(), side * side - 1);
    for (first, place) in
        (0..grid_count).flat_map(|grid| (0..side * side).map(move |place| (grid * stride, place)))
    {
        let onward = [(place % side + 1 < side, 1), (place / side + 1 < side, side)];
        for (_, step) in onward.into_iter().filter(|&(is_inside, _)| is_inside) {
            edges.push(Edge { u: first + place, v: first + place + step, cost: rng.i64(0..100) });
        }
    }
    ((grid_count * stride + 1) as usize, edges)
}

fn streets(side: u32, grid_count: u32) -> Instance {
    let (count, edges) = grids(side, grid_count);
    instance(count, Network::Sparse(edges))
}

/// Each street costs a little more one way.
fn hills(side: u32) -> Instance {
    let (count, edges) = grids(side, 1);
    let both = |edge: Edge| [edge, Edge { u: edge.v, v: edge.u, cost: edge.cost + 3 }];
    instance(count, Network::Arcs(edges.into_iter().flat_map(both).collect()))
}

fn settings(variant: Variant, start: Option<u32>, ends: Ends) -> Settings {
    Settings { problem: Problem { variant, start, ends }, threads: Some(2), ..Settings::default() }
}

/// The cost of the route, which is checked, and the bound.
fn checked(instance: &Instance, settings: &Settings, outcome: &Outcome) -> Option<(i64, i64)> {
    let (route, bound) = (outcome.route.as_ref()?, outcome.lower_bound?);
    assert_eq!(check_route(instance, &settings.problem, &route.walk).as_ref(), Ok(route));
    assert!(bound <= route.cost);
    Some((route.cost, bound))
}

/// The limits are so many steps for each node, and fall in one stage after another.
fn assert_limits_hold(instance: &Instance, settings: &Settings, limits: &[usize]) {
    let count = instance.node_count();
    let is_listed = matches!(instance.network(), Network::Sparse(_) | Network::Arcs(_));
    let late = LATE_STEPS_PER_NODE * count + if is_listed { LATE_SEARCH_STEPS } else { 0 };
    for limit in limits.iter().map(|per_node| per_node * count) {
        let (outcome, steps) = limited(limit, || solve(instance, settings).unwrap());
        assert_eq!(outcome.stop_reason, Some(StopReason::TimeLimit));
        assert!(steps <= limit + limit / 10 + late, "{steps} steps under a limit of {limit}");
        let may_lack_route =
            is_listed && (instance.is_directed() || settings.problem.variant != Variant::Revisits);
        assert!(checked(instance, settings, &outcome).is_some() || may_lack_route);
    }
}

#[test]
fn limits_hold_on_points() {
    let instances = [
        generate::uniform(30_000, 1).unwrap().instance,
        generate::clustered(30_000, 300, 1).unwrap().instance,
        on_globe(30_000),
    ];
    for instance in &instances {
        for variant in [Variant::Revisits, Variant::VisitOnce] {
            assert_limits_hold(instance, &settings(variant, None, Ends::Closed), &[0, 30, 120, 200, 400]);
        }
    }
}

#[test]
fn limits_hold_on_matrices() {
    let directed = Matrix::directed_from_fn(2600, |u, v| i64::from((u * 7919 + v * v) % 1000)).unwrap();
    for (instance, limits) in [
        (xray(8000), [0, 300, 3000, 12_000]),
        (instance(2600, Network::Matrix(directed)), [0, 100, 1000, 2000]),
    ] {
        for variant in [Variant::Revisits, Variant::VisitOnce] {
            assert_limits_hold(&instance, &settings(variant, None, Ends::Closed), &limits);
        }
    }
}

#[test]
fn limits_hold_on_graphs() {
    let closed = settings(Variant::Revisits, None, Ends::Closed);
    assert_limits_hold(&streets(200, 1), &closed, &[0, 1, 10, 40, 120, 250]);
    assert_limits_hold(&with_stops(streets(200, 1), 9), &closed, &[0, 10, 60]);
    assert_limits_hold(
        &streets(110, 3),
        &settings(Variant::Revisits, Some(5), Ends::At(30_000)),
        &[0, 10, 100, 200],
    );
    assert_limits_hold(&streets(330, 1), &settings(Variant::VisitOnce, None, Ends::Closed), &[0, 3, 20]);
    assert_limits_hold(&hills(330), &closed, &[0, 10, 60]);
    assert_limits_hold(&with_stops(hills(200), 9), &closed, &[0, 10, 60, 150]);
}

#[test]
fn limits_hold_with_required_edges() {
    let requiring = |mut instance: Instance, spacing: usize| {
        instance.set_required(instance.streets().into_iter().step_by(spacing).collect()).unwrap();
        instance
    };
    for ends in [Ends::Closed, Ends::Open] {
        let settings = settings(Variant::Revisits, None, ends);
        assert_limits_hold(&requiring(streets(200, 1), 3), &settings, &[0, 3, 20, 100]);
        assert_limits_hold(&requiring(streets(200, 1), 200), &settings, &[0, 10, 40]);
        let hills = requiring(hills(200), 3);
        assert_limits_hold(&hills, &settings, &[0, 10, 100]);
        let (early, _) = limited(10 * hills.node_count(), || solve(&hills, &settings).unwrap());
        assert!(checked(&hills, &settings, &early).is_some());
    }
}

#[test]
fn an_approximation_meets_a_gap_for_every_kind_of_route() {
    let (points, stops) = (on_globe(11_000), with_stops(generate::uniform(20_000, 1).unwrap().instance, 2));
    let (all, revisits) = ([Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce], [Variant::Revisits]);
    let ends = [
        (None, Ends::Closed),
        (Some(31), Ends::Closed),
        (None, Ends::Open),
        (Some(31), Ends::Open),
        (None, Ends::At(41)),
        (Some(31), Ends::At(15)),
    ];
    let mut rng = Rng::with_seed(1);
    for (instance, variants) in [
        (points, &all[..]),
        (stops, &revisits),
        (streets(110, 1), &revisits),
        (with_stops(streets(170, 1), 9), &revisits),
    ] {
        for (start, ends) in ends {
            let settings =
                Settings { gap_percent: 8.0, ..settings(variants[rng.usize(..variants.len())], start, ends) };
            let outcome = solve(&instance, &settings).unwrap();
            let (cost, bound) = checked(&instance, &settings, &outcome).unwrap();
            assert!(100 * (cost - bound) <= 8 * cost);
            assert_eq!((outcome.stop_reason, outcome.stats.nodes), (Some(StopReason::GapLimit), 0));
        }
    }
}

#[test]
fn an_approximation_repeats_and_keeps_a_starting_route() {
    for instance in [generate::uniform(10_000, 1).unwrap().instance, streets(110, 1)] {
        let mut settings = Settings { gap_percent: 2.5, ..settings(Variant::Revisits, None, Ends::Closed) };
        let good = solve(&instance, &settings).unwrap().route.unwrap();
        assert_eq!(solve(&instance, &settings).unwrap().route.as_ref(), Some(&good));
        (settings.initial_walk, settings.gap_percent) = (Some(good.walk), 50.0);
        assert!(solve(&instance, &settings).unwrap().route.unwrap().cost <= good.cost);
    }
}

#[test]
fn an_open_route_along_a_line_goes_from_end_to_end() {
    let places = (0..10_000).map(|step| [f64::from(step * 7919 % 10_000 * 10), 0.0, 0.0]).collect();
    let instance = instance(10_000, Network::Points(Points::new(places, Metric::Euclidean).unwrap()));
    let outcome = solve(&instance, &settings(Variant::VisitOnce, None, Ends::Open)).unwrap();
    assert_eq!((outcome.route.map(|route| route.cost), outcome.stop_reason), (Some(99_990), None));
}

#[test]
fn many_stops_at_few_places_are_proved_at_once() {
    let few = generate::uniform(60, 1).unwrap().instance;
    let Network::Points(points) = few.network() else { unreachable!() };
    let places = points.coordinates().iter().copied().cycle().take(60_000).collect();
    let many = instance(60_000, Network::Points(Points::new(places, Metric::Euclidean).unwrap()));
    let (outcome, _) = limited(1_000_000, || solve(&many, &Settings::default()).unwrap());
    assert_eq!(
        (outcome.stop_reason, outcome.lower_bound),
        (None, solve(&few, &Settings::default()).unwrap().lower_bound)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_dense_list_of_edges_gets_a_route_without_memory() {
    let pairs = (0..500).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|(u, v)| (u - v) % 3 == 2);
    let edges = pairs.map(|(u, v)| Edge { u, v, cost: i64::from(1 + u * v % 97) }).collect();
    let (instance, settings) =
        (instance(500, Network::Sparse(edges)), Settings { memory_limit: Some(1), ..Settings::default() });
    assert!(checked(&instance, &settings, &solve(&instance, &settings).unwrap()).is_some());
}
