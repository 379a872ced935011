//! Checks the sizes that a workbook of Excel 97 to 2003 declares, as its reader allocates for them unseen, and finds the
//! hidden rows, which that does not tell.
//!
//! The records are those of Microsoft's \[MS-XLS\].

use std::io::{self, Cursor, Read, Write};

use cfb::{CompoundFile, Version};

use crate::input::limits::MAX_XLS_CELLS;
use crate::input::{Fault, Parsed};

const BOUND_SHEET: usize = 0x0085;
const BEGIN: usize = 0x0809;
const ROW: usize = 0x0208;
const DIMENSIONS: usize = 0x0200;
/// The records that start with the row and the column of a value.
const CELLS: [usize; 8] = [0x0006, 0x00bd, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];

/// A new file that holds only the checked records of `bytes`, and the hidden rows of each sheet, from 1.
pub(super) fn checked(bytes: &[u8]) -> Parsed<(Vec<u8>, Vec<Vec<usize>>)> {
    let refuse = |cause: &dyn std::fmt::Display| {
        Fault::foreign("this is no sound Excel workbook, or it has a password", cause)
            .adding("; save it as .xlsx or CSV")
    };
    let stream = workbook_stream(bytes).map_err(|error| refuse(&error))?;
    let mut hidden_rows = Vec::new();
    if cells_spanned(&stream, &mut hidden_rows).is_none_or(|cells| cells > MAX_XLS_CELLS) {
        return Err(refuse(&format!("its sheets do not lie within {MAX_XLS_CELLS} cells")));
    }
    Ok((packed(&stream).map_err(|error| refuse(&error))?, hidden_rows))
}

fn workbook_stream(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let (mut file, mut stream) = (CompoundFile::open(Cursor::new(bytes))?, Vec::new());
    let name = if file.is_stream("Book") && !file.is_stream("Workbook") { "Book" } else { "Workbook" };
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

fn packed(stream: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = CompoundFile::create_with_version(Version::V3, Cursor::new(Vec::new()))?;
    file.create_stream("Workbook")?.write_all(stream)?;
    file.flush()?;
    Ok(file.into_inner().into_inner())
}

/// The most cells that the sheets could take. `None` unless each sheet starts at a record of its own.
fn cells_spanned(stream: &[u8], hidden_rows: &mut Vec<Vec<usize>>) -> Option<usize> {
    let (mut at, mut sheet_starts, mut beginnings) = (0, Vec::new(), Vec::new());
    let mut corner = [0usize; 2];
    let number = |bytes: &[u8], start: usize, length: usize| {
        let digits = bytes.get(start..start + length)?.iter().rev();
        Some(digits.fold(0, |number, &byte| number << 8 | usize::from(byte)))
    };
    while let (Some(kind), Some(length)) = (number(stream, at, 2), number(stream, at + 2, 2)) {
        let data = &stream[at + 4..stream.len().min(at + 4 + length)];
        match kind {
            BOUND_SHEET => sheet_starts.push(number(data, 0, 4)?),
            BEGIN => beginnings.push(at),
            ROW if number(data, 12, 1).is_some_and(|flags| flags & 0x20 != 0) => {
                let sheet = sheet_starts.partition_point(|&start| start <= at).checked_sub(1)?;
                hidden_rows.resize(sheet_starts.len(), Vec::new());
                hidden_rows[sheet].push(number(data, 0, 2)? + 1);
            }
            DIMENSIONS => {
                let size = if length == 10 { 2 } else { 4 };
                let rows = number(data, size, size)?.checked_sub(number(data, 0, size)?)?;
                let columns =
                    number(data, 2 * size + 2, 2)?.checked_sub(number(data, 2 * size, 2)?.min(0xff))?;
                if (rows == 0) != (columns == 0) || rows.saturating_mul(columns) > MAX_XLS_CELLS {
                    return None;
                }
            }
            _ if CELLS.contains(&kind) => {
                // One record may hold a run of cells, each of six bytes.
                let run = if kind == 0x00bd { length / 6 } else { 0 };
                corner =
                    [corner[0].max(number(data, 0, 2)? + 1), corner[1].max(number(data, 2, 2)? + run + 1)];
            }
            _ => {}
        }
        at += 4 + length;
    }
    let are_apart = sheet_starts.is_sorted_by(|a, b| a < b)
        && sheet_starts.iter().all(|start| beginnings.binary_search(start).is_ok());
    are_apart.then(|| (corner[0] * corner[1]).saturating_mul(sheet_starts.len()))
}
