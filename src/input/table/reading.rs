//! The ways in which a table could be meant, and the choice among them.

use std::cmp::Reverse;

use super::sample::Table;
use super::splitter::Separator;
use crate::input::{Choice, Fault, Format, Found, Message, Notes, Parsed, Row, Setting, say};

/// How much speaks for a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Support {
    /// It is taken only if a flag leaves no other.
    Remote,
    /// The cells allow it.
    Possible,
    /// The cells show it: ends that join up, say, or a pair of columns with fractions.
    Likely,
    /// Flags or headings name its columns, or the cells could hardly be anything else.
    Certain,
}

type Reader<'a> = dyn Fn(&mut Notes) -> Parsed<Found> + 'a;

pub(super) struct Reading<'a> {
    pub table: &'a Table<'a>,
    pub format: Format,
    pub support: Support,
    /// Whether flags name its columns.
    pub obeys_flags: bool,
    /// The rows of the sample that it takes as data, and how many of them have cells of the right kinds.
    pub rows: &'a [Row<'a>],
    pub fitting_rows: usize,
    /// Of two equal readings, the one that starts further left is taken.
    pub first_column: usize,
    /// What it means, such as "edges from column 1 to column 2", and the options that ask for it.
    pub choice: Choice,
    /// Reads the whole table.
    pub read: Box<Reader<'a>>,
}

impl Reading<'_> {
    pub fn fits(&self) -> bool {
        2 * self.fitting_rows > self.rows.len()
    }

    /// Spaces also part the words of names and titles, so they yield to any other separator that fits.
    fn rank(&self) -> impl Ord {
        let is_spaces = self.table.separator == Separator::SPACES;
        let is_certain =
            self.support == Support::Certain && (self.fits() || !is_spaces || self.rows.is_empty());
        let is_offered = self.support > Support::Remote;
        (
            is_certain,
            is_offered,
            self.fits(),
            !is_spaces,
            self.support,
            self.fitting_rows,
            Reverse(self.first_column),
        )
    }

    /// Whether it reads the whole table without a fault.
    fn holds(&self) -> bool {
        self.fits() && (self.read)(&mut Notes::default()).err().is_none_or(|fault| fault.is_doubt())
    }

    fn is_rival_of(&self, best: &Self) -> bool {
        let is_close = match best.support {
            Support::Certain => self.support == Support::Certain,
            _ if best.format == Format::Matrix => self.support >= Support::Likely,
            _ => self.support >= Support::Possible,
        };
        let is_same_table = self.table.separator == best.table.separator;
        let is_as_good = self.table.separator != Separator::SPACES && self.support == best.support;
        is_close && (is_same_table || is_as_good) && self.holds()
    }

    /// Whether nothing tells which is meant. Headings do, and so do the diagonal of a matrix and a flag for edges.
    fn is_as_likely_as(&self, best: &Self) -> bool {
        let is_ruled_out = self.format != Format::Edges && self.table.options.is_for_edges();
        [self.support, best.support] == [Support::Likely; 2] && best.format != Format::Matrix && !is_ruled_out
    }

    /// Its choice, with the separator if that is what tells it from `other`.
    fn offer(&self, other: &Self) -> Choice {
        let mut choice = self.choice.clone();
        if self.table.separator != other.table.separator {
            choice.meaning += &format!(" between {}", self.table.separator);
            choice.options.push(Setting::Separator.with(self.table.separator.name()));
        }
        choice
    }
}

/// Takes the best reading, or refuses the table if another is as likely and holds for the whole table too. A fault in the best
/// is reported, never passed over for a worse reading. `None` if nothing speaks for any, unless `is_forced`.
pub(super) fn choose(
    mut readings: Vec<Reading>,
    is_forced: bool,
    notes: &mut Notes,
) -> Option<Parsed<Found>> {
    readings.retain(|reading| is_forced || reading.support > Support::Remote);
    readings.sort_by(|a, b| b.rank().cmp(&a.rank()));
    let (best, others) = readings.split_first()?;
    if best.table.sheet.is_text() {
        notes.details.push(format!("separated by {}", best.table.separator));
    }
    let meaning = &best.choice.meaning;
    if best.support < Support::Certain {
        notes.guesses.push(say!(
            "the table is read as {}; if it is not, give {} or name its columns",
            meaning,
            Setting::Format
        ));
    }
    let found = (best.read)(notes);
    let is_sound = found.as_ref().err().is_none_or(Fault::is_doubt);
    let is_unshown = best.support == Support::Possible && !is_forced;
    let doubt = |cause: &str, choices: Vec<Choice>| {
        let line = best.rows.first().map(|row| row.line);
        Fault { line, is_unrecognised: is_unshown, ..Fault::new(cause).offering(choices) }
    };
    let offered = |choice: Choice| say!("{} ({})", choice.meaning, Message::of_options(&choice.options));
    if let Some(rival) = others.iter().find(|other| (is_sound || is_unshown) && other.is_rival_of(best)) {
        let [taken, other] = [best.offer(rival), rival.offer(best)];
        if is_unshown || rival.is_as_likely_as(best) {
            return Some(Err(doubt("the rows can be read in two ways", vec![taken, other])));
        }
        notes.warn(say!("the rows are read as {}, but could also be {}", offered(taken), offered(other)));
    }
    // An edge list is the one kind of table that needs no particular shape.
    if is_unshown && best.format != Format::Edges {
        let unshown = || doubt("the rows do not show what their columns are", vec![best.choice.clone()]);
        return Some(Err(found.err().filter(Fault::is_doubt).unwrap_or_else(unshown).unrecognised()));
    }
    let is_other_kind = |other: &&Reading| {
        !is_sound && best.support == Support::Likely && other.format != best.format && other.holds()
    };
    Some(found.map_err(|fault| match others.iter().find(is_other_kind) {
        Some(other) => {
            fault.adding(say!("; it is read as {}, but could be {}", meaning, offered(other.offer(best))))
        }
        None => fault,
    }))
}
