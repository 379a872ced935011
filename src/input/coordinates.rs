//! The file of `--coordinates`.

use super::description::Notes;
use super::error::{Fault, Parsed, counted, listed, quoted};
use super::file::Content;
use super::found::Found;
use super::layout::Layout;
use super::names::Lookup;
use super::places::{Frame, Places};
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
            Found::Places(places) => layout_of(&places, lookup)?,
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

fn layout_of(places: &Places, lookup: &Lookup) -> Parsed<Layout> {
    let Some(first) = places.labels.first() else {
        return Err(Fault::new("no column names the nodes; expected name,x,y or name,lat,lon"));
    };
    let mut positions = vec![None; lookup.names().len()];
    for ((name, position), &line) in places.labels.iter().zip(places.positions()).zip(&places.lines) {
        if lookup
            .find(name)
            .and_then(|node| positions[node as usize].replace(position))
            .is_some_and(|earlier| earlier != position)
        {
            return Err(Fault::at(line, format!("node {} is given two positions", quoted(name))));
        }
    }
    if positions.iter().all(Option::is_none) {
        return Err(Fault::at(places.lines[0], format!("no row names a node: {}", lookup.unknown(first))));
    }
    Ok(Layout::new(positions, places.frame == Frame::Degrees))
}
