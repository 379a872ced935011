//! The view of a route as links walked once or twice.

use rustc_hash::FxHashMap;

use super::terminal::Closure;
use super::{Answer, Job, Scale};
use crate::heuristics::complete;
use crate::model::{GraphModel, Model, Step};
use crate::reduce::{Times, granularity};
use crate::{Cost, Error};

impl Job<'_> {
    /// Searches `core`, which is what is left of `closure` once `paid` is paid. `crossed` marks the
    /// links that a known route walks once.
    pub(super) fn solve_graph(
        &self,
        core: &GraphModel,
        block: usize,
        closure: &Closure,
        paid: Cost,
        crossed: Option<Vec<bool>>,
    ) -> Result<Answer<Vec<Times>>, Error> {
        let scale =
            Scale { offset: paid + closure.offset, granularity: granularity(core), most: closure.most };
        let start = crossed.and_then(|crossed| complete(core, &crossed));
        Ok(self.search(&Model::Graph(core.clone()), block, scale, start)?.map(|steps| times_of(core, &steps)))
    }
}

fn times_of(model: &GraphModel, steps: &[Step]) -> Vec<Times> {
    let walked = |step: &Step| if step.twice { Times::Twice } else { Times::Once };
    let by_ends: FxHashMap<_, _> =
        steps.iter().map(|step| ((step.u.min(step.v), step.u.max(step.v)), walked(step))).collect();
    let found = model.links.iter().map(|link| by_ends.get(&(link.u.min(link.v), link.u.max(link.v))));
    found.map(|times| times.copied().unwrap_or(Times::Never)).collect()
}
