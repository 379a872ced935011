//! Reads instances, stop lists and routes from the files that people have.

mod arcs;
mod asymmetry;
mod attributes;
mod choice;
mod component;
mod constructors;
mod coordinate;
mod coordinates;
mod description;
mod dimacs;
mod draft;
mod drawing;
mod edge_rows;
mod error;
mod file;
mod flags;
mod foreign;
mod formats;
mod found;
mod graphml;
mod grid;
mod held;
mod json;
mod layout;
mod limits;
mod lines;
mod loaded;
mod names;
mod nearby;
mod node_list;
mod number;
mod option_values;
mod options;
mod places;
mod profile;
mod request;
mod required;
mod route;
mod snap;
mod steinlib;
mod stops;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod truth;
mod tsplib;
mod values;
mod waypoints;
mod ways;
mod xml;
mod zeros;

use std::io::{self, Read};
use std::path::Path;

pub use choice::Choice;
use description::Notes;
pub use description::{Description, Dropped};
use draft::Draft;
pub use draft::NamedStop;
pub use error::InputError;
use error::{Fault, Parsed};
use file::Content;
use found::Found;
pub use layout::Layout;
pub use loaded::Loaded;
use names::Lookup;
pub use options::{Format, Options, Snap};
pub use profile::Profile;
use request::{Request, Role};
use required::Roads;
pub use route::ListedRoute;
use stops::StopFile;
pub use values::{Costs, Graph, Held, Values};

use crate::Instance;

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
    let companions = [
        (&held.stops, &options.stops),
        (&held.coordinates, &options.coordinates),
        (&held.required_edges, &options.required_edges),
    ];
    if companions.iter().any(|(values, path)| values.is_some() && path.is_none()) {
        return Err(Fault::new("the options must have a path for all that is held").in_file(path));
    }
    let paths = [
        Some(path),
        options.stops.as_deref(),
        options.coordinates.as_deref(),
        options.required_edges.as_deref(),
    ];
    if paths.iter().filter(|&&path| path == Some(Path::new("-"))).count() > 1 {
        return Err(Fault::new("only one of the files can be read from it").in_file(Path::new("-")));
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
    let (mut notes, encoding) = (Notes::default(), options.encoding.as_deref());
    let content = flags::check_together(options)
        .and_then(|()| graph.load(encoding, &mut notes))
        .map_err(|fault| fault.in_file(path))?;
    let for_points = companion_options(options, &content);
    // Names must be spelt alike in all files, however little of the encoding one of them shows.
    let encoding = encoding.or(notes.guessed_encoding.map(|guessed| guessed.name()));
    let load = |path, values: Option<Values>, notes: &mut Notes| {
        let source = values.map_or_else(|| Source::Bytes(open(path)), Source::Held);
        in_companion(path, notes, |notes| source.load(encoding, notes)).map(|(content, _)| content)
    };
    let mut stops = None;
    if let Some(path) = &options.stops {
        stops = Some((path, StopFile::new(load(path, held.stops, &mut notes)?, for_points.clone())));
    }
    let are_numbers_taken = stops.as_ref().is_some_and(|(_, stops)| stops.takes_flags());

    let insists = stops.is_none() && options.coordinates.is_none();
    let mut request = Request { options: options.clone(), role: Role::Instance, insists };
    if are_numbers_taken || options.coordinates.is_some() {
        request.options = request.options.without_numbered_points();
    }
    let has_positions = stops.as_ref().is_some_and(|(_, stops)| stops.has_positions());
    request.options.may_split_streets = has_positions && options.snap != Some(Snap::Junction);
    let (format, mut draft) =
        read_graph(&content, &request, &mut notes).map_err(|fault| fault.in_file(path))?;
    drop(content);
    if let Some(path) = &options.coordinates {
        let options = if are_numbers_taken { for_points.without_numbered_points() } else { for_points };
        let lookup = Lookup::new(&draft.names, &draft.aliases);
        let content = load(path, held.coordinates, &mut notes)?;
        let (layout, _) =
            in_companion(path, &mut notes, |notes| coordinates::read(&content, &lookup, options, notes))?;
        draft.layout = Some(layout);
    }
    let keeps_roads = options.requires_edges() || (request.options.may_split_streets && draft.rows.is_some());
    let roads = keeps_roads.then(|| Roads::new(&mut draft, options));
    let mut roads = roads.transpose().map_err(|fault| fault.in_file(path))?;
    if let (Some(roads), Some(path)) = (&mut roads, &options.required_edges) {
        let (content, lookup) =
            (load(path, held.required_edges, &mut notes)?, Lookup::new(&draft.names, &draft.aliases));
        in_companion(path, &mut notes, |notes| roads.require_pairs(&content, &lookup, options, notes))?;
    }
    if let Some((path, stops)) = stops {
        let apply = |notes: &mut Notes| stops.apply(&mut draft, roads.as_mut(), options, notes);
        let ((), details) = in_companion(path, &mut notes, apply)?;
        notes.details.extend(details);
    }
    if options.snap.is_some() && !has_positions {
        return Err(Fault::new("--snap applies to stops that are positions").in_file(path));
    }
    let roads = roads.filter(|_| options.requires_edges());
    flags::check_taken(options, &notes)
        .and_then(|()| Loaded::new(format, draft, roads, options, notes))
        .map_err(|fault| fault.in_file(path))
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
    route.map_err(|fault| fault.in_file(path))
}

/// The options for the files of stops and coordinates that go with `graph`.
fn companion_options(options: &Options, graph: &Content) -> Options {
    let mut options = options.for_points();
    // A line or a decimal mark cannot tell which table it is meant for.
    if formats::is_table(graph) {
        (options.header, options.decimal_mark) = (None, None);
    }
    options.sheet.take_if(|sheet| formats::has_sheet(graph, sheet));
    options
}

fn read_graph(content: &Content, request: &Request, notes: &mut Notes) -> Parsed<(Format, Draft)> {
    let options = &request.options;
    let (format, mut draft) = match formats::read(content, request, notes)? {
        Found::Graph(format, draft) => (format, draft),
        Found::Places(places) => (Format::Points, places.into_draft(notes)?),
    };
    flags::check_format(options, format, &draft, notes)?;
    if let Some(directed) = &draft.directed {
        let fate = if options.undirected { " made undirected" } else { "" };
        notes.details.push(directed.asymmetry.counts() + fate);
        let is_told =
            options.directed || options.undirected || matches!(content, Content::Values(Values::Graph(_)));
        if directed.asymmetry.one_way == directed.asymmetry.pairs && !is_told {
            notes.guesses.push(
                "all edges are taken as one-way, as the file marks them so; --undirected makes them two-way"
                    .into(),
            );
        }
    }
    if !options.undirected {
        draft.obey_directions();
    }
    Ok((format, draft))
}

/// Reads a file that goes with the graph, whose faults and warnings must name it. Its details are handed back.
fn in_companion<T>(
    path: &Path,
    notes: &mut Notes,
    read: impl FnOnce(&mut Notes) -> Parsed<T>,
) -> Result<(T, Vec<String>), InputError> {
    let mut own = Notes::default();
    let value = read(&mut own).map_err(|fault| fault.in_file(path))?;
    own.warnings.iter_mut().for_each(|warning| *warning = Fault::new(&*warning).in_file(path).to_string());
    let details = std::mem::take(&mut own.details);
    notes.absorb(own);
    Ok((value, details))
}
