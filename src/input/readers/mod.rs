//! Finds the format of a file from its content, and calls its reader.

pub(crate) mod dimacs;
mod graphml;
pub(crate) mod held;
pub(crate) mod json;
mod steinlib;
pub(crate) mod tsplib;
mod waypoints;

use super::file::xml;
use super::text::head;
use super::{Content, Fault, Format, Found, Notes, Parsed, Request, Sheet, foreign, quoted, table};

pub(crate) fn read(content: &Content, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    let text = match content {
        Content::Text(text) => text,
        Content::Sheets(sheets) => return table::read_any(sheets, request, notes),
        Content::Values(values) => return held::read(values, &request.options, notes),
    };
    let options = &request.options;
    let format = options.format.or_else(|| announced(text));
    if let Some(fault) =
        foreign::vehicle_routing(text).filter(|_| options.format.is_none() && options.header.is_none())
    {
        return Err(fault);
    }
    if let Some(advice) = foreign::labelled_instances(text) {
        return Err(Fault::new(advice));
    }
    let draft = match format {
        Some(Format::GraphMl) => graphml::read(text, request, notes)?,
        Some(Format::Dimacs) => dimacs::read(text, options)?,
        Some(Format::SteinLib) => steinlib::read(text, options)?,
        Some(Format::Tsplib) => tsplib::read(text, options, notes)?,
        Some(Format::Edges | Format::Matrix | Format::Points) | None => {
            return read_rows(text, request, notes);
        }
    };
    Ok(Found::Graph(format.unwrap_or(Format::Edges), draft))
}

/// Whether a file is a table that a user laid out.
pub(crate) fn is_table(content: &Content) -> bool {
    match content {
        Content::Text(text) => {
            announced(text).is_none() && xml::root(text).is_none() && !json::is_opened(text)
        }
        Content::Sheets(_) => true,
        Content::Values(_) => false,
    }
}

/// Whether one of the tables of a file could be the one that is `wanted`.
pub(crate) fn has_sheet(content: &Content, wanted: &str) -> bool {
    match content {
        Content::Text(text) => {
            json::is_opened(text)
                && wanted.rsplit('.').next().is_some_and(|key| text.contains(&format!("\"{key}\"")))
        }
        Content::Sheets(sheets) => sheets.len() > 1 && table::find_sheet(sheets, wanted).is_some(),
        Content::Values(_) => false,
    }
}

/// The format of a graph that a file announces.
fn announced(text: &str) -> Option<Format> {
    if let Some(root) = xml::root(text) {
        (root == "graphml" || root.is_empty()).then_some(Format::GraphMl)
    } else if json::is_opened(text) {
        None
    } else if dimacs::is_graph(text) || dimacs::is_coordinates(text) {
        Some(Format::Dimacs)
    } else if head(text).any(steinlib::is_opening_line) {
        Some(Format::SteinLib)
    } else {
        head(text).any(tsplib::is_keyword_line).then_some(Format::Tsplib)
    }
}

/// Reads edges, a matrix or points, in whatever they are written.
fn read_rows(text: &str, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    let waypoints = match xml::root(text).as_deref() {
        Some("gpx") => waypoints::of_gpx(text, notes)?,
        Some("kml") => waypoints::of_kml(text, notes)?,
        Some("osm") => return Err(Fault::new(foreign::OPEN_STREET_MAP)),
        Some("html") => return Err(Fault::new("this is a web page; download the raw file that it shows")),
        Some(other) => {
            return Err(Fault::new(format!(
                "this XML is {}, not GraphML, GPX or KML; save its data as CSV",
                quoted(other)
            )));
        }
        None if json::is_opened(text) => return json::read(text, request, notes),
        None => {
            let sheet = sheet_of(text);
            let fault = foreign::embedded(text).filter(|_| sheet.is_text());
            return fault.map_or_else(|| table::read(&sheet, request, notes), Err);
        }
    };
    table::read(&waypoints, &request.of(Format::Points), notes)
}

/// A text as a table, which may be the lists that a program has printed.
pub(crate) fn sheet_of(text: &str) -> Sheet<'_> {
    json::literal::rows(text).unwrap_or_else(|| Sheet::of_text(text))
}
