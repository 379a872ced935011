//! Good routes without proof.
