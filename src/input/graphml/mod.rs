//! GraphML, as OSMnx and NetworkX save it.

mod document;
mod drawing;

use document::Document;

use super::arcs::Listing;
use super::description::Notes;
use super::error::{Fault, Parsed, listed, quoted};
use super::names::Names;
use super::number::{self, Notation};
use super::table::header;
use super::{Draft, Options};

pub(super) fn read(text: &str, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
    let document = Document::parse(text)?;
    let mut names = Names::default();
    for node in &document.nodes {
        names.declare(&node.id, node.data.line)?;
    }
    if document.nodes.is_empty() {
        return Err(Fault::new("the graph has no nodes"));
    }
    let mut listing = Listing::default();
    if !document.edges.is_empty() {
        let name = cost_attribute(&document, options.weight.as_deref())?;
        let costs = document.attribute("edge", name);
        for edge in &document.edges {
            let line = edge.data.line;
            let node = |id: &str| {
                names.find(id).ok_or_else(|| {
                    Fault::at(line, format!("this edge ends at {}, which is not a node", quoted(id)))
                })
            };
            let cost = costs
                .of(&edge.data)
                .ok_or_else(|| Fault::at(line, format!("this edge has no {}", quoted(name))))?;
            listing.push(
                node(&edge.ends[0])?,
                node(&edge.ends[1])?,
                number::cost(cost, Notation::Unsure, line)?,
                line,
            )?;
        }
        notes.cost_column = Some(name.into());
    }
    let is_one_way: Vec<_> = document.edges.iter().map(|edge| edge.is_directed).collect();
    let draft = listing.draft(&is_one_way, names.into_vec());
    let directed = draft.directed.as_ref().filter(|_| !options.undirected);
    let decimals = directed.map_or(&draft.source, |directed| &directed.source).scale.decimals;
    let layout = drawing::layout(&document, &listing.edges(decimals), directed.is_some());
    Ok(Draft { layout, ..draft })
}

fn cost_attribute<'d>(document: &'d Document, weight: Option<&str>) -> Parsed<&'d str> {
    let mut all: Vec<_> = document.keys_for("edge").map(|(_, name)| name).collect();
    all.sort_unstable();
    all.dedup();
    if all.is_empty() {
        return Err(Fault::new("the edges have no attributes, so they have no costs"));
    }
    let named = |wanted: &str| all.iter().copied().find(|name| name.eq_ignore_ascii_case(wanted));
    if let Some(weight) = weight {
        let cause = || format!("--weight {} is none of the edge attributes {}", quoted(weight), listed(&all));
        return named(weight.trim()).ok_or_else(|| Fault::new(cause()));
    }
    // OSMnx gives every street a `length`, and its `travel_time` is an extra.
    if let (Some(length), Some(_), None) = (named("length"), named("osmid"), named("weight")) {
        return Ok(length);
    }
    let likely: Vec<_> = all.iter().copied().filter(|name| header::is_cost(name)).collect();
    match if likely.is_empty() { &all[..] } else { &likely[..] } {
        &[only] => Ok(only),
        several => Err(Fault::new(format!(
            "the costs could be any of the edge attributes {}; choose with --weight",
            listed(several)
        ))),
    }
}
