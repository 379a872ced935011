//! Rows in brackets that are not JSON: lists and tuples as Python, NumPy and C print them.

use crate::input::table::sheet::Origin;
use crate::input::{Cell, Sheet};

/// The innermost brackets as rows, if nothing but brackets, commas and perhaps an assignment stands around them.
pub(crate) fn rows(text: &str) -> Option<Sheet<'static>> {
    let (prefix, mut rest) = text.split_at(text.bytes().take(200).position(|byte| b"([{".contains(&byte))?);
    let prefix = prefix.trim().trim_end_matches("array").trim_end_matches("np.").trim_end();
    if !prefix.is_empty() && !prefix.ends_with('=') {
        return None;
    }
    let (mut sheet, mut depth, mut is_row_open) = (Sheet::empty("", Origin::Lists), 0usize, false);
    while let Some(at) = rest.find(['(', '[', '{', ')', ']', '}']) {
        let (before, opens) = (&rest[..at], rest[at..].starts_with(['(', '[', '{']));
        if is_row_open && !opens {
            let cells = before.trim().trim_end_matches(',');
            let cells = if cells.contains(',') {
                Vec::from_iter(cells.split(','))
            } else {
                cells.split_whitespace().collect()
            };
            sheet.push_row(cells.into_iter().map(cell)).ok()?;
        } else if !is_punctuation(before) {
            return None;
        }
        depth = if opens { depth + 1 } else { depth.checked_sub(1)? };
        (rest, is_row_open) = (&rest[at + 1..], opens);
    }
    let is_object = text.contains(':') && text.contains('{');
    (depth == 0 && is_punctuation(rest) && !is_object && sheet.row_count() > 1).then_some(sheet)
}

fn cell(text: &str) -> Cell<'_> {
    let text = text.trim();
    if text.parse::<f64>().is_ok() { Cell::Number(text) } else { text.trim_matches(['"', '\'']).into() }
}

fn is_punctuation(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || character == ',' || character == ';')
}
