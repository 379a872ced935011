//! Tables: edge lists, matrices and points, with any separator, header and title.
//!
//! For each separator, the three kinds propose their [readings](reading) with the evidence for each. None is a default.

pub(crate) mod body;
pub(crate) mod edges;
pub(crate) mod header;
mod links;
mod matrix;
pub(crate) mod pairs;
mod points;
mod reading;
pub(crate) mod row;
pub(crate) mod sample;
pub(crate) mod sheet;
pub(crate) mod splitter;

use body::Body;
use reading::Support;
use row::Row;
use sample::Table;
use sheet::Sheet;

use super::names::is_same_label;
use super::{
    Choice, Fault, Format, Found, Notes, Parsed, Request, Role, Setting, counted, listed, quoted, say,
};

const FEWEST_ROWS: usize = 3;

/// Reads the sheet that the options name, or else the only one that holds what is wanted.
pub(crate) fn read_any(sheets: &[Sheet], request: &Request, notes: &mut Notes) -> Parsed<Found> {
    choose_sheet(sheets, request, notes, |sheet, notes| read(sheet, request, notes))
}

/// By name, or by number from 1.
pub(crate) fn find_sheet<'s>(sheets: &'s [Sheet], wanted: &str) -> Option<&'s Sheet<'s>> {
    let named = sheets.iter().find(|sheet| is_same_label(&sheet.name, wanted.trim()));
    named.or_else(|| sheets.get(wanted.trim().parse::<usize>().ok()?.checked_sub(1)?))
}

/// [`read_any`] for any reader.
pub(crate) fn choose_sheet<T>(
    sheets: &[Sheet],
    request: &Request,
    notes: &mut Notes,
    read: impl Fn(&Sheet, &mut Notes) -> Parsed<T>,
) -> Parsed<T> {
    let wanted = request.options.text(Setting::Sheet);
    let wanted = wanted.filter(|wanted| request.insists || find_sheet(sheets, wanted).is_some());
    let sheet = match (wanted, sheets) {
        (_, []) => return Err(Fault::new("the file has no cells")),
        (None, [only]) => only,
        (None, _) => only_sound(sheets, request, notes, &read)?,
        (Some(wanted), _) => {
            notes.taken.insert(Setting::Sheet);
            let names = listed(sheets.iter().map(|sheet| &sheet.name));
            let unknown = Fault::new(say!("{} is none of {}", Setting::Sheet.with(wanted), names));
            find_sheet(sheets, wanted).ok_or(unknown.unrecognised())?
        }
    };
    if let Some(row) = sheet.first_hidden_row {
        let cause = "this row is hidden, as by a filter; show it to have it read, or copy the visible rows to a new sheet";
        return Err(sheet.locate(Fault::at(row, cause)));
    }
    if !sheet.name.is_empty() {
        notes.details.push(format!("from {}", quoted(&sheet.name)));
    }
    read(sheet, notes)
}

/// The one of several sheets that can be read, unless another is a table with a slip in it.
fn only_sound<'s, T>(
    sheets: &'s [Sheet<'s>],
    request: &Request,
    notes: &mut Notes,
    read: impl Fn(&Sheet, &mut Notes) -> Parsed<T>,
) -> Parsed<&'s Sheet<'s>> {
    let mut sound = Vec::new();
    let mut faulty = Vec::new();
    for sheet in sheets {
        match read(sheet, &mut Notes::default()) {
            Err(fault) if fault.is_unrecognised || !fault.is_doubt() => faulty.push((sheet, fault)),
            _ => sound.push(sheet),
        }
    }
    let others = listed(faulty.iter().map(|(sheet, _)| &sheet.name));
    let choice = |sheet: &Sheet, meaning: &str| Choice::new(meaning, [Setting::Sheet.with(&sheet.name)]);
    let sheet = match sound[..] {
        [only] => only,
        [] => {
            let (_, fault) =
                faulty.into_iter().min_by_key(|(_, fault)| fault.is_unrecognised).expect("there are sheets");
            return Err(fault.adding(say!("; or choose among {} with {}", others, Setting::Sheet)));
        }
        _ => {
            return Err(Fault::new("several tables could be meant")
                .offering(sound.iter().map(|it| choice(it, "that one"))));
        }
    };
    // A sheet of a few notes is no table with a slip in it.
    let fewest_rows = (sheet.row_count() / 2).max(FEWEST_ROWS);
    let slip =
        faulty.into_iter().find(|(other, fault)| other.row_count() >= fewest_rows && !fault.is_unrecognised);
    // The other tables of a file of stops or coordinates are likely to be the graph.
    match (slip, matches!(request.role, Role::Instance)) {
        (Some((_, slip)), true) if !request.options.tell_kind() => {
            return Err(slip.offering([choice(sheet, "another table")]));
        }
        (None, false) => {}
        _ => notes.warn(say!(
            "only {} is read, as {} cannot be; {} chooses another",
            quoted(&sheet.name),
            others,
            Setting::Sheet
        )),
    }
    Ok(sheet)
}

