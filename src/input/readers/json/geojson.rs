//! GeoJSON (RFC 7946): points, or lines as a street network.

use super::feature::Feature;
use super::flatten::flattened;
use super::streets;
use super::streets::Units;
use super::value::{Json, Members};
use crate::input::network::drawing::names_degrees;
use crate::input::network::layout::is_on_globe;
use crate::input::network::places::centre_of_outline;
use crate::input::options::AXES;
use crate::input::table::header;
use crate::input::table::sheet::Origin;
use crate::input::{
    Cell, Choice, Fault, Format, Found, Notes, Options, Parsed, Request, Role, Setting, Sheet, counted,
    quoted, say, table,
};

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
    let mut features =
        (1..).zip(features).map(|(number, &it)| Feature::new(number, it)).collect::<Parsed<Vec<_>>>()?;
    let has_points = |feature: &&Feature| !feature.points.is_empty();
    let with_lines = features.iter().filter(|feature| !feature.lines.is_empty()).count();
    let has_more_lines = with_lines > features.iter().filter(has_points).count();
    let is_network = request.format().map_or(has_more_lines, |format| format == Format::Edges);
    if !is_network {
        place_all(&mut features)?;
    }
    let with_points = features.iter().filter(has_points).count();
    let (taken, what, other) =
        if is_network { (with_lines, "line", "points") } else { (with_points, "point", "edges") };
    if taken == 0 {
        return Err(Fault::new(format!("the GeoJSON has no {what}s")));
    }
    if taken < features.len() {
        let mut warning = say!("{} with no {} skipped", counted(features.len() - taken, "feature"), what);
        if with_points.min(with_lines) > 0 && request.format().is_none() {
            warning = warning.and(say!("; {} reads the others", Setting::Format.with(other)));
        }
        notes.warn(warning);
    }
    notes.details.push(format!("GeoJSON {what}s"));
    let stated = stated_units(&mut features, &request.options, is_network);
    let units = stated.map_or_else(|| units(root, &features), Ok)?;
    if !is_network {
        return read_points(&features, units, request, notes);
    }
    if stated.is_some() {
        notes.taken.extend(AXES);
    }
    features.retain(|feature| !feature.lines.is_empty());
    Ok(Found::Graph(Format::Edges, streets::read(features, units, &request.options, notes)?))
}

fn read_points(features: &[Feature], units: Units, request: &Request, notes: &mut Notes) -> Parsed<Found> {
    let mut request = request.of(Format::Points);
    if units == Units::Projected
        && matches!(request.role, Role::Instance)
        && request.options.axes().next().is_none()
    {
        // They are no degrees, however much they look it.
        request.options.axes = Some("1,2".into());
    }
    let headings = if units == Units::Degrees { ["lon", "lat"] } else { ["x", "y"] };
    let mut sheet = Sheet::empty("", Origin::Features);
    for feature in features {
        for point in &feature.points {
            for (heading, &value) in headings.into_iter().zip(point) {
                sheet.put_under(heading, &Cell::Number(zmij::Buffer::new().format(value)));
            }
            for (key, cell) in feature.properties.iter().filter(|(key, _)| !header::is_axis(key)) {
                sheet.put_under(key, cell);
            }
            sheet.end_row(feature.number, 0)?;
        }
    }
    table::read(
        &sheet.without_rare_columns(|heading| header::matters(heading, &request.options)),
        &request,
        notes,
    )
}

/// Gives a place that is drawn as an outline the centre of that, and refuses a named one that is not drawn at all.
fn place_all(features: &mut [Feature]) -> Parsed<()> {
    let points = Vec::from_iter(features.iter().flat_map(|feature| &feature.points).copied());
    for feature in features.iter_mut().filter(|feature| feature.points.is_empty()) {
        let name = feature.properties.iter().find(|(key, _)| header::is_title(key));
        if !feature.outline.is_empty() {
            feature.points.extend(centre_of_outline(&feature.outline, &points));
        } else if let Some((_, name)) = name.filter(|_| feature.lines.is_empty()) {
            let cause = format!("{} has no position; give it one, or delete it", quoted(name));
            return Err(Fault::new(cause).within(format!("feature {}", feature.number)));
        }
    }
    Ok(())
}

/// The units, if `options` say what the two numbers of a position are. Lines are put in the standard's order here, and points
/// by the reader of tables.
fn stated_units(features: &mut [Feature], options: &Options, is_network: bool) -> Option<Units> {
    match Vec::from_iter(options.axes())[..] {
        [(Setting::X, "1"), (Setting::Y, "2")] => Some(Units::Unknown),
        [(Setting::Lat, "1"), (Setting::Lon, "2")] if !is_network => Some(Units::Degrees),
        [(Setting::Lat, "1"), (Setting::Lon, "2")] => {
            let mut is_sound = true;
            for position in features.iter_mut().flat_map(|feature| feature.lines.iter_mut().flatten()) {
                position.reverse();
                is_sound &= is_on_globe(*position);
            }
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
            Err(Fault::new(format!("{x}, {y} is no longitude and latitude")).offering([
                Choice::new("latitudes that come first", [Setting::Lat.with(1), Setting::Lon.with(2)]),
                Choice::new("a plane", [Setting::X.with(1), Setting::Y.with(2)]),
            ]))
        }
        _ => Ok(if crs.is_empty() { Units::Unknown } else { Units::Projected }),
    }
}
