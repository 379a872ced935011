//! The record of a folding, which carries routes across it in both directions.

use super::blocks::Block;
use crate::Cost;
use crate::formulation::{GraphModel, Times};

/// One link's place in the link that replaced it.
pub(super) struct Member {
    pub whole: u32,
    pub link: u32,
    /// How often it is walked when the whole is walked never, once and twice.
    pub times: [Times; 3],
    /// Whether it touches the whole's first end, and so counts towards the whole's parity.
    pub is_at_end: bool,
}

/// What folding left of a model.
pub(crate) struct Folded {
    pub core: GraphModel,
    /// The given model's number of each node of the core.
    pub nodes: Vec<u32>,
    /// What a route of the given model costs beyond its cost in the core.
    pub paid: Cost,
    /// The given model's nodes that were folded by their degree, in that order.
    pub removed: Vec<u32>,
    /// The reducer's number of each link of the core.
    kept: Vec<u32>,
    /// In the order of folding.
    members: Vec<Member>,
    given_count: usize,
    link_count: usize,
}

impl Folded {
    pub(super) fn new(
        core: Block,
        paid: Cost,
        removed: Vec<u32>,
        members: Vec<Member>,
        given_count: usize,
        link_count: usize,
    ) -> Self {
        Self {
            core: core.model,
            nodes: core.nodes,
            paid,
            removed,
            kept: core.links,
            members,
            given_count,
            link_count,
        }
    }

    /// The route of the given model for a route of the core.
    pub fn unfold(&self, route: &[Times]) -> Vec<Times> {
        let mut times = vec![Times::Never; self.link_count];
        self.kept.iter().zip(route).for_each(|(&link, &walked)| times[link as usize] = walked);
        for member in self.members.iter().rev() {
            times[member.link as usize] = member.times[times[member.whole as usize] as usize];
        }
        times.truncate(self.given_count);
        times
    }

    /// The links of the core that a route crosses, given those of the given model that it does.
    pub fn crossed(&self, given: &[bool]) -> Vec<bool> {
        let mut is_odd = given.to_vec();
        is_odd.resize(self.link_count, false);
        for member in self.members.iter().filter(|member| member.is_at_end) {
            is_odd[member.whole as usize] ^= is_odd[member.link as usize];
        }
        self.kept.iter().map(|&link| is_odd[link as usize]).collect()
    }
}
