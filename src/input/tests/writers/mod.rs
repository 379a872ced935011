//! Random graphs, and the ways in which people write them down.

mod web;
mod workbooks;

use std::io::Write;

use fastrand::Rng;
use flate2::Compression;
use flate2::write::GzEncoder;
use quick_xml::escape::escape;
use serde_json::json;
pub use web::{geojson_lines, json_matrix, waypoints};
pub use workbooks::{records, sheet, worksheet};

use crate::Cost;

const ODD_NAMES: [&str; 8] =
    ["Zürich", "New York", "a,\"b\"", "=1+1", "<b>&", "St. Jean; Nord", "#7 Pier", "O'Hare"];

/// A connected graph without loops or parallel edges. Its costs are in thousandths.
pub struct Graph {
    pub names: Vec<String>,
    pub edges: Vec<(usize, usize, Cost)>,
    /// Whether each edge leads one way.
    pub is_directed: bool,
}

impl Graph {
    pub fn random(rng: &mut Rng, is_numbered: bool, is_complete: bool) -> Self {
        let count = if rng.u8(..12) == 0 { rng.usize(35..50) } else { rng.usize(4..10) };
        let name = |node: usize| match ODD_NAMES.get(node) {
            _ if is_numbered => (node + 1).to_string(),
            Some(&odd) => odd.into(),
            None => format!("n{node}"),
        };
        let mut names: Vec<_> = (0..count).map(name).collect();
        if !is_numbered {
            rng.shuffle(&mut names);
        }
        let (step, most) = [(1000, 9), (1000, 5000), (250, 40), (10, 500_000)][rng.usize(..4)];
        let mut edges = Vec::new();
        for v in 1..count {
            let parent = rng.usize(..v);
            for u in 0..v {
                if is_complete || u == parent || rng.usize(..count) == 0 {
                    edges.push((u, v, step * rng.i64(0..=most)));
                }
            }
        }
        rng.shuffle(&mut edges);
        Self { names, edges, is_directed: false }
    }

    /// Gives most edges, or with `is_complete` all, a way back at the same cost or another. The first differs.
    pub fn with_directions(mut self, rng: &mut Rng, is_complete: bool) -> Self {
        for (index, (u, v, cost)) in self.edges.clone().into_iter().enumerate() {
            match rng.u8(..4) {
                _ if index == 0 => self.edges.push((v, u, cost + 1000)),
                0 if !is_complete => self.edges[index] = if rng.bool() { (u, v, cost) } else { (v, u, cost) },
                1 => self.edges.push((v, u, cost / 20 * 10)),
                _ => self.edges.push((v, u, cost)),
            }
        }
        rng.shuffle(&mut self.edges);
        Self { is_directed: true, ..self }
    }

    /// Each edge in the directions that it leads.
    fn arcs(&self) -> impl Iterator<Item = (usize, usize, Cost)> {
        let ways = if self.is_directed { 1 } else { 2 };
        self.edges.iter().flat_map(move |&(u, v, cost)| [(u, v, cost), (v, u, cost)].into_iter().take(ways))
    }

    /// The cost of each ordered pair that has an edge.
    pub fn table(&self) -> Vec<Vec<Option<Cost>>> {
        let mut table = vec![vec![None; self.names.len()]; self.names.len()];
        self.arcs().for_each(|(u, v, cost)| table[u][v] = Some(cost));
        table
    }
}

fn decimal(thousandths: Cost) -> String {
    (thousandths as f64 / 1000.0).to_string()
}

/// The habits of whatever saved a table.
pub struct Style {
    separator: &'static str,
    has_decimal_commas: bool,
    quotes_all: bool,
    has_title: bool,
    is_upper_case: bool,
}

impl Style {
    pub fn random(rng: &mut Rng) -> Self {
        let separator = [",", ", ", ";", "\t", " ", "   ", "|"][rng.usize(..7)];
        let has_decimal_commas = separator == ";" && rng.bool();
        Self {
            separator,
            has_decimal_commas,
            quotes_all: rng.u8(..5) == 0,
            has_title: rng.u8(..4) == 0,
            is_upper_case: rng.bool(),
        }
    }

    fn number(&self, thousandths: Cost) -> String {
        decimal(thousandths).replace('.', if self.has_decimal_commas { "," } else { "." })
    }

    fn header(&self, headings: &[&str]) -> Vec<String> {
        headings
            .iter()
            .map(|&heading| if self.is_upper_case { heading.to_uppercase() } else { heading.into() })
            .collect()
    }

    fn write(&self, rng: &mut Rng, rows: Vec<Vec<String>>) -> String {
        let cell = |text: &String| {
            let is_odd = text.starts_with('#') || text.contains('"') || text.contains(&self.separator[..1]);
            if self.quotes_all || is_odd {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text.clone()
            }
        };
        let mut text = String::from(if self.has_title { "Survey\n\n" } else { "" });
        for row in rows {
            text += &row.iter().map(cell).collect::<Vec<_>>().join(self.separator);
            text += ["\n\n", "\n# checked\n"].get(rng.usize(..20)).unwrap_or(&"\n");
        }
        text
    }
}

