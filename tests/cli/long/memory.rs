//! The memory limit.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use graphical_tsp::solve;

use super::{POINTS, WEAK, generated, load, proved_cost, weak};
use crate::{Folder, Run};

#[test]
fn at_the_limit_a_solve_stops_with_its_route_bound_and_checkpoint() {
    let folder = generated(POINTS);
    let stopped = folder.run("solve graph --memory-limit 1M --checkpoint saved --json").ending(0).json();
    assert_eq!(stopped["stop_reason"], "memory-limit");
    let optimum = folder.prove(&format!("graph {WEAK} --resume saved --memory-limit 1.5G"))["cost"].as_i64();
    assert!(stopped["lower_bound"].as_i64() < optimum && optimum <= stopped["cost"].as_i64());
    folder.run("solve graph --memory-limit 1").ending(0).printing("memory limit reached");
}

#[test]
fn near_the_limit_fewer_nodes_are_open_and_the_optimum_is_the_same() {
    const BALLAST: u64 = 400 << 20;
    let instance = load(&generated("uniform --nodes 130 --seed 3").path("graph"));
    let solve_within = |limit| {
        let (mut settings, peak_open) = (weak(), Arc::new(AtomicU64::new(0)));
        let seen = peak_open.clone();
        settings.memory_limit = limit;
        settings.observer = Some(Arc::new(move |now| _ = seen.fetch_max(now.open_nodes, Ordering::Relaxed)));
        (proved_cost(&solve(&instance, &settings).unwrap()), peak_open.load(Ordering::Relaxed))
    };
    let best_first = solve_within(None);
    // It dwarfs what the other tests in this process use, and is just over three quarters of the limit.
    let _ballast = std::hint::black_box(vec![1u8; BALLAST as usize]);
    let depth_first = solve_within(Some(BALLAST * 13 / 10));
    assert!(depth_first.0 == best_first.0 && depth_first.1 < best_first.1, "{depth_first:?} {best_first:?}");
}

#[test]
fn a_matrix_that_would_not_fit_is_approximated_in_place() {
    let mut rng = fastrand::Rng::with_seed(1);
    let rows =
        (1..=4000).map(|node| format!("{node} {} {} {}\n", rng.u32(..360), rng.u32(..90), rng.u32(..60)));
    let header = "TYPE: TSP\nDIMENSION: 4000\nEDGE_WEIGHT_TYPE: XRAY1\nNODE_COORD_SECTION\n";
    let folder = generated(POINTS);
    std::fs::write(folder.path("graph"), header.to_owned() + &String::from_iter(rows)).unwrap();
    // A single table of these costs has 128 MB, and would end the solve before it had a useful bound.
    let result = folder.run("solve graph --memory-limit 60M --threads 2 --json").ending(0).json();
    assert_eq!(result["stop_reason"], "memory-limit");
    assert!(result["gap"].as_f64().unwrap() < 3.0, "{}", result["gap"]);
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let folder = generated(POINTS);
    // The file is one hole, whose first line would be refused for its length.
    std::fs::File::create(folder.path("graph")).unwrap().set_len((2 << 30) + 1).unwrap();
    folder.run("solve graph").ending(2).saying("the file has 2049 MiB, which is over the limit of 2048 MiB");
}

#[test]
fn packed_data_is_refused_within_a_cap_on_memory() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(&b"a b 100\n".repeat(2 << 20)).unwrap();
    let sixteen_mib = packer.finish().unwrap();
    let folder = Folder::new();
    for (members, cause) in
        [(129, "the text is over the limit of 2048 MiB"), (100, "there is no memory for more")]
    {
        std::fs::write(folder.path("graph"), sixteen_mib.repeat(members)).unwrap();
        Run::of(folder.command_after("ulimit -d 200000", "solve graph").output().unwrap())
            .ending(2)
            .saying(cause);
    }
}
