//! TSPLIB, SteinLib, DIMACS and GraphML.

use super::*;

fn tsplib(count: u64, weight_type: &str, rest: &str) -> String {
    format!("NAME: t\nTYPE: TSP\nDIMENSION: {count}\nEDGE_WEIGHT_TYPE: {weight_type}\n{rest}\nEOF\n")
}

fn explicit(count: u64, layout: &str, numbers: &str) -> String {
    tsplib(count, "EXPLICIT", &format!("EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"))
}

#[test]
fn the_nine_layouts_give_one_matrix() {
    let layouts = [
        ("FULL_MATRIX", "0 1 2 3\n1 0 4 5 2 4\n0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "-1 1 2 3 1e30 4 5 9999 6 0"),
    ];
    for (layout, numbers) in layouts {
        assert_all_give(
            &[&explicit(4, layout, numbers)],
            Format::Tsplib,
            "1-2:1 1-3:2 1-4:3 2-3:4 2-4:5 3-4:6",
        );
    }
}

#[test]
fn each_weight_type_has_its_formula() {
    let cases = [
        ("EUC_2D", "30 40.4", 50),
        ("CEIL_2D", "30 40.4", 51),
        ("MAN_2D", "30 40.4", 70),
        ("MAX_2D", "30 40.4", 40),
        ("ATT", "30 40", 16),
        ("GEO", "0 1.30", 167),
        ("EUC_3D", "20 30 60", 70),
        ("MAN_3D", "20 30 60", 110),
        ("MAX_3D", "20 30 60", 60),
        ("XRAY1", "350 3 4", 1000),
        ("XRAY2", "350 3 4", 800),
        ("EUC_2D", "6e9 8e9", 10_000_000_000i64),
    ];
    for (kind, point, cost) in cases {
        let origin = vec!["0"; point.split(' ').count()].join(" ");
        let loaded = read(tsplib(2, kind, &format!("NODE_COORD_SECTION\n2 {point}\n1 {origin}")));
        assert_eq!(shown(&loaded), format!("1-2:{cost}"), "{kind}");
    }
}

#[test]
fn tsplib_is_read_as_people_write_it() {
    let text = "name t\ntype : tsp (someone)\ndimension 2\nBEST: 10\nedge_weight_type:euc_2d\nnode_coord_section :\n0 0 0\n\n1 3 4";
    assert_all_give(&[text], Format::Tsplib, "0-1:5");
    let geo = read(tsplib(1, "GEO", "NODE_COORD_SECTION\n1 10.30 -20.15")).layout.unwrap();
    let [longitude, latitude] = geo.position(0).unwrap();
    assert!(geo.is_geographic() && (longitude + 20.25).abs() < 1e-9 && (latitude - 10.5).abs() < 1e-9);
    let drawn = read(explicit(2, "UPPER_ROW", "7\nDISPLAY_DATA_SECTION\n1 0 0\n2 5 6"));
    assert_eq!(drawn.layout.unwrap().position(1), Some([5.0, 6.0]));
}

#[test]
fn listed_tsplib_edges_make_a_sparse_graph() {
    for (format, list) in [("EDGE_LIST", "1 2\n3 2\n-1"), ("ADJ_LIST", "2 1 3 -1\n1 2 -1\n-1")] {
        let rest = format!(
            "EDGE_DATA_FORMAT: {format}\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\nEDGE_DATA_SECTION\n{list}"
        );
        assert_eq!(shown(&read(tsplib(3, "EUC_2D", &rest))), "1-2:3 2-3:4");
    }
}

#[test]
fn a_tiny_euclidean_square_is_zero_with_a_warning() {
    let loaded = read(tsplib(4, "EUC_2D", "NODE_COORD_SECTION\n1 0 0\n2 0.3 0\n3 0.3 0.3\n4 0 0.3"));
    assert!(named_edges(&loaded.instance).iter().all(|&(_, _, cost)| cost == 0));
    assert_warns(&loaded, "EUC_2D rounds each distance");
}

#[test]
fn an_asymmetric_matrix_is_directed_and_draws_a_warning_unless_it_is_atsp() {
    let text = explicit(3, "FULL_MATRIX", "9999 1 2\n1 100000000 3\n2 4 -1");
    let (of_tsp, of_atsp) = (read(&text), read(text.replace("TSP", "ATSP")));
    assert_eq!(shown(&of_atsp), "1>2:1 1>3:2 2>1:1 2>3:3 3>1:2 3>2:4");
    assert_eq!((&of_tsp.instance, of_atsp.warnings.len()), (&of_atsp.instance, 0));
    assert_warns(&of_tsp, "between `2` and `3`");
    let listing = |edges| {
        let section = format!("EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n{edges}\n-1");
        shown(&read(explicit(3, "FULL_MATRIX", &format!("0 1 2 1 0 3 2 4 0\n{section}"))))
    };
    assert_eq!([listing("1 2 2 3"), listing("1 2 1 3")], ["1>2:1 2>1:1 2>3:3 3>2:4", "1-2:1 1-3:2"]);
}

#[test]
fn faulty_tsplib_is_refused() {
    let points = |count, rows: &str| tsplib(count, "EUC_2D", &format!("NODE_COORD_SECTION\n{rows}"));
    assert_refused(explicit(3, "FULL_MATRIX", "0 1 2\n1 0"), &["line 8", "cut short after 5", "has 9"]);
    assert_refused(explicit(3, "UPPER_ROW", "0 1 2 0 3 0"), &["line 7", "past the end"]);
    assert_refused(explicit(3, "UPPER_ROW", "1 -2 3"), &["line 7", "negative"]);
    assert_refused(explicit(2, "UPPER_ROW", "1").replace("TSP", "CVRP"), &["vehicle routing", "TYPE to TSP"]);
    assert_refused(explicit(2, "UPPER_ROW", "1").replace("TSP", "SOP"), &["line 2", "`SOP`"]);
    assert_refused(points(3, "1 0 0\n2 1 1"), &["line 5", "DIMENSION is 3", "2 nodes"]);
    assert_refused(points(2, "1 0 0\n1 1 1"), &["line 7", "twice"]);
    assert_refused(points(2, "1 0 0\n2 1 1 1"), &["line 7", "2 coordinates"]);
    assert_refused(points(2, "1 0 0\n2 1 1\nFIXED_EDGES_SECTION\n1 2\n-1"), &["line 8", "fixed edges"]);
    assert_refused(points(2, "1 0 0\n2 1e12 1"), &["limit is 100000000000"]);
    assert_refused(points(1_000_000_000_000, "1 0 0"), &["line 3", "limit of 30000000"]);
    assert_refused(points(20_000_000, "1 0 0"), &["line 3", "too short"]);
    assert_refused(tsplib(1, "SPECIAL", ""), &["line 4", "`SPECIAL`"]);
}

const STEINER: &str = "SECTION Graph\nNodes 4\nEdges 2\nE 1 2 5\nE 2 3 1.5\nEND\n\n\
    SECTION Terminals\nTerminals 2\nT 3\nT 1\nEND\n\nSECTION Coordinates\nDD 2 7 8\nEND\nEOF\n";

#[test]
fn steinlib_gives_terminals_and_coordinates() {
    let opened =
        format!("33D32945 STP File, STP Format Version 1.0\nSECTION Comment\nName \"E\"\nEND\n{STEINER}");
    let decomposed = STEINER.replace("EOF", "SECTION Tree Decomposition\ns td 1 2 4\nb 1 1 2\nEND\nEOF");
    assert_all_give(
        &[STEINER, &opened, &decomposed, &STEINER.to_lowercase()],
        Format::SteinLib,
        "1-2:5 2-3:1.5",
    );
    let loaded = read(STEINER);
    assert_eq!((loaded.instance.node_count(), stop_names(&loaded)), (4, vec!["1", "3"]));
    assert_eq!(loaded.layout.unwrap().position(1), Some([7.0, 8.0]));
}

#[test]
fn faulty_steinlib_is_refused() {
    assert_refused(STEINER.replace("Edges 2", "Edges 3"), &["line 3", "declares 3 edges"]);
    assert_refused(STEINER.replace("T 1\n", ""), &["line 9", "declares 2 terminals"]);
    assert_refused(STEINER.replace("T 3", "T 5"), &["line 10", "range 1 to 4"]);
    assert_refused(STEINER.replace("T 3", "TP 3 10"), &["line 10", "`TP`"]);
    assert_refused(STEINER.replace("Nodes 4", "Nodes 1000000000000"), &["line 2", "limit"]);
    assert_refused(&STEINER[..STEINER.find("END").unwrap()], &["cut short"]);
}

#[test]
fn arcs_and_edges_may_be_mixed() {
    let arcs = "1>2:5 2>1:5 2>3:1.5";
    assert_all_give(&[&STEINER.replace("E 2 3", "A 2 3")], Format::SteinLib, arcs);
    let texts = ["sp", "edge"].map(|problem| format!("p {problem} 3 2\ne 1 2 5\na 2 3 1.5\n"));
    assert_all_give(&[&texts[0], &texts[1]], Format::Dimacs, arcs);
}

#[test]
fn dimacs_arcs_are_paired() {
    let text = "c roads\np sp 3 4\na 1 2 5\na 2 1 5\nc more\na 2 3 4\na 3 2 4\n";
    assert_all_give(&[text, "p edge 3 2\ne 1 2 5\ne 3 2 4\n"], Format::Dimacs, "1-2:5 2-3:4");
    let directed = "p sp 3 3\na 1 2 5\na 2 1 3\na 3 2 4\n";
    assert_eq!(shown(&read(directed)), "1>2:5 2>1:3 3>2:4");
    assert_has(&read(directed).description.to_string(), &["1 one-way arc and 1 pair"]);
    assert_eq!(shown(&read_as(directed, &undirected())), "1-2:3 2-3:4");
    assert_refused(text.replace("3 4\na 1", "3 5\na 1"), &["line 2", "declares 5"]);
    assert_refused("p sp 1000000000000 1\na 1 2 1\n", &["line 1", "limit"]);
    assert_refused("p aux sp co 1\nv 1 0 0\n", &["--coordinates"]);
    assert_refused_as(text, &weight("3"), &["--weight applies to"]);
}

fn graphml(keys: &[(&str, &str)], direction: &str, body: &str) -> String {
    let key = |(domain, name): &(&str, &str)| format!("<key id='{name}' for='{domain}' attr.name='{name}'/>");
    let keys: String = keys.iter().map(key).collect();
    format!(
        "<?xml version='1.0'?>\n<graphml>{keys}<graph edgedefault='{direction}'>\n{body}</graph></graphml>"
    )
}

fn element(tag: &str, attributes: &str, data: &[(&str, &str)]) -> String {
    let data: String = data.iter().map(|(key, value)| format!("<data key='{key}'>{value}</data>")).collect();
    format!("<{tag} {attributes}>{data}</{tag}>\n")
}

#[test]
fn osmnx_streets_keep_their_course() {
    let keys = [
        ("graph", "crs"),
        ("node", "x"),
        ("node", "y"),
        ("edge", "osmid"),
        ("edge", "length"),
        ("edge", "travel_time"),
        ("edge", "geometry"),
    ];
    let street = |ends, length, course| {
        element("edge", ends, &[("length", length), ("travel_time", "9"), ("geometry", course)])
    };
    let body = [
        "<data key='crs'>EPSG:4326</data>".into(),
        element("node", "id='10263950598'", &[("x", "8"), ("y", "47")]),
        element("node", "id='2'", &[("x", "9"), ("y", "47")]),
        street("source='2' target='10263950598'", "300", "LINESTRING (9 47, 8.5 40, 8 47)"),
        street("source='2' target='10263950598'", "188.48200000000003", "LINESTRING (9 47, 8.7 48, 8 47)"),
        street("source='2' target='2'", "1", ""),
    ];
    let text = graphml(&keys, "directed", &body.concat());
    assert_eq!(shown(&read(&text)), "2>10263950598:188.482 2>10263950598:300");
    let loaded = read_as(&text, &undirected());
    assert_eq!(shown(&loaded), "10263950598-2:188.482");
    let layout = loaded.layout.unwrap();
    assert!(layout.is_geographic());
    assert_eq!(layout.street(0, 1), Some(vec![[8.0, 47.0], [8.7, 48.0], [9.0, 47.0]]));
    assert_eq!(layout.street(1, 0), Some(vec![[9.0, 47.0], [8.7, 48.0], [8.0, 47.0]]));
    assert_eq!(
        shown(&read_as(&text, &Options { undirected: true, ..weight("travel_time") })),
        "10263950598-2:9"
    );
    assert!(!read_as(text.replace("4326", "32629"), &undirected()).layout.unwrap().is_geographic());
}

#[test]
fn graphml_edges_may_override_the_default_direction() {
    let edge = |attributes| element("edge", attributes, &[("weight", "2")]);
    let text = |default, first, second| {
        let body = format!("<node id='a'/><node id='b'/><node id='c'/>{}{}", edge(first), edge(second));
        graphml(&[("edge", "weight")], default, &body)
    };
    let texts = [
        text("directed", "source='a' target='b'", "source='b' target='c' directed='false'"),
        text("undirected", "source='a' target='b' directed='true'", "source='b' target='c'"),
    ];
    assert_all_give(&texts.each_ref().map(String::as_str), Format::GraphMl, "a>b:2 b>c:2 c>b:2");
}

#[test]
fn each_direction_of_a_street_has_its_own_course() {
    let keys = [("node", "x"), ("node", "y"), ("edge", "length"), ("edge", "geometry")];
    let node = |id, x| element("node", id, &[("x", x), ("y", "0")]);
    let street = |ends, length, course| element("edge", ends, &[("length", length), ("geometry", course)]);
    let body = [
        node("id='end'", "9"),
        node("id='a'", "0"),
        node("id='b'", "2"),
        node("id='c'", "4"),
        street("source='a' target='b'", "3", "LINESTRING (0 0, 1 1, 2 0)"),
        street("source='b' target='a'", "4", ""),
        street("source='c' target='b' directed='false'", "5", "LINESTRING (4 0, 3 7, 2 0)"),
        street("source='c' target='end'", "1", ""),
    ];
    let text = graphml(&keys, "directed", &body.concat());
    let layout = read_as(&text, &Options { largest_component: true, ..Options::default() }).layout.unwrap();
    assert_eq!(layout.street(0, 1), Some(vec![[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]));
    assert_eq!(layout.street(1, 0), None);
    assert_eq!(layout.street(1, 2), Some(vec![[2.0, 0.0], [3.0, 7.0], [4.0, 0.0]]));
    assert_eq!(layout.street(2, 1), Some(vec![[4.0, 0.0], [3.0, 7.0], [2.0, 0.0]]));
    let layout = read_as(&text, &undirected()).layout.unwrap();
    assert_eq!(layout.street(2, 1), Some(vec![[2.0, 0.0], [1.0, 1.0], [0.0, 0.0]]));
}

#[test]
fn projected_streets_are_brought_back_to_degrees() {
    let keys = [
        ("node", "x"),
        ("node", "y"),
        ("node", "lon"),
        ("node", "lat"),
        ("edge", "length"),
        ("edge", "geometry"),
    ];
    let node = |id, [x, y, lon, lat]: [&str; 4]| {
        element("node", id, &[("x", x), ("y", y), ("lon", lon), ("lat", lat)])
    };
    let body = [
        node("id='a'", ["1000", "5000", "-9", "38"]),
        node("id='b'", ["2000", "5000", "-8", "38"]),
        node("id='c'", ["1000", "7000", "-9", "39"]),
        element(
            "edge",
            "source='a' target='b'",
            &[("length", "1"), ("geometry", "LINESTRING (2000 5000, 1500 6000, 1000 5000)")],
        ),
    ];
    let layout = read(graphml(&keys, "undirected", &body.concat())).layout.unwrap();
    let street = layout.street(0, 1).unwrap();
    assert!(layout.is_geographic() && street[0] == [-9.0, 38.0]);
    assert!((street[1][0] + 8.5).abs() < 1e-9 && (street[1][1] - 38.5).abs() < 1e-9);
}

#[test]
fn networkx_defaults_entities_and_twin_keys_are_understood() {
    let text = "<graphml><key id='i' for='edge' attr.name='weight'><default>7</default></key>\
        <key id='f' for='edge' attr.name='weight'/><graph><edge source='a&amp;b' target='c'/>\
        <edge source='c' target='d'><data key='f'> 1&#46;5 </data></edge>\
        <node id='a&amp;b'/><node id='c'/><node id='d'/></graph></graphml>";
    assert_all_give(&[text], Format::GraphMl, "a&b-c:7 c-d:1.5");
}

#[test]
fn faulty_graphml_is_refused() {
    let with = |body: &str| {
        graphml(&[("edge", "weight")], "undirected", &format!("<node id='a'/><node id='b'/>\n{body}"))
    };
    let edge = |ends| element("edge", ends, &[("weight", "1")]);
    let sound = with(&edge("source='a' target='b'"));
    assert_refused(with(&edge("source='a' target='z'")), &["line 4", "`z`"]);
    assert_refused(with("<edge source='a' target='b'/>"), &["line 4", "cost is missing"]);
    assert_refused(with("<node id='a'/>"), &["line 4", "twice"]);
    assert_refused(with("<node id='c'><graph/></node>"), &["line 4", "nested"]);
    assert_refused(with(&"<x>".repeat(100_000)), &["nesting", "limit of 100"]);
    assert_refused(with("<data key='weight'>&bomb;</data>"), &["line 4", "malformed"]);
    assert_refused(&sound[..sound.find("</graph>").unwrap()], &["cut short"]);
    assert_refused_as(&sound, &weight("wieght"), &["`wieght`", "`weight`"]);
    assert_refused("<?xml version='1.0'?><svg/>", &["`svg`, not GraphML"]);
}

#[test]
fn graphml_needs_no_declared_keys_and_may_name_its_nodes() {
    let text = "<graphml><graph><node id='n0'><data key='name'>Bern</data></node><node id='n1'><data key='name'>Chur</data></node>\
                <edge source='n0' target='n1'><data key='d1'>2.5</data></edge></graph></graphml>";
    let loaded = read_as(text, &weight("d1"));
    assert_eq!((shown(&loaded).as_str(), loaded.instance.node("Chur").unwrap()), ("n0-n1:2.5", 1));
    assert_eq!(Vec::from_iter(loaded.named_stops.iter().map(|stop| &stop.name)), ["Bern", "Chur"]);
    let named = read_as(text, &flags("name=name"));
    assert_eq!((shown(&named).as_str(), named.instance.node("n1").unwrap()), ("Bern-Chur:2.5", 1));
    assert_warns(&named, "taken from `d1`");
    assert_refused_as(text, &flags("name=town"), &["`town`", "`name`"]);
    assert!(read(text.replace("Bern", "n1")).named_stops.is_empty());
    let from_yed = text.replace(">2.5<", "><y:Line><y:EdgeLabel>7<y:Model/></y:EdgeLabel></y:Line><");
    assert_eq!(shown(&read(from_yed)), "n0-n1:7");
}

#[test]
fn an_unknown_section_of_steinlib_is_refused() {
    let text = "SECTION Graph\nNodes 2\nE 1 2 5\nEND\nSECTION MaximumDegrees\nMD 1\nEND\n";
    assert_refused(text, &["line 5", "`MaximumDegrees`"]);
}
