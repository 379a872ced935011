//! Tables with a row for each edge.

use super::direction::Streets;
use super::rows::{Row, has_counting_ids};
use super::{Body, header};
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, counted, listed, quoted};
use crate::input::limits::{self, MAX_EDGES};
use crate::input::names::{self, Names};
use crate::input::number::is_number;
use crate::input::text::filled_lines;
use crate::input::{Draft, Options};

pub(super) fn read(body: &Body, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
    let table = body.table;
    let counts = body.counts_row();
    let below_counts = counts.filter(|&(index, _)| index == body.start).map(|(index, _)| Body {
        table,
        header: None,
        start: index + 1,
    });
    let body = below_counts.as_ref().unwrap_or(body);
    if let Some((index, [nodes, edges])) = counts {
        limits::check_declared_nodes(nodes, table.text, table.sample[index].line)?;
        limits::check(edges, MAX_EDGES, "edges", table.sample[index].line)?;
    }
    if body.sample().is_empty() {
        return Err(Fault::at(table.sample[body.start - 1].line, "no edges follow this header"));
    }
    let [from, to] = end_columns(body, notes);
    let cost = cost_column(body, [from, to], options.weight.as_deref(), notes)?;
    let heading = body.header.as_ref().map(|header| header.cell(cost).to_owned());
    notes.cost_column = Some(heading.unwrap_or_else(|| format!("column {}", cost + 1)));
    let mut streets = Streets::new(body, cost, options);
    let notation = table.notation(body.start, |column| streets.is_cost_column(column), notes);

    let mut names = Names::default();
    table.for_each(body.start, |row| {
        body.check_width(row)?;
        let costs = streets.costs(row, notation).map_err(|fault| explain(fault, row, cost))?;
        let ends = [names.intern(row.cell(from), row.line)?, names.intern(row.cell(to), row.line)?];
        streets.push(ends, costs, row)
    })?;
    check_title(body, &names, counts.map(|(index, _)| index), notes)?;
    if let Some((index, [nodes, edges])) = counts {
        let doubt = "; if it is an edge, its cost is missing";
        streets
            .rows()
            .expect_len(edges, table.sample[index].line)
            .map_err(|fault| Fault { cause: fault.cause + doubt, ..fault })?;
        add_unlisted_nodes(&mut names, nodes, table.sample[index].line)?;
    }
    warn_of_commented_edges(body, &names, [from, to, cost], notes);

    let mut names = names.into_vec();
    if let Some([a, b]) = names::look_alikes(&names) {
        notes.warnings.push(format!(
            "{} and {} differ only in case or spacing, but are read as two nodes",
            quoted(a),
            quoted(b)
        ));
    }
    if let Some(new_index) = names::sort_if_numbers(&mut names) {
        streets.renumber(&new_index);
    }
    Ok(streets.into_draft(names, notes))
}

fn explain(mut fault: Fault, row: &Row, cost: usize) -> Fault {
    if row.width() < 3 {
        fault.cause += "; an edge is two node names and a cost";
    } else if !is_number(row.cell(cost)) && row.texts().skip(cost).any(is_number) {
        fault.cause += "; quote names that contain the separator, or choose the column with --weight";
    }
    fault
}

fn end_columns(body: &Body, notes: &mut Notes) -> [usize; 2] {
    let Some(row) = &body.header else { return [0, 1] };
    header::ends(row).unwrap_or_else(|| {
        let first = usize::from(row.width() > 3 && header::is_row_number(row.cell(0)));
        notes.details.push(format!(
            "ends from {} and {}",
            quoted(row.cell(first)),
            quoted(row.cell(first + 1))
        ));
        [first, first + 1]
    })
}

