//! Finds which way each row of an edge list leads: from its columns, from `--directed`, or from how the pairs
//! are listed.

use rustc_hash::FxHashSet;

use crate::Network;
use crate::input::Options;
use crate::input::arcs::{self, Listing};
use crate::input::asymmetry::{Asymmetry, FEWEST_PAIRS};
use crate::input::description::Notes;
use crate::input::draft::{Directed, Draft};
use crate::input::edge_rows::{EdgeRow, Share};
use crate::input::error::{Parsed, counted};
use crate::input::number::{self, Notation};
use crate::input::table::body::Body;
use crate::input::table::header;
use crate::input::table::rows::Row;
use crate::input::truth::is_any;
use crate::input::ways::{self, BOTH, Dialect, FORWARD, Ways, is_closed};
use crate::instance::Decimal;
use crate::instance::scale::Travel;

/// The rows of an edge list, with what the table says of their directions.
pub(super) struct Streets<'a> {
    options: &'a Options,
    columns: Columns,
    /// Whether a row leads one way unless a cell says otherwise.
    are_arcs: bool,
    /// Each row as an undirected edge.
    rows: Listing,
    /// Whether each of `rows` has a plain yes in [`Columns::flag`].
    is_flagged: Vec<bool>,
    /// If the table marks directions: its arcs, and its rows that lead both ways at one cost.
    arcs: Listing,
    two_way: Listing,
    /// Every row, if streets are kept.
    edge_rows: Option<Vec<EdgeRow>>,
}

#[derive(Default)]
struct Columns {
    /// `None` if each edge costs 1.
    cost: Option<usize>,
    /// The cost of the way back.
    reverse: Option<usize>,
    /// Costs in other units, which close the way out or back if they are negative.
    signs: [Option<usize>; 2],
    /// Says in words which way a row leads.
    way: Option<usize>,
    /// `way`, if its heading is just `oneway` or `directed`.
    flag: Option<usize>,
    dialect: Dialect,
    /// Those of [`ways::IMPLYING_KEYS`], unless they are known to make no row one-way.
    implying: Vec<usize>,
}

impl Columns {
    fn find(body: &Body, cost: Option<usize>) -> Parsed<Self> {
        let named_way = body.directions()?;
        let Some(row) = &body.header else {
            return Ok(Self { cost, way: named_way, ..Self::default() }.surveyed(body));
        };
        let others = || (0..row.width()).filter(|&column| Some(column) != cost);
        let holds =
            |column, test: &dyn Fn(&str) -> bool| body.sample().iter().any(|row| test(row.cell(column)));
        let headed = |test: fn(&str) -> bool| others().find(|&column| test(row.cell(column)));
        let flag = headed(header::is_one_way).filter(|&flag| named_way.is_none_or(|named| named == flag));
        let is_type = |cell: &str| is_any(cell, &["directed", "undirected"]);
        let way = named_way.or(flag).or_else(|| headed(header::asks_one_way)).or_else(|| {
            others().find(|&column| header::is_type(row.cell(column)) && holds(column, &is_type))
        });
        let implying = others().filter(|&column| is_any(row.cell(column), &ways::IMPLYING_KEYS)).collect();
        let mut dialect = Dialect::default();
        dialect.has_from_and_to = headed(|heading| is_any(heading, &["fclass"])).is_some();

        let reverse_of = |heading: &str| {
            others().find(|&column| {
                header::is_reverse_of(row.cell(column), heading) && holds(column, &|cell| !cell.is_empty())
            })
        };
        let is_rival = |column| header::is_cost(row.cell(column)) && !header::is_reverse(row.cell(column));
        let (reverse, signs) = match (cost.and_then(|cost| reverse_of(row.cell(cost))), reverse_of("cost")) {
            (Some(reverse), _) => (Some(reverse), [None; 2]),
            (None, Some(reverse)) if cost.is_some() && !others().any(is_rival) => (Some(reverse), [None; 2]),
            (None, Some(back)) => (None, [headed(|heading| is_any(heading, &["cost"])), Some(back)]),
            (None, None) => (None, [None; 2]),
        };
        Ok(Self { cost, reverse, signs, way, flag, dialect, implying }.surveyed(body))
    }

