//! Tables with a row for each point.

mod axes;

use axes::Axes;

use super::body::Kind;
use super::header;
use super::reading::{Reading, Support};
use super::sheet::Origin;
use crate::Instance;
use crate::input::network::layout::is_on_globe;
use crate::input::number::is_number;
use crate::input::options::AXES;
use crate::input::{
    Body, Fault, Format, Found, Frame, Message, Notation, Notes, Parsed, Places, Request, Role, Row, Setting,
    limits, quoted, say,
};

pub(super) fn readings<'a>(body: &'a Body<'a>, request: &'a Request) -> Parsed<Vec<Reading<'a>>> {
    // In a file of the command that lacks the columns, the flags are meant for another.
    let flagged = axes::flagged(body).or_else(|fault| if request.insists { Err(fault) } else { Ok(None) })?;
    let proposed = flagged.map(|axes| (axes, Support::Certain)).or_else(|| axes::candidate(body));
    let Some((axes, support)) = proposed else { return Ok(Vec::new()) };
    let is_name = |&column: &usize| body.kind(column) == Kind::Text && body.is_distinct(column);
    let first_column = match (support, body.columns().next().filter(is_name)) {
        (Support::Certain, Some(names)) => names,
        _ => axes.x.min(axes.y),
    };
    Ok(vec![Reading {
        table: body.table,
        format: Format::Points,
        support,
        obeys_flags: flagged.is_some(),
        rows: body.sample(),
        fitting_rows: body.sample().iter().filter(|row| axes.fit(row)).count(),
        first_column,
        choice: axes.choice(body, request.role),
        read: Box::new(move |notes| {
            if flagged.is_some() {
                notes.taken.extend(AXES);
            }
            let places = read(body, axes, support, request, notes)?;
            if flagged.is_none() && matches!(request.role, Role::Instance) {
                axes.check_meaning(body, &places)?;
            }
            Ok(Found::Places(places))
        }),
    }])
}

fn read(body: &Body, axes: Axes, support: Support, request: &Request, notes: &mut Notes) -> Parsed<Places> {
    let name_column = name_column(body, axes, request, notes)?;
    let notation = body.table.notation(body.start, |column| axes.has(column) && axes.x != axes.y, notes);
    // No angle has thousands.
    let notation = notation
        .or_else(|doubt| if axes.frame == Frame::Degrees { Ok(Notation::Point) } else { Err(doubt) })?;
    let mut places = Places::new(axes.frame);
    let is_sure = |&column: &usize| {
        column == 0 || header::is_name(body.heading(column)) || header::is_title(body.heading(column))
    };
    let (mut kept_comment, mut below) = (None, None);
    body.for_each("points", notes, |row| {
        let width = body.sample().first().map_or(0, Row::width);
        if body.header.is_none() && row.width() > width && width == 2 {
            let cause = format!("this row has {} cells, but the points above have 2", row.width());
            return Err(Fault::at(row.line, cause));
        }
        let is_unplaced = row.cell(axes.x).is_empty() && row.cell(axes.y).is_empty();
        if is_unplaced && (row.is_after_gap || below.is_some()) {
            if let Some(name) = name_column
                .filter(is_sure)
                .map(|column| row.cell(column))
                .filter(|name| could_name_place(name))
            {
                let cause = format!(
                    "{} has no position; give it one, or start its row with # and a space",
                    quoted(name)
                );
                return Err(Fault::at(row.line, cause));
            }
            below.get_or_insert(row.line);
            return Ok(());
        }
        let [x, y, z] = match axes.point(row, notation) {
            // A row that was put aside, or the end mark of a list that came from TSPLIB.
            Err(_) if row.is_like_comment || row.width() == 1 && row.cell(0) == "EOF" => return Ok(()),
            point => point?,
        };
        if axes.frame == Frame::Degrees && !is_on_globe([x, y]) {
            let cause = format!("latitude {y} and longitude {x} are not on the globe; if the columns are swapped or are no degrees");
            let cause = say!("{}, name them with {} and {}, or {} and {}", cause, Setting::Lat, Setting::Lon, Setting::X, Setting::Y);
            return Err(Fault::at(row.line, cause));
        }
        if row.is_like_comment {
            kept_comment.get_or_insert_with(|| body.table.kept_comment(row));
        }
        places.points.push([x, y, z]);
        places.lines.push(row.line);
        places.labels.extend(name_column.map(|column| row.cell(column).to_owned()));
        limits::check(places.points.len(), Instance::MAX_NODES, "points", row.line)
    })?;
    axes.check_whole_angles(body)?;
    notes.warnings.extend(kept_comment.map(Message::from));
    if let Some(line) = below {
        notes.warn(format!("from {} on, rows with no coordinates are skipped", body.table.sheet.place(line)));
    }
    check_rows_around(body, &places)?;
    places.has_name_heading = name_column
        .is_some_and(|column| request.options.name.is_some() || header::is_name(body.heading(column)));
    let name_column = or_row_names(body, name_column, &mut places, request, notes)?;
    match request.role {
        Role::Instance => notes.name_columns.extend(name_column),
        Role::Stops => notes.stop_name_column = name_column,
        Role::Coordinates(_) => {}
    }
    if support < Support::Certain {
        notes.warnings.extend(axes.doubt(body));
    }
    Ok(places)
}

