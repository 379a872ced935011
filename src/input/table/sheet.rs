//! One table: a text that is yet to be split, or the typed cells of a workbook, of JSON, of XML or of a program.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::splitter::{Separator, Splitter};
use crate::input::{Cell, Fault, Parsed, Row, limits, quoted};

/// Where each record has few of all the keys, as with OpenStreetMap's tags, only this many and those that matter are kept.
const USUAL_KEYS: usize = 100;

/// Where the rows of a table came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The lines of a file.
    #[default]
    Text,
    /// A workbook that has each line of a text file in one cell.
    PastedText,
    Workbook,
    /// A list of lists.
    Lists,
    /// A list of objects, whose keys are the headings.
    Records,
    /// The properties of a map's features, likewise.
    Features,
    /// The attributes of XML elements, likewise. Each row has the line of its element.
    Elements,
    /// Columns that a program holds.
    Columns {
        has_headings: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet<'a> {
    /// The name of a workbook's sheet, or the path of a JSON member. Empty if the file has no other.
    pub name: String,
    pub origin: Origin,
    /// The text to split, or the filled cells one after another.
    pub text: Cow<'a, str>,
    cells: Vec<StoredCell>,
    rows: Vec<StoredRow>,
    /// If it [is headed](Sheet::is_headed). They count as line 0.
    pub headings: Vec<String>,
    columns: FxHashMap<String, usize>,
    /// What stands in some columns where a row has nothing.
    pub defaults: Vec<(usize, String)>,
    /// What a program calls each row of its columns, if it has said.
    pub row_names: Vec<String>,
    /// Of the rows of a workbook that are filled.
    pub first_hidden_row: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct StoredCell {
    /// Where its text ends, and that of the next begins.
    end: u32,
    column: u32,
    is_number: bool,
}

#[derive(Clone, Copy, Debug)]
struct StoredRow {
    line: usize,
    /// The index past its last cell.
    end: usize,
    length: usize,
}

impl<'a> Sheet<'a> {
    pub fn of_text(text: impl Into<Cow<'a, str>>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    pub fn empty(name: impl Into<String>, origin: Origin) -> Self {
        Self { name: name.into(), origin, ..Self::default() }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.origin, Origin::Text | Origin::PastedText)
    }

    /// Whether it is sure to have headings.
    pub fn is_headed(&self) -> bool {
        matches!(
            self.origin,
            Origin::Records | Origin::Features | Origin::Elements | Origin::Columns { has_headings: true }
        )
    }

    pub fn row_count(&self) -> usize {
        if self.is_text() { self.text.lines().count() } else { self.rows.len() }
    }

    /// The column with this heading, which is added if it is new.
    pub fn column(&mut self, heading: &str) -> usize {
        if !self.columns.contains_key(heading) {
            self.columns.insert(heading.into(), self.headings.len());
            self.headings.push(flat(heading).trim().into());
        }
        self.columns[heading]
    }

    /// Adds a cell to the row that is not yet [ended](Sheet::end_row). Of two in one column, the first counts.
    pub fn put(&mut self, column: usize, cell: &Cell) {
        let text = flat(cell);
        if !text.trim().is_empty() {
            self.text.to_mut().push_str(text.trim());
            let is_number = matches!(cell, Cell::Number(_));
            self.cells.push(StoredCell { end: self.text.len() as u32, column: column as u32, is_number });
        }
    }

    pub fn put_under(&mut self, heading: &str, cell: &Cell) {
        let column = self.column(heading);
        self.put(column, cell);
    }

    /// The `length` of a row counts its blank cells too. Under headings it is theirs, if that is greater.
    pub fn end_row(&mut self, line: usize, length: usize) -> Parsed<()> {
        self.rows.push(StoredRow { line, end: self.cells.len(), length });
        limits::check(length.max(self.headings.len()), limits::MAX_COLUMNS, "columns", line)?;
        if self.text.len() > limits::MAX_BYTES {
            return Err(Fault::new(format!(
                "the cells are over the limit of {} MiB",
                limits::MAX_BYTES >> 20
            )));
        }
        Ok(())
    }

    pub fn push_row<'c>(&mut self, cells: impl IntoIterator<Item = Cell<'c>>) -> Parsed<()> {
        let mut length = 0;
        for cell in cells {
            self.put(length, &cell);
            length += 1;
        }
        self.end_row(self.rows.len() + 1, length)
    }

    /// If most cells are blank, drops the later columns, but for those whose headings matter.
    pub fn without_rare_columns(mut self, matters: impl Fn(&str) -> bool) -> Self {
        let width = self.headings.len();
        if width <= USUAL_KEYS || width * self.rows.len() <= 4 * self.cells.len() {
            return self;
        }
        let later = (USUAL_KEYS..width).filter(|&column| matters(&self.headings[column])).take(USUAL_KEYS);
        let kept = Vec::from_iter((0..USUAL_KEYS).chain(later));
        let renumbered = |column: usize| kept.binary_search(&column).unwrap_or(width);
        for cell in &mut self.cells {
            cell.column = renumbered(cell.column as usize) as u32;
        }
        for (column, _) in &mut self.defaults {
            *column = renumbered(*column);
        }
        self.headings = kept.iter().map(|&column| self.headings[column].clone()).collect();
        self
    }

    /// Those under which it could be split, the least likely to be part of a name first.
    pub fn separators(&self) -> &'static [Separator] {
        if self.is_text() { &Separator::USUAL } else { &[Separator::NONE] }
    }

    /// A cursor from this line on.
    pub fn rows(&self, line: usize, separator: Separator) -> Rows<'_> {
        if self.is_text() {
            return Rows::Split(Splitter::from_line(&self.text, line.max(1), separator));
        }
        let next = self.rows.partition_point(|row| row.line < line);
        Rows::Stored { sheet: self, is_at_headings: line == 0 && self.is_headed(), next }
    }

    fn fill<'s>(&'s self, row: &mut Row<'s>, index: usize) {
        let StoredRow { line, end, length } = self.rows[index];
        let above = index.checked_sub(1).map(|above| self.rows[above]);
        row.line = line;
        row.is_after_gap = self.origin == Origin::Workbook && line > above.map_or(0, |above| above.line) + 1;
        row.cells.clear();
        row.cells.resize(length.max(self.headings.len()), Cell::from(""));
        let stored = (above.map_or(0, |above| above.end)..end).rev().map(|index| {
            let StoredCell { end, column, is_number } = self.cells[index];
            let start = index.checked_sub(1).map_or(0, |before| self.cells[before].end);
            let text = &self.text[start as usize..end as usize];
            (column as usize, if is_number { Cell::Number(text) } else { text.into() })
        });
        for (column, cell) in
            self.defaults.iter().map(|(column, text)| (*column, text.as_str().into())).chain(stored)
        {
            if let Some(place) = row.cells.get_mut(column) {
                *place = cell;
            }
        }
    }

    /// What the user calls its columns.
    pub fn column_noun(&self) -> [&'static str; 2] {
        match self.origin {
            Origin::Features => ["property", "properties"],
            Origin::Elements => ["attribute", "attributes"],
            _ => ["column", "columns"],
        }
    }

    /// "line 7", or what else the user calls it.
    pub fn place(&self, line: usize) -> String {
        match (self.origin, line) {
            (Origin::Columns { .. }, 0) => "its headings".into(),
            (_, 0) => "its keys".into(),
            (Origin::Text | Origin::Elements, _) => format!("line {line}"),
            (Origin::Workbook | Origin::PastedText, _) => format!("row {line}"),
            (Origin::Columns { .. }, _) => format!("row {}", line - 1),
            (Origin::Lists | Origin::Records, _) => format!("entry {line}"),
            (Origin::Features, _) => format!("feature {line}"),
        }
    }

    /// Restates where a fault lies in the terms of the file.
    pub fn locate(&self, fault: Fault) -> Fault {
        match (self.origin, fault.line, self.name.as_str()) {
            (Origin::Elements | Origin::Features, Some(0), _) => Fault { line: None, ..fault },
            (Origin::Text | Origin::Elements, ..) | (_, None, "") => fault,
            (_, None, name) => fault.within(quoted(name)),
            (_, Some(line), "") => fault.within(self.place(line)),
            (_, Some(line), name) => fault.within(format!("{}, {}", quoted(name), self.place(line))),
        }
    }
}