    /// Learns what only all rows can show. A sample with whole words or numbers for directions spares that pass.
    fn surveyed(mut self, body: &Body) -> Self {
        let is_letters =
            |cell: &str| cell.len() <= 2 && !cell.ends_with(|last: char| !last.is_ascii_uppercase());
        let is_needed = match self.way {
            Some(way) => body.sample().iter().all(|row| is_letters(row.cell(way))),
            None => !self.implying.is_empty(),
        };
        let mut is_any_implied = false;
        let mut notice = |row: &Row| {
            self.dialect.notice(self.way.map_or("", |way| row.cell(way)));
            is_any_implied |= self.implying.iter().any(|&column| ways::implies_one_way(row.cell(column)));
        };
        body.sample().iter().for_each(&mut notice);
        if is_needed && body.table.is_cut() {
            // A fault is left for the reading to report.
            let _ = body.table.for_each(body.start, |row| {
                notice(row);
                Ok(())
            });
        }
        if self.way.is_none() && !is_any_implied {
            self.implying.clear();
        }
        self
    }
}

impl<'a> Streets<'a> {
    pub fn new(body: &Body<'a>, cost: Option<usize>) -> Parsed<Self> {
        let options = body.table.options;
        Ok(Self {
            options,
            columns: Columns::find(body, cost)?,
            are_arcs: options.directed || body.is_tntp(),
            rows: Listing::default(),
            is_flagged: Vec::new(),
            arcs: Listing::default(),
            two_way: Listing::default(),
            edge_rows: options.keeps_streets().then(Vec::new),
        })
    }

    pub fn is_cost_column(&self, column: usize) -> bool {
        [self.columns.cost, self.columns.reverse].contains(&Some(column))
    }

    fn has_marks(&self) -> bool {
        let Columns { reverse, signs, way, .. } = self.columns;
        self.are_arcs || reverse.or(signs[1]).or(way).is_some() || !self.columns.implying.is_empty()
    }

    /// The cost of a row out and back, where that way is not [closed](is_closed).
    pub fn costs(&self, row: &Row, notation: Notation) -> Parsed<[Option<Decimal>; 2]> {
        let cost = |column| {
            let cell = row.cell(column);
            (!self.options.is_absent(cell)).then(|| number::cost(cell, notation, row.line)).transpose()
        };
        let open = |way, column| if is_closed(way, row.cell(column)) { Ok(None) } else { cost(column) };
        Ok(match (self.columns.cost, self.columns.reverse) {
            (Some(out), Some(back)) => [open(0, out)?, open(1, back)?],
            (Some(both), None) => [cost(both)?; 2],
            (None, _) => [Some(Decimal::ONE); 2],
        })
    }

    pub fn push(
        &mut self,
        [u, v]: [u32; 2],
        costs: [Option<Decimal>; 2],
        is_marked: bool,
        row: &Row,
    ) -> Parsed<()> {
        let mut open = costs;
        if self.has_marks() {
            let ways = self.ways(row)?;
            open = [0, 1].map(|way| costs[way].filter(|_| ways[way]));
            match open {
                [Some(cost), Some(_)] if self.columns.reverse.is_none() => {
                    self.two_way.push(u, v, cost, row.line)?;
                }
                [out, back] => {
                    out.map_or(Ok(()), |cost| self.arcs.push(u, v, cost, row.line))?;
                    back.map_or(Ok(()), |cost| self.arcs.push(v, u, cost, row.line))?;
                }
            }
        }
        // One column that is named for an undirected graph is the cost of both ways.
        let named = costs[0].filter(|_| self.options.undirected && self.options.weight.is_some());
        let (share, costs) =
            (self.share(row, open), named.map_or(open, |cost| open.map(|open| open.and(Some(cost)))));
        self.edge_rows.iter_mut().for_each(|rows| {
            rows.push(EdgeRow { ends: [u, v], costs, share, courses: None, is_marked, line: row.line })
        });
        let Some(cost) = named.or_else(|| open.into_iter().flatten().min_by(Decimal::by_value)) else {
            return Ok(());
        };
        let is_yes = |column| is_any(row.cell(column), &["true", "yes", "1", "y", "t", "-1"]);
        self.is_flagged.extend(self.columns.flag.map(is_yes));
        self.rows.push(u, v, cost, row.line)
    }

