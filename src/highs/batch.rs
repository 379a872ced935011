//! Rows or columns on their way into HiGHS.

use highs_sys::HighsInt;

/// Rows or columns to add in one call, in compressed form.
#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) starts: Vec<HighsInt>,
    pub(super) indices: Vec<HighsInt>,
    pub(super) values: Vec<f64>,
}

impl Batch {
    pub fn push(&mut self, lower: f64, upper: f64, entries: impl IntoIterator<Item = (u32, f64)>) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.starts.push(self.indices.len() as HighsInt);
        for (index, value) in entries {
            self.indices.push(index as HighsInt);
            self.values.push(value);
        }
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }
}
