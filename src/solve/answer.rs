//! A route and a bound, for the whole instance or a part of it.

use crate::strategy::is_within;
use crate::{Cost, Error, Route, Stats, Status};

/// What solving a graph or a part of it gave.
pub(super) struct Answer<Walked> {
    pub route: Option<Walked>,
    /// `None` if there is no route at all.
    pub bound: Option<Cost>,
    pub stats: Stats,
}

impl<Walked> Answer<Walked> {
    pub fn proved(route: Walked, cost: Cost) -> Self {
        Self { route: Some(route), bound: Some(cost), stats: Stats::default() }
    }

    /// For a part on which a limit left no time.
    pub fn unknown() -> Self {
        Self { route: None, bound: Some(0), stats: Stats::default() }
    }

    /// With what an `earlier` stage found. Its route is taken if this one has none, as it was this one's start.
    pub fn after(mut self, earlier: Self) -> Self {
        self.stats.absorb(&earlier.stats);
        let bound = self.bound.zip(earlier.bound).map(|(a, b)| a.max(b));
        Self { route: self.route.or(earlier.route), bound, stats: self.stats }
    }

    pub fn infeasible() -> Self {
        Self { route: None, bound: None, stats: Stats::default() }
    }

    pub fn map<Other>(self, convert: impl FnOnce(Walked) -> Other) -> Answer<Other> {
        Answer { route: self.route.map(convert), bound: self.bound, stats: self.stats }
    }

    /// For a `convert` that a limit may stop, which leaves the bound alone.
    pub fn and_then<Other>(self, convert: impl FnOnce(Walked) -> Option<Other>) -> Answer<Other> {
        Answer { route: self.route.and_then(convert), bound: self.bound, stats: self.stats }
    }

    /// The answer for this part of a graph and another together. `join` adds the other's route to this one's.
    pub fn with_part<Part>(mut self, part: Answer<Part>, join: impl FnOnce(&mut Walked, Part)) -> Self {
        self.stats.absorb(&part.stats);
        let route = self.route.zip(part.route).map(|(mut route, more)| {
            join(&mut route, more);
            route
        });
        Self { route, bound: self.bound.zip(part.bound).map(|(sum, bound)| sum + bound), stats: self.stats }
    }
}

/// What is known of the instance so far.
pub(super) type Found = Answer<Route>;

impl Found {
    pub fn cost(&self) -> Option<Cost> {
        self.route.as_ref().map(|route| route.cost)
    }

    pub fn is_within(&self, percent: f64) -> bool {
        self.cost().zip(self.bound).is_some_and(|(cost, bound)| is_within(cost, bound, percent))
    }

    pub fn status(&self) -> Result<Status, Error> {
        match (self.cost(), self.bound) {
            (None, None) => Ok(Status::Infeasible),
            (None, Some(_)) => Ok(Status::Unknown),
            (Some(cost), Some(bound)) if cost == bound => Ok(Status::Optimal),
            (Some(cost), Some(bound)) if cost > bound => Ok(Status::Feasible),
            (Some(cost), Some(bound)) => Err(Error::refuted(bound, cost)),
            (Some(_), None) => Err(Error::Internal("a route refutes the proof that there is none".into())),
        }
    }
}
