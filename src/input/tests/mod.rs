//! Tests of the readers, on files held in memory.

mod companions;
mod costs;
mod directions;
mod exercise;
mod files;
mod formats;
mod json;
mod maps;
mod positions;
mod properties;
mod readings;
mod sources;
mod tables;
mod values;
mod workbooks;
mod writers;

use exercise::{following, read_pair};

use super::{Format, Loaded, Options};
use crate::{Cost, Instance, Network};

fn read_as(text: impl AsRef<[u8]>, options: &Options) -> Loaded {
    let bytes = text.as_ref();
    read_pair(bytes, b"", options)
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes)))
}

fn read(text: impl AsRef<[u8]>) -> Loaded {
    read_as(text, &Options::default())
}

fn said<T>(refused: super::Parsed<T>) -> String {
    refused.err().unwrap().in_file("main".as_ref(), Options::default().spelling).to_string()
}

fn undirected() -> Options {
    Options { undirected: true, ..Options::default() }
}

fn directed() -> Options {
    Options { directed: true, ..Options::default() }
}

fn weight(column: &str) -> Options {
    Options { weight: Some(column.into()), ..Options::default() }
}

/// Options from flags such as `lat=2 lon=Länge`.
fn flags(text: &str) -> Options {
    let mut options = Options::default();
    for (flag, value) in text.split(' ').map(|word| word.split_once('=').unwrap_or((word, ""))) {
        match flag {
            "" => {}
            "stops" => options.stops = Some("stops".into()),
            "coordinates" => options.coordinates = Some("nodes".into()),
            _ => options.set(flag.parse().unwrap(), value).unwrap(),
        }
    }
    options
}

/// Asserts that the text is refused with a message that has `part`, and reads it with each of the choices.
#[track_caller]
fn readings(text: impl AsRef<[u8]>, part: &str) -> Vec<Loaded> {
    let error = read_pair(text.as_ref(), b"", &Options::default()).map(|loaded| shown(&loaded)).unwrap_err();
    assert_has(&error.to_string(), &[part]);
    assert!(!error.choices().is_empty(), "{error}");
    let follow = |choice| read_as(&text, &following(&Options::default(), choice));
    error.choices().iter().map(follow).collect()
}

#[track_caller]
fn assert_readings(text: impl AsRef<[u8]>, part: &str, edges: &[&str]) {
    assert_eq!(Vec::from_iter(readings(text, part).iter().map(shown)), edges);
}

#[track_caller]
fn assert_has(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}

#[track_caller]
fn assert_refused_as(text: impl AsRef<[u8]>, options: &Options, parts: &[&str]) {
    match read_pair(text.as_ref(), b"", options) {
        Ok(loaded) => panic!("read as {}: {}", loaded.description, shown(&loaded)),
        Err(error) => assert_has(&error.to_string(), parts),
    }
    assert_each_choice_reads(text.as_ref(), b"", options);
}

/// Follows each choice of a refusal, and those of any further doubt. Returns how many readings that gave.
#[track_caller]
fn assert_each_choice_reads(main: &[u8], second: &[u8], options: &Options) -> usize {
    let Err(error) = read_pair(main, second, options) else { return 1 };
    let follow = |choice| {
        let chosen = following(options, choice);
        let readings = assert_each_choice_reads(main, second, &chosen);
        assert!(readings > 0, "{error}\n{choice}: {:?}", read_pair(main, second, &chosen).err());
        readings
    };
    error.choices().iter().map(follow).sum()
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, parts: &[&str]) {
    assert_refused_as(text, &Options::default(), parts);
}

#[track_caller]
fn assert_warns(loaded: &Loaded, part: &str) {
    assert_has(&loaded.warnings.join("\n"), &[part]);
}

/// The edges or arcs by name, in order, with costs in the instance's units.
fn named_edges(instance: &Instance) -> Vec<(String, String, Cost)> {
    let pairs = (0..instance.node_count() as u32).flat_map(|v| (0..v).map(move |u| (u, v)));
    let edges: Vec<_> = match instance.network() {
        Network::Points(points) => pairs.map(|(u, v)| (u, v, points.cost(u, v))).collect(),
        network => network.stored_edges().map(|edge| (edge.u, edge.v, edge.cost)).collect(),
    };
    let name = |node: u32| instance.names()[node as usize].clone();
    let mut named: Vec<_> = edges.into_iter().map(|(u, v, cost)| (name(u), name(v), cost)).collect();
    for (u, v, _) in named.iter_mut().filter(|(u, v, _)| u > v && !instance.is_directed()) {
        std::mem::swap(u, v);
    }
    named.sort();
    named
}

/// The edges as `a-b:2.5 b-c:1`, or the arcs as `a>b:2.5 b>c:1`.
fn shown(loaded: &Loaded) -> String {
    let unit = 10u64.pow(loaded.instance.decimals()) as f64;
    let edges = named_edges(&loaded.instance).into_iter();
    let link = if loaded.instance.is_directed() { '>' } else { '-' };
    edges.map(|(u, v, cost)| format!("{u}{link}{v}:{}", cost as f64 / unit)).collect::<Vec<_>>().join(" ")
}

/// Asserts that each text is read as `format`, with these edges.
#[track_caller]
fn assert_all_give(texts: &[&str], format: Format, edges: &str) {
    for text in texts {
        let loaded = read(text);
        assert_eq!((loaded.description.format, shown(&loaded).as_str()), (format, edges), "{text}");
    }
}

fn stop_names(loaded: &Loaded) -> Vec<&str> {
    loaded.instance.stops().iter().map(|&stop| loaded.instance.names()[stop as usize].as_str()).collect()
}
