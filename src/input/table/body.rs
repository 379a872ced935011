//! The header and the columns of a table that has a row for each edge or point.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::header;
use super::sample::{TITLE_ROWS, Table, is_data};
use super::splitter::Separator;
use crate::input::coordinate::Pair;
use crate::input::names::is_same_label;
use crate::input::number::{is_number, starts_with_digit};
use crate::input::{Fault, Notes, Parsed, Row, Setting, coordinate, listed, say, text};

/// What most cells of a column hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Blank,
    Text,
    Whole,
    /// Numbers of which many are not whole, and so name no nodes.
    Fraction,
    /// Both coordinates of a point.
    Pair,
}

pub(crate) struct Body<'a> {
    pub table: &'a Table<'a>,
    pub header: Option<Row<'a>>,
    /// The index in the table's sample of the first row of data.
    pub start: usize,
    /// The line and the numbers of a row above the data that counts its nodes, and perhaps its edges.
    pub counts: Option<(usize, Vec<usize>)>,
    kinds: Vec<Kind>,
}

impl<'a> Body<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let (header, mut start) = find_header(table);
        let sample = &table.sample;
        let is_edge_below = |index: usize| sample.get(index + 1).is_some_and(|row| row.width() >= 3);
        let counts = (0..sample.len().min(start + 1)).rev().find_map(|index| {
            let counts = sample[index].counts()?;
            let is_counts = match counts.len() {
                1 => index + 1 == start && header.is_none(),
                2 => is_edge_below(index) && (index < start || header.is_none()),
                _ => false,
            };
            is_counts.then_some((index, counts))
        });
        start = start.max(counts.as_ref().map_or(0, |(index, _)| index + 1));
        let counts = counts.map(|(index, counts)| (sample[index].line, counts));
        let mut body = Self { table, header, start, counts, kinds: Vec::new() };
        body.align_header();
        let width = body.header.as_ref().or(sample.get(start)).map_or(0, Row::width);
        body.kinds = (0..width).map(|column| kind_of(&sample[start..], column)).collect();
        body
    }

    pub fn sample(&self) -> &'a [Row<'a>] {
        &self.table.sample[self.start..]
    }

    /// The line of the header or, without one, of the first row.
    pub fn line(&self) -> usize {
        self.header.as_ref().or(self.sample().first()).unwrap_or(&self.table.sample[0]).line
    }

    /// The columns that have a heading or any data.
    pub fn columns(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.kinds.len())
            .filter(|&column| self.kind(column) != Kind::Blank || !self.heading(column).is_empty())
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Blank)
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        matches!(self.kind(column), Kind::Whole | Kind::Fraction)
    }

    pub fn heading(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    /// A column as a message names it.
    pub fn title(&self, column: usize) -> String {
        header::title(self.heading(column), column)
    }

    pub fn has_heading(&self, wanted: &str) -> bool {
        self.columns().any(|column| self.heading(column).eq_ignore_ascii_case(wanted))
    }

    /// The column that an option names, if it is given.
    pub fn named(&self, setting: Setting) -> Parsed<Option<usize>> {
        self.table.options.text(setting).map(|wanted| self.find(setting, wanted)).transpose()
    }

    /// The column that is `wanted`, by its heading or its number from 1.
    pub fn find(&self, setting: Setting, wanted: &str) -> Parsed<usize> {
        let wanted = wanted.trim();
        let columns = 0..self.kinds.len();
        let headed = columns
            .clone()
            .filter(|&column| !wanted.is_empty() && is_same_label(self.heading(column), wanted));
        let numbered =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|column| columns.contains(column));
        headed.min_by_key(|&column| self.heading(column) != wanted).or_else(numbered).ok_or_else(|| {
            let cause = match &self.header {
                Some(header) => {
                    format!("is none of the {} {}", self.table.sheet.column_noun()[1], listed(header.texts()))
                }
                None => format!("is no column number from 1 to {}, and there is no header", columns.end),
            };
            Fault::at(self.line(), say!("{} {}", setting.with(wanted), cause))
        })
    }

    /// Shows `look` each row of data. A fault is left for the reading to report.
    pub fn look_at_all(&self, mut look: impl FnMut(&Row<'a>)) {
        let _ = self.table.for_each(self.start, |row| {
            look(row);
            Ok(())
        });
    }

    /// Whether some cell of a column passes a test, in the sample or below it.
    pub fn holds(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let mut is_found = self.sample().iter().any(|row| test(row.cell(column)));
        if !is_found && self.table.is_cut() {
            self.look_at_all(|row| is_found = is_found || test(row.cell(column)));
        }
        is_found
    }

    /// Whether a column goes up in steps of one.
    pub fn counts_up(&self, column: usize) -> bool {
        let number = |row: &Row| row.cell(column).parse::<u32>().ok().map(u64::from);
        let steps_up =
            |pair: &[Row]| number(&pair[0]).is_some_and(|first| number(&pair[1]) == Some(first + 1));
        self.sample().len() > 2 && self.sample().windows(2).all(steps_up)
    }

    /// Whether each row starts where the one before it ends, as the edges of a path do.
    pub fn is_chain(&self, [from, to]: [usize; 2]) -> bool {
        self.sample().windows(2).all(|pair| pair[0].cell(to) == pair[1].cell(from))
    }

    /// The different cells of a column of the sample.
    pub fn values(&self, column: usize) -> FxHashSet<&'a str> {
        self.sample().iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).collect()
    }

    pub fn is_distinct(&self, column: usize) -> bool {
        self.values(column).len() == self.sample().len()
    }

    pub fn share_values(&self, [a, b]: [usize; 2]) -> bool {
        !self.values(a).is_disjoint(&self.values(b))
    }

    /// The rows above the data that are neither the header nor counts.
    pub fn title_rows(&self) -> impl Iterator<Item = &'a Row<'a>> {
        let used = [self.header.as_ref().map(|row| row.line), self.counts.as_ref().map(|&(line, _)| line)];
        self.table.sample[..self.start].iter().filter(move |row| !used.contains(&Some(row.line)))
    }

    /// Whether more rows would be skipped than read, as if the last line of a list were its only data.
    pub fn is_mostly_title(&self) -> bool {
        !self.is_header_sure() && self.title_rows().count() > self.sample().len().max(2)
    }

    /// Whether the header is no guess.
    pub fn is_header_sure(&self) -> bool {
        self.table.has_header == Some(true) || self.header.as_ref().is_some_and(header::is_recognised)
    }

    /// Calls `visit` with each row of data, of which there must be some: `things`.
    pub fn for_each(
        &self,
        things: &str,
        notes: &mut Notes,
        mut visit: impl FnMut(&Row<'a>) -> Parsed<()>,
    ) -> Parsed<()> {
        self.table.for_each(self.start, |row| self.check_width(row).and_then(|()| visit(row)))?;
        if self.sample().is_empty() {
            return Err(Fault::at(self.line(), format!("no {things} follow this header")));
        }
        self.table.note_title(self.title_rows().count(), notes);
        Ok(())
    }

    /// Refuses a row whose cells may have slipped into the wrong columns.
    fn check_width(&self, row: &Row) -> Parsed<()> {
        let model = self.header.as_ref().or(self.sample().first()).unwrap_or(row);
        let (found, expected) = (row.cells.len(), model.cells.len());
        if found == expected {
            return Ok(());
        }
        let (longer, shorter) = if found > expected { (row, model) } else { (model, row) };
        let has_slipped = match (self.table.separator, &self.header) {
            // A last column of free text may have spaces in it, or be left out.
            (Separator::SPACES, Some(_)) => {
                found > expected && is_number(row.cell(found - 1)) && !is_number(row.cell(expected - 1))
            }
            (_, Some(_)) => row.width() > expected,
            (Separator::COMMA, None) => {
                shorter.width() >= 2
                    && is_number(shorter.cell(shorter.cells.len() - 1))
                    && is_number(longer.cell(shorter.cells.len()))
            }
            (_, None) => false,
        };
        if has_slipped {
            let mut cause = format!(
                "this row has {found} cells, but {} has {expected}",
                self.table.sheet.place(model.line)
            );
            if self.table.sheet.is_text() {
                cause += &format!("; quote names and numbers that contain {}", self.table.separator);
            }
            return Err(Fault::at(row.line, cause));
        }
        Ok(())
    }

    /// Whether the title is the metadata of a TNTP network, whose links are arcs.
    pub fn is_tntp(&self) -> bool {
        const TAGS: [&str; 2] = ["<NUMBER OF LINKS>", "<END OF METADATA>"];
        text::head(&self.table.sheet.text).any(|row| TAGS.iter().any(|tag| row.starts_with(tag)))
    }

    /// The number below which TNTP's nodes are zones, where trips begin and end.
    pub fn first_thru_node(&self) -> Option<u64> {
        text::head(&self.table.sheet.text)
            .find_map(|row| row.strip_prefix("<FIRST THRU NODE>")?.trim().parse().ok())
    }

    /// TNTP starts its headings with `~`, which heads no column unless the rows start with a separator. R gives no
    /// heading to the names of its rows.
    fn align_header(&mut self) {
        let (rows, Some(width)) = (self.sample(), self.header.as_ref().map(Row::width)) else { return };
        let has_tilde = self.heading(0) == "~" && self.is_tntp();
        let are_names = rows.iter().all(|row| !is_number(row.cell(0))) && header::is_axis(self.heading(0));
        let are_numbers = self.counts_up(0) && rows[0].cell(0) == "1" && !self.is_chain([0, 1]);
        let has_row_names = (are_names || are_numbers) && rows.iter().all(|row| row.width() == width + 1);
        let Some(Row { cells, .. }) = &mut self.header else { return };
        if has_tilde {
            cells.remove(0);
        }
        if has_row_names || has_tilde && rows.iter().all(|row| row.cell(0).is_empty()) {
            cells.insert(0, "".into());
        }
    }
}

