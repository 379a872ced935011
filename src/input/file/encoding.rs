//! Turns bytes into UTF-8 text with `\n` line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, quoted};
use crate::input::text::line_at;

/// How many lines that are not ASCII show the encoding.
const JUDGED_LINES: usize = 1000;

/// `chosen` is the value of `--encoding`, which serves where the bytes are neither UTF-8 nor UTF-16.
pub(super) fn decode(bytes: Vec<u8>, chosen: Option<&str>, notes: &mut Notes) -> Parsed<String> {
    let named = |label: &str| {
        let label = label.trim().to_ascii_lowercase();
        let found =
            Encoding::for_label_no_replacement(if label == "cp932" { b"sjis" } else { label.as_bytes() });
        found.ok_or_else(|| {
            Fault::new(format!(
                "--encoding {} is unknown; try such as windows-1250 or shift_jis",
                quoted(&label)
            ))
        })
    };
    let chosen = chosen.map(named).transpose()?;
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
    let (encoding, bytes) = match marked {
        Some(encoding) if encoding != UTF_8 => (encoding, bytes),
        _ => match String::from_utf8(bytes) {
            Ok(text) => return tidy(text),
            Err(error) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let known = chosen.or_else(|| declared_in_xml(valid));
                (known.map_or_else(|| guess(error.as_bytes(), valid.len(), notes), Ok)?, error.into_bytes())
            }
        },
    };
    notes.details.push(encoding.name().into());
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    let cause = || format!("the text is not valid {}; name its encoding with --encoding", encoding.name());
    tidy(text.ok_or_else(|| Fault::new(cause()))?.into())
}

/// A few accents cannot tell the Latin code pages apart, so those all count as Windows-1252. Other scripts show.
fn guess(bytes: &[u8], first_fault: usize, notes: &mut Notes) -> Parsed<&'static Encoding> {
    let lines =
        bytes.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii()).take(JUDGED_LINES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    lines.clone().for_each(|line| _ = detector.feed(&[line, b"\n"].concat(), false));
    let found = detector.guess(None, Utf8Detection::Deny);
    let is_latin = found.is_single_byte() && !found.encode("é").2;
    let runs = lines.clone().flat_map(|line| line.split(u8::is_ascii)).filter(|run| !run.is_empty());
    let has_other_words = 2 * runs.clone().filter(|run| run.len() == 1).count() < runs.map(<[u8]>::len).sum();
    let is_utf8 = |line: &&[u8]| str::from_utf8(line).is_ok();
    if !is_latin && has_other_words && 2 * lines.clone().filter(is_utf8).count() < lines.count() {
        notes.guessed_encoding = Some(found);
        notes
            .warnings
            .push(format!("the text is read as {}; if names look wrong, give --encoding", found.name()));
        return Ok(found);
    }
    // With both encodings in one file, one name would be read as two.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let cause =
            "this line is not UTF-8, though other text may be; save it all as UTF-8, or give --encoding";
        return Err(Fault::at(line_at(bytes, first_fault), cause));
    }
    let name = found.name();
    let doubt = format!(
        "the text is read as windows-1252, but could be {name}; if names look wrong, give --encoding"
    );
    notes.warnings.extend(
        (found.decode_without_bom_handling(bytes) != WINDOWS_1252.decode_without_bom_handling(bytes))
            .then_some(doubt),
    );
    notes.guessed_encoding = Some(WINDOWS_1252);
    Ok(WINDOWS_1252)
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
    // Text that was copied from a chat or a README may keep its fence. The lines keep their numbers.
    if text.starts_with("```")
        && let Some((first_end, last_start)) =
            text.find('\n').zip(text.trim_end().strip_suffix("\n```").map(str::len))
    {
        text = text[first_end..last_start].into();
    }
    if text.trim_start().is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    Ok(text)
}
