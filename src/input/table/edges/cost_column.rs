//! Chooses the costs among the columns of a table or the attributes of a graph's edges.

use crate::input::table::body::Kind;
use crate::input::table::header;
use crate::input::{Body, Choice, Fault, Notes, Options, Parsed, Setting, joined, say};

/// How many columns a refusal offers.
const MOST_CHOICES: usize = 4;

/// A column that could hold the costs.
pub(crate) struct Candidate<'a> {
    pub heading: &'a str,
    /// From 0.
    pub column: usize,
    pub is_numeric: bool,
}

impl Candidate<'_> {
    fn title(&self) -> String {
        header::title(self.heading, self.column)
    }
}

/// The column of the one candidate whose heading says that it holds costs or, with a warning, that holds numbers.
pub(crate) fn choose(
    candidates: &[Candidate],
    noun: &str,
    options: &Options,
    notes: &mut Notes,
) -> Parsed<usize> {
    // OSMnx gives every street a `length`, and its `travel_time` is an extra.
    let has = |heading: &str| candidates.iter().any(|it| it.heading.eq_ignore_ascii_case(heading));
    let is_from_osmnx = has("osmid") && !has("weight");
    let ranks: [&dyn Fn(&&Candidate) -> bool; 5] = [
        &|it| options.prefers_weight && it.heading == "weight",
        &|it| is_from_osmnx && it.heading.eq_ignore_ascii_case("length"),
        &|it| header::is_cost(it.heading) && it.is_numeric,
        &|it| header::is_cost(it.heading),
        &|it| it.is_numeric && !header::is_row_number(it.heading),
    ];
    let best =
        ranks.iter().map(|test| Vec::from_iter(candidates.iter().filter(test))).find(|best| !best.is_empty());
    match best.as_deref() {
        Some([only]) if header::is_cost(only.heading) || header::may_be_cost(only.heading) => Ok(only.column),
        Some([only]) if !header::is_no_cost(only.heading) => {
            let finding = format!("the costs are taken from {}, as nothing else holds numbers", only.title());
            notes.warn(say!("{}; {} confirms that", finding, Setting::Weight));
            Ok(only.column)
        }
        Some(several @ [_, _, ..]) => Err(several_costs(several)),
        _ if candidates.is_empty() => Err(Fault::new(say!(
            "there is no {} of costs; with {} each edge costs 1",
            noun,
            Setting::UnitCosts
        ))),
        _ => {
            let cause = format!(
                "there is no {noun} of costs among {}",
                joined(candidates.iter().map(Candidate::title))
            );
            Err(Fault::new(say!(
                "{}; name one with {}, or give {}",
                cause,
                Setting::Weight,
                Setting::UnitCosts
            )))
        }
    }
}

fn several_costs(candidates: &[&Candidate]) -> Fault {
    let choice = |it: &&Candidate| match it.heading {
        "" => Choice::new(it.title(), [Setting::Weight.column(it.column)]),
        heading => Choice::new("those costs", [Setting::Weight.with(heading)]),
    };
    let cause = format!("the costs could be in any of {}", joined(candidates.iter().map(|it| it.title())));
    Fault::new(cause).offering(candidates.iter().take(MOST_CHOICES).map(choice))
}

/// The column of costs of a table whose `ends` are in these columns, if in any. None if each edge costs 1.
pub(crate) fn find(body: &Body, ends: &[usize], notes: &mut Notes) -> Parsed<Option<usize>> {
    let options = body.table.options;
    if options.unit_costs {
        return Ok(None);
    }
    if let Some(column) = body.named(Setting::Weight)? {
        if ends.contains(&column) {
            let cause = say!(
                "{} is an end of the edges; {} and {} name others",
                Setting::Weight,
                Setting::From,
                Setting::To
            );
            return Err(Fault::at(body.line(), cause));
        }
        return Ok(Some(column));
    }
    let named = [body.named(Setting::Required)?, body.named(Setting::Oneway)?];
    let others = body.columns().filter(|&column| !ends.contains(&column) && !named.contains(&Some(column)));
    let candidate =
        |column| Candidate { heading: body.heading(column), column, is_numeric: body.is_numeric(column) };
    let mut others = Vec::from_iter(others.map(candidate));
    let chosen = if body.header.is_some() {
        let tells_direction = |it: &Candidate| {
            header::is_reverse(it.heading) || header::is_one_way(it.heading) || it.heading == "reversed"
        };
        if !others.iter().all(tells_direction) {
            others.retain(|it| !tells_direction(it));
        }
        choose(&others, body.table.sheet.column_noun()[0], options, notes)
    } else {
        let next = ends.iter().max().map_or(0, |last| last + 1);
        others.retain(|it| it.is_numeric);
        // Whole numbers before the ends are ids if they count up, or if the costs have their usual place.
        let is_usual = others.iter().any(|it| it.column == next);
        let is_id = |column| {
            column < next && body.kind(column) != Kind::Fraction && (is_usual || body.counts_up(column))
        };
        match &Vec::from_iter(others.iter().filter(|it| !is_id(it.column)))[..] {
            [] => Ok(next),
            [only] => Ok(only.column),
            several => Err(several_costs(several)),
        }
    };
    chosen.map(Some).map_err(|fault| Fault { line: Some(body.line()), ..fault })
}
