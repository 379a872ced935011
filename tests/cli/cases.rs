//! Small instances on which other TSP tools have gone wrong.

use serde_json::json;

use crate::{Folder, tsplib_points, walk};

fn grid(side: usize, cost: u32) -> Folder {
    let nodes = 0..side * side;
    let across = nodes.clone().filter(|node| node % side > 0).map(|node| (node - 1, node));
    let down = nodes.skip(side).map(|node| (node - side, node));
    Folder::with_graph(&across.chain(down).map(|(u, v)| format!("n{u}-n{v}:{cost} ")).collect::<String>())
}

fn matrix(size: usize, cost: impl Fn(usize, usize) -> u32) -> Folder {
    let head = "TYPE: TSP\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW";
    let pairs = (0..size).flat_map(|u| (u + 1..size).map(move |v| (u, v)));
    let costs: String = pairs.map(|(u, v)| format!("{}\n", cost(u, v))).collect();
    Folder::new().with("graph", &format!("{head}\nDIMENSION: {size}\nEDGE_WEIGHT_SECTION\n{costs}"))
}

#[track_caller]
fn assert_infeasible(folder: &Folder, flag: &str) {
    let result = folder.run(&format!("solve graph {flag} --json --quiet")).ending(3).saying(flag).json();
    assert_eq!((&result["status"], &result["cost"]), (&json!("infeasible"), &json!(null)));
}

#[test]
fn one_two_and_three_nodes() {
    let lone = Folder::new().with("graph", &tsplib_points([(1.0, 2.0)].into_iter())).prove("graph");
    assert_eq!((&lone["cost"], walk(&lone)), (&json!(0), vec!["1"]));
    let pair = Folder::with_graph("a-b:7").with("stops", "b\n");
    assert_eq!(pair.prove("graph --stops stops")["cost"], 0);
    let result = pair.prove("graph --start a");
    assert_eq!((&result["cost"], walk(&result)), (&json!(14), vec!["a", "b", "a"]));
    assert_eq!(Folder::with_graph("a-b:3 b-c:4 c-a:5").prove("graph")["cost"], 12);
}

#[test]
fn a_star_needs_revisits() {
    let star = Folder::with_graph("hub-a:1 hub-b:1 hub-c:1");
    assert_eq!(star.prove("graph")["cost"], 6);
    assert_infeasible(&star, "--visit-once");
    assert_infeasible(&star, "--no-doubling");
}

#[test]
fn an_odd_grid_has_no_tour() {
    assert_eq!(grid(3, 10).prove("graph")["cost"], 100);
    assert_infeasible(&grid(3, 10), "--visit-once");
    let padded = matrix(9, |u, v| if v == u + 3 || (v == u + 1 && v % 3 > 0) { 10 } else { 10_000_000 });
    assert_eq!(padded.prove("graph")["cost"], 100);
}

#[test]
fn the_result_says_which_problem_was_solved() {
    for folder in [Folder::with_graph("a-b:2 b-c:2 a-c:9"), matrix(3, |u, v| if v - u == 1 { 2 } else { 9 })]
    {
        for (flag, problem, cost) in
            [("", "revisits", 8), ("--no-doubling", "no-doubling", 13), ("--visit-once", "visit-once", 13)]
        {
            let result = folder.prove(&format!("graph {flag}"));
            assert_eq!((&result["problem"], &result["cost"]), (&json!(problem), &json!(cost)));
        }
        folder.run("solve graph").printing("revisits allowed").printing("cost:        8\n");
        folder.run("solve graph --visit-once").printing("each visited once").printing("cost:        13\n");
    }
}

#[test]
fn zero_costs_loops_and_parallel_edges() {
    let hub = Folder::with_graph("a-b:5 b-c:5 c-a:5 hub-a:0 hub-b:0 hub-c:0");
    assert_eq!(hub.prove("graph")["cost"], 0);
    assert_eq!(hub.prove("graph --visit-once")["cost"], 10);
    assert_eq!(Folder::with_graph("a-b:9 a-b:2 a-b:5 a-a:1").prove("graph")["cost"], 4);
}