/// Composed and on one line, as the cells of a text file are.
pub(crate) fn flat(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        return text.into();
    }
    text.nfc().map(|character| if character.is_control() { ' ' } else { character }).collect()
}

/// A cursor over the rows of a sheet.
#[derive(Clone)]
pub(crate) enum Rows<'a> {
    Split(Splitter<'a>),
    Stored { sheet: &'a Sheet<'a>, is_at_headings: bool, next: usize },
}

impl<'a> Rows<'a> {
    /// Reads the next row into `row`, if there is one.
    pub fn advance(&mut self, row: &mut Row<'a>) -> Parsed<bool> {
        match self {
            Self::Split(splitter) => return splitter.advance(row),
            Self::Stored { sheet, is_at_headings: is_at_headings @ true, .. } => {
                *row = Row {
                    cells: sheet.headings.iter().map(|it| it.as_str().into()).collect(),
                    ..Row::default()
                };
                *is_at_headings = false;
            }
            Self::Stored { sheet, next, .. } if *next == sheet.rows.len() => return Ok(false),
            Self::Stored { sheet, next, .. } => {
                sheet.fill(row, *next);
                *next += 1;
            }
        }
        Ok(true)
    }

    /// The next row, unless there is none or it is malformed.
    pub fn next_row(&mut self) -> Option<Row<'a>> {
        let mut row = Row::default();
        self.advance(&mut row).ok()?.then_some(row)
    }

    /// Calls `visit` with each of the remaining rows.
    pub fn for_each(&mut self, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let mut row = Row::default();
        while self.advance(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }
}
