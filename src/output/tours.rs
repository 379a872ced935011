//! The route as other TSP solvers write theirs: node numbers, without the return to the first.

use std::io::{self, Write};

use super::{Report, is_closed};
use crate::Route;

pub(super) fn write_tsplib(report: &Report, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let nodes = listed(report, route);
    writeln!(out, "NAME : route\nCOMMENT : {}\nTYPE : TOUR", report.verdict(route, None))?;
    writeln!(out, "DIMENSION : {}\nTOUR_SECTION", nodes.len())?;
    nodes.iter().try_for_each(|node| writeln!(out, "{}", node + 1))?;
    writeln!(out, "-1\nEOF")
}

pub(super) fn write_concorde(report: &Report, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let nodes = listed(report, route);
    writeln!(out, "{}", nodes.len())?;
    for row in nodes.chunks(10) {
        writeln!(out, "{}", row.iter().map(u32::to_string).collect::<Vec<_>>().join(" "))?;
    }
    Ok(())
}

/// Each node's place in the input, which counts the nodes that were dropped too.
fn listed(report: &Report, route: &Route) -> Vec<u32> {
    let returns = is_closed(&report.problem) && route.walk.len() > 1;
    let nodes = &route.walk[..route.walk.len() - usize::from(returns)];
    nodes.iter().map(|&node| report.instance.position(node)).collect()
}
