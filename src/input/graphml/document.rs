//! Picks the nodes, the edges and their attributes out of the XML.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use rustc_hash::FxHashMap;

use crate::input::error::{Fault, Parsed, quoted};
use crate::input::limits::{self, MAX_NESTING};

/// A default is parsed again for each node or edge, so a longer one is ignored.
const LONGEST_DEFAULT: usize = 1000;

/// A declared attribute.
pub(super) struct Key<'a> {
    /// Its `attr.name`, else its id.
    pub name: String,
    /// `node`, `edge`, `graph` or `all`.
    pub domain: String,
    pub default: Option<Cow<'a, str>>,
}

/// The attributes of a graph, a node or an edge, each with the index of its key.
#[derive(Default)]
pub(super) struct Data<'a> {
    pub line: usize,
    pub values: Vec<(usize, Cow<'a, str>)>,
}

pub(super) struct Node<'a> {
    pub id: String,
    pub data: Data<'a>,
}

pub(super) struct Edge<'a> {
    pub ends: [String; 2],
    pub is_directed: bool,
    pub data: Data<'a>,
}

#[derive(Default)]
pub(super) struct Document<'a> {
    pub keys: Vec<Key<'a>>,
    pub graph: Data<'a>,
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Key,
    Default,
    Graph,
    Node,
    Edge,
    /// The value of the key with this index.
    Data(usize),
    Other,
}

#[derive(Default)]
struct Parser<'a> {
    document: Document<'a>,
    key_indices: FxHashMap<String, usize>,
    open: Vec<Element>,
    /// The text of the open `data` or `default`.
    value: Cow<'a, str>,
    /// The graph's `edgedefault`, once it is open.
    is_directed: Option<bool>,
    line: usize,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Parsed<Self> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let (mut parser, mut counted) = (Parser { line: 1, ..Parser::default() }, 0);
        loop {
            let position = (reader.buffer_position() as usize).clamp(counted, text.len());
            parser.line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
            counted = position;
            match reader.read_event().map_err(|error| parser.malformed(error))? {
                Event::Start(tag) => parser.start(&tag)?,
                Event::End(_) => parser.end(),
                Event::Text(text) => parser.append(text.into_inner()),
                Event::CData(text) => parser.append(text.into_inner()),
                // Entities that a document type defines are never expanded.
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", name.into_inner());
                    let character = escape::unescape(&reference).map_err(|error| parser.malformed(error))?;
                    parser.append(character.into_owned().into());
                }
                Event::Eof if !parser.open.is_empty() => {
                    return Err(Fault::at(parser.line, "the XML is cut short"));
                }
                Event::Eof => return Ok(parser.document),
                _ => {}
            }
        }
    }

    /// The indices of the keys that apply to `node`, `edge` or `graph`, with their names.
    pub fn keys_for(&self, domain: &str) -> impl Iterator<Item = (usize, &str)> {
        let keys =
            self.keys.iter().enumerate().filter(move |(_, key)| key.domain == domain || key.domain == "all");
        keys.map(|(index, key)| (index, key.name.as_str()))
    }

    /// NetworkX declares an attribute once for each type that its values have.
    pub fn attribute(&self, domain: &str, name: &str) -> Attribute<'_> {
        let mut attribute = Attribute { is_key: vec![false; self.keys.len()], default: None };
        for (index, _) in self.keys_for(domain).filter(|(_, known)| known.eq_ignore_ascii_case(name)) {
            attribute.is_key[index] = true;
            attribute.default = attribute.default.or(self.keys[index].default.as_deref());
        }
        attribute
    }
}

/// The keys that share a name.
pub(super) struct Attribute<'d> {
    is_key: Vec<bool>,
    default: Option<&'d str>,
}

impl<'d> Attribute<'d> {
    pub fn of(&self, data: &'d Data) -> Option<&'d str> {
        let own = data.values.iter().find(|(key, _)| self.is_key[*key]).map(|(_, value)| value.as_ref());
        own.or(self.default).map(str::trim)
    }
}

impl<'a> Parser<'a> {
    fn malformed(&self, error: impl std::fmt::Display) -> Fault {
        let cause: String =
            error.to_string().chars().filter(|character| !character.is_control()).take(200).collect();
        Fault::at(self.line, format!("the XML is malformed: {cause}"))
    }

