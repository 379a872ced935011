//! Routes that must walk edges.

use serde_json::{Value, json};

use crate::{Folder, walk};

fn cost(table: &str, flags: &str) -> Value {
    Folder::new().with("graph", &table.replace(' ', "\n")).prove(&format!("graph {flags}"))["cost"].clone()
}

fn sorted_edges(result: &Value) -> Vec<u64> {
    let mut edges =
        Vec::from_iter(result["edges"].as_array().unwrap().iter().map(|edge| edge.as_u64().unwrap()));
    edges.sort_unstable();
    edges
}

#[test]
fn a_column_counts_only_when_it_is_named() {
    let folder = Folder::with_inputs();
    let plain = folder.run("solve required.csv --json").ending(0).saying("with --required `required`").json();
    assert_eq!((&plain["cost"], plain.get("edges")), (&json!(4), None));
    for flags in ["--required required", "--required 4", "--every-edge"] {
        assert_eq!(folder.prove(&format!("required.csv {flags}"))["cost"], 11);
    }
    assert_eq!(folder.prove("ring6.csv --every-edge --open")["cost"], 42);
    folder
        .run("solve required.csv --every-edge")
        .printing("service:     9\ndeadheading: 2\n")
        .printing("5 required edges");
}

#[test]
fn loops_and_parallel_edges_are_streets_of_their_own() {
    let folder = Folder::with_graph("a-b:9 a-b:2 a-b:5 a-a:1 b-c:3");
    let result = folder.prove("graph --every-edge -o route.json -o route.csv -o route.tour -o route.svg");
    assert_eq!([&result["cost"], &result["service_cost"], &result["deadhead_cost"]], [25, 20, 5]);
    assert_eq!((sorted_edges(&result), &result["order"]), (vec![1, 2, 2, 3, 4, 5, 5], &json!([])));
    assert!(folder.read("route.csv").starts_with("leg,from,to,cost,running_cost,new_stop,edge,serves\n"));
    assert!(
        ["serves a street: 20", "deadheading: 5"].iter().all(|key| folder.read("route.svg").contains(key))
    );
    for route in ["route.json", "route.csv", "route.tour"] {
        folder.run(&format!("verify graph {route} --every-edge")).ending(0).printing("cost 25");
        assert_eq!(folder.prove(&format!("graph --every-edge --audit {route} --no-heuristics"))["cost"], 25);
    }
    let alone = Folder::with_graph("a-a:4 a-b:1").with("loop", "a a\n");
    assert_eq!(walk(&alone.prove("graph --required-edges loop -o route.tour")), ["a", "a"]);
    alone.run("verify graph route.tour --required-edges loop").ending(0).printing("cost 4");
}

#[test]
fn an_open_route_may_end_where_it_starts() {
    assert_eq!(
        [cost("a,b,1 a,b,2", "--every-edge --open"), cost("a,b,1 a,b,2", "--every-edge --end a")],
        [3, 3]
    );
}

