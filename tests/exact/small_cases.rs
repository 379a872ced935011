//! Instances whose answers can be seen by eye, and requests that make no sense.

use graphical_tsp::{Ends, Error, Instance, Problem, Settings, Variant, solve};

use crate::check::{assert_exact, settings};
use crate::generate::listed;

pub fn asking(variant: Variant, start: Option<u32>, ends: Ends) -> Problem {
    let mut problem = Problem::default();
    (problem.variant, problem.start, problem.ends) = (variant, start, ends);
    problem
}

/// The optima with revisits, without doubling, and visiting once.
fn assert_closed(instance: &Instance, optima: [Option<i64>; 3]) {
    for (variant, optimum) in
        [Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce].into_iter().zip(optima)
    {
        assert_exact(instance, &settings(asking(variant, None, Ends::Closed)), optimum);
    }
}

#[test]
fn each_variant_has_its_own_optimum() {
    assert_closed(&listed(1, &[]), [Some(0); 3]);
    assert_closed(&listed(2, &[(0, 1, 7)]), [Some(14), None, Some(14)]);
    assert_closed(&listed(2, &[(0, 1, 9), (0, 1, 2), (0, 1, 5), (0, 0, 1)]), [Some(4), Some(7), Some(4)]);
    assert_closed(&listed(3, &[(0, 1, 2), (1, 2, 2), (0, 2, 9)]), [Some(8), Some(13), Some(13)]);
    assert_closed(&listed(4, &[(0, 1, 1), (0, 2, 1), (0, 3, 1)]), [Some(6), None, None]);
    let hub = [(0, 1, 5), (1, 2, 5), (2, 0, 5), (3, 0, 0), (3, 1, 0), (3, 2, 0)];
    assert_closed(&listed(4, &hub), [Some(0), Some(10), Some(10)]);
}

#[test]
fn open_routes_along_a_path() {
    let path = listed(4, &[(0, 1, 1), (1, 2, 2), (2, 3, 4)]);
    let walk = |start, ends, cost| {
        assert_exact(&path, &settings(asking(Variant::Revisits, start, ends)), Some(cost)).route.unwrap().walk
    };
    assert_eq!(walk(Some(3), Ends::Closed, 14), [3, 2, 1, 0, 1, 2, 3]);
    assert_eq!(walk(None, Ends::Open, 7), [0, 1, 2, 3]);
    assert_eq!(walk(Some(1), Ends::Open, 8), [1, 0, 1, 2, 3]);
    assert_eq!(walk(None, Ends::At(1), 8), [3, 2, 1, 0, 1]);
    assert_eq!(walk(Some(1), Ends::At(2), 12), [1, 0, 1, 2, 3, 2]);
}

#[test]
fn stops_that_are_cut_off_are_named() {
    let mut instance = listed(5, &[(0, 1, 1), (2, 3, 1), (3, 4, 1)]);
    assert_eq!(assert_exact(&instance, &Settings::default(), None).cut_off, [0, 1]);
    instance.set_stops(vec![0, 1]).unwrap();
    assert!(assert_exact(&instance, &Settings::default(), Some(2)).cut_off.is_empty());
}

#[test]
fn senseless_requests_are_refused() {
    let mut instance = listed(3, &[(0, 1, 1), (1, 2, 1)]);
    instance.set_stops(vec![0, 1]).unwrap();
    let assert_refused = |change: fn(&mut Settings), cause: &str| {
        let mut settings = Settings::default();
        change(&mut settings);
        let result = solve(&instance, &settings);
        assert!(matches!(&result, Err(Error::Invalid(message)) if message.contains(cause)), "{result:?}");
    };
    assert_refused(|settings| settings.gap_percent = f64::NAN, "gap");
    assert_refused(|settings| settings.threads = Some(0), "threads");
    assert_refused(|settings| settings.problem.ends = Ends::At(3), "not one of the 3 nodes");
    assert_refused(|settings| settings.problem.variant = Variant::VisitOnce, "\"n2\" is not");
    assert_refused(|settings| settings.initial_walk = Some(vec![0, 2, 0]), "no edge joins");
}
