//! The route that a proof holds.

use crate::instance::{End, Instance};
use crate::reader::{Checked, Reader, require};

/// Checks that the rest of the line is a cost and a route of that cost, and returns the cost.
pub fn check(reader: &mut Reader, instance: &Instance) -> Checked<i64> {
    let claimed = reader.cost()?;
    let first = reader.index("a node", instance.node_count())?;
    require(instance.start.is_none_or(|start| start == first), || {
        "the route starts at the wrong node".into()
    })?;

    let mut is_visited = vec![false; instance.node_count()];
    is_visited[first] = true;
    let (mut last, mut cost) = (first, 0);
    while reader.has_more() {
        let next = reader.index("a node", instance.node_count())?;
        let step = instance.cost(last, next).ok_or_else(|| format!("no edge joins {last} to {next}"))?;
        let closes = instance.is_closed() && !reader.has_more();
        require(!instance.visit_once || !is_visited[next] || closes, || {
            format!("the route visits node {next} twice")
        })?;
        (last, cost, is_visited[next]) = (next, cost + i128::from(step), true);
    }

    let wanted_last = match instance.end {
        End::Start => first,
        End::Any => last,
        End::At(end) => end,
    };
    require(last == wanted_last, || format!("the route ends at node {last}, not at {wanted_last}"))?;
    if let Some(stop) = instance.stops().find(|&stop| !is_visited[stop]) {
        return Err(format!("the route misses the stop {stop}"));
    }
    require(cost == claimed.into(), || format!("the route costs {cost}, not {claimed}"))?;
    Ok(claimed)
}
