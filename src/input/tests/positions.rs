//! Stops that are given as positions.

use fastrand::Rng;

use super::maps::geojson;
use super::workbooks::workbook;
use super::*;
use crate::input::network::layout::distance;
use crate::input::{Held, InputError, Source, read_with};

/// A ring of 1 to 4 with a one-way street to 5, and an island of 6 and 7.
const STREETS: &str = "from,to,m,oneway\n1,2,9,no\n2,3,9,no\n3,4,9,no\n4,1,9,no\n4,5,9,yes\n6,7,9,no\n";
const NODES: &str =
    "id,lat,lon\n1,47,8\n2,47.001,8\n3,47.001,8.001\n4,47,8.001\n5,47,8.0015\n6,47.005,8\n7,47.005,8.001\n";

fn load(graph: &str, nodes: &str, stops: impl AsRef<[u8]>, given: &str) -> Result<Loaded, InputError> {
    let options =
        flags(format!("stops {} {given}", if nodes.is_empty() { "" } else { "coordinates" }).trim());
    let open =
        |path: &std::path::Path| Ok(if path.ends_with("stops") { stops.as_ref() } else { nodes.as_bytes() });
    read_with("main".as_ref(), Source::Bytes(Ok(graph.as_bytes())), Held::default(), &options, open)
}

/// The stops as `name@node`.
fn served(loaded: &Loaded) -> String {
    let stops = loaded
        .named_stops
        .iter()
        .map(|stop| format!("{}@{}", stop.name, loaded.instance.names()[stop.node as usize]));
    Vec::from_iter(stops).join(" ")
}

