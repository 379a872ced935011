//! JSON, and rows in brackets.

use super::*;

const TRIANGLE: &str = "1-2:2 1-3:9 2-3:4.125";
const ROWS: &str = "[[0, 2, 9], [2, 0, 4.125], [9, 4.125, 0]]";

#[test]
fn a_matrix_is_found_however_it_is_wrapped() {
    let cell =
        |metres: &str| format!(r#"{{"distance": {{"text": "near", "value": {metres}}}, "status": "OK"}}"#);
    let row = |cells: [&str; 3]| format!(r#"{{"elements": [{}]}}"#, cells.map(cell).join(","));
    let rows = [["0", "2", "9"], ["2", "0", "4.125"], ["9", "4.125", "0"]].map(row).join(",");
    let texts = [
        ROWS.into(),
        format!(r#"{{"code": "Ok", "distances": {ROWS}}}"#),
        format!(
            r#"{{"depot": 0, "data": {{"DistanceMatrix": {ROWS}, "places": [[1, 2], [3, 4], [5, 6]]}}}}"#
        ),
        format!(r#"{{"rows": [{rows}]}}"#),
        "[[NaN, 2, 9e0], [\"2\", null, 4.125], [9, 4.125, Infinity]]".into(),
        "matrix = np.array([[0, 2, 9],\n [2, None, 4.125],\n [9, 4.125, 0],\n])".into(),
        "[[0.    2.    9.   ]\n [2.    0.    4.125]\n [9.    4.125 0.   ]]".into(),
        "{{0, 2, 9}, {2, 0, 4.125}, {9, 4.125, 0}};".into(),
    ];
    assert_all_give(&texts.each_ref().map(String::as_str), Format::Matrix, TRIANGLE);
    assert_refused(format!("Distances\n\n// in km\n{ROWS}"), &["line 4", "JSON starts here"]);
    assert_refused(format!("```json\n{ROWS}\n```\n"), &["line 1", "Markdown fence"]);
    assert_refused(format!(r#"let data = {{"km": {ROWS}}};"#), &["line 1", "JSON starts here"]);
    assert_eq!(read(&texts[1]).instance.unit(), Some("m"));
    assert_eq!(shown(&read("[[0, 1, null], [null, 0, 2], [3, null, 0]]")), "1>2:1 2>3:2 3>1:3");
}

#[test]
fn a_routing_server_gives_two_matrices_and_the_places() {
    let places = |last: u8| {
        format!(
            r#"[{{"name": "Oak St", "location": [8, 47]}}, {{"location": [8, 48]}}, {{"location": [9, {last}]}}]"#
        )
    };
    let table = |last| {
        let (sources, destinations) = (places(47), places(last));
        format!(
            r#"{{"code": "Ok", "durations": {ROWS}, "distances": [[0,1,1],[1,0,1],[1,1,0]], "sources": {sources}, "destinations": {destinations}}}"#
        )
    };
    assert_refused(table(47), &["`durations`, `distances`", "--weight"]);
    assert_refused_as(table(47), &weight("time"), &["`time` is none of", "`durations`"]);
    assert_refused_as(table(46), &weight("durations"), &["sources and the destinations differ"]);
    let loaded = read_as(table(47), &weight("Duration"));
    assert_eq!((shown(&loaded).as_str(), loaded.instance.unit()), (TRIANGLE, Some("s")));
    assert_eq!(loaded.layout.unwrap().position(2), Some([9.0, 47.0]));
    assert_eq!(
        read(format!(r#"{{"towns": ["a", "b", "a"], "matrix": {ROWS}}}"#)).instance.names(),
        ["a", "b", "a (2)"]
    );
}

#[test]
fn lists_of_objects_are_tables() {
    let places = [
        r#"[{"id": 7, "name": "a", "lat": 0, "lng": 10}, {"lng": 11, "lat": "0", "name": "b", "id": 8}]"#,
        r#"{"stops": [{"title": "a", "at": {"lat": 0, "lon": 10}}, {"title": "b", "at": {"lat": 0, "lon": 11}}]}"#,
        "{\"name\": \"a\", \"location\": [10.5, 0]}\n{\"name\": \"b\", \"location\": [11.5, 0]}\n",
        r#"{"a": {"latitude": 0, "longitude": 10}, "b": {"latitude": 0, "longitude": 11}}"#,
        r#"{"name": ["a", "b"], "lat": [0, 0], "lon": [10, 11]}"#,
    ];
    assert_all_give(&places, Format::Points, "a-b:111195.08");
    assert_all_give(
        &[
            "[[0, 0], [3, 0], [3, 4]]",
            "(0, 0)\n(3, 0)\n(3, 4)\n",
            r#"{"1": [0, 0], "2": [3, 0], "3": [3, 4]}"#,
        ],
        Format::Points,
        "1-2:3 1-3:5 2-3:4",
    );
    let edges = [
        r#"[["a", "b", 1], ["b", "c", 2]]"#,
        r#"{"a": {"b": 1}, "b": {"c": 2}, "c": {}}"#,
        r#"{"nodes": [{"id": "a", "x": 0, "y": 0}], "links": [{"source": "a", "target": "b", "weight": 1}, {"source": "b", "target": "c", "weight": 2}]}"#,
        r#"[{"origin": "b", "legs": [{"destination": "a", "km": 1}, {"destination": "c", "km": 2}]}]"#,
    ];
    assert_all_give(&edges, Format::Edges, "a-b:1 b-c:2");
    assert!(read(edges[2].replacen('{', r#"{"directed": true, "#, 1)).instance.is_directed());
}

#[test]
fn what_is_left_out_is_asked_about_or_named() {
    let list = r#"[{"x": 0, "y": 0}, {"x": 3, "y": 4}]"#;
    let two = format!(r#"{{"depots": {list}, "customers": {list}}}"#);
    assert_refused(&two, &["--sheet `depots`", "--sheet `customers`"]);
    assert_eq!(shown(&read_as(&two, &flags("sheet=customers"))), "1-2:5");
    assert_readings(
        format!(r#"{{"depot": {{"x": 1, "y": 1}}, "customers": {list}}}"#),
        "`depot` lies beside",
        &["1-2:5"],
    );
    let lone = read(r#"{"nodes": [1, 2, 3], "edges": [{"from": 1, "to": 2, "km": 1}]}"#);
    assert_eq!(lone.instance.names(), ["1", "2", "3"]);
}

#[test]
fn faulty_json_is_refused() {
    assert_refused("{\"a\":\n[[0, 1],\n[1 0", &["line 3", "malformed"]);
    assert_refused("[".repeat(100_000), &["nesting", "limit of 100"]);
    assert_refused(
        r#"{"durations": [[0, 1, 2], [1, 0, -1], [2, 3, 0]]}"#,
        &["`durations`, entry 2", "`inf`"],
    );
    assert_refused(r#"{"durations": [[0, 1, 2], [], [2, 3, 0]]}"#, &["entry 2"]);
    assert_refused(r#"[{"x": 0, "y": 0}, {"x": 1, "y": 1}, {}]"#, &["entry 3", "coordinate"]);
    assert_refused(r#"{"code": "NoTable"}"#, &["no matrix"]);
}

#[test]
fn a_graph_keeps_its_directions_its_positions_and_its_lone_nodes() {
    let nodes =
        r#"[{"name": "Inn", "id": "a", "lat": 1, "lon": 2}, {"name": "Inn", "id": "b", "lat": 3, "lon": 4}]"#;
    let graph = format!(
        r#"{{"graph": {{"directed": true, "nodes": {nodes}, "edges": [{{"source": "a", "target": "b", "km": 1}}]}}}}"#
    );
    let loaded = read(graph);
    assert_eq!(
        (shown(&loaded).as_str(), loaded.layout.as_ref().unwrap().position(1)),
        ("a>b:1", Some([4.0, 3.0]))
    );
    assert_eq!(read(r#"{"a": {"b": 1}, "b": {}, "c": {}}"#).instance.names(), ["a", "b", "c"]);
    let two = r#"{"km": {"a": {"b": 1}, "b": {"a": 1}}, "minutes": {"a": {"b": 5}, "b": {}}}"#;
    assert_eq!(shown(&read_as(two, &weight("minutes"))), "a-b:5");
}

#[test]
fn objects_with_many_keys_are_read_whole() {
    let row = |u: i32| {
        format!(
            "{{{}}}",
            Vec::from_iter((0..150).map(|v: i32| format!(r#""n{v}": {}"#, (u - v).abs()))).join(",")
        )
    };
    assert_eq!(read(format!("[{}]", Vec::from_iter((0..150).map(row)).join(","))).instance.node_count(), 150);
}

#[test]
fn the_places_and_the_failures_of_other_servers_are_known() {
    let valhalla = r#"[{"lat": 47, "lon": 8}, {"lat": 48, "lon": 8}, {"lat": 47, "lon": 9}]"#;
    let with_null = r#"[{"location": [8, 47]}, null, {"location": [9, 47]}]"#;
    for places in [valhalla, with_null] {
        let loaded = read(format!(r#"{{"sources": {places}, "distances": {ROWS}}}"#));
        assert_eq!(loaded.layout.unwrap().position(2), Some([9.0, 47.0]));
    }
    let lost = r#"{"status": "NOT_FOUND"}"#;
    let found = r#"{"status": "OK", "distance": {"value": 5}}"#;
    let rows = [[lost; 3], [lost, found, found], [lost, found, found]];
    let rows = rows.map(|row| format!(r#"{{"elements": [{}]}}"#, row.join(","))).join(",");
    let loaded = read(format!(r#"{{"rows": [{rows}]}}"#));
    assert_eq!((shown(&loaded).as_str(), loaded.instance.node_count()), ("2-3:5", 3));
}
