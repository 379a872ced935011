//! Chooses the unit in which decimal costs become whole numbers.
//!
//! The unit is the coarsest that holds every cost exactly, if the largest then stays within
//! [`Instance::MAX_COST`]. Otherwise costs are rounded. But people write absent edges as 999999999, and
//! such placeholders must not coarsen the real costs. They are left to pass the limit, which the solver
//! allows for.

use gtsp_separators::DisjointSets;

use super::{Cost, Decimal, Edge, Instance, strong_components};

pub(crate) const MAX_DECIMALS: u32 = 18;
/// The significant digits that the median cost keeps when costs must be rounded.
const ROUNDED_DIGITS: u32 = 7;
/// With fewer significant digits of the median than this, rounding is doubtful.
const QUIET_DIGITS: u32 = 5;
/// A relative error this small comes from floating point, not from the data.
const NOISE: f64 = 1e-13;
/// Placeholders are at least this many times as large as every real cost.
const PLACEHOLDER_RATIO: f64 = 30.0;
/// The most that a route through placeholders may cost, so that sums of costs fit a [`Cost`].
const MAX_ROUTE_COST: Cost = Cost::MAX / 4;

/// An edge's ends, and its cost as written.
pub(crate) type WrittenEdge = ([u32; 2], Decimal);

/// How edges may be walked, which bounds how often a route needs one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Travel {
    BothWays,
    /// Each leads one way.
    Arcs,
    /// Each leads one way, and there is one from every node to every other.
    AllArcs,
}

/// What scaling loses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Loss {
    #[default]
    Nothing,
    /// Floating-point noise, as in 188.48200000000003.
    Noise,
    Digits,
}

/// A unit of `10^-decimals`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scale {
    pub decimals: u32,
    pub loss: Loss,
    /// The decimals that the costs get if none is taken for a placeholder, where that differs.
    pub coarse_decimals: Option<u32>,
    /// Whether so few digits are kept that no route counts as optimal.
    pub is_doubtful: bool,
    /// Set if few digits are kept, or a cost has become zero.
    pub warning: Option<String>,
}

/// What the choice of a scale needs to know of the costs, however their edges may be walked.
pub(crate) struct Survey {
    node_count: usize,
    /// The most decimals that a cost has.
    written: u32,
    /// In ascending order. None if all costs are whole, as they then need no scaling.
    magnitudes: Vec<Magnitude>,
    /// The scale if no cost is a placeholder.
    coarse: Scale,
}

/// The costs between two neighbouring powers of two, or those that are zero.
#[derive(Clone, Copy)]
struct Magnitude {
    least: f64,
    greatest: f64,
    /// The cost whose value is `greatest`.
    top: Decimal,
    count: usize,
}

impl Survey {
    pub fn new(node_count: usize, costs: impl Iterator<Item = Decimal> + Clone) -> Self {
        let written = costs.clone().map(Decimal::decimals).max().unwrap_or(0);
        let magnitudes = if written > 0 { magnitudes(costs.clone()) } else { Vec::new() };
        let survey = Self { node_count, written, magnitudes, coarse: Scale::default() };
        Self { coarse: survey.within(costs, survey.finest(f64::INFINITY), f64::INFINITY), ..survey }
    }

    /// `edges` have the costs that were surveyed.
    pub fn scale(&self, edges: impl Iterator<Item = WrittenEdge> + Clone, travel: Travel) -> Scale {
        let (node_count, coarse, costs) =
            (self.node_count, &self.coarse, edges.clone().map(|(_, cost)| cost));
        if coarse.loss != Loss::Digits {
            return coarse.clone();
        }
        let fine = |ordinary: f64| {
            let total = costliest_route(costs.clone(), node_count, travel);
            let fitting = (0..=self.finest(ordinary))
                .rev()
                .find(|&decimals| total / step(decimals) <= MAX_ROUTE_COST as f64);
            self.within(costs.clone(), fitting.unwrap_or(0).max(coarse.decimals), ordinary)
        };
        let gaps = self.gaps();
        let mut fine = gaps.iter().map(|&ordinary| (ordinary, fine(ordinary)));
        let scale = match fine
            .find(|(ordinary, scale)| is_provable(node_count, edges.clone(), travel, *ordinary, scale))
        {
            Some((_, scale)) => scale,
            None if gaps.is_empty() => return coarse.clone(),
            None => self.within(costs.clone(), self.finest(f64::INFINITY), gaps[0]),
        };
        Scale { coarse_decimals: (scale.decimals != coarse.decimals).then_some(coarse.decimals), ..scale }
    }

