//! Yes and no, as tables spell them.

const YES: &[&str] = &[
    "true",
    "t",
    "yes",
    "y",
    "x",
    "wahr",
    "ja",
    "waar",
    "vrai",
    "oui",
    "verdadero",
    "verdadeiro",
    "vero",
    "si",
    "sí",
    "sim",
];
const NO: &[&str] =
    &["false", "f", "no", "n", "falsch", "nein", "onwaar", "nee", "faux", "non", "falso", "não"];
const BLANK: &[&str] = &["", "-", "unknown", "none", "null", "nan", "na", "<na>", "n/a"];

/// `None` for any other word. Numbers mean different things in different columns, so they are left to the caller.
pub(super) fn of_word(word: &str) -> Option<bool> {
    if is_any(word, YES) { Some(true) } else { is_any(word, NO).then_some(false) }
}

/// Whether a cell says nothing.
pub(super) fn is_blank(cell: &str) -> bool {
    is_any(cell, BLANK)
}

/// In any letter case.
pub(super) fn is_any(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
