//! Chooses the costs among the columns of a table or the attributes of a graph's edges.

use crate::input::Options;
use crate::input::choice::Choice;
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, joined, quoted};
use crate::input::table::body::{Body, Kind};
use crate::input::table::header;

/// How many columns a refusal offers.
const MOST_CHOICES: usize = 4;

/// A column that could hold the costs.
pub(in crate::input) struct Candidate<'a> {
    pub heading: &'a str,
    /// As a message names it.
    pub title: String,
    pub is_numeric: bool,
}

/// The index of the one candidate whose heading says that it holds costs or, with a warning, that holds numbers.
pub(in crate::input) fn choose(
    candidates: &[Candidate],
    noun: &str,
    options: &Options,
    notes: &mut Notes,
) -> Result<usize, String> {
    let those = |test: &dyn Fn(&Candidate) -> bool| {
        Vec::from_iter((0..candidates.len()).filter(|&index| test(&candidates[index])))
    };
    let titles = |indices: &[usize]| joined(indices.iter().map(|&index| candidates[index].title.clone()));
    // OSMnx gives every street a `length`, and its `travel_time` is an extra.
    let has = |heading: &str| candidates.iter().any(|column| column.heading.eq_ignore_ascii_case(heading));
    let is_from_osmnx = has("osmid") && !has("weight");
    let ranks = [
        those(&|column| options.prefers_weight && column.heading == "weight"),
        those(&|column| is_from_osmnx && column.heading.eq_ignore_ascii_case("length")),
        those(&|column| header::is_cost(column.heading) && column.is_numeric),
        those(&|column| header::is_cost(column.heading)),
        those(&|column| column.is_numeric && !header::is_row_number(column.heading)),
    ];
    match ranks.iter().find(|columns| !columns.is_empty()).map(Vec::as_slice) {
        Some(&[only])
            if header::is_cost(candidates[only].heading) || header::may_be_cost(candidates[only].heading) =>
        {
            Ok(only)
        }
        Some(&[only]) if !header::is_no_cost(candidates[only].heading) => {
            let title = &candidates[only].title;
            notes.warnings.push(format!(
                "the costs are taken from {title}, as nothing else holds numbers; --weight confirms that"
            ));
            Ok(only)
        }
        Some(several @ [_, _, ..]) => {
            Err(format!("the costs could be in any of {}; choose with --weight", titles(several)))
        }
        _ if candidates.is_empty() => {
            Err(format!("there is no {noun} of costs; with --unit-costs each edge costs 1"))
        }
        _ => Err(format!(
            "there is no {noun} of costs among {}; name one with --weight, or give --unit-costs",
            titles(&those(&|_| true))
        )),
    }
}

/// The column of costs of a table with these ends; none with `--unit-costs`.
pub(super) fn find(body: &Body, ends: [usize; 2], notes: &mut Notes) -> Parsed<Option<usize>> {
    let options = body.table.options;
    if options.unit_costs {
        return Ok(None);
    }
    if let Some(weight) = &options.weight {
        let column = body.find("--weight", weight)?;
        let cause =
            format!("--weight {} is an end of the edges; --from and --to name others", quoted(weight));
        return if ends.contains(&column) { Err(Fault::at(body.line(), cause)) } else { Ok(Some(column)) };
    }
    let named = [body.marks()?, body.directions()?];
    let mut others = Vec::from_iter(
        body.columns().filter(|&column| !ends.contains(&column) && !named.contains(&Some(column))),
    );
    if body.header.is_none() {
        let next = ends[0].max(ends[1]) + 1;
        others.retain(|&column| {
            body.is_numeric(column)
                && (column >= next || body.kind(column) == Kind::Fraction || !body.counts_up(column))
        });
        // Whole numbers before the ends are ids, if the costs have their usual place.
        if others.contains(&next) {
            others.retain(|&column| column >= next || body.kind(column) == Kind::Fraction);
        }
        return match others[..] {
            [] => Ok(Some(next)),
            [only] => Ok(Some(only)),
            _ => {
                let cause = format!("the costs could be in any of {}", body.titles(others.iter().copied()));
                let choice = |&column: &usize| Choice::of(body.title(column)).with_column("weight", column);
                Err(Fault::doubt(Some(body.line()), cause, others.iter().take(MOST_CHOICES).map(choice)))
            }
        };
    }
    let tells_direction = |&column: &usize| {
        header::is_reverse(body.heading(column)) || header::is_one_way(body.heading(column))
    };
    if !others.iter().all(tells_direction) {
        others.retain(|column| !tells_direction(column));
    }
    let candidate = |&column: &usize| Candidate {
        heading: body.heading(column),
        title: body.title(column),
        is_numeric: body.is_numeric(column),
    };
    let chosen = choose(&Vec::from_iter(others.iter().map(candidate)), "column", options, notes);
    chosen.map(|index| Some(others[index])).map_err(|cause| Fault::at(body.line(), cause))
}
