//! The ways in which a table could be meant, and the choice among them.

use std::cmp::Reverse;

use super::rows::{Row, Separator};
use super::split::Table;
use crate::input::Format;
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed};
use crate::input::found::Found;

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
    /// Such as "edges from column 1 to column 2".
    pub meaning: String,
    /// The flags that ask for it.
    pub flags: String,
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
        self.fits() && (self.read)(&mut Notes::default()).is_ok()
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

    /// "edges from column 1 to column 2 (--from 1 --to 2)"
    fn offer(&self, other: &Self) -> String {
        match self.table.separator {
            separator if separator == other.table.separator => format!("{} ({})", self.meaning, self.flags),
            separator => format!("{} between {separator} (--separator)", self.meaning),
        }
    }
}

/// Takes the best reading, and warns of another that is close and holds for the whole table too. A fault in the best
/// is reported, never passed over for a worse reading. `None` if nothing speaks for any, unless `is_forced`.
pub(super) fn choose(
    mut readings: Vec<Reading>,
    is_forced: bool,
    notes: &mut Notes,
) -> Option<Parsed<Found>> {
    readings.retain(|reading| is_forced || reading.support > Support::Remote);
    readings.sort_by(|a, b| b.rank().cmp(&a.rank()));
    let (best, others) = readings.split_first()?;
    let rival = others.iter().find(|other| other.is_rival_of(best));
    // An edge list is the one kind of table that needs no particular shape.
    if best.support == Support::Possible && !is_forced && (rival.is_some() || best.format != Format::Edges) {
        let offers = rival.map(|rival| format!(" or {}", rival.offer(best))).unwrap_or_default();
        let cause = format!(
            "the rows could be {}{offers}, but do not show it; give those flags, or others that name its columns",
            best.offer(best)
        );
        return Some(Err(Fault::unrecognised(best.rows.first().map(|row| row.line), cause)));
    }
    if best.table.is_text() {
        notes.details.push(format!("separated by {}", best.table.separator));
    }
    if best.support < Support::Certain {
        notes.guesses.push(format!(
            "the table is read as {}; if it is not, give --format or name its columns",
            best.meaning
        ));
    }
    notes.warnings.extend(rival.map(|rival| {
        format!(
            "the rows are read as {} ({}), but could also be {}",
            best.meaning,
            best.flags,
            rival.offer(best)
        )
    }));
    Some((best.read)(notes).map_err(|fault| {
        let is_other_kind = |other: &&Reading| {
            best.support == Support::Likely && other.format != best.format && other.holds()
        };
        match others.iter().find(is_other_kind) {
            Some(other) => {
                fault.adding(&format!(" (read as {}, but it could be {})", best.meaning, other.offer(best)))
            }
            None => fault,
        }
    }))
}
