//! For each reader: what is written is read back, and no damage to it causes a panic.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::exercise::{Reader, exercise, xls, xlsx};
use super::writers::{self, Graph, saved};
use super::*;
use crate::input::read_route_with;

const SEEDS: u64 = 200;
const MUTANTS: usize = 8;

/// Runs `case` with each seed. It returns the text that it checked, which is then damaged.
fn check(reader: Reader, case: impl Fn(&mut Rng) -> String) {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let text = case(&mut rng);
        for _ in 0..MUTANTS {
            let mutant = mutated(&mut rng, &text.as_bytes()[..text.len().min(4000)]);
            exercise(reader, &mutant);
            exercise(Reader::Detected, &mutant);
        }
    }
}

fn mutated(rng: &mut Rng, original: &[u8]) -> Vec<u8> {
    const SPLICES: [&str; 16] = [
        "\n",
        ",",
        ";",
        " ",
        "\"",
        "#",
        "-",
        "0",
        "-1",
        "1e308",
        "NaN",
        "inf",
        "99999999999999999999",
        "é",
        "<",
        "&",
    ];
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        match rng.u8(..6) {
            0 => bytes.truncate(start),
            1 => drop(bytes.drain(start..end)),
            2 => bytes.insert(start, rng.u8(..)),
            3 => bytes.extend_from_within(start..),
            4 => drop(bytes.splice(start..start, SPLICES[rng.usize(..SPLICES.len())].bytes())),
            _ => drop(bytes.splice(start..end, SPLICES[rng.usize(..SPLICES.len())].bytes())),
        }
    }
    bytes
}

/// Checks a format in which `write` gives a graph and its text.
fn check_graphs(format: Format, write: impl Fn(&mut Rng) -> (String, Graph)) {
    check(Reader::Instance(format), |rng| {
        let (text, graph) = write(rng);
        let bytes = saved(rng, &text);
        let absent = (format == Format::Matrix).then(|| "none".to_owned());
        let loaded = read_as(&bytes, &Options { absent: absent.clone(), ..Options::default() });
        let flattened = read_as(&bytes, &Options { absent, ..undirected() });
        let in_thousandths = |instance: &Instance| {
            let factor = 10i64.pow(3 - instance.decimals());
            Vec::from_iter(named_edges(instance).into_iter().map(|(u, v, cost)| (u, v, cost * factor)))
        };
        let name = |node: usize| graph.names[node].clone();
        let mut arcs = Vec::from_iter(graph.edges.iter().map(|&(u, v, cost)| (name(u), name(v), cost)));
        let mut edges =
            Vec::from_iter(arcs.iter().map(|(u, v, cost)| (u.min(v).clone(), u.max(v).clone(), *cost)));
        arcs.sort();
        edges.sort();
        let found = (loaded.description.format, &in_thousandths(&loaded.instance));
        assert!(
            found == (format, if graph.is_directed { &arcs } else { &edges }),
            "{}\n{text}",
            loaded.description
        );

        let cheapest = |mut edges: Vec<(String, String, Cost)>| {
            edges.dedup_by(|a, b| (&a.0, &a.1) == (&b.0, &b.1));
            edges
        };
        assert!(cheapest(in_thousandths(&flattened.instance)) == cheapest(edges), "{text}");
        assert!(flattened.directed == graph.is_directed.then_some(loaded.instance), "{text}");
        text
    });
}

/// Gives every other graph directions.
fn perhaps_directed(rng: &mut Rng, is_numbered: bool, is_complete: bool) -> Graph {
    let graph = Graph::random(rng, is_numbered, is_complete);
    if rng.bool() { graph.with_directions(rng, is_complete) } else { graph }
}

fn any_graph(rng: &mut Rng) -> Graph {
    let is_numbered = rng.bool();
    Graph::random(rng, is_numbered, false)
}

/// The edges of a graph, and the instance that they give.
fn any_instance(rng: &mut Rng) -> (String, Instance) {
    let graph = any_graph(rng);
    let text = writers::edge_list(rng, &graph);
    let instance = read(&text).instance;
    (text, instance)
}

fn random_points(rng: &mut Rng, count: usize) -> Vec<[Cost; 2]> {
    (0..count).map(|_| [0; 2].map(|_| 10 * rng.i64(-50_000..50_000))).collect()
}

