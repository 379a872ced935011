//! Tables with a row for each edge.

pub(in crate::input) mod cost_column;
mod direction;
mod ends;

use direction::Streets;
use ends::Ends;

use super::body::Body;
use super::header;
use super::reading::{Reading, Support};
use super::rows::Row;
use crate::input::choice::Choice;
use crate::input::description::Notes;
use crate::input::draft::Draft;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::found::Found;
use crate::input::limits::{self, MAX_EDGES};
use crate::input::names::{self, Names};
use crate::input::number::{is_number, starts_with_digit};
use crate::input::{Format, edge_rows, zeros};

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
        let cost = cost_column::find(body, ends.columns, &mut Notes::default());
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
    Choice::of(meaning).with("format", Format::Edges.name()).with_column("from", from).with_column("to", to)
}

fn read(body: &Body, ends: Ends, notes: &mut Notes) -> Parsed<Draft> {
    let (table, [from, to]) = (body.table, ends.columns);
    if from == to {
        return Err(Fault::at(body.line(), "--from and --to must name two columns"));
    }
    let counts = body
        .counts
        .as_ref()
        .and_then(|(line, counts)| Some((*line, <[usize; 2]>::try_from(&counts[..]).ok()?)));
    if let Some((line, [nodes, edges])) = counts {
        limits::check_declared_nodes(nodes, &table.sheet.text, line)?;
        limits::check(edges, MAX_EDGES, "edges", line)?;
    }
    let cost = cost_column::find(body, ends.columns, notes)?;
    describe(body, ends, cost, notes);
    notes.name_columns = vec![from, to];
    notes.taken.absent = cost.is_some();
    notes.taken.oneway = true;
    let marks = body.marks()?;
    if marks.is_some_and(|marks| [Some(from), Some(to), cost].contains(&Some(marks))) {
        return Err(Fault::at(
            body.line(),
            "--required must name a column other than the ends and the costs",
        ));
    }
    header::hint_at_required(body.columns().map(|column| body.heading(column)), table.options, notes);
    let mut streets = Streets::new(body, cost)?;
    let notation = table.notation(body.start, |column| streets.is_cost_column(column), notes)?;

    let (mut names, mut commented) = (Names::default(), Vec::new());
    let mut add = |row: &Row, names: &mut Names| {
        check_rest(body, row, cost)?;
        let costs = streets.costs(row, notation).map_err(|fault| fault.adding(advice(body, row, cost)))?;
        let ends = [names.intern(row.cell(from), row.line)?, names.intern(row.cell(to), row.line)?];
        let is_marked = edge_rows::is_marked(marks.map_or("", |column| row.cell(column)), row.line)?;
        streets.push(ends, costs, is_marked, row)
    };
    body.for_each("edges", notes, |row| {
        commented.extend(row.is_like_comment.then(|| row.clone()));
        if row.is_like_comment { Ok(()) } else { add(row, &mut names) }
    })?;
    // `#Bern` is an edge that was put aside if `Bern` is a node, and a node of its own if not.
    commented.retain(|row| {
        names.find(row.cell(0)).is_some() || from == 0 && names.find(&row.cell(0)[1..]).is_none()
    });
    commented.iter().try_for_each(|row| add(row, &mut names))?;
    notes.warnings.extend(commented.first().map(|row| table.kept_comment(row)));

    check_title(body, &names)?;
    if let Some((line, [nodes, edges])) = counts {
        let expected = streets.rows().expect_len(edges, line);
        expected.map_err(|fault| fault.adding("; if it is an edge, its cost is missing"))?;
        add_unlisted_nodes(&mut names, nodes, line)?;
    }
    if let Some((line, counts)) = body.counts.as_ref().filter(|(_, counts)| counts.len() == 1)
        && ![names.len(), streets.rows().len()].contains(&counts[0])
    {
        let found = format!("{} and {}", counted(names.len(), "node"), counted(streets.rows().len(), "edge"));
        let cause = format!(
            "this declares {}, but the file has {found}; if it is a title, start it with #",
            counts[0]
        );
        return Err(Fault::at(*line, cause));
    }
    let mut names = names.into_vec();
    if let Some(new_index) = names::merge_floats(&mut names, notes) {
        streets.renumber(&new_index);
    }
    if let Some(twins) = names::look_alikes(&names) {
        if names::is_slip_of_typing(twins) && (table.options.from.is_none() || table.options.to.is_none()) {
            return Err(two_spellings(body, ends, twins));
        }
        let [first, second] = twins.map(quoted);
        notes
            .warnings
            .push(format!("{first} and {second} differ only in case or spacing, but are read as two nodes"));
    }
    if let Some(new_index) = names::sort_if_numbers(&mut names) {
        streets.renumber(&new_index);
    }
    if ends.is_doubtful {
        let cause = format!(
            "no name stands in both {} and {}, so the rows may be no edges",
            body.title(from),
            body.title(to)
        );
        // Rows without headings may well be the edges of a star.
        if body.header.is_some() {
            return Err(Fault::doubt(Some(body.line()), cause, [choice(body, ends)]));
        }
        notes.warnings.push(format!("{cause}; --from and --to choose their ends"));
    }
    let mut draft = streets.into_draft(names, notes)?;
    if let Some(first) = body.first_thru_node() {
        let is_zone =
            |&node: &u32| draft.names[node as usize].parse().is_ok_and(|number: u64| number < first);
        draft.zones = (0..draft.names.len() as u32).filter(is_zone).collect();
    }
    zeros::check(&draft, table.options, notes)?;
    Ok(draft)
}

fn two_spellings(body: &Body, ends: Ends, twins: [&str; 2]) -> Fault {
    let mut lines = [None; 2];
    // The table has been read without a fault.
    let _ = body.table.for_each(body.start, |row| {
        for (line, name) in lines.iter_mut().zip(twins) {
            if ends.columns.iter().any(|&column| row.cell(column) == name) {
                line.get_or_insert(row.line);
            }
        }
        Ok(())
    });
    let ([first, second], place) = (twins.map(quoted), body.table.sheet.place(lines[0].unwrap_or(0)));
    let cause =
        format!("{second} differs from {first} of {place} only in case or spacing, so spell them alike");
    Fault::doubt(lines[1], cause, [Choice { meaning: "two nodes".into(), ..choice(body, ends) }])
}

fn describe(body: &Body, ends: Ends, cost: Option<usize>, notes: &mut Notes) {
    let [from, to] = ends.columns.map(|column| body.title(column));
    if ends.support < Support::Certain && (body.header.is_some() || ends.columns != [0, 1]) {
        notes.details.push(format!("ends from {from} and {to}"));
    }
    let Some(cost) = cost else { return };
    notes.unit = header::unit(body.heading(cost));
    notes.cost_column =
        Some(if body.header.is_some() { body.heading(cost).into() } else { body.title(cost) });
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
fn advice(body: &Body, row: &Row, cost: Option<usize>) -> &'static str {
    let column = cost.unwrap_or(0);
    match row.cell(column) {
        cell if cell.starts_with("{'") => {
            "; NetworkX's attribute dictionaries are not read, so save with write_weighted_edgelist or write_graphml"
        }
        cell if is_number(cell) => "",
        cell if starts_with_digit(cell) => "; write plain numbers, all in one unit",
        _ if row.texts().skip(column).any(is_number) => {
            "; quote names that contain the separator, or choose the column with --weight"
        }
        _ if !body.is_numeric(column) => "; an edge is two node names and a cost, or give --unit-costs",
        _ => "",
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
