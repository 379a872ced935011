//! Files that are no checkpoint of this solve.

use std::fs;

use graphical_tsp::{Error, solve};

use super::{POINTS, ROADS, half_solved, load, weak};
use crate::{Folder, Run};

/// Where the version and the body of a checkpoint start.
const VERSION: usize = 16;
const BODY: usize = 28;

#[track_caller]
fn assert_refused(folder: &Folder, content: &[u8], arguments: &str, cause: &str) {
    fs::write(folder.path("tried"), content).unwrap();
    // An empty file has nothing to lose, so it may become a checkpoint.
    let alone = if content.is_empty() { "--resume tried" } else { "--checkpoint tried" };
    for flags in ["--resume tried --checkpoint tried", alone] {
        let run = folder.run(&format!("solve {arguments} {flags} --json"));
        assert_eq!(run.ending(2).saying("cannot resume from tried").saying(cause).out, "");
        assert_eq!(fs::read(folder.path("tried")).unwrap(), content);
    }
}

#[test]
fn damaged_checkpoints_are_refused_and_left_untouched() {
    let folder = half_solved(POINTS);
    let good = fs::read(folder.path("saved")).unwrap();
    for length in [0, 5, BODY - 1, BODY, good.len() / 2, good.len() - 1] {
        assert_refused(&folder, &good[..length], "graph", &format!("truncated after {length} bytes"));
    }
    let altered = |place: usize| [&good[..place], &[good[place] ^ 2], &good[place + 1..]].concat();
    for place in [BODY, BODY + 40, good.len() / 2, good.len() - 1] {
        assert_refused(&folder, &altered(place), "graph", "its checksum does not match");
    }
    assert_refused(&folder, &[&good[..], b"\n"].concat(), "graph", "its checksum does not match");
    assert_refused(&folder, &altered(BODY - 1), "graph", "truncated");
    assert_refused(&folder, &altered(VERSION), "graph", "it has version 0");
    assert_refused(&folder, &altered(VERSION + 1), "graph", "it has version 514");
    assert_refused(&folder, folder.read("graph").as_bytes(), "graph", "it is not a checkpoint");
    folder.run("solve graph --resume missing").ending(2).saying("cannot resume from missing");
}

#[test]
fn checkpoints_of_other_solves_are_refused_and_left_untouched() {
    let folder = Folder::with_graph("a-b:1 b-c:2 c-d:3 d-a:4").with("stops", "a\nc\n");
    let folder = folder.with("costlier", "a b 1\nb c 2\nc d 3\nd a 5\n");
    folder.prove("graph --checkpoint saved");
    let saved = fs::read(folder.path("saved")).unwrap();
    assert_refused(&folder, &saved, "costlier", "another instance: its nodes, edges or costs");
    assert_refused(&folder, &saved, "graph --stops stops", "another instance: its stops");
    for flag in ["--visit-once", "--no-doubling", "--open", "--start b", "--start a --end c"] {
        assert_refused(&folder, &saved, &format!("graph {flag}"), "another problem");
    }
    assert_refused(&folder, &saved, "graph --plain", "another method");
    assert_eq!(folder.prove("graph --resume saved --seed 4 --threads 3 --cuts parity")["cost"], 10);
}

#[test]
fn slips_in_the_arguments_destroy_nothing() {
    let folder = Folder::with_graph("a-b:1 b-c:2");
    folder.run("solve graph --checkpoint graph").ending(2).saying("graph is an input");
    folder.run("solve graph --checkpoint r.json -o ./r.json").ending(2).saying("is the checkpoint");
    folder.run("solve graph --checkpoint-every 5").ending(2).saying("--checkpoint <FILE>");
    for size in ["0", "-1G", "lots", "3X"] {
        folder.run(&format!("solve graph --memory-limit={size}")).ending(2).saying("such as 500M");
    }
    assert_eq!(folder.file_count(), 1);
    let folder = folder.with("notes", "mine").with("empty", "").with("apart", "a b 1\nc d 1\n");
    folder.prove("graph --checkpoint empty");
    folder
        .run("solve graph --resume empty --checkpoint notes")
        .ending(2)
        .saying("notes: it is not a checkpoint");
    folder.run("solve graph --checkpoint empty --proof proof").ending(2).saying("cannot cover a resumed run");
    // None of these may leave a checkpoint that would bar the mended command.
    folder.run("solve graph --resume missing --checkpoint new").ending(2);
    folder.run("solve graph --every-edge --view paths --checkpoint new").ending(2);
    folder.run("solve apart --checkpoint new").ending(3);
    assert_eq!((folder.read("notes").as_str(), folder.file_count()), ("mine", 4));
}

/// Behind a right checksum, every index is still checked before the search uses it.
#[test]
fn nonsense_with_a_right_checksum_causes_no_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    for kind in [POINTS, ROADS] {
        let folder = half_solved(kind);
        let (instance, good) = (load(&folder.path("graph")), fs::read(folder.path("saved")).unwrap());
        let mut settings = weak();
        settings.resume = Some(folder.path("tried"));
        settings.gap_percent = 50.0;
        let mut refused = 0;
        for _ in 0..40 {
            let mut bytes = good[..good.len() - 4].to_vec();
            // The walk of the whole instance comes first, and the search state takes most of the rest.
            bytes[random.usize(good.len() / 10..good.len() - 4)] = random.u8(..);
            bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
            fs::write(folder.path("tried"), bytes).unwrap();
            refused += usize::from(matches!(solve(&instance, &settings), Err(Error::Invalid(_))));
        }
        assert!(refused > 0);
    }
}

#[test]
fn ranks_that_share_no_search_are_told_so_once() {
    let folder = Folder::with_graph("a-b:1 b-c:2");
    let variables = ["SLURM_PROCID", "OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"];
    // With the feature, all but the first would start MPI.
    let count = if cfg!(feature = "mpi") { 1 } else { variables.len() };
    for variable in &variables[..count] {
        for rank in ["0", "1", "2"] {
            let run = Run::of(folder.command("solve graph").env(variable, rank).output().unwrap());
            assert_eq!(run.ending(0).err.contains("each rank solves alone"), rank == "1", "{variable}");
        }
    }
}
