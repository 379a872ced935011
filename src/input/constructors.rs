//! Instances from numbers that a program holds. They are checked and scaled as those of a file are.

use std::fmt::Display;

use super::names::numbered;
use super::network::grid::{Grid, Part};
use super::readers::held;
use super::{
    Draft, Fault, Format, Loaded, Lookup, Names, Notes, Options, Parsed, Position, Road, Roads, Spelling,
    counted, limits, number,
};
use crate::{Error, Instance};

/// The easy constructors. In each, every node is a stop until [`Instance::set_stops`] says otherwise, and
/// nodes without names of their own are named by their indices.
///
/// A cost counts as the decimal that it prints as, so `0.1` is exactly a tenth. If the costs have too many
/// digits to be held exactly, they are rounded; [`Instance::resolution`] then says to what. The limits on size are
/// those of files, such as 20,000 rows for a matrix.
impl Instance {
    /// A graph of undirected edges `(u, v, cost)`, on the nodes from 0 to the highest that they name.
    ///
    /// ```
    /// use graphical_tsp::Instance;
    ///
    /// let instance = Instance::from_edges([(0, 1, 2.5), (1, 2, 0.25)])?;
    /// assert_eq!((instance.node_count(), instance.decimals()), (3, 2));
    /// # Ok::<(), graphical_tsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no edge, if a cost is negative, not finite or above [`Instance::MAX_COST`], or if the numbers
    /// are so sparse that they must be names.
    pub fn from_edges(
        edges: impl IntoIterator<Item = (u32, u32, impl Into<f64> + Display)>,
    ) -> Result<Self, Error> {
        of_numbered(edges, false)
    }

    /// Likewise with names for the ends. The nodes are numbered in the order in which they first appear.
    ///
    /// # Errors
    ///
    /// As for [`Instance::from_edges`], and if a name is empty or a spreadsheet's error, such as `#N/A`.
    pub fn from_named_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S, impl Into<f64> + Display)>,
    ) -> Result<Self, Error> {
        of_named(edges, false)
    }

    /// A graph of one-way arcs `(from, to, cost)`, on the nodes from 0 to the highest that they name. A two-way
    /// street is two arcs. If every pair costs the same both ways, the instance is not
    /// [directed](Instance::is_directed).
    ///
    /// ```
    /// use graphical_tsp::Instance;
    ///
    /// assert!(Instance::from_arcs([(0, 1, 2.5), (1, 2, 1.0), (2, 0, 4.0)])?.is_directed());
    /// assert!(!Instance::from_arcs([(0, 1, 2.5), (1, 0, 2.5)])?.is_directed());
    /// # Ok::<(), graphical_tsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Instance::from_edges`].
    pub fn from_arcs(
        arcs: impl IntoIterator<Item = (u32, u32, impl Into<f64> + Display)>,
    ) -> Result<Self, Error> {
        of_numbered(arcs, true)
    }

    /// Likewise with names for the ends. The nodes are numbered in the order in which they first appear.
    ///
    /// # Errors
    ///
    /// As for [`Instance::from_named_edges`].
    pub fn from_named_arcs<S: AsRef<str>>(
        arcs: impl IntoIterator<Item = (S, S, impl Into<f64> + Display)>,
    ) -> Result<Self, Error> {
        of_named(arcs, true)
    }

    /// The graph of a matrix whose rows are origins; it need not be symmetric. Infinity stands for no edge, and
    /// the diagonal is not read.
    ///
    /// ```
    /// use graphical_tsp::Instance;
    ///
    /// let none = f64::INFINITY;
    /// let instance = Instance::from_matrix(&[[0.0, 1.5, none], [1.5, 0.0, 2.0], [none, 2.0, 0.0]])?;
    /// assert_eq!(instance.names(), ["0", "1", "2"]);
    /// # Ok::<(), graphical_tsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is empty or not square, or if a cost is negative, NaN or too large.
    pub fn from_matrix<C: Copy + Into<f64> + Display>(rows: &[impl AsRef<[C]>]) -> Result<Self, Error> {
        let count = rows.len();
        limits::check(count, limits::MAX_MATRIX_NODES, "rows", NO_LINE).map_err(at("the matrix"))?;
        let mut grid = Grid::default();
        for (u, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != count {
                return Err(Error::Invalid(format!(
                    "row {u} has {} costs, but there are {count} rows",
                    row.len()
                )));
            }
            for (v, cost) in row.iter().copied().map(as_printed).enumerate().filter(|&(v, _)| v != u) {
                let cost = (cost != f64::INFINITY).then(|| number::of_float(cost)).transpose();
                grid.0.push(cost.map_err(at(format_args!("row {u}, column {v}")))?);
            }
        }
        of_draft(grid.into_draft(Part::Full, numbered(0, count), false))
    }

    /// The complete graph of points `[x, y]`, with straight-line distances.
    ///
    /// # Errors
    ///
    /// If there is no point, a coordinate is not finite, or the points span more than [`Instance::MAX_COST`].
    pub fn from_points(points: &[[f64; 2]]) -> Result<Self, Error> {
        of_positions(points.iter().copied(), false)
    }

    /// The complete graph of places `[latitude, longitude]` in degrees, with great-circle metres.
    ///
    /// # Errors
    ///
    /// If there is no place, or one is not on the globe.
    pub fn from_lat_lon(places: &[[f64; 2]]) -> Result<Self, Error> {
        of_positions(places.iter().map(|&[latitude, longitude]| [longitude, latitude]), true)
    }

    /// The index of the node called `name`. Each call reads all names, so use [`Instance::nodes`] for many.
    ///
    /// # Errors
    ///
    /// If there is no such node. The message suggests a name that is close.
    pub fn node(&self, name: &str) -> Result<u32, Error> {
        Ok(self.nodes([name])?[0])
    }

    /// The index of each of `names`, as for [`Instance::set_stops`].
    ///
    /// # Errors
    ///
    /// If one of them is not a node.
    pub fn nodes(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<u32>, Error> {
        let lookup = Lookup::of(self);
        let find = |name: &str| lookup.find(name).ok_or_else(|| Error::Invalid(lookup.unknown(name)));
        names.into_iter().map(|name| find(name.as_ref())).collect()
    }
}

