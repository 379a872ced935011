//! The file of `--coordinates`.

use super::description::Notes;
use super::error::{Fault, Parsed, counted, listed};
use super::file::Content;
use super::found::Found;
use super::layout::Layout;
use super::names::Lookup;
use super::request::{Request, Role};
use super::{Options, dimacs, formats};

/// Places the nodes that the file names. It may name others too.
pub(super) fn read(
    content: &Content,
    lookup: &Lookup,
    options: Options,
    notes: &mut Notes,
) -> Parsed<Layout> {
    let layout = match content {
        Content::Text(text) if dimacs::is_coordinates(text) => dimacs::read_coordinates(text, lookup)?,
        _ => match formats::read(
            content,
            &Request { options, role: Role::Coordinates(lookup), insists: false },
            notes,
        )? {
            Found::Places(places) => places.layout_of(lookup, notes)?,
            Found::Graph(format, _) => {
                return Err(Fault::new(format!(
                    "this is {format}, and no table of name,x,y or name,lat,lon"
                )));
            }
        },
    };
    let unplaced =
        (0..).zip(lookup.names()).filter(|&(node, _)| layout.position(node).is_none()).map(|(_, name)| name);
    if unplaced.clone().next().is_some() {
        let count = counted(unplaced.clone().count(), "node");
        notes.warnings.push(format!("there are no coordinates for {count}: {}", listed(unplaced)));
    }
    Ok(layout)
}
