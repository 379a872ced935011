//! Routes, as we and other solvers write them.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::node_list;
use crate::input::readers::tsplib;
use crate::input::table::header;
use crate::input::table::splitter::{Separator, Splitter};
use crate::input::text::{filled_lines, head};
use crate::input::{Fault, Lookup, Notes, Parsed, Row, Sheet, limits, number, quoted};
use crate::{Instance, spreadsheet};

/// A route as a file lists it. Nothing is checked but that its nodes exist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedRoute {
    /// Node indices; never empty.
    pub walk: Vec<u32>,
    /// Tours and lists of names leave out the return to their first node, so the reader added it.
    /// To take such a file as an open route, drop the last node.
    pub return_added: bool,
    /// Things that the user may not have meant, a sentence each.
    pub warnings: Vec<String>,
    /// The index of the edge that each step takes, if the instance has required edges and the file says. An index beyond
    /// all edges stands for a number that does not fit its step.
    pub edges: Option<Vec<u32>>,
}

/// `is_sol` says that the file's name ends in `.sol`: its numbers could pass for a list of names.
pub(crate) fn read(text: &str, instance: &Instance, is_sol: bool) -> Parsed<ListedRoute> {
    let (lookup, mut warnings) = (Lookup::of(instance), Vec::new());
    let first_line = filled_lines(text).next().map_or("", |(_, row)| row);
    let (mut numbers, mut is_tour, has_required) = (None, false, !instance.required().is_empty());
    let (mut walk, spells_out_return) = if first_line.starts_with('{') && lookup.find(first_line).is_none() {
        (read_json(text, &lookup, has_required, &mut numbers)?, true)
    } else if head(text).any(tsplib::is_keyword_line) {
        is_tour = true;
        let words = tsplib::tour_words(text)?;
        let first = usize::from(words.iter().all(|&(_, word)| word != "0"));
        (by_position(&words, first, instance, &mut warnings)?, false)
    } else if let Some((rows, header)) = legs_header(text, &lookup) {
        (read_legs(rows, header, &lookup, has_required, &mut numbers)?, true)
    } else if is_sol || is_concorde_solution(text, &lookup) {
        is_tour = true;
        (by_position(&concorde_words(text)?, 0, instance, &mut warnings)?, false)
    } else {
        let list = node_list::read(&Sheet::of_text(text), &lookup, None, &mut Notes::default())?;
        (list.nodes, false)
    };
    let &first = walk.first().ok_or_else(|| Fault::new("the file holds no route"))?;
    // A tour that is back at its first node may still have a loop there to walk.
    let mut required =
        instance.required().iter().map(|street| instance.listed_edges()[street.edge() as usize]);
    let may_end_in_loop = is_tour && required.any(|edge| [edge.u, edge.v] == [first; 2]);
    let return_added = !spells_out_return && (walk.last() != Some(&first) || may_end_in_loop);
    walk.extend(return_added.then_some(first));
    let edges = numbers.map(|numbers| edges_numbered(&numbers, &walk, instance));
    Ok(ListedRoute { walk, return_added, warnings, edges })
}

/// The edge for each step of `walk` that has its entry of `numbers`, which count the input's edges from 1.
fn edges_numbered(numbers: &[usize], walk: &[u32], instance: &Instance) -> Vec<u32> {
    let (edges, mut indices) = (instance.listed_edges(), FxHashMap::default());
    for (index, edge) in (0..).zip(edges) {
        for ends in
            [[edge.u, edge.v]].into_iter().chain((!instance.is_directed()).then_some([edge.v, edge.u]))
        {
            let chosen = indices.entry((instance.edge_position(index) as usize + 1, ends)).or_insert(index);
            // Of the two directions of a loop, which share a number, the cheaper is meant.
            if edge.cost < edges[*chosen as usize].cost {
                *chosen = index;
            }
        }
    }
    numbers
        .iter()
        .zip(walk.windows(2))
        .map(|(&number, leg)| indices.get(&(number, [leg[0], leg[1]])).copied().unwrap_or(u32::MAX))
        .collect()
}

/// Sets the `numbers` of the edges, if there are any and the route `has_required` ones.
fn read_json(
    text: &str,
    lookup: &Lookup,
    has_required: bool,
    numbers: &mut Option<Vec<usize>>,
) -> Parsed<Vec<u32>> {
    #[derive(Deserialize)]
    struct Result {
        walk: Option<Vec<serde_json::Value>>,
        /// Other programs may have anything under this name.
        #[serde(default)]
        edges: serde_json::Value,
    }
    let result: Result = serde_json::from_str(text)
        .map_err(|error| Fault::at(error.line(), format!("this is not a route in JSON: {error}")))?;
    let walk = result.walk.ok_or_else(|| Fault::new("the JSON has no `walk`"))?;
    if has_required && !result.edges.is_null() {
        let listed =
            Vec::<usize>::deserialize(result.edges).ok().filter(|listed| listed.len() + 1 == walk.len());
        *numbers = Some(
            listed.ok_or_else(|| Fault::new("`edges` must have a whole number for each step of `walk`"))?,
        );
    }
    let node = |(step, value): (usize, serde_json::Value)| {
        let name = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        lookup
            .find(&name)
            .ok_or_else(|| Fault::new(format!("entry {step} of the walk: {}", lookup.unknown(&name))))
    };
    (1..).zip(walk).map(node).collect()
}

