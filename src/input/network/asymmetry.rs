//! Counts the pairs of nodes whose two directions differ.

use crate::Cost;
use crate::input::counted;

/// Fewer pairs than this may be listed both ways by chance.
pub(crate) const FEWEST_PAIRS: usize = 3;

#[derive(Default)]
pub(crate) struct Asymmetry {
    /// All pairs that are joined at least one way.
    pub pairs: usize,
    pub one_way: usize,
    pub unequal: usize,
    /// The first pair that is one-way or unequal.
    pub example: Option<[u32; 2]>,
}

impl Asymmetry {
    /// Takes the cost from the first of `ends` to the second and the cost back, and gives the cheaper.
    #[inline]
    pub fn cheaper(&mut self, ends: [u32; 2], costs: [Option<Cost>; 2]) -> Option<Cost> {
        self.pairs += usize::from(costs != [None; 2]);
        if costs[0] == costs[1] {
            return costs[0];
        }
        *if costs.contains(&None) { &mut self.one_way } else { &mut self.unequal } += 1;
        self.example.get_or_insert(ends);
        costs.into_iter().flatten().min()
    }

    pub fn is_mostly_both_ways(&self) -> bool {
        self.pairs - self.one_way >= FEWEST_PAIRS && self.pairs > 2 * self.one_way
    }

    /// If most pairs are listed both ways and some are not, which may then be one-way, says so.
    pub fn lone_pairs(&self) -> Option<String> {
        let Self { pairs, one_way, .. } = self;
        (*one_way > 0 && self.is_mostly_both_ways()).then(|| {
            format!("{} pairs are listed in both directions, and {one_way} in only one", pairs - one_way)
        })
    }

    /// "2 one-way arcs and 1 pair with unequal directions".
    pub fn counts(&self) -> String {
        let one_way = counted(self.one_way, "one-way arc");
        let unequal = format!("{} with unequal directions", counted(self.unequal, "pair"));
        match (self.one_way, self.unequal) {
            (_, 0) => one_way,
            (0, _) => unequal,
            _ => format!("{one_way} and {unequal}"),
        }
    }
}
