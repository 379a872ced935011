//! One-way streets and asymmetric costs, with every flag and output that they meet.

use serde_json::{Value, json};

use crate::files::lines_in;
use crate::{Folder, walk};

/// A ring that is cheap one way round, and a costly short cut back from `b`.
const RING: &str = "a-b:1 b-c:2 c-d:4 d-a:8 b-a:10";

fn town() -> Folder {
    Folder::new().with_sample("town-one-way.csv").with_sample("town.stops")
}

#[test]
fn files_as_users_have_them_give_their_costs() {
    let folder = Folder::with_inputs();
    for (arguments, cost, warning) in [
        ("asym.csv", 1655, None),
        ("asym.csv --undirected", 1585, Some("direction")),
        ("zero-column.csv --visit-once", 1175, None),
        ("long-one-missing.csv", 1655, None),
        ("arcs-mixed.csv --directed", 35, None),
        ("pgr-reverse-cost.csv", 12, None),
        ("pgr-reverse-cost.csv --weight cost", 12, None),
        ("pgr-minus-cost.csv", 12, None),
        ("one-way.csv", 12, None),
        ("oneway-minus1.csv", 12, None),
        ("oneway.tntp --weight length", 12, None),
    ] {
        let run = folder.run(&format!("solve {arguments} --json --quiet")).ending(0);
        let (result, is_directed) = (run.json(), warning.is_none());
        let found = json!([result["status"], result["cost"], result["directed"]]);
        assert_eq!(found, json!(["optimal", cost, is_directed]), "{arguments}");
        assert!(
            warning.map_or(run.err.is_empty(), |word| run.err.contains(word)),
            "{arguments}: {}",
            run.err
        );
    }
    folder.run("solve gephi-edges.csv").ending(3);
}

#[test]
fn stops_and_ends_follow_the_arcs() {
    let folder = Folder::with_graph(RING).with("stops", "a\nb\n");
    for (flags, cost, route) in [
        ("--start c", 15, "c d a b c"),
        ("--start a --visit-once", 15, "a b c d a"),
        ("--start a --stops stops", 11, "a b a"),
        ("--open", 7, "a b c d"),
        ("--open --start c", 13, "c d a b"),
        ("--end c", 11, "d a b c"),
        ("--start a --end b", 16, "a b c d a b"),
        ("--start b --end a --visit-once", 14, "b c d a"),
    ] {
        let result = folder.prove(&format!("graph --directed {flags}"));
        assert_eq!((&result["cost"], walk(&result).join(" ").as_str()), (&json!(cost), route), "{flags}");
    }
    folder.run("solve graph --directed --start a --end b --visit-once").ending(3).saying("exactly once");
    folder.run("solve graph --directed").ending(0).printing("closed directed walk").saying("arcs: 5");
}

#[test]
fn stops_that_are_cut_off_are_named_by_their_fault() {
    let folder = Folder::with_graph("a-b:1 b-c:1 c-a:1 source-a:1 c-sink:1");
    let run = folder.run("solve graph --directed --json").ending(3).saying("one-way streets");
    let result = run
        .saying("cannot be reached: source\ncannot be left for the rest: sink\n--largest-component")
        .json();
    let lists = json!([result["cut_off"], result["cannot_be_reached"], result["cannot_be_left"]]);
    assert_eq!(lists, json!([["source", "sink"], ["source"], ["sink"]]));
    assert_eq!(folder.prove("graph --directed --largest-component -o r.tour")["cost"], 3);
    folder.run("verify graph r.tour --directed --largest-component").ending(0);
    assert_eq!(walk(&folder.prove("graph --directed --open")), ["source", "a", "b", "c", "sink"]);

    let fork = Folder::with_graph("a-b:1 a-c:1 b-d:1 c-d:1");
    fork.run("solve graph --directed --start a --end d").ending(3).saying("on a side branch: ");
}

#[test]
fn undirected_says_how_its_route_drives() {
    let folder = Folder::with_inputs().with("route", "1\n2\n3\n2\n").with("back", "1\n5\n4\n3\n2\n");
    let wrong = "ignores direction: 2 of its 4 legs go the wrong way";
    folder.run("solve one-way.csv --undirected --quiet").ending(0).saying(wrong);
    folder.run("verify one-way.csv route --undirected").ending(0).printing("cost 4").saying(wrong);
    folder.run("verify asym.csv back --undirected").ending(0).saying("as driven, it costs 1890");
    folder.run("verify one-way.csv route").ending(2).printing("step 3").saying("--undirected");
    folder.run("solve one-way.csv --initial-route route").ending(2).saying("--undirected");
    assert_eq!(folder.prove("one-way.csv --initial-route route --undirected")["cost"], 4);
    assert_eq!(Folder::with_graph("a-b:1").run("solve graph --undirected --quiet").ending(0).err, "");
}

#[test]
fn what_has_no_directed_meaning_is_refused() {
    let folder = Folder::with_inputs().with("route", "1\n2\n3\n");
    for command in
        ["bound one-way.csv --cuts subtour", "export asym.csv", "verify one-way.csv route --no-doubling"]
    {
        assert_eq!(folder.run(command).ending(2).saying("no meaning").saying("--undirected").out, "");
        folder.run(&format!("{command} --undirected")).ending(0);
    }
    for flag in ["--plain", "--no-doubling"] {
        folder.run(&format!("solve one-way.csv {flag}")).ending(2).saying("one-way");
    }
    folder.run("solve one-way.csv --directed --undirected").ending(2).saying("cannot be used with");
}