fn assert_distances(loaded: &Loaded, points: &[[Cost; 2]], step: f64) {
    let Network::Points(found) = loaded.instance.network() else { panic!("{}", loaded.description) };
    assert_eq!(found.node_count(), points.len());
    for (node, pair) in (0..).zip(points.windows(2)) {
        let exact = ((pair[0][0] - pair[1][0]) as f64).hypot((pair[0][1] - pair[1][1]) as f64) / 1000.0;
        assert!((found.cost(node, node + 1) as f64 * step - exact).abs() <= 0.501 * step);
    }
}

#[test]
fn edge_lists() {
    check_graphs(Format::Edges, |rng| {
        let graph = any_graph(rng);
        (writers::edge_list(rng, &graph), graph)
    });
}

#[test]
fn edge_lists_with_directions() {
    check_graphs(Format::Edges, |rng| {
        let graph = any_graph(rng).with_directions(rng, false);
        (writers::street_list(rng, &graph), graph)
    });
}

#[test]
fn matrices() {
    check_graphs(Format::Matrix, |rng| {
        let (is_numbered, is_complete) = (rng.bool(), rng.bool());
        let graph = perhaps_directed(rng, is_numbered, is_complete);
        let is_labelled = !is_numbered || rng.bool();
        (writers::matrix(rng, &graph, is_labelled), graph)
    });
}

#[test]
fn tsplib_matrices() {
    check_graphs(Format::Tsplib, |rng| {
        let graph = perhaps_directed(rng, true, true);
        (writers::tsplib(rng, &graph), graph)
    });
}

#[test]
fn steinlib() {
    check_graphs(Format::SteinLib, |rng| {
        let graph = perhaps_directed(rng, true, false);
        (writers::steinlib(&graph), graph)
    });
}

#[test]
fn dimacs() {
    check_graphs(Format::Dimacs, |rng| {
        let graph = perhaps_directed(rng, true, false);
        (writers::dimacs(&graph), graph)
    });
}

#[test]
fn graphml() {
    check_graphs(Format::GraphMl, |rng| {
        let is_numbered = rng.bool();
        let graph = perhaps_directed(rng, is_numbered, false);
        (writers::graphml(rng, &graph), graph)
    });
}

#[test]
fn points() {
    check(Reader::Instance(Format::Points), |rng| {
        let names = any_graph(rng).names;
        let points = random_points(rng, names.len());
        let text = writers::points(rng, &names, &points);
        let loaded = read(saved(rng, &text));
        assert_eq!(loaded.instance.names(), names, "{text}");
        assert_distances(&loaded, &points, loaded.description.resolution.unwrap());
        text
    });
}

#[test]
fn tsplib_points() {
    check(Reader::Instance(Format::Tsplib), |rng| {
        let count = rng.usize(1..12);
        let points = random_points(rng, count);
        let text = writers::tsplib_points(&points);
        assert_distances(&read(saved(rng, &text)), &points, 1.0);
        text
    });
}

#[test]
fn stop_lists() {
    check(Reader::Stops, |rng| {
        let (graph, instance) = any_instance(rng);
        let stops: Vec<_> = instance.names().iter().skip(rng.usize(..3)).step_by(rng.usize(1..4)).collect();
        let text = writers::name_list(rng, &stops);
        let options = Options { stops: Some("stops".into()), ..Options::default() };
        let loaded = read_pair(graph.as_bytes(), &saved(rng, &text), &options).expect(&text);
        assert_eq!(stop_names(&loaded), stops, "{text}");
        text
    });
}

#[test]
fn coordinates() {
    check(Reader::Coordinates, |rng| {
        let (graph, instance) = any_instance(rng);
        let points = random_points(rng, instance.node_count());
        let text = writers::points(rng, instance.names(), &points);
        let options = Options { coordinates: Some("nodes".into()), ..Options::default() };
        let layout = read_pair(graph.as_bytes(), &saved(rng, &text), &options).expect(&text).layout.unwrap();
        for (node, point) in (0..).zip(points) {
            assert_eq!(layout.position(node), Some(point.map(|value| value as f64 / 1000.0)), "{text}");
        }
        text
    });
}

