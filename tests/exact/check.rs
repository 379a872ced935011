//! Settings to try, and the assertion that a solve was exact.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fastrand::Rng;
use graphical_tsp::{
    Branching, Cost, Family, Instance, Network, Outcome, Problem, Progress, Settings, Status, StopReason,
    Variant, View, check_route, solve,
};

use crate::generate::pick;
use crate::plug_ins;
use crate::proofs::{assert_certified, provable};

pub fn settings(problem: Problem) -> Settings {
    let mut settings = Settings::default();
    settings.problem = problem;
    settings.threads = Some(1);
    settings
}

/// Any view, branching rule, list of cuts and plug-ins, or the plain method.
pub fn any_settings(rng: &mut Rng, instance: &Instance, problem: Problem) -> Settings {
    let mut settings = settings(problem);
    settings.seed = rng.u64(..);
    settings.view = pick(rng, &[View::Auto, View::Graph, View::Paths]);
    settings.branching = pick(rng, &[Branching::Auto, Branching::Y, Branching::Degree]);
    settings.plain = rng.u8(..4) == 0 && !instance.is_directed();
    settings.no_heuristics = rng.u8(..4) == 0;
    settings.cuts = rng.bool().then(|| Family::ALL.iter().copied().filter(|_| rng.bool()).collect());
    plug_ins::add_any(&mut Rng::with_seed(settings.seed), &mut settings);
    drop_what_is_refused(instance, &mut settings);
    settings
}

/// Leaves out what calls for the paths view, where there is none. Small instances have no limit on its size.
pub fn drop_what_is_refused(instance: &Instance, settings: &mut Settings) {
    let variant = settings.problem.variant;
    let is_sparse_tour = variant == Variant::VisitOnce && matches!(instance.network(), Network::Sparse(_));
    let has_paths = !settings.plain
        && settings.view != View::Graph
        && instance.required().is_empty()
        && variant != Variant::NoDoubling
        && !is_sparse_tour;
    if has_paths {
        return;
    }
    if settings.view == View::Paths {
        settings.view = View::Auto;
    }
    if variant != Variant::VisitOnce && instance.is_directed() {
        settings.separators.clear();
    } else if variant != Variant::VisitOnce {
        settings.cuts.iter_mut().for_each(|cuts| cuts.retain(|&family| family != Family::ZeroHalf));
    }
}

pub fn describe(instance: &Instance, settings: &Settings) -> String {
    let Settings { problem, view, branching, plain, cuts, seed, initial_walk, no_heuristics, .. } = settings;
    let (network, stops, required) = (instance.network(), instance.stops(), instance.required());
    format!(
        "{problem:?} {view:?} {branching:?} plain {plain} no heuristics {no_heuristics} cuts {cuts:?} seed {seed} from {initial_walk:?}\nstops {stops:?} required {required:?} {network:?}"
    )
}

/// Solves, and checks that no route or bound reported on the way or at the end contradicts `optimum`. Where a proof
/// covers the problem, it is solved again with one, which is checked.
pub fn assert_sound(instance: &Instance, settings: &Settings, optimum: Option<Cost>) -> Outcome {
    let case = describe(instance, settings);
    let seen = Arc::new(Mutex::new(Vec::<Progress>::new()));
    let (mut observed, log) = (settings.clone(), Arc::clone(&seen));
    // A search that never ends then fails with its case.
    observed.time_limit.get_or_insert(Duration::from_secs(60));
    observed.observer = Some(Arc::new(move |progress| log.lock().unwrap().push(progress)));
    let outcome = solve(instance, &observed).unwrap_or_else(|error| panic!("{error}\n{case}"));
    if let Some(route) = &outcome.route {
        assert_eq!(check_route(instance, &settings.problem, &route.walk).as_ref(), Ok(route), "{case}");
    }
    for progress in seen.lock().unwrap().iter() {
        let is_too_cheap = |cost| optimum.is_none_or(|optimum| cost < optimum);
        assert!(optimum.is_none_or(|optimum| progress.lower_bound <= optimum), "{progress:?}\n{case}");
        assert!(!progress.best_cost.is_some_and(is_too_cheap), "{progress:?}\n{case}");
    }
    let certified = provable(instance, &observed).map(|settings| assert_certified(instance, &settings).0);
    for outcome in [&outcome].into_iter().chain(&certified) {
        let is_within = |optimum| outcome.lower_bound.is_some_and(|bound| bound <= optimum);
        assert!(optimum.is_none_or(is_within), "{outcome:?}\n{case}");
    }
    if let (None, Some(certified)) = (outcome.stop_reason, certified) {
        let may_stop = settings.time_limit.is_some() || settings.interrupt.load(Ordering::Relaxed);
        let is_finished = match certified.stop_reason {
            None => certified.lower_bound == outcome.lower_bound,
            Some(reason) => may_stop || [StopReason::GapLimit, StopReason::PrecisionLimit].contains(&reason),
        };
        assert!(is_finished, "{certified:?}\n{case}");
    }
    outcome
}

pub fn assert_exact(instance: &Instance, settings: &Settings, optimum: Option<Cost>) -> Outcome {
    let outcome = assert_sound(instance, settings, optimum);
    let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
    let found = (outcome.status, outcome.route.as_ref().map(|route| route.cost), outcome.lower_bound);
    assert_eq!(found, (status, optimum, optimum), "{}", describe(instance, settings));
    outcome
}
