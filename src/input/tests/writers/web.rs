//! JSON, and the files of web maps and GPS devices.

use fastrand::Rng;
use quick_xml::escape::escape;
use serde_json::json;

use super::Graph;
use crate::Cost;

/// A matrix as a routing server gives it, or with names beside it.
pub fn json_matrix(rng: &mut Rng, graph: &Graph, is_numbered: bool) -> String {
    let cost = |cost: Option<Cost>| cost.map(|cost| cost as f64 / 1000.0);
    let rows =
        Vec::from_iter(graph.table().into_iter().map(|costs| Vec::from_iter(costs.into_iter().map(cost))));
    let value = match (is_numbered, rng.bool()) {
        (true, true) => json!(rows),
        (true, false) => json!({ "code": "Ok", "durations": rows }),
        (false, _) => json!({ "names": graph.names, "distance_matrix": rows }),
    };
    if rng.bool() { format!("{value:#}") } else { value.to_string() }
}

/// The edges as GeoJSON lines, each with a bend of its own. Node `k` lies at longitude `k`.
pub fn geojson_lines(graph: &Graph) -> String {
    let line = |(index, &(u, v, cost)): (usize, &(usize, usize, Cost))| {
        let course = json!([[u, 0], [index as f64 / 100.0, 1], [v, 0]]);
        let properties = json!({ "cost": cost as f64 / 1000.0, "oneway": graph.is_directed });
        json!({ "type": "Feature", "properties": properties, "geometry": { "type": "LineString", "coordinates": course } })
    };
    format!(
        "{:#}",
        json!({ "type": "FeatureCollection", "features": Vec::from_iter(graph.edges.iter().enumerate().map(line)) })
    )
}

/// Named places `[longitude, latitude]` as GeoJSON, GPX or KML.
pub fn waypoints(format: &str, names: &[String], places: &[[f64; 2]]) -> String {
    let all = |write: &dyn Fn(&str, f64, f64) -> String, gap| {
        Vec::from_iter(names.iter().zip(places).map(|(name, &[x, y])| write(name, x, y))).join(gap)
    };
    match format {
        "gpx" => format!(
            "<gpx>\n{}</gpx>",
            all(&|name, x, y| format!("<wpt lat='{y}' lon='{x}'><name>{}</name></wpt>", escape(name)), "\n")
        ),
        "kml" => {
            let point = |name: &str, x, y| {
                format!(
                    "<Placemark><name><![CDATA[{name}]]></name><Point><coordinates>{x},{y},0</coordinates></Point></Placemark>"
                )
            };
            format!("<?xml version='1.0'?>\n<kml>{}</kml>", all(&point, "\n\n"))
        }
        _ => {
            let point = |name: &str, x, y| {
                json!({ "type": "Feature", "properties": { "name": name }, "geometry": { "type": "Point", "coordinates": [x, y] } }).to_string()
            };
            format!("{{\"type\": \"FeatureCollection\", \"features\": [\n{}]}}", all(&point, ",\n"))
        }
    }
}