#[test]
fn stops_that_are_cut_off_are_named() {
    let apart = Folder::with_graph("a-b:1 c-d:1").with("stops", "a\nb\n");
    let run = apart.run("solve graph --json").ending(3).saying("--largest-component");
    let cut_off = run.json()["cut_off"].clone();
    assert!(cut_off == json!(["a", "b"]) || cut_off == json!(["c", "d"]), "{cut_off}");
    run.saying(&format!("cut off from the rest: {}", cut_off[0].as_str().unwrap()));
    assert_eq!(apart.prove("graph --stops stops")["cost"], 2);
}

#[test]
fn open_routes() {
    let path = Folder::with_graph("a-b:1 b-c:2 c-d:4");
    assert_eq!(path.prove("graph")["cost"], 14);
    assert_eq!(path.prove("graph --open")["cost"], 7);
    for (flags, cost, nodes) in [("--open --start b", 8, "babcd"), ("--start b --end c", 12, "babcdc")] {
        let result = path.prove(&format!("graph {flags}"));
        assert_eq!((&result["cost"], &result["closed"]), (&json!(cost), &json!(false)));
        assert_eq!(walk(&result).concat(), nodes);
    }
    let round = path.prove("graph --start c --end c");
    assert_eq!((&round["cost"], &round["closed"], walk(&round)[0]), (&json!(14), &json!(true), "c"));
}

#[test]
fn decimal_costs_are_exact() {
    let ring = Folder::with_graph("a-b:0.025 b-c:0.025 c-d:0.025 d-a:0.025");
    ring.run("solve graph --json").printing(r#""cost":0.1,"lower_bound":0.1,"gap":0.0,"#);
    let corners = [(0.0, 0.0), (0.3, 0.0), (0.3, 0.3), (0.0, 0.3)];
    let square = Folder::new()
        .with("square.csv", "x,y\n0,0\n0.3,0\n0.3,0.3\n0,0.3\n")
        .with("square.tsp", &tsplib_points(corners.into_iter()));
    assert_eq!(square.prove("square.csv")["cost"], 1.2);
    assert_eq!(square.run("solve square.tsp --json --quiet").saying("warning:").json()["cost"], 0);
}

#[test]
fn coincident_points_all_appear() {
    let points = [(0.0, 0.0), (0.0, 0.0), (30.0, 40.0), (30.0, 40.0), (0.0, 0.0)];
    let result = Folder::new().with("graph", &tsplib_points(points.into_iter())).prove("graph");
    assert_eq!(result["cost"], 100);
    assert!(["1", "2", "3", "4", "5"].iter().all(|name| walk(&result).contains(name)));
}

#[test]
fn a_long_ring() {
    let count = 100_000;
    let edges: String = (0..count).map(|node| format!("n{node}-n{}:1 ", (node + 1) % count)).collect();
    let result = Folder::with_graph(&edges).prove("graph");
    assert_eq!((&result["cost"], walk(&result).len()), (&json!(count), count + 1));
}

#[test]
fn huge_numbers_are_exact_or_refused_with_the_limit() {
    let far = [(1e10, 1e10), (1e10 + 3.0, 1e10), (1e10, 1e10 + 4.0), (1e10, 4.0)];
    let folder = Folder::new().with("graph", &tsplib_points(far.into_iter()));
    assert_eq!(folder.prove("graph --visit-once")["cost"], 20_000_000_001_i64);
    Folder::with_graph("a-b:4611686018427387903").run("solve graph").ending(2).saying("100000000000");
}

#[test]
fn the_same_arguments_give_the_same_walk() {
    let folder = grid(6, 1);
    let first = folder.prove("graph");
    assert_eq!(first["cost"], 36);
    for _ in 0..4 {
        assert_eq!(walk(&folder.prove("graph")), walk(&first));
    }
}

#[test]
fn every_search_flag_reaches_the_same_optimum() {
    let folder = Folder::new().with_sample("three-paths.edges");
    for flags in [
        "--plain",
        "--plain --cuts parity,tree --branch y",
        "--branch degree --seed 7",
        "--view graph --threads 1",
        "--view paths --cuts subtour",
    ] {
        assert_eq!(folder.prove(&format!("three-paths.edges {flags}"))["cost"], 14);
    }
}
