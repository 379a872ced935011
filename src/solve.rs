//! From an instance to a checked route.

use crate::{Error, Instance, Outcome, Settings};

/// Finds the cheapest route that `settings` asks for.
pub fn solve(_instance: &Instance, _settings: &Settings) -> Result<Outcome, Error> {
    Err(Error::Internal("no solver".into()))
}
