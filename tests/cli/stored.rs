//! Results that releases have written, which must open for good. The files in `stored/` are never to be made again.

use crate::Folder;

#[test]
fn routes_of_version_1_are_verified_and_started_from() {
    let folder = Folder::copy_of("stored");
    for (route, flags) in [
        ("tour.v1.json", ""),
        ("tour.v1.csv", ""),
        ("tour.v1.tour", ""),
        ("tour.v1.sol", ""),
        ("plough.v1.json", "--required plough"),
        ("plough.v1.csv", "--required plough"),
    ] {
        let problem = format!("streets.csv --weight km {flags}");
        folder.run(&format!("verify {problem} {route}")).ending(0).printing("cost 12.5");
        let start = format!("solve {problem} --initial-route {route} --no-heuristics --time-limit 0 --json");
        assert_eq!(folder.run(&start).ending(0).json()["cost"], 12.5, "{route}");
    }
}

/// The first release read every legacy encoding as Windows-1252, and so its routes spell the names.
#[test]
fn a_route_with_garbled_names_opens_with_the_encoding_that_garbled_them() {
    let folder = Folder::copy_of("stored");
    folder.run("verify cyrillic.csv cyrillic.v1.csv --encoding windows-1252").ending(0).printing("cost 13");
}

#[test]
fn a_checkpoint_that_names_a_view_which_was_ignored_opens_without_it() {
    let folder = Folder::copy_of("stored");
    let problem = "streets.csv --weight km --required plough --checkpoint plough.v1.checkpoint";
    folder.run(&format!("solve {problem} --view paths")).ending(2).saying("required edges");
    folder.run(&format!("solve {problem}")).ending(0).saying("went on from a checkpoint").printing("12.5");
}

#[test]
fn a_trace_and_bench_results_of_version_1_are_read() {
    let folder = Folder::copy_of("stored");
    folder.run("report tour.v1.jsonl").ending(0).printing("Best route</dt><dd>12.50<");
    let before = folder.read("runs.v1.csv");
    folder.run("bench suite.csv --output runs.v1.csv --resume").ending(0);
    assert_eq!(folder.read("runs.v1.csv"), before);
}
