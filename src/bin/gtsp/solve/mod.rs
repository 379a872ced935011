//! `gtsp solve`.

mod args;
mod files;
mod limits;
mod long;
mod progress;
mod signals;
mod text;

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

pub use args::{Args, amount, seconds};
use graphical_tsp::input::Loaded;
use graphical_tsp::output::{Format, Report, direction_warning, why_infeasible, write_unread_json};
use graphical_tsp::workbench::trace::Recorder;
use graphical_tsp::{Cluster, Network, Outcome, Settings, Status, StopReason, solve};

use crate::failure::{Exit, Failure};
use crate::problem_args::read_route;
use crate::{logging, print};
use files::Files;
use limits::Limits;

pub fn run(args: Args) -> Result<Exit, Failure> {
    let limits = Limits::start(args.search.time_limit)?;
    let args = Arc::new(args);
    let cluster = Cluster::join()?.map(Arc::new);
    if let Some(cluster) = cluster.as_ref().filter(|cluster| cluster.rank() > 0) {
        return Ok(long::help(args, &limits, cluster));
    }
    long::check(&args, cluster.is_some())?;
    let files = Files::check(&args)?;
    let (trace, timeline) = (args.output.trace.as_deref(), args.output.timeline.as_deref());
    let recorder = trace.or(timeline).map(|_| Recorder::create(trace, timeline));
    let recorder = recorder.transpose().map_err(Failure::failed)?;
    logging::start(recorder.as_ref());

    let run = Run { args: &args, limits, files, recorder, cluster };
    let reader_args = args.clone();
    let read = run.limits.race(move || read(&reader_args));
    let is_read = read.is_ok();
    let exit = match read {
        Ok(read) => read.and_then(|(loaded, settings)| {
            let has_earlier_work = settings.has_earlier_work();
            let exit = run.solve_and_report(&loaded, settings);
            exit.map_err(|failure| if has_earlier_work { failure.of_misfit(&loaded) } else { failure })
        }),
        Err(reason) => run.report_unread(reason),
    };
    if let Err(failure) = &exit {
        tracing::debug!(cause = failure.to_string(), "failure");
    }
    let recorded = match &run.recorder {
        Some(recorder) if is_read && exit.is_ok() => recorder.finish(),
        Some(recorder) => recorder.abandon(),
        None => Ok(()),
    };
    let exit = exit?;
    recorded.map_err(Failure::failed)?;
    Ok(exit)
}

fn read(args: &Args) -> Result<(Loaded, Settings), Failure> {
    let _phase = tracing::debug_span!("phase", name = "read").entered();
    let loaded = args.input.load()?;
    let mut settings = args.search.settings();
    args.long.apply(&mut settings);
    settings.proof.clone_from(&args.output.proof);
    settings.problem = args.problem.named().resolve(&loaded, print::warning)?;
    let walk = |path: &Option<PathBuf>| {
        path.as_ref()
            .map(|path| read_route(path, &loaded.instance, &args.problem).map(|listed| listed.walk))
            .transpose()
            .map_err(|failure| failure.of_misfit(&loaded))
    };
    settings.initial_walk = walk(&args.search.initial_route)?;
    settings.audit_walk = walk(&args.search.audit)?;
    Ok((loaded, settings))
}

/// What is set up before anything is read.
struct Run<'a> {
    args: &'a Args,
    limits: Limits,
    files: Files<'a>,
    recorder: Option<Recorder>,
    cluster: Option<Arc<Cluster>>,
}

