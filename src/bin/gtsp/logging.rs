//! Sends `tracing` spans and events to standard error and to a recorder.

use std::io;

use anstream::{AutoStream, ColorChoice};
use graphical_tsp::workbench::trace::Recorder;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;
use tracing_subscriber::{EnvFilter, fmt};

use crate::print;

/// Logs what `RUST_LOG` asks for. With no log and no recorder there is no subscriber, and so no cost.
pub fn start(recorder: Option<&Recorder>) {
    let wanted = std::env::var(EnvFilter::DEFAULT_ENV).ok().filter(|wanted| !wanted.is_empty());
    let filter = wanted.and_then(|wanted| {
        EnvFilter::try_new(wanted)
            .inspect_err(|error| print::warning(format!("RUST_LOG is ignored: {error}")))
            .ok()
    });
    if filter.is_none() && recorder.is_none() {
        return;
    }
    let log = filter.map(|filter| {
        fmt::layer()
            .with_writer(io::stderr)
            .with_ansi(AutoStream::choice(&io::stderr()) != ColorChoice::Never)
            .with_timer(fmt::time::uptime())
            .with_span_events(FmtSpan::CLOSE)
            // Its report of a closed pipe would go to that pipe, and panic.
            .log_internal_errors(false)
            .with_filter(filter)
    });
    tracing_subscriber::registry().with(log).with(recorder.map(Recorder::layer)).init();
}
