//! The library's errors as Python's.

use std::fmt::Display;

use graphical_tsp::Error;
use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};

pub fn bad_input(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn of_solve(error: Error) -> PyErr {
    match error {
        Error::Invalid(_) | Error::Unwritable(_) => bad_input(error),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}
