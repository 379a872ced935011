//! The route as CSV, one row for each leg.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::Report;
use crate::{Route, spreadsheet};

pub(super) fn write(report: &Report, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    const HEADINGS: [&str; 8] =
        ["leg", "from", "to", "cost", "running_cost", "new_stop", "from_stop", "to_stop"];
    let mut table = csv::Writer::from_writer(out);
    let (width, labels) = match report.named_stops {
        [] => (HEADINGS.len() - 2, FxHashMap::default()),
        _ => (HEADINGS.len(), FxHashMap::from_iter(report.labelled_nodes(route))),
    };
    let of_required = if report.has_required() { &["edge", "serves"][..] } else { &[] };
    table.write_record(HEADINGS[..width].iter().chain(of_required))?;
    let mut write_leg = |leg: usize, ends: [u32; 2], costs: [_; 2], is_new: bool| {
        let [from, to] = ends.map(|node| spreadsheet::escape(report.name(node)));
        let [from_stop, to_stop] =
            ends.map(|node| spreadsheet::escape(labels.get(&node).map_or("", String::as_str)));
        let [cost, running] = costs.map(|cost| report.amount(cost).to_string());
        let cells =
            [&leg.to_string(), &*from, &to, &cost, &running, &is_new.to_string(), &from_stop, &to_stop];
        let own = leg.checked_sub(1).and_then(|step| Some((route.serves.get(step)?, route.edges[step])));
        let own = own.map(|(serves, edge)| [report.edge_number(edge).to_string(), serves.to_string()]);
        table.write_record(cells[..width].iter().copied().chain(own.iter().flatten().map(String::as_str)))
    };
    let (first_visits, mut running) = (report.first_visits(route), 0);
    for (index, &cost) in route.legs.iter().enumerate() {
        running += cost;
        write_leg(
            index + 1,
            [route.walk[index], route.walk[index + 1]],
            [cost, running],
            first_visits[index + 1],
        )?;
    }
    if route.legs.is_empty() {
        // A route that never moves must still name its node.
        write_leg(0, [route.walk[0]; 2], [0; 2], true)?;
    }
    table.flush()
}
