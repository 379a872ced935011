//! GeoJSON (RFC 7946): points, or lines as a street network.

use super::records::{self, Record, flattened, position};
use super::streets::{self, Units, in_feature};
use super::value::{Json, Members};
use crate::input::choice::Choice;
use crate::input::description::Notes;
use crate::input::drawing::names_degrees;
use crate::input::error::{Fault, Parsed, counted, quoted};
use crate::input::found::Found;
use crate::input::layout::is_on_globe;
use crate::input::places::centre_of_outline;
use crate::input::request::{Request, Role};
use crate::input::table::{self, header};
use crate::input::{Format, Options};

type Position = [f64; 2];

#[derive(Default)]
struct Feature<'a> {
    properties: Record<'a>,
    points: Vec<Position>,
    lines: Vec<Vec<Position>>,
    /// The outer rings of its polygons, one after another.
    outline: Vec<Position>,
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
    let mut features = features.collect::<Parsed<Vec<_>>>()?;
    let count = |features: &[Feature], test: fn(&Feature) -> bool| {
        features.iter().filter(|feature| test(feature)).count()
    };
    let with_lines = count(&features, |feature| !feature.lines.is_empty());
    let has_more_lines = with_lines > count(&features, |feature| !feature.points.is_empty());
    let is_network = request.format().map_or(has_more_lines, |format| format == Format::Edges);
    if !is_network {
        place_all(&mut features)?;
    }
    let with_points = count(&features, |feature| !feature.points.is_empty());
    let (taken, what, flag) =
        if is_network { (with_lines, "line", "points") } else { (with_points, "point", "edges") };
    if taken == 0 {
        return Err(Fault::new(format!("the GeoJSON has no {what}s")));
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
    let units = match stated_units(&mut features, &request.options, is_network) {
        Some(units) => {
            notes.taken.axes |= is_network;
            units
        }
        None => units(root, &features)?,
    };
    if is_network {
        let street =
            |(number, Feature { properties, lines, .. })| streets::Feature { number, properties, lines };
        let streets = (1..).zip(features).map(street).filter(|street| !street.lines.is_empty());
        return Ok(Found::Graph(
            Format::Edges,
            streets::read(streets.collect(), units, &request.options, notes)?,
        ));
    }
    let mut request = request.of(Format::Points);
    if units == Units::Projected
        && matches!(request.role, Role::Instance)
        && request.options.axis_flags().next().is_none()
    {
        // They are no degrees, however much they look it.
        request.options.axes = Some("1,2".into());
    }
    let headings = if units == Units::Degrees { ["lon", "lat"] } else { ["x", "y"] };
    let rows = features.iter().flat_map(|feature| {
        feature.points.iter().map(|point| {
            let axes = [0, 1].map(|axis| (headings[axis].to_owned(), format!("{:e}", point[axis]).into()));
            axes.into_iter()
                .chain(feature.properties.iter().filter(|(key, _)| !header::is_axis(key)).cloned())
                .collect()
        })
    });
    table::read(&records::sheet("", &Vec::from_iter(rows))?, &request, notes)
}

/// Gives a place that is drawn as an outline the centre of that, and refuses a named one that is not drawn at all.
fn place_all(features: &mut [Feature]) -> Parsed<()> {
    let points = Vec::from_iter(features.iter().flat_map(|feature| &feature.points).copied());
    for (number, feature) in (1..).zip(features).filter(|(_, feature)| feature.points.is_empty()) {
        let name = feature.properties.iter().find(|(key, _)| header::is_title(key));
        if !feature.outline.is_empty() {
            feature.points.extend(centre_of_outline(&feature.outline, &points));
        } else if let Some((_, name)) = name.filter(|_| feature.lines.is_empty()) {
            let cause = format!("{} has no position; give it one, or delete it", quoted(name));
            return Err(in_feature(number)(Fault::new(cause)));
        }
    }
    Ok(())
}

/// The units, if `options` say what the two numbers of a position are. Lines are put in the standard's order here, and points
/// by the reader of tables.
fn stated_units(features: &mut [Feature], options: &Options, is_network: bool) -> Option<Units> {
    let flags = Vec::from_iter(options.axis_flags());
    match flags[..] {
        [("--x", "1"), ("--y", "2")] => Some(Units::Unknown),
        [("--lat", "1"), ("--lon", "2")] => {
            let positions = features
                .iter_mut()
                .filter(|_| is_network)
                .flat_map(|feature| feature.lines.iter_mut().flatten());
            positions.for_each(|position| position.swap(0, 1));
            let is_sound = !is_network
                || features
                    .iter()
                    .flat_map(|feature| feature.lines.iter().flatten())
                    .all(|&it| is_on_globe(it));
            is_sound.then_some(Units::Degrees)
        }
        _ => None,
    }
}

/// The standard has only degrees, but GIS programs write projected coordinates too, and say so in `crs`.
fn units(root: &Members, features: &[Feature]) -> Parsed<Units> {
    let positions =
        || features.iter().flat_map(|feature| feature.points.iter().chain(feature.lines.iter().flatten()));
    let crs = root.get("crs").map(|crs| flattened(&crs.members())).unwrap_or_default();
    let are_degrees = crs.iter().find_map(|(_, name)| names_degrees(name));
    let stray = positions().find(|&&position| !is_on_globe(position));
    match (are_degrees, stray) {
        (Some(false), _) => Ok(Units::Projected),
        (_, None) => Ok(Units::Degrees),
        (_, Some([x, y])) if positions().all(|&[x, y]| is_on_globe([y, x])) => {
            let choices = [
                Choice::of("latitudes that come first").with("lat", 1).with("lon", 2),
                Choice::of("a plane").with("x", 1).with("y", 2),
            ];
            Err(Fault::doubt(None, format!("{x}, {y} is no longitude and latitude"), choices))
        }
        _ => Ok(if crs.is_empty() { Units::Unknown } else { Units::Projected }),
    }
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
        let outer_ring = |polygon: Option<Json>| {
            let ring = polygon.and_then(|polygon| polygon.items().first().map(|ring| ring.items()));
            Vec::from_iter(ring.into_iter().flatten().filter_map(position))
        };
        let items = geometry.items("coordinates");
        match geometry.kind().as_str() {
            "point" if items.is_empty() => {}
            "point" => self.points.extend(line(Vec::from_iter(geometry.get("coordinates")))?),
            "multipoint" => self.points.extend(line(items)?),
            "linestring" => self.lines.push(line(items)?),
            "multilinestring" => self
                .lines
                .extend(items.into_iter().map(|part| line(part.items())).collect::<Parsed<Vec<_>>>()?),
            "polygon" => self.outline.extend(outer_ring(geometry.get("coordinates"))),
            "multipolygon" => self.outline.extend(items.into_iter().map(Some).flat_map(outer_ring)),
            "geometrycollection" => {
                geometry.items("geometries").iter().try_for_each(|part| self.add(&part.members()))?
            }
            other => return Err(Fault::new(format!("{} is no kind of geometry", quoted(other)))),
        }
        Ok(())
    }
}
