//! The waypoints of GPX and the placemarks of KML, as tables of points.

use crate::input::file::xml;
use crate::input::file::xml::Step;
use crate::input::network::layout::is_on_globe;
use crate::input::network::places::centre_of_outline;
use crate::input::table::sheet::Origin;
use crate::input::{Cell, Fault, Notes, Parsed, Sheet, counted, quoted};

#[derive(Default)]
struct Waypoint {
    line: usize,
    name: String,
    /// Longitude and latitude, as written. A placemark may have several points, or none.
    positions: Vec<[String; 2]>,
    /// The `coordinates` of a placemark's outer rings.
    outline: String,
    has_geometry: bool,
}

/// The waypoints or, without any, the points of the routes. A track is where someone went, and has no stops.
pub(crate) fn of_gpx(text: &str, notes: &mut Notes) -> Parsed<Sheet<'static>> {
    let (mut open, mut waypoints, mut route_points) = (Vec::<String>::new(), Vec::new(), Vec::new());
    xml::walk(text, |step| {
        match step {
            Step::Open(tag) => {
                open.push(tag.name().to_ascii_lowercase());
                let points = match &open[1..] {
                    [point] if point == "wpt" => &mut waypoints,
                    [_, point] if point == "rtept" => &mut route_points,
                    _ => return Ok(()),
                };
                let positions = vec![[tag.required("lon")?, tag.required("lat")?]];
                points.push(Waypoint { line: tag.line, positions, ..Waypoint::default() });
            }
            Step::Text(text) => {
                let owner = match open.get(1..).unwrap_or(&[]) {
                    [point, name] if point == "wpt" && name == "name" => waypoints.last_mut(),
                    [_, point, name] if point == "rtept" && name == "name" => route_points.last_mut(),
                    _ => None,
                };
                owner.into_iter().for_each(|point| point.name += &text);
            }
            Step::Close => drop(open.pop()),
        }
        Ok(())
    })?;
    notes.details.push(if waypoints.is_empty() { "GPX route points" } else { "GPX waypoints" }.into());
    if !waypoints.is_empty() && !route_points.is_empty() {
        let skipped = counted(route_points.len(), "route point");
        notes.warn(format!("only the waypoints are read, and not the {skipped}"));
    }
    let points = if waypoints.is_empty() { route_points } else { waypoints };
    table(
        points,
        "the GPX file has no waypoints, and a track has no stops; save the places to visit as waypoints",
    )
}

pub(crate) fn of_kml(text: &str, notes: &mut Notes) -> Parsed<Sheet<'static>> {
    let (mut open, mut placemarks, mut coordinates) =
        (Vec::<String>::new(), Vec::<Waypoint>::new(), String::new());
    xml::walk(text, |step| {
        let is_in = |path: [&str; 2]| {
            open.len() > 1 && open[open.len() - 2..] == path && open.iter().any(|name| name == "placemark")
        };
        let (is_name, is_point) = (is_in(["placemark", "name"]), is_in(["point", "coordinates"]));
        let is_outline =
            is_in(["linearring", "coordinates"]) && open.iter().any(|name| name == "outerboundaryis");
        match (step, placemarks.last_mut()) {
            (Step::Open(tag), _) if tag.name().eq_ignore_ascii_case("networklink") => {
                return Err(Fault::at(
                    tag.line,
                    "this links to places in another file; export the map with its data, or delete the link",
                ));
            }
            (Step::Open(tag), placemark) => {
                let is_geometry = ["coordinates", "coord"].contains(&tag.name())
                    && open.iter().any(|name| name == "placemark");
                placemark.into_iter().for_each(|placemark| placemark.has_geometry |= is_geometry);
                open.push(tag.name().to_ascii_lowercase());
                placemarks.extend(
                    tag.name()
                        .eq_ignore_ascii_case("placemark")
                        .then(|| Waypoint { line: tag.line, ..Waypoint::default() }),
                );
            }
            (Step::Text(text), Some(placemark)) if is_name => placemark.name += &text,
            (Step::Text(text), Some(placemark)) if is_outline => placemark.outline.extend([&text, " "]),
            (Step::Text(text), _) if is_point => coordinates += &text,
            (Step::Text(_), _) => {}
            (Step::Close, placemark) => {
                if let Some(placemark) = placemark.filter(|_| is_point) {
                    let mut values = coordinates.split(',').map(str::trim);
                    placemark.positions.push([(); 2].map(|()| values.next().unwrap_or("").into()));
                    coordinates.clear();
                }
                open.pop();
            }
        }
        Ok(())
    })?;
    notes.details.push("KML placemarks".into());
    let is_lost = |placemark: &&Waypoint| !placemark.has_geometry && !placemark.name.trim().is_empty();
    if let Some(Waypoint { line, name, .. }) = placemarks.iter().find(is_lost) {
        return Err(Fault::at(
            *line,
            format!("{} has no position; geocode its address, or delete it", quoted(name.trim())),
        ));
    }
    place_outlines(&mut placemarks);
    let others = Vec::from_iter(placemarks.iter().filter(|placemark| placemark.positions.is_empty()));
    if let Some(first) = others.first() {
        let (skipped, line) = (counted(others.len(), "placemark"), first.line);
        notes.warn(format!(
            "{skipped} with no point skipped, such as a line or a region; the first is on line {line}"
        ));
    }
    table(
        placemarks,
        "the KML file has no placemark with a point; save a network of lines as GeoJSON, and geocode addresses",
    )
}

/// Gives a placemark that has only an outline the centre of that.
fn place_outlines(placemarks: &mut [Waypoint]) {
    let position = |x: &str, y: &str| Some([x.parse().ok()?, y.parse().ok()?]);
    let points = Vec::from_iter(
        placemarks.iter().flat_map(|placemark| &placemark.positions).filter_map(|[x, y]| position(x, y)),
    );
    for placemark in placemarks.iter_mut().filter(|placemark| placemark.positions.is_empty()) {
        let corner = |text: &str| {
            let mut values = text.split(',');
            position(values.next()?, values.next()?)
        };
        let ring = Vec::from_iter(placemark.outline.split_whitespace().filter_map(corner));
        if !ring.is_empty() {
            placemark.positions.extend(
                centre_of_outline(&ring, &points).map(|centre| centre.map(|value| value.to_string())),
            );
        }
    }
}

fn table(waypoints: Vec<Waypoint>, if_none: &str) -> Parsed<Sheet<'static>> {
    if waypoints.iter().all(|waypoint| waypoint.positions.is_empty()) {
        return Err(Fault::new(if_none));
    }
    let mut sheet = Sheet::empty("", Origin::Elements);
    sheet.headings = ["lon", "lat", "name"].map(String::from).into();
    for Waypoint { line, name, positions, .. } in waypoints {
        for [longitude, latitude] in positions {
            if !is_on_globe([&longitude, &latitude].map(|value| value.parse().unwrap_or(f64::NAN))) {
                let (longitude, latitude) = (quoted(&longitude), quoted(&latitude));
                return Err(Fault::at(
                    line,
                    format!("latitude {latitude} and longitude {longitude} are not on the globe"),
                ));
            }
            for (column, cell) in
                [Cell::Number(&longitude), Cell::Number(&latitude), name.as_str().into()].iter().enumerate()
            {
                sheet.put(column, cell);
            }
            sheet.end_row(line, 0)?;
        }
    }
    Ok(sheet)
}
