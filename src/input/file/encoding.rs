//! Turns bytes into UTF-8 text with `\n` line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::input::text::line_at;
use crate::input::{Fault, Notes, Parsed, Setting, say};

/// How many bytes show the encoding, from the first that is not UTF-8.
const JUDGED_BYTES: usize = 1 << 16;

/// `chosen` is the user's encoding, which serves where the bytes have no byte-order mark and are not UTF-8.
pub(super) fn decode(bytes: Vec<u8>, chosen: Option<&str>, notes: &mut Notes) -> Parsed<String> {
    let named = |label: &str| {
        let found =
            Encoding::for_label_no_replacement(if label == "cp932" { b"sjis" } else { label.as_bytes() });
        found.ok_or_else(|| {
            Fault::new(say!(
                "{} is unknown; try such as windows-1250 or shift_jis",
                Setting::Encoding.with(label)
            ))
        })
    };
    let chosen = chosen.map(named).transpose()?;
    let (bytes, valid) = match String::from_utf8(bytes) {
        Ok(text) if chosen.is_none_or(Encoding::is_ascii_compatible) || !text.contains('\0') => {
            return tidy(text);
        }
        Ok(text) => (text.into_bytes(), 0),
        Err(error) => {
            let valid = error.utf8_error().valid_up_to();
            (error.into_bytes(), valid)
        }
    };
    let stated = Encoding::for_bom(&bytes)
        .map(|(marked, _)| marked)
        .or(chosen)
        .or_else(|| declared_in_xml(&bytes[..valid]));
    let (text, encoding, has_errors) = stated.map_or_else(|| guess(&bytes, valid, notes), Ok)?.decode(&bytes);
    if has_errors {
        return Err(Fault::new(say!(
            "the text is not valid {}; name its encoding with {}",
            encoding.name(),
            Setting::Encoding
        )));
    }
    notes.details.push(encoding.name().into());
    tidy(text.into())
}

fn guess(bytes: &[u8], first_fault: usize, notes: &mut Notes) -> Parsed<&'static Encoding> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(first_fault + JUDGED_BYTES)], false);
    let found = detector.guess(None, Utf8Detection::Deny);
    // With two encodings in one file, one name would be read as two.
    let is_utf8 = |line: &[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
    let [utf8_lines, other_lines] = [true, false].map(|wanted| {
        bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii() && is_utf8(line) == wanted).count()
    });
    if utf8_lines > if found.is_single_byte() { 0 } else { other_lines / 2 } {
        let cause = say!(
            "this line is not UTF-8, though others are; save it all as UTF-8, or give {}",
            Setting::Encoding
        );
        return Err(Fault::at(line_at(bytes, first_fault), cause));
    }
    if found != WINDOWS_1252 {
        notes.warn(say!(
            "the text is read as {}; if names look wrong, give {}",
            found.name(),
            Setting::Encoding
        ));
    }
    notes.guessed_encoding = Some(found);
    Ok(found)
}

fn declared_in_xml(ascii: &[u8]) -> Option<&'static Encoding> {
    let (declaration, _) = str::from_utf8(ascii).ok()?.strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|&found| found.is_ascii_compatible() && found != UTF_8)
}

fn tidy(mut text: String) -> Parsed<String> {
    if let Some(offset) = text.find('\0') {
        let cause = say!(
            "there is a zero byte, so this is not text; if it is UTF-16, give {}",
            Setting::Encoding.with("utf-16le")
        );
        return Err(Fault::at(line_at(text.as_bytes(), offset), cause));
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
