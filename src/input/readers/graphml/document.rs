//! Picks the nodes, the edges and their attributes out of the XML.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::input::file::xml;
use crate::input::file::xml::{Step, Tag};
use crate::input::number::starts_with_digit;
use crate::input::table::sheet::{Origin, flat};
use crate::input::truth::is_any;
use crate::input::{Cell, Fault, Names, Parsed, Sheet, limits, quoted};

/// A default is parsed again for each node or edge, so a longer one is ignored.
const LONGEST_DEFAULT: usize = 1000;
/// The elements that have attributes, by their indices.
const DOMAINS: [&str; 3] = ["graph", "node", "edge"];
const GRAPH: usize = 0;
const NODE: usize = 1;
const EDGE: usize = 2;

pub(super) struct Document {
    /// Those of the graph, of the nodes and of the edges, each as a table.
    pub attributes: [Sheet<'static>; 3],
    pub ids: Names,
    /// The ids of each edge's ends, and whether it is an arc.
    pub edges: Vec<([String; 2], bool)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Root,
    Key,
    Default,
    /// One of [`DOMAINS`], with its line.
    Owner(usize, usize),
    /// A value in this column of its owner's attributes.
    Data(usize),
    Other,
}

struct Parser<'a> {
    document: Document,
    /// The name of each declared key. NetworkX declares a name once for each type that its values have.
    names: FxHashMap<String, String>,
    /// The domains and the columns of the latest key.
    declared: Vec<(usize, usize)>,
    open: Vec<Element>,
    /// The text of the open `data` or `default`.
    value: Cow<'a, str>,
    /// The graph's `edgedefault`, once it is open.
    is_directed: Option<bool>,
    /// The domain of the innermost owner that is open.
    owner: usize,
}

impl Document {
    pub fn parse(text: &str) -> Parsed<Self> {
        let attributes = DOMAINS.map(|_| Sheet::empty("", Origin::Elements));
        let mut parser = Parser {
            document: Self { attributes, ids: Names::default(), edges: Vec::new() },
            names: FxHashMap::default(),
            declared: Vec::new(),
            open: Vec::new(),
            value: Cow::default(),
            is_directed: None,
            owner: GRAPH,
        };
        xml::walk(text, |step| match step {
            Step::Open(tag) => parser.start(&tag),
            Step::Text(text) => {
                parser.append(text);
                Ok(())
            }
            Step::Close => parser.end(),
        })?;
        Ok(parser.document)
    }
}

impl<'a> Parser<'a> {
    fn start(&mut self, tag: &Tag) -> Parsed<()> {
        let line = tag.line;
        let element = match (self.open.last(), tag.name()) {
            (None, "graphml") => Element::Root,
            (None, other) => {
                return Err(Fault::at(line, format!("this XML is {}, not GraphML", quoted(other))));
            }
            (Some(Element::Root), "key") => self.declare(tag)?,
            (Some(Element::Key), "default") => Element::Default,
            (Some(Element::Root), "graph") if self.is_directed.is_none() => {
                self.is_directed =
                    Some(tag.optional("edgedefault")?.is_some_and(|kind| is_any(&kind, &["directed"])));
                Element::Owner(GRAPH, line)
            }
            (Some(Element::Root | Element::Owner(..)), "graph" | "hyperedge") => {
                return Err(Fault::at(line, "second graphs, nested graphs and hyperedges are not supported"));
            }
            (Some(Element::Owner(GRAPH, _)), "node") => {
                self.document.ids.declare(&tag.required("id")?, line)?;
                Element::Owner(NODE, line)
            }
            (Some(Element::Owner(GRAPH, _)), "edge") => {
                let own = tag.optional("directed")?.map(|flag| is_any(&flag, &["1", "true"]));
                let ends = [tag.required("source")?, tag.required("target")?];
                self.document.edges.push((ends, own.or(self.is_directed) == Some(true)));
                // Some editors write the weight into the tag.
                if let Some(weight) = tag.optional("weight")? {
                    self.document.attributes[EDGE].put_under("weight", &weight.into());
                }
                Element::Owner(EDGE, line)
            }
            (Some(Element::Owner(..)), "data") => {
                // A key that is not declared is named by its id.
                let id = tag.required("key")?;
                Element::Data(self.document.attributes[self.owner].column(self.names.get(&id).unwrap_or(&id)))
            }
            // yEd keeps what its user typed deep inside its graphics.
            (_, "NodeLabel" | "EdgeLabel") => {
                self.value = Cow::default();
                Element::Data(self.document.attributes[self.owner].column("label"))
            }
            _ => Element::Other,
        };
        if let Element::Owner(domain, _) = element {
            self.owner = domain;
        }
        self.open.push(element);
        Ok(())
    }

    fn declare(&mut self, tag: &Tag) -> Parsed<Element> {
        limits::check(self.names.len() + 1, limits::MAX_KEYS, "keys", tag.line)?;
        let id = tag.required("id")?;
        let name = tag.optional("attr.name")?.unwrap_or_else(|| id.clone());
        let stated = tag.optional("for")?.unwrap_or_else(|| "all".into());
        let domains = (0..DOMAINS.len()).filter(|&domain| stated == DOMAINS[domain] || stated == "all");
        self.declared =
            domains.map(|domain| (domain, self.document.attributes[domain].column(&name))).collect();
        self.names.insert(id, name);
        Ok(Element::Key)
    }

    fn append(&mut self, text: Cow<'a, str>) {
        match self.open.last() {
            Some(Element::Data(_) | Element::Default) if self.value.is_empty() => self.value = text,
            Some(Element::Data(_) | Element::Default) => self.value.to_mut().push_str(&text),
            _ => {}
        }
    }

    fn end(&mut self) -> Parsed<()> {
        let attributes = &mut self.document.attributes;
        match self.open.pop() {
            Some(Element::Default) => {
                let value = std::mem::take(&mut self.value);
                for &(domain, column) in self.declared.iter().filter(|_| value.len() <= LONGEST_DEFAULT) {
                    attributes[domain].defaults.push((column, flat(&value).trim().into()));
                }
            }
            Some(Element::Data(column)) => {
                let value = std::mem::take(&mut self.value);
                let is_number = starts_with_digit(&value) && value.parse::<f64>().is_ok();
                attributes[self.owner]
                    .put(column, &if is_number { Cell::Number(&value) } else { value.into() });
            }
            Some(Element::Owner(domain, line)) => {
                attributes[domain].end_row(line, 0)?;
                self.owner = GRAPH;
            }
            _ => {}
        }
        Ok(())
    }
}
