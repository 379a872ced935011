//! Searches shared by Open MPI ranks, all on this machine.

use std::fs;
use std::process::{Command, Stdio};

use fastrand::Rng;
use serde_json::Value;

use super::{POINTS, ROADS, WEAK, generated, half_solved, load, saved_bound, uneven_matrix, wait_until};
use crate::{Folder, Run, tsplib_points};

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
fn ranks_share_a_directed_search() {
    let folder = Folder::new().with("matrix", &uneven_matrix(0)).with_sample("town-one-way.csv");
    for problem in ["matrix --visit-once", "matrix --start 2 --end 9", "town-one-way.csv"] {
        let optimum = &folder.prove(&format!("{problem} -o best.json"))["cost"];
        for ranks in [2, 3] {
            let arguments = format!("{problem} --audit best.json --threads 1 --cuts subtour");
            assert_eq!(&proved_cost(&folder, ranks, &arguments), optimum, "{problem} on {ranks} ranks");
        }
    }
}

#[test]
fn ranks_share_a_search_with_required_edges() {
    let folder = Folder::new().with_sample("town.csv").with_sample("town-one-way.csv");
    let rows = folder.read("town.csv");
    let folder = folder.with("some", &String::from_iter(rows.split_inclusive('\n').step_by(3)));
    for problem in ["town.csv --required-edges some --open", "town-one-way.csv --every-edge"] {
        let optimum = &folder.prove(&format!("{problem} -o best.json"))["cost"];
        for flags in ["", "--no-heuristics --audit best.json"] {
            assert_eq!(
                &proved_cost(&folder, 2, &format!("{problem} {flags} --threads 1")),
                optimum,
                "{problem} {flags}"
            );
        }
    }
}

#[test]
fn the_cases_that_could_mislead_are_proved_by_any_number_of_ranks() {
    let folder = Folder::with_inputs();
    for (arguments, optimum) in crate::trust::CASES {
        for ranks in 1..=3 {
            assert_eq!(
                proved_cost(&folder, ranks, arguments).as_f64(),
                Some(optimum),
                "{arguments} on {ranks} ranks"
            );
        }
    }
}

/// Heavily rounded points or a road graph, of 15 to 70 nodes, and the flags of a problem on it.
fn random_case(rng: &mut Rng) -> (Folder, String) {
    let count = rng.usize(15..=70);
    let (folder, variant) = if rng.u8(..3) > 0 {
        let side = (0.4 + 2.0 * rng.f64()) * (count as f64).sqrt();
        let points = tsplib_points((0..count).map(|_| (side * rng.f64(), side * rng.f64())));
        let variant = rng.choice(["", "--stops stops", "--no-doubling", "--visit-once"]);
        (Folder::new().with("graph", &points), variant)
    } else {
        let roads = generated(&format!("road --nodes {count} --seed {}", rng.u32(..)));
        (roads, rng.choice(["--view graph", "--view paths", "--stops stops --view graph"]))
    };
    let stops: String = (1..=count).filter(|_| rng.u8(..4) > 0).map(|stop| format!("{stop}\n")).collect();
    let ends = rng.choice(["", "", "--open", "--open --start 2", "--start 2 --end 9"]);
    (folder.with("stops", &stops), format!("graph {} {}", variant.unwrap(), ends.unwrap()))
}

#[test]
fn two_ranks_exclude_no_optimal_route() {
    let scale = std::env::var("GTSP_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let with_a_tree = (0..).map(Rng::with_seed).filter_map(|mut rng| {
        let (folder, problem) = random_case(&mut rng);
        let optimum = folder.prove(&format!("{problem} -o best.json"))["cost"].clone();
        let heuristics = if rng.u8(..3) > 0 { "--no-heuristics" } else { "" };
        let arguments = format!("{problem} {heuristics} --cuts subtour,half-z --audit best.json --threads 1");
        let has_tree = folder.prove(&arguments)["stats"]["nodes"].as_u64() > Some(3);
        has_tree.then_some((folder, arguments, optimum))
    });
    for (folder, arguments, optimum) in with_a_tree.take(40 * scale) {
        assert_eq!(proved_cost(&folder, 2, &arguments), optimum, "{arguments}");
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
    command.env("RUST_LOG", "graphical_tsp::cluster::coordinator=trace");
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
    for (arguments, cause) in [
        ("-", "not standard input"),
        ("missing", "missing"),
        ("graph --resume graph", "not a checkpoint"),
        ("graph --proof proof", "a proof cannot cover"),
    ] {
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