    /// A row that is one-way in so many words is a street of its own, even beside an opposite one.
    fn share(&self, row: &Row, open: [Option<Decimal>; 2]) -> Share {
        let Columns { reverse, signs, way, .. } = self.columns;
        let is_plain_arc = || is_any(way.map_or("", |column| row.cell(column)), &["", "directed"]);
        match open {
            _ if reverse.or(signs[1]).is_some() => Share::Whole,
            [Some(_), Some(_)] => Share::Half,
            _ if is_plain_arc() => Share::Arc,
            _ => Share::Whole,
        }
    }

    fn ways(&self, row: &Row) -> Parsed<Ways> {
        let Columns { reverse, signs, way, dialect, .. } = self.columns;
        let is_implied = self.are_arcs
            || self.columns.implying.iter().any(|&column| ways::implies_one_way(row.cell(column)));
        let unsaid = if is_implied && reverse.or(signs[1]).is_none() { FORWARD } else { BOTH };
        let cell = way.map_or("", |column| row.cell(column));
        let ways = dialect.ways(cell, unsaid).or(self.options.undirected.then_some(unsaid));
        let ways = ways.ok_or_else(|| ways::unknown_word(Some(row.line), cell))?;
        Ok([0, 1].map(|way| ways[way] && !signs[way].is_some_and(|column| is_closed(way, row.cell(column)))))
    }

    pub fn rows(&self) -> &Listing {
        &self.rows
    }

    pub fn renumber(&mut self, new_index: &[u32]) {
        [&mut self.rows, &mut self.arcs, &mut self.two_way]
            .into_iter()
            .for_each(|all| all.renumber(new_index));
        self.edge_rows
            .iter_mut()
            .flatten()
            .for_each(|row| row.ends = row.ends.map(|end| new_index[end as usize]));
    }

    /// The undirected graph ignores all marks but a plain yes, so that its fingerprint stays what checkpoints hold.
    pub fn into_draft(mut self, names: Vec<String>, notes: &mut Notes) -> Parsed<Draft> {
        let (mut edges, source) = self.rows.scaled(names.len(), Travel::BothWays);
        let (decimals, mut directed, mut doubt) = (source.scale.decimals, None, None);
        let mut is_paired = false;
        if self.is_flagged.contains(&true) {
            edges = arcs::pair_up_mixed(edges, &self.is_flagged, &names, decimals).0;
        } else if edges.iter().any(|edge| edge.u > edge.v) {
            let (paired, asymmetry) = arcs::pair_up(&edges, &names, decimals);
            is_paired = asymmetry.one_way == 0 && paired.len() >= FEWEST_PAIRS;
            if is_paired {
                notes.details.push("both directions listed".into());
                edges = paired;
            }
            match self.has_marks() {
                true => {}
                false if is_paired || shows_arcs(&asymmetry) => {
                    directed = Directed::of_arcs(&self.rows, names.len(), asymmetry);
                    let guess = "the rows are read as one-way arcs, as most pairs are \
                     listed both ways; --undirected ignores that";
                    notes
                        .guesses
                        .extend((directed.is_some() && !self.options.undirected).then(|| guess.into()));
                }
                false => doubt = unequal_rows(&asymmetry).or_else(|| asymmetry.lone_pairs()),
            }
        }
        if self.has_marks() {
            directed = self.as_marked(&names, decimals, &mut doubt);
        }
        let mut rows = self.edge_rows.take();
        if let Some(rows) = &mut rows {
            let halves = rows.iter().filter(|row| row.share == Share::Half);
            let halves = Listing::from_iter(halves.filter_map(|row| Some((row.ends, row.costs[0]?))));
            let (_, asymmetry) = arcs::pair_up(&halves.edges(decimals), &names, decimals);
            let share = self.share_of_two_way_rows(&asymmetry, is_paired, directed.is_some());
            if share == Share::Whole && self.options.requires_edges() {
                doubt = doubt.or_else(|| opposite_rows(&asymmetry));
            }
            for row in rows.iter_mut().filter(|row| row.share == Share::Half) {
                row.share = share;
                row.costs[1].take_if(|_| share == Share::Arc);
            }
        }
        match doubt.filter(|_| !self.options.undirected && self.options.oneway.is_none()) {
            Some(finding) => Err(ways::may_be_arcs(finding, self.columns.way)),
            None => Ok(Draft { directed, rows, ..Draft::new(names, Network::Sparse(edges), source) }),
        }
    }

