//! `gtsp._native`, which carries values between Python and the library. `python/gtsp/_native.pyi` has its signatures.
//!
//! Nodes cross by name, and costs in whole units. The Python side knows the caller's labels, and words the messages.

mod failure;
mod loaded;
mod running;
mod search;
mod separator;
mod solution;
mod values;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        loaded::Loaded,
        running::Running,
        solution::{Solution, check_output},
        values::Values,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
