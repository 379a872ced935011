//! The caller's data, copied out of Python. Arrays come as the bytes of their numbers, in the machine's order.

use graphical_tsp::input::{self, Costs, Graph};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// The content of one file. Reading takes it out.
#[pyclass(module = "gtsp._native")]
pub struct Values(Option<input::Values>);

impl Values {
    pub fn take(&mut self) -> Option<input::Values> {
        self.0.take()
    }
}

/// The bytes of floats, and whether those have 32 bits and not 64.
#[derive(FromPyObject)]
struct Floats(PyBackedBytes, bool);

impl From<Floats> for Costs {
    fn from(Floats(bytes, is_single): Floats) -> Self {
        match is_single {
            true => Self::Single(numbers(&bytes, f32::from_ne_bytes)),
            false => Self::Double(numbers(&bytes, f64::from_ne_bytes)),
        }
    }
}

/// A column of a table. NaN is an empty cell.
#[derive(FromPyObject)]
enum Column {
    Floats(Floats),
    Wholes(PyBackedBytes),
    Text(Vec<String>),
}

impl From<Column> for input::Column {
    fn from(column: Column) -> Self {
        match column {
            Column::Floats(floats) => Self::Floats(floats.into()),
            Column::Wholes(bytes) => Self::Wholes(numbers(&bytes, i64::from_ne_bytes)),
            Column::Text(cells) => Self::Texts(cells),
        }
    }
}

fn numbers<const SIZE: usize, T>(bytes: &[u8], decode: impl Fn([u8; SIZE]) -> T) -> Vec<T> {
    bytes.as_chunks().0.iter().copied().map(decode).collect()
}

fn rows<const WIDTH: usize>(bytes: &[u8]) -> Vec<[f64; WIDTH]> {
    numbers(bytes, f64::from_ne_bytes).as_chunks().0.to_vec()
}

/// The fields of a [`Graph`].
#[derive(FromPyObject)]
struct GraphFields {
    names: Vec<String>,
    ends: PyBackedBytes,
    is_directed: bool,
    costs: Floats,
    unit: Option<String>,
    marks: Vec<String>,
    one_way: Vec<String>,
    positions: PyBackedBytes,
    crs: String,
    degrees: PyBackedBytes,
    /// The points of all courses, and how many of them each edge has.
    course_points: PyBackedBytes,
    course_lengths: Vec<usize>,
}

#[pymethods]
impl Values {
    #[staticmethod]
    fn table(headings: Vec<String>, columns: Vec<Column>, row_names: Vec<String>) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self(Some(input::Values::Frame { headings, columns, row_names }))
    }

    #[staticmethod]
    fn graph(fields: GraphFields) -> Self {
        let mut graph = Graph::default();
        (graph.names, graph.is_directed, graph.costs) =
            (fields.names, fields.is_directed, fields.costs.into());
        graph.ends = numbers(&fields.ends, u32::from_ne_bytes).as_chunks().0.to_vec();
        graph.unit = ["m", "s"].into_iter().find(|&unit| Some(unit) == fields.unit.as_deref());
        (graph.marks, graph.one_way, graph.crs) = (fields.marks, fields.one_way, fields.crs);
        (graph.positions, graph.degrees) = (rows(&fields.positions), rows(&fields.degrees));
        let mut points = rows(&fields.course_points).into_iter();
        graph.courses =
            fields.course_lengths.iter().map(|&length| points.by_ref().take(length).collect()).collect();
        Self(Some(input::Values::Graph(Box::new(graph))))
    }

    #[staticmethod]
    fn matrix(names: Vec<String>, costs: Floats) -> Self {
        Self(Some(input::Values::Matrix { names, costs: costs.into() }))
    }

    #[staticmethod]
    fn points(names: Vec<String>, points: &[u8], is_geographic: bool) -> Self {
        Self(Some(input::Values::Points { names, points: rows(points), is_geographic }))
    }

    #[staticmethod]
    fn names(names: Vec<String>) -> Self {
        Self(Some(input::Values::Names(names)))
    }

    #[staticmethod]
    fn pairs(pairs: Vec<[String; 2]>) -> Self {
        Self(Some(input::Values::Pairs(pairs)))
    }
}