pub fn edge_list(rng: &mut Rng, graph: &Graph) -> String {
    let style = Style::random(rng);
    let headings = [
        ["from", "to", "cost"],
        ["Source", "Target", "Weight"],
        ["node1", "node2", "length_m"],
        ["von", "nach", "Strecke"],
    ];
    let (has_header, has_extra) = (rng.bool(), rng.bool());
    let mut rows = Vec::new();
    if has_header {
        rows.push(
            style.header(&[&headings[rng.usize(..4)][..], &["road"][..usize::from(has_extra)]].concat()),
        );
    }
    for &(u, v, cost) in &graph.edges {
        let (u, v) = if rng.bool() { (u, v) } else { (v, u) };
        let mut row = vec![graph.names[u].clone(), graph.names[v].clone(), style.number(cost)];
        row.extend(has_extra.then(|| format!("A{u}")));
        rows.push(row);
    }
    style.write(rng, rows)
}

/// A directed graph, with a column that gives the directions in one of the usual ways.
pub fn street_list(rng: &mut Rng, graph: &Graph) -> String {
    let (style, table) = (Style::random(rng), graph.table());
    let (heading, [both, forward, backward]) = [
        ("oneway", ["no", "yes", "-1"]),
        ("one_way", ["False", "True", "reverse"]),
        ("is_oneway", ["0", "1", "-1"]),
        ("reverse_cost", [""; 3]),
    ][rng.usize(..4)];
    let mut rows = vec![style.header(&["source", "target", "cost", heading])];
    for &(u, v, cost) in &graph.edges {
        let (out, back) = (style.number(cost), table[v][u]);
        let (u, v, cells) = match back {
            Some(back) if u > v && (back == cost || both.is_empty()) => continue,
            Some(back) if both.is_empty() => (u, v, [out, style.number(back)]),
            None if both.is_empty() && rng.bool() => (u, v, [out, "-1".into()]),
            None if both.is_empty() => (v, u, ["-1".into(), out]),
            Some(back) if back == cost => (u, v, [out, both.into()]),
            _ if rng.bool() => (u, v, [out, forward.into()]),
            _ => (v, u, [out, backward.into()]),
        };
        rows.push([[graph.names[u].clone(), graph.names[v].clone()], cells].concat());
    }
    style.write(rng, rows)
}

/// `graph` must be numbered from 1 unless `is_labelled`.
pub fn matrix(rng: &mut Rng, graph: &Graph, is_labelled: bool) -> String {
    let style = Style::random(rng);
    let blank = if style.separator.starts_with(' ') { "-" } else { "" };
    let absent = if rng.bool() { "inf" } else { blank };
    let corner = if blank.is_empty() && rng.bool() { "" } else { "km" };
    let mut rows = Vec::new();
    if is_labelled {
        rows.push([vec![corner.into()], graph.names.clone()].concat());
    }
    for (u, costs) in graph.table().into_iter().enumerate() {
        let cell = |(v, cost): (usize, Option<Cost>)| {
            cost.or((u == v).then_some(0)).map_or(absent.into(), |cost| style.number(cost))
        };
        let label = is_labelled.then(|| graph.names[u].clone());
        rows.push(label.into_iter().chain(costs.into_iter().enumerate().map(cell)).collect());
    }
    style.write(rng, rows)
}

/// Named points, with coordinates in thousandths.
pub fn points(rng: &mut Rng, names: &[String], points: &[[Cost; 2]]) -> String {
    let style = Style::random(rng);
    let row = |(name, &[x, y]): (&String, &[Cost; 2])| vec![name.clone(), style.number(x), style.number(y)];
    let rows =
        [vec![style.header(&["name", "x", "y"])], names.iter().zip(points).map(row).collect()].concat();
    style.write(rng, rows)
}

pub fn name_list(rng: &mut Rng, names: &[&String]) -> String {
    if rng.bool() {
        return names.iter().map(|name| format!("{name}\n")).collect();
    }
    let style = Style::random(rng);
    let rows = names.iter().map(|&name| vec![name.clone(), "2".into()]);
    style.write(rng, [vec![style.header(&["stop", "parcels"])], rows.collect()].concat())
}

