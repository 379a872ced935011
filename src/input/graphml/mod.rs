//! GraphML, as OSMnx and NetworkX save it.

mod document;
mod geometry;

use document::Document;
use rustc_hash::FxHashSet;

use super::arcs::Listing;
use super::attributes;
use super::description::Notes;
use super::draft::Draft;
use super::drawing::Position;
use super::edge_rows::{self, EdgeRow};
use super::error::{Fault, Parsed, listed, quoted};
use super::names::{self, Names};
use super::number::{self, Notation, is_number};
use super::options::Options;
use super::request::Request;
use super::table::edges::cost_column::{self, Candidate};
use super::table::header;
use crate::instance::Decimal;

/// How many edges show whether an attribute holds numbers.
const JUDGED_EDGES: usize = 100;

pub(super) fn read(text: &str, request: &Request, notes: &mut Notes) -> Parsed<Draft> {
    let (document, options) = (Document::parse(text)?, &request.options);
    let mut ids = Names::default();
    for node in &document.nodes {
        ids.declare(&node.id, node.data.line)?;
    }
    if document.nodes.is_empty() {
        return Err(Fault::new("the graph has no nodes"));
    }
    let has_costs = !options.unit_costs && !document.edges.is_empty();
    let name = has_costs.then(|| cost_attribute(&document, options, notes)).transpose()?;
    let costs = name.map(|name| (name, document.attribute("edge", name)));
    let (mut listing, mut ends) = (Listing::default(), Vec::new());
    for edge in &document.edges {
        let line = edge.data.line;
        let node = |id: &str| {
            ids.find(id).ok_or_else(|| {
                Fault::at(line, format!("this edge ends at {}, which is not a node", quoted(id)))
            })
        };
        let cost = costs.as_ref().map_or(Ok(Decimal::ONE), |(name, costs)| {
            let cost = costs
                .of(&edge.data)
                .ok_or_else(|| Fault::at(line, format!("this edge has no {}", quoted(name))))?;
            number::cost(cost, Notation::Unsure, line)
        })?;
        let [u, v] = [node(&edge.ends[0])?, node(&edge.ends[1])?];
        listing.push(u, v, cost, line)?;
        ends.push([u, v]);
    }
    notes.cost_column = name.map(Into::into);
    notes.unit = name.and_then(|name| unit(&document, name));

    let (is_one_way, ids) =
        (Vec::from_iter(document.edges.iter().map(|edge| edge.is_directed)), ids.into_vec());
    let courses = document.attribute("edge", "geometry");
    let course = |edge: usize| geometry::line_string(courses.of(&document.edges[edge].data)?);
    let mut draft = match geometry::drawing(&document) {
        Some(drawing) => listing.drawn(&is_one_way, ids, drawing.layout.clone(), options, |edge| {
            drawing.course(course(edge)?, ends[edge])
        }),
        None => listing.draft(&is_one_way, ids),
    };
    draft.rows = listing.rows(&is_one_way, options);
    draft.rows.iter_mut().try_for_each(|rows| qualify(rows, &document, options, course))?;
    header::hint_at_required(document.keys_for("edge").map(|(_, name)| name), options, notes);
    name_nodes(&mut draft, &document, request, notes)?;
    Ok(draft)
}

fn qualify(
    rows: &mut [EdgeRow],
    document: &Document,
    options: &Options,
    course: impl Fn(usize) -> Option<Vec<Position>>,
) -> Parsed<()> {
    let (names, wanted) =
        (|| document.keys_for("edge").map(|(_, name)| name), options.required.as_deref().map(str::trim));
    if let Some(wanted) = wanted.filter(|wanted| !names().any(|name| name.eq_ignore_ascii_case(wanted))) {
        return Err(Fault::new(format!(
            "--required {} is none of the edge attributes {}",
            quoted(wanted),
            listed(names())
        )));
    }
    let (marks, one_way) =
        (wanted.map(|name| document.attribute("edge", name)), document.attribute("edge", "oneway"));
    let data = |edge: usize| &document.edges[edge].data;
    let is_marked = |edge| {
        let mark = marks.as_ref().and_then(|marks| marks.of(data(edge)));
        edge_rows::is_marked(mark.unwrap_or(""), data(edge).line)
    };
    attributes::qualify(rows, is_marked, |edge| one_way.of(data(edge)), course)
}

