//! Tables of text: edge lists, matrices and points, with any separator, header and title.

mod direction;
mod edges;
pub(super) mod header;
mod matrix;
mod points;
pub(super) mod rows;
mod shape;

use rows::{Row, Rows, Separator};
use shape::Shape;

use super::description::Notes;
use super::error::{Fault, Parsed, counted, quoted};
use super::layout::Layout;
use super::number::{Notation, is_number};
use super::{Draft, Format, Options};

/// How many rows decide the separator, the header and the format.
const SAMPLE_ROWS: usize = 40;
/// How many rows a title may have.
const TITLE_ROWS: usize = 20;

/// Reads a table as `options.format`, or else as what it looks like.
pub(super) fn read(text: &str, options: &Options, notes: &mut Notes) -> Parsed<(Format, Draft)> {
    let table = Table::new(text)?;
    if table.sample[0].cell(2).starts_with("{'") {
        let cause = "NetworkX's attribute dictionaries are not read; save with write_weighted_edgelist or write_graphml";
        return Err(Fault::at(table.sample[0].line, cause));
    }
    notes.details.push(format!("separated by {}", table.separator.name()));
    let shape = match options.format {
        Some(Format::Matrix) => Some(Shape::detect(&table).unwrap_or_else(|| Shape::assume(&table))),
        // Numbered columns with `--weight` are edges, however much they look like a matrix.
        None => Shape::detect(&table).filter(|shape| shape.has_header || options.weight.is_none()),
        _ => None,
    };
    if let Some(shape) = shape {
        let could_be_edges =
            options.format.is_none() && !shape.has_header && table.sample[shape.start].width() <= 4;
        let hint =
            if could_be_edges { " (read as a matrix; if it lists edges, give --format edges)" } else { "" };
        let draft = matrix::read(&table, shape, options, notes)
            .map_err(|fault| Fault { cause: fault.cause + hint, ..fault })?;
        return Ok((Format::Matrix, draft));
    }
    let body = table.body();
    let is_points = match options.format {
        Some(format) => format == Format::Points,
        None if body.header.is_none() && (options.weight.is_some() || options.directed) => false,
        None => points::are_likely(&body, notes)?,
    };
    Ok(if is_points {
        (Format::Points, points::read(&body, notes)?)
    } else {
        (Format::Edges, edges::read(&body, options, notes)?)
    })
}

/// Reads a table of the positions of named nodes.
pub(super) fn read_positions(text: &str, names: &[String], notes: &mut Notes) -> Parsed<Layout> {
    points::read_positions(&Table::new(text)?.body(), names, notes)
}

struct Table<'a> {
    text: &'a str,
    separator: Separator,
    /// The first rows; never empty.
    sample: Vec<Row<'a>>,
    /// For each row of the sample, a cursor that reads it next.
    cursors: Vec<Rows<'a>>,
}

impl<'a> Table<'a> {
    fn new(text: &'a str) -> Parsed<Self> {
        let candidates = Separator::ALL.map(|separator| Self::sampled(text, separator));
        let scores = candidates.each_ref().map(|(table, _)| table.score());
        let best = scores.iter().copied().max().unwrap_or(0);
        // Spaces also split names and titles, so a near miss by another separator wins.
        let chosen = scores.iter().position(|&score| 2 * score > best).or_else(|| {
            candidates
                .iter()
                .position(|(table, _)| table.sample.last().is_some_and(|row| row.cells.len() > 1))
        });
        match candidates.into_iter().nth(chosen.unwrap_or(Separator::ALL.len() - 1)) {
            Some((_, Some(fault))) => Err(fault),
            Some((table, None)) if !table.sample.is_empty() => Ok(table),
            _ => Err(Fault::new("the file has only comments and blank rows")),
        }
    }

    /// The first rows under one separator, and the fault that ended them early, if any.
    fn sampled(text: &'a str, separator: Separator) -> (Self, Option<Fault>) {
        let mut table = Self { text, separator, sample: Vec::new(), cursors: Vec::new() };
        let mut rows = Rows::new(text, 1, separator);
        while table.sample.len() < SAMPLE_ROWS {
            let (cursor, mut row) = (rows.clone(), Row::default());
            match rows.advance(&mut row) {
                Ok(true) => table.cursors.push(cursor),
                outcome => return (table, outcome.err()),
            }
            table.sample.push(row);
        }
        (table, None)
    }

