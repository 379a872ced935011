//! The files of `--output`.

use quick_xml::events::Event;
use serde_json::{Value, json};

use crate::{Folder, walk};

const TRICKY_NAMES: [&str; 3] = ["<script>", "=1+1", "a,\"b\""];

/// A path through the tricky names, on the globe.
fn tricky() -> Folder {
    Folder::new()
        .with("graph.csv", "from,to,cost\n<script>,=1+1,1.5\n=1+1,\"a,\"\"b\"\"\",2\n")
        .with("nodes.csv", "name,lat,lon\n<script>,50.5,4.5\n=1+1,51.5,5.5\n\"a,\"\"b\"\"\",52.5,4.25\n")
}

/// The text of each `tag` element, which also shows that the document is well formed.
pub fn texts(xml: &str, tag: &str) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut found = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(start) if start.name().as_ref() == tag => {
                let span = reader.read_to_end(start.name()).unwrap();
                let raw = &xml[span.start as usize..span.end as usize];
                found.push(quick_xml::escape::unescape(raw).unwrap().into_owned());
            }
            Event::Eof => return found,
            _ => {}
        }
    }
}

/// How many lines the picture draws in the group `id`.
pub fn lines_in(svg: &str, id: &str) -> usize {
    let group = svg.split_once(&format!("<g id=\"{id}\"")).unwrap().1;
    group.split_once("</g>").unwrap().0.matches('M').count()
}

#[test]
fn legs_tours_and_json() {
    let folder = Folder::with_graph("a-b:1.5 b-c:2 c-d:4").with("stops", "c\n");
    let result = folder.prove("graph --stops stops --start a -o r.csv -o r.TOUR -o r.sol -o r.json");
    let legs = "1,a,b,1.5,1.5,false\n2,b,c,2,3.5,true\n3,c,b,2,5.5,false\n4,b,a,1.5,7,false\n";
    assert_eq!(folder.read("r.csv"), format!("leg,from,to,cost,running_cost,new_stop\n{legs}"));
    assert!(
        folder.read("r.TOUR").ends_with("TYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n1\n2\n3\n2\n-1\nEOF\n")
    );
    assert_eq!(folder.read("r.sol"), "4\n0 1 2 1\n");
    assert_eq!(serde_json::from_str::<Value>(&folder.read("r.json")).unwrap(), result);
    assert_eq!((&result["version"], &result["stop_reason"]), (&json!(1), &json!(null)));
    assert!(result["seconds"].is_f64() && result["stats"]["separators"].is_array());
    assert_eq!(folder.file_count(), 6);
}

#[test]
fn names_stay_text() {
    let folder = tricky();
    let outputs = "-o r.svg -o r.gpx -o r.geojson -o r.csv -o r.json";
    let result =
        folder.prove(&format!("graph.csv --coordinates nodes.csv --start <script> --open {outputs}"));
    assert_eq!(walk(&result), TRICKY_NAMES);
    for file in ["r.svg", "r.gpx", "r.geojson", "r.json"] {
        assert!(!folder.read(file).contains("<script"), "{file}");
    }
    assert_eq!(texts(&folder.read("r.svg"), "title")[1..4], TRICKY_NAMES);
    assert_eq!(texts(&folder.read("r.gpx"), "name")[..3], TRICKY_NAMES);
    let map: Value = serde_json::from_str(&folder.read("r.geojson")).unwrap();
    assert_eq!(
        [1, 2, 3].map(|stop| &map["features"][stop]["properties"]["name"]),
        TRICKY_NAMES.map(Value::from).each_ref()
    );
    assert_eq!(
        map["features"][0]["geometry"]["coordinates"],
        json!([[4.5, 50.5], [5.5, 51.5], [4.25, 52.5]])
    );
    assert!(
        folder.read("r.csv").ends_with("1,<script>,'=1+1,1.5,1.5,true\n2,'=1+1,\"a,\"\"b\"\"\",2,3.5,true\n")
    );
    folder.run("verify graph.csv r.csv --open").ending(0).printing("cost 3.5");
}

