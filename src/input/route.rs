//! Routes, as we and other solvers write them.

use serde::Deserialize;

use super::error::{Fault, Parsed, counted, quoted};
use super::names::Lookup;
use super::table::header;
use super::table::rows::{Row, Rows, Separator};
use super::text::filled_lines;
use super::{node_list, number, tsplib};

/// A route as a file lists it. Nothing is checked but that its nodes exist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedRoute {
    /// Node indices; never empty.
    pub walk: Vec<u32>,
    /// Tours and lists of names leave out the return to their first node, so the reader added it.
    /// To take such a file as an open route, drop the last node.
    pub return_added: bool,
}

/// `is_sol` says that the file's name ends in `.sol`: its numbers could pass for a list of names.
pub(super) fn read(text: &str, names: &[String], is_sol: bool) -> Parsed<ListedRoute> {
    let lookup = Lookup::new(names);
    let first_line = filled_lines(text).next().map_or("", |(_, row)| row);
    let (mut walk, spells_out_return) = if first_line.starts_with('{') && lookup.find(first_line).is_none() {
        (read_json(text, &lookup)?, true)
    } else if super::head(text).any(tsplib::is_keyword_line) {
        let words = tsplib::tour_words(text)?;
        let first = usize::from(words.iter().all(|&(_, word)| word != "0"));
        (by_position(words, first, names.len())?, false)
    } else if let Some((rows, ends)) = legs_header(text, &lookup) {
        (read_legs(rows, ends, &lookup)?, true)
    } else if is_sol || is_concorde_solution(text, &lookup) {
        (read_concorde(text, names.len())?, false)
    } else {
        (node_list::read(text, &lookup)?, false)
    };
    let &first = walk.first().ok_or_else(|| Fault::new("the file holds no route"))?;
    let return_added = !spells_out_return && walk.last() != Some(&first);
    walk.extend(return_added.then_some(first));
    Ok(ListedRoute { walk, return_added })
}

fn read_json(text: &str, lookup: &Lookup) -> Parsed<Vec<u32>> {
    #[derive(Deserialize)]
    struct Result {
        walk: Option<Vec<serde_json::Value>>,
    }
    let result: Result = serde_json::from_str(text)
        .map_err(|error| Fault::at(error.line(), format!("this is not a route in JSON: {error}")))?;
    let walk = result.walk.ok_or_else(|| Fault::new("the JSON has no `walk`"))?;
    let node = |(step, value): (usize, serde_json::Value)| {
        let name = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        lookup
            .find(&name)
            .ok_or_else(|| Fault::new(format!("entry {step} of the walk: {}", lookup.unknown(&name))))
    };
    (1..).zip(walk).map(node).collect()
}

fn by_position<'a>(
    words: impl IntoIterator<Item = (usize, &'a str)>,
    first: usize,
    count: usize,
) -> Parsed<Vec<u32>> {
    words.into_iter().map(|(line, word)| number::node_index(word, first, count, line)).collect()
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

fn read_concorde(text: &str, node_count: usize) -> Parsed<Vec<u32>> {
    let mut words = words(text);
    let (line, count) = words.next().unwrap_or((1, ""));
    let declared = number::whole(count, "number of nodes", line)?;
    let tour = by_position(words, 0, node_count)?;
    if tour.len() != declared {
        return Err(Fault::at(
            line,
            format!("this declares {}, but the file has {}", counted(declared, "node"), tour.len()),
        ));
    }
    Ok(tour)
}

/// The rows below a header of legs, and the columns of their ends.
fn legs_header<'a>(text: &'a str, lookup: &Lookup) -> Option<(Rows<'a>, [usize; 2])> {
    Separator::ALL.into_iter().find_map(|separator| {
        let (mut rows, mut row) = (Rows::new(text, 1, separator), Row::default());
        rows.advance(&mut row).ok()?;
        let is_name = filled_lines(text).next().is_some_and(|(_, first)| lookup.find(first).is_some());
        Some((rows, header::ends(&row).filter(|_| !is_name)?))
    })
}

fn read_legs(mut rows: Rows, ends: [usize; 2], lookup: &Lookup) -> Parsed<Vec<u32>> {
    let (mut row, mut walk) = (Row::default(), Vec::new());
    while rows.advance(&mut row)? {
        let node = |column: usize| {
            let name = row.cell(column);
            // An apostrophe keeps a spreadsheet from running a name as a formula.
            let unescaped = name.strip_prefix('\'').and_then(|name| lookup.find(name));
            unescaped.or_else(|| lookup.find(name)).ok_or_else(|| Fault::at(row.line, lookup.unknown(name)))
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
        walk.extend((to != from).then_some(to));
    }
    Ok(walk)
}
