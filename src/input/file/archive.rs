//! Zip archives: workbooks, KMZ, and single files that were packed.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::hidden_rows;
use super::hidden_rows::HiddenRows;
use crate::input::limits::MAX_ARCHIVE_FILES;
use crate::input::{Fault, Parsed, Spelling, listed};

pub(crate) enum Archive {
    Workbook(HiddenRows),
    File(Vec<u8>),
}

/// Unpacks every part once, and to no more than its declared size, as that may be false.
pub(crate) fn open(bytes: &[u8], max_bytes: usize) -> Parsed<Archive> {
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::foreign("the zip archive or workbook is damaged or cut short", error)
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    if archive.len() > MAX_ARCHIVE_FILES {
        return Err(Fault::new(format!("the archive has over {MAX_ARCHIVE_FILES} files")));
    }
    let mut declared_bytes = 0;
    for index in 0..archive.len() {
        declared_bytes += u128::from(archive.by_index_raw(index).map_err(|error| damaged(&error))?.size());
    }
    if declared_bytes > max_bytes as u128 {
        return Err(Fault::new(format!("unpacked, the file is over the limit of {} MiB", max_bytes >> 20)));
    }
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name = String::from_utf8_lossy(file.name_raw()).to_lowercase();
        let size = file.size();
        let mut content = Vec::new();
        if content.try_reserve_exact(size as usize + 1).is_err() {
            return Err(Fault::new(format!("there is no memory to unpack {} MiB", size >> 20)));
        }
        if file.take(size + 1).read_to_end(&mut content).map_err(|error| damaged(&error))? as u64 > size {
            return Err(damaged(&"a part is longer than it declares"));
        }
        files.extend((!name.ends_with('/') && !name.starts_with("__macosx")).then_some((name, content)));
    }
    let has = |ending: &str| files.iter().any(|(name, _)| name.ends_with(ending));
    if has("workbook.xml") {
        return match files.iter().any(|(_, content)| overstates_strings(content)) {
            true => Err(damaged(&"it declares more strings than it has")),
            false => hidden_rows::find(&files)
                .map(Archive::Workbook)
                .map_err(|fault| damaged(&fault.cause.spelt(Spelling::default()))),
        };
    }
    let others = [
        ("workbook.bin", "a binary workbook; save it as .xlsx or CSV"),
        ("content.xml", "an OpenDocument file; save it as .xlsx or CSV"),
        (".shp", "a shapefile; save it as GeoJSON"),
    ];
    if let Some((_, kind)) = others.iter().find(|(ending, _)| has(ending)) {
        return Err(Fault::new(format!("the file is {kind}")));
    }
    // The other files of a KMZ are pictures, and maps that its main file links to.
    if let Some(main) = ["doc.kml", ".kml"].into_iter().find(|ending| has(ending)) {
        files.retain(|(name, _)| name.ends_with(main));
    }
    match <[_; 1]>::try_from(files) {
        Ok([(_, content)]) => Ok(Archive::File(content)),
        Err(files) => Err(Fault::new(format!(
            "the zip archive holds {}; unpack the file to read",
            listed(files.iter().map(|(name, _)| name))
        ))),
    }
}

/// The workbook reader sets memory aside for as many strings as a part declares.
fn overstates_strings(part: &[u8]) -> bool {
    const ATTRIBUTE: &[u8] = b"uniqueCount";
    (0..part.len()).filter(|&at| part[at..].starts_with(ATTRIBUTE)).any(|at| {
        let value = part[at + ATTRIBUTE.len()..].iter().skip_while(|byte| b"=\"'+ \t\r\n".contains(byte));
        let digits = value.take_while(|byte| byte.is_ascii_digit());
        digits.fold(0usize, |count, digit| count.saturating_mul(10).saturating_add(usize::from(digit - b'0')))
            > part.len()
    })
}
