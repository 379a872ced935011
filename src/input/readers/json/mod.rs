//! JSON: GeoJSON, the matrices of routing servers, and any lists of rows or of objects.

mod feature;
mod flatten;
mod geojson;
pub(crate) mod literal;
mod matrix;
mod replies;
mod streets;
mod tables;
mod value;

use std::borrow::Cow;

use flatten::flattened;
use rustc_hash::FxHashSet;
use tables::{Finds, JsonTable};
use value::{Json, Members};

use crate::input::{
    Choice, Draft, Fault, Format, Found, Frame, Lookup, Notes, Options, Parsed, Request, Role, Setting,
    Sheet, foreign, listed, names, quoted, say, table,
};

/// Whether a text is JSON, and not a table with brackets in its first name.
pub(crate) fn is_opened(text: &str) -> bool {
    let rest = text.trim_start().strip_prefix(['{', '[']);
    rest.is_some_and(|rest| rest.trim_start().starts_with(['"', '{', '[', '}', ']']))
}

pub(crate) fn read(text: &str, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    let mended = value::mended(text)?;
    // Taking an object apart checks it too, which spares a large map one pass.
    let object = Members::of_object(&mended);
    let sound = match object.as_ref().map_or_else(|| value::sound(&mended), |_| Ok(Cow::from(&*mended))) {
        Ok(sound) => sound,
        Err(fault) => return table::read(&literal::rows(text).ok_or(fault)?, request, notes),
    };
    let root = Json::new(&sound);
    let members = object.unwrap_or_default();
    if let Some(features) = geojson::features(root, &members) {
        return geojson::read(&members, &features, request, notes);
    }
    if members.get("osm3s").is_some() {
        return Err(Fault::new(foreign::OPEN_STREET_MAP));
    }
    notes.details.push("JSON".into());
    let Finds { tables, strays, .. } = tables::find(root, &members, &request.options)?;
    if tables.iter().all(|table| table.matrix_rows.is_none())
        && let Some(fault) = replies::failure(root)
    {
        return Err(fault);
    }
    let is_whole_file_meant = request.options.sheet.is_none();
    if let Some(key) = replies::further_demand(&members)
        .filter(|_| is_whole_file_meant && matches!(request.role, Role::Instance))
    {
        let cause = format!(
            "{} cannot be obeyed, as gtsp plans one route through all places with no other demands",
            quoted(key)
        );
        let matrices = tables.iter().filter(|table| table.matrix_rows.is_some());
        let choices = matrices.map(|table| {
            Choice::new("one route through all of that matrix", [Setting::Sheet.with(&table.sheet.name)])
        });
        return Err(Fault::new(say!("{}; {} reads one table without it", cause, Setting::Sheet))
            .offering(choices.take(2)));
    }
    let wanted = request.options.text(Setting::Sheet);
    let is_chosen =
        |table: &&JsonTable| wanted.is_none_or(|wanted| wanted.eq_ignore_ascii_case(&table.sheet.name));
    let matrices =
        Vec::from_iter(tables.iter().filter(|table| table.matrix_rows.is_some()).filter(is_chosen));
    if !matrices.is_empty() && request.format().is_none_or(|format| format == Format::Matrix) {
        return matrix::read(&matrices, &members, request, notes);
    }
    let is_weight = |table: &JsonTable| {
        request.options.weight.as_deref().is_some_and(|weight| table.key() == weight.trim())
    };
    let is_graph = |table: &&JsonTable| is_weight(table) || ["edges", "links", "arcs"].contains(&table.key());
    let graphs = Vec::from_iter(tables.iter().filter(is_graph).filter(is_chosen));
    if let [table] = graphs[..]
        && request.format() != Some(Format::Points)
    {
        let mut request = request.of(Format::Edges);
        request.options.directed |= table.is_directed;
        request.options.weight.take_if(|_| is_weight(table));
        return read_graph(table, &tables, &members, &request, notes);
    }
    if tables.is_empty() {
        return Err(Fault::new("the JSON has no matrix, and no list of points or edges").unrecognised());
    }
    let sheets = Vec::from_iter(tables.into_iter().map(|table| table.sheet));
    let found = table::read_any(&sheets, request, notes)?;
    let is_stray_lost = matches!(found, Found::Places(_)) && !matches!(request.role, Role::Coordinates(_));
    if is_stray_lost && is_whole_file_meant && !strays.is_empty() {
        let choice = (sheets.len() == 1)
            .then(|| Choice::new("the list alone", [Setting::Sheet.with(&sheets[0].name)]));
        return Err(Fault::new(format!(
            "{} lies beside the list of points, so move it there",
            listed(&strays)
        ))
        .offering(choice));
    }
    Ok(found)
}

