use graphical_tsp::input::{Options, read};
use graphical_tsp::workbench::generate::{self, Cubic};

use crate::Bench;

#[test]
fn each_file_reads_back_as_the_generated_instance() {
    let bench = Bench::with(&[]);
    for (kind, generated) in [
        ("three-paths --length 5", generate::three_paths(5)),
        ("cubic --base petersen", generate::subdivided_cubic(Cubic::Petersen)),
        ("cubic --nodes 12", generate::subdivided_cubic(Cubic::Random { nodes: 12, seed: 3 })),
        ("warehouse --aisles 4 --cross-aisles 2 --picks 9", generate::warehouse(4, 2, 9, 3)),
        ("grid --rows 2 --columns 7 --max-cost 50", generate::grid(2, 7, 50, 3)),
        ("road --nodes 60 --random-stops 8", generate::road(60, 3).unwrap().with_random_stops(8, 3)),
        ("uniform --nodes 30", generate::uniform(30, 3)),
        ("clustered --nodes 150", generate::clustered(150, 2, 3)),
    ] {
        bench.exits(0, &format!("generate {kind} --seed 3 --output made"));
        let loaded = read(&bench.0.path().join("made"), &Options::default()).unwrap();
        assert_eq!(loaded.instance, generated.unwrap().instance, "{kind}");
        assert!(loaded.layout.is_some() && loaded.warnings.is_empty(), "{kind}: {:?}", loaded.warnings);
    }
}

#[test]
fn a_refusal_writes_nothing() {
    let printed = Bench::with(&[]).exits(2, "generate uniform --nodes 4000000000");
    assert!(printed.out.is_empty() && printed.errors.contains("from 1 to 10000000"));
}
