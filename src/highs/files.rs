//! HiGHS as an outside solver, for the tests of exported models.

use std::ffi::CString;
use std::path::Path;

use highs::{ColProblem, Model};
use highs_sys::*;

/// Reads an LP or MPS file and returns its optimum, with integrality. Panics if there is none.
pub(crate) fn solve_file(path: &Path) -> f64 {
    let mut model = Model::new(ColProblem::default());
    model.set_option("threads", 1);
    model.set_option("mip_rel_gap", 0.0);
    let name = CString::new(path.to_str().unwrap()).unwrap();
    let handle = model.as_mut_ptr();
    // SAFETY: `model` and `name` outlive these calls.
    unsafe {
        assert_eq!(Highs_readModel(handle, name.as_ptr()), STATUS_OK, "{}", path.display());
        Highs_run(handle);
        assert_eq!(Highs_getModelStatus(handle), MODEL_STATUS_OPTIMAL);
        Highs_getObjectiveValue(handle)
    }
}
