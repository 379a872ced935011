//! A matrix in a JSON object, with the names and places that stand beside it.

use super::records;
use super::tables::Table;
use super::value::{Json, Members};
use crate::input::description::Notes;
use crate::input::draft::Draft;
use crate::input::error::{Fault, Parsed, listed, quoted};
use crate::input::found::Found;
use crate::input::layout::{Layout, is_on_globe};
use crate::input::request::Request;
use crate::input::table::{self, header};
use crate::input::{Format, names};

/// Reads the only one of `matrices`, or the one that `--weight` names. `members` are those of the whole JSON.
pub(super) fn read(
    matrices: &[&Table],
    members: &Members,
    request: &Request,
    notes: &mut Notes,
) -> Parsed<Found> {
    let names = || listed(matrices.iter().map(|table| &table.sheet.name));
    let folded = |name: &str| name.trim().trim_end_matches('s').to_lowercase();
    let weight = request.options.weight.as_deref();
    let is_named = |table: &&&Table| {
        weight.is_none_or(|weight| {
            format!(".{}", folded(&table.sheet.name)).ends_with(&format!(".{}", folded(weight)))
        })
    };
    let Table { sheet, matrix_rows, .. } =
        match (&Vec::from_iter(matrices.iter().filter(is_named))[..], weight) {
            ([only], _) => only,
            ([], Some(weight)) => {
                return Err(Fault::new(format!(
                    "--weight {} is none of the matrices {}",
                    quoted(weight),
                    names()
                )));
            }
            _ => {
                return Err(Fault::new(format!(
                    "the costs could be any of the matrices {}; choose with --weight",
                    names()
                )));
            }
        };
    let places = |key| {
        let listed = members.items(key);
        // Older versions of Valhalla put the list in another.
        let listed = if let [only] = listed[..]
            && only.is_list()
        {
            only.items()
        } else {
            listed
        };
        Vec::from_iter(listed.into_iter().map(|place| position_of(&place.members())))
    };
    let texts = |key| Vec::from_iter(members.items(key).into_iter().map(Json::text));
    let sources = places("sources");
    let destinations = [places("destinations"), places("targets")].concat();
    if sources != destinations && !sources.is_empty() && !destinations.is_empty()
        || texts("origin_addresses") != texts("destination_addresses")
    {
        return Err(Fault::new(
            "the sources and the destinations differ; ask the server for the same places as both",
        ));
    }
    let width = sheet.text.lines().next().map_or(0, |row| row.split('\t').count());
    if let Some(rows) = matrix_rows.filter(|&rows| rows != width && members.get("code").is_some()) {
        let cause = format!(
            "the matrix is not square, but {rows} by {width}; ask the server for the same places as sources and destinations"
        );
        return Err(Fault::new(cause));
    }
    let mut request = request.of(Format::Matrix);
    (request.options.weight, request.options.name) = (None, None);
    let Found::Graph(_, mut draft) = table::read(sheet, &request, notes)? else {
        unreachable!("a matrix is a graph")
    };
    notes.taken.sheet = true;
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

fn position_of(place: &Members) -> Option<[f64; 2]> {
    let degrees = || Some([place.get("lon")?.number()?, place.get("lat")?.number()?]);
    place.get("location").and_then(records::position).or_else(degrees)
}

/// Takes names from the first list that has one for each node. A routing server's `sources` name only streets.
fn name_nodes(draft: &mut Draft, members: &Members, notes: &mut Notes) {
    let name = |item: Json| {
        let title =
            item.members().0.into_iter().find(|(key, _)| header::is_title(key)).map(|(_, title)| title);
        Some(title.unwrap_or(item)).filter(|name| name.is_string()).map(|name| name.text().trim().to_owned())
    };
    let lists = members.0.iter().filter(|(key, _)| !["sources", "destinations"].contains(&key.as_str()));
    let mut named = lists.filter_map(|(key, list)| {
        Some((key, list.items().into_iter().map(name).collect::<Option<Vec<_>>>()?))
    });
    if let Some((key, labels)) = named.find(|(_, labels)| labels.len() == draft.names.len()) {
        notes.details.push(format!("names from {}", quoted(key)));
        draft.names = names::made_distinct(labels);
    }
}