#[test]
fn stops_come_in_every_format_of_points() {
    let files = [
        ("id,name,lat,lon\n11,a,47.0011,8.0011\n12,b,47.0001,8\n".into(), ""),
        ("a 47.0011 8.0011\nb 47.0001 8.0\n".into(), ""),
        ("X;Y;name\n8,0011;47,0011;a\n8;47,0001;b\n".into(), ""),
        ("Kunde,N,O\na,47.0011,8.0011\nb,47.0001,8\n".into(), "lat=N lon=O"),
        ("1,a,8.0011,47.0011\n2,b,8,47.0001\n".into(), "lat=4 lon=3 name=2"),
        (geojson(&[("Point", "[8.0011, 47.0011]", r#""name": "a""#), ("Point", "[8, 47.0001]", r#""name": "b""#)]).into(), ""),
        ("<gpx><wpt lat='47.0011' lon='8.0011'><name>a</name></wpt><wpt lat='47.0001' lon='8'><name>b</name></wpt></gpx>".into(), ""),
        (workbook(&[("Old", "x|y\n1|1"), ("May", "name|lat|lon\na|47.0011|8.0011\nb|47.0001|8")]), "sheet=May"),
    ];
    for (stops, given) in files {
        assert_eq!(served(&load(STREETS, NODES, &stops, given).unwrap()), "a@3 b@b");
        let loaded = load(STREETS, NODES, &stops, &format!("snap=junction {given}")).unwrap();
        assert_eq!((served(&loaded).as_str(), stop_names(&loaded)), ("a@3 b@1", vec!["1", "3"]));
        assert_eq!((loaded.named_stops[1].position, &loaded.warnings[..]), (Some([8.0, 47.0001]), &[][..]));
        assert_has(&loaded.description.to_string(), &["2 stops moved by at most 13.5 m"]);
    }
}

#[test]
fn a_stop_goes_only_where_a_route_can_pass() {
    let stops = "name,lat,lon\na,47,8\nb,47,8.0016\nb,47,8.001\n";
    let loaded = load(STREETS, NODES, stops, "largest-component").unwrap();
    assert_eq!((served(&loaded).as_str(), loaded.instance.node_count()), ("a@1 b@4 b@4", 4));
    assert_warns(&loaded, "1 stop moved past nodes that are cut off");
    assert_eq!(served(&load(STREETS, NODES, stops, "undirected").unwrap()), "a@1 b@5 b@4");
    assert_eq!(
        served(&load(STREETS, NODES, "lat,lon\n47.005,8\n47.0049,8.001\n", "largest-component").unwrap()),
        "1@6 2@7"
    );
}

#[test]
fn a_far_stop_is_refused() {
    let far = "name,lat,lon\na,47,8\nb,46.98,8\n";
    assert_has(
        &load(STREETS, NODES, far, "").unwrap_err().to_string(),
        &["`b` lies 2.2 km", "--snap street"],
    );
    assert_warns(&load(STREETS, NODES, far, "snap=street").unwrap(), "1 stop moved far: `b` lies 2.2 km");
    assert_has(
        &load(STREETS, NODES, "lat,lon\n8,47\n", "snap=junction").unwrap_err().to_string(),
        &["swapped"],
    );
}

#[test]
fn names_count_if_their_positions_agree_or_their_heading_says_so() {
    let stops = |heading, first, second| {
        load(STREETS, NODES, format!("{heading},lat,lon\n1,{first}\n2,{second}\n"), "").unwrap()
    };
    let (agreeing, other) = (stops("id", "47.00001,8", "47.001,8"), stops("id", "47.001,8.001", "47,8.001"));
    assert_eq!((served(&agreeing).as_str(), stop_names(&agreeing)), ("", vec!["1", "2"]));
    assert_eq!(served(&other), "1@3 2@4");
    assert_warns(&other, "stops: the stops' names are also nodes");
    assert_eq!(stop_names(&stops("node", "47.001,8.001", "47,8.001")), ["1", "2"]);
    assert_warns(&stops("id", "47,8", "47,"), "the coordinate is missing");
}

#[test]
fn row_numbers_yield_to_a_column_of_nodes() {
    let stops = |text, given| load(STREETS, NODES, text, given).unwrap();
    assert_eq!(stop_names(&stops("id,node\n1,3\n2,4\n", "")), ["3", "4"]);
    assert_eq!(stop_names(&stops("id,node\n1,3\n2,4\n", "name=id")), ["1", "2"]);
    assert_eq!(stop_names(&stops("Nr,Knoten\n1,3\n2,4\n", "name=Knoten")), ["3", "4"]);
    let refusal = load(STREETS, NODES, "id,Knoten\n1,3\n2,4\n", "").unwrap_err().to_string();
    assert_has(&refusal, &["both `id` and `Knoten`", "--name 2"]);
    assert_eq!(
        stop_names(
            &load(STREETS, "", workbook(&[("Data", "Deliveries\nstop|parcels\n3|1\n4|1")]), "").unwrap()
        ),
        ["3", "4"]
    );
}

#[test]
fn stops_and_nodes_must_be_in_the_same_terms() {
    let (stops, refusal) = ("name,lat,lon\na,47.001,8\n", |nodes, stops| {
        load(STREETS, nodes, stops, "").unwrap_err().to_string()
    });
    assert_has(&refusal("", stops), &["stops:", "--coordinates"]);
    assert_has(&refusal("id,x,y\n1,400000,5200000\n", stops), &["in degrees", "in a plane"]);
    assert_has(&refusal(NODES, "name,x,y\na,400000,5200000\n"), &["stops' positions are in a plane"]);
    assert_has(&refusal(NODES, "name,lat,lon\na,47,8\nb,47,8\nc,47,east\n"), &["stops, line 4", "`east`"]);
    assert_has(&refusal(NODES, "id,node\n1,3\n2,44\n"), &["stops, line 3", "`44` is not a node"]);
    let loaded = load(STREETS, &NODES.replace("lat,lon", "x,y"), stops, "").unwrap();
    assert_eq!(
        (served(&loaded).as_str(), loaded.layout.as_ref().unwrap().position(1)),
        ("a@2", Some([8.0, 47.001]))
    );
    assert_warns(&loaded, "taken as latitude and longitude");
    assert_has(&load(STREETS, NODES, stops, "lat=N lon=O").unwrap_err().to_string(), &["--lat `N`"]);
}

#[test]
fn each_stop_gets_the_nearest_node_of_one_component() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (count, are_degrees) = (rng.usize(2..60), rng.bool());
        // Across the antimeridian, and with ties.
        let place = |rng: &mut Rng| {
            [f64::from(rng.i32(178..183) + 180).rem_euclid(360.0) - 179.5, f64::from(rng.i32(50..60)) + 0.5]
        };
        let table = |name, places: &[[f64; 2]]| {
            let rows = String::from_iter(
                places.iter().enumerate().map(|(index, [x, y])| format!("{name}{index},{x},{y}\n")),
            );
            format!("name,{}\n{rows}", if are_degrees { "lon,lat" } else { "x,y" })
        };
        let (nodes, stops) = (
            Vec::from_iter((0..count).map(|_| place(&mut rng))),
            Vec::from_iter((0..5).map(|_| place(&mut rng))),
        );
        let street = |index| format!("n{},n{},1,{}\n", index % count, rng.usize(..count), rng.bool());
        let graph = format!("from,to,cost,oneway\n{}", String::from_iter((0..count * 3 / 2).map(street)));
        let loaded =
            match load(&graph, &table("n", &nodes), table("s", &stops), "largest-component snap=junction") {
                Err(error) if count < 5 && error.to_string().contains("another place") => continue,
                loaded => loaded.unwrap(),
            };
        let layout = loaded.layout.unwrap();
        assert_eq!(loaded.named_stops.len(), stops.len(), "seed {seed}");
        for (stop, position) in loaded.named_stops.iter().zip(stops) {
            let apart = |node| distance(position, layout.position(node).unwrap(), are_degrees);
            assert!(
                (0..loaded.instance.node_count() as u32).all(|node| apart(stop.node) <= apart(node) + 1e-6),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn stops_that_go_by_name_keep_their_labels_and_their_doubts() {
    let stops = "id,name,lat,lon\n1,Depot,47,8\n2,Inn,47.001,8\n3,Mill,47.001,8.001\n";
    let loaded = load(STREETS, NODES, stops, "").unwrap();
    assert_eq!(served(&loaded), "Depot@1 Inn@2 Mill@3");
    let astray = load(STREETS, NODES, stops.replace("Mill,47.001", "Mill,47"), "").unwrap_err();
    assert_has(&astray.to_string(), &["the positions of `Mill` lie elsewhere"]);
    assert_warns(&load(STREETS, "", stops, "").unwrap(), "--coordinates gives those");
    let by_name =
        load("name,x,y\na,0,0\nb,9,9\nc,9,0\n", "", "name,demand,service\nb,1.5,2.5\nc,2.5,1.5\n", "")
            .unwrap();
    assert_eq!(stop_names(&by_name), ["b", "c"]);
    let slip = load("name,x,y\na,0,0\nb,9,9\n", "", "name,demand,service\nb,1.5,2.5\nz,2.5,1.5\n", "");
    assert_has(&slip.unwrap_err().to_string(), &["line 3", "`z` is not a node"]);
    assert_eq!(
        served(&load("name,x,y\na,0,0\nb,9,9\n", "", "Inn 8 8\nMill 1 0\n", "").unwrap()),
        "Inn@b Mill@a"
    );
    let refusal = load(STREETS, NODES, "node,lat,lon\n1,47,8\n99,47,8\n", "").unwrap_err().to_string();
    assert_has(&refusal, &["line 3", "`99` is not a node"]);
}

#[test]
fn flags_and_sheets_find_their_own_file() {
    let stops = "id,label,lat,lon\n11,a,47.001,8\n";
    assert_eq!(served(&load(STREETS, NODES, stops, "name=2").unwrap()), "a@2");
    let numbered =
        load("from,to,km\n1,2,5\n", "id,node,x,y\n1,2,0,0\n2,1,9,9\n", "name,x,y\na,1,1\n", "snap=junction")
            .unwrap();
    assert_eq!(served(&numbered), "a@2");
    let in_order = load("0 5\n5 0\n", "town,x,y\np,0,0\nq,9,9\n", "name,x,y\na,8,8\n", "").unwrap();
    assert_eq!(served(&in_order), "a@2");
    assert_warns(&in_order, "in the order of the nodes");
    let both = workbook(&[("Roads", "from|to|km\na|b|1\nb|c|1"), ("Stops", "stop\na\nb")]);
    let loaded = read_pair(&both, &both, &flags("stops sheet=Roads")).unwrap();
    assert_eq!((stop_names(&loaded), loaded.warnings.len()), (vec!["a", "b"], 0));
}

#[test]
fn a_stop_lies_on_the_cheapest_of_parallel_edges() {
    let nodes = "id,x,y\na,0,0\nb,100,0\n";
    for graph in ["a b 50\na b 10\n", "a b 10\na b 50\n"] {
        let loaded = load(graph, nodes, "name,x,y\nMill,30,1\n", "").unwrap();
        assert_eq!(shown(&loaded), "Mill-a:3 Mill-b:7 a-b:50");
    }
}

#[test]
fn a_start_that_is_a_stop_and_another_node_is_refused() {
    let loaded = load(STREETS, NODES, "name,lat,lon\n1,47.001,8.001\nx,47,8\n", "").unwrap();
    let problem = crate::NamedProblem { start: Some("1".into()), ..Default::default() };
    assert_has(&problem.resolve(&loaded, drop).unwrap_err().to_string(), &["--start", "also another node"]);
}

#[test]
fn a_decimal_mark_for_the_stops_leaves_the_map_alone() {
    let map = geojson(&[("LineString", "[[0, 500], [200, 500]]", r#""cost": "1.250""#)]);
    let loaded = load(&map, "", "name;x;y\nS;0,0;500,0\nT;200,0;500,0\n", "weight=cost decimal=,").unwrap();
    assert_eq!(shown(&loaded), "1-2:1.25");
}

#[test]
fn a_sparse_matrix_has_streets_and_a_json_list_has_names() {
    let matrix = ",a,b,c\na,0,100,\nb,100,0,100\nc,,100,0\n";
    let nodes = "id,x,y\na,0,0\nb,100,0\nc,200,0\n";
    let loaded = load(matrix, nodes, "name,x,y\nMill,140,1\n", "").unwrap();
    assert_eq!(shown(&loaded), "Mill-b:40 Mill-c:60 a-b:100");
    for stops in [r#"["a", "b"]"#, r#"[{"node": "a", "x": 200, "y": 0}, {"node": "b", "x": 100, "y": 0}]"#] {
        assert_eq!(stop_names(&load(matrix, nodes, stops, "").unwrap()), ["a", "b"]);
    }
}

#[test]
fn a_required_carriageway_is_split_on_its_own_course() {
    let node = |id, x| format!("<node id='{id}'><data key='x'>{x}</data><data key='y'>0</data></node>");
    let arc = |from, to, course, mark| {
        let data = format!(
            "<data key='m'>100</data><data key='geometry'>LINESTRING ({course})</data><data key='due'>{mark}</data>"
        );
        format!("<edge source='{from}' target='{to}'>{data}</edge>")
    };
    let parts = [
        node("a", 0),
        node("b", 100),
        arc("a", "b", "0 0, 50 -40, 100 0", "no"),
        arc("b", "a", "100 0, 50 40, 0 0", "yes"),
    ];
    let graph = format!("<graphml><graph edgedefault='directed'>{}</graph></graphml>", parts.concat());
    let loaded = load(&graph, "", "name,x,y\nMill,50,41\n", "required=due").unwrap();
    assert_eq!(
        (shown(&loaded).as_str(), loaded.instance.required().len()),
        ("Mill>a:50 a>b:100 b>Mill:50", 2)
    );
}
