//! Tables: edge lists, matrices and points, with any separator, header and title.
//!
//! For each separator, the three kinds propose their [readings](reading) with the evidence for each. None is a default.

mod body;
pub(super) mod edges;
pub(super) mod header;
mod matrix;
pub(super) mod pairs;
mod points;
mod reading;
pub(super) mod rows;
pub(super) mod sheet;
mod split;

use body::Body;
use reading::Support;
use rows::Row;
use sheet::Sheet;
use split::Table;

use super::Format;
use super::choice::Choice;
use super::description::Notes;
use super::error::{Fault, Parsed, counted, listed, quoted};
use super::found::Found;
use super::names::is_same_label;
use super::request::{Request, Role};

const FEWEST_ROWS: usize = 3;

/// Reads the sheet that `--sheet` names, or else the only one that holds what is wanted.
pub(super) fn read_any(sheets: &[Sheet], request: &Request, notes: &mut Notes) -> Parsed<Found> {
    choose_sheet(sheets, request, notes, |sheet, notes| read(sheet, request, notes))
}

/// By name, or by number from 1.
pub(super) fn find_sheet<'s>(sheets: &'s [Sheet], wanted: &str) -> Option<&'s Sheet<'s>> {
    let named = sheets.iter().find(|sheet| is_same_label(&sheet.name, wanted.trim()));
    named.or_else(|| sheets.get(wanted.trim().parse::<usize>().ok()?.checked_sub(1)?))
}

/// [`read_any`] for any reader.
pub(super) fn choose_sheet<T>(
    sheets: &[Sheet],
    request: &Request,
    notes: &mut Notes,
    read: impl Fn(&Sheet, &mut Notes) -> Parsed<T>,
) -> Parsed<T> {
    let names = |sheets: &[&Sheet]| listed(sheets.iter().map(|sheet| &sheet.name));
    let all = Vec::from_iter(sheets);
    let wanted = request.options.sheet.as_deref().map(str::trim);
    let wanted = wanted.filter(|wanted| request.insists || find_sheet(sheets, wanted).is_some());
    let sheet = match (wanted, &all[..]) {
        (_, []) => return Err(Fault::new("the file has no cells")),
        (None, &[only]) => only,
        (Some(wanted), _) => {
            let cause = || {
                Fault::unrecognised(None, format!("--sheet {} is none of {}", quoted(wanted), names(&all)))
            };
            find_sheet(sheets, wanted).ok_or_else(cause)?
        }
        (None, _) => {
            let faults = Vec::from_iter(sheets.iter().map(|sheet| read(sheet, &mut Notes::default()).err()));
            let is_sound = |fault: &Option<Fault>| {
                fault.as_ref().is_none_or(|fault| fault.is_doubt() && !fault.is_unrecognised)
            };
            let sound = Vec::from_iter(
                sheets.iter().zip(&faults).filter(|(_, fault)| is_sound(fault)).map(|(sheet, _)| sheet),
            );
            let &[sheet] = &sound[..] else {
                let advice = format!(
                    "choose among {} with --sheet",
                    names(if sound.is_empty() { &all } else { &sound })
                );
                return Err(match faults.into_iter().flatten().min_by_key(|fault| fault.is_unrecognised) {
                    Some(fault) if sound.is_empty() => fault.adding(&format!("; or {advice}")),
                    _ => Fault::new(format!("several tables could be meant; {advice}")),
                });
            };
            let others = Vec::from_iter(sheets.iter().filter(|other| other.name != sheet.name));
            let (taken, others) = (quoted(&sheet.name), names(&others));
            // A sheet of a few notes is no table with a slip in it.
            let is_table = |other: &Sheet| {
                other.text.lines().count() >= (sheet.text.lines().count() / 2).max(FEWEST_ROWS)
            };
            let mut slips =
                sheets.iter().zip(faults).filter_map(|(other, fault)| fault.filter(|_| is_table(other)));
            let slip = slips.find(|fault| !fault.is_unrecognised && !fault.is_doubt());
            // The other tables of a file of stops or coordinates are likely to be the graph.
            let is_instance = matches!(request.role, Role::Instance);
            let warning = format!("only {taken} is read, as {others} cannot be; --sheet chooses another");
            match slip {
                Some(slip) if is_instance && !request.options.tell_kind() => {
                    return Err(Fault::doubt(
                        slip.line,
                        slip.cause,
                        [Choice::of("another table").with("sheet", &sheet.name)],
                    ));
                }
                _ => notes.warnings.extend((is_instance || slip.is_some()).then_some(warning)),
            }
            sheet
        }
    };
    if let Some(row) = sheet.first_hidden_row {
        let cause = "this row is hidden, as by a filter; show it to have it read, or copy the visible rows to a new sheet";
        return Err(sheet.locate(Fault::at(row, cause)));
    }
    notes.taken.sheet |= wanted.is_some();
    notes.details.extend((!sheet.name.is_empty()).then(|| format!("from {}", quoted(&sheet.name))));
    read(sheet, notes)
}

pub(super) fn read(sheet: &Sheet, request: &Request, notes: &mut Notes) -> Parsed<Found> {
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
    if body.header.as_ref().is_some_and(header::has_two_positions) {
        let cause = "each row has two positions; for points choose one with --lat and --lon, or --x and --y; \
             for edges name the ends in columns `from` and `to`, or save the rows as GeoJSON lines";
        return Fault::at(body.line(), cause);
    }
    let rows = counted(body.sample().len(), "row") + if table.is_cut() { " or more" } else { "" };
    let width = counted(body.sample().iter().map(Row::width).max().unwrap_or(0), "cell");
    let between = if table.is_text() { format!(" between {}", table.separator) } else { String::new() };
    let first = match (&body.header, body.sample().first()) {
        (Some(header), _) => format!(", headed {}", listed(header.texts())),
        (None, first) => first.map(|row| format!(", starting {}", listed(row.texts()))).unwrap_or_default(),
    };
    let (wanted, flags) = match format {
        Some(Format::Points) => ("points", "--lat and --lon, or --x and --y"),
        Some(Format::Edges) => ("edges", "--from, --to and --weight"),
        _ => ("edges, a matrix or points", "--from, --to and --weight, or --lat and --lon, or --x and --y"),
    };
    let cause = format!(
        "this does not read as {wanted}: it has {rows} of up to {width}{between}{first}. Name its columns \
         with {flags}, or give --format, --separator or --header; addresses must first be geocoded"
    );
    Fault::unrecognised(Some(body.line()), cause)
}
