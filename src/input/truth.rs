//! Yes and no, as tables spell them.

use super::number::rough_value;
use super::{Fault, Parsed, Setting, quoted, say};

const YES: &str = "true t yes y x wahr ja waar vrai oui verdadero verdadeiro vero si sí sim";
const NO: &str = "false f no n falsch nein onwaar nee faux non falso não";
const BLANK: &[&str] = &["", "-", "unknown", "none", "null", "nan", "na", "<na>", "n/a"];

/// `None` for any other word. Numbers mean different things in different columns, so they are left to the caller.
pub(crate) fn of_word(word: &str) -> Option<bool> {
    let is_among = |words: &str| words.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    if is_among(YES) { Some(true) } else { is_among(NO).then_some(false) }
}

/// Whether a cell says nothing.
pub(crate) fn is_blank(cell: &str) -> bool {
    is_any(cell, BLANK)
}

/// In any letter case.
pub(crate) fn is_any(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Whether a cell of the column of required edges says yes.
pub(crate) fn is_marked(cell: &str, line: usize) -> Parsed<bool> {
    let word = cell.trim().to_lowercase();
    match (of_word(&word), rough_value(&word)) {
        (Some(truth), _) => Ok(truth),
        _ if word == "required" => Ok(true),
        _ if word == "optional" || is_blank(&word) => Ok(false),
        (_, Some(value @ (0.0 | 1.0 | -1.0))) => Ok(value != 0.0),
        _ => Err(Fault::at(
            line,
            say!("{} takes yes or no, true or false, 1 or 0, and not {}", Setting::Required, quoted(cell)),
        )),
    }
}