    /// How many rows look like data under this separator.
    fn score(&self) -> usize {
        let looks_like_data =
            |row: &&Row| is_data(row) || (row.cells.len() >= 3 && row.texts().any(is_number));
        let rows = self.sample.iter().filter(looks_like_data);
        match self.separator {
            Separator::Comma => rows.filter(|row| !has_decimal_commas(row)).count(),
            Separator::Tab if self.mixes_tabs_and_spaces() => 0,
            _ => rows.count(),
        }
    }

    /// Whether a row lacks cells that splitting at spaces would give it.
    fn mixes_tabs_and_spaces(&self) -> bool {
        let mut rows = self.sample.iter().skip_while(|row| !is_data(row));
        let width = rows.next().map_or(0, Row::width);
        rows.any(|row| {
            row.cells.len() < width && row.texts().flat_map(str::split_whitespace).count() == width
        })
    }

    /// Finds where the title and the header end and the data begins.
    fn body(&self) -> Body<'_, 'a> {
        let head = &self.sample[..self.sample.len().min(TITLE_ROWS)];
        let data_before = |index: usize| {
            head[..index].iter().filter(|row| is_data(row) && row.width() >= head[index].width()).count()
        };
        let recognised =
            head.iter().rposition(header::is_recognised).filter(|&index| data_before(index) == 0);
        let recognised = recognised
            .or_else(|| head.iter().position(header::is_recognised).filter(|&index| data_before(index) <= 1));
        let mut body = Body { table: self, header: None, start: 0 };
        if let Some(index) = recognised {
            (body.header, body.start) = (Some(head[index].clone()), index + 1);
            return body.without_tilde();
        }
        // Nothing that looks like data is skipped, even a title such as `Roads of 2024`.
        body.start = head.iter().position(is_data).unwrap_or(0);
        let first = &head[body.start];
        let above = body.start.checked_sub(1).map(|index| &head[index]);
        body.header = match above {
            Some(row) if row.width() >= first.width() && self.separator != Separator::Spaces => {
                Some(row.clone())
            }
            Some(row) if row.width() == first.width() => Some(row.clone()),
            _ => self.commented_header(body.start),
        };
        body
    }

    /// A header such as `# x y`, which NumPy writes.
    fn commented_header(&self, start: usize) -> Option<Row<'a>> {
        let mut rows = self.cursors[start].clone();
        rows.advance(&mut Row::default()).ok()?;
        let (line, comment) = rows.comment?;
        let row = Rows::split_line(comment, line, self.separator)?;
        let names_columns = header::ends(&row).is_some() || header::axes(&row).is_some();
        (names_columns && header::is_recognised(&row) && row.width() == self.sample[start].width())
            .then_some(row)
    }

    /// Calls `visit` with each row, from this row of the sample on.
    fn for_each(&self, start: usize, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let Some(mut rows) = self.cursors.get(start).cloned() else { return Ok(()) };
        let mut row = Row::default();
        while rows.advance(&mut row)? {
            visit(&row)?;
        }
        Ok(())
    }

    /// Finds the decimal mark of the numbers in the `wanted` columns.
    fn notation(&self, start: usize, wanted: impl Fn(usize) -> bool, notes: &mut Notes) -> Notation {
        let may_hold_commas = self.text.contains(if self.separator == Separator::Comma { '"' } else { ',' });
        let is_semicolons = self.separator == Separator::Semicolon;
        if !may_hold_commas && !is_semicolons {
            return Notation::Point;
        }
        let Some(mut rows) = self.cursors.get(start).cloned() else { return Notation::Point };
        let (mut row, mut proved, mut with_comma, mut with_point) = (Row::default(), None, false, None);
        while proved.is_none() && rows.advance(&mut row).unwrap_or(false) {
            for (_, cell) in row.texts().enumerate().filter(|&(column, _)| wanted(column)) {
                proved = proved.or_else(|| Notation::proved_by(cell));
                with_comma |= cell.contains(',');
                if with_point.is_none() && cell.contains('.') {
                    with_point = Some((row.line, quoted(cell)));
                }
            }
        }
        let notation = match (proved, with_point) {
            (Some(notation), _) => notation,
            // Semicolons are what spreadsheets write where the comma is the decimal mark.
            (None, None) if is_semicolons && with_comma => Notation::Comma,
            (None, Some((line, cell))) if is_semicolons && !with_comma => {
                notes.warnings.push(format!("line {line}: the point in {cell} is read as a decimal point, not as a thousands separator"));
                Notation::Point
            }
            (None, _) => Notation::Unsure,
        };
        if notation == Notation::Comma {
            notes.details.push("decimal commas".into());
        }
        notation
    }

    /// The `N` whole numbers of a row that could count the data below it.
    fn counts<const N: usize>(&self, index: usize) -> Option<[usize; N]> {
        let row = self.sample.get(index)?;
        // The counts may be separated by a space where the data is not.
        let words = row.texts().flat_map(str::split_whitespace);
        let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
        let counts: Option<Vec<_>> =
            words.map(|word| is_digits(word).then(|| word.parse().unwrap_or(usize::MAX))).collect();
        counts?.try_into().ok()
    }
}

