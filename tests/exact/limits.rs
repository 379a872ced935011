//! Solves that stop early, or start from a given route.

use std::sync::atomic::Ordering;
use std::time::Duration;

use fastrand::Rng;
use graphical_tsp::{Instance, Problem, Status, StopReason, Variant};

use crate::check::{any_settings, assert_exact, assert_sound, describe};
use crate::generate::{complete, maybe_directed, pick, problem, seeds, sparse, thin_stops};
use crate::oracle::optimum;

fn any_case(rng: &mut Rng) -> (Instance, Problem) {
    let variant = pick(rng, &[Variant::Revisits, Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce]);
    let (nodes, edges) = if variant == Variant::NoDoubling { (6, 15) } else { (10, 28) };
    let mut instance = if rng.bool() { sparse(rng, nodes, edges) } else { complete(rng, nodes) };
    if variant == Variant::Revisits && rng.bool() {
        thin_stops(rng, &mut instance, 8);
    }
    let instance = maybe_directed(rng, instance, variant);
    let problem = problem(rng, &instance, variant);
    (instance, problem)
}

#[test]
fn with_no_time_there_is_a_route_and_a_bound() {
    for mut rng in seeds(1400) {
        let (instance, problem) = any_case(&mut rng);
        let (mut settings, optimum) =
            (any_settings(&mut rng, &instance, problem), optimum(&instance, &problem));
        let reason = pick(&mut rng, &[StopReason::TimeLimit, StopReason::Interrupted]);
        settings.time_limit = (reason == StopReason::TimeLimit).then_some(Duration::ZERO);
        settings.interrupt.store(reason == StopReason::Interrupted, Ordering::Relaxed);
        let outcome = assert_sound(&instance, &settings, optimum);
        let is_unfinished = matches!(outcome.status, Status::Feasible | Status::Unknown);
        assert_eq!(outcome.stop_reason, is_unfinished.then_some(reason));
        if problem.variant == Variant::Revisits && !settings.no_heuristics {
            assert_eq!(outcome.route.is_some(), optimum.is_some(), "{}", describe(&instance, &settings));
        }
    }
}

#[test]
fn a_gap_is_kept() {
    for mut rng in seeds(500) {
        let (instance, problem) = any_case(&mut rng);
        let (mut settings, optimum) =
            (any_settings(&mut rng, &instance, problem), optimum(&instance, &problem));
        settings.gap_percent = 25.0;
        let outcome = assert_sound(&instance, &settings, optimum);
        let case = describe(&instance, &settings);
        assert_eq!(outcome.route.is_some(), optimum.is_some(), "{case}");
        if let Some((route, bound)) = outcome.route.zip(outcome.lower_bound) {
            assert!(4 * (route.cost - bound) <= route.cost, "{} against {bound}\n{case}", route.cost);
            assert_eq!(outcome.stop_reason, (route.cost > bound).then_some(StopReason::GapLimit));
        }
    }
}

#[test]
fn a_starting_route_is_improved_and_never_lost() {
    for mut rng in seeds(700) {
        let (instance, problem) = any_case(&mut rng);
        let (mut hasty, optimum) = (any_settings(&mut rng, &instance, problem), optimum(&instance, &problem));
        hasty.time_limit = Some(Duration::ZERO);
        let mut thorough = any_settings(&mut rng, &instance, problem);
        thorough.initial_walk = assert_sound(&instance, &hasty, optimum).route.map(|route| route.walk);
        hasty.initial_walk = assert_exact(&instance, &thorough, optimum).route.map(|route| route.walk);
        assert_eq!(assert_sound(&instance, &hasty, optimum).route.map(|route| route.cost), optimum);
    }
}
