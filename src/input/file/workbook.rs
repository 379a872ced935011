//! Excel workbooks, as one table for each sheet that is visible and filled.

use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::hidden_rows::HiddenRows;
use super::xls;
use crate::input::limits::MAX_ARCHIVE_BYTES;
use crate::input::table::sheet::{Origin, flat};
use crate::input::{Cell, Fault, Parsed, Sheet};

/// Excel's own limits.
const MAX_SHEET_ROWS: u32 = 1 << 20;
const MAX_SHEET_COLUMNS: u32 = 1 << 14;
/// Its counts of days from the year 1901 to 9999. A smaller one is a time.
const DATES: std::ops::Range<f64> = 367.0..2_957_000.0;

pub(super) fn read_xlsx(bytes: &[u8], hidden_rows: &HiddenRows) -> Parsed<Vec<Sheet<'static>>> {
    without_panics(|| {
        let (mut workbook, mut sheets) = (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Sheets::default());
        // A formula that no spreadsheet has computed. As a blank it would be no edge, and as a zero a cost.
        let uncomputed = Data::String("=formula".into());
        for name in visible_sheets(&workbook) {
            // Cell by cell, as a whole range would take memory for all the blank ones too.
            let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
            let (mut zero_formulas, mut is_any_computed) = (Vec::new(), false);
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                match (Data::from(cell.value), cell.formula) {
                    (Data::Empty, Some(_)) => sheets.add_cell(cell.pos, &uncomputed)?,
                    (Data::Float(0.0) | Data::Int(0), Some(_)) => zero_formulas.push(cell.pos),
                    (value, formula) => {
                        is_any_computed |= formula.is_some();
                        sheets.add_cell(cell.pos, &value)?;
                    }
                }
            }
            // XlsxWriter gives every formula the value 0.
            let zero = if is_any_computed { &Data::Int(0) } else { &uncomputed };
            zero_formulas.into_iter().try_for_each(|position| sheets.add_cell(position, zero))?;
            let hidden = hidden_rows.get(name.trim()).map_or(&[][..], Vec::as_slice);
            sheets.end_sheet(name, hidden)?;
        }
        Ok(sheets.done)
    })
}

pub(super) fn read_xls(bytes: &[u8]) -> Parsed<Vec<Sheet<'static>>> {
    without_panics(|| {
        let (checked, hidden_rows) = xls::checked(bytes)?;
        let mut workbook = Xls::new(Cursor::new(checked)).map_err(damaged)?;
        let mut sheets = Sheets::default();
        for name in visible_sheets(&workbook) {
            let range = workbook.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheets.add_cell((top + row as u32, left + column as u32), value)?;
            }
            let index = workbook.sheet_names().iter().position(|known| *known == name);
            sheets
                .end_sheet(name, index.and_then(|index| hidden_rows.get(index)).map_or(&[], Vec::as_slice))?;
        }
        Ok(sheets.done)
    })
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::foreign("the workbook cannot be read", &error).adding("; save it again, or as CSV")
}

fn visible_sheets<R: std::io::Read + std::io::Seek>(workbook: &impl Reader<R>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    let visible =
        sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    visible.map(|sheet| sheet.name.clone()).collect()
}

#[derive(Default)]
struct Sheets {
    done: Vec<Sheet<'static>>,
    /// The filled cells of the next sheet, by row and column, and whether each is a number.
    cells: Vec<((u32, u32), String, bool)>,
    bytes: usize,
}

impl Sheets {
    /// A short file can repeat a long string, or set two cells far apart.
    fn spend(&mut self, bytes: usize) -> Parsed<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > MAX_ARCHIVE_BYTES {
            return Err(Fault::new(format!(
                "the cells of the workbook are over the limit of {} MiB",
                MAX_ARCHIVE_BYTES >> 20
            )));
        }
        Ok(())
    }

    fn add_cell(&mut self, position: (u32, u32), value: &Data) -> Parsed<()> {
        if position.0 >= MAX_SHEET_ROWS || position.1 >= MAX_SHEET_COLUMNS {
            return Err(damaged("a cell lies outside its sheet"));
        }
        let text = match value {
            Data::DateTime(time) if time.is_datetime() && DATES.contains(&time.as_f64()) => {
                match time.to_ymd_hms_milli() {
                    (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
                    (year, month, day, hour, minute, ..) => {
                        format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                    }
                }
            }
            // A count of days would pass for a cost.
            Data::DateTime(time) => {
                let minutes = (time.as_f64() * 1440.0).round() as u64;
                format!("{}:{:02}", minutes / 60, minutes % 60)
            }
            other => other.to_string(),
        };
        self.spend(text.len() + 1)?;
        if !text.trim().is_empty() {
            self.cells.push((position, text, matches!(value, Data::Float(_) | Data::Int(_))));
        }
        Ok(())
    }

    /// `hidden_rows` ascend, and count from 1.
    fn end_sheet(&mut self, name: String, hidden_rows: &[usize]) -> Parsed<()> {
        let mut cells = std::mem::take(&mut self.cells);
        cells.sort_by_key(|&(position, ..)| position);
        let Some(width) = cells.iter().map(|&((_, column), ..)| column as usize + 1).max() else {
            return Ok(());
        };
        let mut sheet = Sheet::empty(name, if width == 1 { Origin::PastedText } else { Origin::Workbook });
        let mut above = 0;
        for filled in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
            let line = filled[0].0.0 as usize + 1;
            self.spend(line - above + width)?;
            if sheet.is_text() {
                sheet.text.to_mut().extend(["\n".repeat(line - above.max(1)).as_str(), &flat(&filled[0].1)]);
            } else {
                for ((_, column), text, is_number) in filled {
                    sheet.put(*column as usize, &if *is_number { Cell::Number(text) } else { text.into() });
                }
                sheet.end_row(line, width)?;
            }
            if hidden_rows.binary_search(&line).is_ok() {
                sheet.first_hidden_row.get_or_insert(line);
            }
            above = line;
        }
        self.done.push(sheet);
        Ok(())
    }
}

/// calamine indexes past the end of some damaged records. That is a fault of the file.
fn without_panics<T>(read: impl FnOnce() -> Parsed<T>) -> Parsed<T> {
    panic::catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("it is damaged")))
}