    /// Only the whole table shows whether it lists each two-way street once, or once for each direction.
    fn share_of_two_way_rows(&self, asymmetry: &Asymmetry, is_paired: bool, is_directed: bool) -> Share {
        let is_mostly_paired = asymmetry.unequal == 0 && asymmetry.is_mostly_both_ways();
        match self.has_marks() {
            true if self.are_arcs || shows_arcs(asymmetry) || is_mostly_paired => Share::Half,
            false if is_directed => Share::Arc,
            false if is_paired => Share::Half,
            _ => Share::Whole,
        }
    }

    /// `decimals` are those of the undirected graph.
    fn as_marked(&self, names: &[String], decimals: u32, doubt: &mut Option<String>) -> Option<Directed> {
        // OSMnx lists a two-way street once for each direction, perhaps at two costs.
        let (_, asymmetry) = arcs::pair_up(&self.two_way.edges(decimals), names, decimals);
        let mut listed = FxHashSet::default();
        if self.are_arcs || shows_arcs(&asymmetry) {
            listed.extend(self.two_way.iter().map(|(ends, _)| ends));
        } else {
            *doubt = unequal_rows(&asymmetry);
        }
        let back = self.two_way.iter().map(arcs::reversed).filter(|(ends, _)| !listed.contains(ends));
        let arcs = Listing::from_iter(self.arcs.iter().chain(self.two_way.iter()).chain(back));
        // The costs of the way back may have more decimals.
        let decimals = match self.columns.reverse {
            Some(_) => arcs.scaled(names.len(), Travel::BothWays).1.scale.decimals,
            None => decimals,
        };
        Directed::of_arcs(&arcs, names.len(), arcs::pair_up(&arcs.edges(decimals), names, decimals).1)
    }
}

/// Whether rows are surely arcs: most pairs are listed both ways at unequal costs, or nearly all are listed
/// both ways and some at unequal costs.
fn shows_arcs(&Asymmetry { pairs, one_way, unequal, .. }: &Asymmetry) -> bool {
    pairs - one_way >= FEWEST_PAIRS && (2 * unequal > pairs || (unequal > 0 && 10 * one_way <= pairs))
}

fn unequal_rows(asymmetry: &Asymmetry) -> Option<String> {
    let pairs = counted(asymmetry.unequal, "pair");
    (asymmetry.unequal > 0).then(|| format!("for {pairs}, the two directions are listed at different costs"))
}

/// Where edges are required, even one such pair changes the route.
fn opposite_rows(&Asymmetry { pairs, one_way, .. }: &Asymmetry) -> Option<String> {
    (pairs > one_way).then(|| format!("both directions are listed for {}", counted(pairs - one_way, "pair")))
}
