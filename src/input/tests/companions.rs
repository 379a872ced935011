//! The files that go with a graph: stops, coordinates and routes.

use super::*;
use crate::input::{InputError, ListedRoute, read_route_with};

const TOWNS: &str = "a,New York,1\nNew York,\"x,\"\"y\"\"\",2\n\"#4\",a,3\n=1,a,4\nfar,away,5\n";

fn with_stops(stops: &str, largest_component: bool) -> Result<Loaded, InputError> {
    let options = Options { stops: Some("stops".into()), largest_component, ..Options::default() };
    read_pair(TOWNS.as_bytes(), stops.as_bytes(), &options)
}

fn with_coordinates(graph: &str, coordinates: &str) -> Result<Loaded, InputError> {
    let options = Options { coordinates: Some("nodes".into()), ..Options::default() };
    read_pair(graph.as_bytes(), coordinates.as_bytes(), &options)
}

fn route(graph: &str, name: &str, text: &str) -> Result<ListedRoute, InputError> {
    read_route_with(name.as_ref(), &read(graph).instance, |_| Ok(text.as_bytes()))
}

#[test]
fn stop_lists_are_read_in_every_dress() {
    let lists = [
        "New York\nx,\"y\"\n#4\n",
        "# stops\n\n  New York \r\n\"x,\"\"y\"\"\"\n#4\nNew York",
        "New York;;\n;;\n\"x,\"\"y\"\"\";;\n\"#4\";;\n",
        "Deliveries\nSTOP\nNew York\nx,\"y\"\n#4\n",
        "id,Name,parcels\n1,New York,2\n2,\"x,\"\"y\"\"\",1\n3,#4,1\n",
    ];
    for list in lists {
        assert_eq!(stop_names(&with_stops(list, false).unwrap()), ["New York", "x,\"y\"", "#4"], "{list}");
    }
}

#[test]
fn an_unknown_stop_is_refused_on_any_line() {
    let refusal = |stops| with_stops(stops, false).unwrap_err().to_string();
    assert_has(&refusal("a\n\nnew_york\n"), &["stops, line 3", "did you mean `New York`"]);
    assert_has(&refusal("Bostn\na\n"), &["stops, line 1", "`Bostn`"]);
    assert_has(&refusal("a,far\n"), &["one name on each line"]);
    assert_has(&refusal("# none\n"), &["names no node"]);
}

#[test]
fn the_component_with_most_stops_is_kept() {
    let loaded = with_stops("far\naway\na\n", true).unwrap();
    assert_eq!((shown(&loaded).as_str(), stop_names(&loaded)), ("away-far:5", vec!["far", "away"]));
    assert_has(&loaded.description.to_string(), &["dropped 5 nodes (1 stop) and 4 edges"]);

    let options =
        Options { coordinates: Some("nodes".into()), largest_component: true, ..Options::default() };
    let loaded = read_pair(b"a b 1\nc d 2\nd e 3\n", b"a 0 0\nd 5 6\n", &options).unwrap();
    assert_eq!(shown(&loaded), "c-d:2 d-e:3");
    assert_eq!(loaded.layout.unwrap().position(1), Some([5.0, 6.0]));
}

#[test]
fn coordinates_come_from_a_second_file() {
    let files = [
        ("id,X,Y\n2,8.5,47\n1,0,0\n9,1,1\n", false),
        ("1 0 0\n2 8.5 47\n", false),
        ("name;lat;lon;node\nA;0;0;1\nB;47;8,5;2\n", true),
        ("c made up\np aux sp co 2\nv 1 0 0\nv 2 8.5 47\n", false),
        ("c TIGER/Line nodes\np aux sp co 2\nv 1 0 0\nv 2 8500000 47000000\n", true),
    ];
    for (text, geographic) in files {
        let layout = with_coordinates("1 2 5\n", text).unwrap().layout.unwrap();
        assert_eq!((layout.position(1), layout.is_geographic()), (Some([8.5, 47.0]), geographic), "{text}");
    }
    assert_warns(&with_coordinates("a b 5\n", "a 1 2\n").unwrap(), "no coordinates for 1 node: `b`");
    let refusal = |text| with_coordinates("a b 5\n", text).unwrap_err().to_string();
    assert_has(&refusal("id,x,y\nc,1,2\n"), &["nodes, line 2", "no row names a node"]);
    assert_has(&refusal("a 1 2\na 1 3\n"), &["line 2", "two positions"]);
    assert_has(&refusal("x,y\n1,2\n"), &["no column names the nodes"]);
}

#[test]
fn routes_are_read_in_every_format() {
    let files = [
        ("r.json", "{\"version\": 1, \"walk\": [\"a\", \"=1\", \"New York\", \"a\"]}", false),
        ("r.csv", "leg,from,to,cost\n1,a,'=1,4\n2,'=1,New York,5\n3,New York,a,1\n", false),
        ("r.tour", "NAME : r\nTYPE : TOUR\nDIMENSION : 3\nTOUR_SECTION\n1\n5 2\n-1\nEOF\n", true),
        ("r.sol", "3\n0\n4\n1\n", true),
        ("-", "3\n0 4 1\n", true),
        ("r.txt", "a\n=1\nNew York\n", true),
        ("r.txt", "a\n=1\nNew York\na\n", false),
    ];
    for (name, text, return_added) in files {
        assert_eq!(
            route(TOWNS, name, text).unwrap(),
            ListedRoute { walk: vec![0, 4, 1, 0], return_added, edges: None, warnings: Vec::new() },
            "{text}"
        );
    }
    assert_eq!(route("1 2 1\n2 3 1\n", "r.txt", "2\n1\n3\n").unwrap().walk, [1, 0, 2, 1]);
    assert_eq!(route(TOWNS, "r.csv", "leg,from,to\n0,a,a\n").unwrap().walk, [0]);
}

#[test]
fn faulty_routes_are_refused() {
    let refusal = |text| route(TOWNS, "r", text).unwrap_err().to_string();
    assert_has(&refusal("{\"walk\": [\"a\", \"z\"]}"), &["entry 2", "`z`"]);
    assert_has(&refusal("{\"walk\": []}"), &["no route"]);
    assert_has(&refusal("{\"cost\": 1}"), &["no `walk`"]);
    assert_has(&refusal("from,to\na,far\naway,a\n"), &["line 3", "starts at `away`"]);
    assert_has(&refusal("TOUR_SECTION\n1\n8\n-1\n"), &["line 3", "range 1 to 7"]);
    assert_has(&refusal("TOUR_SECTION\n1 2 -1\n2 1 -1\n"), &["line 3", "second tour"]);
    assert_has(&refusal("4\n0 4 1\n"), &["line 1", "declares 4 nodes"]);
}

#[test]
fn two_columns_that_name_nodes_are_asked_about() {
    let options = flags("stops");
    let stops = b"name,stop\na,b\nb,c\n";
    let refusal = read_pair(b"a b 1\nb c 2\n", stops, &options).unwrap_err();
    assert_has(&refusal.to_string(), &["both `name` and `stop` name nodes"]);
    assert_eq!(assert_each_choice_reads(b"a b 1\nb c 2\n", stops, &options), 2);
}