/// `graph` must be complete.
pub fn tsplib(rng: &mut Rng, graph: &Graph) -> String {
    type Keeps = fn(usize, usize) -> bool;
    let layouts: [(&str, Keeps); 5] = [
        ("FULL_MATRIX", |_, _| true),
        ("UPPER_ROW", |row, column| row < column),
        ("LOWER_ROW", |row, column| row > column),
        ("UPPER_DIAG_ROW", |row, column| row <= column),
        ("LOWER_DIAG_ROW", |row, column| row >= column),
    ];
    let ((layout, keeps), count) =
        (layouts[if graph.is_directed { 0 } else { rng.usize(..5) }], graph.names.len());
    let mut text = format!(
        "TYPE: TSP\nDIMENSION : {count}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n"
    );
    for (row, costs) in graph.table().into_iter().enumerate() {
        for (_, cost) in costs.into_iter().enumerate().filter(|&(column, _)| keeps(row, column)) {
            text += &(decimal(cost.unwrap_or(0)) + [" ", "\n", " \t"][rng.usize(..3)]);
        }
    }
    text + if rng.bool() { "\nEOF\n" } else { "" }
}

pub fn tsplib_points(points: &[[Cost; 2]]) -> String {
    let rows: String =
        (1..).zip(points).map(|(node, &[x, y])| format!("{node} {} {}\n", decimal(x), decimal(y))).collect();
    format!("DIMENSION: {}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}EOF\n", points.len())
}

pub fn steinlib(graph: &Graph) -> String {
    let letter = if graph.is_directed { 'A' } else { 'E' };
    let line =
        |&(u, v, cost): &(usize, usize, Cost)| format!("{letter} {} {} {}\n", u + 1, v + 1, decimal(cost));
    let edges: String = graph.edges.iter().map(line).collect();
    let (nodes, count) = (graph.names.len(), graph.edges.len());
    format!(
        "SECTION Graph\nNodes {nodes}\nEdges {count}\n{edges}END\nSECTION Terminals\nTerminals 1\nT 2\nEND\nEOF\n"
    )
}

pub fn dimacs(graph: &Graph) -> String {
    let arcs: String =
        graph.arcs().map(|(u, v, cost)| format!("a {} {} {}\n", u + 1, v + 1, decimal(cost))).collect();
    format!("c roads\np sp {} {}\n{arcs}", graph.names.len(), graph.arcs().count())
}

pub fn graphml(rng: &mut Rng, graph: &Graph) -> String {
    let is_directed = rng.bool() || graph.is_directed;
    let id = |node: usize| escape(&graph.names[node]);
    let mut text = format!(
        "<?xml version=\"1.0\"?>\n<graphml><key id=\"w\" for=\"edge\" attr.name=\"length\"/>\
         <key id=\"x\" for=\"node\"/><key id=\"y\" for=\"node\"/><key id=\"geometry\" for=\"edge\"/>\n\
         <graph edgedefault=\"{}directed\">\n",
        if is_directed { "" } else { "un" }
    );
    for node in 0..graph.names.len() {
        text += &format!(
            "<node id=\"{}\"><data key=\"x\">{node}</data><data key=\"y\">0</data></node>\n",
            id(node)
        );
    }
    for &(u, v, cost) in &graph.edges {
        for (from, to) in
            [(u, v), (v, u)].into_iter().take(1 + usize::from(is_directed && !graph.is_directed))
        {
            text += &format!(
                "<edge source=\"{}\" target=\"{}\"><data key=\"w\">{}</data>\
                 <data key=\"geometry\">LINESTRING ({from} 0, 1 1, {to} 0)</data></edge>\n",
                id(from),
                id(to),
                decimal(cost)
            );
        }
    }
    text + "</graph></graphml>\n"
}

/// A closed `walk`, which does not repeat its first node, in one of the formats for routes.
pub fn route(rng: &mut Rng, names: &[String], walk: &[u32]) -> String {
    let closed: Vec<_> = walk.iter().chain(&walk[..1]).map(|&node| &names[node as usize]).collect();
    let numbers = |first: u32, gap: &str| {
        walk.iter().map(|node| (node + first).to_string()).collect::<Vec<_>>().join(gap)
    };
    match rng.u8(..5) {
        0 => json!({ "walk": closed }).to_string(),
        1 => format!("TYPE : TOUR\nTOUR_SECTION\n{}\n-1\nEOF\n", numbers(1, "\n")),
        2 => format!("{}\n{}\n", walk.len(), numbers(0, " ")),
        3 => name_list(rng, &closed[..walk.len()]),
        _ => {
            let style = Style { has_title: false, ..Style::random(rng) };
            let legs = closed.windows(2).map(|leg| vec![leg[0].clone(), leg[1].clone()]);
            style.write(rng, [vec![style.header(&["from", "to"])], legs.collect()].concat())
        }
    }
}

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The bytes of a text, with any line ends, encoding and packing.
pub fn saved(rng: &mut Rng, text: &str) -> Vec<u8> {
    let text = text.replace('\n', ["\n", "\r\n", "\r"][rng.usize(..3)]);
    match rng.u8(..8) {
        0 => format!("\u{feff}{text}").into_bytes(),
        1 => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        2 => utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        3 => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        4 => gzip(text.as_bytes()),
        _ => text.into_bytes(),
    }
}
