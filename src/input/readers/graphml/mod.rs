//! GraphML, as OSMnx and NetworkX save it.

mod document;

use document::Document;
use rustc_hash::FxHashSet;

use crate::input::network::ways;
use crate::input::network::ways::{BOTH, FORWARD};
use crate::input::table::edges::rules::{Lead, Rules};
use crate::input::table::edges::{cost_column, listing};
use crate::input::table::header;
use crate::input::table::sample::Table;
use crate::input::table::splitter::Separator;
use crate::input::{
    Body, Choice, Draft, Fault, Names, Notes, Options, Parsed, Position, Request, Road, Roads, Row, Setting,
    Sheet, listed, names, quoted, say,
};

pub(super) fn read(text: &str, request: &Request, notes: &mut Notes) -> Parsed<Draft> {
    let options = &request.options;
    let Document { attributes, ids, edges } = Document::parse(text)?;
    if ids.len() == 0 {
        return Err(Fault::new("the graph has no nodes"));
    }
    let matters = |key: &str| header::matters(key, options) || ["geometry", "crs"].contains(&key);
    let [of_graph, of_nodes, of_edges] = attributes.map(|sheet| sheet.without_rare_columns(matters));
    let roads = roads(&of_edges, &edges, &ids, options, notes).map_err(|fault| of_edges.locate(fault))?;
    let mut draft = Draft::of_roads(ids.into_vec(), roads);

    let positions = |axes: [&str; 2]| {
        let [x, y] = axes.map(|axis| values(&of_nodes, axis, finite));
        Vec::from_iter(x.into_iter().zip(y).map(|(x, y)| Some([x?, y?])))
    };
    let degrees = [["lon", "lat"], ["longitude", "latitude"], ["lng", "lat"]].into_iter().map(positions);
    let crs = values(&of_graph, "crs", str::to_owned).concat();
    draft.draw(positions(["x", "y"]), degrees, &crs);
    name_nodes(&mut draft, &of_nodes, request, notes)?;
    Ok(draft)
}

fn roads(
    attributes: &Sheet,
    edges: &[([String; 2], bool)],
    ids: &Names,
    options: &Options,
    notes: &mut Notes,
) -> Parsed<Roads> {
    let mut roads = Roads::default();
    notes.taken.insert(Setting::Weight);
    if edges.is_empty() {
        return Ok(roads);
    }
    let table = Table::new(attributes, options, Separator::NONE)?;
    let body = Body::new(&table);
    let rules = Rules::new(&body, cost_column::find(&body, &[], notes)?, notes)?;
    // OSMnx has made arcs of its tags. Without directions, its edges may be stored either way round.
    let is_as_listed = body.has_heading("osmid") && options.oneway.is_none();
    let is_told = options.oneway.is_some() || options.directed || options.undirected;
    let geometry = column(attributes, "geometry");
    // The line of each arc whose tag says otherwise, and the opposite arc that would explain that.
    let mut contradictions = Vec::new();
    table.for_each(body.start, |row| {
        let (ids_of_ends, is_arc) = &edges[roads.all.len()];
        let [u, v] = ids_of_ends.each_ref().map(|id| {
            ids.find(id).ok_or_else(|| {
                Fault::at(row.line, format!("this edge ends at {}, which is not a node", quoted(id)))
            })
        });
        let lead = match is_arc {
            true if options.oneway.is_some() || rules.has_ways_back() => Lead::Arc,
            true => Lead::Fixed(FORWARD),
            false if is_as_listed => Lead::Fixed(BOTH),
            false => Lead::Street,
        };
        let road = Road { ends: [u?, v?], merges: *is_arc, ..rules.road(row, lead)? };
        if !is_told && !is_arc && road.costs[0] != road.costs[1] {
            let from_source = Choice::new("the way from its source to its target first", [Setting::Directed]);
            let cause =
                "this edge has a direction, but the ends of an undirected edge may be in either order";
            return Err(Fault::at(row.line, cause).offering([from_source, ways::all_two_way()]));
        }
        if !is_told && !is_as_listed && *is_arc && rules.way.is_some() {
            match rules.road(row, Lead::Arc)?.costs {
                tagged if tagged == road.costs => {}
                [Some(_), _] => contradictions.push((row.line, Some(road.ends_of(1)))),
                [None, _] => contradictions.push((row.line, None)),
            }
        }
        if geometry.is_some() {
            roads.courses.push(line_string(row.cell_in(geometry)).unwrap_or_default());
        }
        roads.push(road, row.line)
    })?;
    if let Some(way) = rules.way.filter(|_| !contradictions.is_empty()) {
        let listed = FxHashSet::from_iter(roads.all.iter().map(|road| road.ends));
        if let Some(&(line, _)) =
            contradictions.iter().find(|(_, back)| back.is_none_or(|back| !listed.contains(&back)))
        {
            return Err(Fault::at(
                line,
                format!("by its {} this arc does not lead just the way that is listed", body.title(way)),
            )
            .offering([
                Choice::new("what that says", [Setting::Oneway.with(body.heading(way))]),
                Choice::new("the arcs as they are listed", [Setting::Directed]),
            ]));
        }
    }
    if options.oneway.is_some() && edges.iter().all(|&(_, is_arc)| is_arc) {
        listing::settle(&mut roads, ids.len(), &rules, true, options, notes)?;
    }
    Ok(roads)
}

