//! The text of one table. Workbooks, JSON and map files are written out as such text, so that one reader judges all.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::input::error::{Fault, Parsed, quoted};
use crate::input::limits::MAX_BYTES;

/// Where the rows of a table came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Origin {
    /// The lines of a file.
    Text,
    /// The rows of a workbook, with tabs between their cells.
    Workbook,
    /// A workbook that has each line of a text file in one cell.
    PastedText,
    /// A list of lists, with tabs between their cells.
    Lists,
    /// A list of objects, likewise. Their keys are a header, which counts as row 0.
    Records,
    /// Columns that a program holds, likewise with any headings as row 0.
    Columns { has_headings: bool },
}

#[derive(Clone, Debug)]
pub(in crate::input) struct Sheet<'a> {
    /// The name of a workbook's sheet, or the path of a JSON member. Empty if the file has no other.
    pub name: String,
    pub text: Cow<'a, str>,
    pub origin: Origin,
    /// What a program calls each row of its columns, if it has said.
    pub row_names: Vec<String>,
    /// Of the rows of a workbook that are filled.
    pub first_hidden_row: Option<usize>,
}

impl<'a> Sheet<'a> {
    pub fn of_text(text: &'a str) -> Self {
        Self { text: text.into(), ..Self::empty("", Origin::Text) }
    }

    pub fn empty(name: impl Into<String>, origin: Origin) -> Self {
        Self {
            name: name.into(),
            text: Cow::default(),
            origin,
            row_names: Vec::new(),
            first_hidden_row: None,
        }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.origin, Origin::Text | Origin::PastedText)
    }

    /// Whether the first row is sure to hold headings, and no data. [`Sheet::place`] takes it as line 0.
    pub fn is_headed(&self) -> bool {
        matches!(self.origin, Origin::Records | Origin::Columns { has_headings: true })
    }

    pub fn push_row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Parsed<()> {
        let text = self.text.to_mut();
        for (column, cell) in cells.into_iter().enumerate() {
            let cell = cell.as_ref();
            text.extend((column > 0).then_some('\t'));
            // A row keeps to one line, so that the two have one number.
            let flat = match cell.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
                true => Cow::from(cell),
                false => {
                    cell.nfc().map(|character| if character.is_control() { ' ' } else { character }).collect()
                }
            };
            if self.origin != Origin::PastedText && flat.trim_start().starts_with(['"', '#']) {
                text.extend(["\"", &flat.replace('"', "\"\""), "\""]);
            } else {
                text.push_str(&flat);
            }
            if text.len() > MAX_BYTES {
                return Err(Fault::new(format!("the cells are over the limit of {} MiB", MAX_BYTES >> 20)));
            }
        }
        text.push('\n');
        Ok(())
    }

    /// Likewise for a row that must not be passed over as blank.
    pub fn push_filled_row(&mut self, cells: &[&str]) -> Parsed<()> {
        let is_blank = cells.iter().all(|cell| cell.trim().is_empty());
        self.push_row(cells.iter().map(|&cell| if is_blank { "null" } else { cell }))
    }

    /// "line 7", or what else the user calls it.
    pub fn place(&self, line: usize) -> String {
        match self.origin {
            Origin::Text => format!("line {line}"),
            Origin::Workbook | Origin::PastedText => format!("row {line}"),
            Origin::Records if line == 0 => "its keys".into(),
            Origin::Columns { .. } if line == 0 => "its headings".into(),
            Origin::Columns { .. } => format!("row {}", line - 1),
            Origin::Lists | Origin::Records => format!("entry {line}"),
        }
    }

    /// Restates where a fault lies in the terms of the file.
    pub fn locate(&self, fault: Fault) -> Fault {
        if self.origin == Origin::Text {
            return fault;
        }
        let name = (!self.name.is_empty()).then(|| quoted(&self.name));
        let places = Vec::from_iter(name.into_iter().chain(fault.line.map(|line| self.place(line))));
        let colon = if places.is_empty() { "" } else { ": " };
        Fault { line: None, cause: format!("{}{colon}{}", places.join(", "), fault.cause), ..fault }
    }
}

/// A number that a program wrote. Text cells beside it may have decimal commas, so `1.234` must not pass for 1234.
pub(in crate::input) fn plain_number(text: &str) -> Cow<'_, str> {
    match text.split_once('.') {
        Some((_, decimals)) if decimals.len() == 3 && decimals.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{text}0").into()
        }
        _ => text.into(),
    }
}
