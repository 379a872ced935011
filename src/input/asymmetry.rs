//! Counts the pairs of nodes whose two directions differ.

use super::error::{counted, quoted};

/// Fewer pairs than this may be listed both ways by chance.
pub(super) const FEWEST_PAIRS: usize = 3;

#[derive(Default)]
pub(super) struct Asymmetry {
    /// All pairs that are joined at least one way.
    pub pairs: usize,
    pub one_way: usize,
    pub unequal: usize,
    /// The first pair that is one-way or unequal, in words.
    example: Option<String>,
}

impl Asymmetry {
    /// Takes the cost from `u` to `v` and the cost back, in any unit, and gives the cheaper.
    #[inline]
    pub fn cheaper(
        &mut self,
        names: &[String],
        [u, v]: [u32; 2],
        costs: [Option<i64>; 2],
        decimals: u32,
    ) -> Option<i64> {
        self.pairs += usize::from(costs != [None; 2]);
        if costs[0] == costs[1] {
            return costs[0];
        }
        *if costs.contains(&None) { &mut self.one_way } else { &mut self.unequal } += 1;
        self.example.get_or_insert_with(|| {
            let [u, v] = [u, v].map(|node| quoted(&names[node as usize]));
            let shown = |cost: i64| cost as f64 / 10u64.pow(decimals) as f64;
            match costs {
                [Some(out), Some(back)] => {
                    format!("{u} to {v} costs {} but {v} to {u} costs {}", shown(out), shown(back))
                }
                [Some(_), None] => format!("{u} to {v} has no way back"),
                [None, _] => format!("{v} to {u} has no way back"),
            }
        });
        costs.into_iter().flatten().min()
    }

    pub fn is_mostly_both_ways(&self) -> bool {
        self.pairs - self.one_way >= FEWEST_PAIRS && self.pairs > 2 * self.one_way
    }

    /// If most pairs are listed both ways and some are not, which may then be one-way, says so.
    pub fn lone_pairs(&self) -> Option<String> {
        (self.one_way > 0 && self.is_mostly_both_ways()).then(|| {
            format!(
                "{} pairs are listed in both directions, and {} in only one",
                self.pairs - self.one_way,
                self.one_way
            )
        })
    }

    pub fn example(&self) -> Option<&str> {
        self.example.as_deref()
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
