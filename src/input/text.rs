//! Turns a file into UTF-8 text with `\n` line ends, however it was packed and encoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::description::Notes;
use super::error::{Fault, Parsed};
use super::limits::{MAX_BYTES, MAX_LINE_BYTES};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// The first bytes of files that people mistake for text, and what to tell them.
const FOREIGN_KINDS: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (b"BZh91AY", "packed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"),
    (GZIP_MAGIC, "packed with gzip twice; unpack it once"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
    (b"version https://git-lfs", "a Git LFS pointer; run `git lfs pull`"),
];

/// Opens a file, or standard input for `-`.
pub(super) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) })
}

pub(super) fn load(source: io::Result<impl Read>, notes: &mut Notes) -> Parsed<String> {
    let mut source = source.map_err(unreadable)?;
    let mut magic = Vec::new();
    source.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut magic).map_err(unreadable)?;
    let whole = magic.as_slice().chain(source);
    let bytes = if magic == GZIP_MAGIC {
        notes.details.push("gzip".into());
        let damaged = |error| Fault::new(format!("the gzip data is damaged or cut short: {error}"));
        read_within(MultiGzDecoder::new(whole), MAX_BYTES, MAX_LINE_BYTES, damaged)?
    } else {
        read_within(whole, MAX_BYTES, MAX_LINE_BYTES, unreadable)?
    };
    tidy(decode(bytes, notes)?)
}

fn unreadable(error: io::Error) -> Fault {
    Fault::new(format!("cannot be read: {error}"))
}

/// Reads in pieces, so that an endless or inflated source is refused as it passes a limit.
pub(super) fn read_within(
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
        if source.by_ref().take(PIECE as u64).read_to_end(&mut bytes).map_err(&explain)? == 0 {
            return Ok(bytes);
        }
        if bytes.len() > max_bytes {
            return Err(Fault::new(format!("the text is over the limit of {} MiB", max_bytes >> 20)));
        }
        let piece = &bytes[start..];
        if start + piece.iter().position(is_line_end).unwrap_or(piece.len()) - line_start > max_line_bytes {
            let cause = format!("the line is over the limit of {} MiB", max_line_bytes >> 20);
            return Err(Fault::at(line_at(&bytes, line_start), cause));
        }
        line_start = piece.iter().rposition(is_line_end).map_or(line_start, |end| start + end + 1);
    }
}

fn decode(bytes: Vec<u8>, notes: &mut Notes) -> Parsed<String> {
    if let Some((_, kind)) = FOREIGN_KINDS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Fault::new(format!("the file is {kind}")));
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
    let (encoding, bytes) = match marked {
        Some(encoding) if encoding != UTF_8 => (encoding, bytes),
        _ => match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                // With both encodings in one file, one name would be read as two.
                if error.as_bytes().utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
                    && declared_in_xml(valid).is_none()
                {
                    let cause =
                        "this line is not UTF-8, though other text in the file is; save it all as UTF-8";
                    return Err(Fault::at(line_at(valid, valid.len()), cause));
                }
                (declared_in_xml(valid).unwrap_or(WINDOWS_1252), error.into_bytes())
            }
        },
    };
    notes.details.push(encoding.name().into());
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    text.map(Into::into).ok_or_else(|| Fault::new(format!("the text is not valid {}", encoding.name())))
}

/// In UTF-16, digits and separators have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 8 && odd > 4 * even => Some(UTF_16LE),
        (even, odd) if even > head.len() / 8 && even > 4 * odd => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_in_xml(ascii: &[u8]) -> Option<&'static Encoding> {
    let (declaration, _) = str::from_utf8(ascii).ok()?.strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|&found| found.is_ascii_compatible() && found != UTF_8)
}

fn tidy(mut text: String) -> Parsed<String> {
    if let Some(offset) = text.find('\0') {
        return Err(Fault::at(line_at(text.as_bytes(), offset), "there is a zero byte, so this is not text"));
    }
    // Files joined with `cat` have byte-order marks inside, and macOS may split accents off letters.
    if !text.is_ascii() && (text.contains('\u{feff}') || !is_nfc(&text)) {
        text = text.chars().filter(|&character| character != '\u{feff}').nfc().collect();
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    if text.trim_start().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    Ok(text)
}

/// The number of the line that holds this byte.
pub(super) fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// The lines that are not blank, trimmed, with their numbers.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}