impl Run<'_> {
    fn solve_and_report(&self, loaded: &Loaded, mut settings: Settings) -> Result<Exit, Failure> {
        let (instance, problem, output) = (&loaded.instance, settings.problem, &self.args.output);
        self.files.check_geography(loaded, &problem)?;
        if let Some(recorder) = &self.recorder {
            recorder.describe(instance);
        }
        if !output.quiet {
            print_reading(loaded);
        }
        loaded.warnings.iter().for_each(print::warning);

        settings.time_limit = self.limits.time_left();
        settings.interrupt = self.limits.interrupt.clone();
        settings.cluster = self.cluster.clone();
        let mut outcome = if output.quiet {
            solve(instance, &settings)?
        } else {
            let outcome = progress::solve_showing(instance, settings, self.limits.started)?;
            text::print_summary(&outcome.stats);
            outcome
        };
        let failures = Vec::from_iter(outcome.write_failures());
        failures.iter().for_each(print::error);
        if !output.quiet {
            print_saved_work(self.args, &outcome);
        }
        outcome.seconds = self.limits.seconds();

        let named = self.args.problem.named();
        outcome.route.iter_mut().for_each(|route| named.start_at_first_stop(route, loaded));
        outcome.route.iter().filter_map(|route| direction_warning(loaded, route)).for_each(print::warning);
        outcome.warnings = print::warnings();
        let named_stops = named.arranged_stops(loaded);
        let report =
            Report::new(instance, loaded.layout.as_ref(), problem, &outcome).with_named_stops(&named_stops);
        let order = if loaded.named_stops.is_empty() { Vec::new() } else { report.order() };
        let written = self.files.write(outcome.status, |format, out| report.write(format, out));
        print::stream(|out| match output.json {
            true => report.write(Format::Json, out),
            false => text::write_result(instance, &problem, &outcome, &order, out),
        })?;
        if outcome.status == Status::Infeasible {
            print::error(why_infeasible(loaded, &problem, &outcome));
        }
        Ok(self.exit(outcome.status, written && failures.is_empty()))
    }

    fn report_unread(&self, reason: StopReason) -> Result<Exit, Failure> {
        print::error("stopped while the input was still being read");
        tracing::debug!(status = Status::Unknown.name(), stop_reason = reason.name(), "result");
        let problem = self.args.problem.named();
        let (variant, closed) = (problem.variant, problem.is_closed());
        let json =
            |out: &mut dyn Write| write_unread_json(variant, closed, reason, self.limits.seconds(), out);
        if let Some(path) = &self.args.output.proof {
            print::warning(format_args!("{} is not written, as there is no instance", path.display()));
        }
        let written = self.files.write(Status::Unknown, |_, out| json(out));
        print::stream(|out| match self.args.output.json {
            true => json(out),
            false => text::write_status(Status::Unknown, Some(reason), out),
        })?;
        Ok(self.exit(Status::Unknown, written))
    }

    fn exit(&self, status: Status, written: bool) -> Exit {
        match status {
            _ if !written => Exit::Failed,
            _ if self.limits.is_interrupted() => Exit::Interrupted,
            Status::Optimal | Status::Feasible => Exit::Success,
            Status::Infeasible => Exit::Infeasible,
            Status::Unknown => Exit::NoRoute,
        }
    }
}

fn print_saved_work(args: &Args, outcome: &Outcome) {
    if outcome.is_resumed {
        print::note("went on from a checkpoint; the times and counts are those of this run alone");
    }
    if let Some(path) = &args.output.proof
        && outcome.proof_failure.is_none()
        && outcome.status != Status::Unknown
    {
        print::note(format_args!("wrote {}", path.display()));
    }
}

fn print_reading(loaded: &Loaded) {
    let instance = &loaded.instance;
    let edges = match instance.network() {
        Network::Sparse(edges) => format!("edges: {}", edges.len()),
        Network::Arcs(arcs) => format!("arcs: {}", arcs.len()),
        _ if instance.is_directed() => "arcs: all pairs".into(),
        _ => "edges: all pairs".into(),
    };
    print::note(format_args!("read as {}", loaded.description));
    let (nodes, stops) = (instance.node_count(), instance.stops().len());
    let required = Some(instance.required().len())
        .filter(|&count| count > 0)
        .map(|count| format!(", required edges: {count}"));
    print::note(format_args!("nodes: {nodes}, {edges}, stops: {stops}{}", required.unwrap_or_default()));
}
