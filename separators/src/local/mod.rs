//! Local cuts: inequalities of no fixed shape, after Applegate, Bixby, Chvátal and Cook.
//!
//! A few neighbouring nodes are kept and the rest are merged into one. If the point on that small
//! graph dominates no mean of closed walks, linear programming gives edge lengths that show it.
//! Every other pair of nodes takes its shortest-path length, which keeps the inequality valid.

mod chunk;
mod packing;
mod walks;

use rayon::prelude::*;

use self::chunk::{Chunk, grow};
use self::packing::separating_lengths;
use self::walks::Walks;
use crate::domino::tune;
use crate::shrink::Shrunk;
use crate::{Call, Cut, Graph, Point, Separator, SetTerm, Weight};

/// A cut whose whole coefficients would need a larger right-hand side is dropped.
const LARGEST_RHS: i32 = 400;

/// Separates local cuts. Every group of a chunk must hold a stop, so it suits points without
/// Steiner nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Local;

impl Separator for Local {
    fn name(&self) -> &str {
        "local"
    }

    fn is_costly(&self) -> bool {
        true
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        let shrunk = Shrunk::safely(point);
        let graph = Graph::new(shrunk.groups.len(), shrunk.bundles.iter().map(|bundle| (bundle.u, bundle.v)));
        let stops =
            |group: u32| shrunk.groups[group as usize].iter().filter(|&&node| point.is_stop(node)).count();
        let (mut random, stop_count) = (fastrand::Rng::with_seed(call.seed), point.stops().count_ones(..));
        let sizes = tune("LMIN", 10.0) as usize..=tune("LMAX", 20.0) as usize;
        let mut chunks = Vec::new();
        for centre in 0..shrunk.groups.len() as u32 {
            let groups = grow(&shrunk, &graph, centre, random.usize(sizes.clone()), &mut random);
            let counts = || groups.iter().map(|&group| stops(group));
            if groups.len() >= 3 && counts().all(|count| count > 0) && counts().sum::<usize>() < stop_count {
                chunks.push(groups);
            }
        }
        chunks.sort_unstable();
        chunks.dedup();
        let count = chunks.len();
        let cut = |groups| {
            let cut = local_cut(&shrunk, &Chunk::new(&shrunk, &graph, groups))?;
            (cut.violation(point) > 0.01).then_some(cut)
        };
        let cuts: Vec<_> = chunks.into_par_iter().filter(|_| !(call.should_stop)()).filter_map(cut).collect();
        if tune("DPLOG", 0.0) > 0.0 {
            eprintln!(
                "local chunks {count} cuts {} {:?}",
                cuts.len(),
                cuts.iter()
                    .take(8)
                    .map(|c| (c.rhs(), c.set_terms().len(), (c.violation(point) * 100.0) as i32))
                    .collect::<Vec<_>>()
            );
        }
        cuts
    }
}

fn local_cut(shrunk: &Shrunk, chunk: &Chunk) -> Option<Cut> {
    let capacities: Vec<_> = chunk.edges.iter().map(|edge| edge.x).collect();
    // Most chunks yield nothing, and the few tight walks are enough to show that.
    separating_lengths(&mut Walks::new(chunk, true)?, &capacities)?;
    let mut walks = Walks::new(chunk, false)?;
    let lengths = separating_lengths(&mut walks, &capacities)?;
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-3;
    let scale = (1..=LARGEST_RHS)
        .map(f64::from)
        .find(|scale| lengths.iter().all(|length| is_whole(length * scale)))?;
    let lengths: Vec<_> = lengths.iter().map(|length| (length * scale).round().max(0.0)).collect();
    // Validity rests on this exact minimum alone, not on the simplex method.
    let (rhs, _) = walks.shortest(&lengths);
    rhs.is_finite().then(|| as_sets(shrunk, chunk, &shortest_paths(chunk, &lengths), rhs as i32))
}

fn shortest_paths(chunk: &Chunk, lengths: &[f64]) -> Vec<Vec<i32>> {
    let nodes = || 0..=chunk.outside();
    let mut distance: Vec<Vec<_>> =
        nodes().map(|u| nodes().map(|v| i32::from(u != v) << 20).collect()).collect();
    for (edge, &length) in chunk.edges.iter().zip(lengths) {
        (distance[edge.u][edge.v], distance[edge.v][edge.u]) = (length as i32, length as i32);
    }
    for via in nodes() {
        for (u, v) in nodes().flat_map(|u| nodes().map(move |v| (u, v))) {
            distance[u][v] = distance[u][v].min(distance[u][via] + distance[via][v]);
        }
    }
    distance
}

/// Writes `distance · x >= rhs` as a weighted sum of cuts `x(δ(S))`.
fn as_sets(shrunk: &Shrunk, chunk: &Chunk, distance: &[Vec<i32>], rhs: i32) -> Cut {
    let (count, outward) = (chunk.outside(), &distance[chunk.outside()]);
    // What a pair saves over a detour through the outside. A set of weight w saves each pair in it 2w.
    let saving = |u: usize, v: usize| if u == v { 0 } else { outward[u] + outward[v] - distance[u][v] };
    let pairs = || (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
    let scale = if pairs().all(|(u, v)| saving(u, v) % 2 == 0) { 1 } else { 2 };
    let mut shared: Vec<Vec<_>> =
        (0..count).map(|u| (0..count).map(|v| scale * saving(u, v) / 2).collect()).collect();
    let mut own: Vec<_> = outward[..count].iter().map(|length| scale * length).collect();
    let mut sets = Vec::new();
    // Starting from the pair that shares least tends to give the outermost set first.
    while let Some((u, v)) = pairs().filter(|&(u, v)| shared[u][v] > 0).min_by_key(|&(u, v)| shared[u][v]) {
        let (mut members, weight) = (vec![u, v], shared[u][v]);
        for node in 0..count {
            if members.iter().all(|&member| shared[member][node] > 0) {
                members.push(node);
            }
        }
        for &member in &members {
            own[member] -= weight;
            members
                .iter()
                .filter(|&&other| other != member)
                .for_each(|&other| shared[member][other] -= weight);
        }
        sets.push((members, weight));
    }
    sets.extend((0..count).filter(|&node| own[node] != 0).map(|node| (vec![node], own[node])));
    let term = |(members, weight): (Vec<usize>, i32)| SetTerm {
        set: shrunk.expand(members.into_iter().map(|member| chunk.groups[member])),
        weight: Weight { y: weight, z: 2 * weight },
    };
    Cut::linear(sets.into_iter().map(term).collect(), Vec::new(), scale * rhs)
}
