//! A row of a table, and its typed cells.

use std::borrow::Cow;
use std::ops::Deref;

use crate::input::Notation;

/// A blank is an empty text.
#[derive(Clone, Debug)]
pub(crate) enum Cell<'a> {
    /// It may be a number as a person has typed it.
    Text(Cow<'a, str>),
    /// The exact digits of what a workbook, JSON or a program holds as a number. Its notation is never in doubt.
    Number(&'a str),
}

impl Deref for Cell<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Number(digits) => digits,
        }
    }
}

impl<'a, T: Into<Cow<'a, str>>> From<T> for Cell<'a> {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Cell<'_> {
    /// Its notation, in a table whose texts have `of_texts`.
    pub fn notation(&self, of_texts: Notation) -> Notation {
        if matches!(self, Self::Number(_)) { Notation::Point } else { of_texts }
    }
}

/// Trimmed and unquoted cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cell<'a>>,
    /// Whether it starts with a `#` that is not in quotes.
    pub is_like_comment: bool,
    /// Whether a blank line or a comment stands above it.
    pub is_after_gap: bool,
}

impl Row<'_> {
    /// A cell, which is empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// Likewise for a column that the table may lack.
    pub fn cell_in(&self, column: Option<usize>) -> &str {
        column.map_or("", |column| self.cell(column))
    }

    /// The [notation](Cell::notation) of a cell.
    pub fn notation(&self, column: usize, of_texts: Notation) -> Notation {
        self.cells.get(column).map_or(of_texts, |cell| cell.notation(of_texts))
    }

    /// The number of cells up to the last that is filled.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells[..self.width()].iter().map(Deref::deref)
    }

    /// The numbers of a row that could count the data below it. A space may part them where none parts the data.
    pub fn counts(&self) -> Option<Vec<usize>> {
        let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let words = self.texts().flat_map(str::split_whitespace).take(3);
        words.map(|word| is_digits(word).then(|| word.parse().unwrap_or(usize::MAX))).collect()
    }
}
