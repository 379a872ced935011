//! The view of a route as links walked once or twice.

use fixedbitset::FixedBitSet;

use super::answer::Answer;
use super::depot::DepotModel;
use super::job::Job;
use super::known::Known;
use super::model_search::{self, Accounting};
use crate::Error;
use crate::formulation::{GraphModel, Times, theorem_1};
use crate::model::Model;
use crate::reduce::{Folded, granularity};

/// Searches `with_depot`, or what is left of it if it is `folded`.
pub(super) fn solve(
    job: &Job,
    block: usize,
    with_depot: &DepotModel,
    folded: Option<&Folded>,
    known: Known<Footprint>,
) -> Result<Answer<Vec<Times>>, Error> {
    let (core, paid) = folded.map_or((&with_depot.model, 0), |folded| (&folded.core, folded.paid));
    let granularity = match job.proof {
        Some(proof) => {
            with_depot.declare(proof, folded);
            with_depot.granularity_of_edges()
        }
        None => granularity(core),
    };
    let (offset, ceiling) = (paid + with_depot.offset, with_depot.ceiling);
    let accounting = Accounting { block, offset, granularity, ceiling };
    // With the nodes to visit given, completion finds the cheapest doubled links.
    let known = known.map(|Footprint { crossed, visited }| {
        theorem_1::complete(&GraphModel { stops: visited | &core.stops, ..core.clone() }, crossed)
    });
    let answer = model_search::search(job, &Model::Graph(core.clone()), accounting, known)?;
    Ok(answer.map(|steps| core.times_of(steps)))
}

/// What folding keeps of a route: the links that it walks once, and the nodes that it visits.
pub(super) struct Footprint {
    crossed: Vec<bool>,
    visited: FixedBitSet,
}

impl Footprint {
    pub fn new(model: &GraphModel, route: &[Times]) -> Self {
        let mut visited = FixedBitSet::with_capacity(model.stops.len());
        visited.extend(model.steps_of(route).iter().flat_map(|step| [step.u as usize, step.v as usize]));
        Self { crossed: route.iter().map(|&times| times == Times::Once).collect(), visited }
    }

    /// The footprint on the core of `folded`.
    pub fn fold(&self, folded: &Folded) -> Self {
        let mut visited = FixedBitSet::with_capacity(folded.nodes.len());
        visited.extend((0..folded.nodes.len()).filter(|&node| self.visited[folded.nodes[node] as usize]));
        Self { crossed: folded.crossed(&self.crossed), visited }
    }
}
