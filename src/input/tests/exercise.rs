//! Feeds any bytes to a reader and checks what must hold whatever they are. The fuzz targets share it.

use std::io::{self, Cursor, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::Network;
use crate::input::{self, Format, Held, InputError, Loaded, Options, Profile, Snap, Source};
use crate::message::Choice;

/// The graph that stop lists, coordinates, required edges and routes are read against.
const GRAPH: &[u8] = b"1 2 1\n2 3 2\n3 a 3\na \"b c\" 4\n\"b c\" 1 5\nx y 6\n";
/// Streets in two parts, with positions.
const STREETS: &[u8] = br#"[{"type":"LineString","coordinates":[[8,47],[8.1,47],[8.1,47.1]]},
    {"type":"MultiLineString","coordinates":[[[8.1,47],[8.2,47]],[[9,48],[9,48.1]]]}]"#;

#[derive(Clone, Copy, Debug)]
pub enum Reader {
    Instance(Format),
    /// Whichever reader the content selects.
    Detected,
    /// The same, with the bytes as the parts of a workbook: its sheet and, after a byte 1, its strings.
    Xlsx,
    /// The same, with the bytes as the records of an old workbook.
    Xls,
    Stops,
    Coordinates,
    RequiredEdges,
    Route,
}

/// Reads the file `main`. Any other path holds `second`.
pub fn read_pair(main: &[u8], second: &[u8], options: &Options) -> Result<Loaded, InputError> {
    let open = |path: &Path| io::Result::Ok(if path == Path::new("main") { main } else { second });
    input::read_with(
        Path::new("main"),
        Source::Bytes(open(Path::new("main"))),
        Held::default(),
        options,
        open,
    )
}

pub fn following(options: &Options, choice: &Choice) -> Options {
    let mut options = options.clone();
    for mention in &choice.options {
        options.set(mention.setting, mention.value.as_deref().unwrap_or("")).unwrap();
    }
    options
}

/// Checks the outcome, and that of each choice that a refusal offers. A choice must settle its doubt.
fn check_pair(main: &[u8], second: &[u8], options: &Options) {
    let error = match read_pair(main, second, options) {
        Ok(loaded) => return check_loaded(&loaded),
        Err(error) => error,
    };
    check_message(&error.to_string());
    for choice in error.choices() {
        match read_pair(main, second, &following(options, choice)) {
            Ok(loaded) => check_loaded(&loaded),
            Err(next) => assert_ne!(next.to_string(), error.to_string(), "{choice}"),
        }
    }
}

pub fn zipped(files: &[(&str, &[u8])], method: CompressionMethod) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook from the names and the XML of its sheets, and the XML of its shared strings.
pub fn xlsx(sheets: &[(&str, &[u8])], strings: &[u8]) -> Vec<u8> {
    const SCHEMA: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, path: &str| {
        format!(r#"<Relationship Id="{id}" Type="{SCHEMA}/{kind}" Target="{path}"/>"#)
    };
    let (mut listed, mut links, mut paths) = (String::new(), String::new(), Vec::new());
    for (number, (name, _)) in (1..).zip(sheets) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="s{number}"/>"#);
        links += &link(&format!("s{number}"), "worksheet", &format!("worksheets/sheet{number}.xml"));
        paths.push(format!("xl/worksheets/sheet{number}.xml"));
    }
    let book = format!(r#"<workbook xmlns:r="{SCHEMA}"><sheets>{listed}</sheets></workbook>"#);
    let [root, links] = [link("book", "officeDocument", "xl/workbook.xml"), links]
        .map(|links| format!("<Relationships>{links}</Relationships>"));
    let mut files = vec![
        ("_rels/.rels", root.as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", links.as_bytes()),
        ("xl/sharedStrings.xml", strings),
    ];
    files.extend(paths.iter().zip(sheets).map(|(path, (_, sheet))| (path.as_str(), *sheet)));
    zipped(&files, CompressionMethod::Stored)
}

/// An old workbook from its records.
pub fn xls(records: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(records).unwrap();
    file.into_inner().into_inner()
}

pub fn exercise(reader: Reader, bytes: &[u8]) {
    // The length picks the options, so that a fuzzer's inputs are plain files.
    let choice = bytes.len();
    let mut options = Options {
        undirected: choice & 1 == 0,
        directed: choice % 6 == 1,
        largest_component: choice & 2 == 0,
        weight: [Some("4"), Some("length")].get(choice % 23).copied().flatten().map(Into::into),
        unit_costs: choice % 13 == 2,
        from: (choice % 29 == 3).then(|| "2".into()),
        lat: (choice % 31 < 2).then(|| "2".into()),
        lon: (choice % 31 == 1).then(|| "3".into()),
        name: [Some("1"), Some("name")].get(choice % 37).copied().flatten().map(Into::into),
        header: Some(choice % 41).filter(|&line| line < 3),
        separator: (choice % 43 == 5).then_some(':'),
        sheet: (choice % 47 == 5).then(|| "1".into()),
        absent: [Some("0"), Some("none")].get(choice % 53).copied().flatten().map(Into::into),
        axes: (choice % 59 == 5).then(|| "1-3".into()),
        oneway: (choice % 61 == 5).then(|| "4".into()),
        join: [0.0, 5000.0].get(choice % 17).copied(),
        profile: Profile::ALL.get(choice % 67).copied(),
        every_edge: choice % 5 == 3,
        required: [Some("3"), Some("required")].get(choice % 19).copied().flatten().map(Into::into),
        ..Options::default()
    };
    match reader {
        Reader::Instance(format) => check_pair(bytes, b"", &Options { format: Some(format), ..options }),
        Reader::Detected => check_pair(bytes, b"", &options),
        Reader::Xlsx => {
            let (sheet, strings) =
                bytes.split_at(bytes.iter().position(|&byte| byte == 1).unwrap_or(bytes.len()));
            check_pair(&xlsx(&[("Data", sheet)], strings.get(1..).unwrap_or(b"<sst/>")), b"", &options)
        }
        Reader::Xls => check_pair(&xls(bytes), b"", &options),
        Reader::Stops | Reader::Coordinates => {
            (options.weight, options.from) = (None, None);
            options.snap = Snap::ALL.get(choice % 7).copied();
            *if matches!(reader, Reader::Stops) { &mut options.stops } else { &mut options.coordinates } =
                Some("second".into());
            check_pair(if choice.is_multiple_of(3) { GRAPH } else { STREETS }, bytes, &options)
        }
        Reader::RequiredEdges => {
            let Options { undirected, directed, largest_component, .. } = options;
            let required_edges = Some("second".into());
            check_pair(
                GRAPH,
                bytes,
                &Options { undirected, directed, largest_component, required_edges, ..Options::default() },
            )
        }
        Reader::Route => exercise_route(bytes),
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
        assert_eq!(directed.names(), instance.names());
        assert!(directed.stops() == instance.stops() || !instance.required().is_empty());
    }
    if !instance.required().is_empty() {
        instance.clone().set_required(instance.required().to_vec()).expect("the streets are in the network");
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
    assert!(loaded.named_stops.iter().all(|stop| instance.stops().binary_search(&stop.node).is_ok()));
    check_message(&loaded.description.to_string());
    loaded.warnings.iter().chain(&loaded.description.guesses).for_each(|warning| check_message(warning));
}