/// Whether a cell below the points is no total and no footnote.
fn could_name_place(cell: &str) -> bool {
    const MOST_WORDS: usize = 4;
    let is_remark =
        cell.contains(':') || cell.starts_with('*') || cell.split_whitespace().count() > MOST_WORDS;
    !cell.is_empty() && !header::is_total(cell) && !is_remark
}

/// Where the rows have names of their own, those replace labels from `column` that do not serve. Returns the column if it is kept.
///
/// The points of a file would be numbered from 1 instead. But rows are often named from 0, so each would get its neighbour's name.
fn or_row_names(
    body: &Body,
    column: Option<usize>,
    places: &mut Places,
    request: &Request,
    notes: &mut Notes,
) -> Parsed<Option<usize>> {
    let row_names = &body.table.sheet.row_names;
    let serves = || match request.role {
        Role::Instance => places.has_distinct_labels(),
        Role::Stops => places.has_name_heading || places.has_distinct_labels(),
        Role::Coordinates(lookup) => {
            let known = |names: &[String]| names.iter().filter(|name| lookup.find(name).is_some()).count();
            places.has_name_heading || known(&places.labels) > known(row_names)
        }
    };
    if row_names.is_empty() || serves() {
        return Ok(column);
    }
    if let Some(column) = column.filter(|_| places.has_name_heading) {
        let cause = format!("some names in {} repeat or lack", body.title(column));
        if request.options.name.is_some() {
            return Err(Fault::new(say!("{}; without {} the points go by the index", cause, Setting::Name)));
        }
        notes.warn(format!("{cause}, so the points go by the index instead"));
    }
    places.labels =
        places.lines.iter().filter_map(|line| row_names.get(line.checked_sub(1)?).cloned()).collect();
    Ok(None)
}

/// The column that names the points, if any does.
fn name_column(body: &Body, axes: Axes, request: &Request, notes: &mut Notes) -> Parsed<Option<usize>> {
    let unknown = |column| match request.role {
        Role::Coordinates(lookup) => {
            body.sample().iter().filter(|row| lookup.find(row.cell(column)).is_none()).count()
        }
        Role::Instance | Role::Stops => 0,
    };
    if let Some(found) = body.named(Setting::Name).transpose()
        && found.as_ref().map_or(request.insists, |&column| unknown(column) < body.sample().len())
    {
        notes.taken.insert(Setting::Name);
        return found.map(Some);
    }
    let is_named = |column| header::is_name(body.heading(column));
    let is_text = |column| body.kind(column) == Kind::Text;
    // Where rows have names of their own, standing first does not make a column of numbers one of names.
    let first = body.columns().next().filter(|_| body.table.sheet.row_names.is_empty());
    let columns = body.columns().filter(|&column| !axes.has(column) && body.kind(column) != Kind::Blank);
    let columns = columns.filter(|&column| Some(column) == first || is_named(column) || is_text(column));
    Ok(match request.role {
        Role::Coordinates(_) => columns.min_by_key(|&column| {
            (unknown(column), !header::is_node(body.heading(column)), !is_named(column))
        }),
        // Stop lists and routes refer to the nodes of a table by the first column that could name them, such as `id`.
        Role::Instance
            if !matches!(body.table.sheet.origin, Origin::Records | Origin::Features | Origin::Elements) =>
        {
            let yields = |column| !body.table.sheet.row_names.is_empty() && !body.is_distinct(column);
            columns.min_by_key(|&column| (!is_named(column), yields(column)))
        }
        Role::Instance | Role::Stops => columns.min_by_key(|&column| {
            let (heading, is_distinct) = (body.heading(column), body.is_distinct(column));
            let is_title = is_text(column) && header::is_title(heading);
            (
                !is_title,
                !(is_text(column) && is_distinct && is_named(column)),
                !(is_text(column) && is_distinct),
                !is_named(column),
            )
        }),
    })
}

/// A row above the points may count them, as in Concorde's files. None may be a point gone wrong, or their sum.
fn check_rows_around(body: &Body, places: &Places) -> Parsed<()> {
    let found = places.points.len();
    if let Some((line, counts)) = body.counts.as_ref().filter(|(_, counts)| !counts.contains(&found)) {
        return limits::check_declared(counts[0], found, "point", *line);
    }
    let above =
        body.table.sample[..body.start].last().filter(|_| !body.is_header_sure() && body.counts.is_none());
    let is_half_point = |row: &&Row| {
        row.width() <= 2
            && (is_number(row.cell(0))
                || row.cells.len() == 2 && body.header.is_some() && is_number(row.cell(1)))
    };
    if let Some(row) = above.filter(is_half_point) {
        return Err(Fault::at(
            row.line,
            "a point needs two numbers; if this line is a title, start it with #",
        ));
    }
    match places.labels.last().zip(places.lines.last()) {
        Some((label, &line)) if header::is_total(label) => Err(Fault::at(
            line,
            format!("{} looks like a sum of the rows, not a point; delete or rename it", quoted(label)),
        )),
        _ if found == 0 => Err(Fault::at(body.line(), "no points follow this header")),
        _ => Ok(()),
    }
}
