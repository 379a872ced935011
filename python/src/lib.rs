//! `gtsp._native`, which carries values between Python and the library. `python/gtsp/_native.pyi` has its signatures.
//!
//! Nodes cross by name, and costs in whole units. The Python side knows the caller's labels.

mod failure;
mod loaded;
mod options;
mod running;
mod search;
mod separator;
mod solution;
mod values;
mod worker;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        loaded::Loaded, options::choose_costs, running::Running, solution::Solution, values::Values,
    };

    /// A panic becomes an exception with its message, or the refusal of a damaged workbook, so it is not printed too.
    #[pymodule_init]
    fn silence_panics(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        std::panic::set_hook(Box::new(|_| {}));
        Ok(())
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
