//! Inputs on which a result could mislead: rounded costs, huge costs, dropped nodes and hostile names.

use serde_json::{Value, json};

use crate::{Folder, walk};

/// The arguments, and the optimum.
pub const CASES: [(&str, f64); 7] = [
    ("mpi25.tsp --no-doubling", 1.0),
    ("mpi18.tsp --no-doubling --cuts subtour", 11.0),
    ("mpi84.tsp --stops mpi84.stops", 82.0),
    ("bigm7.csv --visit-once", 9.507),
    ("bigm7f.csv --visit-once", 9.508645),
    ("toll36.csv --no-doubling --open", 3499999999905.0),
    ("toll51.csv --open --start 2", 5099999999875.0),
];

#[test]
fn each_case_is_proved_in_a_small_tree() {
    let folder = Folder::with_inputs();
    for (arguments, optimum) in CASES {
        let result = folder.prove(&format!("{arguments} --time-limit 120"));
        assert_eq!(result["cost"].as_f64(), Some(optimum), "{arguments}");
        assert!(result["stats"]["nodes"].as_u64() < Some(100), "{arguments}");
    }
}

#[test]
fn a_gap_is_measured_on_a_real_route() {
    let run = Folder::with_inputs().run("solve gap48.csv --no-doubling --open --seed 20 --gap 90 --json");
    let result = run.ending(0).json();
    assert!(result["gap"].as_f64().unwrap() <= 90.0 && walk(&result).len() >= 48, "{result}");
    assert_eq!(result["stop_reason"].is_null(), result["status"] == "optimal");
}

#[track_caller]
fn assert_near(found: &Value, wanted: f64) {
    assert!((found.as_f64().unwrap() / wanted - 1.0).abs() < 1e-12, "{found} for {wanted}");
}

#[test]
fn the_json_gives_the_resolution_and_the_unrounded_cost() {
    let folder = Folder::with_inputs().with("places.csv", "x,y\n0,0\n1,0\n0,1\n").with(
        "streets",
        "x y 1\n3 2 0.333333333333333\n2 1 0.666666666666666\n1 2 0.666666688888888\n3 2 7\n",
    );
    let exact = folder.prove("bigm7.csv --visit-once");
    assert_eq!((&exact["resolution"], &exact["unrounded_cost"]), (&json!(null), &json!(9.507)));
    for (arguments, resolution, unrounded) in [
        ("bigm7f.csv --visit-once", 1e-6, 9.508641975230863),
        ("places.csv", 1e-7, 2.0 + 2f64.sqrt()),
        ("streets --largest-component", 1e-7, 2.0),
        ("streets --largest-component --no-doubling", 1e-7, 8.666666688888887),
    ] {
        let result = folder.prove(arguments);
        assert_eq!(result["resolution"], resolution, "{arguments}");
        assert_near(&result["unrounded_cost"], unrounded);
    }
    assert_eq!(folder.run("solve bigm7f.csv --visit-once --quiet").err, "");
}

#[test]
fn rounding_that_could_hide_a_cheaper_route_is_not_optimal() {
    let folder = Folder::with_graph("a-b:999999999 b-c:1.499 c-d:1.501 d-e:888888888")
        .with("places.csv", "name,x,y\na,0,0\nb,1.4,0\nc,0,1.4\nfar,999999999,0\n")
        .with("stops", "a\nb\nc\n");
    for (input, resolution, optimum, bound) in [
        ("graph", 0.01, 3777777780.0, 3777777779.96),
        ("places.csv --stops stops", 1.0, 1.4 * (2.0 + 2f64.sqrt()), 2.0),
    ] {
        // The second run goes on from the checkpoint of the first, and must not lower the bound again.
        for flags in ["--proof proof", "", "--gap 0.0000000001"] {
            let run = folder.run(&format!("solve {input} {flags} --checkpoint {bound} --json --quiet"));
            let result = run.ending(0).saying(&format!("rounded to {resolution},")).json();
            assert_eq!(result["status"], "feasible");
            assert_eq!(result["stop_reason"], "precision-limit");
            assert_eq!(result["lower_bound"].as_f64(), Some(bound));
            assert_near(&result["unrounded_cost"], optimum);
        }
        let verdict = folder.run(&format!("verify {input} proof --json")).ending(0).json();
        assert_eq!(verdict["status"], "bounded");
        assert_eq!(verdict["lower_bound"].as_f64(), Some(bound));
    }
}

