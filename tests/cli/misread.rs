//! Files that could pass for another problem than the one that they pose.

use graphical_tsp::input::{self, Options};

use crate::Folder;

const COSTS: &[(&str, f64)] = &[
    ("streets.csv --coordinates street-nodes.csv --stops stops-latlon.csv --snap junction", 370.0),
    ("streets.csv --coordinates street-nodes.csv --stops stops-id-latlon.csv --snap junction", 590.0),
    ("gdal-roundabout.geojson --stops ends.stops", 310.799),
    ("gdal-fence.geojson --stops ends.stops", 310.799),
    ("osm-motorway.geojson --stops ends.stops", 310.799),
    ("roundabout.csv --stops ends.stops", 11.0),
    ("geofabrik-f.geojson --stops ends.stops", 310.799),
    ("geofabrik-late-b.csv --stops ends.stops", 120.0),
    ("arcgis-n.csv --stops ends.stops", 20.0),
    ("osmnx-uphill.geojson --weight travel_time", 120.0),
    ("pg-null.geojson --weight cost --stops ends.stops", 11.0),
    ("direction-column.geojson --oneway DIR_TRAVEL", 1779.12),
    ("thru.tntp --weight length --stops thru.stops", 20.0),
    ("header.tntp --weight length", 11.0),
    ("crs-6668.geojson", 1806.446),
    ("google-routes.json --weight duration", 30.0),
    ("two.kmz", 151.67),
    ("lane.geojson --stops lane-stops.csv", 667.17),
    ("block.geojson --stops block-stops.csv", 2668.68),
    ("near-miss.geojson --every-edge", 1334.34),
    ("polygon-stops.geojson", 1334.34),
    ("lane.geojson --stops lane-stops.csv --snap junction", 222.39),
    ("near-miss.geojson --every-edge --join 0", 2668.68),
    ("steps.geojson --stops steps-stops.csv --profile foot", 148.808),
    ("steps.geojson --stops steps-stops.csv --profile car", 901.92),
    ("two-cases.graphml --weight length", 300.0),
    ("date-names.xlsx --start 2024-03-01", 31481.513),
    ("routes-plain.json --weight distanceMeters", 40.0),
    ("antimeridian-cut.geojson --every-edge", 8705.772),
    ("times100.tsp --visit-once", 22120.0),
    ("phylip-lower.dist --visit-once", 4.1524),
    ("cosine-noise.txt --visit-once --open", 4.808211),
    ("arcs-mixed.csv --directed", 35.0),
    ("points-small-ints.txt --format points", 17.414),
    ("qgis-xy.csv --lat 2 --lon 1", 987463.11),
    ("world-nohead.csv --lat 1 --lon 2", 38214254.0),
    ("line-per-direction.geojson --directed", 2001.511),
    ("xyz-count.txt --visit-once --axes 1-3", 785.0154),
    ("xyz-decimals.txt --visit-once --axes 1,2,3", 421.7939),
    ("sky.csv --visit-once --lat dec --lon ra", 47151084.0),
    ("german-oneway.csv --stops ab.stops", 10.0),
];

const REFUSALS: &[(&str, &str)] = &[
    ("arcs-mixed.csv", "--directed"),
    ("zeros-long.csv", "zero"),
    ("points-small-ints.txt", "--format"),
    ("qgis-xy.csv", "--lat"),
    ("world-nohead.csv", "--lat"),
    ("line-per-direction.geojson", "--directed"),
    ("steps.geojson --stops steps-stops.csv", "--profile"),
    ("xlsxwriter-formula.xlsx", "formula"),
    ("filtered.xlsx", "hid"),
    ("valhalla-differ.json --weight time", "differ"),
    ("osrm-rect.json", "square"),
    ("vroom-shipments.json", "shipments"),
    ("sets.gtsp", "line"),
    ("addr-some.kml", "Elm"),
    ("lane.geojson --stops swapped-stops.csv", "Farm"),
    ("path4.csv --required-edges marked.edges", "sweep"),
    ("depot-beside.json", "depot"),
    ("two-spellings.csv", "basel"),
    ("no-position.csv", "Quay"),
    ("link-and-points.kml", "link"),
    ("osrm-too-big.json", "Too many table coordinates"),
    ("xyz-count.txt --visit-once", "--axes"),
    ("xyz-decimals.txt --visit-once", "--axes"),
    ("features.csv --visit-once --open --format points", "--axes"),
    ("sky.csv --visit-once", "--lat"),
    ("team-of-three.tsp --visit-once", "SALESMEN"),
    ("labelled-lines.txt --visit-once", "instance"),
];

#[test]
fn a_file_with_one_reading_gives_its_cost() {
    let folder = Folder::with_inputs();
    for (arguments, cost) in COSTS {
        let result = folder.run(&format!("solve {arguments} --json --quiet")).ending(0).json();
        let is_right = (result["cost"].as_f64().unwrap() - cost).abs() <= 2e-5 * cost;
        assert!(result["status"] == "optimal" && is_right, "{arguments}: {result}");
    }
}

#[test]
fn any_other_is_refused_with_the_cause() {
    let folder = Folder::with_inputs();
    for (arguments, word) in REFUSALS {
        let run = folder.run(&format!("solve {arguments}")).ending(2);
        assert!(run.err.to_lowercase().contains(&word.to_lowercase()), "{arguments}: {run:?}");
    }
}

#[test]
fn what_is_cut_off_is_named() {
    let folder = Folder::with_inputs();
    for (arguments, word) in [("exit.geojson --every-edge", "8.004"), ("lone-node.json", "far")] {
        folder.run(&format!("solve {arguments}")).ending(3).saying(word);
    }
}

#[test]
fn each_choice_of_a_refusal_reads_the_file() {
    let (folder, mut followed) = (Folder::with_inputs(), 0);
    for (arguments, _) in REFUSALS {
        let file = arguments.split(' ').next().unwrap();
        let Err(error) = input::read(&folder.path(file), &Options::default()) else { continue };
        for choice in error.choices() {
            let flags = choice.to_string().replace('`', "");
            let run = folder.run(&format!("solve {file} {flags} --quiet"));
            assert!(matches!(run.code, Some(0 | 3)), "{file} {flags}: {run:?}");
            followed += 1;
        }
    }
    assert!(followed >= 23, "{followed}");
}

#[test]
fn the_result_lists_the_warnings() {
    let result = Folder::with_inputs().run("solve latlon-one-cell.csv --json").ending(0).json();
    assert!(result["warnings"][0].as_str().unwrap().contains("latitude and then longitude"), "{result}");
}