#[test]
fn maps_follow_the_streets() {
    let graph = r#"<graphml>
        <key id="c" for="graph" attr.name="crs"/><key id="x" for="node" attr.name="x"/>
        <key id="y" for="node" attr.name="y"/><key id="l" for="edge" attr.name="length"/>
        <key id="g" for="edge" attr.name="geometry"/>
        <graph edgedefault="undirected"><data key="c">epsg:4326</data>
        <node id="a"><data key="x">4.5</data><data key="y">50.5</data></node>
        <node id="b"><data key="x">4.75</data><data key="y">50.25</data></node>
        <edge source="a" target="b"><data key="l">9</data>
        <data key="g">LINESTRING (4.5 50.5, 4.75 50.5, 4.75 50.25)</data></edge></graph></graphml>"#;
    let folder = Folder::new().with("graph", graph);
    folder.prove("graph --start b -o r.geojson -o r.gpx");
    let map: Value = serde_json::from_str(&folder.read("r.geojson")).unwrap();
    let there_and_back = json!([[4.75, 50.25], [4.75, 50.5], [4.5, 50.5], [4.75, 50.5], [4.75, 50.25]]);
    assert_eq!(map["features"][0]["geometry"], json!({"type": "LineString", "coordinates": there_and_back}));
    assert_eq!(folder.read("r.gpx").matches(r#"<trkpt lat="50.5" lon="4.75"/>"#).count(), 2);
}

#[test]
fn the_picture_tells_once_from_twice_and_never() {
    let folder = Folder::with_graph("a-b:1 b-c:1 c-d:1 d-a:1 a-c:9 b-d:9 d-e:1");
    folder.prove("graph -o r.svg");
    let svg = folder.read("r.svg");
    assert_eq!(["once", "twice", "unused"].map(|id| lines_in(&svg, id)), [4, 1, 2]);
    assert_eq!(texts(&svg, "title")[0], "Cost 6, proved optimal");
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
}

#[test]
fn bad_outputs_are_refused_before_solving() {
    let folder = tricky();
    for (flags, code, cause) in [
        ("-o missing/r.svg", 1, "cannot write missing/r.svg"),
        ("--trace missing/run.jsonl", 1, "cannot write missing/run.jsonl"),
        ("-o r.png", 2, "one of .json, .csv"),
        ("-o ./graph.csv", 2, "would be overwritten"),
        ("-o r.csv -o r.gpx", 2, "r.gpx: a map needs latitudes and longitudes"),
    ] {
        let run = folder.run(&format!("solve graph.csv {flags}")).ending(code).saying(cause);
        assert_eq!((run.out.as_str(), run.err.lines().count()), ("", 1));
    }
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn a_map_that_would_omit_a_stop_is_refused_before_solving() {
    let folder = Folder::with_graph("a-b:1 b-c:2 c-d:3")
        .with("places.csv", "name,lat,lon\na,47.1,8.1\nc,47.2,8.2\nd,47.3,8.3\n")
        .with("stops", "a\nc\n")
        .with("required", "a b\n");
    for map in ["r.gpx", "r.geojson"] {
        let solve = |flags| folder.run(&format!("solve graph --coordinates places.csv -o {map} {flags}"));
        for flags in ["", "--stops stops --start b", "--stops stops --end b", "--required-edges required"] {
            assert_eq!(solve(flags).ending(2).saying(r#"none for "b", which"#).out, "");
        }
        assert!(!folder.path(map).exists());
        solve("--stops stops").ending(0);
    }
    let folder = folder.with("metres.csv", "x,y\n465000,5247000\n465100,5247200\n");
    folder.run("solve metres.csv -o r.gpx").ending(2).saying("to_latlong=True");
}

#[test]
fn without_a_route_only_json_is_written() {
    let folder = Folder::with_graph("a-b:1 c-d:1").with("r.csv", "old");
    folder.run("solve graph -o r.csv -o r.json").ending(3).saying("r.csv is not written");
    assert_eq!(folder.read("r.csv"), "old");
    assert!(folder.read("r.json").contains(r#""status":"infeasible""#));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_fails_the_run_but_loses_nothing_else() {
    let folder = Folder::with_graph("a-b:7");
    std::os::unix::fs::symlink("/dev/full", folder.path("full.csv")).unwrap();
    let run = folder.run("solve graph -o full.csv -o r.sol --start a --json");
    assert_eq!(run.ending(1).saying("cannot write full.csv").json()["cost"], 14);
    assert_eq!(folder.read("r.sol"), "2\n0 1\n");
}

#[test]
fn a_trace_and_a_timeline_are_recorded() {
    let folder = Folder::new().with_sample("three-paths.edges");
    folder.prove("three-paths.edges --plain --trace run.jsonl --timeline run.json");
    let trace = folder.read("run.jsonl");
    assert!(trace.lines().all(|line| serde_json::from_str::<Value>(line).is_ok()));
    assert!(trace.contains("subtour") && folder.read("run.json").contains("subtour"));
}

#[test]
fn no_cell_is_a_formula_wherever_a_spreadsheet_splits_the_rows() {
    let suite =
        "set,name,file,stops,args,required_nodes,optimum,concorde_seconds\n=s,n;=1+1,graph.csv,,,3,6,\n";
    let folder =
        Folder::new().with("graph.csv", "from,to,cost\na;=1+1,b,1\nb,\"c,;@d\",2\n").with("suite.csv", suite);
    folder.prove("graph.csv -o r.csv");
    folder.run("verify graph.csv r.csv").ending(0).printing("cost 6");
    folder.run("bench suite.csv --output runs.csv").ending(0);
    let runs = folder.read("runs.csv");
    folder.run("bench suite.csv --output runs.csv --resume").ending(0);
    assert_eq!(folder.read("runs.csv"), runs);
    for table in [folder.read("r.csv"), runs] {
        assert!(table.contains(";'=1+1"), "{table}");
        assert!(!table.split([',', ';', '\t', '\n']).any(|cell| cell.starts_with(['=', '@'])), "{table}");
    }
}
