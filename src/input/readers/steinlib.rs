//! SteinLib's STP format, which PACE 2018 also uses.

use crate::input::limits::MAX_EDGES;
use crate::input::names::numbered;
use crate::input::text::filled_lines;
use crate::input::{
    Draft, Fault, Layout, Notation, Options, Parsed, Road, Roads, coordinate, limits, number, quoted, text,
};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Graph,
    Terminals,
    Coordinates,
    /// Remarks and data that have no bearing on a route.
    Other,
}

/// A count that a line declares, and that line.
type Declared = Option<(usize, usize)>;

#[derive(Default)]
struct Reader {
    node_count: usize,
    roads: Roads,
    declared_edges: Declared,
    terminals: Vec<u32>,
    declared_terminals: Declared,
    root: Option<u32>,
    positions: Vec<Option<[f64; 2]>>,
}

pub(crate) fn is_opening_line(row: &str) -> bool {
    let words: Vec<_> = row.split_whitespace().take(3).map(str::to_ascii_lowercase).collect();
    words.first().is_some_and(|word| word == "33d32945") || words == ["section", "graph"]
}

pub(crate) fn read(text: &str, options: &Options) -> Parsed<Draft> {
    let (mut reader, mut open) = (Reader::default(), None);
    for (line, row) in filled_lines(text).filter(|(_, row)| !row.starts_with('#')) {
        let mut words = text::words(row);
        let keyword = words.next().unwrap_or("");
        let is = |name: &str| keyword.eq_ignore_ascii_case(name);
        let mut next = || words.next().unwrap_or("");
        match open {
            None if is("eof") => break,
            _ if is("section") => open = Some((section_named(next(), line)?, line)),
            _ if is("end") => open = None,
            None if is("e") || is("a") || is("t") => {
                return Err(Fault::at(line, "this line is in no section"));
            }
            None | Some((Section::Other, _)) => {}
            Some((Section::Graph, _)) if is("nodes") && reader.node_count == 0 => {
                reader.node_count = number::whole(next(), "number of nodes", line)?;
                limits::check_declared_nodes(reader.node_count, text, line)?;
            }
            Some((Section::Graph, _)) if is("edges") || is("arcs") => {
                let count = number::whole(next(), "number of edges", line)?;
                limits::check(count, MAX_EDGES, "edges", line)?;
                reader.declared_edges = Some((count + reader.declared_edges.map_or(0, |(sum, _)| sum), line));
            }
            Some((Section::Graph, _)) if is("e") || is("a") => {
                let (u, v) = (reader.node(next(), line)?, reader.node(next(), line)?);
                let cost = number::edge_cost(next(), options.unit_costs, line)?;
                reader.roads.push(Road::new([u, v], Some(cost), is("a")), line)?;
                // An arc may be followed by the cost of its reverse, which this reader does not guess at.
                if !next().is_empty() {
                    return Err(Fault::at(line, "expected two nodes and one cost, and no more"));
                }
            }
            Some((Section::Terminals, _)) if is("terminals") => {
                reader.declared_terminals = Some((number::whole(next(), "number of terminals", line)?, line));
            }
            Some((Section::Terminals, _)) if is("t") => reader.terminals.push(reader.node(next(), line)?),
            Some((Section::Terminals, _)) if is("root") => reader.root = Some(reader.node(next(), line)?),
            Some((Section::Coordinates, _)) if is("dd") || is("ddd") => {
                let node = reader.node(next(), line)?;
                let mut value = || coordinate::value(next(), Notation::Unsure, line);
                reader.positions.resize(reader.node_count, None);
                reader.positions[node as usize] = Some([value()?, value()?]);
            }
            Some((Section::Coordinates, _)) => {}
            Some(_) => return Err(Fault::at(line, format!("{} is not supported here", quoted(keyword)))),
        }
    }
    if let Some((_, line)) = open {
        return Err(Fault::at(line, "this section has no END, so the file is cut short"));
    }
    reader.finish()
}

/// An unknown section may hold a constraint, so it is not skipped.
fn section_named(name: &str, line: usize) -> Parsed<Section> {
    match name.to_ascii_lowercase().as_str() {
        "graph" => Ok(Section::Graph),
        "terminals" => Ok(Section::Terminals),
        "coordinates" => Ok(Section::Coordinates),
        "comment" | "comments" | "tree" | "presolve" => Ok(Section::Other),
        _ => Err(Fault::at(
            line,
            format!("the section {} is not supported; delete it to solve without it", quoted(name)),
        )),
    }
}

impl Reader {
    fn node(&self, word: &str, line: usize) -> Parsed<u32> {
        if self.node_count == 0 {
            return Err(Fault::at(line, "the line `Nodes N` must come before this one"));
        }
        number::node_index(word, 1, self.node_count, line)
    }

    fn finish(mut self) -> Parsed<Draft> {
        if self.node_count == 0 {
            return Err(Fault::new("there is no `SECTION Graph` with a line `Nodes N`"));
        }
        if let Some((declared, line)) = self.declared_edges {
            limits::check_declared(declared, self.roads.all.len(), "edge", line)?;
        }
        if let Some((declared, line)) = self.declared_terminals {
            limits::check_declared(declared, self.terminals.len(), "terminal", line)?;
        }
        self.terminals.extend(self.root);
        Ok(Draft {
            stops: (!self.terminals.is_empty()).then_some(self.terminals),
            layout: (!self.positions.is_empty()).then(|| Layout::new(self.positions, false)),
            ..Draft::of_roads(numbered(1, self.node_count), self.roads)
        })
    }
}