/// The header, if any, and the index of the first row below it. Nothing that looks like data is skipped, even a
/// title such as `Roads of 2024`, unless known headings follow it.
fn find_header<'a>(table: &Table<'a>) -> (Option<Row<'a>>, usize) {
    let head = &table.sample[..table.sample.len().min(TITLE_ROWS)];
    let first_data = head.iter().position(is_data);
    // TNTP's metadata may quote the header of an older file.
    let is_metadata = |index: usize| head[index].cell(0).starts_with("<ORIGINAL");
    let known = (0..head.len()).filter(|&index| {
        !is_metadata(index) && header::is_recognised(&head[index]) && table.data_above(index) <= 1
    });
    // A title may have a header's words, and so may a first row of data whose cost is no number.
    let known = known.max_by_key(|&index| {
        let is_as_wide = head.get(index + 1).is_some_and(|below| below.width() == head[index].width());
        (table.data_above(index) == 0, header::names_columns(&head[index]), is_as_wide, Reverse(index))
    });
    let known = known.filter(|&index| table.data_above(index) == 0 || header::names_columns(&head[index]));
    let index = match (table.has_header, known, first_data) {
        (Some(true), ..) => 0,
        (Some(false), ..) => return (None, first_data.unwrap_or(0)),
        (None, Some(index), _) => index,
        (None, None, Some(start @ 1..)) if could_head(&head[start - 1], &head[start], table.separator) => {
            start - 1
        }
        (None, None, None) if heads_names(&table.sample) => 0,
        (None, None, start) => return (commented_header(table, start.unwrap_or(0)), start.unwrap_or(0)),
    };
    // Units may stand on a line of their own, under the headings of numbers.
    let is_units = |row: &Row| {
        let is_unit = |cell: &str| cell.is_empty() || header::unit(cell).is_some();
        !table.sheet.is_headed() && row.cell(0).is_empty() && row.texts().all(is_unit)
    };
    (Some(head[index].clone()), index + 1 + usize::from(head.get(index + 1).is_some_and(is_units)))
}