#[test]
fn saved_routes_keep_their_direction() {
    let folder = town();
    for flags in ["", "--open", "--start I5 --end A3"] {
        let problem = format!("--stops town.stops {flags}");
        let best = folder.prove(&format!("town-one-way.csv {problem} -o r.json -o r.csv -o r.tour -o r.sol"));
        for route in ["r.json", "r.csv", "r.tour", "r.sol"] {
            let verdict = folder.run(&format!("verify town-one-way.csv {route} {problem} --json")).ending(0);
            assert_eq!(verdict.json()["cost"], best["cost"], "{route} {flags}");
            let start = format!("--initial-route {route} --no-heuristics --gap 100 --json");
            let started = folder.run(&format!("solve town-one-way.csv {problem} {start}")).ending(0);
            assert_eq!(started.json()["cost"], best["cost"], "{route} {flags}");
        }
    }
    let backwards = walk(&folder.prove("town-one-way.csv --stops town.stops"))
        .into_iter()
        .rev()
        .collect::<Vec<_>>()
        .join("\n");
    let folder = folder.with("backwards", &backwards);
    folder
        .run("verify town-one-way.csv backwards --stops town.stops")
        .ending(2)
        .printing("against the direction");
}

#[test]
fn a_limit_leaves_a_route_that_can_be_driven() {
    let folder = town();
    let optimum = folder.prove("town-one-way.csv")["cost"].as_f64();
    for limit in ["--gap 20", "--time-limit 0.05"] {
        let run = folder.run(&format!("solve town-one-way.csv {limit} -o r.json --json"));
        // A busy machine may reach the time limit before any route.
        if run.code != Some(4) || limit.starts_with("--gap") {
            let result = run.ending(0).json();
            assert!(result["lower_bound"].as_f64() <= optimum && optimum <= result["cost"].as_f64());
            folder.run("verify town-one-way.csv r.json").ending(0);
        }
    }
}

#[test]
fn placeholders_and_long_decimals_are_priced_as_driven() {
    let folder =
        Folder::new().with("barred", "0,1.0001,999999999\n999999999,0,2.0002\n3.0003,999999999,0\n").with(
            "thirds",
            "0,0.333333333333333,5\n5,0,0.333333333333333\n0.333333333333333,0.111111111111111,0\n",
        );
    assert_eq!(folder.prove("barred --visit-once")["cost"], 6.0006);
    let unrounded = folder.prove("thirds")["unrounded_cost"].as_f64().unwrap();
    assert!((unrounded - 1.0).abs() < 1e-12, "{unrounded}");
}

#[test]
fn maps_and_pictures_follow_the_arc_that_is_driven() {
    let graph = r#"<graphml>
        <key id="c" for="graph" attr.name="crs"/><key id="x" for="node"/><key id="y" for="node"/>
        <key id="length" for="edge"/><key id="geometry" for="edge"/>
        <graph edgedefault="directed"><data key="c">epsg:4326</data>
        <node id="a"><data key="x">4.5</data><data key="y">50.5</data></node>
        <node id="b"><data key="x">4.75</data><data key="y">50.25</data></node>
        <edge source="a" target="b"><data key="length">9</data>
        <data key="geometry">LINESTRING (4.5 50.5, 4.75 50.5, 4.75 50.25)</data></edge>
        <edge source="b" target="a"><data key="length">11</data>
        <data key="geometry">LINESTRING (4.75 50.25, 4.5 50.25, 4.5 50.5)</data></edge></graph></graphml>"#;
    let folder = Folder::new().with("graph", graph);
    folder.prove("graph --start b -o r.geojson -o r.gpx -o r.svg");
    let map: Value = serde_json::from_str(&folder.read("r.geojson")).unwrap();
    let round = json!([[4.75, 50.25], [4.5, 50.25], [4.5, 50.5], [4.75, 50.5], [4.75, 50.25]]);
    assert_eq!(map["features"][0]["geometry"]["coordinates"], round);
    let corners = "<trkpt lat=\"50.25\" lon=\"4.5\"/>\n<trkpt lat=\"50.5\" lon=\"4.5\"/>";
    assert!(folder.read("r.gpx").contains(corners));
    assert_eq!(["once", "twice", "one-way"].map(|id| lines_in(&folder.read("r.svg"), id)), [2, 0, 2]);
}

#[test]
fn a_picture_without_coordinates_marks_the_one_way_streets() {
    let folder = Folder::with_graph(&format!("{RING} a-c:9")).with("matrix", "0,1,5\n5,0,1\n1,5,0\n");
    folder.prove("graph --directed -o arcs.svg");
    folder.prove("matrix -o matrix.svg");
    let (of_arcs, of_matrix) = (folder.read("arcs.svg"), folder.read("matrix.svg"));
    assert_eq!(["once", "unused", "one-way"].map(|id| lines_in(&of_arcs, id)), [4, 1, 4]);
    assert!(of_arcs.contains(">one-way</text>") && !of_matrix.contains("one-way"));
    assert_eq!(of_matrix.matches("rotate(").count(), 3);
    assert!(!of_arcs.contains("NaN") && !of_matrix.contains("NaN"));
}

#[test]
fn a_directed_run_is_traced_and_reported() {
    let folder = town();
    let cost =
        folder.prove("town-one-way.csv --trace directed.jsonl --timeline timeline.json")["cost"].to_string();
    folder.prove("town-one-way.csv --undirected --trace undirected.jsonl");
    folder.run("report directed.jsonl --output one.html").ending(0);
    assert!(folder.read("one.html").contains(&cost));
    folder.run("report directed.jsonl undirected.jsonl --output both.html").ending(0);
    assert!(folder.read("both.html").contains("not all of one instance"));
    assert!(serde_json::from_str::<Value>(&folder.read("timeline.json")).is_ok());
}
