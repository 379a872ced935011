//! Every variant, kind of ends and strategy on random small instances.

use fastrand::Rng;
use graphical_tsp::{Instance, Variant, solve};

use crate::check::{any_settings, assert_exact, describe};
use crate::generate::{complete, problem, seeds, sparse, thin_stops};
use crate::oracle::optimum;

fn agree(cases: u64, variant: Variant, make: impl Fn(&mut Rng) -> Instance) {
    for mut rng in seeds(cases) {
        let instance = make(&mut rng);
        let problem = problem(&mut rng, &instance, variant);
        assert_exact(&instance, &any_settings(&mut rng, &instance, problem), optimum(&instance, &problem));
    }
}

pub fn with_few_stops(rng: &mut Rng, mut instance: Instance) -> Instance {
    thin_stops(rng, &mut instance, 8);
    instance
}

#[test]
fn revisits_on_graphs() {
    agree(700, Variant::Revisits, |rng| sparse(rng, 11, 30));
}

#[test]
fn revisits_on_graphs_with_steiner_nodes() {
    agree(600, Variant::Revisits, |rng| with_few_stops(&mut rng.fork(), sparse(rng, 16, 36)));
}

#[test]
fn revisits_on_complete_graphs() {
    agree(300, Variant::Revisits, |rng| complete(rng, 10));
    agree(200, Variant::Revisits, |rng| with_few_stops(&mut rng.fork(), complete(rng, 12)));
}

#[test]
fn no_doubling() {
    agree(500, Variant::NoDoubling, |rng| sparse(rng, 8, 16));
    agree(250, Variant::NoDoubling, |rng| complete(rng, 6));
}

#[test]
fn visit_once() {
    agree(450, Variant::VisitOnce, |rng| sparse(rng, 10, 30));
    agree(260, Variant::VisitOnce, |rng| complete(rng, 10));
}

#[test]
fn the_same_threads_give_the_same_route_and_any_give_the_same_cost() {
    for mut rng in seeds(12) {
        let instance = if rng.bool() { sparse(&mut rng, 120, 200) } else { complete(&mut rng, 40) };
        let mut settings = crate::check::settings(problem(&mut rng, &instance, Variant::Revisits));
        let routes = [1, 2, 1, 2].map(|threads| {
            settings.threads = Some(threads);
            solve(&instance, &settings).unwrap().route
        });
        let cost = |index: usize| routes[index].as_ref().map(|route| route.cost);
        assert!(routes[..2] == routes[2..] && cost(0) == cost(1), "{}", describe(&instance, &settings));
    }
}
