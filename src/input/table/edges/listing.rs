//! Finds whether an edge list has each two-way street once, or once for each direction. Only the whole table shows that.

use rustc_hash::FxHashSet;

use super::rules::Rules;
use crate::input::network::asymmetry::{Asymmetry, FEWEST_PAIRS};
use crate::input::network::roads::Listing;
use crate::input::network::{derive, ways};
use crate::input::{Notes, Options, Parsed, Road, Roads, Setting, counted, say};

/// A large network has some parallel streets, which may be listed either way round. One pair in this many is no sign of arcs.
const PAIRS_PER_PARALLEL: usize = 10_000;

/// What the rows that may lead both ways stand for.
enum RowKind {
    Streets,
    /// Two-way streets that are listed once for each direction.
    Twice,
    /// Each gives the cost of its own direction.
    Arcs,
}

/// Settles the directions that the cells of `roads` have left open, or asks. `are_arcs` if the user or the format has said so.
pub(crate) fn settle(
    roads: &mut Roads,
    node_count: usize,
    rules: &Rules,
    are_arcs: bool,
    options: &Options,
    notes: &mut Notes,
) -> Parsed<()> {
    let decimals = roads.decimals(node_count);
    let mut all_rows = Asymmetry::default();
    let mut is_paired = false;
    if !roads.all.iter().any(|road| road.merges) && roads.edges().any(|([u, v], _)| u > v) {
        let (merged, asymmetry) = derive::merge_opposites(derive::in_units(roads.edges(), decimals));
        is_paired = asymmetry.one_way == 0 && merged.len() >= FEWEST_PAIRS;
        all_rows = asymmetry;
    }
    if is_paired {
        notes.details.push("both directions listed".into());
        for road in &mut roads.all {
            road.merges = true;
        }
    }
    if rules.has_ways_back() {
        return Ok(());
    }
    let is_two_way = |road: &Road| road.costs.iter().all(Option::is_some);
    let two_way = roads.all.iter().filter(|road| is_two_way(road)).filter_map(|road| road.arcs().next());
    let mut pairs = all_rows;
    if are_arcs || rules.tell_directions() {
        pairs = derive::merge_opposites(derive::in_units(two_way.clone(), decimals)).1;
    }
    let has_marks = are_arcs || rules.way.is_some();
    let are_all_listed_back =
        !has_marks && (is_paired || (pairs.one_way == 0 && pairs.pairs >= FEWEST_PAIRS));
    let kind = if are_arcs || shows_arcs(&pairs) || (are_all_listed_back && pairs.unequal > 0) {
        RowKind::Arcs
    } else if are_all_listed_back || (has_marks && pairs.unequal == 0 && pairs.is_mostly_both_ways()) {
        RowKind::Twice
    } else {
        RowKind::Streets
    };
    match kind {
        RowKind::Streets => {
            if let Some(finding) = doubt(&pairs, has_marks, options) {
                return Err(ways::may_be_arcs(finding, rules.way));
            }
        }
        RowKind::Arcs if !has_marks => {
            if !options.undirected {
                let guess = "the rows are read as one-way arcs, as most pairs are listed both ways";
                notes.guesses.push(say!("{}; {} ignores that", guess, Setting::Undirected));
            }
            for road in roads.all.iter_mut().filter(|road| is_two_way(road)) {
                road.listing = Listing::Arc;
                road.costs[1] = None;
            }
        }
        // A row that is marked as two-way stays so unless its way back is listed, as OSMnx does.
        RowKind::Arcs | RowKind::Twice => {
            let has_own_costs = matches!(kind, RowKind::Arcs);
            let listed = FxHashSet::from_iter(two_way.filter(|_| has_own_costs).map(|(ends, _)| ends));
            for road in roads.all.iter_mut().filter(|road| is_two_way(road)) {
                road.listing = Listing::Twice;
                if listed.contains(&road.ends_of(1)) {
                    road.costs[1] = None;
                }
            }
        }
    }
    Ok(())
}

/// Whether rows are surely arcs: most pairs are listed both ways at unequal costs, or nearly all are listed
/// both ways and some at unequal costs.
fn shows_arcs(&Asymmetry { pairs, one_way, unequal, .. }: &Asymmetry) -> bool {
    pairs - one_way >= FEWEST_PAIRS && (2 * unequal > pairs || (unequal > 0 && 10 * one_way <= pairs))
}

/// Why rows that are taken for streets could be arcs.
fn doubt(pairs: &Asymmetry, has_marks: bool, options: &Options) -> Option<String> {
    let listed_back = pairs.pairs - pairs.one_way;
    match pairs.lone_pairs() {
        _ if options.undirected || options.oneway.is_some() => None,
        _ if pairs.unequal * PAIRS_PER_PARALLEL > pairs.pairs => Some(format!(
            "for {}, the two directions are listed at different costs",
            counted(pairs.unequal, "pair")
        )),
        Some(finding) if !has_marks => Some(finding),
        // Where edges are required, even one such pair changes the route.
        _ if options.requires_edges() && listed_back > 0 => {
            Some(format!("both directions are listed for {}", counted(listed_back, "pair")))
        }
        _ => None,
    }
}