#[test]
fn a_route_whose_costs_have_all_vanished_is_not_optimal() {
    let folder = Folder::new().with("graph", "a b 1e-300\n");
    folder.run("solve graph -o r.svg").ending(0).printing("feasible");
    assert!(!folder.read("r.svg").contains("optimal"));
}

#[test]
fn rounding_finer_than_the_data_is_optimal() {
    let folder = Folder::with_graph("a-b:0.00000001 b-c:1.4142135623730951 c-d:3.141592653589793")
        .with("trees.csv", "lat,lon\n47,8\n47.00001,8\n47,8.00002\n");
    folder.prove("graph");
    folder.prove("trees.csv");
}

#[test]
fn a_placeholder_that_the_route_needs_is_paid_in_full() {
    let folder = Folder::with_graph("a-b:2147483647 b-c:1.499 c-d:0.002");
    folder
        .run("solve graph --json -o r.csv")
        .printing(r#""cost":4294967297.002,"lower_bound":4294967297.002"#);
    folder.run("verify graph r.csv").printing("cost 4294967297.002");
    folder.run("export graph").printing("+ 2147483647 y_1_2");
    let bound = folder.run("bound graph --cuts subtour --json").ending(0).json();
    assert_near(&bound["lower_bound"], 4294967297.002);
}

#[test]
fn tours_number_nodes_as_the_input_does() {
    let folder = Folder::with_inputs();
    folder.prove("two-parts.stp --largest-component --start 3 --end 5 -o x.tour -o x.sol");
    assert!(folder.read("x.tour").ends_with("TOUR_SECTION\n3\n4\n5\n-1\nEOF\n"));
    assert_eq!(folder.read("x.sol"), "3\n2 3 4\n");
    // The first release counted only the nodes that were kept.
    let folder = folder
        .with("old.tour", "TYPE : TOUR\nTOUR_SECTION\n1\n2\n3\n-1\nEOF\n")
        .with("old.sol", "3\n0 1 2\n");
    for route in ["x.tour", "x.sol", "old.tour", "old.sol"] {
        let run = folder.run(&format!("verify two-parts.stp {route} --largest-component --start 3 --end 5"));
        assert_eq!(run.ending(0).err.contains("component alone"), route.starts_with("old"));
    }
    let folder = folder.with("other.sol", "2\n0 1\n");
    folder
        .run("verify two-parts.stp other.sol --largest-component")
        .ending(2)
        .saying("not in the largest component");
}

#[test]
fn a_long_name_makes_no_long_line_in_a_model() {
    let name = "x\u{1f600}\u{202e}".repeat(700);
    let folder = Folder::new().with("graph", &format!("from,to,cost\n{name},b,1\nb,c,2\nc,{name},3\n"));
    for (format, comment) in [("mps", '*'), ("lp", '\\')] {
        let model = folder.run(&format!("export graph --to {format}")).ending(0).out;
        assert!(model.lines().all(|line| line.len() < 255));
        assert!(model.replace(&format!("\n{comment} ... "), "").contains(&format!("stop 1 is {name:?}\n")));
    }
}

#[test]
fn no_name_commands_the_terminal() {
    let commands = ['\u{9b}', '\u{7f}', '\u{1b}', '\u{202e}', '\u{2066}', '\u{200f}'];
    let names = commands.map(|command| format!("a{command}b"));
    let path: String = names.windows(2).map(|pair| format!("{},{},1\n", pair[0], pair[1])).collect();
    let folder = Folder::new()
        .with("graph", &format!("from,to,co\u{202e}st\n{path}"))
        .with("apart", &format!("from,to,cost\n{path}x\u{9b}x,y\u{202e}y,1\n"))
        .with("route", &format!("{}\n{}\n", names[0], names[3]));
    for arguments in [
        format!("solve graph --start {}", names[3]),
        "solve graph --json -o r\u{202e}.csv".into(),
        "solve graph --start A\u{202e}B".into(),
        "solve apart --json".into(),
        "verify graph route".into(),
        "verify graph route --json".into(),
        "bound apart --cuts subtour".into(),
        "export graph".into(),
    ] {
        let run = folder.run(&arguments);
        assert!(!run.out.contains(commands) && !run.err.contains(commands), "{run:?}");
    }
    let result = folder.prove(&format!("graph --open --start {}", names[0]));
    assert_eq!(walk(&result), names);
}
