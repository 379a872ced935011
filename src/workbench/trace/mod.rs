//! Records the solver's `tracing` spans and events, as JSON Lines and as a Perfetto timeline.

mod fields;
pub(super) mod record;
mod sink;
mod timeline;

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use tracing::span::{Attributes, Id};
use tracing::{Level, Subscriber};
use tracing_subscriber::Layer;
use tracing_subscriber::filter::LevelFilter;
use tracing_subscriber::layer::Context;
use tracing_subscriber::registry::{LookupSpan, SpanRef};

use crate::{Instance, fingerprint};
use fields::Collector;
use record::{Event, FORMAT, Fields, Header, Record, Span, VERSION};
use sink::Sink;

/// Writes each span and event as it happens, so that a killed run leaves usable files.
///
/// Older files are replaced only when a solve starts, so one that is refused destroys nothing.
#[derive(Clone)]
pub struct Recorder(Arc<Shared>);

struct Shared {
    started: Instant,
    /// `tracing` reuses the ids of closed spans, so the trace has its own.
    next_span: AtomicU64,
    files: Mutex<Files>,
}

struct Files {
    trace: Option<Sink>,
    timeline: Option<Sink>,
}

impl Files {
    fn begin(&mut self) {
        for sink in self.trace.iter_mut().chain(&mut self.timeline) {
            sink.begin();
        }
    }
}

impl Recorder {
    /// Checks that the files can be written, and starts the clock. An error names its file.
    pub fn create(trace: Option<&Path>, timeline: Option<&Path>) -> io::Result<Self> {
        if trace.is_some() && trace == timeline {
            return Err(io::Error::other("the trace and the timeline need a file each"));
        }
        let files = Files {
            trace: trace.map(Sink::create).transpose()?,
            timeline: timeline.map(Sink::create).transpose()?,
        };
        let shared =
            Shared { started: Instant::now(), next_span: AtomicU64::new(1), files: Mutex::new(files) };
        let recorder = Self(Arc::new(shared));
        recorder.write(&Record::Header(Header {
            format: FORMAT.into(),
            version: VERSION,
            gtsp: env!("CARGO_PKG_VERSION").into(),
            arguments: std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect(),
        }));
        Ok(recorder)
    }

    /// The layer to add to a subscriber. It takes everything at the debug level and above.
    pub fn layer<S: Subscriber + for<'a> LookupSpan<'a>>(&self) -> impl Layer<S> + use<S> {
        RecordingLayer(self.clone()).with_filter(LevelFilter::from_level(Level::DEBUG))
    }

    /// Records the size of the instance, the unit of its costs and a hash of it, once it has been read.
    pub fn describe(&self, instance: &Instance) {
        let (nodes, stops) = (instance.node_count(), instance.stops().len());
        let fingerprint = Some(format!("{:016x}", fingerprint::of_instance(instance)));
        self.write(&Record::Instance(record::Instance {
            nodes,
            stops,
            decimals: instance.decimals(),
            fingerprint,
        }));
    }

    /// Ends the files, and reports the first write that failed. No such failure stops a solve.
    pub fn finish(&self) -> io::Result<()> {
        self.files().begin();
        self.abandon()
    }

    /// Like [`Recorder::finish`], for a run that has failed. If no solve has started, older files stay as they are.
    pub fn abandon(&self) -> io::Result<()> {
        self.write(&Record::End { time: self.now() });
        let mut files = self.files();
        [files.trace.take(), files.timeline.take()].into_iter().flatten().try_for_each(Sink::close)
    }

    fn files(&self) -> MutexGuard<'_, Files> {
        self.0.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self, record: &Record) {
        let mut files = self.files();
        if let Some(trace) = &mut files.trace {
            trace.line(|line| serde_json::to_writer(line, record));
        }
        if let Some(timeline) = &mut files.timeline {
            timeline.line(|line| timeline::write(record, line));
        }
    }

    fn now(&self) -> f64 {
        self.0.started.elapsed().as_nanos() as f64 / 1e9
    }

    /// The id of a span that is about to get a child. Its `begin` record is written only now, which
    /// spares the many spans that have none.
    fn adopt<'a, S: LookupSpan<'a>>(&self, parent: Option<SpanRef<'a, S>>) -> Option<u64> {
        let parent = parent?;
        let mut extensions = parent.extensions_mut();
        let span = extensions.get_mut::<Span>()?;
        if !span.begun {
            self.write(&Record::Begin(span.clone()));
            span.begun = true;
        }
        Some(span.id)
    }
}

/// Threads are numbered in the order in which they first record something.
fn thread_number() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    thread_local!(static NUMBER: u32 = NEXT.fetch_add(1, Ordering::Relaxed));
    NUMBER.try_with(|number| *number).unwrap_or_default()
}

struct RecordingLayer(Recorder);

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for RecordingLayer {
    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<S>) {
        let Some(opened) = context.span(id) else { return };
        let Self(recorder) = self;
        let mut fields = Fields::new();
        attributes.record(&mut Collector(&mut fields));
        let span = Span {
            name: opened.name().into(),
            id: recorder.0.next_span.fetch_add(1, Ordering::Relaxed),
            parent: recorder.adopt(opened.parent()),
            thread: thread_number(),
            time: recorder.now(),
            seconds: None,
            fields,
            begun: false,
        };
        opened.extensions_mut().replace(span);
    }

    fn on_record(&self, id: &Id, values: &tracing::span::Record, context: Context<S>) {
        if let Some(open) = context.span(id)
            && let Some(span) = open.extensions_mut().get_mut::<Span>()
        {
            values.record(&mut Collector(&mut span.fields));
        }
    }

    fn on_event(&self, event: &tracing::Event, context: Context<S>) {
        let Self(recorder) = self;
        let mut fields = Fields::new();
        event.record(&mut Collector(&mut fields));
        let message = fields.remove("message");
        let name = message.as_ref().and_then(|message| message.as_str()).unwrap_or(event.metadata().name());
        if name == "start" {
            recorder.files().begin();
        }
        let parent = recorder.adopt(context.event_span(event));
        let (thread, time) = (thread_number(), recorder.now());
        recorder.write(&Record::Event(Event { name: name.into(), parent, thread, time, fields }));
    }

    fn on_close(&self, id: Id, context: Context<S>) {
        let Self(recorder) = self;
        if let Some(mut span) = context.span(&id).and_then(|open| open.extensions_mut().remove::<Span>()) {
            span.seconds = Some(((recorder.now() - span.time) * 1e9).round() / 1e9);
            recorder.write(&Record::Span(span));
        }
    }
}

#[cfg(test)]
mod tests;