#[test]
fn verify_goes_by_the_edges_that_a_route_names() {
    let verdict = |route: &str| {
        Folder::with_graph("a-b:9 a-b:2").with("route", route).run("verify graph route --every-edge")
    };
    verdict("from,to\na,b\nb,a\n").ending(0).printing("cost 11");
    verdict("from,to,edge\na,b,2\nb,a,2\n")
        .ending(2)
        .printing("misses 1 of the required edges, the first being edge 1");
    verdict(r#"{"walk":["a","b","a"],"edges":[1,3]}"#).ending(2).printing("step 2");
    for edges in ["[1,-1]", "[1,2,1]"] {
        verdict(&format!(r#"{{"walk":["a","b","a"],"edges":{edges}}}"#)).ending(2).saying("for each step");
    }
    let hill = Folder::new().with("graph", "from,to,cost,reverse_cost\na,a,7,1\na,b,1,-1\nb,a,1,-1\n");
    assert_eq!(hill.prove("graph --every-edge -o route.json")["cost"], 3);
    hill.run("verify graph route.json --every-edge").ending(0).printing("cost 3");
}

#[test]
fn opposite_rows_are_one_street_unless_they_say_that_they_are_one_way() {
    let ring = "a,b,1 b,a,1 b,c,1 c,b,1 c,a,1 a,c,1";
    assert_eq!([cost(ring, "--every-edge"), cost(ring, "--every-edge --directed")], [3, 3]);
    assert_eq!(cost("a,b,1 b,a,1 b,c,1 c,a,1", "--every-edge --undirected"), 5);
    assert_eq!(cost("from,to,km,oneway a,b,1,yes b,a,1,yes b,c,1,no c,a,1,no", "--every-edge"), 5);
    let osmnx = "from,to,km,oneway a,b,1,no b,a,1,no b,c,1,no c,b,1,no c,d,1,no d,c,1,no d,a,1,yes";
    assert_eq!(cost(osmnx, "--every-edge"), 4);
    // One such pair may as well be two parallel streets.
    for (back, each, merged) in [(5, 14, 7), (7, 16, 7)] {
        let table = format!("from,to,km,oneway\na,b,5,no\nb,a,{back},no\nb,c,1,yes\nc,a,1,yes\n");
        let folder = Folder::new().with("graph", &table);
        folder.run("solve graph --every-edge").ending(2).saying("--directed").saying("--oneway 4");
        assert_eq!(folder.prove("graph --every-edge --oneway 4")["cost"], each);
        assert_eq!(folder.prove("graph --every-edge --directed")["cost"], merged);
    }
    let hill = "from,to,cost,reverse_cost a,b,1,7 b,c,1,7 c,a,9,2";
    assert_eq!([cost(hill, "--every-edge"), cost(hill, "--every-edge --undirected")], [11, 4]);
    // Only the arcs that are marked serve.
    assert_eq!(
        cost("from,to,km,must a,b,1,1 b,a,1,0 b,c,1,0 c,b,1,1 c,a,1,0 a,c,1,0", "--directed --required must"),
        4
    );
}

#[test]
fn pairs_and_stops_add_up() {
    let folder = Folder::with_graph("a-b:1 b-c:2 b-c:3 c-d:4 d-e:5")
        .with("pairs", "from;to\nc;b\n")
        .with("stops", "d\n");
    for (flags, cost) in
        [("", 5), ("--stops stops", 13), ("--stops stops --open", 9), ("--start a --end e", 17)]
    {
        assert_eq!(folder.prove(&format!("graph --required-edges pairs {flags}"))["cost"], cost, "{flags}");
    }
    let matrix = Folder::new().with("graph", ",a,b,c\na,0,9,2\nb,9,0,3\nc,2,3,0\n").with("pairs", "a b\n");
    assert_eq!(matrix.prove("graph --required-edges pairs")["cost"], 14);
    let like_headings = Folder::with_graph("w-u:1 u-v:2 w-x:4").with("pairs", "u,v\nw,x\n");
    assert_eq!(like_headings.prove("graph --required-edges pairs")["cost"], 14);
}

#[test]
fn nothing_in_a_list_of_pairs_is_dropped_in_silence() {
    let run = |pairs: &str| {
        let folder = Folder::with_graph("1-2:1 2-3:2 3-4:4 4-1:8").with("pairs", pairs);
        folder.run("solve graph --required-edges pairs --json")
    };
    run("1 2 3\n").ending(2).saying("line 1: this row names over two nodes");
    assert_eq!(run("1 2 4\n").json()["cost"], 2);
    run("x y\n2 3\n").ending(2).saying("line 1: `x` is not a node");
    assert_eq!(run("id,from,to,required\n1,2,3,1\n2,3,4,0\n").json()["cost"], 4);
    assert_eq!(run("[(1, 2), (2, 3)]").json()["cost"], 6);
    run("1 y\n2 3\n").ending(2).saying("line 1: `y` is not a node");
    run("1 2\n3\n").ending(2).saying("line 2: a node is missing");
    run("from,to\n").ending(2).saying("no edges follow");
}

#[test]
fn a_route_does_not_circle_where_that_is_free() {
    let table = "from,to,cost,reverse_cost,due\na,b,0,0,1\nb,c,7,7,0\nc,a,1,-1,0\nc,d,0,0,1\n";
    let circling = format!("a\n{}b\nc\nd\nc\na\n", "b\na\n".repeat(20));
    let folder = Folder::new().with("graph", table).with("circling", &circling);
    assert!(walk(&folder.prove("graph --required due --no-heuristics")).len() <= 8);
    assert_eq!(folder.prove("graph --required due --no-heuristics --audit circling")["cost"], 8);
}

#[test]
fn what_cannot_be_walked_is_refused_with_its_place() {
    let refusal = |table: &str, flags: &str| {
        let folder = Folder::new().with("graph", &table.replace(' ', "\n")).with("pairs", "a,b\na,c\nz,a\n");
        folder.run(&format!("solve graph {flags}")).ending(2)
    };
    refusal("from,to,km,due a,b,1,yes b,c,1,later", "--required due").saying("line 3").saying("`later`");
    refusal("from,to,km,due a,b,1,no", "--required due").saying("no edge has a true value");
    refusal("from,to,km,due,oneway a,b,1,1,yes b,c,1,0,no", "--required due --largest-component")
        .saying("no required street lies within");
    refusal("from,to,km a,b,1", "--required due").saying("is none of the columns");
    refusal("a,b,1 b,c,1", "--required-edges pairs").saying("pairs, line 2: no edge joins `a` and `c`");
    refusal("a,b,1 a,c,1", "--required-edges pairs").saying("pairs, line 3: `z` is not a node");
    refusal("a,b,1", "--every-edge --visit-once").saying("cannot be used with");
    Folder::with_graph("a-b:1 b-c:1")
        .run("bound graph --cuts subtour --every-edge")
        .ending(2)
        .saying("no required edges");

    let apart = Folder::with_graph("a-b:1 b-c:1 c-d:1 x-y:1 x-y:2 x-y:3 y-y:4");
    apart.run("solve graph --every-edge").ending(3).saying("cut off");
    let kept =
        apart.run("solve graph --every-edge --largest-component --json").saying("3 required streets").json();
    assert_eq!(sorted_edges(&kept), [4, 4, 5, 6, 7]);
}

#[test]
fn a_track_follows_the_course_of_each_parallel_street() {
    let line = |bend: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{}},"geometry":{{"type":"LineString","coordinates":{bend}}}}}"#
        )
    };
    // The third line is the second again, the other way.
    let lines =
        ["[[5,50],[5.1,50.2],[5.2,50]]", "[[5.2,50],[5.1,49.9],[5,50]]", "[[5,50],[5.1,49.9],[5.2,50]]"]
            .map(line);
    let folder = Folder::new()
        .with("map", &format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, lines.join(",")));
    assert_eq!(sorted_edges(&folder.prove("map --every-edge -o track.gpx")), [1, 2]);
    let track = folder.read("track.gpx");
    assert!(track.contains(r#"lat="50.2""#) && track.contains(r#"lat="49.9""#) && !track.contains("<wpt"));
    assert_eq!(track.matches("<trkpt").count(), 5);
}

#[test]
fn the_directions_of_a_street_have_one_course() {
    let [north, south, straight] = ["[0,0],[1,1],[2,0]", "[0,0],[1,-1],[2,0]", "[0,0],[2,0]"];
    let [north_back, south_back] = ["[2,0],[1,1],[0,0]", "[2,0],[1,-1],[0,0]"];
    let solved = |lines: &[(&str, [u8; 2])], flags: &str| {
        let features = Vec::from_iter(lines.iter().map(|(course, [out, back])| {
            let geometry = format!(r#"{{"type":"LineString","coordinates":[{course}]}}"#);
            format!(r#"{{"type":"Feature","properties":{{"cost":{out},"reverse_cost":{back}}},"geometry":{geometry}}}"#)
        }));
        let map = format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","));
        Folder::new().with("map", &map).prove(&format!("map --every-edge {flags}"))
    };
    for courses in [[north, south], [straight, straight]] {
        assert_eq!(solved(&[(courses[0], [1, 9]), (courses[1], [9, 1])], "--weight cost")["cost"], 2);
    }
    assert_eq!(
        solved(&[("[0,0],[1,0],[1,1],[0,0]", [9, 2]), ("[0,0],[-1,0]", [1, 1])], "--weight cost")["cost"],
        4
    );
    let twice = [north, south, south_back, north_back].map(|course| (course, [1, 1]));
    assert_eq!(sorted_edges(&solved(&twice, "--unit-costs")), [1, 2]);

    let arcs = [(north, 1, 1), (south, 1, 9), (south_back, 2, 1), (north_back, 2, 9)].map(
        |(course, from, length)| {
            let geometry =
                course.replace("],[", ";").replace(',', " ").replace(';', ", ").replace(['[', ']'], "");
            let data = format!(
                r#"<data key="length">{length}</data><data key="geometry">LINESTRING ({geometry})</data>"#
            );
            format!(r#"<edge source="{from}" target="{}">{data}</edge>"#, 3 - from)
        },
    );
    let graph = format!(
        r#"<graphml><graph edgedefault="directed"><node id="1"/><node id="2"/>{}</graph></graphml>"#,
        arcs.concat()
    );
    assert_eq!(Folder::new().with("graph", &graph).prove("graph --every-edge")["cost"], 2);
}

#[test]
fn osmnx_tells_a_dual_carriageway_from_a_two_way_street() {
    let solved = |one_way: &str, flags: &str| {
        let arc = |from, to, one_way: &str| {
            let data = format!(
                r#"<data key="length">1</data><data key="oneway">{one_way}</data><data key="due">1</data>"#
            );
            format!(r#"<edge source="{from}" target="{to}">{data}</edge>"#)
        };
        let arcs = [arc(1, 2, one_way), arc(2, 1, one_way), arc(2, 3, "True"), arc(3, 1, "True")].concat();
        let nodes = r#"<node id="1"/><node id="2"/><node id="3"/>"#;
        let graph = format!(r#"<graphml><graph edgedefault="directed">{nodes}{arcs}</graph></graphml>"#);
        Folder::new().with("graph", &graph).prove(&format!("graph {flags}"))["cost"].clone()
    };
    assert_eq!([solved("False", "--every-edge"), solved("True", "--required due")], [3, 5]);
}

#[test]
fn a_checkpoint_belongs_to_its_required_edges() {
    let folder = Folder::with_graph("a-b:1 b-c:2 c-a:4").with("first", "a b\n").with("second", "b c\n");
    folder.prove("graph --required-edges first --checkpoint saved --trace trace.jsonl");
    folder.run("report trace.jsonl").ending(0);
    assert_eq!(folder.prove("graph --required-edges first --resume saved")["cost"], 2);
    folder
        .run("solve graph --required-edges second --resume saved")
        .ending(2)
        .saying("required edges differ");
}
