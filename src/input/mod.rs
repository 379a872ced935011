//! Reads instances, stop lists and routes from the files that people have.

// bytes (`file`) -> typed cells (`table`, `readers`) -> one list of streets (`network`) -> an instance (`loaded`)

mod companions;
mod constructors;
mod coordinate;
mod description;
mod error;
mod file;
mod flags;
mod foreign;
mod limits;
mod loaded;
mod names;
mod network;
mod number;
mod options;
mod profile;
mod readers;
mod request;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod truth;
mod values;

use std::io::{self, Read};
use std::path::Path;

pub use companions::route::ListedRoute;
use companions::stops::StopFile;
use companions::{coordinates, required, route};
use description::Notes;
pub use description::{Description, Dropped};
pub use error::InputError;
use error::{Fault, Parsed, file_name};
use file::Content;
pub use loaded::Loaded;
use names::{Lookup, Names};
use network::draft::Draft;
pub use network::draft::NamedStop;
pub use network::layout::Layout;
use network::layout::Position;
use network::places::{Frame, Places};
use network::roads::{Road, Roads};
use network::service;
use number::Notation;
pub use options::{Format, Options, Snap};
pub use profile::Profile;
use readers::held;
use request::{Found, Request, Role};
use table::body::Body;
use table::edges::cost_column;
use table::edges::cost_column::Candidate;
use table::row::{Cell, Row};
use table::sheet::Sheet;
pub use values::{Column, Costs, Graph, Held, Values};

use crate::Instance;
use crate::message::{Choice, Mention, Message, Setting, Spelling, counted, joined, listed, quoted, say};

/// Reads an instance, in the format that its content shows. The path `-` is standard input.
///
/// # Errors
///
/// If a file cannot be read or makes no sense. The error names the file, the line and the cause.
pub fn read(path: &Path, options: &Options) -> Result<Loaded, InputError> {
    read_held(path, Held::default(), options)
}

/// Like [`read`], but for the files whose content is `held`.
///
/// ```
/// use graphical_tsp::input::{Costs, Held, Options, Values, read_held};
///
/// let (mut held, mut options) = (Held::default(), Options::default());
/// let names = ["Depot", "Mill", "Quay"].map(String::from).to_vec();
/// let costs = Costs::Double(vec![0.0, 2.5, 4.0, 2.5, 0.0, 1.0, 4.0, 1.0, 0.0]);
/// held.stops = Some(Values::Names(names[1..].to_vec()));
/// held.graph = Some(Values::Matrix { names, costs });
/// options.stops = Some("the customers".into());
/// assert_eq!(read_held("the distances".as_ref(), held, &options)?.instance.stops(), [1, 2]);
/// # Ok::<(), graphical_tsp::input::InputError>(())
/// ```
///
/// # Errors
///
/// As for [`read`], and if something is held that `options` has no path for.
pub fn read_held(path: &Path, mut held: Held, options: &Options) -> Result<Loaded, InputError> {
    let refuse = |cause: &str, path| Err(Fault::new(cause).in_file(path, options.spelling));
    let paths = [&options.stops, &options.coordinates, &options.required_edges].map(Option::as_deref);
    let values = [&held.stops, &held.coordinates, &held.required_edges];
    if values.iter().zip(paths).any(|(values, path)| values.is_some() && path.is_none()) {
        return refuse("the options must have a path for all that is held", path);
    }
    if paths.into_iter().flatten().chain([path]).filter(|&path| path == Path::new("-")).count() > 1 {
        return refuse("only one of the files can be read from it", Path::new("-"));
    }
    let graph = held.graph.take().map_or_else(|| Source::Bytes(file::open(path)), Source::Held);
    read_with(path, graph, held, options, file::open)
}

