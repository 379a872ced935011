//! One graph gives one instance, whatever it is saved as.

use fastrand::Rng;

use super::exercise::{xls, xlsx};
use super::maps::geojson;
use super::writers::{records, worksheet};
use super::*;
use crate::input::{Column, Costs, Held, Values, read_held};

/// The headings, and then a row for each street of a ring. The first three columns are the ends and the cost.
fn ring(rng: &mut Rng) -> Vec<Vec<String>> {
    let tags: [(&str, &[&str]); 5] = [
        ("oneway", &["yes", "no", "-1", "", "WAHR"]),
        ("oneway", &["B", "FT", "TF"]),
        ("junction", &["roundabout", ""]),
        ("reverse_km", &["2.125", "7", "-1"]),
        ("name", &["#1", "1.234", "Elm St, north"]),
    ];
    let (heading, words) = tags[rng.usize(..tags.len())];
    let count = rng.usize(3..9);
    let mut rows = vec![["from", "to", "km", heading, "sweep"].map(String::from).to_vec()];
    for node in 1..=count {
        let cost = f64::from(rng.u16(1000..9000)) / 1000.0;
        let mark = if node == 1 || rng.bool() { "yes" } else { "no" };
        let texts = [words[rng.usize(..words.len())], mark].map(String::from);
        rows.push(
            [&[node, node % count + 1].map(|end| end.to_string())[..], &[cost.to_string()], &texts].concat(),
        );
    }
    rows
}

