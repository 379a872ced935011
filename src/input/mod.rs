//! Reads instances, stop lists and routes from the files that people have.

mod arcs;
mod component;
mod description;
mod dimacs;
mod error;
mod graphml;
mod grid;
mod layout;
mod limits;
mod names;
mod node_list;
mod number;
mod options;
mod positions;
mod route;
mod steinlib;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tsplib;
mod values;

use std::io::{self, Read};
use std::path::Path;

use arcs::Directed;
use description::Notes;
pub use description::{Description, Dropped};
pub use error::InputError;
use error::{Fault, Parsed, counted, listed};
pub use layout::Layout;
use names::Lookup;
pub use options::{Format, Options};
pub use route::ListedRoute;

use crate::instance::Source;
use crate::{Instance, Network};

/// An instance with all else that its files told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph and its stops.
    pub instance: Instance,
    /// How the file was understood.
    pub description: Description,
    /// Things that the user may not have meant, a sentence each.
    pub warnings: Vec<String>,
    /// Present if any node has coordinates.
    pub layout: Option<Layout>,
    /// If [`Options::undirected`] ignored directions that differ, the same nodes and stops with those directions.
    /// [`direction_warning`](crate::output::direction_warning) says how a route fares there.
    pub directed: Option<Instance>,
}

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
    read_with(path, text::open(path), options, text::open)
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
    read_with(Path::new("the input"), Ok(bytes.as_ref()), options, text::open)
}

/// Reads a route: our JSON or CSV, a TSPLIB tour, a Concorde solution, or a list of names.
pub fn read_route(path: &Path, instance: &Instance) -> Result<ListedRoute, InputError> {
    read_route_with(path, instance, text::open)
}

/// Reads `content`, which messages call `path`, with `open` to open the files of `options`.
pub(crate) fn read_with<R: Read>(
    path: &Path,
    content: io::Result<impl Read>,
    options: &Options,
    open: impl Fn(&Path) -> io::Result<R>,
) -> Result<Loaded, InputError> {
    let mut notes = Notes::default();
    let parsed = text::load(content, &mut notes).and_then(|text| parse(&text, options, &mut notes));
    let (format, mut draft) = parsed.map_err(|fault| fault.in_file(path))?;
    if let Some(directed) = &draft.directed {
        let fate = if options.undirected { " made undirected" } else { "" };
        notes.details.push(directed.asymmetry.counts() + fate);
    }
    if !options.undirected {
        draft.obey_directions();
    }
    if let Some(path) = &options.stops {
        let stops = text::load(open(path), &mut Notes::default())
            .and_then(|text| node_list::read(&text, &Lookup::new(&draft.names)));
        draft.stops = Some(stops.map_err(|fault| fault.in_file(path))?);
    }
    if let Some(path) = &options.coordinates {
        let layout = text::load(open(path), &mut Notes::default())
            .and_then(|text| parse_coordinates(&text, &draft.names, &mut notes));
        draft.layout = Some(layout.map_err(|fault| fault.in_file(path))?);
    }
    let kind = if matches!(draft.network, Network::Arcs(_)) { "strongly connected " } else { "" };
    let dropped = if options.largest_component { component::keep_largest(&mut draft) } else { None };
    notes.warnings.extend(
        dropped.map(|dropped| format!("only the largest {kind}component is kept, which drops {dropped}")),
    );

    let Draft { names, network, mut source, directed, stops, layout } = draft;
    notes.warnings.extend(source.scale.warning.take());
    let build = |names: Vec<String>, network, source| {
        let invalid = |error| Fault::from(error).in_file(path);
        let network = arcs::simplified(network, &names);
        let mut instance = Instance::from_source(names, network, source).map_err(invalid)?;
        stops.clone().map_or(Ok(()), |stops| instance.set_stops(stops)).map_err(invalid)?;
        Ok(instance)
    };
    let directed = directed.map(|directed| build(names.clone(), directed.network, directed.source));
    let directed = directed.transpose()?.filter(Instance::is_directed);
    let instance = build(names, network, source)?;
    let layout =
        layout.filter(|layout| (0..instance.node_count() as u32).any(|node| layout.position(node).is_some()));
    let Notes { cost_column, details, warnings } = notes;
    let description =
        Description { format, cost_column, resolution: instance.resolution(), dropped, details };
    Ok(Loaded { instance, description, warnings, layout, directed })
}

