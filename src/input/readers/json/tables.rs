//! Finds the tables in any JSON.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::flatten::{Record, flattened};
use super::value::{Json, Members};
use super::{flatten, replies};
use crate::input::table::header;
use crate::input::table::sheet::Origin;
use crate::input::{Cell, Options, Parsed, Sheet};

/// How many objects may lie around a table.
const DEEPEST: usize = 4;
/// The search ends with this many tables, among which nobody would choose.
const MAX_TABLES: usize = 50;
/// How many rows of a matrix show which kinds of cost its cells have.
const JUDGED_ROWS: usize = 5;

#[derive(Default)]
pub(super) struct JsonTable {
    pub sheet: Sheet<'static>,
    /// The number of rows, if it is a list of lists that its name or its size shows to be a matrix.
    pub matrix_rows: Option<usize>,
    /// The length of its first row, likewise.
    pub width: usize,
    /// Whether `"directed": true` stands beside it.
    pub is_directed: bool,
}

impl JsonTable {
    /// The last part of its path.
    pub fn key(&self) -> &str {
        self.sheet.name.rsplit('.').next().unwrap_or("")
    }
}

#[derive(Default)]
pub(super) struct Finds {
    pub tables: Vec<JsonTable>,
    /// The paths of single places, such as a depot, that are in no table.
    pub strays: Vec<String>,
    /// Whether the JSON is from a routing server, whose lists of three numbers are no edges.
    is_reply: bool,
}

pub(super) fn find(root: Json, members: &Members, options: &Options) -> Parsed<Finds> {
    let is_reply = members.0.iter().any(|(key, _)| key == "code" || key == "sources");
    let mut finds = Finds { is_reply, ..Finds::default() };
    finds.search(root, "", 0, options)?;
    Ok(finds)
}

impl Finds {
    fn search(&mut self, value: Json, path: &str, depth: usize, options: &Options) -> Parsed<()> {
        let (items, members) = (value.items(), value.members());
        if let Some(first) = items.first().filter(|first| !first.is_scalar()) {
            if first.is_list() || first.members().get("elements").is_some() {
                // Google's rows are objects.
                let rows =
                    Vec::from_iter(items.iter().map(|&row| row.members().get("elements").unwrap_or(row)));
                self.tables.extend(of_lists(path, &rows, self.is_reply)?);
            } else {
                let mut rows =
                    Vec::from_iter(items.iter().flat_map(|item| joined_with_children(&item.members())));
                replies::complete_google_routes(&mut rows);
                self.tables
                    .push(JsonTable { sheet: flatten::sheet(path, &rows, options)?, ..JsonTable::default() });
            }
        } else if let Some(rows) = of_object(&members) {
            self.tables
                .push(JsonTable { sheet: flatten::sheet(path, &rows, options)?, ..JsonTable::default() });
        } else {
            let is_place = items.len() == 2 && value.position().is_some()
                || members.0.iter().any(|(key, _)| header::is_axis(key));
            self.strays.extend((is_place && depth > 0).then(|| path.into()));
            let known = self.tables.len();
            for (key, value) in members.0.iter().filter(|_| depth < DEEPEST) {
                if self.tables.len() < MAX_TABLES {
                    self.search(*value, format!("{path}.{key}").trim_start_matches('.'), depth + 1, options)?;
                }
            }
            let is_directed = members.get("directed").is_some_and(|flag| flag.text() == "true");
            self.tables[known..].iter_mut().for_each(|table| table.is_directed |= is_directed);
        }
        Ok(())
    }
}

/// One table or, if the cells are objects such as `{"distance": 5, "time": 2}`, one for each kind of cost.
fn of_lists(path: &str, rows: &[Json], is_reply: bool) -> Parsed<Vec<JsonTable>> {
    let table = |name: &str, cell: &dyn for<'a> Fn(Json<'a>) -> Cell<'a>| {
        let mut sheet = Sheet::empty(name, Origin::Lists);
        rows.iter().try_for_each(|row| sheet.push_row(row.items().into_iter().map(cell)))?;
        let width = rows[0].items().len();
        let key = name.rsplit('.').next().unwrap_or("");
        let is_square = rows.len() >= 5 && width == rows.len();
        let is_matrix =
            !name.is_empty() && (is_square || header::is_cost(key) || key.to_lowercase().contains("matrix"));
        let is_edges = !is_reply
            && rows.len() != 3
            && rows[0].items().iter().filter(|cell| cell.is_scalar()).count() == 3;
        Ok(JsonTable {
            sheet,
            matrix_rows: (is_matrix && !is_edges).then_some(rows.len()),
            width,
            is_directed: false,
        })
    };
    let first_cells = rows[0].items();
    if !first_cells.iter().any(|cell| cell.is_object()) {
        return Ok(vec![table(path, &|cell| cell.cell())?]);
    }
    // The first place may be one that the server has not found.
    let cells = rows.iter().take(JUDGED_ROWS).flat_map(|row| row.items());
    let fullest = cells.map(|cell| cell.members()).max_by_key(|members| members.0.len());
    let kinds = fullest.into_iter().flat_map(|members| members.0).filter(|(key, _)| header::is_cost(key));
    let of_kind = |(key, _): (Cow<str>, Json)| {
        table(&key, &|cell| {
            let cost = cell.members().get(&key).map(|cost| cost.members().get("value").unwrap_or(cost));
            cost.map_or("null".into(), Json::cell)
        })
    };
    kinds.take(MAX_TABLES).map(of_kind).collect()
}

