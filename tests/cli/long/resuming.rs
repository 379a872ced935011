//! Searches that stop in good order and go on.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use graphical_tsp::{Ends, Settings, Status, Variant, View, solve};

use super::{
    POINTS, ROADS, WEAK, generated, half_solved, load, proved_cost, saved_bound, solve_until, uneven_matrix,
    wait_until, weak,
};
use crate::Folder;

/// Solves a few nodes at a time, which ends only if the checkpoints keep the work. Gives the number
/// of runs.
fn solve_in_relay(kind: &str, choose: fn(&mut Settings)) -> usize {
    let (folder, mut settings) = (generated(kind), weak());
    let instance = load(&folder.path("graph"));
    choose(&mut settings);
    let whole = solve(&instance, &settings).unwrap();
    settings.checkpoint = Some(folder.path("saved"));
    let mut bound = Some(0);
    for runs in 1..200 {
        settings.threads = Some(1 + runs % 3);
        let outcome = solve_until(&instance, &settings, |now| now.nodes >= 3);
        assert_eq!(outcome.is_resumed, runs > 1, "{kind}");
        // Naming the checkpoint again changes nothing.
        settings.resume = if runs % 2 == 0 { settings.checkpoint.clone() } else { None };
        if outcome.stop_reason.is_none() {
            assert_eq!((outcome.status, outcome.lower_bound), (whole.status, whole.lower_bound), "{kind}");
            let again = solve(&instance, &settings).unwrap();
            assert_eq!((again.status, again.lower_bound), (whole.status, whole.lower_bound), "{kind}");
            assert_eq!((again.route, again.stats.lp_solves), (outcome.route, 0), "{kind}");
            return runs;
        }
        assert!(outcome.lower_bound >= bound, "{kind}");
        bound = outcome.lower_bound;
    }
    panic!("the relay on {kind} makes no headway");
}

#[test]
fn a_relay_of_short_runs_proves_what_one_run_proves() {
    assert!(solve_in_relay(POINTS, |_| {}) > 3);
    assert!(solve_in_relay(ROADS, |_| {}) > 3);
}

#[test]
fn every_problem_and_method_can_be_resumed() {
    let points = "uniform --nodes 70 --seed 2";
    solve_in_relay(points, |settings| settings.problem.variant = Variant::VisitOnce);
    solve_in_relay(points, |settings| settings.problem.variant = Variant::NoDoubling);
    solve_in_relay(points, |settings| settings.problem.ends = Ends::Open);
    let roads = "road --nodes 90 --seed 2";
    solve_in_relay(roads, |settings| settings.branching = Default::default());
    solve_in_relay(roads, |settings| settings.view = View::Paths);
    solve_in_relay(roads, |settings| (settings.plain, settings.cuts) = (true, None));
    solve_in_relay("road --nodes 300 --random-stops 30", |settings| settings.view = View::Graph);
    // It has no tour, which takes a tree to prove.
    solve_in_relay("grid --rows 5 --columns 5", |settings| settings.problem.variant = Variant::VisitOnce);
}

#[test]
fn of_two_checkpoints_the_one_that_is_ahead_goes_on() {
    let folder = half_solved(POINTS);
    let instance = load(&folder.path("graph"));
    fs::copy(folder.path("saved"), folder.path("behind")).unwrap();
    let arguments = format!("graph {WEAK} --resume saved --checkpoint ahead");
    assert!(folder.prove(&arguments)["stats"]["nodes"].as_u64() > Some(0));
    assert_eq!(folder.prove(&arguments)["stats"]["nodes"], 0);
    let optimum = folder.prove(&format!("graph {WEAK} --resume ahead --checkpoint behind"))["cost"].as_i64();
    assert_eq!(Some(saved_bound(&instance, &folder.path("behind"))), optimum);
    assert!(Some(saved_bound(&instance, &folder.path("saved"))) < optimum);
}

#[test]
fn the_root_is_saved_while_it_runs() {
    let (folder, mut settings) = (generated("uniform --nodes 200"), Settings::default());
    let instance = load(&folder.path("graph"));
    let (saved, copy) = (folder.path("saved"), folder.path("copy"));
    settings.checkpoint = Some(saved.clone());
    settings.checkpoint_every = Some(Duration::ZERO);
    let mut resumed = Settings::default();
    resumed.resume = Some(copy.clone());
    // The root is held up in its second round until the first is on the disk.
    let rounds = AtomicUsize::new(0);
    settings.observer = Some(Arc::new(move |now| {
        if (now.nodes, now.open_nodes) == (0, 1) && rounds.fetch_add(1, Ordering::Relaxed) == 1 {
            wait_until(|| fs::metadata(&saved).is_ok_and(|file| file.len() > 1000));
            fs::copy(&saved, &copy).unwrap();
        }
    }));
    let optimum = proved_cost(&solve(&instance, &settings).unwrap());
    assert!((optimum * 8 / 10..optimum).contains(&saved_bound(&instance, &folder.path("copy"))));
    assert_eq!(proved_cost(&solve(&instance, &resumed).unwrap()), optimum);
}

