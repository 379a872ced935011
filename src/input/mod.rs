//! Reads instances, stop lists and routes from the files that people have.

mod arcs;
mod asymmetry;
mod component;
mod coordinate;
mod coordinates;
mod description;
mod dimacs;
mod draft;
mod error;
mod file;
mod foreign;
mod formats;
mod found;
mod graphml;
mod grid;
mod json;
mod layout;
mod limits;
mod lines;
mod loaded;
mod names;
mod node_list;
mod number;
mod options;
mod places;
mod request;
mod route;
mod snap;
mod steinlib;
mod stops;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tsplib;
mod values;
mod waypoints;
mod xml;

use std::io::{self, Read};
use std::path::Path;

use description::Notes;
pub use description::{Description, Dropped};
use draft::Draft;
pub use draft::NamedStop;
pub use error::InputError;
use error::{Fault, Parsed, quoted};
use file::Content;
use found::Found;
pub use layout::Layout;
pub use loaded::Loaded;
use names::Lookup;
pub use options::{Format, Options};
use request::{Request, Role};
pub use route::ListedRoute;
use stops::StopFile;

use crate::Instance;

/// Reads an instance, in the format that its content shows. The path `-` is standard input.
///
/// # Errors
///
/// If a file cannot be read or makes no sense. The error names the file, the line and the cause.
pub fn read(path: &Path, options: &Options) -> Result<Loaded, InputError> {
    let paths = [Some(path), options.stops.as_deref(), options.coordinates.as_deref()];
    if paths.iter().filter(|&&path| path == Some(Path::new("-"))).count() > 1 {
        return Err(Fault::new("only one of the files can be read from it").in_file(Path::new("-")));
    }
    read_with(path, file::open(path), options, file::open)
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
    read_with(Path::new("the input"), Ok(bytes.as_ref()), options, file::open)
}

/// Reads a route: our JSON or CSV, a TSPLIB tour, a Concorde solution, or a list of names.
pub fn read_route(path: &Path, instance: &Instance) -> Result<ListedRoute, InputError> {
    read_route_with(path, instance, file::open)
}

/// Reads `content`, which messages call `path`, with `open` to open the files of `options`.
pub(crate) fn read_with<R: Read>(
    path: &Path,
    content: io::Result<impl Read>,
    options: &Options,
    open: impl Fn(&Path) -> io::Result<R>,
) -> Result<Loaded, InputError> {
    let (mut notes, encoding) = (Notes::default(), options.encoding.as_deref());
    let content = check(options)
        .and_then(|()| file::load(content, encoding, &mut notes))
        .map_err(|fault| fault.in_file(path))?;
    // A line or a decimal mark cannot tell which table it is meant for.
    let is_table = formats::is_table(&content);
    let mut for_points = options.for_points();
    if is_table {
        (for_points.header, for_points.decimal_mark) = (None, None);
    }
    for_points.sheet.take_if(|sheet| formats::has_sheet(&content, sheet));
    let load =
        |path| file::load(open(path), encoding, &mut Notes::default()).map_err(|fault| fault.in_file(path));
    let stops = options
        .stops
        .as_deref()
        .map(|path| Ok((path, StopFile::new(load(path)?, for_points.clone()))))
        .transpose()?;
    let are_numbers_taken = stops.as_ref().is_some_and(|(_, stops)| stops.takes_flags());

    let insists = stops.is_none() && options.coordinates.is_none();
    let mut request = Request { options: options.clone(), role: Role::Instance, insists };
    if are_numbers_taken || options.coordinates.is_some() {
        request.options = request.options.without_numbered_points();
    }
    let (format, mut draft) =
        read_graph(&content, &request, &mut notes).map_err(|fault| fault.in_file(path))?;
    drop(content);
    if let Some(path) = &options.coordinates {
        let options = if are_numbers_taken { for_points.without_numbered_points() } else { for_points };
        let lookup = Lookup::new(&draft.names, &draft.aliases);
        let content = load(path)?;
        draft.layout = Some(
            in_companion(path, &mut notes, |notes| coordinates::read(&content, &lookup, options, notes))?.0,
        );
    }
    if let Some((path, stops)) = stops {
        let ((), details) = in_companion(path, &mut notes, |notes| stops.apply(&mut draft, notes))?;
        notes.details.extend(details);
    }
    check_taken(options, &notes)
        .and_then(|()| Loaded::new(format, draft, options, notes))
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
        Content::Workbook(_) => Err(Fault::new("a route cannot be read from a workbook; save it as CSV")),
    });
    route.map_err(|fault| fault.in_file(path))
}

