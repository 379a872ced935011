//! Finding cuts, choosing among them, and keeping them. The separators themselves are in `gtsp_separators`.

mod clusters;
mod pool;
mod selection;
mod separation;
mod tailing_off;
pub(super) mod vetting;

pub(super) use clusters::add_cluster_cuts;
pub(crate) use pool::Pool;
pub(super) use selection::{add_best_cuts, trace_gains};
pub(super) use separation::{Separation, separate_pools};
pub(super) use tailing_off::TailingOff;