/// These files were written by the first release, and are never to be made again. One is from a root with
/// domino cuts, and one from a tree.
#[test]
fn version_1_still_opens() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/long/fixtures");
    for (name, bound, optimum) in [("points.tsp", 7584320, 7595250), ("roads.stp", 293569, 294161)] {
        let (instance, checkpoint) = (load(&fixtures.join(name)), fixtures.join(name).with_extension("v1"));
        assert!((bound..=optimum).contains(&saved_bound(&instance, &checkpoint)));
        let mut settings = Settings::default();
        settings.resume = Some(checkpoint);
        let outcome = solve(&instance, &settings).unwrap();
        assert_eq!((outcome.status, outcome.lower_bound), (Status::Optimal, Some(optimum)));
    }
}

/// This file too is never to be made again. It is from a root with local cuts.
#[test]
fn version_2_still_opens() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/long/fixtures");
    let instance = load(&fixtures.join("points.tsp"));
    assert_eq!(saved_bound(&instance, &fixtures.join("points.v2")), 7589393);
    let mut settings = Settings::default();
    settings.resume = Some(fixtures.join("points.v2"));
    assert_eq!(proved_cost(&solve(&instance, &settings).unwrap()), 7595250);
}

/// The first release did not merge coincident points, so its tree is one of all of them.
#[test]
fn a_tree_of_coincident_points_goes_on_from_version_1() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/long/fixtures");
    let (instance, mut settings) = (load(&fixtures.join("repeats.tsp")), weak());
    settings.resume = Some(fixtures.join("repeats.v1"));
    let restored = solve_until(&instance, &settings, |now| now.open_nodes >= 2);
    assert_eq!((restored.status, restored.stats.lp_solves), (Status::Feasible, 0));
    assert_eq!(proved_cost(&solve(&instance, &settings).unwrap()), 7595250);
}

/// The first release ignored the directions of these files, silently or when asked to.
#[test]
fn a_checkpoint_that_ignored_directions_opens_with_undirected() {
    for (arguments, optimum) in [
        ("oneway.tntp", 4),
        ("pgr-reverse-cost.csv --weight cost", 4),
        ("gephi-edges.csv", 3),
        ("long-one-missing.csv", 1585),
        ("oneway-minus1.csv", 4),
        ("asym.csv", 1585),
    ] {
        let (folder, (name, _)) = (Folder::with_inputs(), arguments.split_once('.').unwrap());
        let saved = format!("{}/tests/cli/long/fixtures/{name}.v1", env!("CARGO_MANIFEST_DIR"));
        fs::copy(saved, folder.path("saved")).unwrap();
        folder.run(&format!("solve {arguments} --resume saved")).ending(2).saying("give --undirected");
        assert_eq!(folder.prove(&format!("{arguments} --resume saved --undirected"))["cost"], optimum);
    }
}

#[test]
fn a_directed_search_goes_on_from_its_checkpoint() {
    let mut halves = (0..20).map(|seed| {
        let (folder, mut settings) = (Folder::new().with("graph", &uneven_matrix(seed)), weak());
        let instance = load(&folder.path("graph"));
        settings.checkpoint = Some(folder.path("saved"));
        (solve_until(&instance, &settings, |now| now.nodes >= 2), instance, folder)
    });
    let (stopped, instance, folder) =
        halves.find(|(outcome, ..)| outcome.status == Status::Feasible).unwrap();
    let optimum = proved_cost(&solve(&instance, &Settings::default()).unwrap());
    assert!(
        (stopped.lower_bound.unwrap()..=optimum).contains(&saved_bound(&instance, &folder.path("saved")))
    );
    assert_eq!(folder.prove("graph --resume saved")["cost"], optimum);
    folder.run("solve graph --resume saved --undirected").ending(2).saying("another instance");
    let other_problem = folder.run("solve graph --resume saved --open").ending(2).saying("another problem");
    assert!(!other_problem.err.contains("--undirected"));
}

/// The first release let a placeholder coarsen these files' costs, so the saved bounds do not hold.
#[test]
fn a_checkpoint_of_coarser_costs_gives_its_route_alone() {
    for (name, optimum) in [("bigm7", 9.507), ("bigm7f", 9.508645)] {
        let folder = Folder::with_inputs();
        let saved = format!("{}/tests/cli/long/fixtures/{name}.v1", env!("CARGO_MANIFEST_DIR"));
        fs::copy(saved, folder.path("saved")).unwrap();
        let arguments = format!("{name}.csv --visit-once --resume saved");
        let run = folder.run(&format!("solve {arguments} --no-heuristics --gap 100 --json"));
        assert_eq!(run.ending(0).saying("only its route is kept").json()["stats"]["lp_solves"], 0);
        assert_eq!(folder.prove(&arguments)["cost"], optimum);
    }
}