/// The readers' checks want a line, which [`at`] replaces.
const NO_LINE: usize = 0;

fn at(place: impl Display) -> impl FnOnce(Fault) -> Error {
    move |fault| invalid(fault.within(place))
}

fn invalid(fault: Fault) -> Error {
    Error::Invalid(fault.cause.spelt(Spelling::default()))
}

/// Printed before it is widened, as the `f32` 0.1 is not the `f64` 0.1.
fn as_printed(cost: impl Into<f64> + Display) -> f64 {
    cost.to_string().parse().unwrap_or_else(|_| cost.into())
}

/// `number` gives the index of an end.
fn roads<End>(
    edges: impl IntoIterator<Item = (End, End, impl Into<f64> + Display)>,
    are_arcs: bool,
    mut number: impl FnMut(End) -> Parsed<u32>,
) -> Result<Roads, Error> {
    let mut roads = Roads::default();
    for (index, (u, v, cost)) in edges.into_iter().enumerate() {
        let add = || {
            roads.push(
                Road::new([number(u)?, number(v)?], Some(number::of_float(as_printed(cost))?), are_arcs),
                NO_LINE,
            )
        };
        add().map_err(at(format_args!("{} {index}", noun(are_arcs))))?;
    }
    Ok(roads)
}

fn of_numbered(
    edges: impl IntoIterator<Item = (u32, u32, impl Into<f64> + Display)>,
    are_arcs: bool,
) -> Result<Instance, Error> {
    let mut count = 0;
    let roads = roads(edges, are_arcs, |end| {
        count = count.max(end as usize + 1);
        limits::check(count, Instance::MAX_NODES, "nodes", NO_LINE).and(Ok(end))
    })?;
    if count > 2 * roads.all.len() + limits::MAX_UNLISTED_NODES {
        let noun = noun(are_arcs);
        let finding =
            format!("node {} is far beyond what {} can join", count - 1, counted(roads.all.len(), noun));
        return Err(Error::Invalid(format!("{finding}; to use numbers as names, call from_named_{noun}s")));
    }
    of_draft(Draft::of_roads(numbered(0, count), roads))
}

fn of_named<S: AsRef<str>>(
    edges: impl IntoIterator<Item = (S, S, impl Into<f64> + Display)>,
    are_arcs: bool,
) -> Result<Instance, Error> {
    let mut names = Names::default();
    let roads = roads(edges, are_arcs, |name| names.intern(name.as_ref(), NO_LINE))?;
    of_draft(Draft::of_roads(names.into_vec(), roads))
}

fn noun(are_arcs: bool) -> &'static str {
    if are_arcs { "arc" } else { "edge" }
}

fn of_positions(positions: impl Iterator<Item = Position>, is_geographic: bool) -> Result<Instance, Error> {
    let places = held::places(&[], &Vec::from_iter(positions.map(|[x, y]| [x, y, 0.0])), is_geographic);
    of_draft(places.and_then(|places| places.into_draft(&mut Notes::default())).map_err(invalid)?)
}

/// There is nobody to warn yet. A solve does so if the rounding matters to its route.
fn of_draft(draft: Draft) -> Result<Instance, Error> {
    Ok(Loaded::new(Format::Edges, draft, &Options::default(), Notes::default()).map_err(invalid)?.instance)
}