fn note_title(rows: usize, notes: &mut Notes) {
    if rows > 0 {
        notes.details.push(format!("{} of title skipped", counted(rows, "line")));
    }
}

/// Whether a row split at commas was like `1,5 2,5`.
fn has_decimal_commas(row: &Row) -> bool {
    row.texts().any(|cell| cell.split_whitespace().count() == 2)
        && row.texts().flat_map(str::split_whitespace).all(is_number)
}

/// Whether a row could be an edge, a point or a row of a matrix.
fn is_data(row: &Row) -> bool {
    match row.width() {
        0 | 1 => false,
        2 => row.texts().all(is_number),
        _ => row.texts().any(is_number),
    }
}

/// The rows of an edge list or of points, below their header.
struct Body<'t, 'a> {
    table: &'t Table<'a>,
    header: Option<Row<'a>>,
    /// The index of the first of these rows in the table's sample.
    start: usize,
}

impl<'a> Body<'_, 'a> {
    fn sample(&self) -> &[Row<'a>] {
        &self.table.sample[self.start..]
    }

    /// The number of rows above the header or, without one, above the data.
    fn title_rows(&self) -> usize {
        let above = &self.table.sample[..self.start];
        above.iter().filter(|row| self.header.as_ref().is_none_or(|header| header.line != row.line)).count()
    }

    /// The index and the values of a first row `NODES EDGES`.
    fn counts_row(&self) -> Option<(usize, [usize; 2])> {
        let table = self.table;
        let is_followed_by_edge =
            |index: usize| table.sample.get(index + 1).is_some_and(|row| row.width() >= 3);
        let index = (0..=self.start)
            .find(|&index| table.counts::<2>(index).is_some() && is_followed_by_edge(index))?;
        Some((index, table.counts(index)?))
    }

    /// Whether the title is the metadata of a TNTP network, whose links are arcs.
    fn is_tntp(&self) -> bool {
        const TAGS: [&str; 2] = ["<NUMBER OF LINKS>", "<END OF METADATA>"];
        super::head(self.table.text).any(|row| TAGS.iter().any(|tag| row.starts_with(tag)))
    }

    /// TNTP starts its headings with `~`, which heads no column unless the rows start with a separator.
    fn without_tilde(mut self) -> Self {
        let is_indented = self.sample().first().is_none_or(|row| row.cell(0).is_empty());
        if self.is_tntp()
            && let Some(header) = self.header.as_mut().filter(|header| header.cell(0) == "~" && !is_indented)
        {
            header.cells.remove(0);
        }
        self
    }

    /// Whether most of the sample has a number in this column.
    fn is_numeric(&self, column: usize) -> bool {
        2 * self.sample().iter().filter(|row| is_number(row.cell(column))).count() > self.sample().len()
    }

    /// Refuses a row whose cells may have slipped into the wrong columns.
    fn check_width(&self, row: &Row) -> Parsed<()> {
        let model = self.header.as_ref().unwrap_or(&self.sample()[0]);
        let (found, expected) = (row.cells.len(), model.cells.len());
        if found == expected {
            return Ok(());
        }
        let (longer, shorter) = if found > expected { (row, model) } else { (model, row) };
        let has_slipped = match (self.table.separator, &self.header) {
            // A last column of free text may have spaces in it, or be left out.
            (Separator::Spaces, Some(_)) => {
                found > expected && is_number(row.cell(found - 1)) && !is_number(row.cell(expected - 1))
            }
            (_, Some(_)) => row.width() > expected,
            (Separator::Comma, None) => {
                shorter.width() >= 2
                    && is_number(shorter.cell(shorter.cells.len() - 1))
                    && is_number(longer.cell(shorter.cells.len()))
            }
            (_, None) => false,
        };
        if has_slipped {
            let (line, separator) = (model.line, self.table.separator.name());
            let cause = format!(
                "this row has {found} cells, but line {line} has {expected}; quote names and numbers that contain {separator}"
            );
            return Err(Fault::at(row.line, cause));
        }
        Ok(())
    }
}