/// One row or, for such as `{"origin": "A", "destinations": [{...}, {...}]}`, one for each of the objects inside.
fn joined_with_children<'a>(members: &Members<'a>) -> Vec<Record<'a>> {
    let own = flattened(members);
    let lists = members.0.iter().map(|(_, value)| value.items());
    let is_leg = |child: &Json| child.members().0.iter().any(|(key, _)| header::is_cost(key));
    let has_position = own.iter().any(|(key, _)| header::is_axis(key));
    match lists.into_iter().find(|children| !has_position && children.first().is_some_and(is_leg)) {
        Some(children) => {
            children.iter().map(|child| [own.clone(), flattened(&child.members())].concat()).collect()
        }
        None => vec![own],
    }
}

/// The rows of an object whose keys are names, or whose members are columns.
fn of_object<'a>(Members(members): &Members<'a>) -> Option<Vec<Record<'a>>> {
    let named = |name: &str, rest: Record<'a>| [vec![("name".into(), name.to_owned().into())], rest].concat();
    if members.len() < 2 {
        return None;
    }
    if members.iter().all(|(_, value)| value.is_object()) {
        let keys: FxHashSet<_> = members.iter().map(|(key, _)| key).collect();
        let inner = Vec::from_iter(members.iter().map(|(key, value)| (key, value.members())));
        if inner.iter().any(|(_, members)| members.0.iter().any(|(key, _)| keys.contains(key))) {
            let edges = inner
                .iter()
                .flat_map(|(from, members)| members.0.iter().map(move |(to, cost)| (*from, to, *cost)));
            let edge = |(from, to, cost): (&Cow<'a, str>, &Cow<'a, str>, Json<'a>)| {
                let ends = vec![("from".into(), from.clone().into()), ("to".into(), to.clone().into())];
                let rest = if cost.is_object() {
                    flattened(&cost.members())
                } else {
                    vec![("cost".into(), cost.cell())]
                };
                [ends, rest].concat()
            };
            let edges = Vec::from_iter(edges.filter(|(_, _, cost)| !cost.is_null()));
            let joined: FxHashSet<_> = edges.iter().flat_map(|&(from, to, _)| [from, to]).collect();
            // A loop keeps a node that has no edge.
            let loops = inner
                .iter()
                .filter(|(key, _)| !joined.contains(key))
                .filter_map(|(key, _)| Some((*key, *key, edges.first()?.2)));
            return Some(edges.iter().copied().chain(loops).map(edge).collect());
        }
        let rows = Vec::from_iter(inner.iter().map(|(key, members)| named(key, flattened(members))));
        return rows
            .iter()
            .all(|row| row.iter().any(|(key, cell)| header::is_axis(key) || cell.ends_with(')')))
            .then_some(rows);
    }
    let columns = members.iter().map(|(key, value)| (key, value.items()));
    let columns = Vec::from_iter(
        columns.filter(|(_, cells)| !cells.is_empty() && cells.iter().all(|cell| cell.is_scalar())),
    );
    if columns.iter().filter(|(key, _)| header::is_axis(key)).count() >= 2 && columns.len() <= MAX_TABLES {
        let length =
            columns.iter().filter(|(key, _)| header::is_axis(key)).map(|(_, cells)| cells.len()).max()?;
        let row = |index| {
            columns
                .iter()
                .filter_map(|(key, cells)| Some(((*key).clone(), cells.get(index).copied().map(Json::cell)?)))
                .collect()
        };
        return Some((0..length).map(row).collect());
    }
    let place = |(name, cells): &(&Cow<str>, Vec<Json<'a>>)| match cells[..] {
        [a, b] => Some(named(name, vec![("first".into(), a.cell()), ("other".into(), b.cell())])),
        _ => None,
    };
    columns.iter().map(place).collect::<Option<Vec<_>>>().filter(|rows| rows.len() == members.len())
}
