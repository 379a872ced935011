//! Keeps a spreadsheet from running users' text in a CSV file as a formula.
//!
//! An apostrophe before a formula makes it text. A spreadsheet that splits at semicolons or tabs does not see our quotes, so
//! for it a cell also starts after each of those, and after each line end, within a name.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serializer};

const CELL_ENDS: [char; 4] = [';', '\t', '\n', '\r'];
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// The cell for `text`.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    let inner = with_inner_cells(text, |cell| format!("'{cell}").into());
    // A name's own apostrophe gets one too, so that `'=1` does not read back as `=1`.
    if text.starts_with(['\'', '\t', '\r']) || text.trim_start().starts_with(FORMULA_STARTS) {
        format!("'{inner}").into()
    } else {
        inner
    }
}

/// Undoes [`escape`].
pub(crate) fn unescape(cell: &str) -> Cow<'_, str> {
    with_inner_cells(without_apostrophe(cell), |cell| without_apostrophe(cell).into())
}

pub(crate) fn without_apostrophe(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell)
}

/// For a field that is marked `#[serde(with = "crate::spreadsheet")]`.
pub(crate) fn serialize<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&escape(text))
}

/// A cell that [`escape`] cannot have made is taken as it is, as in stored files that have no escapes.
pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let cell = String::deserialize(deserializer)?;
    let text = unescape(&cell).into_owned();
    Ok(if escape(&text) == cell { text } else { cell })
}

/// Changes each part of `text`, but the first, that could be taken for a formula with or without its apostrophes.
fn with_inner_cells<'a>(text: &'a str, change: impl Fn(&'a str) -> Cow<'a, str>) -> Cow<'a, str> {
    if !text.contains(CELL_ENDS) {
        return text.into();
    }
    let is_padding = |character: char| character.is_whitespace() || matches!(character, '"' | '\'');
    let mut changed = String::new();
    for (index, cell) in text.split_inclusive(CELL_ENDS).enumerate() {
        if index > 0 && cell.trim_start_matches(is_padding).starts_with(FORMULA_STARTS) {
            changed.push_str(&change(cell));
        } else {
            changed.push_str(cell);
        }
    }
    changed.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_could_be_a_formula_is_changed() {
        let texts = ["=1+1", " @a", "'=1", "a=b", "a;=1+1", "a; b", "a;'b", "-a\t\"+b;'@c"];
        let cells = ["'=1+1", "' @a", "''=1", "a=b", "a;'=1+1", "a; b", "a;'b", "'-a\t'\"+b;''@c"];
        assert_eq!(texts.map(escape), cells);
    }

    #[test]
    fn no_part_of_a_cell_is_a_formula_and_each_reads_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        let alphabet = Vec::from_iter("a=+-@;\t\n\r '\",".chars());
        for _ in 0..20_000 {
            let text = String::from_iter((0..rng.usize(..7)).map(|_| alphabet[rng.usize(..alphabet.len())]));
            let cell = escape(&text);
            assert_eq!(unescape(&cell), text);
            assert!(
                !cell.split(CELL_ENDS).any(|part| part.trim_start().starts_with(FORMULA_STARTS)),
                "{cell:?}"
            );
        }
    }
}
