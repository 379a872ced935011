//! The attributes of GraphML that hold positions and courses.

use super::document::Document;
use crate::input::drawing::{Drawing, Position};

pub(super) fn drawing(document: &Document) -> Option<Drawing> {
    let degrees = [["lon", "lat"], ["longitude", "latitude"], ["lng", "lat"]].into_iter();
    let crs = document.attribute("graph", "crs").of(&document.graph).unwrap_or("");
    Drawing::new(positions(document, "x", "y"), degrees.map(|[x, y]| positions(document, x, y)), crs)
}

fn positions(document: &Document, x: &str, y: &str) -> Vec<Option<Position>> {
    let (x, y) = (document.attribute("node", x), document.attribute("node", y));
    let nodes = document.nodes.iter();
    nodes.map(|node| Some([finite(x.of(&node.data)?)?, finite(y.of(&node.data)?)?])).collect()
}

fn finite(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The points of `LINESTRING (x y, x y, ...)`.
pub(super) fn line_string(text: &str) -> Option<Vec<Position>> {
    let (_, points) = text.strip_prefix("LINESTRING")?.strip_suffix(')')?.split_once('(')?;
    let point = |text: &str| {
        let mut words = text.split_whitespace();
        Some([finite(words.next()?)?, finite(words.next()?)?])
    };
    points.split(',').map(point).collect()
}
