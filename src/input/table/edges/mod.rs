//! Tables with a row for each edge.

pub(crate) mod cost_column;
mod ends;
pub(crate) mod listing;
pub(crate) mod rules;

use ends::Ends;
use rules::{Lead, Rules};

use super::header;
use super::reading::{Reading, Support};
use super::sheet::Origin;
use crate::input::number::{is_number, starts_with_digit};
use crate::input::{
    Body, Choice, Draft, Fault, Format, Found, Message, Names, Notes, Parsed, Road, Roads, Row, Setting,
    counted, limits, names, quoted, say,
};

pub(super) fn readings<'a>(body: &'a Body<'a>) -> Parsed<Vec<Reading<'a>>> {
    let (options, flagged) = (body.table.options, ends::flagged(body)?);
    // Without headings, a flag for edges is the best evidence that there is.
    let is_asked = body.header.is_none() && options.is_for_edges();
    let mut candidates = flagged.map_or_else(|| ends::candidates(body), |ends| vec![ends]);
    if let Some(best) = candidates.iter_mut().rev().max_by_key(|ends| ends.support).filter(|_| is_asked) {
        best.support = best.support.max(Support::Likely);
    }
    let reading = |ends: Ends| {
        let [from, to] = ends.columns;
        let cost = cost_column::find(body, &ends.columns, &mut Notes::default());
        let has_cost = |row: &Row| match cost {
            Ok(Some(column)) => is_number(row.cell(column)),
            Ok(None) => true,
            Err(_) => row.width() > 2 && row.texts().any(is_number),
        };
        let has_ends = |row: &&Row| !row.cell(from).is_empty() && !row.cell(to).is_empty();
        Reading {
            table: body.table,
            format: Format::Edges,
            support: ends.support,
            obeys_flags: flagged.is_some(),
            rows: body.sample(),
            fitting_rows: body.sample().iter().filter(has_ends).filter(|row| has_cost(row)).count(),
            first_column: from.min(to),
            choice: choice(body, ends),
            read: Box::new(move |notes| {
                read(body, ends, notes).map(|draft| Found::Graph(Format::Edges, draft))
            }),
        }
    };
    Ok(candidates.into_iter().map(reading).collect())
}

fn choice(body: &Body, Ends { columns: [from, to], .. }: Ends) -> Choice {
    let meaning = format!("edges from {} to {}", body.title(from), body.title(to));
    Choice::new(
        meaning,
        [Setting::Format.with(Format::Edges.name()), Setting::From.column(from), Setting::To.column(to)],
    )
}

