//! Files as people have them: read right, or refused with a way forward.

use serde_json::{Value, json};

use crate::files::texts;
use crate::{Folder, walk};

#[test]
fn each_kind_of_file_gives_its_cost_and_any_warning() {
    let folder = Folder::with_inputs();
    let on_streets = "streets.csv --coordinates street-nodes.csv --snap junction --stops";
    for (arguments, cost, warning) in [
        ("osrm-table.json", 1655.0, None),
        ("matrix-list.json", 1585.0, None),
        ("na.csv", 1585.0, None),
        ("r-write.csv", 1585.0, None),
        ("two-label-columns.csv", 24.0, None),
        ("zip-corner.csv --header 1", 4.0, None),
        ("dup-names.csv", 17022.456, None),
        ("gates.csv --unit-costs", 6.0, None),
        ("hash-depot.csv", 248875.7, Some("starts with #")),
        ("ring6.csv --stops id-node.stops", 42.0, None),
        ("street-first.csv", 18.0, None),
        ("segment.csv", 18.0, None),
        ("second-street.csv", 4.0, None),
        ("mile-end.csv", 6556.9, None),
        ("time-windows.csv", 1126837.8, None),
        ("semicolons.csv", 6.0, None),
        ("float-ids.csv", 4.0, None),
        ("points-small-ints.txt --format points", 17.414, None),
        ("german.csv --lat Breitengrad --lon Längengrad", 987463.1, None),
        ("german.csv", 987463.1, None),
        ("latlon-one-cell.csv", 49141.6, Some("latitude and then longitude")),
        ("stops.geojson", 49141.6, None),
        ("stops.gpx", 49141.6, None),
        ("stops.kml", 49141.6, None),
        ("streets.geojson", 49141.6, None),
        (&format!("{on_streets} stops-latlon.csv"), 370.0, None),
        (&format!("{on_streets} stops-id-latlon.csv"), 590.0, Some("positions")),
        ("nokeys.graphml --weight d1", 5.0, None),
        ("igraph.graphml --stops igraph.stops", 6.0, None),
        ("after-eof.tsp", 40.0, None),
        ("after-eof.stp", 12.0, None),
        ("glued-comment.stp", 12.0, None),
        ("colouring.col", 3.0, None),
        ("cp932.csv", 10302299.6, Some("Shift_JIS")),
    ] {
        let run = folder.run(&format!("solve {arguments} --json --quiet")).ending(0);
        let result = run.json();
        let found = result["cost"].as_f64().unwrap();
        assert!(
            result["status"] == "optimal" && (found - cost).abs() <= 2e-5 * cost,
            "{arguments}: {result}"
        );
        assert!(
            warning.map_or(run.err.is_empty(), |word| run.err.contains(word)),
            "{arguments}: {}",
            run.err
        );
    }
}

#[test]
fn each_kind_of_doubt_names_its_way_out() {
    let folder = Folder::with_inputs();
    for (file, status, advice) in [
        ("null.csv", 3, "the rest: 6"),
        ("minus-one.csv", 2, "`inf`"),
        ("gates.csv", 2, "--unit-costs"),
        ("unit-first.csv", 2, "`1 km`"),
        ("speed.csv", 2, "--weight"),
        ("only-id.graphml", 2, "--weight"),
        ("three-numbers.tsp", 2, "line 12"),
    ] {
        folder.run(&format!("solve {file} --quiet")).ending(status).saying(advice);
    }
}

#[test]
fn no_route_says_so_if_it_rests_on_a_guess() {
    let folder = Folder::with_graph("a-b:1 c-d:1").with("headed", "from,to,cost\na,b,1\nc,d,1\n");
    folder.run("solve graph").ending(3).saying("rests on a guess: the table is read as edges from column 1");
    assert!(!folder.run("solve headed").ending(3).err.contains("guess"));
}