#[test]
fn lists_of_required_edges() {
    check(Reader::RequiredEdges, |rng| {
        let mut graph = any_graph(rng);
        let whole = writers::edge_list(rng, &graph);
        graph.edges.truncate(rng.usize(3..=graph.edges.len()));
        let text = writers::edge_list(rng, &graph);
        let options = Options { required_edges: Some("pairs".into()), ..Options::default() };
        let instance = read_pair(whole.as_bytes(), &saved(rng, &text), &options).expect(&text).instance;
        let pair = |u: &str, v: &str| BTreeSet::from([u.to_owned(), v.to_owned()]);
        let found = instance.required().iter().map(|street| {
            let (edge, names) = (instance.listed_edges()[street.edge() as usize], instance.names());
            pair(&names[edge.u as usize], &names[edge.v as usize])
        });
        let listed = graph.edges.iter().map(|&(u, v, _)| pair(&graph.names[u], &graph.names[v]));
        assert_eq!(BTreeSet::from_iter(found), BTreeSet::from_iter(listed), "{text}");
        text
    });
}

#[test]
fn routes() {
    check(Reader::Route, |rng| {
        let (_, instance) = any_instance(rng);
        let mut walk: Vec<_> = (0..instance.node_count() as u32).collect();
        rng.shuffle(&mut walk);
        let text = writers::route(rng, instance.names(), &walk);
        let bytes = saved(rng, &text);
        let found = read_route_with("route".as_ref(), &instance, |_| Ok(&bytes[..])).expect(&text);
        walk.push(walk[0]);
        assert_eq!(found.walk, walk, "{text}");
        text
    });
}

#[test]
fn json_matrices() {
    check_graphs(Format::Matrix, |rng| {
        let (is_numbered, is_complete) = (rng.bool(), rng.bool());
        let graph = perhaps_directed(rng, is_numbered, is_complete);
        (writers::json_matrix(rng, &graph, is_numbered), graph)
    });
}

#[test]
fn waypoints() {
    for format in ["geojson", "gpx", "kml"] {
        check(Reader::Detected, |rng| {
            let names = any_graph(rng).names;
            let places = Vec::from_iter(
                random_points(rng, names.len()).iter().map(|point| point.map(|value| value as f64 / 1e4)),
            );
            let text = writers::waypoints(format, &names, &places);
            let loaded = read(saved(rng, &text));
            let layout = loaded.layout.unwrap();
            assert_eq!((loaded.instance.names(), layout.is_geographic()), (&names[..], true), "{text}");
            assert!(layout.placed().map(|(_, position)| position).eq(places), "{text}");
            text
        });
    }
}

#[test]
fn geojson_lines() {
    check(Reader::Detected, |rng| {
        let graph = perhaps_directed(rng, true, false);
        let text = writers::geojson_lines(&graph);
        let Loaded { instance, layout, .. } = read_as(saved(rng, &text), &weight("cost"));
        let node = |node| layout.as_ref().unwrap().position(node).unwrap()[0] as usize;
        let factor = 10i64.pow(3 - instance.decimals());
        let mut found = Vec::from_iter(
            instance.network().stored_edges().map(|edge| (node(edge.u), node(edge.v), edge.cost * factor)),
        );
        found.sort_unstable();
        let mut edges = graph.edges;
        edges.sort_unstable();
        assert_eq!(found, edges, "{text}");
        text
    });
}

#[test]
fn workbooks() {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let (graph, is_matrix) = (any_graph(rng), rng.bool());
        let rows = writers::sheet(rng, &graph, is_matrix);
        let (xml, records) = (writers::worksheet(&rows), writers::records(&rows));
        let expected = shown(&read(writers::edge_list(rng, &graph)));
        for (reader, part, bytes) in [
            (Reader::Xlsx, xml.as_bytes(), xlsx(&[("Data", xml.as_bytes())], b"<sst/>")),
            (Reader::Xls, &records, xls(&records)),
        ] {
            assert_eq!(shown(&read(&bytes)), expected, "{rows:?}");
            exercise(reader, &mutated(rng, part));
            exercise(Reader::Detected, &mutated(rng, &bytes));
        }
    }
}