    /// The magnitudes of the costs above zero and up to `ordinary`, which is infinite or the greatest of one.
    fn up_to(&self, ordinary: f64) -> impl Iterator<Item = &Magnitude> + Clone {
        self.magnitudes
            .iter()
            .filter(move |magnitude| 0.0 < magnitude.greatest && magnitude.greatest <= ordinary)
    }

    /// The most decimals, up to those written, at which no cost up to `ordinary` passes the limit.
    fn finest(&self, ordinary: f64) -> u32 {
        let top = self.up_to(ordinary).last().map_or(Decimal::ZERO, |magnitude| magnitude.top);
        let mut decimals = (1..=self.written.min(MAX_DECIMALS)).rev();
        decimals.find(|&decimals| top.units(decimals) <= Instance::MAX_COST).unwrap_or(0)
    }

    /// The median of the `costs` above zero and up to `ordinary`. Only those of its magnitude need be compared.
    fn median(&self, costs: impl Iterator<Item = Decimal>, ordinary: f64) -> Decimal {
        let mut rank =
            self.up_to(ordinary).map(|magnitude| magnitude.count).sum::<usize>().saturating_sub(1) / 2;
        for &Magnitude { least, greatest, count, .. } in self.up_to(ordinary) {
            if rank < count {
                let mut near =
                    Vec::from_iter(costs.filter(|cost| (least..=greatest).contains(&cost.to_f64())));
                return *near.select_nth_unstable_by(rank, Decimal::by_value).1;
            }
            rank -= count;
        }
        Decimal::ZERO
    }

    /// Each cost, in ascending order, above which the next is large enough to be a placeholder, while
    /// those up to it are enough to reach all nodes.
    fn gaps(&self) -> Vec<f64> {
        let (mut gaps, mut below) = (Vec::new(), 0);
        for (&Magnitude { greatest, count, .. }, next) in
            self.magnitudes.iter().zip(self.magnitudes.iter().skip(1))
        {
            below += count;
            if greatest > 0.0
                && next.least >= PLACEHOLDER_RATIO * greatest
                && 2 * below + 1 >= self.node_count
            {
                gaps.push(greatest);
            }
        }
        gaps
    }

    /// The scale of at most `finest` decimals that suits the costs up to `ordinary`.
    fn within(&self, costs: impl Iterator<Item = Decimal> + Clone, finest: u32, ordinary: f64) -> Scale {
        if self.written <= finest {
            return Scale { decimals: self.written, ..Scale::default() };
        }
        if let Some(decimals) = without_noise(costs.clone(), finest) {
            return Scale { decimals, loss: Loss::Noise, ..Scale::default() };
        }
        let median = self.median(costs.clone(), ordinary);
        let keeps = |digits: u32, decimals: u32| median.units(decimals) >= 10i64.pow(digits - 1);
        let decimals = (0..finest).find(|&decimals| keeps(ROUNDED_DIGITS, decimals)).unwrap_or(finest);
        let may_vanish = self.up_to(ordinary).any(|magnitude| magnitude.least < step(decimals));
        let positive = costs
            .take_while(|_| may_vanish)
            .filter(|&cost| cost != Decimal::ZERO && cost.to_f64() <= ordinary);
        let vanished = positive.filter(|cost| cost.units(decimals) == 0).count();
        let warning = (vanished > 0 || !keeps(QUIET_DIGITS, decimals)).then(|| {
            let effect = match vanished {
                0 => String::new(),
                1 => ", which turned 1 cost into zero".into(),
                _ => format!(", which turned {vanished} costs into zero"),
            };
            format!("the costs differ so much in size that they were rounded to {}{effect}", step(decimals))
        });
        // Beside costs that keep all their digits, one that vanishes is the noise between coincident places.
        let is_doubtful = warning.is_some() && !keeps(ROUNDED_DIGITS, decimals);
        Scale { decimals, loss: Loss::Digits, coarse_decimals: None, is_doubtful, warning }
    }
}