/// A name in another letter case serves only if none is spelt as wanted.
fn column(attributes: &Sheet, name: &str) -> Option<usize> {
    let columns = (0..attributes.headings.len())
        .filter(|&column| attributes.headings[column].eq_ignore_ascii_case(name));
    columns.min_by_key(|&column| attributes.headings[column] != name)
}

/// What `read` makes of each element's value of an attribute, which is empty where it lacks.
fn values<T>(attributes: &Sheet, name: &str, read: impl Fn(&str) -> T) -> Vec<T> {
    let column = column(attributes, name);
    let mut rows = attributes.rows(1, Separator::NONE);
    let mut row = Row::default();
    let value = |_| {
        let is_read = column.is_some() && rows.advance(&mut row).unwrap_or(false);
        read(if is_read { row.cell_in(column) } else { "" })
    };
    (0..attributes.row_count()).map(value).collect()
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The points of `LINESTRING (x y, x y, ...)`.
fn line_string(text: &str) -> Option<Vec<Position>> {
    let (_, points) = text.strip_prefix("LINESTRING")?.strip_suffix(')')?.split_once('(')?;
    let point = |text: &str| {
        let mut words = text.split_whitespace();
        Some([finite(words.next()?)?, finite(words.next()?)?])
    };
    points.split(',').map(point).collect()
}

/// An attribute that the options choose names the nodes, and their ids become aliases. Otherwise the ids stay, and an attribute such as
/// igraph's `name` gives the aliases.
fn name_nodes(draft: &mut Draft, attributes: &Sheet, request: &Request, notes: &mut Notes) -> Parsed<()> {
    if let Some(wanted) = request.options.text(Setting::Name) {
        if column(attributes, wanted).is_some() {
            notes.taken.insert(Setting::Name);
            let names = names::made_distinct(values(attributes, wanted, str::to_owned));
            draft.aliases = std::mem::replace(&mut draft.names, names);
            return Ok(());
        } else if request.insists {
            let known = listed(&attributes.headings);
            return Err(Fault::new(say!(
                "{} is none of the node attributes {}",
                Setting::Name.with(wanted),
                known
            )));
        }
    }
    for name in ["name", "label"].into_iter().filter(|name| column(attributes, name).is_some()) {
        let labels = values(attributes, name, str::to_owned);
        let ids = FxHashSet::from_iter(&draft.names);
        // A label that is another node's id could not be told from it.
        let serves =
            |(label, id): (&String, &String)| !label.is_empty() && (label == id || !ids.contains(label));
        if labels != draft.names && labels.iter().zip(&draft.names).all(serves) {
            notes.details.push(format!("names from {}", quoted(name)));
            draft.aliases = names::made_distinct(labels);
            draft.shows_aliases = true;
            break;
        }
    }
    Ok(())
}
