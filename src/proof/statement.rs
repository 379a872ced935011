//! What a proof states: the instance and the problem, and then the route and the bound.

use std::io::{self, Write};

use fixedbitset::FixedBitSet;
use gtsp_check::MAGIC;
use serde_json::Value;

use super::lines::Lines;
use crate::{Cost, Ends, Instance, Network, Outcome, Problem, Variant};

const VERSION: u32 = 1;

/// The instance's stops, and the route's fixed start and end.
pub(super) fn stops(instance: &Instance, problem: &Problem) -> FixedBitSet {
    let end = if let Ends::At(end) = problem.ends { Some(end) } else { None };
    instance.stops().iter().copied().chain(problem.start).chain(end).map(|stop| stop as usize).collect()
}

pub(super) fn write_instance(instance: &Instance, problem: &Problem, out: impl Write) -> io::Result<()> {
    let (mut lines, stops) = (Lines::new(out), stops(instance, problem));
    lines.word(MAGIC).number(VERSION).end()?;
    lines.word("decimals").number(instance.decimals()).end()?;
    for (node, name) in instance.names().iter().enumerate() {
        let kind = if stops.contains(node) { "stop" } else { "node" };
        lines.word(kind).word(&json_string(name)).end()?;
    }
    let mut write_rows = |cost: &dyn Fn(u32, u32) -> Cost| {
        let mut nodes = 1..instance.node_count() as u32;
        nodes.try_for_each(|u| lines.word("row").number(u).numbers((0..u).map(|v| cost(u, v))).end())
    };
    match instance.network() {
        Network::Matrix(matrix) => write_rows(&|u, v| matrix.cost(u, v))?,
        Network::Points(points) => write_rows(&|u, v| points.cost(u, v))?,
        Network::Sparse(edges) | Network::Arcs(edges) => edges
            .iter()
            .try_for_each(|edge| lines.word("edge").numbers([edge.u, edge.v]).number(edge.cost).end())?,
    }
    lines.word("problem").word(if problem.variant == Variant::VisitOnce { "visit-once" } else { "revisits" });
    match problem.start {
        Some(start) => lines.number(start),
        None => lines.word("any"),
    };
    match problem.ends {
        Ends::Closed => lines.word("start"),
        Ends::Open => lines.word("any"),
        Ends::At(end) => lines.number(end),
    };
    lines.end()?;
    lines.finish()
}

/// JSON itself escapes only some of the characters that no line of a proof may hold.
fn json_string(name: &str) -> String {
    let mut escaped = String::new();
    for letter in Value::from(name).to_string().chars() {
        if letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}') {
            escaped += &format!("\\u{:04x}", u32::from(letter));
        } else {
            escaped.push(letter);
        }
    }
    escaped
}

pub(super) fn write_claims(outcome: &Outcome, out: impl Write) -> io::Result<()> {
    let mut lines = Lines::new(out);
    if let Some(route) = &outcome.route {
        // A starting route may have loops, and the routes of a proof have none.
        let moves = || route.walk.windows(2).zip(&route.legs).filter(|(step, _)| step[0] != step[1]);
        lines.word("route").number(moves().map(|(_, cost)| cost).sum::<Cost>());
        lines.number(route.walk[0]).numbers(moves().map(|(step, _)| step[1])).end()?;
    }
    match outcome.lower_bound {
        Some(bound) => lines.word("bound").number(bound).end()?,
        None => lines.word("bound").word("none").end()?,
    }
    lines.finish()
}
