//! What a program may hold in place of a file.

/// The files of a reading that are not to be opened, as their content is here. The path of each still names it in messages, so
/// [`Options`](super::Options) must have one for each of the last three that is given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Held {
    /// A table, a graph, a matrix or points.
    pub graph: Option<Values>,
    /// A table, names or points.
    pub stops: Option<Values>,
    /// A table, or points with names.
    pub coordinates: Option<Values>,
    /// A table or pairs.
    pub required_edges: Option<Values>,
}

/// The content of one file. Messages count its rows from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Values {
    /// Columns of equal length, which are judged as those of a file are.
    Table {
        /// One for each column, or none.
        headings: Vec<String>,
        /// The cells of each.
        columns: Vec<Vec<String>>,
        /// One for each row, or none. They name the points, unless a column has a different name for each.
        row_names: Vec<String>,
    },
    /// Likewise with columns that know their types.
    Frame {
        /// One for each column, or none.
        headings: Vec<String>,
        /// The cells of each.
        columns: Vec<Column>,
        /// One for each row, or none.
        row_names: Vec<String>,
    },
    /// Nodes and edges with their attributes.
    Graph(Box<Graph>),
    /// A cost from each node to each. Infinity stands for no edge, and the diagonal is not read.
    Matrix {
        /// One for each row. They must differ.
        names: Vec<String>,
        /// Row by row.
        costs: Costs,
    },
    /// Positions in a plane, in space or on the globe.
    Points {
        /// One for each point, or none to number them from 0.
        names: Vec<String>,
        /// `[x, y, z]`, or `[longitude, latitude, 0]`.
        points: Vec<[f64; 3]>,
        /// Whether they are degrees.
        is_geographic: bool,
    },
    /// Nodes by name.
    Names(Vec<String>),
    /// Pairs of nodes by name.
    Pairs(Vec<[String; 2]>),
}

/// The cells of a column of [`Values::Frame`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Column {
    /// Each is read as that of a file is.
    Texts(Vec<String>),
    /// Whole numbers.
    Wholes(Vec<i64>),
    /// NaN is a blank.
    Floats(Costs),
}

/// Nodes and edges, with the attributes that GraphML may give them. A list of attributes may be left empty.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Graph {
    /// One for each node. They must differ.
    pub names: Vec<String>,
    /// The nodes of each edge, by their indices.
    pub ends: Vec<[u32; 2]>,
    /// Whether each edge leads only from its first node to its second.
    pub is_directed: bool,
    /// One for each edge; infinity closes it. With [`Options::unit_costs`](super::Options::unit_costs) they are not read.
    pub costs: Costs,
    /// Their unit, such as `m`.
    pub unit: Option<&'static str>,
    /// Each edge's value of the attribute that [`Options::required`](super::Options::required) names.
    pub marks: Vec<String>,
    /// Each arc's `oneway`. With required edges, one that is true pairs up with no opposite arc.
    pub one_way: Vec<String>,
    /// Each node's `[x, y]`, which is NaN if it has none.
    pub positions: Vec<[f64; 2]>,
    /// The name of their coordinate reference system, by which they are known for degrees.
    pub crs: String,
    /// Each node's `[longitude, latitude]`, which a projected graph may have besides.
    pub degrees: Vec<[f64; 2]>,
    /// The points along each edge, in the terms of `positions`.
    pub courses: Vec<Vec<[f64; 2]>>,
}

/// Each counts as the shortest decimal that gives this float, so `0.1` is exactly a tenth at either width.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Costs {
    /// Of 64 bits.
    Double(Vec<f64>),
    /// Of 32 bits.
    Single(Vec<f32>),
}

impl Default for Costs {
    fn default() -> Self {
        Self::Double(Vec::new())
    }
}
