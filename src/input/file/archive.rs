//! Zip archives: workbooks, KMZ, and single files that were packed.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::input::error::{Fault, Parsed, listed};
use crate::input::limits::MAX_ARCHIVE_FILES;

pub(in crate::input) enum Archive {
    Workbook,
    File(Vec<u8>),
}

/// Unpacks every part once, as the sizes that an archive declares may be false.
pub(in crate::input) fn open(bytes: &[u8], max_bytes: usize) -> Parsed<Archive> {
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::foreign("the zip archive or workbook is damaged or cut short", error)
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    if archive.len() > MAX_ARCHIVE_FILES {
        return Err(Fault::new(format!("the archive has over {MAX_ARCHIVE_FILES} files")));
    }
    let (mut files, mut left) = (Vec::new(), max_bytes);
    for index in 0..archive.len() {
        let (file, mut content) = (archive.by_index(index).map_err(|error| damaged(&error))?, Vec::new());
        let name = String::from_utf8_lossy(file.name_raw()).to_lowercase();
        file.take(left as u64 + 1).read_to_end(&mut content).map_err(|error| damaged(&error))?;
        let too_large =
            || Fault::new(format!("unpacked, the file is over the limit of {} MiB", max_bytes >> 20));
        left = left.checked_sub(content.len()).ok_or_else(too_large)?;
        files.extend((!name.ends_with('/') && !name.starts_with("__macosx")).then_some((name, content)));
    }
    let has = |ending: &str| files.iter().any(|(name, _)| name.ends_with(ending));
    if has("workbook.xml") {
        return match files.iter().any(|(_, content)| overstates_strings(content)) {
            true => Err(damaged(&"it declares more strings than it has")),
            false => Ok(Archive::Workbook),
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
    if has(".kml") {
        files.retain(|(name, _)| name.ends_with(".kml"));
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
