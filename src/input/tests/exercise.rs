//! Feeds any bytes to a reader and checks what must hold whatever they are. The fuzz targets share it.

use std::io;
use std::path::Path;

use crate::Network;
use crate::input::{self, Format, InputError, Loaded, Options};

/// The graph that stop lists, coordinates and routes are read against.
const GRAPH: &[u8] = b"1 2 1\n2 3 2\n3 a 3\na \"b c\" 4\n\"b c\" 1 5\nx y 6\n";

#[derive(Clone, Copy, Debug)]
pub enum Reader {
    Instance(Format),
    /// Whichever reader the content selects.
    Detected,
    Stops,
    Coordinates,
    Route,
}

/// Reads the file `main`. Any other path holds `second`.
pub fn read_pair(main: &[u8], second: &[u8], options: &Options) -> Result<Loaded, InputError> {
    let open = |path: &Path| io::Result::Ok(if path == Path::new("main") { main } else { second });
    input::read_with(Path::new("main"), open(Path::new("main")), options, open)
}

pub fn exercise(reader: Reader, bytes: &[u8]) {
    // The length picks the options, so that a fuzzer's inputs are plain files.
    let choice = bytes.len();
    let mut options = Options {
        undirected: choice & 1 == 0,
        directed: choice % 6 == 1,
        largest_component: choice & 2 == 0,
        weight: [Some("4"), Some("length")].get(choice % 23).copied().flatten().map(Into::into),
        ..Options::default()
    };
    let outcome = match reader {
        Reader::Instance(format) => read_pair(bytes, b"", &Options { format: Some(format), ..options }),
        Reader::Detected => read_pair(bytes, b"", &options),
        Reader::Stops | Reader::Coordinates => {
            options.weight = None;
            *if matches!(reader, Reader::Stops) { &mut options.stops } else { &mut options.coordinates } =
                Some("second".into());
            read_pair(GRAPH, bytes, &options)
        }
        Reader::Route => return exercise_route(bytes),
    };
    match outcome {
        Ok(loaded) => check_loaded(&loaded),
        Err(error) => check_message(&error.to_string()),
    }
}

fn exercise_route(bytes: &[u8]) {
    let instance = read_pair(GRAPH, b"", &Options::default()).unwrap().instance;
    let path = if bytes.len().is_multiple_of(5) { "route.sol" } else { "route" };
    match input::read_route_with(Path::new(path), &instance, |_| Ok(bytes)) {
        Ok(route) => {
            assert!(route.walk.len() > usize::from(route.return_added));
            assert!(route.walk.iter().all(|&node| (node as usize) < instance.node_count()));
        }
        Err(error) => check_message(&error.to_string()),
    }
}

fn check_message(message: &str) {
    assert!(message.len() < 20_000 && !message.contains(char::is_control), "{message:?}");
}

fn check_loaded(loaded: &Loaded) {
    let instance = &loaded.instance;
    let mut names: Vec<_> = instance.names().iter().collect();
    names.sort_unstable();
    assert!(names.is_sorted_by(|a, b| a < b) && !names[0].is_empty(), "names are distinct and not empty");
    assert!(instance.decimals() <= 18);
    if let Some(directed) = &loaded.directed {
        assert!(directed.is_directed() && !instance.is_directed());
        assert_eq!((directed.names(), directed.stops()), (instance.names(), instance.stops()));
    }
    let last = instance.node_count() as u32 - 1;
    if let Network::Points(points) = instance.network() {
        assert!((0..=crate::Instance::MAX_COST).contains(&points.cost(0, last)));
    }
    if let Some(layout) = &loaded.layout {
        let street = layout.street(0, last).unwrap_or_default();
        for [x, y] in (0..=last).filter_map(|node| layout.position(node)).chain(street) {
            assert!(x.is_finite() && y.is_finite() && (!layout.is_geographic() || y.abs() <= 90.0));
        }
    }
    check_message(&loaded.description.to_string());
    loaded.warnings.iter().for_each(|warning| check_message(warning));
}
