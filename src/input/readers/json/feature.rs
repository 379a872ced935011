//! One feature of GeoJSON.

use super::flatten::{Record, flattened};
use super::value::{Json, Members};
use crate::input::{Fault, Parsed, Position, quoted};

#[derive(Default)]
pub(super) struct Feature<'a> {
    /// From 1.
    pub number: usize,
    pub properties: Record<'a>,
    pub points: Vec<Position>,
    pub lines: Vec<Vec<Position>>,
    /// The outer rings of its polygons, one after another.
    pub outline: Vec<Position>,
}

impl<'a> Feature<'a> {
    /// A bare geometry counts as a feature.
    pub fn new(number: usize, value: Json<'a>) -> Parsed<Self> {
        let members = value.members();
        let mut properties = members.get("properties").map(|it| flattened(&it.members())).unwrap_or_default();
        properties.extend(members.get("id").filter(|id| id.is_scalar()).map(|id| ("id".into(), id.cell())));
        let mut feature = Self { number, properties, ..Self::default() };
        let added = match members.get("geometry") {
            Some(geometry) => feature.add(&geometry.members()),
            None if members.kind() == "feature" => Ok(()),
            None => feature.add(&members),
        };
        added.map_err(|fault| fault.within(format!("feature {number}")))?;
        feature.lines.iter_mut().for_each(Vec::dedup);
        feature.lines.retain(|line| line.len() > 1);
        Ok(feature)
    }

    fn add(&mut self, geometry: &Members) -> Parsed<()> {
        let point = |value: Json| {
            let written = || String::from_iter(value.text().split_whitespace());
            value.position().ok_or_else(|| Fault::new(format!("{} is not a position", quoted(&written()))))
        };
        let line = |value: Json| value.items().into_iter().map(point).collect::<Parsed<Vec<_>>>();
        let outer_ring = |polygon: Json| {
            let ring = polygon.items().first().map(|ring| ring.items());
            Vec::from_iter(ring.into_iter().flatten().filter_map(Json::position))
        };
        let coordinates = geometry.get("coordinates").unwrap_or(Json::new("[]"));
        match geometry.kind().as_str() {
            "point" if coordinates.items().is_empty() => {}
            "point" => self.points.push(point(coordinates)?),
            "multipoint" => self.points.extend(line(coordinates)?),
            "linestring" => self.lines.push(line(coordinates)?),
            "multilinestring" => {
                self.lines.extend(coordinates.items().into_iter().map(line).collect::<Parsed<Vec<_>>>()?)
            }
            "polygon" => self.outline.extend(outer_ring(coordinates)),
            "multipolygon" => self.outline.extend(coordinates.items().into_iter().flat_map(outer_ring)),
            "geometrycollection" => {
                geometry.items("geometries").iter().try_for_each(|part| self.add(&part.members()))?
            }
            other => return Err(Fault::new(format!("{} is no kind of geometry", quoted(other)))),
        }
        Ok(())
    }
}
