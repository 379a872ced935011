//! Records in the array form of the Trace Event Format, which Perfetto opens. That form may lack
//! its closing bracket, so a killed run's file opens too.

use serde_json::{Value, json};

use super::record::{Event, Record, Span};

/// Appends the text for `record`. Each entry but the first begins with its comma.
pub fn write(record: &Record, line: &mut Vec<u8>) -> serde_json::Result<()> {
    let (lead, entry) = match record {
        Record::Header(header) => {
            let args = json!({"name": "gtsp", "format": header.format, "version": header.version});
            (b'[', json!({"ph": "M", "name": "process_name", "pid": 1, "args": args}))
        }
        Record::Begin(span) => (b',', slice("B", span, span.time)),
        Record::Span(span) => (b',', closed(span)),
        Record::Event(event) => (b',', instant(event)),
        Record::End { .. } => {
            line.push(b']');
            return Ok(());
        }
        Record::Instance(_) | Record::Unknown => return Ok(()),
    };
    line.push(lead);
    serde_json::to_writer(line, &entry)
}

fn closed(span: &Span) -> Value {
    let seconds = span.seconds.unwrap_or_default();
    if span.begun {
        return slice("E", span, span.time + seconds);
    }
    let mut whole = slice("X", span, span.time);
    whole["dur"] = microseconds(seconds).into();
    whole
}

fn slice(phase: &str, span: &Span, time: f64) -> Value {
    let (name, time, thread) = (span.label(), microseconds(time), track(span.thread));
    json!({"ph": phase, "name": name, "ts": time, "pid": 1, "tid": thread, "args": span.fields})
}

/// Progress becomes counters, which Perfetto plots.
fn instant(event: &Event) -> Value {
    let phase = if event.name == "progress" { "C" } else { "i" };
    let (time, thread) = (microseconds(event.time), track(event.thread));
    json!({"ph": phase, "name": event.name, "ts": time, "pid": 1, "tid": thread, "args": event.fields})
}

/// Perfetto takes thread 0 for the kernel's idle task.
fn track(thread: u32) -> u32 {
    thread + 1
}

fn microseconds(seconds: f64) -> f64 {
    (seconds * 1e9).round() / 1e3
}
