//! Searches shared by Open MPI ranks, all on this machine.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{POINTS, ROADS, WEAK, generated, half_solved, load, saved_bound, wait_until};
use crate::{Folder, Run};

const GTSP: &str = env!("CARGO_BIN_EXE_gtsp");

/// `mpirun`, with shared memory as the ranks' only transport.
fn mpirun(folder: &Folder) -> Command {
    let local = "--host localhost:3 --bind-to none --mca btl self,vader --mca oob_tcp_if_include lo";
    let mut command = Command::new("mpirun");
    command.args(local.split(' ')).args(["--allow-run-as-root", "--timeout", "300"]);
    command.current_dir(folder.path("")).stdin(Stdio::null()).env_remove("RUST_LOG");
    command
}

fn solving<'a>(command: &'a mut Command, ranks: usize, arguments: &str) -> &'a mut Command {
    command.args(["-n", &ranks.to_string(), GTSP, "solve"]).args(arguments.split_whitespace())
}

fn run(folder: &Folder, ranks: usize, arguments: &str) -> Run {
    Run::of(solving(&mut mpirun(folder), ranks, arguments).output().unwrap())
}

/// Parsing the output as one object also shows that only one result is printed.
#[track_caller]
fn proved_cost(folder: &Folder, ranks: usize, arguments: &str) -> Value {
    let result = run(folder, ranks, &format!("{arguments} --json --quiet")).ending(0).json();
    assert_eq!(result["status"], "optimal");
    result["cost"].clone()
}

#[test]
fn one_two_and_three_ranks_prove_the_same_optima() {
    for (kind, problem) in [(POINTS, "--no-doubling"), (ROADS, "")] {
        let folder = generated(kind);
        let optimum = &folder.prove(&format!("graph {problem}"))["cost"];
        for (ranks, threads) in [(1, 1), (2, 2), (3, 1)] {
            let arguments = format!("graph {problem} {WEAK} --threads {threads}");
            assert_eq!(&proved_cost(&folder, ranks, &arguments), optimum, "{kind} on {ranks} ranks");
        }
    }
}

#[test]
fn other_ranks_solve_nodes_of_every_block() {
    let mut edges = String::new();
    for (block, kind) in [ROADS, "road --nodes 200 --seed 3"].into_iter().enumerate() {
        let roads = generated(kind).read("graph");
        for line in roads.lines().filter_map(|line| line.strip_prefix("E ")) {
            let [u, v, cost] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
            edges += &format!("{block}n{u} {block}n{v} {cost}\n");
        }
    }
    let folder = Folder::new().with("graph", &(edges + "0n1 1n1 5\n"));
    let mut command = mpirun(&folder);
    command.env("RUST_LOG", "graphical_tsp::search::dealer=trace");
    let run = Run::of(solving(&mut command, 2, &format!("graph {WEAK} --json")).output().unwrap()).ending(0);
    assert_eq!(run.json()["lower_bound"], folder.prove("graph")["cost"]);
    run.saying("taken back block=0 rank=1").saying("taken back block=1 rank=1");
}

#[test]
fn a_lost_rank_ends_the_job_and_any_number_of_ranks_resume() {
    // With weak cuts it outlasts the test, and with the usual ones it is soon proved.
    let folder = half_solved("uniform --nodes 250");
    let (instance, saved) = (load(&folder.path("graph")), folder.path("saved"));
    let (before, optimum) = (saved_bound(&instance, &saved), folder.prove("graph")["cost"].clone());
    let arguments =
        format!("graph {WEAK} --threads 1 -q --resume saved --checkpoint saved --checkpoint-every 0");
    let mut command = mpirun(&folder);
    let noting_its_id = format!("echo $$ > id; exec \"$0\" solve {arguments}");
    solving(&mut command, 2, &arguments).args([":", "-n", "1", "sh", "-c", &noting_its_id, GTSP]);
    let old = fs::read(&saved).unwrap();
    let job = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(|| fs::read(&saved).unwrap() != old);
    Command::new("sh").args(["-c", "kill -KILL $(cat id)"]).current_dir(folder.path("")).status().unwrap();
    assert!(!job.wait_with_output().unwrap().status.success());
    assert!((before..=optimum.as_i64().unwrap()).contains(&saved_bound(&instance, &saved)));
    for ranks in [1, 2] {
        assert_eq!(proved_cost(&folder, ranks, "graph --resume saved"), optimum);
    }
}

#[test]
fn a_limit_saves_the_nodes_that_ranks_are_solving() {
    let folder = generated(POINTS);
    let flags = format!("graph {WEAK} --threads 1 --checkpoint saved");
    let stopped = run(&folder, 3, &format!("{flags} --gap 0.2 --json")).ending(0).json();
    assert_eq!(stopped["stop_reason"], "gap-limit");
    assert!(stopped["stats"]["nodes"].as_u64() > Some(1));
    assert_eq!(folder.prove(&format!("{flags} --resume saved"))["cost"], folder.prove("graph")["cost"]);
}

#[test]
fn bad_input_is_reported_once() {
    let folder = generated(POINTS);
    for (arguments, cause) in
        [("-", "not standard input"), ("missing", "missing"), ("graph --resume graph", "not a checkpoint")]
    {
        let run = run(&folder, 3, arguments).ending(2).saying(cause);
        assert_eq!(run.err.matches("error:").count(), 1, "{}", run.err);
    }
    // Far too hard for rank 0 to finish before it hears from the other.
    folder.run("generate uniform --nodes 400 --output hard").ending(0);
    let mut command = mpirun(&folder);
    solving(&mut command, 1, &format!("hard {WEAK}")).arg(":");
    let unlike = Run::of(solving(&mut command, 1, "graph").output().unwrap());
    unlike.ending(1).saying("rank 1 failed: it was given another instance");
}
