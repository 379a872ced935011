//! A sheet under one separator.

use super::rows::{Row, Rows, Separator};
use super::sheet::{Origin, Sheet};
use crate::input::Options;
use crate::input::choice::Choice;
use crate::input::coordinate;
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::number::{Notation, is_number};

/// How many rows propose the readings, which are then tried on all rows.
const SAMPLE_ROWS: usize = 100;
/// How many rows a title may have.
pub(super) const TITLE_ROWS: usize = 20;

pub(super) struct Table<'a> {
    pub sheet: &'a Sheet<'a>,
    pub options: &'a Options,
    pub separator: Separator,
    /// Whether the first row is a header, if that is no guess.
    pub has_header: Option<bool>,
    /// The first rows; never empty.
    pub sample: Vec<Row<'a>>,
    /// For each row of the sample and the one after it, a cursor that reads it next.
    cursors: Vec<Rows<'a>>,
}

impl<'a> Table<'a> {
    /// The sheet under each separator that it could have, the least likely to be part of a name first; never none.
    pub fn all(sheet: &'a Sheet<'a>, options: &'a Options) -> Parsed<Vec<Self>> {
        let chosen = options.separator.map(Separator::new).transpose()?;
        let separators = match chosen.filter(|separator| separator.is_in(&sheet.text)) {
            _ if !sheet.is_text() => vec![Separator::TAB],
            Some(separator) => vec![separator],
            None => Separator::USUAL.to_vec(),
        };
        let (mut tables, mut last_fault) = (Vec::new(), None);
        for &separator in &separators {
            match Self::new(sheet, options, separator) {
                Ok(table)
                    if tables.is_empty() && Some(&separator) == separators.last() || table.is_split() =>
                {
                    tables.push(table);
                }
                Ok(_) => {}
                Err(fault) => last_fault = Some(fault),
            }
        }
        last_fault.filter(|_| tables.is_empty()).map_or(Ok(tables), Err)
    }

    fn new(sheet: &'a Sheet<'a>, options: &'a Options, separator: Separator) -> Parsed<Self> {
        let (mut rows, has_header) = match (sheet.origin, options.header) {
            _ if sheet.is_headed() => (Rows::new(&sheet.text, 0, separator), Some(true)),
            (Origin::Columns { .. }, _) => (Rows::new(&sheet.text, 1, separator), Some(false)),
            (_, Some(line @ 1..)) => (Rows::from_line(&sheet.text, line, separator)?, Some(true)),
            (_, header) => (Rows::new(&sheet.text, 1, separator), header.map(|_| false)),
        };
        let (mut sample, mut cursors) = (Vec::new(), vec![rows.clone()]);
        while sample.len() < SAMPLE_ROWS {
            let mut row = Row::default();
            match rows.advance(&mut row) {
                Ok(true) => sample.push(row),
                Ok(false) if sample.is_empty() => {
                    return Err(Fault::unrecognised(None, "there are only comments and blank rows"));
                }
                Err(fault) if sample.is_empty() => return Err(fault),
                // A reading meets the fault again.
                _ => break,
            }
            cursors.push(rows.clone());
        }
        Ok(Self { sheet, options, separator, has_header, sample, cursors })
    }

    /// Whether the separator parts cells, and is not the comma of `1,5 2,5`, the space of `1, 2` or one of several
    /// blanks.
    fn is_split(&self) -> bool {
        let rows = || self.sample.iter().filter(|row| row.cells.len() > 1);
        let has_decimal_commas = |row: &&Row| {
            let line = row.cells.join(",");
            let words = line.split([' ', '\t', ';']);
            let is_sound =
                |word: &str| !word.contains(',') || word.matches(',').count() == 1 && is_number(word);
            words.clone().nth(1).is_some() && words.clone().all(is_sound) && !line.starts_with(',')
        };
        let width = rows().find(|row| is_data(row)).map_or(0, Row::width);
        let mixes_blanks = |row: &Row| {
            row.cells.len() < width && row.texts().flat_map(str::split_whitespace).count() == width
        };
        match self.separator {
            Separator::COMMA => 2 * rows().filter(has_decimal_commas).count() < rows().count(),
            Separator::TAB if self.sample.iter().skip_while(|row| !is_data(row)).any(mixes_blanks) => false,
            Separator::SPACES => {
                let is_padding =
                    |row: &&Row| row.texts().take(row.width() - 1).any(|cell| cell.ends_with([',', ';']));
                2 * rows().filter(is_padding).count() < rows().count()
            }
            _ => rows().next().is_some(),
        }
    }

