//! A libFuzzer target for the reader that the variable `READER` names.
#![no_main]
#![allow(dead_code, unused_imports, reason = "the modules also serve the rest of the library")]

#[path = "../src/error.rs"]
mod error;
#[path = "../src/input/tests/exercise.rs"]
mod exercise;
#[path = "../src/input/mod.rs"]
mod input;
#[path = "../src/instance/mod.rs"]
mod instance;
#[path = "../src/kd_tree.rs"]
mod kd_tree;
#[path = "../src/message.rs"]
mod message;
#[path = "../src/named_values.rs"]
mod named_values;
#[path = "../src/replace.rs"]
mod replace;
#[path = "../src/spreadsheet.rs"]
mod spreadsheet;
#[path = "../src/steps/mod.rs"]
mod steps;

use std::sync::LazyLock;

use error::Error;
use exercise::Reader;
use instance::{Cost, Edge, Instance, Matrix, Metric, Network, Points, Street};

/// `None` for the checker of proofs.
static READER: LazyLock<Option<Reader>> = LazyLock::new(|| {
    // libFuzzer's hook aborts, but the library catches the panics of the workbook reader.
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|location| location.file().contains("calamine")) {
            abort(panic);
        }
    }));
    Some(match std::env::var("READER").as_deref() {
        Ok("proof") => return None,
        Ok("detected" | "json" | "geojson" | "gpx" | "kml" | "zip") | Err(_) => Reader::Detected,
        Ok("xlsx") => Reader::Xlsx,
        Ok("xls") => Reader::Xls,
        Ok("stops") => Reader::Stops,
        Ok("coordinates") => Reader::Coordinates,
        Ok("required") => Reader::RequiredEdges,
        Ok("route") => Reader::Route,
        Ok(format) => Reader::Instance(format.parse().unwrap()),
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match *READER {
    Some(reader) => exercise::exercise(reader, bytes),
    None =>
        _ = gtsp_check::Proof::open(bytes).and_then(|proof| proof.check()).map(|verdict| verdict.to_string()),
});
