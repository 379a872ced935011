//! The route on the globe, as GeoJSON and GPX.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::course::Leg;
use super::{Report, json, names};
use crate::input::Layout;
use crate::{Ends, Error, Instance, Problem, Route};

/// `[longitude, latitude]` in degrees.
type Position = [f64; 2];

/// Tells before a solve whether its route can be written in a format that [needs geography](super::Format::needs_geography).
///
/// # Errors
///
/// Unless `layout` has a latitude and a longitude for every node that the route must reach.
pub fn check_map(instance: &Instance, layout: Option<&Layout>, problem: &Problem) -> Result<(), Error> {
    let refusal =
        |cause: &str| Err(Error::Invalid(format!("a map needs latitudes and longitudes, but {cause}")));
    let Some(layout) = layout else {
        return refusal("the input has no coordinates; give them, or write an SVG");
    };
    if !layout.is_geographic() {
        return refusal(
            "the input has only plane coordinates; give them in degrees, as OSMnx's project_graph does with \
             to_latlong=True, or write an SVG",
        );
    }
    let end = if let Ends::At(end) = problem.ends { Some(end) } else { None };
    let streets = instance.required().iter().map(|street| instance.listed_edges()[street.edge() as usize]);
    let street_ends = streets.flat_map(|edge| [edge.u, edge.v]);
    let needed = instance.stops().iter().copied().chain(problem.start).chain(end).chain(street_ends);
    let unplaced: BTreeSet<u32> = needed.filter(|&node| layout.position(node).is_none()).collect();
    let Some(&first) = unplaced.first() else { return Ok(()) };
    let others = if unplaced.len() > 1 { format!(" and {} more", unplaced.len() - 1) } else { String::new() };
    refusal(&format!(
        "there are none for {:?}{others}, which the route must reach; give them, or write an SVG",
        instance.names()[first as usize]
    ))
}

pub(super) fn write_geojson(
    report: &Report,
    route: &Route,
    layout: &Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    let geometry = match split_at_antimeridian(&course(route, layout)).as_slice() {
        [] => "null".into(),
        [line] => format!(r#"{{"type":"LineString","coordinates":{}}}"#, serde_json::to_string(line)?),
        lines => format!(r#"{{"type":"MultiLineString","coordinates":{}}}"#, serde_json::to_string(lines)?),
    };
    writeln!(out, r#"{{"type":"FeatureCollection","version":{},"features":["#, json::VERSION)?;
    let (status, cost) = (serde_json::to_string(&report.outcome.status)?, report.amount(route.cost));
    let shares = json::cost_shares(report).into_iter().map(|(key, value)| format!(r#","{key}":{value}"#));
    let properties =
        format!(r#"{{"kind":"route","status":{status},"cost":{cost}{}}}"#, String::from_iter(shares));
    write!(out, r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)?;
    for (order, name, [longitude, latitude]) in stops(report, route) {
        let properties = format!(r#"{{"kind":"stop","name":{},"order":{order}}}"#, names::json(name));
        let point = format!(r#"{{"type":"Point","coordinates":[{longitude},{latitude}]}}"#);
        write!(out, ",\n{{\"type\":\"Feature\",\"properties\":{properties},\"geometry\":{point}}}")?;
    }
    writeln!(out, "\n]}}")
}

pub(super) fn write_gpx(
    report: &Report,
    route: &Route,
    layout: &Layout,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<gpx version="1.1" creator="gtsp" xmlns="http://www.topografix.com/GPX/1/1">"#)?;
    for (order, name, [longitude, latitude]) in stops(report, route) {
        let details = format!("<name>{}</name><desc>Stop {order}</desc>", names::xml(name));
        writeln!(out, r#"<wpt lat="{latitude}" lon="{longitude}">{details}</wpt>"#)?;
    }
    writeln!(out, "<trk><name>{}</name><trkseg>", report.verdict(route, None))?;
    for [longitude, latitude] in course(route, layout) {
        writeln!(out, r#"<trkpt lat="{latitude}" lon="{longitude}"/>"#)?;
    }
    writeln!(out, "</trkseg></trk>\n</gpx>")
}

/// Each stop with its rank. [`check_map`] has seen to their positions.
fn stops<'a>(report: &Report<'a>, route: &Route) -> Vec<(usize, &'a str, Position)> {
    let ranked = (1..).zip(report.visits(route));
    ranked.filter_map(|(order, visit)| Some((order, visit.name, wrapped(visit.position?)))).collect()
}

/// The line of the route, along the streets where their course is known.
fn course(route: &Route, layout: &Layout) -> Vec<Position> {
    let mut line = Vec::from_iter(layout.position(route.walk[0]));
    for leg in Leg::all_of(route) {
        line.extend(leg.course(layout).into_iter().flatten().chain(layout.position(leg.to)));
    }
    line.dedup();
    line.into_iter().map(wrapped).collect()
}

/// Both formats want longitudes from -180 up to 180, while some data runs from 0 to 360.
fn wrapped([longitude, latitude]: Position) -> Position {
    [longitude - 360.0 * ((longitude + 180.0) / 360.0).floor(), latitude]
}

/// Lines of at least two positions each. Unsplit, a map would draw a crossing all the way round.
fn split_at_antimeridian(course: &[Position]) -> Vec<Vec<Position>> {
    let Some(&first) = course.first() else { return Vec::new() };
    let (mut lines, mut line) = (Vec::new(), vec![first]);
    for step in course.windows(2) {
        let (from, to) = (step[0], step[1]);
        if (to[0] - from[0]).abs() > 180.0 {
            let edge = 180f64.copysign(from[0]);
            let share = (edge - from[0]) / (to[0] + 2.0 * edge - from[0]);
            let latitude = from[1] + share * (to[1] - from[1]);
            line.push([edge, latitude]);
            lines.push(std::mem::replace(&mut line, vec![[-edge, latitude]]));
        }
        line.push(to);
    }
    line.resize(line.len().max(2), first);
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crossing_of_the_antimeridian_is_split() {
        let course = [[170.0, 10.0], [210.0, 50.0], [170.0, 10.0]].map(wrapped);
        let expected = [
            vec![[170.0, 10.0], [180.0, 20.0]],
            vec![[-180.0, 20.0], [-150.0, 50.0], [-180.0, 20.0]],
            vec![[180.0, 20.0], [170.0, 10.0]],
        ];
        assert_eq!(split_at_antimeridian(&course), expected);
        assert_eq!(split_at_antimeridian(&[[1.0, 2.0]]), [[[1.0, 2.0]; 2]]);
    }
}
