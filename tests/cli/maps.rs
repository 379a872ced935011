//! Stops along streets, and lines that nearly meet.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::Folder;

type Position = [f64; 2];

/// A street of a small town, with the doors along it in their order.
struct Street {
    ends: [Position; 2],
    doors: Vec<Position>,
    is_one_way: bool,
}

fn town(rng: &mut Rng) -> Vec<Street> {
    let corner = |x: u8, y: u8| [8.0 + 0.002 * f64::from(x), 47.0 + 0.001 * f64::from(y)];
    let sides = (0..3).flat_map(|a| (0..2).flat_map(move |b| [[(a, b), (a, b + 1)], [(b, a), (b + 1, a)]]));
    let street = |side: [(u8, u8); 2]| {
        let mut ends = side.map(|(x, y)| corner(x, y));
        rng.shuffle(&mut ends);
        let door = |fifth: u8| {
            [0, 1].map(|axis| ends[0][axis] + f64::from(fifth) / 5.0 * (ends[1][axis] - ends[0][axis]))
        };
        Street {
            ends,
            doors: (1..5).filter(|_| rng.u8(..6) == 0).map(door).collect(),
            is_one_way: rng.u8(..5) == 0,
        }
    };
    sides.map(street).collect()
}

fn map(lines: impl Iterator<Item = (Vec<Position>, bool)>) -> String {
    let feature = |(line, is_one_way)| json!({"type": "Feature", "properties": {"oneway": is_one_way}, "geometry": {"type": "LineString", "coordinates": line}});
    Value::from_iter(lines.map(feature)).to_string()
}

fn cost(result: &Value) -> f64 {
    result["cost"].as_f64().unwrap_or(-1.0)
}

#[test]
fn a_map_gives_what_one_does_that_is_drawn_with_a_junction_at_each_door() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let streets = town(&mut rng);
        // Each line misses its last corner by a millimetre or so.
        let mut sloppy = |[x, y]: Position| [x + 1e-8 * rng.f64(), y + 1e-8 * rng.f64()];
        let whole = map(streets
            .iter()
            .map(|street| (vec![street.ends[0], sloppy(street.ends[1])], street.is_one_way)));
        let pieces = streets.iter().flat_map(|street| {
            let line = [&street.ends[..1], &street.doors, &street.ends[1..]].concat();
            Vec::from_iter(line.windows(2).map(|piece| (piece.to_vec(), street.is_one_way)))
        });
        let doors = streets.iter().flat_map(|street| &street.doors).chain(&streets[0].ends[..1]);
        let stops =
            String::from_iter(doors.enumerate().map(|(number, [x, y])| format!("No {number},{y},{x}\n")));
        let folder = Folder::new()
            .with("whole", &whole)
            .with("cut", &map(pieces))
            .with("stops", &format!("name,lat,lon\n{stops}"));
        for flags in ["", "--every-edge", "--undirected", "--open", "--undirected --every-edge"] {
            let solve = |file: &str| {
                folder.run(&format!("solve {file} --stops stops {flags} --json --quiet -o {file}.json"))
            };
            let (found, expected) = (solve("whole"), solve("cut"));
            assert!(
                matches!(found.code, Some(0 | 3)) && found.code == expected.code,
                "{seed} {flags}: {found:?}"
            );
            assert!(
                (cost(&found.json()) - cost(&expected.json())).abs() < 0.1,
                "{seed} {flags}: {found:?} {expected:?}"
            );
            if found.code == Some(0) {
                folder.run(&format!("verify whole whole.json --stops stops {flags}")).ending(0);
            }
        }
    }
}

#[test]
fn houses_come_in_their_order_along_the_street() {
    let result = Folder::with_inputs().prove("block.geojson --stops block-stops.csv");
    assert_eq!(result["order"], json!(["Depot", "No 7", "No 8", "No 9"]));
}

#[test]
fn a_required_loop_may_have_a_stop() {
    let ring = vec![[8.0, 0.0], [8.002, 0.0], [8.002, 0.002], [8.0, 0.0]];
    let folder = Folder::new()
        .with("map", &map([(ring, false)].into_iter()))
        .with("stops", "name,lat,lon\nInn,0,8.001\n");
    let result = folder.prove("map --every-edge --stops stops -o route.json");
    assert_eq!(result["cost"], folder.prove("map --every-edge")["cost"]);
    folder.run("verify map route.json --every-edge --stops stops").ending(0);
}

#[test]
fn a_side_street_meets_the_middle_of_a_road() {
    let lines = [(vec![[8.0, 0.0], [8.002, 0.0]], false), (vec![[8.001, 0.001], [8.001, 0.000002]], false)];
    let folder = Folder::new().with("map", &map(lines.into_iter()));
    assert!((cost(&folder.prove("map")) - 667.17).abs() < 0.01);
    folder.run("solve map --join 0.1").ending(3).saying("--join");
}

#[test]
fn a_stop_on_a_street_that_is_cut_off_is_not_moved_to_another() {
    let lines = [
        vec![[8.0, 0.0], [8.002, 0.0]],
        vec![[8.002, 0.0], [8.003, 0.0]],
        vec![[8.0, 0.001], [8.002, 0.001]],
    ];
    let folder = Folder::new()
        .with("map", &map(lines.into_iter().map(|line| (line, false))))
        .with("stops", "name,lat,lon\nYard,0,8\nMill,0,8.003\nIsle,0.001,8.001\n");
    folder.run("solve map --stops stops").ending(3).saying("Isle");
    folder.run("solve map --stops stops --largest-component").ending(0).saying("past nodes that are cut off");
}

#[test]
fn work_on_the_map_as_drawn_is_refused_with_the_flag_that_opens_it() {
    let folder = Folder::with_inputs();
    for (input, flag) in [
        ("lane.geojson --stops lane-stops.csv", "--snap junction"),
        ("near-miss.geojson --every-edge", "--join 0"),
        ("gdal-fence.geojson --stops ends.stops", "--profile lines"),
    ] {
        let saved = flag.split(' ').next_back().unwrap();
        let result = folder.prove(&format!("{input} {flag} --checkpoint {saved} -o route.json"));
        folder.run(&format!("solve {input} --resume {saved}")).ending(2).saying(flag);
        folder.run(&format!("verify {input} route.json")).ending(2).saying(flag);
        let resumed = folder.run(&format!("solve {input} {flag} --resume {saved} --json")).ending(0).json();
        assert_eq!(resumed["cost"], result["cost"]);
    }
}

#[test]
fn a_flag_for_maps_is_refused_elsewhere() {
    let folder = Folder::with_inputs();
    for flag in ["--snap street", "--join 1", "--profile car", "--oneway 1", "--axes 9,10"] {
        folder.run(&format!("solve after-eof.tsp {flag}")).ending(2).saying(flag.split(' ').next().unwrap());
    }
}
