//! Arithmetic on numbers that a proof may make as large as it likes.

use crate::reader::Checked;

/// `a * b + c`, or a fault if that does not fit.
pub fn multiply_add(a: i128, b: i128, c: i128) -> Checked<i128> {
    a.checked_mul(b).and_then(|product| product.checked_add(c)).ok_or_else(too_large)
}

/// `a + b`, or a fault if that does not fit.
pub fn add(a: i128, b: i128) -> Checked<i128> {
    a.checked_add(b).ok_or_else(too_large)
}

/// `a - b`, or a fault if that does not fit.
pub fn subtract(a: i128, b: i128) -> Checked<i128> {
    a.checked_sub(b).ok_or_else(too_large)
}

fn too_large() -> String {
    "a sum does not fit in 128 bits".into()
}
