//! GeoJSON, GPX and KML.

use zip::CompressionMethod;

use super::exercise::zipped;
use super::*;

/// A collection from the geometry's type, its coordinates and the properties of each feature.
pub fn geojson(features: &[(&str, &str, &str)]) -> String {
    let feature = |(kind, coordinates, properties): &(&str, &str, &str)| {
        format!(
            r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
        )
    };
    format!(
        r#"{{"type": "FeatureCollection", "crs": {{}}, "features": [{}]}}"#,
        Vec::from_iter(features.iter().map(feature)).join(",\n")
    )
}

const KML: &str = "<kml xmlns:k='k'><Document><name>Trip</name>\n\
    <Placemark><name><![CDATA[a]]></name><Point><coordinates>\n10,0,400\n</coordinates></Point></Placemark>\n\
    <Folder><k:Placemark><Style><name>pin</name></Style><name>b</name><Point><coordinates>11, 0</coordinates></Point></k:Placemark></Folder>\
    </Document></kml>";

#[test]
fn points_keep_their_names() {
    let texts = [
        geojson(&[
            ("Point", "[10, 0, 400]", r#""id": 1, "NAME": "a", "lat": 5"#),
            ("MultiPoint", "[[11, 0]]", r#""id": 2, "NAME": "b""#),
        ]),
        geojson(&[
            ("Point", "[10, 0]", r#""kind": "x", "tags": {"name": "a"}"#),
            ("Point", "[11, 0]", r#""kind": "y", "tags": {"name": "b"}"#),
        ]),
        "<gpx><metadata><name>Trip</name></metadata>\
         <wpt lon='10' lat='0'><name>a</name><link><name>x</name></link></wpt>\
         <WPT LAT='0' LON='11'><NAME> &#98; </NAME></WPT>\
         <trk><trkseg><trkpt lat='1' lon='1'/></trkseg></trk></gpx>".into(),
        "<?xml version='1.0'?><gpx><rte><name>Trip</name>\
         <rtept lat='0' lon='10'><name>a</name></rtept><rtept lat='0' lon='11'><name>b</name></rtept></rte></gpx>".into(),
        KML.into(),
    ];
    assert_all_give(&texts.each_ref().map(String::as_str), Format::Points, "a-b:111195.08");
    assert!(texts.iter().all(|text| read(text).warnings.is_empty()));
    assert_eq!(read_as(&texts[1], &flags("name=kind")).instance.names(), ["x", "y"]);
    let kmz = zipped(&[("icon.png", b"\x89PNG"), ("doc.kml", KML.as_bytes())], CompressionMethod::Deflated);
    assert_eq!(shown(&read(kmz)), "a-b:111195.08");
    assert_eq!(read(KML.replace("<name>b", "<name>a")).instance.names(), ["a", "a (2)"]);
}

#[test]
fn what_is_no_point_is_named() {
    let mixed = geojson(&[
        ("Point", "[1, 1]", ""),
        ("Point", "[2, 2]", ""),
        ("LineString", "[[1, 1], [2, 2], [3, 1]]", ""),
    ]);
    assert_warns(&read(&mixed), "1 feature with no point skipped; --format edges");
    assert_eq!(read_as(&mixed, &flags("format=edges")).description.format, Format::Edges);
    assert_warns(
        &read(KML.replace("<Folder>", "<Folder><Placemark><LineString/></Placemark>")),
        "1 placemark with no point",
    );
    for (kind, positions) in [("MultiPoint", "[[0, 120], [0, 121]]"), ("LineString", "[[0, 120], [0, 121]]")]
    {
        assert_readings(
            geojson(&[(kind, positions, "")]),
            "no longitude and latitude",
            &["1-2:111195.08", "1-2:1"],
        );
    }
    assert_refused(geojson(&[("Polygon", "[]", "")]), &["no points"]);
    assert_refused(geojson(&[("Point", "[1, 1]", ""), ("Point", "[1]", "")]), &["feature 2", "`[1]`"]);
    assert_refused("<gpx><trk/></gpx>", &["no waypoints"]);
    assert_refused("<gpx>\n<wpt lat='95' lon='1'/></gpx>", &["line 2", "`95`"]);
    assert_refused("<gpx>\n<wpt lat='5'/></gpx>", &["line 2", "`lon`"]);
    assert_refused(&KML[..KML.find("<Folder>").unwrap()], &["cut short"]);
    assert_refused(format!("<kml>{}", "<Folder>".repeat(200)), &["nesting"]);
}

/// A street with a bend, a side street from its middle, and a bridge over both.
fn streets(first: &str, second: &str) -> String {
    geojson(&[
        ("LineString", "[[0, 0], [300, 0], [300, 0], [300, 400], [700, 400]]", first),
        ("MultiLineString", "[[[300, 400], [300, 900]], [[300, 900], [100, 900]]]", second),
        ("LineString", "[[700, 400], [700, 500], [0, 500]]", r#""time": 1"#),
    ])
}

#[test]
fn lines_meet_where_they_share_a_position() {
    let loaded = read(streets("", ""));
    assert_eq!(shown(&loaded), "1-2:700 2-3:400 2-4:500 3-6:800 4-5:200");
    assert_eq!(loaded.layout.unwrap().street(1, 0).unwrap(), [[300.0, 400.0], [300.0, 0.0], [0.0, 0.0]]);
    let twice = geojson(&[
        ("LineString", "[[10, 0], [10.5, 0], [11, 0]]", ""),
        ("LineString", "[[11, -0.0], [10.5, 0], [10, 0]]", ""),
    ]);
    assert_eq!(
        (shown(&read(&twice)).as_str(), read(&twice).instance.unit()),
        ("1-2:111195.08 1-2:111195.08", Some("m"))
    );
}

#[test]
fn properties_give_costs_and_directions() {
    let text = streets(r#""time": 22, "oneway": "yes""#, r#""time": "3.5", "oneway": -1"#);
    assert_eq!(shown(&read_as(&text, &weight("time"))), "1>2:14 2>3:8 3>6:1 4>2:2.5 5>4:1 6>3:1");
    assert_eq!(shown(&read_as(&text, &flags("undirected unit-costs"))), "1-2:1 2-3:1 2-4:1 3-6:1 4-5:1");
    assert_eq!(read(&text).layout.unwrap().street(5, 2).unwrap()[1], [700.0, 500.0]);
    assert_refused_as(
        streets(r#""time": 1"#, r#""km": 1"#),
        &weight("time"),
        &["feature 2", "cost is missing"],
    );
    assert_refused(streets(r#""cost": 1"#, ""), &["`cost` beside", "give --weight `geometry`"]);
    assert_refused(streets(r#""oneway": "uphill""#, ""), &["feature 1", "`uphill`"]);
}

#[test]
fn directions_are_read_as_in_tables() {
    for [first, second] in [
        [r#""is_oneway": true"#, r#""oneway": "no""#],
        [r#""oneway": "F""#, r#""oneway": "B""#],
        [r#""cost": 1, "reverse_cost": -1"#, r#""cost": 1, "reverse_cost": 2"#],
        [r#""other_tags": "\"lit\"=>\"no\",\"oneway\"=>\"yes\"""#, ""],
        [r#""junction": "roundabout""#, ""],
    ] {
        let text = geojson(&[
            ("LineString", "[[0, 500], [3, 500]]", first),
            ("LineString", "[[3, 500], [3, 504]]", second),
        ]);
        assert_eq!(shown(&read_as(text, &weight("geometry"))), "1>2:3 2>3:4 3>2:4", "{first}");
    }
    let text = geojson(&[("LineString", "[[0, 0], [3, 4]]", r#""cost": 1, "reverse_cost": 2"#)]);
    assert_eq!(shown(&read_as(&text, &weight("cost"))), "1>2:1 2>1:2");
    let projected =
        text.replace(r#""crs": {}"#, r#""crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::2056"}}"#);
    assert_readings(projected, "`cost` beside their lengths", &["1>2:1 2>1:2", "1-2:5"]);
}
