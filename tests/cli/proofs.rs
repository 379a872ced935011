//! `solve --proof`, and `verify` on a proof.

use std::fs::{self, File};

use crate::{Folder, Run};

#[test]
fn a_proof_is_verified_against_its_input_and_problem() {
    let folder = Folder::new().with_sample("town.csv").with_sample("town.stops");
    let flags = "--stops town.stops --start I5 --open";
    let result = folder.prove(&format!("town.csv {flags} --proof proof"));
    let cost = &result["cost"];
    let verdict = format!("valid: optimal: the route costs {cost}, and no route costs less than {cost}");
    folder.run(&format!("verify town.csv proof {flags}")).ending(0).printing(&verdict);
    let json = folder.run(&format!("verify town.csv proof {flags} --json")).ending(0).json();
    assert_eq!((&json["valid"], &json["cost"], &json["lower_bound"]), (&true.into(), cost, cost));
    assert_eq!(json["status"], "optimal");
    let mut piped = folder.command(&format!("verify town.csv - {flags}"));
    Run::of(piped.stdin(File::open(folder.path("proof")).unwrap()).output().unwrap())
        .ending(0)
        .printing(&verdict);

    folder
        .run("verify town.csv proof")
        .ending(2)
        .printing("invalid: the proof is of another instance or problem");
    let cheaper = folder.read("town.csv").replace("A3,B3,95.5", "A3,B3,95.4");
    let folder = folder.with("cheaper.csv", &cheaper);
    folder.run(&format!("verify cheaper.csv proof {flags}")).ending(2).printing("costs 95.5, not 95.4");
    let proof = fs::read(folder.path("proof")).unwrap();
    fs::write(folder.path("proof"), &proof[..proof.len() - 20]).unwrap();
    let json = folder.run(&format!("verify town.csv proof {flags} --json")).ending(2).json();
    assert!(json["valid"] == false && json["fault"].as_str().unwrap().starts_with("line "), "{json}");
}

#[test]
fn a_proof_of_version_1_is_verified() {
    let folder = Folder::new().with_sample("town.csv");
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/checker/tests/fixtures/town.v1"), folder.path("proof"))
        .unwrap();
    folder.run("verify town.csv proof").ending(0).printing("valid: optimal");
}

#[test]
fn a_limit_or_the_lack_of_a_route_is_certified_too() {
    let folder = Folder::with_graph("a-b:1 b-c:2 b-d:3").with_sample("scatter.tsp");
    let result =
        folder.run("solve scatter.tsp --gap 50 --proof proof --json").ending(0).saying("wrote proof").json();
    let verdict = folder.run("verify scatter.tsp proof --json").ending(0).json();
    assert!(result["status"] == "feasible" && result["lower_bound"] == verdict["lower_bound"], "{verdict}");
    assert_eq!(verdict["status"], "bounded");
    folder.run("solve graph --visit-once --proof proof").ending(3);
    folder.run("verify graph proof --visit-once").ending(0).printing("valid: infeasible");
}

#[test]
fn a_refusal_leaves_every_file_as_it_was() {
    let folder = Folder::with_graph("a-b:1 b-c:2 c-a:3").with("proof", "old");
    folder.run("solve graph --directed --proof proof").ending(2).saying("a proof cannot cover one-way arcs");
    folder
        .run("solve graph --every-edge --proof proof")
        .ending(2)
        .saying("a proof cannot cover required edges");
    folder.run("solve graph --proof graph").ending(2).saying("would be overwritten");
    folder.run("solve graph --proof route.json -o route.json").ending(2).saying("would be overwritten");
    folder.run("solve graph --proof missing/proof").ending(1).saying("cannot write");
    assert_eq!((folder.read("proof").as_str(), folder.file_count()), ("old", 2));
}

#[cfg(target_os = "linux")]
#[test]
fn the_result_is_printed_even_if_the_proof_cannot_be_written() {
    let folder = Folder::with_graph("a-b:1 b-c:2 c-a:3");
    folder
        .run("solve graph --proof /dev/full")
        .ending(1)
        .printing("optimal")
        .saying("cannot write /dev/full");
}
