//! The route as CSV, one row for each leg.

use std::io::{self, Write};

use super::{Report, names};
use crate::Route;

pub(super) fn write(report: &Report, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["leg", "from", "to", "cost", "running_cost", "new_stop"])?;
    let cell = |node| names::cell(report.name(node));
    let first_visits = report.first_visits(route);
    let mut running = 0;
    for (index, &cost) in route.legs.iter().enumerate() {
        running += cost;
        let (from, to) = (cell(route.walk[index]), cell(route.walk[index + 1]));
        let (cost, running) = (report.amount(cost).to_string(), report.amount(running).to_string());
        table.serialize((index + 1, from, to, cost, running, first_visits[index + 1]))?;
    }
    if route.legs.is_empty() {
        // A route that never moves must still name its node.
        table.serialize((0, cell(route.walk[0]), cell(route.walk[0]), 0, 0, true))?;
    }
    table.flush()
}
