//! The graph (`.gr`) and coordinate (`.co`) files of the 9th DIMACS Challenge.

use crate::input::limits::MAX_EDGES;
use crate::input::names::numbered;
use crate::input::network::layout::is_on_globe;
use crate::input::number::starts_with_digit;
use crate::input::text::filled_lines;
use crate::input::{
    Draft, Fault, Layout, Lookup, Notation, Options, Parsed, Road, Roads, Setting, coordinate, limits,
    number, quoted, say, text,
};

fn is_comment(row: &str) -> bool {
    row.starts_with(['c', 'C', '#'])
}

/// The lines that are not comments, each as its number and first five words.
fn records(text: &str) -> impl Iterator<Item = (usize, [&str; 5])> {
    filled_lines(text).filter(|(_, row)| !is_comment(row)).map(|(line, row)| {
        let mut words = text::words(row);
        (line, std::array::from_fn(|_| words.next().unwrap_or("")))
    })
}

/// Whether the first line after the comments states a DIMACS problem.
pub(crate) fn is_graph(text: &str) -> bool {
    records(text).next().is_some_and(|(_, [p, problem, nodes, edges, _])| {
        let is_count = |word: &str| word.parse::<u128>().is_ok();
        let is_problem = ["sp", "edge", "edges", "col", "tw", "td"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(problem));
        p.eq_ignore_ascii_case("p") && is_problem && is_count(nodes) && is_count(edges)
    })
}

pub(crate) fn is_coordinates(text: &str) -> bool {
    records(text).next().is_some_and(|(_, words)| words[..4].join(" ").eq_ignore_ascii_case("p aux sp co"))
}

pub(crate) fn read(text: &str, options: &Options) -> Parsed<Draft> {
    if is_coordinates(text) {
        return Err(Fault::new(say!(
            "this file has only coordinates; give the .gr file, and this one to {}",
            Setting::Coordinates
        )));
    }
    let mut records = records(text);
    let (header_line, [p, problem, nodes, edges, _]) = records.next().unwrap_or((1, [""; 5]));
    if !p.eq_ignore_ascii_case("p") {
        return Err(Fault::at(header_line, "expected the line `p sp NODES ARCS`"));
    }
    let count = number::whole(nodes, "number of nodes", header_line)?;
    limits::check_declared_nodes(count, text, header_line)?;
    let declared = number::whole(edges, "number of edges", header_line)?;
    limits::check(declared, MAX_EDGES, "edges", header_line)?;
    let letter = if problem.eq_ignore_ascii_case("sp") { "a" } else { "e" };

    let mut roads = Roads::default();
    for (line, words) in records {
        // PACE leaves out the letter, and the cost.
        let is_bare = starts_with_digit(words[0]) && words[2].is_empty();
        let [kind, u, v, cost, rest] = if is_bare { ["e", words[0], words[1], "", ""] } else { words };
        let is_arc = kind.eq_ignore_ascii_case("a");
        if !(is_arc || kind.eq_ignore_ascii_case("e")) || !rest.is_empty() {
            return Err(Fault::at(line, format!("expected `{letter} FROM TO COST`")));
        }
        let (u, v) = (number::node_index(u, 1, count, line)?, number::node_index(v, 1, count, line)?);
        roads.push(
            Road::new([u, v], Some(number::edge_cost(cost, options.unit_costs, line)?), is_arc),
            line,
        )?;
    }
    limits::check_declared(declared, roads.all.len(), "edge", header_line)?;
    Ok(Draft::of_roads(numbered(1, count), roads))
}

pub(crate) fn read_coordinates(text: &str, lookup: &Lookup) -> Parsed<Layout> {
    let mut positions = vec![None; lookup.names().len()];
    for (line, [kind, name, x, y, _]) in records(text).skip(1) {
        if !kind.eq_ignore_ascii_case("v") {
            return Err(Fault::at(line, format!("expected `v NODE X Y`, not {}", quoted(kind))));
        }
        let node = lookup.find(name).ok_or_else(|| Fault::at(line, lookup.unknown(name)))?;
        let value = |word| coordinate::value(word, Notation::Unsure, line);
        positions[node as usize] = Some([value(x)?, value(y)?]);
    }
    // The format has no units, but the Challenge's road graphs name their source and use microdegrees.
    let is_tiger =
        filled_lines(text).take_while(|(_, row)| is_comment(row)).any(|(_, row)| row.contains("TIGER"));
    let degrees = |position: [f64; 2]| position.map(|value| value / 1e6);
    let geographic = is_tiger && positions.iter().flatten().all(|&position| is_on_globe(degrees(position)));
    if geographic {
        positions.iter_mut().flatten().for_each(|position| *position = degrees(*position));
    }
    Ok(Layout::new(positions, geographic))
}
