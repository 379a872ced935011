//! Processes that are killed, and disks that are full.

use std::fs;
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use super::{POINTS, ROADS, WEAK, generated, half_solved, load, saved_bound, wait_until};
use crate::Run;

#[test]
fn kills_at_random_moments_lose_neither_the_optimum_nor_a_saved_bound() {
    let mut random = fastrand::Rng::with_seed(7);
    for kind in [POINTS, ROADS] {
        let folder = generated(kind);
        let (instance, saved) = (load(&folder.path("graph")), folder.path("saved"));
        let optimum = folder.prove("graph")["cost"].as_i64().unwrap();
        let mut bounds = vec![0];
        while bounds.len() < 15 && bounds.last() != Some(&optimum) {
            let (before, threads) = (fs::read(&saved).ok(), random.usize(1..=3));
            let flags = format!("--threads {threads} --checkpoint saved --checkpoint-every 0");
            let mut command = folder.command(&format!("solve graph {WEAK} --quiet {flags}"));
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            let has_saved = || fs::read(&saved).is_ok_and(|now| !now.is_empty() && Some(now) != before);
            wait_until(|| has_saved() || child.try_wait().unwrap().is_some());
            sleep(Duration::from_millis(random.u64(0..40)));
            child.kill().unwrap();
            assert!(matches!(child.wait().unwrap().code(), None | Some(0)));
            bounds.push(saved_bound(&instance, &saved));
        }
        assert!(bounds.is_sorted() && bounds.last() <= Some(&optimum), "{bounds:?} for {optimum}");
        assert_eq!(folder.prove(&format!("graph {WEAK} --resume saved"))["cost"], optimum);
    }
}

#[test]
fn a_checkpoint_that_cannot_be_written_is_refused_at_the_start() {
    let folder = half_solved(POINTS);
    let before = fs::read(folder.path("saved")).unwrap();
    for checkpoint in ["saved", "new"] {
        // No file can grow, as on a full disk.
        let arguments = format!("solve graph --quiet --checkpoint {checkpoint}");
        let run = Run::of(folder.command_after("trap '' XFSZ; ulimit -f 0", &arguments).output().unwrap());
        assert_eq!(run.ending(1).saying(&format!("cannot write {checkpoint}")).out, "");
    }
    folder.run("solve graph --checkpoint missing/saved").ending(1).saying("cannot write missing/saved");
    #[cfg(target_os = "linux")]
    folder.run("solve graph --checkpoint /dev/full").ending(1).saying("No space left");
    assert_eq!((fs::read(folder.path("saved")).unwrap(), folder.file_count()), (before, 2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_last_save_is_a_failure_that_loses_nothing_else() {
    let folder = generated("uniform --nodes 1000");
    // One block holds the first checkpoint, but none with a route.
    let arguments = "solve graph --gap 5 --json --quiet --checkpoint saved --checkpoint-every 0";
    let run = Run::of(folder.command_after("ulimit -f 1", arguments).output().unwrap());
    let run = run.ending(1).saying("error: the checkpoint lacks the end of this run: cannot write saved");
    assert_eq!((run.err.lines().count(), &run.json()["status"]), (2, &"feasible".into()), "{}", run.err);
    assert_eq!(folder.file_count(), 2);
    folder.run(arguments).ending(0);
}

#[test]
fn a_second_run_is_refused_for_as_long_as_the_first_lives() {
    let folder = generated("uniform --nodes 3000");
    let saved = folder.path("saved");
    let arguments = "solve graph --quiet --checkpoint saved --checkpoint-every 0 --trace trace";
    let mut first = folder.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    // By then the file has been replaced.
    wait_until(|| fs::metadata(&saved).is_ok_and(|file| file.len() > 1000));
    std::os::unix::fs::symlink("saved", folder.path("link")).unwrap();
    for name in ["saved", "link", "saved", "saved"] {
        let second = folder.run(&format!("solve graph --time-limit 1 --checkpoint {name} --trace trace"));
        second.ending(2).saying("another run is saving to the checkpoint");
    }
    folder.run("solve graph --gap 50 --resume saved --checkpoint own").ending(0);
    first.kill().unwrap();
    first.wait().unwrap();
    assert!(folder.read("trace").lines().next().unwrap().contains("--checkpoint-every"));
    folder.run("solve graph --gap 50 --checkpoint saved").ending(0).saying("went on from a checkpoint");
}

#[test]
fn a_signal_or_a_limit_leaves_a_checkpoint_with_the_bound_printed() {
    let folder = generated("uniform --nodes 1000");
    let (instance, saved) = (load(&folder.path("graph")), folder.path("saved"));
    let solve =
        |flags: &str| folder.command(&format!("solve graph {WEAK} --json -q --checkpoint saved {flags}"));
    let check = |run: Run, reason: &str| {
        assert_eq!(run.json()["stop_reason"], reason);
        assert_eq!(run.json()["lower_bound"], saved_bound(&instance, &saved));
        fs::remove_file(&saved).unwrap();
    };
    for signal in ["INT", "TERM"] {
        let child = solve("--checkpoint-every 0.1").stdout(Stdio::piped()).spawn().unwrap();
        wait_until(|| fs::metadata(&saved).is_ok_and(|file| file.len() > 1000));
        crate::stopping::signal(&child, signal);
        check(Run::of(child.wait_with_output().unwrap()).ending(130), "interrupted");
    }
    check(Run::of(solve("--gap 10").output().unwrap()).ending(0), "gap-limit");
}
