//! The paper's own cut families.
