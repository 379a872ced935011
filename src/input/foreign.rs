//! Files for other problems or programs, each with what to do instead.

use super::text::{filled_lines, head};
use super::{Fault, Message, Setting, say};

pub(crate) const OPEN_STREET_MAP: &str = "this is raw OpenStreetMap data; make a street graph of it with OSMnx \
    (graph_from_xml, then save_graphml), or export its highways as GeoJSON lines";

const VEHICLE_ROUTING: &str = "this is a vehicle routing file, but gtsp plans one route with no capacities \
    or time windows; use a solver such as PyVRP, or for one tour of all customers";

/// The first bytes of files that people mistake for text, and what to tell them.
const BINARY_KINDS: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "an archive inside another; unpack it"),
    (b"\xd0\xcf\x11\xe0", "a workbook inside an archive; unpack it"),
    (b"BZh91AY", "packed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"),
    (b"\x1f\x8b", "packed twice; unpack it once"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
    (b"\0\0\x27\x0a", "a shapefile; save it as GeoJSON"),
    (b"SQLite format 3", "a database or a GeoPackage; save it as GeoJSON or CSV"),
    (b"\x93NUMPY", "a NumPy array; save it with savetxt"),
    (b"version https://git-lfs", "a Git LFS pointer; run `git lfs pull`"),
];

pub(crate) fn of_bytes(bytes: &[u8]) -> Option<String> {
    if bytes.get(6..15) == Some(b"OSMHeader") {
        return Some(OPEN_STREET_MAP.into());
    }
    BINARY_KINDS
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic))
        .map(|(_, kind)| format!("the file is {kind}"))
}

/// Knows the sets of instances for machine learning, where each line has points, the word `output` and a tour.
pub(crate) fn labelled_instances(text: &str) -> Option<String> {
    let (points, _) = head(text).next()?.split_once(" output ")?;
    let is_numbers = points.split_whitespace().all(|word| word.parse::<f64>().is_ok());
    (is_numbers && points.split_whitespace().count() >= 6).then(|| {
        "each line is an instance with its tour; write the points of one instance, one a line".into()
    })
}

/// Knows VRPLIB by its type, Solomon's files by their headings, and those of Cordeau and of Li and Lim by their shape.
pub(crate) fn vehicle_routing(text: &str) -> Option<Fault> {
    let lines = Vec::from_iter(head(text).take_while(|line| line.len() < 200).map(str::to_ascii_uppercase));
    let is_type = |line: &String| {
        line.strip_prefix("TYPE").is_some_and(|kind| {
            kind.trim_start().starts_with(':') && (kind.contains("VRP") || kind.contains("PDP"))
        })
    };
    if lines.iter().any(is_type) {
        return Some(Fault::new(format!(
            "{VEHICLE_ROUTING} set its TYPE to TSP and keep only the coordinates or weights"
        )));
    }
    let is_solomon =
        lines.iter().any(|line| line == "VEHICLE") && lines.iter().any(|line| line.starts_with("CUST NO."));
    let numbers =
        |line: &String| line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>();
    let rows = Vec::from_iter(lines.iter().map_while(numbers));
    let counts_up = |rows: &[Vec<f64>]| {
        rows.len() >= 3 && rows.windows(2).all(|pair| pair[0].len() >= 7 && pair[1][0] == pair[0][0] + 1.0)
    };
    let limits = rows.iter().skip(1).take_while(|row| row.len() == 2).count();
    let is_numbered = rows.first().is_some_and(|first| (3..=4).contains(&first.len()))
        && counts_up(&rows[1 + limits..rows.len().min(limits + 6)]);
    match (is_solomon, is_numbered) {
        (true, _) => Some(Fault::new(say!("{} give {}", VEHICLE_ROUTING, Setting::Format.with("points")))),
        (_, true) => {
            let axes = Message::of_options(&[Setting::X.with(2), Setting::Y.with(3)]);
            Some(Fault::new(say!("{} keep only their rows and give {}", VEHICLE_ROUTING, axes)))
        }
        _ => None,
    }
}

/// Knows a Markdown fence, and JSON that has a title or source code before it. Either could pass for a table.
pub(crate) fn embedded(text: &str) -> Option<Fault> {
    if text.starts_with("```") {
        return Some(Fault::at(1, "this is a Markdown fence; delete it, and the one at the end"));
    }
    let opens = |(_, row): &(usize, &str)| {
        let value = row.split_once(" = ").map_or(*row, |(_, value)| value);
        value == "{" || value == "[" || ["{\"", "[[", "[{"].iter().any(|opening| value.starts_with(opening))
    };
    let (line, _) = filled_lines(text).take(10).find(opens)?;
    Some(Fault::at(line, "JSON starts here; delete the text before and after it"))
}
