//! Splits text into rows of cells.
//!
//! The csv crate cannot split on runs of spaces, and lets a stray quote swallow the following rows.

use std::borrow::Cow;
use std::fmt;

use crate::input::limits::MAX_COLUMNS;
use crate::input::names::SPREADSHEET_ERRORS;
use crate::input::number::{is_number, starts_with_digit};
use crate::input::{Cell, Fault, Parsed, Row, Setting, limits, say};

/// The character between cells. A space stands for any run of spaces and tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Separator(u8);

impl Separator {
    /// For a sheet that comes in cells.
    pub const NONE: Self = Self(0);
    pub const TAB: Self = Self(b'\t');
    pub const SEMICOLON: Self = Self(b';');
    pub const COMMA: Self = Self(b',');
    pub const SPACES: Self = Self(b' ');
    /// A separator early in this list is less likely to be part of a name or a number.
    pub const USUAL: [Self; 5] = [Self::TAB, Self::SEMICOLON, Self(b'|'), Self::COMMA, Self::SPACES];

    pub fn new(character: char) -> Parsed<Self> {
        match character {
            '\t' | ' ' => Ok(Self(character as u8)),
            _ if character.is_ascii_punctuation() && character != '"' => Ok(Self(character as u8)),
            _ => Err(Fault::new(say!(
                "{} is no tab, space or punctuation mark",
                Setting::Separator.with(character)
            ))),
        }
    }

    #[inline]
    fn matches(self, byte: u8) -> bool {
        byte == self.0 || (self == Self::SPACES && byte == b'\t')
    }

    /// As its option takes it.
    pub fn name(self) -> String {
        match self {
            Self::TAB => "tab".into(),
            Self::SPACES => "space".into(),
            Self(other) => char::from(other).into(),
        }
    }

    pub fn is_in(self, text: &str) -> bool {
        text.bytes().any(|byte| self.matches(byte))
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            b'\t' => write!(out, "tabs"),
            b';' => write!(out, "semicolons"),
            b'|' => write!(out, "bars"),
            b',' => write!(out, "commas"),
            b' ' => write!(out, "spaces"),
            other => write!(out, "`{}`", char::from(other)),
        }
    }
}

/// A cursor over the rows of a text. It passes over blank rows and comments.
#[derive(Clone)]
pub(crate) struct Splitter<'a> {
    rest: &'a str,
    line: usize,
    separator: Separator,
    pub skips_comments: bool,
    /// The latest comment passed over, without its `#`, and its line.
    pub comment: Option<(usize, &'a str)>,
    /// The line of the first comment passed over that could be a row of data.
    pub doubtful_comment: Option<usize>,
    /// The number of cells of the latest row, and whether the first of them starts with a digit.
    latest: (usize, bool),
    /// Whether a row of words has been read; `None` until a row has several cells.
    is_under_header: Option<bool>,
}

impl<'a> Splitter<'a> {
    fn new(text: &'a str, line: usize, separator: Separator) -> Self {
        Self {
            rest: text,
            line,
            separator,
            skips_comments: true,
            comment: None,
            doubtful_comment: None,
            latest: (0, false),
            is_under_header: None,
        }
    }

    pub fn from_line(text: &'a str, line: usize, separator: Separator) -> Self {
        Self::new(&text[text.split_inclusive('\n').take(line - 1).map(str::len).sum()..], line, separator)
    }

    /// Makes the next line a row, even if it is a comment.
    pub fn uncomment(&mut self) {
        if !self.starts_with_cell() {
            self.rest = self.rest.trim_start_matches('#');
        }
    }

