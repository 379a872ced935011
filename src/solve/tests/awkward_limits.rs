//! Limits on the awkward kinds, and on both sides of the sizes at which a solve changes its way.

use super::awkward::{Case, Kind};
use super::checked;
use crate::steps::test_clock::{GRACE_STEPS, limited};
use crate::{Ends, Outcome, Settings, Status, StopReason, solve};

/// What stands for a second: a solve has half of it as its grace.
const STEPS_PER_SECOND: usize = 2 * GRACE_STEPS;

fn settings_for(case: &Case) -> Settings {
    Settings { problem: case.problem, threads: Some(2), ..Settings::default() }
}

#[track_caller]
fn solve_in_time(case: &Case, settings: &Settings, limit: usize, name: &str) -> Outcome {
    let (outcome, steps) = limited(limit, || solve(&case.instance, settings).unwrap());
    assert!(steps <= limit + limit / 10 + STEPS_PER_SECOND, "{name}: {steps} steps under a limit of {limit}");
    assert!(
        outcome.status == Status::Optimal || outcome.stop_reason == Some(StopReason::TimeLimit),
        "{name}"
    );
    assert!(
        checked(&case.instance, settings, &outcome).is_some(),
        "{name}: no route under a limit of {limit}"
    );
    outcome
}

fn assert_limits_hold(kind: Kind, size: u32, limits: &[usize]) {
    let case = kind.case(size);
    for plain in [false, true] {
        if plain && !case.allows_plain_method() {
            continue;
        }
        let settings = Settings { plain, ..settings_for(&case) };
        for &limit in limits {
            solve_in_time(&case, &settings, limit, &format!("{kind:?} {size}, plain {plain}"));
        }
    }
}

#[test]
fn limits_hold_at_a_thousand_nodes() {
    for kind in Kind::ALL {
        assert_limits_hold(kind, 1000, &[0, 100_000, 1_000_000]);
    }
}

#[test]
fn limits_hold_at_300_000_nodes() {
    for kind in Kind::ALL {
        assert_limits_hold(kind, 300_000, &[0, 3_000_000, 20_000_000]);
    }
}

/// The sizes have about 2,000 and 50,000 edges.
#[test]
fn limits_hold_on_both_sides_of_each_size() {
    for (kind, edges_per_node) in [(Kind::Wheel, 2), (Kind::WindyWheel, 3), (Kind::ThreeHubs, 3)] {
        for edges in [1980, 2020, 24_000, 49_980, 50_020] {
            assert_limits_hold(kind, edges / edges_per_node, &[0, 2_000_000]);
        }
    }
}

#[test]
fn a_star_and_a_path_take_linear_work_at_any_size() {
    for kind in [Kind::OneWayStar, Kind::OneWayPath] {
        for size in [2002, 25_000, 25_002, 30_000, 50_002] {
            let case = kind.case(size);
            let outcome =
                solve_in_time(&case, &settings_for(&case), 100 * size as usize, &format!("{kind:?} {size}"));
            assert_eq!(outcome.status, Status::Optimal, "{kind:?} {size}");
        }
    }
}

/// With a free end the graph stays whole, and each search from a leaf could reach all others.
#[test]
fn an_open_route_around_a_hub_comes_at_once() {
    let mut case = Kind::OneWayStar.case(50_000);
    case.problem.ends = Ends::Open;
    for limit in [0, 10_000_000] {
        solve_in_time(&case, &settings_for(&case), limit, "open");
    }
}

/// A known route is recast along shortest paths, and here each of those passes a hub.
#[test]
fn limits_hold_with_a_starting_route() {
    for kind in [Kind::Wheel, Kind::WindyWheel, Kind::ThreeHubs] {
        let case = kind.case(100_000);
        let mut settings = settings_for(&case);
        settings.initial_walk = solve_in_time(&case, &settings, 0, "first").route.map(|route| route.walk);
        solve_in_time(&case, &settings, 10_000_000, &format!("{kind:?}"));
    }
}

#[test]
fn a_first_route_that_meets_the_gap_ends_the_solve() {
    let case = Kind::ThreeHubs.case(100_000);
    let settings = Settings { gap_percent: 20.0, ..settings_for(&case) };
    let (outcome, _) = limited(10_000_000, || solve(&case.instance, &settings).unwrap());
    assert_eq!(outcome.stop_reason, Some(StopReason::GapLimit));
}
