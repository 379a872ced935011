//! The file of coordinates.

use crate::input::readers::dimacs;
use crate::input::{
    Content, Draft, Fault, Found, Lookup, Notes, Options, Parsed, Request, Role, counted, listed, readers,
};

/// Places the nodes that the file names. It may name others too.
pub(crate) fn read(content: &Content, draft: &mut Draft, options: Options, notes: &mut Notes) -> Parsed<()> {
    let lookup = Lookup::new(&draft.names, &draft.aliases);
    let request = Request { options, role: Role::Coordinates(&lookup), insists: false };
    let layout = match content {
        Content::Text(text) if dimacs::is_coordinates(text) => dimacs::read_coordinates(text, &lookup)?,
        _ => match readers::read(content, &request, notes)? {
            Found::Places(places) => places.layout_of(&lookup, notes)?,
            Found::Graph(format, _) => {
                return Err(Fault::new(format!(
                    "this is {format}, and no table of name,x,y or name,lat,lon"
                )));
            }
        },
    };
    let unplaced = Vec::from_iter(
        (0..).zip(&draft.names).filter(|&(node, _)| layout.position(node).is_none()).map(|it| it.1),
    );
    if !unplaced.is_empty() {
        notes.warn(format!(
            "there are no coordinates for {}: {}",
            counted(unplaced.len(), "node"),
            listed(&unplaced)
        ));
    }
    // Any courses were in the terms of other positions.
    draft.roads.courses.clear();
    draft.layout = Some(layout);
    Ok(())
}
