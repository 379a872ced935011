//! Zero-half cuts (Caprara and Fischetti 1996).
//!
//! Add up some inequalities with whole coefficients and some of the nodes' equations, and raise each odd coefficient
//! by 1. All coefficients are then even, so an odd right-hand side can be raised too. The result is violated if the
//! slacks of those inequalities and the values of the raised edges add up to less than 1.
//!
//! Modulo 2, the nodes' equations give just the boundaries of sets. [`support`] turns each inequality into a vector that
//! is zero for a boundary, and [`circuits`] looks for light sums that vanish. [`directed`] and [`tour`] say which
//! inequalities there are, and make the cuts.

mod circuits;
mod directed;
mod support;
mod tight_sets;
mod tour;

use std::cmp::Reverse;

use rayon::prelude::*;

use self::circuits::{Item, Vectors, odd_circuits};
use crate::{Call, Cut, Expander, MIN_VIOLATION, Point, Separator};

/// Vectors and sets take quadratic room, so a larger graph gets no cuts.
const MAX_NODES: usize = 40_000;

/// The random bases that are tried. They double with each step of [`Call::effort`].
const PASSES: u64 = 4;

/// The most slack that the inequalities of a cut may have in all. A cut with more gains too little.
const MAX_SLACK: f64 = 0.85;

/// What any cut costs the LP, on the scale of its inequalities' [tolls](Item::toll).
const TOLL_PER_CUT: f64 = 0.05;

/// A cut is made only if this share of its inequalities is in no better one.
const MIN_NEW_SHARE: f64 = 0.2;

/// Separates zero-half cuts heuristically, for directed routes and for tours.
///
/// If [`Call::is_directed`] and given [`Call::edges`], it lists each cut's coefficients on those, and builds on the tight
/// cuts that are so listed. Without the edges it gives [cuts on node sets](Cut::zero_half), from subtours alone. These
/// include the combs, the domino-parity cuts and the odd closed alternating trails.
///
/// An undirected point needs [`Call::degrees_are_fixed`] and [`Call::edges`]. Each of its cuts is listed, and builds on
/// the [`Call::tight_cuts`], among them its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct ZeroHalf;

impl Separator for ZeroHalf {
    fn name(&self) -> &str {
        "zero-half"
    }

    fn is_costly(&self) -> bool {
        true
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        // Vectors and sets come to about one bit for each pair of edges.
        if point.node_count() > MAX_NODES || !(call.has_room_for)(point.edges().len().pow(2) / 8) {
            Vec::new()
        } else if call.is_directed {
            cuts(&directed::Inequalities::new(point, call), point, call)
        } else {
            tour::Inequalities::new(point, call).map_or(Vec::new(), |system| cuts(&system, point, call))
        }
    }
}

/// The inequalities that may be added up, each known by the number of its vector.
trait System: Sync {
    /// Each inequality of little slack modulo 2, weighed by that slack, and marked if its right-hand side is odd.
    fn items(&self, should_stop: &dyn Fn() -> bool) -> (Vectors, Vec<Item>);

    /// Whether their sum is worth a row of the LP.
    fn is_worthwhile(&self, inequalities: &[usize]) -> bool;

    /// More are not made in one call.
    fn most_cuts(&self) -> usize;

    /// The cut from inequalities that add up to a boundary modulo 2.
    fn cut(&self, inequalities: &[usize]) -> Option<Cut>;
}

fn cuts(system: &impl System, point: &Point, call: &Call) -> Vec<Cut> {
    let (vectors, items) = system.items(call.should_stop);
    let inequalities =
        |circuit: &[u32]| Vec::from_iter(circuit.iter().map(|&item| items[item as usize].vector));
    let pass = |pass: u64| {
        let mut rng = fastrand::Rng::with_seed(call.seed ^ pass);
        let mut circuits = odd_circuits(&vectors, &items, MAX_SLACK, &mut rng, call.should_stop);
        circuits.retain(|circuit| system.is_worthwhile(&inequalities(circuit)));
        circuits
    };
    let found = (0..PASSES << call.effort.min(4)).into_par_iter().flat_map_iter(pass).collect();
    let circuits = most_promising(found, &items, system.most_cuts());
    let cut = |expander: &mut Expander, circuit: &Vec<u32>| {
        let cut = system.cut(&inequalities(circuit))?;
        (expander.violation(&cut, point) > MIN_VIOLATION).then_some(cut)
    };
    let in_time = circuits.par_iter().with_min_len(16).filter(|_| !(call.should_stop)());
    in_time.map_init(Expander::default, cut).flatten_iter().collect()
}

/// At most `most` circuits, by violation for their size. Each has some items that no better one has.
fn most_promising(mut circuits: Vec<Vec<u32>>, items: &[Item], most: usize) -> Vec<Vec<u32>> {
    circuits.sort_by_cached_key(|circuit| {
        let members = || circuit.iter().map(|&item| &items[item as usize]);
        let (weight, toll): (f64, f64) =
            (members().map(|item| item.weight).sum(), members().map(|item| item.toll).sum());
        Reverse((((1.0 - weight) / (TOLL_PER_CUT + toll)) as f32).to_bits())
    });
    let mut is_used = vec![false; items.len()];
    let is_new = |circuit: &Vec<u32>| {
        let is_new = circuit.iter().filter(|&&item| !is_used[item as usize]).count() as f64
            > MIN_NEW_SHARE * circuit.len() as f64;
        circuit.iter().for_each(|&item| is_used[item as usize] |= is_new);
        is_new
    };
    circuits.into_iter().filter(is_new).take(most).collect()
}
