//! Writes routes for people and for other programs.

mod replace;

pub use replace::{WriteError, check_writable, replace_file};