fn read(body: &Body, ends: Ends, notes: &mut Notes) -> Parsed<Draft> {
    let options = body.table.options;
    let [from, to] = ends.columns;
    if from == to {
        return Err(Fault::at(
            body.line(),
            say!("{} and {} must name two columns", Setting::From, Setting::To),
        ));
    }
    if let Some((line, &[nodes, edges])) = body.counts.as_ref().map(|(line, counts)| (*line, &counts[..])) {
        limits::check_declared_nodes(nodes, &body.table.sheet.text, line)?;
        limits::check(edges, limits::MAX_EDGES, "edges", line)?;
    }
    let cost = cost_column::find(body, &ends.columns, notes)?;
    if body.named(Setting::Required)?.is_some_and(|marks| [Some(from), Some(to), cost].contains(&Some(marks)))
    {
        return Err(Fault::at(
            body.line(),
            say!("{} must name a column other than the ends and the costs", Setting::Required),
        ));
    }
    if ends.support < Support::Certain && (body.header.is_some() || ends.columns != [0, 1]) {
        notes.details.push(format!("ends from {} and {}", body.title(from), body.title(to)));
    }
    notes.name_columns = vec![from, to];
    notes.taken.extend([Setting::From, Setting::To]);
    let rules = Rules::new(body, cost, notes)?;
    let are_arcs = options.directed || body.is_tntp();

    let mut names = Names::default();
    let mut roads = Roads::default();
    let mut add = |row: &Row, names: &mut Names| {
        check_rest(body, row, cost)?;
        let road = rules.road(row, if are_arcs { Lead::Arc } else { Lead::Street });
        let road = road.map_err(|fault| fault.adding(advice(body, row, cost)))?;
        // In a list of lists a null stays a word, as it means more than a blank does in a matrix.
        let name = |column| {
            Some(row.cell(column)).filter(|&it| it != "null" || body.table.sheet.origin != Origin::Lists)
        };
        let ends = [
            names.intern(name(from).unwrap_or(""), row.line)?,
            names.intern(name(to).unwrap_or(""), row.line)?,
        ];
        roads.push(Road { ends, ..road }, row.line)
    };
    let mut commented = Vec::new();
    body.for_each("edges", notes, |row| {
        if row.is_like_comment {
            commented.push(row.clone());
            return Ok(());
        }
        add(row, &mut names)
    })?;
    // `#Bern` is an edge that was put aside if `Bern` is a node, and a node of its own if not.
    commented.retain(|row| {
        names.find(row.cell(0)).is_some() || from == 0 && names.find(&row.cell(0)[1..]).is_none()
    });
    commented.iter().try_for_each(|row| add(row, &mut names))?;
    if let Some(row) = commented.first() {
        notes.warn(body.table.kept_comment(row));
    }
    check_title(body, &names)?;
    check_counts(body, &mut names, roads.all.len())?;

    let mut names = names.into_vec();
    if let Some(new_index) = names::merge_floats(&mut names, notes) {
        roads.renumber(|node| Some(new_index[node as usize]));
    }
    check_names(body, ends, &names, notes)?;
    if let Some(new_index) = names::sort_if_numbers(&mut names) {
        roads.renumber(|node| Some(new_index[node as usize]));
    }
    listing::settle(&mut roads, names.len(), &rules, are_arcs, options, notes)?;
    let mut draft = Draft::of_roads(names, roads);
    if let Some(first) = body.first_thru_node() {
        let is_zone =
            |&node: &u32| draft.names[node as usize].parse().is_ok_and(|number: u64| number < first);
        draft.zones = (0..draft.names.len() as u32).filter(is_zone).collect();
    }
    Ok(draft)
}

/// Refuses one name that is typed in two ways, and names that show the rows to be no edges.
fn check_names(body: &Body, ends: Ends, names: &[String], notes: &mut Notes) -> Parsed<()> {
    if let Some(twins) = names::look_alikes(names) {
        let [first, second] = twins.map(quoted);
        let options = body.table.options;
        if names::is_slip_of_typing(twins) && (options.from.is_none() || options.to.is_none()) {
            let mut lines = [usize::MAX; 2];
            body.look_at_all(|row| {
                for (line, name) in lines.iter_mut().zip(twins) {
                    if ends.columns.iter().any(|&column| row.cell(column) == name) {
                        *line = row.line.min(*line);
                    }
                }
            });
            let place = body.table.sheet.place(lines[0]);
            let cause = format!(
                "{second} differs from {first} of {place} only in case or spacing, so spell them alike"
            );
            return Err(
                Fault::at(lines[1], cause).offering([Choice::new("two nodes", choice(body, ends).options)])
            );
        }
        notes.warn(format!("{first} and {second} differ only in case or spacing, but are read as two nodes"));
    }
    if ends.is_doubtful {
        let [from, to] = ends.columns.map(|column| body.title(column));
        let cause = format!("no name stands in both {from} and {to}, so the rows may be no edges");
        // Rows without headings may well be the edges of a star.
        if body.header.is_some() {
            return Err(Fault::at(body.line(), cause).offering([choice(body, ends)]));
        }
        notes.warn(say!("{}; {} and {} choose their ends", cause, Setting::From, Setting::To));
    }
    Ok(())
}

