//! Picks the nodes, the edges and their attributes out of the XML.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::input::error::{Fault, Parsed, quoted};
use crate::input::limits::{self, MAX_KEYS};
use crate::input::xml::{self, Step, Tag};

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
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Parsed<Self> {
        let mut parser = Parser::default();
        xml::walk(text, |step| {
            match step {
                Step::Open(tag) => parser.start(&tag)?,
                Step::Text(text) => parser.append(text),
                Step::Close => parser.end(),
            }
            Ok(())
        })?;
        Ok(parser.document)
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
        // A name in another letter case serves only if none is spelt as wanted.
        let is_spelt_so = self.keys_for(domain).any(|(_, known)| known == name);
        let is_meant = |known: &str| known == name || (!is_spelt_so && known.eq_ignore_ascii_case(name));
        for (index, _) in self.keys_for(domain).filter(|(_, known)| is_meant(known)) {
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
    fn declare(&mut self, id: String, name: String, domain: String, line: usize) -> Parsed<usize> {
        limits::check(self.document.keys.len() + 1, MAX_KEYS, "keys", line)?;
        self.key_indices.insert(id, self.document.keys.len());
        self.document.keys.push(Key { name, domain, default: None });
        Ok(self.document.keys.len() - 1)
    }

    /// The innermost node or edge that is open, else the graph.
    fn owner(&self) -> Element {
        self.open
            .iter()
            .copied()
            .rfind(|&open| matches!(open, Element::Node | Element::Edge))
            .unwrap_or(Element::Graph)
    }

    /// A key that is not declared is named by its id.
    fn key(&mut self, id: &str, owner: Element, line: usize) -> Parsed<usize> {
        let domain = match owner {
            Element::Node => "node",
            Element::Edge => "edge",
            _ => "graph",
        };
        let undeclared = format!("{domain}\0{id}");
        let known = self.key_indices.get(id).or_else(|| self.key_indices.get(&undeclared)).copied();
        known.map_or_else(|| self.declare(undeclared, id.into(), domain.into(), line), Ok)
    }

    fn start(&mut self, tag: &Tag) -> Parsed<()> {
        let line = tag.line;
        let mut data = Data { line, values: Vec::new() };
        let element = match (self.open.last(), tag.name()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                return Err(Fault::at(line, format!("this XML is {}, not GraphML", quoted(other))));
            }
            (Some(Element::Root), "key") => {
                let id = tag.required("id")?;
                let name = tag.optional("attr.name")?.unwrap_or_else(|| id.clone());
                let domain = tag.optional("for")?.unwrap_or_else(|| "all".into());
                self.declare(id, name, domain, line)?;
                Element::Key
            }
            (Some(Element::Key), "default") => Element::Default,
            (Some(Element::Root), "graph") if self.is_directed.is_none() => {
                self.is_directed = Some(
                    tag.optional("edgedefault")?.is_some_and(|kind| kind.eq_ignore_ascii_case("directed")),
                );
                Element::Graph
            }
            (Some(Element::Root | Element::Graph | Element::Node | Element::Edge), "graph" | "hyperedge") => {
                return Err(Fault::at(line, "second graphs, nested graphs and hyperedges are not supported"));
            }
            (Some(Element::Graph), "node") => {
                self.document.nodes.push(Node { id: tag.required("id")?, data });
                Element::Node
            }
            (Some(Element::Graph), "edge") => {
                let ends = [tag.required("source")?, tag.required("target")?];
                let own =
                    tag.optional("directed")?.map(|flag| flag == "1" || flag.eq_ignore_ascii_case("true"));
                // Some editors write the weight into the tag.
                if let Some(weight) = tag.optional("weight")? {
                    data.values.push((self.key("weight", Element::Edge, line)?, weight.into()));
                }
                self.document.edges.push(Edge {
                    ends,
                    is_directed: own.or(self.is_directed) == Some(true),
                    data,
                });
                Element::Edge
            }
            (Some(Element::Graph | Element::Node | Element::Edge), "data") => {
                Element::Data(self.key(&tag.required("key")?, self.owner(), line)?)
            }
            // yEd keeps what its user typed deep inside its graphics.
            (_, "NodeLabel" | "EdgeLabel") => {
                self.value = Cow::default();
                Element::Data(self.key("label", self.owner(), line)?)
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn append(&mut self, text: Cow<'a, str>) {
        match self.open.last() {
            Some(Element::Data(_) | Element::Default) if self.value.is_empty() => self.value = text,
            Some(Element::Data(_) | Element::Default) => self.value.to_mut().push_str(&text),
            _ => {}
        }
    }

    fn end(&mut self) {
        let (owner, document) = (self.owner(), &mut self.document);
        match self.open.pop() {
            Some(Element::Default) => {
                let value = std::mem::take(&mut self.value);
                if let Some(key) = document.keys.last_mut() {
                    key.default = (value.len() <= LONGEST_DEFAULT).then_some(value);
                }
            }
            Some(Element::Data(key)) => {
                let value = std::mem::take(&mut self.value);
                let owner = match owner {
                    Element::Node => document.nodes.last_mut().map(|node| &mut node.data),
                    Element::Edge => document.edges.last_mut().map(|edge| &mut edge.data),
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
