//! Domino-parity cuts, by Letchford's algorithm (2000) on a planar part of the point, as Cook, Espinoza and
//! Goycoolea (2007) use it.
//!
//! The family holds all combs, and it is valid for closed walks as well as tours. On a planar
//! point a cut is an odd cycle in the dual graph, of edges and of dominoes, that weighs less than 1.

mod clusters;
mod cycles;
mod embedding;
mod frontier;
mod plane;
mod theta;

use std::sync::OnceLock;

use rayon::prelude::*;

use self::clusters::coarse_views;
use self::cycles::{CycleSearch, Hop, Hops};
use self::frontier::length;
use self::plane::Plane;
use self::theta::{Theta, ThetaFinder};
use crate::shrunk::ShrunkPoint;
use crate::{Call, Cut, DisjointSets, Domino, Expander, Point, Separator};

/// Slacker dominoes are rarely in a violated cut, and slow to find.
const MAX_SLACK: f64 = 0.5;

/// A coarse view is small, and has no flipped edges to stand in for its slacker dominoes.
const MAX_COARSE_SLACK: f64 = 0.7;

/// Values this close to 1 are shrunk as if they were 1. More would lose the cuts of a node's last rounds.
const SHRINKING_TOLERANCE: f64 = 0.02;

const CYCLES_PER_FACE: usize = 2;

/// A cycle passes several faces, so among many it is enough to search from a random share.
const ALL_SOURCES_UP_TO: f64 = 40.0;
const LEAST_SHARE_OF_SOURCES: f64 = 0.5;

/// A charge on each edge of a cycle, which steers the search to cuts with sparse rows.
const TOLL: f64 = 0.01;

/// Cuts violated by less than this are not worth their dense rows.
const WORTHWHILE: f64 = 0.01;

/// Separates domino-parity cuts: heuristically, and best where the support is nearly planar.
#[derive(Clone, Copy, Debug, Default)]
pub struct DominoParity;

impl Separator for DominoParity {
    fn name(&self) -> &str {
        "domino"
    }

