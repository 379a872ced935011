//! Long runs: checkpoints, the memory limit, and ranks.

#[cfg(unix)]
mod kills;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(feature = "mpi")]
mod ranks;
mod refusals;
mod resuming;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use graphical_tsp::input::{self, Options};
use graphical_tsp::{Branching, Cost, Family, Instance, Outcome, Progress, Settings, Status, solve};

use crate::Folder;

/// Weak cuts and branching, under which small instances have trees of dozens of nodes.
const WEAK: &str = "--cuts subtour,parity --branch y";
const POINTS: &str = "uniform --nodes 100 --seed 3";
const ROADS: &str = "road --nodes 200 --seed 2";

/// The settings of [`WEAK`], on one thread.
fn weak() -> Settings {
    let mut settings = Settings::default();
    settings.cuts = Some(vec![Family::Subtour, Family::Parity]);
    settings.branching = Branching::Y;
    settings.threads = Some(1);
    settings
}

/// A folder whose file `graph` holds a generated instance.
fn generated(kind: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("generate {kind} --output graph")).ending(0);
    folder
}

/// Distances between random points, each direction with a small detour of its own.
fn uneven_matrix(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let points = Vec::from_iter((0..70).map(|_| (1000.0 * rng.f64(), 1000.0 * rng.f64())));
    let mut cost = |a: &(f64, f64), b: &(f64, f64)| (a.0 - b.0).hypot(a.1 - b.1) as u32 + rng.u32(..30);
    let row = |from| Vec::from_iter(points.iter().map(|to| cost(from, to).to_string())).join(" ") + "\n";
    points.iter().map(row).collect()
}

fn load(path: &Path) -> Instance {
    input::read(path, &Options::default()).unwrap().instance
}

#[track_caller]
fn proved_cost(outcome: &Outcome) -> Cost {
    assert_eq!(outcome.status, Status::Optimal);
    outcome.route.as_ref().unwrap().cost
}

/// Solves until the progress is `enough`.
fn solve_until(instance: &Instance, settings: &Settings, enough: fn(Progress) -> bool) -> Outcome {
    let mut settings = settings.clone();
    settings.interrupt = Arc::default();
    let interrupt = settings.interrupt.clone();
    settings.observer = Some(Arc::new(move |now| _ = interrupt.fetch_or(enough(now), Ordering::Relaxed)));
    solve(instance, &settings).unwrap()
}

/// The bound that a checkpoint of the default problem gives with no further work.
fn saved_bound(instance: &Instance, checkpoint: &Path) -> Cost {
    let mut settings = weak();
    settings.resume = Some(checkpoint.into());
    settings.time_limit = Some(Duration::ZERO);
    solve(instance, &settings).unwrap().lower_bound.unwrap()
}

/// A folder with the instance `graph`, and in `saved` a checkpoint from the middle of its tree.
fn half_solved(kind: &str) -> Folder {
    let (folder, mut settings) = (generated(kind), weak());
    settings.checkpoint = Some(folder.path("saved"));
    let outcome = solve_until(&load(&folder.path("graph")), &settings, |now| now.nodes >= 4);
    assert_eq!(outcome.status, Status::Feasible);
    folder
}

/// Waits for what must happen soon, however busy the machine is.
#[track_caller]
fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let mut pauses = 0..60_000;
    while !has_happened() {
        pauses.next().expect("it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}