    fn optional(&self, tag: &BytesStart, name: &str) -> Parsed<Option<String>> {
        let Some(found) = tag.try_get_attribute(name).map_err(|error| self.malformed(error))? else {
            return Ok(None);
        };
        let value = found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| self.malformed(error))?;
        Ok(Some(value.trim().to_owned()))
    }

    fn required(&self, tag: &BytesStart, name: &str) -> Parsed<String> {
        let missing =
            || Fault::at(self.line, format!("this {} has no `{name}`", tag.local_name().into_inner()));
        self.optional(tag, name)?.ok_or_else(missing)
    }

    fn start(&mut self, tag: &BytesStart) -> Parsed<()> {
        let line = self.line;
        let data = Data { line, values: Vec::new() };
        let element = match (self.open.last(), tag.local_name().into_inner()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                return Err(Fault::at(line, format!("this XML is {}, not GraphML", quoted(other))));
            }
            (Some(Element::Root), "key") => {
                let id = self.required(tag, "id")?;
                let name = self.optional(tag, "attr.name")?.unwrap_or_else(|| id.clone());
                let domain = self.optional(tag, "for")?.unwrap_or_else(|| "all".into());
                self.key_indices.insert(id, self.document.keys.len());
                self.document.keys.push(Key { name, domain, default: None });
                Element::Key
            }
            (Some(Element::Key), "default") => Element::Default,
            (Some(Element::Root), "graph") if self.is_directed.is_none() => {
                self.is_directed = Some(
                    self.optional(tag, "edgedefault")?
                        .is_some_and(|kind| kind.eq_ignore_ascii_case("directed")),
                );
                Element::Graph
            }
            (Some(Element::Root | Element::Graph | Element::Node | Element::Edge), "graph" | "hyperedge") => {
                return Err(Fault::at(line, "second graphs, nested graphs and hyperedges are not supported"));
            }
            (Some(Element::Graph), "node") => {
                self.document.nodes.push(Node { id: self.required(tag, "id")?, data });
                Element::Node
            }
            (Some(Element::Graph), "edge") => {
                let ends = [self.required(tag, "source")?, self.required(tag, "target")?];
                let own = self
                    .optional(tag, "directed")?
                    .map(|flag| flag == "1" || flag.eq_ignore_ascii_case("true"));
                self.document.edges.push(Edge {
                    ends,
                    is_directed: own.or(self.is_directed) == Some(true),
                    data,
                });
                Element::Edge
            }
            (Some(Element::Graph | Element::Node | Element::Edge), "data") => self
                .key_indices
                .get(&self.required(tag, "key")?)
                .map_or(Element::Other, |&key| Element::Data(key)),
            _ => Element::Other,
        };
        self.open.push(element);
        limits::check(self.open.len(), MAX_NESTING, "levels of nesting", line)
    }

    fn append(&mut self, text: Cow<'a, str>) {
        match self.open.last() {
            Some(Element::Data(_) | Element::Default) if self.value.is_empty() => self.value = text,
            Some(Element::Data(_) | Element::Default) => self.value.to_mut().push_str(&text),
            _ => {}
        }
    }

    fn end(&mut self) {
        let document = &mut self.document;
        match self.open.pop() {
            Some(Element::Default) => {
                let value = std::mem::take(&mut self.value);
                if let Some(key) = document.keys.last_mut() {
                    key.default = (value.len() <= LONGEST_DEFAULT).then_some(value);
                }
            }
            Some(Element::Data(key)) => {
                let value = std::mem::take(&mut self.value);
                let owner = match self.open.last() {
                    Some(Element::Node) => document.nodes.last_mut().map(|node| &mut node.data),
                    Some(Element::Edge) => document.edges.last_mut().map(|edge| &mut edge.data),
                    _ => Some(&mut document.graph),
                };
                if let Some(data) = owner {
                    data.values.push((key, value));
                }
            }
            _ => {}
        }
    }
}