pub(crate) fn read(sheet: &Sheet, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    read_tables(sheet, request, notes).map_err(|fault| sheet.locate(fault))
}

fn read_tables(sheet: &Sheet, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    let tables = Table::all(sheet, &request.options)?;
    let bodies = Vec::from_iter(tables.iter().map(Body::new));
    let format = request.format();
    let allows = |kind| format.is_none_or(|format| format == kind);
    let (mut readings, mut flag_faults) = (Vec::new(), Vec::new());
    for body in &bodies {
        let mut offer = |proposed: Parsed<Vec<_>>| match proposed {
            Ok(proposed) => readings.extend(proposed),
            Err(fault) => flag_faults.push(fault),
        };
        if allows(Format::Matrix) {
            offer(Ok(Vec::from_iter(matrix::reading(body.table, request.insists))));
        }
        if allows(Format::Edges) && !body.is_mostly_title() {
            offer(edges::readings(body));
        }
        if allows(Format::Points) && !body.is_mostly_title() {
            offer(points::readings(body, request));
        }
    }
    // Where a flag names columns, nothing else will do.
    if readings.iter().any(|reading| reading.obeys_flags) || !flag_faults.is_empty() {
        readings.retain(|reading| reading.obeys_flags);
    }
    // A reading that most rows do not fit serves to explain the fault, but only under the likeliest separator.
    let is_split =
        |body: &&Body| 2 * body.sample().iter().filter(|row| row.width() > 1).count() > body.sample().len();
    let likeliest = bodies.iter().find(is_split).unwrap_or(&bodies[0]);
    readings.retain(|reading| {
        reading.fits()
            || reading.support == Support::Certain
            || reading.table.separator == likeliest.table.separator
    });
    let is_forced = format.is_some() && !matches!(request.role, Role::Stops);
    reading::choose(readings, is_forced, notes).unwrap_or_else(|| {
        Err(flag_faults.into_iter().next().unwrap_or_else(|| unrecognised(likeliest, format)))
    })
}

/// Says what was seen, and what would settle it.
fn unrecognised(body: &Body, format: Option<Format>) -> Fault {
    let table = body.table;
    if body.header.as_ref().or(table.sample.first()).is_some_and(|row| row.width() > 1)
        && body.sample().iter().all(|row| row.width() == 1 && row.cell(0).contains([',', ';']))
    {
        return Fault::at(
            body.line() + 1,
            "each row is one cell in quotes; remove the quotes around the rows",
        );
    }
    let axes = say!("{} and {}, or {} and {}", Setting::Lat, Setting::Lon, Setting::X, Setting::Y);
    if body.header.as_ref().is_some_and(header::has_two_positions) {
        let for_edges =
            "for edges name the ends in columns `from` and `to`, or save the rows as GeoJSON lines";
        return Fault::at(
            body.line(),
            say!("each row has two positions; for points choose one with {}; {}", axes, for_edges),
        );
    }
    let rows = counted(body.sample().len(), "row") + if table.is_cut() { " or more" } else { "" };
    let width = counted(body.sample().iter().map(Row::width).max().unwrap_or(0), "cell");
    let between = if table.sheet.is_text() { format!(" between {}", table.separator) } else { String::new() };
    let first = match (&body.header, body.sample().first()) {
        (Some(header), _) => format!(", headed {}", listed(header.texts())),
        (None, first) => first.map(|row| format!(", starting {}", listed(row.texts()))).unwrap_or_default(),
    };
    let ends = say!("{}, {} and {}", Setting::From, Setting::To, Setting::Weight);
    let (wanted, columns) = match format {
        Some(Format::Points) => ("points", axes),
        Some(Format::Edges) => ("edges", ends),
        _ => ("edges, a matrix or points", say!("{}, or {}", ends, axes)),
    };
    let cause = format!("this does not read as {wanted}: it has {rows} of up to {width}{between}{first}");
    let layout = say!("{}, {} or {}", Setting::Format, Setting::Separator, Setting::Header);
    let advice =
        say!(". Name its columns with {}, or give {}; addresses must first be geocoded", columns, layout);
    Fault::at(body.line(), cause).adding(advice).unrecognised()
}