/// The members of a JSON object, from this column of the row on.
fn members(headings: &[String], row: &[String], first: usize) -> String {
    let member = |(heading, cell): (&String, &String)| match cell.parse::<f64>() {
        Ok(_) => format!(r#""{heading}": {cell}"#),
        Err(_) => format!(r#""{heading}": "{cell}""#),
    };
    Vec::from_iter(headings.iter().zip(row).skip(first).map(member)).join(", ")
}

fn graphml(headings: &[String], rows: &[Vec<String>]) -> String {
    let nodes = String::from_iter(rows.iter().map(|row| format!("<node id='{}'/>", row[0])));
    let edge = |row: &Vec<String>| {
        let data =
            headings.iter().zip(row).skip(2).map(|(key, cell)| format!("<data key='{key}'>{cell}</data>"));
        format!("<edge source='{}' target='{}'>{}</edge>", row[0], row[1], String::from_iter(data))
    };
    format!("<graphml><graph>{nodes}{}</graph></graphml>", String::from_iter(rows.iter().map(edge)))
}

/// The arcs with their costs, and the required ones, by the `name` of each node.
fn streets(loaded: &Loaded, name: impl Fn(u32) -> String) -> [Vec<(String, String, Cost)>; 2] {
    let instance = &loaded.instance;
    let required = instance.required().iter().flat_map(|street| street.edges());
    let required = required.map(|edge| instance.listed_edges()[edge as usize]).collect();
    [instance.listed_edges().to_vec(), required].map(|edges| {
        let mut arcs = Vec::new();
        for edge in edges {
            arcs.push((name(edge.u), name(edge.v), edge.cost));
            if !instance.is_directed() {
                arcs.push((name(edge.v), name(edge.u), edge.cost));
            }
        }
        arcs.sort();
        arcs
    })
}

#[test]
fn every_source_gives_the_same_instance() {
    let mut directed_count = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let table = ring(rng);
        let (headings, rows) = table.split_first().unwrap();
        let given = ["", "required=sweep", "every-edge", "undirected"][rng.usize(..4)];
        let options = flags(&format!("weight=km {given}"));
        let csv = String::from_iter(table.iter().map(|row| format!("\"{}\"\n", row.join("\",\""))));
        let expected = read_as(&csv, &options);
        directed_count += usize::from(expected.instance.is_directed());

        let objects = Vec::from_iter(rows.iter().map(|row| format!("{{{}}}", members(headings, row, 0))));
        let cells = |column: usize| rows.iter().map(move |row| row[column].clone());
        let columns = (0..headings.len()).map(|column| match column {
            0 | 1 => Column::Wholes(cells(column).map(|cell| cell.parse().unwrap()).collect()),
            2 => Column::Floats(Costs::Single(cells(column).map(|cell| cell.parse().unwrap()).collect())),
            _ => Column::Texts(cells(column).collect()),
        });
        let frame =
            Values::Frame { headings: headings.clone(), columns: columns.collect(), row_names: Vec::new() };
        let held = Held { graph: Some(frame), ..Held::default() };
        let in_order = Options { directed: !options.undirected, ..options.clone() };
        for loaded in [
            read_as(xlsx(&[("Roads", worksheet(&table).as_bytes())], b"<sst/>"), &options),
            read_as(xls(&records(&table)), &options),
            read_as(format!(r#"{{"edges": [{}]}}"#, objects.join(",")), &options),
            read_as(graphml(headings, rows), &in_order),
            read_held("frame".as_ref(), held, &options).unwrap(),
        ] {
            let [found, wanted] = [&loaded, &expected].map(|it| &it.instance);
            assert_eq!((found.names(), found.decimals()), (wanted.names(), wanted.decimals()), "{csv}");
            let [found, wanted] = [&loaded, &expected].map(|it| streets(it, |node| node.to_string()));
            assert_eq!(found, wanted, "{}, {given}\n{csv}", loaded.description);
        }

        // A map numbers its nodes itself, so each lies at its name.
        let line = |row: &Vec<String>| {
            (format!("[[{0}, 1{0}00], [{1}, 1{1}00]]", row[0], row[1]), members(headings, row, 2))
        };
        let lines = Vec::from_iter(rows.iter().map(line));
        let features =
            Vec::from_iter(lines.iter().map(|(line, tags)| ("LineString", line.as_str(), tags.as_str())));
        let map = read_as(geojson(&features), &Options { join: Some(0.0), ..options });
        let place = |node| map.layout.as_ref().unwrap().position(node).unwrap()[0].to_string();
        if given != "undirected" {
            assert_eq!(
                streets(&map, place),
                streets(&expected, |node| (node + 1).to_string()),
                "{given}\n{csv}"
            );
        }
    }
    assert!(directed_count > 100, "{directed_count}");
}

#[test]
fn a_typed_number_has_no_notation_to_doubt() {
    let rows = [["from", "to", "km"], ["a", "b", "1.234"], ["b", "c", "2,5"]]
        .map(|row| row.map(String::from).to_vec());
    let json = r#"[{"from": "a", "to": "b", "km": 1.234}, {"from": "b", "to": "c", "km": "2,5"}]"#;
    for bytes in [xlsx(&[("Roads", worksheet(&rows).as_bytes())], b"<sst/>"), json.into()] {
        assert_eq!(shown(&read(&bytes)), "a-b:1.234 b-c:2.5");
        assert_eq!(shown(&read_as(&bytes, &flags("decimal=,"))), "a-b:1.234 b-c:2.5");
    }
}

#[test]
fn a_tag_that_graphml_contradicts_is_asked_about() {
    let graph = |kind: &str, tags: &str| {
        let edge = format!("<edge source='a' target='b'><data key='km'>2</data>{tags}</edge>");
        format!("<graphml><graph edgedefault='{kind}'><node id='a'/><node id='b'/>{edge}</graph></graphml>")
    };
    let [yes, no] = ["yes", "no"].map(|word| format!("<data key='oneway'>{word}</data>"));
    assert_readings(graph("undirected", &yes), "either order", &["a>b:2", "a-b:2"]);
    assert_readings(graph("directed", &no), "not lead just", &["a-b:2", "a>b:2"]);
    let from_osmnx = |tag: String| tag + "<data key='osmid'>7</data>";
    assert_eq!(shown(&read(graph("undirected", &from_osmnx(yes)))), "a-b:2");
    assert_eq!(shown(&read(graph("directed", &from_osmnx(no)))), "a>b:2");
}

#[test]
fn a_column_counts_though_its_first_cells_are_blank() {
    let rows = String::from_iter((0..150).map(|node| format!("{node},{},1,\n", node + 1)));
    let loaded = read(format!("source,target,cost,reverse_cost\n{rows}150,0,1,4\n"));
    assert_has(&shown(&loaded), &["0>150:4", "150>0:1"]);
}

#[test]
fn each_choice_reads_the_seeds_of_the_fuzzer() {
    let seeds = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/seeds")).unwrap();
    let files = seeds.filter_map(|entry| std::fs::read(entry.unwrap().path()).ok());
    let readings: usize = files.map(|bytes| assert_each_choice_reads(&bytes, b"", &Options::default())).sum();
    assert!(readings > 20, "{readings}");
}

/// The arcs or edges, with this many required streets.
#[track_caller]
fn assert_gives(text: &str, given: &str, edges: &str, required: usize) {
    let loaded = read_as(text, &flags(given));
    assert_eq!((shown(&loaded).as_str(), loaded.instance.required().len()), (edges, required));
}

#[test]
fn rows_pair_up_only_if_they_are_one_street() {
    let mixed = "from,to,km,oneway\na,b,1,no\nb,a,10,\n";
    assert_gives(mixed, "directed every-edge", "a>b:1 b>a:1 b>a:10", 2);
    assert_gives("from,to,km,highway\na,b,5,motorway\nb,a,5,motorway\n", "every-edge", "a>b:5 b>a:5", 2);
    let both_ways = "a,b,1,x\nb,a,1,x\nb,c,1,x\nc,b,1,x\nc,d,1,x\nd,c,1,x\n";
    assert_refused(format!("from,to,km,highway\n{both_ways}a,d,1,x\na,c,9,motorway\n"), &["in only one"]);
}

#[test]
fn a_closed_way_stays_closed_whatever_the_costs_are() {
    let closed = "from,to,cost,reverse_cost,km\na,b,1,1,1\nb,c,1,1,1\na,c,-1,-1,0.5\n";
    assert_gives(closed, "weight=km undirected", "a-b:1 b-c:1", 0);
    assert_gives("from,to,length,reverse_length\na,b,5,-1\n", "unit-costs", "a>b:1", 0);
    assert_gives("from,to,d,reversed\na,b,5,0\nb,c,5,1\n", "weight=d", "a-b:5 b-c:5", 0);
}

#[test]
fn the_properties_of_a_map_are_told_apart() {
    let map = |properties| geojson(&[("LineString", "[[0, 500], [3, 504]]", properties)]);
    assert_gives(&map(r#""old": {"oneway": "no"}, "oneway": "yes""#), "", "1>2:5", 0);
    assert_gives(&map(r#""cost": 7, "reverse_cost": 1"#), "weight=cost undirected", "1-2:7", 0);
    let times = map(r#""bike": {"time": 9}, "car": {"time": 1}"#);
    assert_gives(&times, "weight=car.time", "1-2:1", 0);
    assert_refused_as(&times, &weight("time"), &["`bike.time`, `car.time`"]);
    assert_readings(map(r#""cost": 1, "geometry": "LINESTRING""#), "`cost`", &["1-2:1", "1-2:5"]);
    assert_readings(map(r#""highway": "steps""#), "--profile foot", &["1-2:5", "1-2:5"]);
}

#[test]
fn what_only_looks_like_a_name_or_a_point_is_refused() {
    assert_refused(
        r#"[["a", "b", 1], ["b", null, 2], ["a", "c", 9], ["c", "b", 9]]"#,
        &["entry 2", "missing"],
    );
    assert_refused("1\n2,3\n", &["one point, or a triangle"]);
    for twin in ["Basel.", "Ｂasel"] {
        assert_refused(format!("from,to,km\nBasel,Bern,1\nBern,{twin},2\n"), &["spell them alike"]);
    }
}

#[test]
fn a_sheet_of_required_edges_can_be_chosen() {
    let days = super::workbooks::workbook(&[("Mon", "a|b"), ("Tue", "b|c")]);
    let options = Options { required_edges: Some("days".into()), ..Options::default() };
    assert_eq!(assert_each_choice_reads(b"a b 1\nb c 2\n", &days, &options), 2);
}