/// The table that a text is, if it is a JSON list of objects or of names.
pub(crate) fn list(text: &str, options: &Options) -> Option<Sheet<'static>> {
    let mended = value::mended(text).ok()?;
    let text = value::sound(&mended).ok()?;
    let items = Json::new(&text).items();
    let is_row =
        |item: &Json<'_>| item.is_scalar() || (item.is_object() && item.members().get("geometry").is_none());
    let records = items.iter().map(|&item| {
        if item.is_scalar() { vec![("node".into(), item.cell())] } else { flattened(&item.members()) }
    });
    flatten::sheet("", &Vec::from_iter(records), options)
        .ok()
        .filter(|_| !items.is_empty() && items.iter().all(is_row))
}

/// The node-link form of NetworkX and D3: a table of edges, and perhaps one of `nodes` with their positions.
fn read_graph(
    edges: &JsonTable,
    tables: &[JsonTable],
    members: &Members,
    request: &Request,
    notes: &mut Notes,
) -> Parsed<Found> {
    let Found::Graph(format, mut draft) = table::read(&edges.sheet, request, notes)? else {
        unreachable!("edges are a graph")
    };
    notes.taken.insert(Setting::Sheet);
    notes.details.push(format!("from {}", quoted(&edges.sheet.name)));
    let nodes = tables.iter().find(|table| table.key() == "nodes").map(|table| &table.sheet);
    let listed = nodes.map_or(members.items("nodes").len(), |nodes| nodes.row_count());
    if listed > draft.names.len() {
        add_lone_nodes(&mut draft, &members.items("nodes"), listed)?;
    }
    let (lookup, unheard) = (Lookup::new(&draft.names, &[]), &mut Notes::default());
    let request = Request { options: Options::default(), role: Role::Coordinates(&lookup), insists: false };
    if let Some(Ok(Found::Places(places))) = nodes.map(|nodes| table::read(nodes, &request, unheard)) {
        draft.layout = places.layout_of(&lookup, unheard).ok().filter(|_| places.frame != Frame::Unsaid);
    }
    Ok(Found::Graph(format, draft))
}

/// Adds the nodes that have no edge. The edges give their ends by id or, as in D3, by their place among the `count` nodes.
fn add_lone_nodes(draft: &mut Draft, nodes: &[Json], count: usize) -> Parsed<()> {
    let ids_under = |key: &str| {
        let id = |node: &Json| {
            node.members()
                .get(key)
                .or(node.is_scalar().then_some(*node))
                .map(|id| id.text().trim().to_owned())
        };
        nodes.iter().filter_map(id).filter(|id| !id.is_empty()).collect()
    };
    let mut joined = FxHashSet::from_iter(draft.names.iter().cloned());
    let name_all_ends = |ids: &Vec<String>| {
        FxHashSet::from_iter(ids.iter().filter(|id| joined.contains(*id))).len() == joined.len()
    };
    let candidates = [ids_under("id"), ids_under("name"), names::numbered(0, count)];
    let Some(ids) = candidates.into_iter().find(name_all_ends) else {
        return Err(Fault::new(format!(
            "`nodes` lists {count} nodes, but only {} have an edge",
            joined.len()
        )));
    };
    draft.names.extend(ids.into_iter().filter(|id| joined.insert(id.clone())));
    Ok(())
}