/// Refuses options that contradict each other.
fn check(options: &Options) -> Parsed<()> {
    let is_given = |columns: [&Option<String>; 2]| columns.iter().any(|column| column.is_some());
    let conflicts = [
        (options.directed && options.undirected, "--directed and --undirected"),
        (options.unit_costs && options.weight.is_some(), "--unit-costs and --weight"),
        (
            is_given([&options.lat, &options.lon]) && is_given([&options.x, &options.y]),
            "degrees and --x or --y",
        ),
    ];
    match conflicts.into_iter().find(|&(is_conflict, _)| is_conflict) {
        Some((_, flags)) => Err(Fault::new(format!("it cannot be read with both {flags}"))),
        None => Ok(()),
    }
}

/// Refuses a flag that has found no file to apply to.
fn check_taken(options: &Options, notes: &Notes) -> Parsed<()> {
    let axis = options.axis_flags().next().filter(|_| !notes.taken.axes);
    let name = options.name.as_deref().filter(|_| !notes.taken.name).map(|column| ("--name", column));
    let sheet = options.sheet.as_deref().filter(|_| !notes.taken.sheet).map(|sheet| ("--sheet", sheet));
    match axis.or(name).or(sheet) {
        Some((flag, value)) => Err(Fault::new(format!(
            "{flag} {} names nothing that is read here, nor in the stops or coordinates",
            quoted(value)
        ))),
        None => Ok(()),
    }
}

fn read_graph(content: &Content, request: &Request, notes: &mut Notes) -> Parsed<(Format, Draft)> {
    let options = &request.options;
    let (format, mut draft) = match formats::read(content, request, notes)? {
        Found::Graph(format, draft) => (format, draft),
        Found::Places(places) => (Format::Points, places.into_draft(notes)?),
    };
    let misplaced = [
        (
            options.absent.is_some() && format != Format::Matrix,
            "--absent applies to tables that are a matrix",
        ),
        (
            options.weight.is_some() && notes.cost_column.is_none() && format != Format::GraphMl,
            "--weight applies to edge lists, GraphML and JSON with several matrices",
        ),
        (
            options.unit_costs && format == Format::Points,
            "--unit-costs applies to graphs that list their edges",
        ),
        (
            (options.from.is_some() || options.to.is_some()) && format != Format::Edges,
            "--from and --to apply to edge lists",
        ),
    ];
    if let Some((_, rule)) = misplaced.into_iter().find(|&(is_misplaced, _)| is_misplaced) {
        return Err(Fault::new(format!("{rule}, but this file is read as {format}")));
    }
    if options.directed && format != Format::Edges && draft.directed.is_none() {
        notes.warnings.push(format!(
            "--directed applies to edge lists; this file is read as {format}, and is the same in both directions"
        ));
    }
    if let Some(directed) = &draft.directed {
        let fate = if options.undirected { " made undirected" } else { "" };
        notes.details.push(directed.asymmetry.counts() + fate);
        if directed.asymmetry.one_way == directed.asymmetry.pairs && !options.directed && !options.undirected
        {
            notes.guesses.push(
                "all edges are taken as one-way, as the file marks them so; --undirected makes them two-way"
                    .into(),
            );
        }
    }
    if !options.undirected {
        draft.obey_directions();
    }
    if let Some(encoding) = notes.detected_encoding.filter(|_| draft.aliases.is_empty()) {
        draft.aliases =
            draft.names.iter().map(|name| file::encoding::as_windows_1252(name, encoding)).collect();
    }
    Ok((format, draft))
}

/// Reads a file of stops or coordinates, whose faults and warnings must name it. Its details are handed back.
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
