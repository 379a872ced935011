//! GeoJSON (RFC 7946): points, or lines as a street network.

use super::records::{self, Record, flattened, position};
use super::streets::{self, in_feature};
use super::value::{Json, Members};
use crate::input::Format;
use crate::input::description::Notes;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::found::Found;
use crate::input::layout::is_on_globe;
use crate::input::request::Request;
use crate::input::table::{self, header};

type Position = [f64; 2];

#[derive(Default)]
struct Feature<'a> {
    properties: Record<'a>,
    points: Vec<Position>,
    lines: Vec<Vec<Position>>,
    is_area: bool,
}

/// The features of a GeoJSON value or of a list of them; `None` for any other JSON.
pub(super) fn features<'a>(root: Json<'a>, members: &Members<'a>) -> Option<Vec<Json<'a>>> {
    const KINDS: [&str; 6] =
        ["feature", "point", "multipoint", "linestring", "multilinestring", "geometrycollection"];
    let is_feature = |members: &Members| {
        KINDS.contains(&members.kind().as_str())
            && ["geometry", "coordinates", "geometries"].iter().any(|key| members.get(key).is_some())
    };
    match root.items() {
        _ if members.kind() == "featurecollection" => Some(members.items("features")),
        items if items.first().is_some_and(|first| is_feature(&first.members())) => Some(items),
        _ => is_feature(members).then(|| vec![root]),
    }
}

pub(super) fn read(root: &Members, features: &[Json], request: &Request, notes: &mut Notes) -> Parsed<Found> {
    let features = (1..)
        .zip(features)
        .map(|(number, feature)| Feature::new(&feature.members()).map_err(in_feature(number)));
    let features = features.collect::<Parsed<Vec<_>>>()?;
    let are_degrees = are_degrees(root, &features, notes);
    let count = |test: fn(&Feature) -> bool| features.iter().filter(|feature| test(feature)).count();
    let (with_points, with_lines) =
        (count(|feature| !feature.points.is_empty()), count(|feature| !feature.lines.is_empty()));
    let is_network = request.format().map_or(with_lines > with_points, |format| format == Format::Edges);
    let (taken, what, flag) =
        if is_network { (with_lines, "line", "points") } else { (with_points, "point", "edges") };
    if taken == 0 {
        let is_areas = !is_network && count(|feature| feature.is_area) > 0;
        let advice = if is_areas { "; turn its polygons into their centroids" } else { "" };
        return Err(Fault::new(format!("the GeoJSON has no {what}s{advice}")));
    }
    if taken < features.len() {
        let advice = if with_points.min(with_lines) > 0 && request.format().is_none() {
            format!("; --format {flag} reads the others")
        } else {
            String::new()
        };
        notes
            .warnings
            .push(format!("{} with no {what} skipped{advice}", counted(features.len() - taken, "feature")));
    }
    notes.details.push(format!("GeoJSON {what}s"));
    if is_network {
        let lines = (1..).zip(features).map(|(number, feature)| (number, feature.properties, feature.lines));
        let draft = streets::read(
            lines.filter(|(_, _, lines)| !lines.is_empty()).collect(),
            are_degrees,
            &request.options,
            notes,
        )?;
        return Ok(Found::Graph(Format::Edges, draft));
    }
    let headings = if are_degrees { ["lon", "lat"] } else { ["x", "y"] };
    let rows = features.iter().flat_map(|feature| {
        feature.points.iter().map(|point| {
            let axes = [0, 1].map(|axis| (headings[axis].to_owned(), format!("{:e}", point[axis]).into()));
            axes.into_iter()
                .chain(feature.properties.iter().filter(|(key, _)| !header::is_axis(key)).cloned())
                .collect()
        })
    });
    table::read(&records::sheet("", &Vec::from_iter(rows))?, &request.of(Format::Points), notes)
}

/// The standard has only degrees, but GIS programs write projected coordinates too, and say so in `crs`.
fn are_degrees(root: &Members, features: &[Feature], notes: &mut Notes) -> bool {
    let mut positions =
        features.iter().flat_map(|feature| feature.points.iter().chain(feature.lines.iter().flatten()));
    let stray = positions.find(|&&position| !is_on_globe(position));
    if let Some([x, y]) = stray.filter(|_| root.get("crs").is_none()) {
        notes.warnings.push(format!(
            "{x}, {y} is no longitude and latitude, so the coordinates are \
             read as a plane; if they are degrees, swap them"
        ));
    }
    // EPSG numbers its systems of degrees from 4000.
    let name = root.get("crs").map(|crs| flattened(&crs.members())).unwrap_or_default();
    let code =
        name.iter().find_map(|(_, name)| name.split_once("EPSG")?.1.rsplit(':').next()?.parse::<u32>().ok());
    stray.is_none() && code.is_none_or(|code| (4000..5000).contains(&code))
}

impl<'a> Feature<'a> {
    fn new(members: &Members<'a>) -> Parsed<Self> {
        let mut feature = Self::default();
        feature.properties.extend(
            members.get("properties").into_iter().flat_map(|properties| flattened(&properties.members())),
        );
        feature
            .properties
            .extend(members.get("id").filter(|id| id.is_scalar()).map(|id| ("id".into(), id.text())));
        match members.get("geometry") {
            Some(geometry) => feature.add(&geometry.members())?,
            None if members.kind() == "feature" => {}
            None => feature.add(members)?,
        }
        feature.lines.iter_mut().for_each(Vec::dedup);
        feature.lines.retain(|line| line.len() > 1);
        Ok(feature)
    }

    fn add(&mut self, geometry: &Members) -> Parsed<()> {
        let point = |value: Json| {
            position(value).ok_or_else(|| {
                Fault::new(format!(
                    "{} is not a position",
                    quoted(&String::from_iter(value.text().split_whitespace()))
                ))
            })
        };
        let line = |items: Vec<Json>| items.into_iter().map(point).collect::<Parsed<Vec<_>>>();
        let items = geometry.items("coordinates");
        match geometry.kind().as_str() {
            "point" if items.is_empty() => {}
            "point" => self.points.extend(line(Vec::from_iter(geometry.get("coordinates")))?),
            "multipoint" => self.points.extend(line(items)?),
            "linestring" => self.lines.push(line(items)?),
            "multilinestring" => self
                .lines
                .extend(items.into_iter().map(|part| line(part.items())).collect::<Parsed<Vec<_>>>()?),
            "polygon" | "multipolygon" => self.is_area = true,
            "geometrycollection" => {
                geometry.items("geometries").iter().try_for_each(|part| self.add(&part.members()))?
            }
            other => return Err(Fault::new(format!("{} is no kind of geometry", quoted(other)))),
        }
        Ok(())
    }
}
