//! A matrix in a JSON object, with the names and places that stand beside it.

use super::tables::JsonTable;
use super::value::{Json, Members};
use crate::input::network::layout::is_on_globe;
use crate::input::table::header;
use crate::input::{
    Choice, Draft, Fault, Format, Found, Layout, Notes, Parsed, Position, Request, Setting, listed, names,
    quoted, say, table,
};

const ASK_AGAIN: &str = "ask the server for the same places as both sources and destinations";

/// Reads the only one of `matrices`, or the one that is named as the costs. `members` are those of the whole JSON.
pub(super) fn read(
    matrices: &[&JsonTable],
    members: &Members,
    request: &Request,
    notes: &mut Notes,
) -> Parsed<Found> {
    let sources = places(members, "sources");
    let destinations = [places(members, "destinations"), places(members, "targets")].concat();
    let texts = |key| Vec::from_iter(members.items(key).into_iter().map(Json::text));
    let are_placed = !sources.is_empty() && !destinations.is_empty();
    if (are_placed && sources != destinations) || texts("origin_addresses") != texts("destination_addresses")
    {
        return Err(Fault::new(format!("the sources and the destinations differ; {ASK_AGAIN}")));
    }
    let JsonTable { sheet, matrix_rows, width, .. } =
        chosen(matrices, request.options.text(Setting::Weight))?;
    if let Some(rows) = matrix_rows.filter(|&rows| rows != *width && members.get("code").is_some()) {
        return Err(Fault::new(format!("the matrix is not square, but {rows} by {width}; {ASK_AGAIN}")));
    }
    let mut request = request.of(Format::Matrix);
    (request.options.weight, request.options.name) = (None, None);
    let Found::Graph(_, mut draft) = table::read(sheet, &request, notes)? else {
        unreachable!("a matrix is a graph")
    };
    notes.taken.extend([Setting::Sheet, Setting::Weight]);
    notes.cost_column = Some(sheet.name.clone());
    // OSRM and Google have fixed units.
    let is_fixed = members.get("code").or(members.get("origin_addresses")).is_some();
    let fixed = [("duration", "s"), ("distance", "m")]
        .into_iter()
        .find(|(name, _)| is_fixed && folded(&sheet.name) == *name);
    notes.unit = fixed.map(|(_, unit)| unit).or(header::unit(&sheet.name));
    if *matrix_rows == Some(draft.names.len()) {
        name_nodes(&mut draft, members, notes);
    }
    if sources.len() == draft.names.len() && sources.iter().flatten().all(|&source| is_on_globe(source)) {
        draft.layout = Some(Layout::new(sources, true));
    }
    Ok(Found::Graph(Format::Matrix, draft))
}

fn folded(name: &str) -> String {
    name.trim_end_matches('s').to_lowercase()
}

fn chosen<'t>(matrices: &[&'t JsonTable], weight: Option<&str>) -> Parsed<&'t JsonTable> {
    let names = listed(matrices.iter().map(|table| &table.sheet.name));
    let path = |name: &str| format!(".{}", folded(name));
    let is_named = |table: &&JsonTable| weight.is_none_or(|it| path(&table.sheet.name).ends_with(&path(it)));
    let choice = |table: &&JsonTable| Choice::new("those costs", [Setting::Weight.with(&table.sheet.name)]);
    let cause = match (&Vec::from_iter(matrices.iter().copied().filter(is_named))[..], weight) {
        ([only], _) => return Ok(only),
        ([], Some(weight)) => say!("{} is none of the matrices {}", Setting::Weight.with(weight), names),
        _ => say!("the costs could be any of the matrices {}", names),
    };
    Err(Fault::new(cause).offering(matrices.iter().filter(|_| weight.is_none()).map(choice)))
}

/// The positions in a list of a server's.
fn places(members: &Members, key: &str) -> Vec<Option<Position>> {
    let position = |place: Json| {
        let place = place.members();
        let degrees = || Some([place.get("lon")?.number()?, place.get("lat")?.number()?]);
        place.get("location").and_then(Json::position).or_else(degrees)
    };
    match &members.items(key)[..] {
        // Older versions of Valhalla put the list in another.
        [only] if only.is_list() => only.items().into_iter().map(position).collect(),
        listed => listed.iter().copied().map(position).collect(),
    }
}

/// Takes names from the first list that has one for each node. A routing server's `sources` name only streets.
fn name_nodes(draft: &mut Draft, members: &Members, notes: &mut Notes) {
    let name = |item: Json| {
        let title =
            item.members().0.into_iter().find(|(key, _)| header::is_title(key)).map(|(_, title)| title);
        Some(title.unwrap_or(item)).filter(|name| name.is_string()).map(|name| name.text().trim().to_owned())
    };
    let lists = members.0.iter().filter(|(key, _)| !["sources", "destinations"].contains(&&**key));
    let mut named = lists.filter_map(|(key, list)| {
        Some((key, list.items().into_iter().map(name).collect::<Option<Vec<_>>>()?))
    });
    if let Some((key, labels)) = named.find(|(_, labels)| labels.len() == draft.names.len()) {
        notes.details.push(format!("names from {}", quoted(key)));
        draft.names = names::made_distinct(labels);
    }
}