fn unit(document: &Document, costs: &str) -> Option<&'static str> {
    let is_from_osmnx = document.keys_for("edge").any(|(_, name)| name == "osmid");
    match costs {
        "length" if is_from_osmnx => Some("m"),
        "travel_time" if is_from_osmnx => Some("s"),
        _ => header::unit(costs),
    }
}

fn cost_attribute<'d>(document: &'d Document, options: &Options, notes: &mut Notes) -> Parsed<&'d str> {
    let mut all: Vec<_> = document.keys_for("edge").map(|(_, name)| name).collect();
    all.retain(|name| options.required.as_ref().is_none_or(|marks| !name.eq_ignore_ascii_case(marks.trim())));
    all.sort_unstable();
    all.dedup();
    let named = |wanted: &str| {
        all.iter()
            .copied()
            .filter(|name| name.eq_ignore_ascii_case(wanted))
            .min_by_key(|&name| name != wanted)
    };
    if let Some(weight) = options.weight.as_deref().filter(|_| !all.is_empty()) {
        let cause = || format!("--weight {} is none of the edge attributes {}", quoted(weight), listed(&all));
        return named(weight.trim()).ok_or_else(|| Fault::new(cause()));
    }
    let candidate = |&heading: &&'d str| {
        let (attribute, edges) =
            (document.attribute("edge", heading), document.edges.iter().take(JUDGED_EDGES));
        let numbers = edges.clone().filter(|edge| attribute.of(&edge.data).is_some_and(is_number)).count();
        Candidate { heading, title: quoted(heading), is_numeric: 2 * numbers > edges.count() }
    };
    let chosen =
        cost_column::choose(&Vec::from_iter(all.iter().map(candidate)), "edge attribute", options, notes);
    chosen.map(|index| all[index]).map_err(Fault::new)
}

/// With `--name`, an attribute names the nodes, and their ids become aliases. Without it the ids stay, and an attribute
/// such as igraph's `name` gives the aliases.
fn name_nodes(draft: &mut Draft, document: &Document, request: &Request, notes: &mut Notes) -> Parsed<()> {
    let attributes = Vec::from_iter(document.keys_for("node").map(|(_, name)| name));
    let labels = |name: &str| {
        let attribute = document.attribute("node", name);
        Vec::from_iter(document.nodes.iter().map(|node| attribute.of(&node.data).unwrap_or("").to_owned()))
    };
    if let Some(wanted) = request.options.name.as_deref().map(str::trim) {
        if attributes.iter().any(|name| name.eq_ignore_ascii_case(wanted)) {
            notes.taken.name = true;
            draft.aliases = std::mem::replace(&mut draft.names, names::made_distinct(labels(wanted)));
            return Ok(());
        } else if request.insists {
            return Err(Fault::new(format!(
                "--name {} is none of the node attributes {}",
                quoted(wanted),
                listed(attributes)
            )));
        }
    }
    let ids: FxHashSet<_> = draft.names.iter().collect();
    // A label that is another node's id could not be told from it.
    let are_new = |labels: &[String]| {
        labels != draft.names
            && labels
                .iter()
                .zip(&draft.names)
                .all(|(label, id)| !label.is_empty() && (label == id || !ids.contains(label)))
    };
    let mut titles = ["name", "label"].into_iter().map(|name| (name, labels(name)));
    if let Some((name, labels)) = titles.find(|(_, labels)| are_new(labels)) {
        notes.details.push(format!("names from {}", quoted(name)));
        (draft.aliases, draft.shows_aliases) = (names::made_distinct(labels), true);
    }
    Ok(())
}
