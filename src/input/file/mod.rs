//! Opens a file and finds its text or its sheets, however it was packed and encoded.

pub(crate) mod archive;
pub(crate) mod encoding;
mod hidden_rows;
mod workbook;
mod xls;
pub(crate) mod xml;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use archive::Archive;
use flate2::read::MultiGzDecoder;

use super::limits::{MAX_ARCHIVE_BYTES, MAX_BYTES, MAX_LINE_BYTES};
use super::text::line_at;
use super::{Fault, Notes, Parsed, Sheet, Values, foreign};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const XLS_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";
/// Few texts are over this many times as long as their gzip data.
const USUAL_PACKING: usize = 8;

pub(crate) enum Content {
    /// In UTF-8, with `\n` line ends.
    Text(String),
    /// Those of a workbook, or the one table that a program holds.
    Sheets(Vec<Sheet<'static>>),
    /// What a program holds, unless that is a table.
    Values(Values),
}

/// Opens a file, or standard input for `-`. One that is known to be too large is refused unread.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_BYTES as u64 {
        let cause = format!(
            "the file has {} MiB, which is over the limit of {} MiB",
            size.div_ceil(1 << 20),
            MAX_BYTES >> 20
        );
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
    }
    Ok(Box::new(file))
}

pub(crate) fn load(
    source: io::Result<impl Read>,
    encoding: Option<&str>,
    notes: &mut Notes,
) -> Parsed<Content> {
    let mut source = source.map_err(unreadable)?;
    let mut magic = Vec::new();
    source.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut magic).map_err(unreadable)?;
    let whole = magic.as_slice().chain(source);
    let mut bytes = if magic == GZIP_MAGIC {
        notes.details.push("gzip".into());
        gunzip(&read_within(whole, MAX_BYTES, usize::MAX, unreadable)?, MAX_BYTES)?
    } else {
        read_within(whole, MAX_BYTES, MAX_LINE_BYTES, unreadable)?
    };
    if bytes.starts_with(XLS_MAGIC) {
        return workbook::read_xls(&bytes).map(Content::Sheets);
    }
    if bytes.starts_with(ZIP_MAGIC) {
        bytes = match archive::open(&bytes, MAX_ARCHIVE_BYTES)? {
            Archive::Workbook(hidden_rows) => {
                return workbook::read_xlsx(&bytes, &hidden_rows).map(Content::Sheets);
            }
            Archive::File(unpacked) => unpacked,
        };
        notes.details.push("zip".into());
    }
    match foreign::of_bytes(&bytes) {
        Some(advice) => Err(Fault::new(advice)),
        None => encoding::decode(bytes, encoding, notes).map(Content::Text),
    }
}

fn unreadable(error: io::Error) -> Fault {
    Fault::new(format!("cannot be read: {error}"))
}

/// Data that unpacks to far more than text usually does is first measured, so that it takes no memory to refuse.
pub(crate) fn gunzip(packed: &[u8], max_bytes: usize) -> Parsed<Vec<u8>> {
    let damaged = |error| Fault::new(format!("the gzip data is damaged or cut short: {error}"));
    let usual_bytes = (USUAL_PACKING * packed.len()).min(max_bytes);
    let mut source = MultiGzDecoder::new(packed);
    let start = read_within(source.by_ref().take(usual_bytes as u64), max_bytes, MAX_LINE_BYTES, damaged)?;
    let room = (max_bytes - start.len()) as u64;
    match io::copy(&mut source.take(room + 1), &mut io::sink()).map_err(damaged)? {
        0 => Ok(start),
        more if more > room => Err(too_large(max_bytes)),
        _ => {
            drop(start);
            read_within(MultiGzDecoder::new(packed), max_bytes, MAX_LINE_BYTES, damaged)
        }
    }
}

fn too_large(max_bytes: usize) -> Fault {
    Fault::new(format!("the text is over the limit of {} MiB", max_bytes >> 20))
}

/// Reads in pieces, so that an endless source is refused as it passes a limit.
pub(crate) fn read_within(
    mut source: impl Read,
    max_bytes: usize,
    max_line_bytes: usize,
    explain: impl Fn(io::Error) -> Fault,
) -> Parsed<Vec<u8>> {
    const PIECE: usize = 1 << 20;
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let (mut bytes, mut line_start) = (Vec::new(), 0);
    loop {
        let start = bytes.len();
        if bytes.try_reserve(PIECE).is_err() {
            return Err(Fault::new(format!(
                "there is no memory for more than {} MiB of the text",
                start >> 20
            )));
        }
        if source.by_ref().take(PIECE as u64).read_to_end(&mut bytes).map_err(&explain)? == 0 {
            return Ok(bytes);
        }
        if bytes.len() > max_bytes {
            return Err(too_large(max_bytes));
        }
        let piece = &bytes[start..];
        if start + piece.iter().position(is_line_end).unwrap_or(piece.len()) - line_start > max_line_bytes {
            let cause = format!("the line is over the limit of {} MiB", max_line_bytes >> 20);
            return Err(Fault::at(line_at(&bytes, line_start), cause));
        }
        line_start = piece.iter().rposition(is_line_end).map_or(line_start, |end| start + end + 1);
    }
}
