//! Walks through XML for the readers of GraphML, GPX and KML.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use crate::input::limits::MAX_NESTING;
use crate::input::{Fault, Parsed, limits};

pub(crate) enum Step<'t, 'a> {
    Open(Tag<'t>),
    /// A piece of the text of the open element.
    Text(Cow<'a, str>),
    Close,
}

pub(crate) struct Tag<'t> {
    start: &'t BytesStart<'t>,
    pub line: usize,
}

impl Tag<'_> {
    /// The name without its prefix.
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    /// The trimmed value of an attribute, whose name may be in any letter case.
    pub fn optional(&self, name: &str) -> Parsed<Option<String>> {
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| malformed(&error, self.line))?;
            if attribute.key.into_inner().eq_ignore_ascii_case(name) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                return Ok(Some(value.map_err(|error| malformed(&error, self.line))?.trim().to_owned()));
            }
        }
        Ok(None)
    }

    pub fn required(&self, name: &str) -> Parsed<String> {
        self.optional(name)?
            .ok_or_else(|| Fault::at(self.line, format!("this {} has no `{name}`", self.name())))
    }
}

fn malformed(error: &dyn std::fmt::Display, line: usize) -> Fault {
    Fault { line: Some(line), ..Fault::foreign("the XML is malformed", error) }
}

/// The name of the root element, in lower case, if the text starts as XML does.
pub(crate) fn root(text: &str) -> Option<String> {
    let start = text.trim_start();
    let is_declared = start.starts_with("<?xml") || start.starts_with("<!");
    let mut reader = Reader::from_str(start);
    while start.starts_with('<') {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                // `<script>` may be a node, and `<NUMBER OF NODES>` heads a TNTP table.
                let name = tag.local_name().into_inner().to_ascii_lowercase();
                return (is_declared || ["graphml", "gpx", "kml", "osm"].contains(&name.as_str()))
                    .then_some(name);
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    is_declared.then(String::new)
}

pub(crate) fn walk<'a>(text: &'a str, mut visit: impl FnMut(Step<'_, 'a>) -> Parsed<()>) -> Parsed<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut line, mut counted, mut depth) = (1, 0, 0usize);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        match reader.read_event().map_err(|error| malformed(&error, line))? {
            Event::Start(start) => {
                depth += 1;
                limits::check(depth, MAX_NESTING, "levels of nesting", line)?;
                visit(Step::Open(Tag { start: &start, line }))?;
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                visit(Step::Close)?;
            }
            Event::Text(text) => visit(Step::Text(text.into_inner()))?,
            Event::CData(text) => visit(Step::Text(text.into_inner()))?,
            // Entities that a document type defines are never expanded.
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.into_inner());
                let character = escape::unescape(&reference).map_err(|error| malformed(&error, line))?;
                visit(Step::Text(character.into_owned().into()))?;
            }
            Event::Eof if depth > 0 => return Err(Fault::at(line, "the XML is cut short")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