    /// The cells of one line, unless it is blank or malformed.
    pub fn split_line(text: &'a str, line: usize, separator: Separator) -> Option<Row<'a>> {
        let mut row = Row::default();
        Self::new(text, line, separator).advance(&mut row).ok()?.then_some(row)
    }

    /// Reads the next row into `row`, if there is one.
    pub fn advance(&mut self, row: &mut Row<'a>) -> Parsed<bool> {
        let first_line = self.line;
        while !self.rest.is_empty() {
            (row.line, row.is_after_gap) = (self.line, self.line > first_line);
            row.cells.clear();
            self.skip_padding();
            row.is_like_comment =
                self.skips_comments && self.rest.starts_with('#') && !self.starts_with_cell();
            if row.is_like_comment {
                self.split_comment(row);
            } else {
                self.split(row)?;
            }
            self.rest =
                self.rest.strip_prefix('\n').or_else(|| Some(self.rest.split_once('\n')?.1)).unwrap_or("");
            self.line += 1;
            if row.cells.iter().any(|cell| !cell.is_empty()) {
                self.latest = (row.cells.len(), starts_with_digit(row.cell(0)));
                if self.is_under_header.is_none() && row.width() > 1 {
                    self.is_under_header =
                        Some(!row.texts().skip(1).all(is_number) && !is_number(row.cell(row.width() - 1)));
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Leaves `row` empty, unless the comment is a full row under a header, such as `#1001,47.37,8.54`.
    fn split_comment(&mut self, row: &mut Row<'a>) {
        let line = self.rest.lines().next().unwrap_or("");
        let (width, is_numbered) = self.latest;
        let is_like_data = line[1..].starts_with(char::is_alphanumeric)
            && Self::new(line, self.line, self.separator).split(row).is_ok()
            && row.cells.len() >= width.clamp(2, 3)
            && row.texts().skip(1).any(is_number);
        if !is_like_data || row.cells.len() != width || is_numbered || self.is_under_header != Some(true) {
            self.comment = Some((self.line, &line[1..]));
            // Prose has spaces, and is rarely as wide as the rows.
            let is_doubtful = is_like_data
                && (self.separator != Separator::SPACES
                    || row.cells.len() == width
                    || width == 0 && row.cells.len() == 3);
            self.doubtful_comment = self.doubtful_comment.or(is_doubtful.then_some(self.line));
            row.cells.clear();
        }
    }

    /// Spreadsheets start their errors with `#`, and head a column of row numbers with it.
    fn starts_with_cell(&self) -> bool {
        let is_heading = matches!(
            (self.separator, self.rest.as_bytes()),
            (Separator::COMMA, [_, b',', next, ..]) | (Separator::SEMICOLON, [_, b';', next, ..]) if next.is_ascii_alphabetic()
        );
        is_heading || SPREADSHEET_ERRORS.iter().any(|error| self.rest.starts_with(error))
    }

    fn skip_padding(&mut self) {
        let is_padding = |byte: &u8| *byte == b' ' || (*byte == b'\t' && self.separator != Separator::TAB);
        self.rest = &self.rest[self.rest.bytes().take_while(is_padding).count()..];
    }

    fn split(&mut self, row: &mut Row<'a>) -> Parsed<()> {
        loop {
            let cell = match self.quoted_cell()? {
                Some(cell) => Cell::Text(cell),
                None => {
                    let is_end = |byte: u8| byte == b'\n' || self.separator.matches(byte);
                    let (cell, rest) =
                        self.rest.split_at(self.rest.bytes().position(is_end).unwrap_or(self.rest.len()));
                    self.rest = rest;
                    cell.trim().into()
                }
            };
            row.cells.push(cell);
            limits::check(row.cells.len(), MAX_COLUMNS, "columns", row.line)?;
            if self.separator == Separator::SPACES {
                self.skip_padding();
                if matches!(self.rest.as_bytes(), [] | [b'\n', ..] | [b'#'] | [b'#', b' ' | b'\n', ..]) {
                    return Ok(());
                }
            } else if matches!(self.rest.as_bytes(), [] | [b'\n', ..]) {
                return Ok(());
            } else {
                self.rest = &self.rest[1..];
                self.skip_padding();
            }
        }
    }

    /// Takes a cell that is wholly in quotes. Any other quote, as in `"Y"_City`, is part of a name.
    fn quoted_cell(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        let Some(inside) = self.rest.strip_prefix('"') else { return Ok(None) };
        let (bytes, is_spaces) = (inside.as_bytes(), self.separator == Separator::SPACES);
        let (mut end, mut line_breaks) = (0, 0);
        loop {
            match bytes[end..] {
                [b'"', b'"', ..] => end += 1,
                [b'"', ..] => break,
                [] | [b'\n', ..] if is_spaces => return Ok(None),
                [] => return Err(self.unclosed_quote()),
                [byte, ..] => line_breaks += usize::from(byte == b'\n'),
            }
            end += 1;
        }
        let after = &inside[end + 1..];
        let after = if is_spaces { after } else { after.trim_start_matches(' ') };
        if after.bytes().next().is_some_and(|next| next != b'\n' && !self.separator.matches(next)) {
            return if line_breaks == 0 { Ok(None) } else { Err(self.unclosed_quote()) };
        }
        self.rest = after;
        self.line += line_breaks;
        let cell = inside[..end].trim();
        Ok(Some(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() }))
    }

    fn unclosed_quote(&self) -> Fault {
        Fault::at(self.line, "a quote opens here and is not closed")
    }
}