/// Like [`read`], for the content of a file that is already in memory. The files that `options` names are
/// still read from disk.
///
/// ```
/// use graphical_tsp::input::{Options, read_bytes};
///
/// let loaded = read_bytes("from,to,km\nDepot,Mill,2.5\nMill,Quay,1\n", &Options::default())?;
/// assert_eq!(loaded.instance.names(), ["Depot", "Mill", "Quay"]);
/// # Ok::<(), graphical_tsp::input::InputError>(())
/// ```
///
/// # Errors
///
/// As for [`read`], with "the input" in place of a file's name.
pub fn read_bytes(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Loaded, InputError> {
    read_with(Path::new("the input"), Source::Bytes(Ok(bytes.as_ref())), Held::default(), options, file::open)
}

/// Reads a route: our JSON or CSV, a TSPLIB tour, a Concorde solution, or a list of names.
pub fn read_route(path: &Path, instance: &Instance) -> Result<ListedRoute, InputError> {
    read_route_with(path, instance, file::open)
}

/// For a graph that a program holds: which of the `attributes` of its edges a file would take its costs from, and any warnings. Each
/// attribute comes with whether it holds numbers.
///
/// # Errors
///
/// If none or several could hold them. The message calls the graph `path`.
pub fn choose_costs(
    path: &Path,
    attributes: &[(String, bool)],
    options: &Options,
) -> Result<(usize, Vec<String>), InputError> {
    let candidates = (0..).zip(attributes).map(|(column, (heading, is_numeric))| Candidate {
        heading,
        column,
        is_numeric: *is_numeric,
    });
    let mut notes = Notes::default();
    let chosen = cost_column::choose(&Vec::from_iter(candidates), "attribute", options, &mut notes);
    let warnings = notes.warnings.iter().map(|warning| warning.spelt(options.spelling)).collect();
    Ok((chosen.map_err(|fault| fault.in_file(path, options.spelling))?, warnings))
}

/// Where the content of a file comes from.
pub(crate) enum Source<R> {
    Bytes(io::Result<R>),
    Held(Values),
}

impl<R: Read> Source<R> {
    fn load(self, encoding: Option<&str>, notes: &mut Notes) -> Parsed<Content> {
        match self {
            Self::Bytes(bytes) => file::load(bytes, encoding, notes),
            Self::Held(values) => held::content(values),
        }
    }
}

/// Reads `graph`, which messages call `path`, with `open` to open those files of `options` that are not `held`.
pub(crate) fn read_with<R: Read>(
    path: &Path,
    graph: Source<impl Read>,
    held: Held,
    options: &Options,
    open: impl Fn(&Path) -> io::Result<R>,
) -> Result<Loaded, InputError> {
    let in_graph = |fault: Fault| fault.in_file(path, options.spelling);
    flags::check_together(options).map_err(in_graph)?;
    let mut notes = Notes::default();
    let content = graph.load(options.text(Setting::Encoding), &mut notes).map_err(in_graph)?;
    let for_points = companion_options(options, &content);
    // Names must be spelt alike in all files, however little of the encoding one of them shows.
    let encoding = options.text(Setting::Encoding).or(notes.guessed_encoding.map(|guessed| guessed.name()));
    let load = |path, values: Option<Values>, notes: &mut Notes| {
        values.map_or_else(|| Source::Bytes(open(path)), Source::Held).load(encoding, notes)
    };
    let mut stops = None;
    if let Some(path) = &options.stops {
        let (content, _) = in_companion(path, options, &mut notes, |notes| load(path, held.stops, notes))?;
        stops = Some((path, StopFile::new(content, for_points.clone())));
    }
    if options.snap.is_some() && !stops.as_ref().is_some_and(|(_, stops)| stops.has_positions()) {
        return Err(in_graph(Fault::new(say!("{} applies to stops that are positions", Setting::Snap))));
    }
    let are_numbers_taken = stops.as_ref().is_some_and(|(_, stops)| stops.takes_options());

    let insists = stops.is_none() && options.coordinates.is_none();
    let mut request = Request { options: options.clone(), role: Role::Instance, insists };
    if are_numbers_taken || options.coordinates.is_some() {
        request.options = request.options.without_numbered_points();
    }
    if !insists && !readers::is_table(&content) {
        request.options.header = None;
        request.options.decimal_mark = None;
    }
    let (format, mut draft) = read_graph(content, &request, &mut notes).map_err(in_graph)?;
    if let Some(path) = &options.coordinates {
        let for_nodes = for_points.clone();
        let for_nodes = if are_numbers_taken { for_nodes.without_numbered_points() } else { for_nodes };
        let read = |notes: &mut Notes| {
            coordinates::read(&load(path, held.coordinates, notes)?, &mut draft, for_nodes, notes)
        };
        in_companion(path, options, &mut notes, read)?;
    }
    if let Some(path) = &options.required_edges {
        let read = |notes: &mut Notes| {
            required::read(&load(path, held.required_edges, notes)?, &mut draft, for_points, notes)
        };
        in_companion(path, options, &mut notes, read)?;
    }
    if let Some((path, stops)) = stops {
        let ((), details) =
            in_companion(path, options, &mut notes, |notes| stops.apply(&mut draft, options, notes))?;
        notes.details.extend(details);
    }
    flags::check_taken(options, &notes).map_err(in_graph)?;
    Loaded::new(format, draft, options, notes).map_err(in_graph)
}

pub(crate) fn read_route_with<R: Read>(
    path: &Path,
    instance: &Instance,
    open: impl Fn(&Path) -> io::Result<R>,
) -> Result<ListedRoute, InputError> {
    let is_sol = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sol"));
    let route = file::load(open(path), None, &mut Notes::default()).and_then(|content| match content {
        Content::Text(text) => route::read(&text, instance, is_sol),
        _ => Err(Fault::new("a route cannot be read from a workbook; save it as CSV")),
    });
    route.map_err(|fault| fault.in_file(path, Spelling::default()))
}

/// The options for the files of stops and coordinates that go with `graph`.
fn companion_options(options: &Options, graph: &Content) -> Options {
    let mut options = options.for_points();
    // A line or a decimal mark cannot tell which table it is meant for.
    if readers::is_table(graph) {
        (options.header, options.decimal_mark) = (None, None);
    }
    options.sheet.take_if(|sheet| readers::has_sheet(graph, sheet));
    options
}

fn read_graph(content: Content, request: &Request, notes: &mut Notes) -> Parsed<(Format, Draft)> {
    let (format, mut draft) = match readers::read(&content, request, notes)? {
        Found::Graph(format, draft) => (format, draft),
        Found::Places(places) => (Format::Points, places.into_draft(notes)?),
    };
    drop(content);
    flags::check_format(&request.options, format, notes)?;
    if request.options.requires_edges() {
        service::list_streets(&mut draft, &request.options)?;
    }
    Ok((format, draft))
}

/// Reads a file that goes with the graph, whose faults and warnings must name it. Its details are handed back.
fn in_companion<T>(
    path: &Path,
    options: &Options,
    notes: &mut Notes,
    read: impl FnOnce(&mut Notes) -> Parsed<T>,
) -> Result<(T, Vec<String>), InputError> {
    let mut own = Notes::default();
    let value = read(&mut own).map_err(|fault| fault.in_file(path, options.spelling))?;
    for warning in &mut own.warnings {
        *warning = say!("{}: {}", file_name(path), std::mem::take(warning));
    }
    let details = std::mem::take(&mut own.details);
    notes.absorb(own);
    Ok((value, details))
}