#[test]
fn routes_and_flags_that_use_the_earlier_names_still_work() {
    let folder = Folder::with_inputs()
        .with("numbers.json", r#"{"walk": ["1", "2", "3", "4", "5", "1"]}"#)
        .with("ids.csv", "leg,from,to\n1,n0,n1\n2,n1,n2\n3,n2,n0\n")
        .with("ids.stops", "n0\nn1\n");
    folder.run("verify dup-names.csv numbers.json").ending(0).printing("cost 17022.456");
    let result = folder.prove("dup-names.csv --start 5 --end Depot --visit-once -o r.csv");
    assert_eq!((walk(&result)[0], walk(&result)[4]), ("Depot (2)", "Depot"));
    folder.run("verify dup-names.csv r.csv --open").ending(0);

    folder.run("verify igraph.graphml ids.csv").ending(0);
    folder.run("verify igraph.graphml ids.csv --name name").ending(0);
    let result = folder.prove("igraph.graphml --stops ids.stops --start Basel");
    assert_eq!(json!([result["walk"], result["order"]]), json!([["n1", "n0", "n1"], ["Basel", "Bern"]]));
}

/// Customers on the streets of the inputs. Two of them share a corner.
fn round() -> Folder {
    let customers =
        "name,lat,lon\nYard,47.002,8.00101\nInn,47.00001,8\n<Mill>,47.001,8.00098\n=Shop,47.00002,8\n";
    Folder::with_inputs().with("customers.csv", customers)
}

const ROUND: &str = "streets.csv --coordinates street-nodes.csv --stops customers.csv --snap junction";

#[test]
fn every_output_lists_the_customers_in_the_order_of_the_visits() {
    let folder = round();
    let result =
        folder.prove(&format!("{ROUND} --start Yard --end Inn -o r.csv -o r.gpx -o r.geojson -o r.svg"));
    let order = ["Yard", "<Mill>", "=Shop", "Inn"];
    assert_eq!(json!([result["cost"], result["order"]]), json!([295, order]));
    assert_eq!(texts(&folder.read("r.gpx"), "name")[..4], order);
    assert!(folder.read("r.gpx").contains(r#"<wpt lat="47.00002" lon="8">"#));
    let map: Value = serde_json::from_str(&folder.read("r.geojson")).unwrap();
    assert_eq!([1, 2, 3, 4].map(|stop| map["features"][stop]["properties"]["name"].as_str().unwrap()), order);
    assert!(
        texts(&folder.read("r.svg"), "text").ends_with(&["Yard", "<Mill>", "=Shop; Inn"].map(Into::into))
    );
    let legs = folder.read("r.csv");
    assert!(legs.starts_with(
        "leg,from,to,cost,running_cost,new_stop,from_stop,to_stop\n1,4,5,110,110,true,Yard,<Mill>\n"
    ));
    assert!(legs.ends_with(",295,true,,'=Shop; Inn\n"), "{legs}");
    folder.run(&format!("verify {ROUND} r.csv --start Yard --end Inn")).ending(0);
    folder.run(&format!("solve {ROUND} --start yard")).ending(2).saying("did you mean Yard?");
}

#[test]
fn the_start_is_served_first_and_the_end_last() {
    for (flags, first, last) in
        [("--start =Shop --end Inn", "=Shop", "Inn"), ("--start Inn --end <Mill>", "Inn", "<Mill>")]
    {
        let result = round().prove(&format!("{ROUND} {flags}"));
        assert_eq!(json!([result["order"][0], result["order"][3]]), json!([first, last]), "{flags}");
    }
}

#[test]
fn a_round_starts_at_its_first_customer_and_can_be_resumed() {
    let folder = round();
    let run = folder.run(&format!("solve {ROUND} -o r.csv --checkpoint saved")).ending(0);
    run.saying("4 stops moved by at most 2.2 m").printing("route:       4 ").printing("stops:       Yard ");
    folder.run(&format!("verify {ROUND} r.csv")).ending(0).printing("cost 590");
    for flags in ["--resume saved", "--initial-route r.csv", "--undirected --view graph"] {
        let result = folder.prove(&format!("{ROUND} {flags}"));
        assert_eq!(json!([result["cost"], result["order"][0]]), json!([590, "Yard"]), "{flags}");
    }
}

#[test]
fn the_sample_town_goes_to_a_track_and_a_picture_in_metres() {
    let folder = Folder::new().with_sample("town-streets.geojson").with_sample("town-customers.csv");
    let run =
        folder.run("solve town-streets.geojson --stops town-customers.csv -o r.gpx -o r.svg --json --quiet");
    let result = run.json();
    assert_eq!(json!([run.err, result["status"], result["directed"]]), json!(["", "optimal", true]));
    assert_eq!(json!(texts(&folder.read("r.gpx"), "name")[..12]), result["order"]);
    assert_eq!(
        texts(&folder.read("r.svg"), "title")[0],
        format!("Cost {} m, proved optimal", result["cost"])
    );
}
