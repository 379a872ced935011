//! Rows in brackets that are not JSON: lists and tuples as Python, NumPy and C print them.

use crate::input::table::sheet::{Origin, Sheet, plain_number};

/// The innermost brackets as rows, if nothing but brackets, commas and perhaps an assignment stands around them.
pub(in crate::input) fn rows(text: &str) -> Option<Sheet<'static>> {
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
            sheet
                .push_row(cells.iter().map(|cell| plain_number(cell.trim().trim_matches(['"', '\'']))))
                .ok()?;
        } else if !is_punctuation(before) {
            return None;
        }
        depth = if opens { depth + 1 } else { depth.checked_sub(1)? };
        (rest, is_row_open) = (&rest[at + 1..], opens);
    }
    let is_object = text.contains(':') && text.contains('{');
    (depth == 0 && is_punctuation(rest) && !is_object && sheet.text.lines().nth(1).is_some()).then_some(sheet)
}

fn is_punctuation(text: &str) -> bool {
    text.chars().all(|character| character.is_whitespace() || character == ',' || character == ';')
}