/// Nodes by their places in the input, counted from `first`.
///
/// Where nodes were dropped, a tour may instead count only those that are kept, as gtsp 0.1.0 wrote
/// them for undirected graphs. It is read so if only that makes a walk through all stops.
fn by_position(
    words: &[(usize, &str)],
    first: usize,
    instance: &Instance,
    warnings: &mut Vec<String>,
) -> Parsed<Vec<u32>> {
    let index = |&(line, word): &(usize, &str)| number::node_index(word, first, instance.node_count(), line);
    let among_kept: Parsed<Vec<_>> = words.iter().map(index).collect();
    let Some(positions) = instance.positions() else { return among_kept };
    let kept = |&(line, word): &(usize, &str)| {
        let position = number::node_index(word, first, Instance::MAX_NODES, line)?;
        let found = positions.binary_search(&position).map(|node| node as u32);
        found.map_err(|_| Fault::at(line, format!("node {word} is not in the largest component")))
    };
    let in_input: Parsed<Vec<_>> = words.iter().map(kept).collect();
    let is_sound =
        |walk: &Parsed<Vec<u32>>| walk.as_ref().is_ok_and(|walk| walks_through_stops(walk, instance));
    if instance.is_directed() || is_sound(&in_input) || !is_sound(&among_kept) {
        return in_input;
    }
    warnings.push("the route's numbers are read as counting the nodes of the largest component alone".into());
    among_kept
}

fn walks_through_stops(walk: &[u32], instance: &Instance) -> bool {
    let pair = |u: u32, v: u32| (u.min(v), u.max(v));
    let edges: FxHashSet<_> = instance.network().stored_edges().map(|edge| pair(edge.u, edge.v)).collect();
    let visited: FxHashSet<_> = walk.iter().collect();
    walk.windows(2).all(|leg| edges.contains(&pair(leg[0], leg[1])))
        && instance.stops().iter().all(|stop| visited.contains(stop))
}

fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    filled_lines(text).flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word)))
}

/// A count, then that many numbers. Written one a line, they might be names instead.
fn is_concorde_solution(text: &str, lookup: &Lookup) -> bool {
    let mut lines = filled_lines(text);
    lines.next().is_some_and(|(_, row)| row.parse::<usize>().is_ok())
        && words(text).all(|(_, word)| word.parse::<usize>().is_ok())
        && filled_lines(text).any(|(_, row)| lookup.find(row).is_none())
        && (lines.any(|(_, row)| row.contains([' ', '\t']))
            || words(text).next().is_some_and(|(_, count)| count.parse() == Ok(words(text).count() - 1)))
}

/// The node numbers of a Concorde solution, with their lines.
fn concorde_words(text: &str) -> Parsed<Vec<(usize, &str)>> {
    let mut words = words(text);
    let (line, count) = words.next().unwrap_or((1, ""));
    let declared = number::whole(count, "number of nodes", line)?;
    let tour = Vec::from_iter(words);
    limits::check_declared(declared, tour.len(), "node", line)?;
    Ok(tour)
}

/// The columns of a table of legs.
struct LegColumns {
    ends: [usize; 2],
    edge: Option<usize>,
}

/// The rows below a header of legs, and its columns.
fn legs_header<'a>(text: &'a str, lookup: &Lookup) -> Option<(Splitter<'a>, LegColumns)> {
    Separator::USUAL.into_iter().find_map(|separator| {
        let (mut rows, mut row) = (Splitter::from_line(text, 1, separator), Row::default());
        rows.advance(&mut row).ok()?;
        let is_name = filled_lines(text).next().is_some_and(|(_, first)| lookup.find(first).is_some());
        let edge = row.texts().position(|heading| heading == "edge");
        if is_name { None } else { Some((rows, LegColumns { ends: header::ends(&row)?, edge })) }
    })
}

/// Sets the `numbers` of the edges likewise. A leg from a node to itself is a step only if the route `has_required` edges.
fn read_legs(
    mut rows: Splitter,
    LegColumns { ends, edge }: LegColumns,
    lookup: &Lookup,
    has_required: bool,
    numbers: &mut Option<Vec<usize>>,
) -> Parsed<Vec<u32>> {
    let (mut row, mut walk) = (Row::default(), Vec::new());
    while rows.advance(&mut row)? {
        let node = |column: usize| {
            let name = row.cell(column);
            // Stored routes may have been escaped only at the start of a name, and those of other programs not at all.
            let spellings = [&spreadsheet::unescape(name), spreadsheet::without_apostrophe(name), name];
            let found = spellings.into_iter().find_map(|spelling| lookup.find(spelling));
            found.ok_or_else(|| Fault::at(row.line, lookup.unknown(name)))
        };
        let (from, to) = (node(ends[0])?, node(ends[1])?);
        match walk.last() {
            None => walk.push(from),
            Some(&last) if last == from => {}
            Some(_) => {
                let cause = format!(
                    "this leg starts at {}, which is not where the one before ends",
                    quoted(row.cell(ends[0]))
                );
                return Err(Fault::at(row.line, cause));
            }
        }
        if to != from || has_required {
            walk.push(to);
            if let Some(column) = edge.filter(|_| has_required) {
                numbers.get_or_insert_default().push(number::whole(
                    row.cell(column),
                    "number of the edge",
                    row.line,
                )?);
            }
        }
    }
    Ok(walk)
}