    fn is_costly(&self) -> bool {
        true
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        let fine = (DisjointSets::new(point.node_count()), View::Fine);
        let coarse = coarse_views(point, call.costs).into_iter().map(|merged| (merged, View::Coarse));
        let views = Vec::from_iter([fine].into_iter().chain(coarse));
        views.into_par_iter().flat_map_iter(|(merged, view)| cuts(point, merged, view, call)).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum View {
    Fine,
    /// Clusters are merged. All teeth are then dominoes, as a flipped edge would part its two clusters.
    Coarse,
}

/// Cuts that part no set of `merged`.
fn cuts(point: &Point, merged: DisjointSets, view: View, call: &Call) -> Vec<Cut> {
    let shrunk = ShrunkPoint::safely(point, merged, SHRINKING_TOLERANCE);
    let mut random = fastrand::Rng::with_seed(call.seed);
    let Some(plane) = Plane::new(&shrunk, &mut random, call.should_stop) else { return Vec::new() };
    let faces = || {
        (0..plane.dual.node_count() as u32).into_par_iter().with_min_len(8).filter(|_| !(call.should_stop)())
    };

    let finder = || ThetaFinder::new(&plane, if view == View::Fine { MAX_SLACK } else { MAX_COARSE_SLACK });
    let thetas: Vec<_> =
        faces().map_init(finder, |finder, face| finder.thetas_from(face)).flatten_iter().collect();

    let hops = hops(point, &plane, &thetas, view);
    let search = || CycleSearch::new(plane.dual.node_count());
    let share = (ALL_SOURCES_UP_TO / plane.dual.node_count() as f64).max(LEAST_SHARE_OF_SOURCES);
    let is_source = Vec::from_iter((0..plane.dual.node_count()).map(|_| random.f64() < share));
    let mut cycles: Vec<_> = faces()
        .filter(|&face| is_source[face as usize])
        .map_init(search, |search, face| hops.odd_cycles(face, CYCLES_PER_FACE, search))
        .flatten_iter()
        .collect();
    cycles.sort_unstable();
    cycles.dedup();

    let teeth = thetas.iter().map(|_| OnceLock::new()).collect();
    let lifter = Lifter { point, shrunk: &shrunk, plane: &plane, thetas: &thetas, teeth };
    let lift = |expander: &mut Expander, cycle: &Vec<u32>| {
        let cut = lifter.cut(cycle.iter().map(|&hop| hops.kinds[hop as usize]))?;
        // The edges left out of the plane count too.
        (expander.violation(&cut, point) > WORTHWHILE).then_some(cut)
    };
    cycles
        .par_iter()
        .with_min_len(8)
        .filter(|_| !(call.should_stop)())
        .map_init(Expander::default, lift)
        .flatten_iter()
        .collect()
}

fn hops(point: &Point, plane: &Plane, thetas: &[Theta], view: View) -> Hops {
    let toll = length(TOLL);
    let mut hops = Vec::new();
    for ((edge, bundle), &faces) in (0..).zip(&plane.bundles).zip(plane.dual.ends()) {
        hops.push((faces, length(bundle.y) + toll, Hop::Across(edge)));
        if let (View::Fine, Some(heaviest)) = (view, bundle.heaviest) {
            let flipped = 1.0 + bundle.y - 2.0 * point.edges()[heaviest as usize].y;
            hops.push((faces, length(flipped.max(0.0)) + toll, Hop::Flipped(edge)));
        }
    }
    for (index, theta) in (0..).zip(thetas) {
        hops.push((
            (theta.from, theta.to),
            theta.slack.max(0) + toll * theta.edges.len() as i32,
            Hop::Theta(index),
        ));
    }
    Hops::new(plane.dual.node_count(), hops)
}

/// A domino, with the edges of the plane between its halves.
struct Tooth {
    domino: Domino,
    between: Vec<u32>,
}

/// Turns cycles of hops into cuts on the point's own nodes.
struct Lifter<'a> {
    point: &'a Point,
    shrunk: &'a ShrunkPoint,
    plane: &'a Plane,
    thetas: &'a [Theta],
    teeth: Vec<OnceLock<Option<Tooth>>>,
}

impl Lifter<'_> {
    fn cut(&self, cycle: impl Iterator<Item = Hop>) -> Option<Cut> {
        let mut in_handle_cut = vec![false; self.plane.bundles.len()];
        let (mut dominoes, mut flipped) = (Vec::new(), Vec::new());
        for hop in cycle {
            match hop {
                Hop::Across(edge) => in_handle_cut[edge as usize] ^= true,
                Hop::Flipped(edge) => {
                    in_handle_cut[edge as usize] ^= true;
                    let heaviest = self.point.edges()[self.plane.bundles[edge as usize].heaviest? as usize];
                    flipped.push((heaviest.u, heaviest.v));
                }
                Hop::Theta(theta) => {
                    let tooth = self.teeth[theta as usize]
                        .get_or_init(|| self.tooth(&self.thetas[theta as usize]))
                        .as_ref()?;
                    tooth.between.iter().for_each(|&edge| in_handle_cut[edge as usize] ^= true);
                    dominoes.push(tooth.domino.clone());
                }
            }
        }
        Some(Cut::parity(self.shrunk.expand(self.plane.shore(&in_handle_cut)), dominoes, &flipped))
    }

    /// The two smaller of the three regions that a theta encloses, if all three hold a stop.
    fn tooth(&self, theta: &Theta) -> Option<Tooth> {
        let ends = |edge: u32| self.plane.primal.ends()[edge as usize];
        let mut regions: Vec<Vec<u32>> = Vec::new();
        for seed in theta.edges.iter().flat_map(|&edge| <[u32; 2]>::from(ends(edge))) {
            if !regions.iter().any(|region| region.contains(&seed)) {
                regions.push(self.plane.region(seed, &theta.edges));
            }
        }
        let size = |region: &Vec<u32>| {
            region.iter().map(|&group| self.shrunk.groups[group as usize].len()).sum::<usize>()
        };
        regions.sort_by_cached_key(size);
        let [a, b, _] = <[_; 3]>::try_from(regions).ok()?;
        let domino = Domino(self.shrunk.expand(a), self.shrunk.expand(b));
        let stops = [&domino.0, &domino.1]
            .map(|half| half.members().iter().filter(|&&node| self.point.is_stop(node)).count());
        if stops.contains(&0) || stops[0] + stops[1] == self.point.stops().count_ones(..) {
            return None;
        }
        let is_inside = |group: u32| {
            let node = self.shrunk.groups[group as usize][0];
            domino.0.contains(node) || domino.1.contains(node)
        };
        let between = theta
            .edges
            .iter()
            .copied()
            .filter(|&edge| is_inside(ends(edge).0) && is_inside(ends(edge).1))
            .collect();
        Some(Tooth { domino, between })
    }
}