fn cost_column(body: &Body, ends: [usize; 2], weight: Option<&str>, notes: &mut Notes) -> Parsed<usize> {
    let Some(row) = &body.header else { return unnamed_cost_column(body, weight, notes) };
    let mut others: Vec<_> = (0..row.width()).filter(|column| !ends.contains(column)).collect();
    let tells_direction =
        |&column: &usize| header::is_reverse(row.cell(column)) || header::is_one_way(row.cell(column));
    if weight.is_none() && !others.iter().all(tells_direction) {
        others.retain(|column| !tells_direction(column));
    }
    let headings = |columns: &[usize]| listed(columns.iter().map(|&column| row.cell(column)));
    let those = |test: &dyn Fn(usize) -> bool| {
        others.iter().copied().filter(|&column| test(column)).collect::<Vec<_>>()
    };
    let choices = match weight.map(str::trim) {
        _ if others.is_empty() => return Err(Fault::at(row.line, "there is no column of costs")),
        Some(weight) => vec![
            those(&|column| row.cell(column) == weight),
            those(&|column| row.cell(column).to_lowercase() == weight.to_lowercase()),
            those(&|column| weight.parse() == Ok(column + 1)),
        ],
        None => vec![
            those(&|column| header::is_cost(row.cell(column)) && body.is_numeric(column)),
            those(&|column| header::is_cost(row.cell(column))),
            those(&|column| body.is_numeric(column) && !header::is_row_number(row.cell(column))),
            those(&|column| !header::is_row_number(row.cell(column))),
        ],
    };
    let cause = match (choices.iter().find(|columns| !columns.is_empty()).map(Vec::as_slice), weight) {
        (Some(&[column]), _) => return Ok(column),
        (Some(columns), _) => {
            format!("the costs could be in any of {}; choose with --weight", headings(columns))
        }
        (None, Some(weight)) => {
            format!("--weight {} is none of the columns {}", quoted(weight), headings(&others))
        }
        (None, None) => "there is no column of costs".into(),
    };
    Err(Fault::at(row.line, cause))
}

fn unnamed_cost_column(body: &Body, weight: Option<&str>, notes: &mut Notes) -> Parsed<usize> {
    let sample = body.sample();
    if sample.len() > 3 && body.is_numeric(3) && has_counting_ids(sample) {
        let follows = |pair: &[Row]| pair[0].cell(1) == pair[1].cell(0);
        if !sample.windows(2).all(follows) {
            notes.warnings.push(
                "the first column counts the rows but is read as a node; if it numbers the edges, add the header `id from to cost`".into(),
            );
        }
    }
    let is_wide =
        sample[0].width() >= sample.len().clamp(4, 6) && (0..4).all(|column| body.is_numeric(column));
    if is_wide && weight.is_none() {
        notes.warnings.push(
            "the rows are read as edges (from, to, cost); if they are a matrix, give --format matrix".into(),
        );
    }
    let Some(weight) = weight else { return Ok(2) };
    match weight.trim().parse::<usize>() {
        Ok(number) if number >= 3 => Ok(number - 1),
        _ => Err(Fault::at(
            sample[0].line,
            format!(
                "there is no header, so --weight must be a column number from 3 up, not {}",
                quoted(weight)
            ),
        )),
    }
}

/// Refuses to skip, as a title or a header, a row that names a node: it is an edge with a bad cost.
fn check_title(body: &Body, names: &Names, counts: Option<usize>, notes: &mut Notes) -> Parsed<()> {
    let is_sure = body.header.as_ref().is_some_and(|row| header::is_recognised(row) && body.start > 0);
    let above = body.table.sample[..body.start]
        .iter()
        .enumerate()
        .filter(|&(index, _)| Some(index) != counts && !is_sure);
    for (_, row) in above.filter(|(_, row)| row.width() >= 2) {
        if row.texts().take(2).any(|cell| names.find(cell).is_some()) {
            let cause = match row.cell(2) {
                "" => "the cost is missing".into(),
                cell => format!("the cost {} is not a number", quoted(cell)),
            };
            return Err(Fault::at(row.line, format!("{cause}; if this line is a title, start it with #")));
        }
    }
    super::note_title(body.title_rows().saturating_sub(usize::from(counts.is_some())), notes);
    Ok(())
}

/// A name that starts with `#` turns its row into a comment, unless it is quoted.
fn warn_of_commented_edges(body: &Body, names: &Names, [from, to, cost]: [usize; 3], notes: &mut Notes) {
    if !body.table.text.contains('#') {
        return;
    }
    let comments =
        filled_lines(body.table.text).filter_map(|(line, text)| Some((line, text.strip_prefix('#')?)));
    let rows = comments.filter(|(_, text)| !text.starts_with(' '));
    let mut edges = rows
        .filter_map(|(line, text)| super::Rows::split_line(text, line, body.table.separator))
        .filter(|row| {
            is_number(row.cell(cost))
                && names.find(row.cell(0)).is_none()
                && !row.cell(from).is_empty()
                && !row.cell(to).is_empty()
        });
    if let Some(row) = edges.next() {
        notes.warnings.push(format!(
            "line {} starts with # and is skipped as a comment; if it is an edge, quote the name",
            row.line
        ));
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
        return Err(Fault::at(
            line,
            format!(
                "this declares {}, but the edges name {found} that are not {first} to {}",
                counted(declared, "node"),
                first + declared - 1
            ),
        ));
    }
    Ok(())
}
