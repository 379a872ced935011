//! A family of cuts or a view that is asked for is used, or the solve is refused.

use std::sync::Arc;
use std::time::Duration;

use graphical_tsp::separators::{Call, Cut, Point};
use graphical_tsp::workbench::generate::road;
use graphical_tsp::{Edge, Error, Family, Instance, Network, Problem, Settings, Status, View, solve};

use crate::check::settings;
use crate::plug_ins::Named;

fn roads() -> Instance {
    road(150, 2).unwrap().instance
}

/// Each road costs more one way.
fn hills() -> Instance {
    let roads = roads();
    let Network::Sparse(edges) = roads.network() else { unreachable!() };
    let both = |&edge: &Edge| [edge, Edge { u: edge.v, v: edge.u, cost: edge.cost + edge.cost / 8 }];
    Instance::new(roads.names().to_vec(), Network::Arcs(edges.iter().flat_map(both).collect()), 0).unwrap()
}

fn ring(count: u32, is_directed: bool) -> Instance {
    let edges = (0..count).map(|node| (node, (node + 1) % count, 1.0));
    if is_directed { Instance::from_arcs(edges) } else { Instance::from_edges(edges) }.unwrap()
}

fn with_required_edges(mut instance: Instance) -> Instance {
    instance.set_required(instance.streets().into_iter().step_by(3).collect()).unwrap();
    instance
}

fn with_own_separator() -> Settings {
    let mut settings = settings(Problem::default());
    settings.separators.push(Arc::new(Named("mine", |_: &Point, _: &Call| Vec::<Cut>::new())));
    settings
}

fn with_zero_half() -> Settings {
    let mut settings = settings(Problem::default());
    settings.cuts = Some(vec![Family::Subtour, Family::ZeroHalf]);
    settings
}

fn in_view(view: View, mut settings: Settings) -> Settings {
    settings.view = view;
    settings
}

#[track_caller]
fn assert_refused(instance: &Instance, settings: &Settings, words: [&str; 2]) {
    let Err(Error::Invalid(message)) = solve(instance, settings) else { panic!("{words:?} is not refused") };
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn a_family_that_needs_a_tour_gets_the_paths_view() {
    for (instance, settings, name) in
        [(hills(), with_own_separator(), "mine"), (roads(), with_zero_half(), "zero-half")]
    {
        let outcome = solve(&instance, &settings).unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        assert_eq!(outcome.lower_bound, solve(&instance, &Settings::default()).unwrap().lower_bound);
        assert!(
            outcome.stats.separators.iter().any(|family| family.name == name && family.calls > 0),
            "{name}"
        );
    }
}

#[test]
fn what_needs_the_paths_view_is_refused_where_there_is_none() {
    let paths = in_view(View::Paths, Settings::default());
    for (is_directed, settings, request) in [
        (true, with_own_separator(), "a user's separator"),
        (false, with_zero_half(), "zero-half"),
        (true, paths.clone(), "the paths view"),
        (false, paths, "the paths view"),
    ] {
        let small = ring(9, is_directed);
        assert_refused(&with_required_edges(small.clone()), &settings, [request, "required edges"]);
        assert_refused(&ring(10_001, is_directed), &settings, [request, "over 10000 stops"]);
        if settings.view == View::Auto {
            assert_refused(&small, &in_view(View::Graph, settings.clone()), [request, "the graph view"]);
        }
        if !is_directed {
            let mut plain = settings;
            plain.plain = true;
            assert_refused(&small, &plain, [request, "the plain method"]);
        }
    }
}

#[test]
fn a_time_between_checkpoints_needs_one() {
    let mut settings = Settings::default();
    settings.checkpoint_every = Some(Duration::from_secs(1));
    assert_refused(&ring(3, false), &settings, ["between checkpoints", "needs a checkpoint"]);
}
