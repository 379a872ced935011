//! Stops at the same point, under costs whose rounding makes a second visit there worth while.

use fastrand::Rng;
use graphical_tsp::{Ends, Instance, Metric, Network, Points, Problem, Variant, solve};

use crate::check::{any_settings, assert_exact, settings};
use crate::generate::{instance, pick, problem, seeds, thin_stops};
use crate::oracle;

fn of_points(coordinates: &[[f64; 3]], metric: Metric) -> Instance {
    instance(coordinates.len() as u32, Network::Points(Points::new(coordinates.to_vec(), metric).unwrap()))
}

fn visit_once() -> Problem {
    let mut problem = Problem::default();
    problem.variant = Variant::VisitOnce;
    problem
}

/// `count` points, of which about a third repeat another.
fn with_repeats(rng: &mut Rng, count: usize, side: u8, step: f64) -> Vec<[f64; 3]> {
    let mut points: Vec<[f64; 3]> = Vec::new();
    while points.len() < count {
        let fresh = [step * f64::from(rng.u8(..side)), step * f64::from(rng.u8(..side)), 0.0];
        points.push(if points.is_empty() || rng.u8(..3) > 0 { fresh } else { pick(rng, &points) });
    }
    rng.shuffle(&mut points);
    points
}

#[test]
fn merging_keeps_the_optimum() {
    let mut gained_by_a_copy = 0;
    for mut rng in seeds(2500) {
        let variant =
            pick(&mut rng, &[Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce, Variant::VisitOnce]);
        let count = rng.usize(3..=if variant == Variant::NoDoubling { 6 } else { 11 });
        let (side, step) = (pick(&mut rng, &[2, 4, 9]), pick(&mut rng, &[0.34, 0.45, 1.0, 1.4]));
        let mut points = with_repeats(&mut rng, count, side, step);
        let metric =
            pick(&mut rng, &[Metric::Euclidean, Metric::Euclidean, Metric::Manhattan, Metric::TsplibGeo]);
        let mut instance = of_points(&points, metric);
        if variant == Variant::Revisits && rng.bool() {
            thin_stops(&mut rng, &mut instance, 8);
        }
        let problem = problem(&mut rng, &instance, variant);
        let optimum = oracle::optimum(&instance, &problem);
        let best = assert_exact(&instance, &settings(problem), optimum).route.map(|route| route.walk);
        let mut audited = any_settings(&mut rng, &instance, problem);
        audited.audit_walk = best;
        assert_exact(&instance, &audited, optimum);

        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        points.dedup();
        if (variant, problem.ends) == (Variant::VisitOnce, Ends::Closed) && points.len() > 2 {
            gained_by_a_copy +=
                usize::from(optimum < oracle::optimum(&of_points(&points, metric), &visit_once()));
        }
    }
    assert!(gained_by_a_copy > 10, "{gained_by_a_copy}");
}

/// Each side of this pentagon costs 1, and the way through its centre nothing.
#[test]
fn a_point_is_passed_no_more_often_than_it_is_listed() {
    let corner = |index: u8| {
        let (sin, cos) = (f64::from(index) * std::f64::consts::TAU / 5.0).sin_cos();
        [0.45 * cos, 0.45 * sin, 0.0]
    };
    for (centres, optimum) in [(1, 4), (2, 3), (3, 2), (5, 0), (7, 0)] {
        let points = Vec::from_iter((0..5).map(corner).chain(std::iter::repeat_n([0.0; 3], centres)));
        assert_exact(&of_points(&points, Metric::Euclidean), &settings(visit_once()), Some(optimum));
    }
}

#[test]
fn a_crowd_at_a_few_points_needs_no_search_of_its_own() {
    let corners = [[0.0, 0.0, 0.0], [0.0, 30.0, 0.0], [40.0, 30.0, 0.0], [40.0, 0.0, 0.0]];
    let instance = of_points(&Vec::from_iter(corners.into_iter().cycle().take(20_000)), Metric::Euclidean);
    for problem in [Problem::default(), visit_once()] {
        assert!(assert_exact(&instance, &settings(problem), Some(140)).stats.lp_iterations < 20);
    }
}

/// At this size, solves are rough, separation is deferred and clusters are merged, beside the repeats and the ties.
#[test]
fn large_clusters_pass_an_audit_and_repeat_exactly() {
    for mut rng in seeds(6) {
        let mut points = Vec::new();
        for _ in 0..12 {
            let centre = [900.0 * rng.f64(), 900.0 * rng.f64()];
            let cluster = with_repeats(&mut rng, 30, 25, 1.4);
            points.extend(cluster.into_iter().map(|[x, y, z]| [x + centre[0], y + centre[1], z]));
        }
        let instance = of_points(&points, Metric::Euclidean);
        let variant = pick(&mut rng, &[Variant::Revisits, Variant::VisitOnce]);
        let mut settings = settings(problem(&mut rng, &instance, variant));
        settings.threads = Some(2);
        let best = solve(&instance, &settings).unwrap().route.unwrap();
        assert_eq!(assert_exact(&instance, &settings, Some(best.cost)).route.as_ref(), Some(&best));
        (settings.audit_walk, settings.no_heuristics) = (Some(best.walk), true);
        assert_exact(&instance, &settings, Some(best.cost));
    }
}
