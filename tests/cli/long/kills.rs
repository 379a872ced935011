//! Processes that are killed, and disks that are full.

use std::fs;
use std::process::{Command, Stdio};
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
            let resume = if before.is_some() { "--resume saved" } else { "" };
            let flags = format!("--threads {threads} --checkpoint saved --checkpoint-every 0 {resume}");
            let mut command = folder.command(&format!("solve graph {WEAK} --quiet {flags}"));
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            wait_until(|| fs::read(&saved).ok() != before || child.try_wait().unwrap().is_some());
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
fn a_full_disk_keeps_the_last_checkpoint_and_the_solve_goes_on() {
    let folder = half_solved(POINTS);
    let before = fs::read(folder.path("saved")).unwrap();
    // No file can grow. Ignoring the signal makes that an error of the write, as a full disk is.
    let script = format!(
        "trap '' XFSZ; ulimit -f 0; exec \"$0\" solve graph {WEAK} --json --quiet \
         --resume saved --checkpoint saved --checkpoint-every 0"
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_gtsp")]).current_dir(folder.path(""));
    let run =
        Run::of(shell.output().unwrap()).ending(0).saying("the checkpoint is not saved: cannot write saved");
    assert_eq!(run.err.lines().count(), 1, "{}", run.err);
    assert_eq!(run.json()["lower_bound"], folder.prove("graph")["cost"]);
    assert_eq!(fs::read(folder.path("saved")).unwrap(), before);
    assert_eq!(folder.file_count(), 2);

    #[cfg(target_os = "linux")]
    folder.run("solve graph --checkpoint /dev/full").ending(0).printing("optimal").saying("No space left");
    folder.run("solve graph --checkpoint missing/saved").ending(0).printing("optimal").saying("not saved");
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