/// A heading that starts with a digit above a number, as `12km` does, is a row of data gone wrong.
fn could_head(header: &Row, first: &Row, separator: Separator) -> bool {
    let is_damaged = |(heading, cell): (&str, &str)| starts_with_digit(heading) && is_number(cell);
    (header.width() == first.width() || header.width() > first.width() && separator != Separator::SPACES)
        && !header.texts().zip(first.texts()).any(is_damaged)
}

/// Whether a table with no numbers starts with words that no other row has, though the others share theirs.
fn heads_names(rows: &[Row]) -> bool {
    let cells = rows[1..].iter().flat_map(Row::texts);
    let below: FxHashSet<_> = cells.clone().collect();
    below.len() < cells.count() && rows[0].texts().all(|cell| !below.contains(cell))
}

/// A header such as `# x y`, which NumPy writes.
fn commented_header<'a>(table: &Table<'a>, start: usize) -> Option<Row<'a>> {
    let width = table.sample[start].width();
    table
        .comment_above(start)
        .filter(|row| header::names_columns(row) && header::is_recognised(row) && row.width() == width)
}

fn kind_of(rows: &[Row], column: usize) -> Kind {
    let cells = rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let numbers = Vec::from_iter(cells.clone().filter_map(coordinate::rough_value));
    let fractions = numbers.iter().filter(|number| number.is_finite() && number.fract() != 0.0).count();
    match 2 * numbers.len() > rows.len() {
        true if 4 * fractions >= numbers.len() => Kind::Fraction,
        true => Kind::Whole,
        false if 2 * cells.clone().filter_map(Pair::evident).count() > rows.len() => Kind::Pair,
        false if cells.clone().next().is_some() => Kind::Text,
        false => Kind::Blank,
    }
}
