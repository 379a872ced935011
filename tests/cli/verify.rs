//! `gtsp verify`, and routes that are read back.

use serde_json::json;

use crate::{Folder, tsplib_points};

#[test]
fn every_file_that_we_write_verifies_and_can_start_a_solve() {
    // Numbers as names, out of order, tell a node's name from its position.
    for edges in ["a-b:1 b-c:2 c-d:4", "3-1:1 1-4:2 4-2:4", "30-0:1 0-2:2 2-1:4"] {
        let folder = Folder::with_graph(edges).with("stops", &edges[..edges.find('-').unwrap()]);
        for (flags, cost) in [("", 14), ("--open", 7), ("--stops stops", 0)] {
            folder.prove(&format!("graph {flags} -o r.json -o r.csv -o r.tour -o r.sol"));
            for route in ["r.json", "r.csv", "r.tour", "r.sol"] {
                let verdict = folder.run(&format!("verify graph {route} {flags} --json")).ending(0).json();
                assert_eq!(verdict, json!({"version": 1, "valid": true, "cost": cost, "fault": null}));
            }
            assert_eq!(folder.prove(&format!("graph {flags} --initial-route r.tour"))["cost"], cost);
        }
    }
}

#[test]
fn tours_of_other_solvers_are_priced() {
    let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 40.0), (0.0, 40.0)];
    let folder = Folder::new()
        .with("graph", &tsplib_points(corners.into_iter()))
        .with("crossed.tour", "TYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n1\n3\n2\n4\n-1\nEOF\n")
        .with("round.sol", "4\n0 1 2 3\n");
    folder.run("verify graph crossed.tour --visit-once").ending(0).printing("valid: cost 180 ");
    folder.run("verify graph round.sol --visit-once").ending(0).printing("valid: cost 140 ");
}

#[test]
fn the_first_fault_is_named() {
    for (route, flags, fault) in [
        ("a\nb\nd\n", "", r#"step 2 goes from "b" to "d""#),
        ("a\nb\nc\n", "", r#"the first being "d""#),
        ("a\nb\nc\nd\nc\n", "--visit-once", r#"step 4 visits "c""#),
        ("a\nb\nc\nd\nc\n", "--start b", r#"starts at "a""#),
    ] {
        let folder = Folder::with_graph("a-b:1 b-c:1 c-a:1 c-d:1").with("route", route);
        folder.run(&format!("verify graph route {flags}")).ending(2).printing("invalid: ").printing(fault);
        let verdict = folder.run(&format!("verify graph route {flags} --json")).ending(2).json();
        assert!(verdict["valid"] == false && verdict["fault"].as_str().unwrap().contains(fault));
        folder.run(&format!("solve graph --initial-route route {flags}")).ending(2).saying(fault);
    }
}