/// Refuses cells after an edge that would change its meaning.
fn check_rest(body: &Body, row: &Row, cost: Option<usize>) -> Parsed<()> {
    let Some(first) = body.sample().first() else { return Ok(()) };
    let cause = match cost {
        None if body.header.is_none() && row.width() != first.width() => {
            "the rows differ in length; write one edge a row, and not a node with all its neighbours".into()
        }
        Some(cost) if row.cell(cost + 1) != first.cell(cost + 1) && body.heading(cost + 1).is_empty() => {
            let units = [first, row].map(|row| row.cell(cost + 1));
            if !units.iter().all(|unit| header::is_bare_unit(unit))
                || header::unit(units[0]) == header::unit(units[1])
            {
                return Ok(());
            }
            format!(
                "this cost is in {}, but the first is in {}; write all in one unit",
                quoted(units[1]),
                quoted(units[0])
            )
        }
        _ => return Ok(()),
    };
    Err(Fault::at(row.line, cause))
}

/// What to do about a row whose cost cannot be read.
fn advice(body: &Body, row: &Row, cost: Option<usize>) -> Message {
    let Some(column) = cost.filter(|&column| !is_number(row.cell(column))) else { return Message::default() };
    match row.cell(column) {
        cell if cell.starts_with("{'") => {
            say!(
                "; NetworkX's attribute dictionaries are not read, so save with write_weighted_edgelist or write_graphml"
            )
        }
        cell if starts_with_digit(cell) => say!("; write plain numbers, all in one unit"),
        _ if row.texts().skip(column).any(is_number) => {
            say!("; quote names that contain the separator, or choose the column with {}", Setting::Weight)
        }
        _ if !body.is_numeric(column) => {
            say!("; an edge is two node names and a cost, or give {}", Setting::UnitCosts)
        }
        _ => Message::default(),
    }
}

/// Refuses to skip, as a title or a header, a row that names a node or has a cost with a unit: it is an edge with a
/// bad cost.
fn check_title(body: &Body, names: &Names) -> Parsed<()> {
    if body.is_header_sure() {
        return Ok(());
    }
    let mut skipped = body.title_rows().chain(&body.header).filter(|row| row.width() >= 2);
    let is_edge = |row: &&Row| {
        let has_cost = starts_with_digit(row.cell(2)) && body.sample()[0].width() == row.width();
        has_cost || row.texts().take(2).any(|cell| names.find(cell).is_some())
    };
    let Some(row) = skipped.find(is_edge) else { return Ok(()) };
    let cause = match row.cell(2) {
        "" => "the cost is missing".into(),
        cell => format!("the cost {} is not a number", quoted(cell)),
    };
    Err(Fault::at(row.line, format!("{cause}; if this line is a title, start it with #")))
}

/// A line above the edges may count the nodes, the edges, or both.
fn check_counts(body: &Body, names: &mut Names, edge_count: usize) -> Parsed<()> {
    let Some(&(line, ref counts)) = body.counts.as_ref() else { return Ok(()) };
    match counts[..] {
        [nodes, edges] => {
            let checked = limits::check_declared(edges, edge_count, "edge", line);
            checked.map_err(|fault| fault.adding("; if it is an edge, its cost is missing"))?;
            add_unlisted_nodes(names, nodes, line)
        }
        [count] if count != names.len() && count != edge_count => {
            let found = format!("{} and {}", counted(names.len(), "node"), counted(edge_count, "edge"));
            Err(Fault::at(
                line,
                format!("this declares {count}, but the file has {found}; if it is a title, start it with #"),
            ))
        }
        _ => Ok(()),
    }
}

/// Under a line of counts, nodes are numbered from 0 or from 1, and some may have no edge.
fn add_unlisted_nodes(names: &mut Names, declared: usize, line: usize) -> Parsed<()> {
    let found = names.len();
    if found == declared {
        return Ok(());
    }
    let first = usize::from(names.find("0").is_none());
    for name in names::numbered(first, declared) {
        names.intern(&name, line)?;
    }
    if names.len() != declared {
        let (nodes, last) = (counted(declared, "node"), first + declared - 1);
        let cause =
            format!("this declares {nodes}, but the edges name {found} that are not {first} to {last}");
        return Err(Fault::at(line, cause));
    }
    Ok(())
}
