//! Finds what a run goes on from: the checkpoint that it is told to resume, and the one that it would replace.

use std::path::Path;

use super::file::{Contents, Refusal, Summary};
use crate::fingerprint::Fingerprint;
use crate::replace::holds_data;
use crate::{Error, Instance, Settings, View, check_route};

/// Reads the checkpoints of one solve.
pub(crate) struct Resumer<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    pub fingerprint: Fingerprint,
    /// Whether the paths view would be refused. Stored checkpoints may name it all the same, as it used to be ignored.
    pub lacks_paths_view: bool,
}

impl Resumer<'_> {
    /// All that the checkpoints hold. `own` is the one that the run saves to, which must be claimed.
    pub(super) fn contents(&self, own: Option<&Path>) -> Result<Contents, Error> {
        let named = self.settings.resume.as_deref();
        let mut contents = match named {
            Some(path) => self.read(path).map_err(|refusal| refusal.of(path))?,
            None => Contents::blank(self.fingerprint),
        };
        let is_named = |own| named.is_some_and(|named| same_file::is_same_file(named, own).unwrap_or(false));
        if let Some(own) = own.filter(|&own| holds_data(own) && !is_named(own)) {
            let saved = self.read(own).map_err(|refusal| {
                Error::Invalid(format!("{}. Name another checkpoint, or delete this file", refusal.of(own)))
            })?;
            contents = self.merged(saved, contents);
        }
        Ok(contents)
    }

    fn read(&self, path: &Path) -> Result<Contents, Refusal> {
        let mut saved = Contents::read(path)?;
        if self.lacks_paths_view
            && saved.fingerprint == self.fingerprint.with_method(self.settings.plain, View::Paths)
        {
            saved.fingerprint = self.fingerprint;
        }
        let Some(difference) = self.fingerprint.difference(&saved.fingerprint) else { return Ok(saved) };
        if self.fingerprint.with_coarse_costs(self.instance) == Some(saved.fingerprint) {
            self.settings.warn(
                "the checkpoint's bounds are for costs that were rounded too coarsely, so only its route is kept".into(),
            );
            let summary = Summary { bound: 0, walk: saved.summary.walk };
            return Ok(Contents { summary, ..Contents::blank(self.fingerprint) });
        }
        Err(Refusal::Foreign(difference))
    }

    /// The better route, the higher bound, and each search from the checkpoint that has that bound, if it is there.
    fn merged(&self, own: Contents, other: Contents) -> Contents {
        let (mut ahead, behind) =
            if other.summary.bound > own.summary.bound { (other, own) } else { (own, other) };
        for (key, state) in behind.searches {
            ahead.searches.entry(key).or_insert(state);
        }
        // A walk that is no route has no cost and wins, so that the damage is reported.
        let cost =
            |walk: &Vec<u32>| check_route(self.instance, &self.settings.problem, walk).ok().map(|it| it.cost);
        ahead.summary.walk = ahead.summary.walk.into_iter().chain(behind.summary.walk).min_by_key(cost);
        ahead
    }
}
