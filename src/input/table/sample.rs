//! A sheet under one separator, with its first rows.

use super::sheet::{Origin, Rows};
use super::splitter::{Separator, Splitter};
use crate::input::number::is_number;
use crate::input::{
    Cell, Choice, Fault, Notation, Notes, Options, Parsed, Row, Setting, Sheet, coordinate, counted, quoted,
    say,
};

/// How many rows propose the readings, which are then tried on all rows.
const SAMPLE_ROWS: usize = 100;
/// How many rows a title may have.
pub(crate) const TITLE_ROWS: usize = 20;

pub(crate) struct Table<'a> {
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
        let separators = match chosen.filter(|separator| sheet.is_text() && separator.is_in(&sheet.text)) {
            Some(separator) => vec![separator],
            None => sheet.separators().to_vec(),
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

    pub fn new(sheet: &'a Sheet<'a>, options: &'a Options, separator: Separator) -> Parsed<Self> {
        let (first_line, has_header) = match (sheet.origin, options.header) {
            _ if sheet.is_headed() => (0, Some(true)),
            (Origin::Columns { .. }, _) => (0, Some(false)),
            (_, header) => (header.unwrap_or(0), header.map(|line| line > 0)),
        };
        let mut rows = sheet.rows(first_line, separator);
        if first_line > 0 {
            if let Rows::Split(splitter) = &mut rows {
                splitter.uncomment();
            }
            if rows.clone().next_row().is_none_or(|row| row.line != first_line) {
                return Err(Fault::new(say!(
                    "{} names a line that is blank or past the end",
                    Setting::Header.with(first_line)
                )));
            }
        }
        let (mut sample, mut cursors) = (Vec::new(), vec![rows.clone()]);
        while sample.len() < SAMPLE_ROWS {
            let mut row = Row::default();
            match rows.advance(&mut row) {
                Ok(true) => sample.push(row),
                Ok(false) if sample.is_empty() => {
                    return Err(Fault::new("there are only comments and blank rows").unrecognised());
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
            let line = Vec::from_iter(row.cells.iter().map(|cell| &**cell)).join(",");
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
        let Rows::Split(splitter) = self.cursors.get(index + 1)? else { return None };
        let (line, comment) = splitter.comment?;
        Splitter::split_line(comment, line, self.separator)
    }

    /// Calls `visit` with each row, from this row of the sample on.
    pub fn for_each(&self, start: usize, visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let mut rows = self.cursors[start].clone();
        rows.for_each(visit)?;
        if let Rows::Split(Splitter { doubtful_comment: Some(line), .. }) = rows {
            let advice = "to skip it put a space after the #, and to read it quote its first cell";
            return Err(
                Fault::at(line, format!("this starts with # but looks like a row; {advice}")).offering([])
            );
        }
        Ok(())
    }

    /// Finds the decimal mark of the texts in the `wanted` columns.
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
            for (column, cell) in row.cells.iter().enumerate() {
                if !wanted(column) || matches!(cell, Cell::Number(_)) {
                    continue;
                }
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
                return Err(Fault::at(
                    line,
                    format!("the point in {cell} has two meanings between semicolons"),
                )
                .offering([
                    Choice::new("decimals", [Setting::Decimal.with('.')]),
                    Choice::new("thousands", [Setting::Decimal.with(',')]),
                ]));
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
pub(crate) fn is_data(row: &Row) -> bool {
    let filled = row.texts().filter(|cell| !cell.is_empty());
    let is_value = |cell| coordinate::rough_value(cell).is_some();
    filled.clone().any(|cell| coordinate::Pair::evident(cell).is_some())
        || match row.width() {
            0 | 1 => false,
            2 => row.texts().all(is_value),
            _ => filled.clone().any(is_value) && filled.count() > 1,
        }
}