pub(crate) fn read_route_with<R: Read>(
    path: &Path,
    instance: &Instance,
    open: impl Fn(&Path) -> io::Result<R>,
) -> Result<ListedRoute, InputError> {
    let is_sol = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sol"));
    let route =
        text::load(open(path), &mut Notes::default()).and_then(|text| route::read(&text, instance, is_sol));
    route.map_err(|fault| fault.in_file(path))
}

/// What the reader of one format gives.
struct Draft {
    names: Vec<String>,
    network: Network,
    source: Source,
    /// The same graph with its directions, if they differ and `network` ignores them.
    directed: Option<Directed>,
    /// Every node, if none are given.
    stops: Option<Vec<u32>>,
    layout: Option<Layout>,
}

impl Draft {
    fn new(names: Vec<String>, network: Network, source: Source) -> Self {
        Self { names, network, source, directed: None, stops: None, layout: None }
    }

    fn obey_directions(&mut self) {
        if let Some(directed) = self.directed.take() {
            (self.network, self.source) = (directed.network, directed.source);
        }
    }
}

fn parse(text: &str, options: &Options, notes: &mut Notes) -> Parsed<(Format, Draft)> {
    if options.directed && options.undirected {
        return Err(Fault::new("it cannot be read as both --directed and --undirected"));
    }
    let (format, draft) = match options.format.map_or_else(|| detect(text), |format| Ok(Some(format)))? {
        Some(format @ Format::GraphMl) => (format, graphml::read(text, options, notes)?),
        Some(format @ Format::Dimacs) => (format, dimacs::read(text)?),
        Some(format @ Format::SteinLib) => (format, steinlib::read(text, notes)?),
        Some(format @ Format::Tsplib) => (format, tsplib::read(text, options, notes)?),
        Some(Format::Edges | Format::Matrix | Format::Points) | None => table::read(text, options, notes)?,
    };
    if options.weight.is_some() && !matches!(format, Format::Edges | Format::GraphMl) {
        return Err(Fault::new(format!(
            "--weight applies to edge lists and GraphML, but this file is read as {format}"
        )));
    }
    if options.directed && format != Format::Edges && draft.directed.is_none() {
        notes.warnings.push(format!(
            "--directed applies to edge lists; this file is read as {format}, and is the same in both directions"
        ));
    }
    Ok((format, draft))
}

/// The format that a file announces. Tables announce none.
fn detect(text: &str) -> Parsed<Option<Format>> {
    let start = text.trim_start();
    let opens_json = |rest: &str| rest.trim_start().starts_with(['"', '{', '[']);
    if start.strip_prefix(['{', '[']).is_some_and(opens_json) {
        return Err(Fault::new(
            "this looks like JSON, which is not a format for instances; use CSV or GraphML",
        ));
    }
    Ok(if ["<?xml", "<graphml", "<!"].iter().any(|opening| start.starts_with(opening)) {
        Some(Format::GraphMl)
    } else if dimacs::is_graph(text) || dimacs::is_coordinates(text) {
        Some(Format::Dimacs)
    } else if head(text).any(steinlib::is_opening_line) {
        Some(Format::SteinLib)
    } else {
        head(text).any(tsplib::is_keyword_line).then_some(Format::Tsplib)
    })
}

/// The lines in which a format must announce itself.
fn head(text: &str) -> impl Iterator<Item = &str> {
    text::filled_lines(text).map(|(_, row)| row).filter(|row| !row.starts_with('#')).take(100)
}

fn parse_coordinates(text: &str, names: &[String], notes: &mut Notes) -> Parsed<Layout> {
    let layout = if dimacs::is_coordinates(text) {
        dimacs::read_coordinates(text, names)?
    } else {
        table::read_positions(text, names, &mut Notes::default())?
    };
    let unplaced =
        || names.iter().zip(0..).filter(|&(_, node)| layout.position(node).is_none()).map(|(name, _)| name);
    if unplaced().next().is_some() {
        notes.warnings.push(format!(
            "there are no coordinates for {}: {}",
            counted(unplaced().count(), "node"),
            listed(unplaced())
        ));
    }
    Ok(layout)
}

/// The distance from the least value to the greatest.
fn extent(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}