/// `10^-decimals`, which prints as it is written.
pub(crate) fn step(decimals: u32) -> f64 {
    1.0 / 10u64.pow(decimals) as f64
}

/// Those that have any of `costs`, in ascending order.
fn magnitudes(costs: impl Iterator<Item = Decimal>) -> Vec<Magnitude> {
    let mut by_exponent =
        vec![Magnitude { least: f64::INFINITY, greatest: 0.0, top: Decimal::ZERO, count: 0 }; 1 << 11];
    for cost in costs {
        let value = cost.to_f64();
        let magnitude = &mut by_exponent[(value.to_bits() >> 52) as usize];
        if value > magnitude.greatest {
            (magnitude.greatest, magnitude.top) = (value, cost);
        }
        (magnitude.least, magnitude.count) = (magnitude.least.min(value), magnitude.count + 1);
    }
    by_exponent.into_iter().filter(|magnitude| magnitude.count > 0).collect()
}

/// The fewest decimals, up to `finest`, at which rounding removes nothing but noise.
fn without_noise(costs: impl Iterator<Item = Decimal> + Clone, finest: u32) -> Option<u32> {
    (0..=finest).find(|&decimals| {
        costs.clone().filter(|cost| cost.decimals() > decimals).all(|cost| {
            let value = cost.to_f64();
            (cost.units(decimals) as f64 * step(decimals) - value).abs() <= NOISE * value
        })
    })
}

/// The most that `costs` can add to an optimal route.
fn costliest_route(costs: impl Iterator<Item = Decimal>, node_count: usize, travel: Travel) -> f64 {
    let values = costs.map(Decimal::to_f64);
    let (sum, largest) = values.fold((0.0, 0.0), |(sum, largest), value| (sum + value, value.max(largest)));
    let (nodes, forest) = (node_count as f64, f64::min(sum, largest * node_count as f64));
    match travel {
        Travel::BothWays => 2.0 * forest,
        // The path to each stop may take the same arcs again.
        Travel::Arcs => nodes * forest,
        Travel::AllArcs => nodes * largest,
    }
}

/// Whether the solver is likely to prove the last unit of `scale`, though the costs above `ordinary`
/// may pass the limit: either routes can do without them, or they are all one and the same.
fn is_provable(
    node_count: usize,
    edges: impl Iterator<Item = WrittenEdge> + Clone,
    travel: Travel,
    ordinary: f64,
    scale: &Scale,
) -> bool {
    let real = edges.clone().filter(|(_, cost)| cost.to_f64() <= ordinary);
    if joins_all(node_count, real.clone(), travel) {
        return true;
    }
    let mut placeholders = edges.map(|(_, cost)| cost).filter(|cost| cost.to_f64() > ordinary);
    let first = placeholders.next();
    // Without its placeholders, a complete graph is no longer complete.
    let travel = if travel == Travel::AllArcs { Travel::Arcs } else { travel };
    let costliest = costliest_route(real.map(|(_, cost)| cost), node_count, travel) / step(scale.decimals);
    placeholders.all(|cost| Some(cost) == first) && 2.0 * costliest < Instance::MAX_COST as f64
}

/// Whether `edges` lead from every node to every other.
fn joins_all(node_count: usize, edges: impl Iterator<Item = WrittenEdge>, travel: Travel) -> bool {
    if travel == Travel::BothWays {
        let mut components = DisjointSets::new(node_count);
        return edges.filter(|&([u, v], _)| components.union(u, v)).count() + 1 == node_count;
    }
    let arcs = Vec::from_iter(edges.map(|([u, v], _)| Edge { u, v, cost: 0 }));
    strong_components(node_count, &arcs).iter().all(|&component| component == 0)
}
