//! The result as one JSON object.

use std::io::{self, Write};

use serde::Serialize;

use super::{Amount, Report, gap_percent, is_closed, names};
use crate::{Route, Stats, Status, StopReason, Variant};

/// Raised only when a field changes its meaning or goes. New fields do not raise it.
pub(super) const VERSION: u32 = 1;

struct Fields<'a> {
    status: Status,
    variant: Variant,
    closed: bool,
    /// `None` until the input has been read.
    directed: Option<bool>,
    cost: Option<Amount>,
    lower_bound: Option<Amount>,
    gap: Option<f64>,
    resolution: Option<f64>,
    /// `None` if it is the cost itself.
    unrounded_cost: Option<f64>,
    stop_reason: Option<StopReason>,
    walk: Vec<&'a str>,
    order: Vec<&'a str>,
    cut_off: Vec<&'a str>,
    cannot_be_reached: Vec<&'a str>,
    cannot_be_left: Vec<&'a str>,
    warnings: &'a [String],
    resumed: bool,
    seconds: f64,
    stats: &'a Stats,
    /// Those that only required edges have, with their values.
    of_required: Vec<(&'static str, String)>,
}

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let outcome = report.outcome;
    let named = |nodes: &[u32]| nodes.iter().map(|&node| report.name(node)).collect();
    let cost = outcome.route.as_ref().map(|route| route.cost);
    let fields = Fields {
        status: outcome.status,
        variant: report.problem.variant,
        closed: is_closed(&report.problem),
        directed: Some(report.instance.is_directed()),
        cost: cost.map(|cost| report.amount(cost)),
        lower_bound: outcome.lower_bound.map(|bound| report.amount(bound)),
        gap: cost.zip(outcome.lower_bound).map(|(cost, bound)| gap_percent(cost, bound)),
        resolution: report.instance.resolution(),
        unrounded_cost: outcome
            .route
            .as_ref()
            .and_then(|route| route.unrounded_cost(report.instance, &report.problem)),
        stop_reason: outcome.stop_reason,
        walk: named(outcome.route.as_ref().map_or(&[], |route| &route.walk)),
        order: report.order(),
        cut_off: named(&outcome.cut_off),
        cannot_be_reached: named(&outcome.cannot_be_reached),
        cannot_be_left: named(&outcome.cannot_be_left),
        warnings: &outcome.warnings,
        resumed: outcome.is_resumed,
        seconds: outcome.seconds,
        stats: &outcome.stats,
        of_required: cost_shares(report).into_iter().chain(edges_of_legs(report)?).collect(),
    };
    fields.write(out)
}

/// With required edges, what their service and the deadheading cost.
pub(super) fn cost_shares(report: &Report) -> Vec<(&'static str, String)> {
    let route = report.outcome.route.as_ref();
    let shares = [route.map(Route::service_cost), route.map(|route| route.cost - route.service_cost())];
    let values = shares.map(|cost| exact(cost.map(|cost| report.amount(cost))));
    ["service_cost", "deadhead_cost"].into_iter().zip(values).filter(|_| report.has_required()).collect()
}

fn edges_of_legs(report: &Report) -> io::Result<Vec<(&'static str, String)>> {
    if !report.has_required() {
        return Ok(Vec::new());
    }
    let (edges, serves) =
        report.outcome.route.as_ref().map_or((&[][..], &[][..]), |route| (&route.edges, &route.serves));
    let numbers = Vec::from_iter(edges.iter().map(|&edge| report.edge_number(edge)));
    Ok(vec![("edges", value(numbers)?), ("serves", value(serves)?)])
}

/// Writes the JSON result of a run that was stopped while its instance was still being read.
pub fn write_unread_json(
    variant: Variant,
    closed: bool,
    reason: StopReason,
    seconds: f64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let fields = Fields {
        status: Status::Unknown,
        variant,
        closed,
        directed: None,
        cost: None,
        lower_bound: None,
        gap: None,
        resolution: None,
        unrounded_cost: None,
        stop_reason: Some(reason),
        walk: Vec::new(),
        order: Vec::new(),
        cut_off: Vec::new(),
        cannot_be_reached: Vec::new(),
        cannot_be_left: Vec::new(),
        warnings: &[],
        resumed: false,
        seconds,
        stats: &Stats::default(),
        of_required: Vec::new(),
    };
    fields.write(out)
}

impl Fields<'_> {
    /// By hand, as serde would take the exact costs through a float.
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let list = names::json_list;
        let problem = match self.variant {
            Variant::Revisits => "revisits",
            Variant::NoDoubling => "no-doubling",
            Variant::VisitOnce => "visit-once",
        };
        let fields = [
            ("status", value(self.status)?),
            ("problem", value(problem)?),
            ("closed", value(self.closed)?),
            ("directed", value(self.directed)?),
            ("cost", exact(self.cost)),
            ("lower_bound", exact(self.lower_bound)),
            ("gap", value(self.gap)?),
            ("stop_reason", value(self.stop_reason)?),
            ("resolution", value(self.resolution)?),
            ("unrounded_cost", self.unrounded_cost.map_or(Ok(exact(self.cost)), value)?),
            ("walk", list(&self.walk)),
            ("order", list(&self.order)),
            ("cut_off", list(&self.cut_off)),
            ("cannot_be_reached", list(&self.cannot_be_reached)),
            ("cannot_be_left", list(&self.cannot_be_left)),
            ("warnings", list(&Vec::from_iter(self.warnings.iter().map(String::as_str)))),
            ("resumed", value(self.resumed)?),
            ("seconds", value(self.seconds)?),
            ("stats", value(self.stats)?),
        ];
        write!(out, "{{\"version\":{VERSION}")?;
        for (key, value) in fields.iter().chain(&self.of_required) {
            write!(out, ",\"{key}\":{value}")?;
        }
        writeln!(out, "}}")
    }
}

fn exact(amount: Option<Amount>) -> String {
    amount.map_or("null".into(), |amount| amount.to_string())
}

fn value(value: impl Serialize) -> serde_json::Result<String> {
    serde_json::to_string(&value)
}