    /// Whether the separator is the file's own.
    pub fn is_text(&self) -> bool {
        self.sheet.is_text()
    }

    /// Whether the file may have rows below the sample.
    pub fn is_cut(&self) -> bool {
        self.sample.len() == SAMPLE_ROWS
    }

    /// How many rows above this one of the sample look like data, and are as wide.
    pub fn data_above(&self, index: usize) -> usize {
        let width = self.sample[index].width();
        self.sample[..index].iter().filter(|row| is_data(row) && row.width() >= width).count()
    }

    /// The comment above a row of the sample, as cells.
    pub fn comment_above(&self, index: usize) -> Option<Row<'a>> {
        let (line, comment) = self.cursors.get(index + 1)?.comment?;
        Rows::split_line(comment, line, self.separator)
    }

    /// Calls `visit` with each row, from this row of the sample on.
    pub fn for_each(&self, start: usize, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let (mut rows, mut row) = (self.cursors[start].clone(), Row::default());
        while rows.advance(&mut row)? {
            visit(&row)?;
        }
        match rows.doubtful_comment {
            Some(line) => Err(Fault::doubt(
                Some(line),
                "this starts with # but looks like a row; to skip it put a space after the #, and to read it quote its first cell",
                [],
            )),
            None => Ok(()),
        }
    }

    /// Finds the decimal mark of the numbers in the `wanted` columns.
    pub fn notation(
        &self,
        start: usize,
        wanted: impl Fn(usize) -> bool,
        notes: &mut Notes,
    ) -> Parsed<Notation> {
        if let Some(mark) = self.options.decimal_mark {
            return Ok(if mark == ',' { Notation::Comma } else { Notation::Point });
        }
        let may_hold_commas =
            self.sheet.text.contains(if self.separator == Separator::COMMA { '"' } else { ',' });
        let is_semicolons = self.separator == Separator::SEMICOLON;
        if !may_hold_commas && !is_semicolons {
            return Ok(Notation::Point);
        }
        let mut rows = self.cursors[start].clone();
        let (mut row, mut proved, mut with_comma, mut with_point) = (Row::default(), None, false, None);
        while proved.is_none() && rows.advance(&mut row).unwrap_or(false) {
            for (_, cell) in row.texts().enumerate().filter(|&(column, _)| wanted(column)) {
                proved = proved.or_else(|| Notation::proved_by(cell));
                with_comma |= cell.contains(',');
                if with_point.is_none() && cell.contains('.') && is_number(cell) {
                    with_point = Some((row.line, quoted(cell)));
                }
            }
        }
        let notation = match (proved, with_point) {
            (Some(notation), _) => notation,
            // Semicolons are what spreadsheets write where the comma is the decimal mark.
            (None, None) if is_semicolons && with_comma => Notation::Comma,
            (None, Some((line, cell))) if is_semicolons && !with_comma => {
                let choices = [
                    Choice::of("decimals").with("decimal", '.'),
                    Choice::of("thousands").with("decimal", ','),
                ];
                return Err(Fault::doubt(
                    Some(line),
                    format!("the point in {cell} has two meanings between semicolons"),
                    choices,
                ));
            }
            (None, _) => Notation::Unsure,
        };
        if notation == Notation::Comma {
            notes.details.push("decimal commas".into());
        }
        Ok(notation)
    }

    /// The warning for a row that [looks like a comment](Row::is_like_comment), and is taken as data.
    pub fn kept_comment(&self, row: &Row) -> String {
        let place = self.sheet.place(row.line);
        format!(
            "{place} starts with # but is a full row, so it is read as data; a space after the # makes a comment"
        )
    }

    pub fn note_title(&self, rows: usize, notes: &mut Notes) {
        if rows > 0 {
            notes.details.push(format!("{} of title skipped", counted(rows, "line")));
        }
    }
}

/// Whether a row could be an edge, a point or a row of a matrix.
pub(super) fn is_data(row: &Row) -> bool {
    let filled = row.texts().filter(|cell| !cell.is_empty());
    let is_value = |cell| coordinate::rough_value(cell).is_some();
    filled.clone().any(|cell| coordinate::Pair::evident(cell).is_some())
        || match row.width() {
            0 | 1 => false,
            2 => row.texts().all(is_value),
            _ => filled.clone().any(is_value) && filled.count() > 1,
        }
}
