//! Zero-half cuts for undirected tours, against all tours of small graphs. Those for directed routes are in `directed.rs`.

mod common;

use common::{least_on_a_tour, mean_of_cycle_covers};
use fastrand::Rng;
use gtsp_separators::paper::{CutParity, Subtour};
use gtsp_separators::{Call, Cut, DominoParity, Graph, Local, Path, Point, Separator, ZeroHalf};

/// The support of `point`, and random edges up to four for each node.
fn edges_around(point: &Point, rng: &mut Rng) -> Graph {
    let count = point.node_count() as u32;
    let pairs = (0..count).flat_map(|v| (0..v).map(move |u| (u, v)));
    let (mut edges, mut others): (Vec<_>, Vec<_>) =
        pairs.partition(|&(u, v)| point.graph().find_edge(u, v).is_some());
    rng.shuffle(&mut others);
    others.truncate((4 * count as usize).saturating_sub(edges.len()));
    edges.extend(others);
    Graph::new(count as usize, edges)
}

/// The cuts of the other families at a few points.
fn other_cuts(rng: &mut Rng, node_count: u32) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for _ in 0..6 {
        let point = mean_of_cycle_covers(rng, node_count, 2);
        for separator in [&Subtour as &dyn Separator, &CutParity, &DominoParity, &Path, &Local] {
            let (tight_cuts, mut call) = (Vec::from_iter(&cuts), Call::default());
            call.tight_cuts = &tight_cuts;
            let found = separator.separate(&point, &call);
            cuts.extend(found);
        }
    }
    cuts
}

#[test]
fn cuts_on_other_cuts_hold_for_every_tour() {
    let (mut found, mut tight) = (0, 0);
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (count, covers) = (rng.u32(8..=11), rng.u32(2..=4));
        let (others, point) = (other_cuts(&mut rng, count), mean_of_cycle_covers(&mut rng, count, covers));
        let (edges, tight_cuts, mut call) =
            (edges_around(&point, &mut rng), Vec::from_iter(&others), Call::default());
        (call.seed, call.tight_cuts, call.edges) = (seed, &tight_cuts, Some(&edges));
        assert!(ZeroHalf.separate(&point, &call).is_empty(), "they need the degree equations");
        call.degrees_are_fixed = true;
        for cut in ZeroHalf.separate(&point, &call) {
            let least = least_on_a_tour(&cut, &edges);
            assert!(cut.violation(&point) > 0.0 && least >= cut.rhs(), "seed {seed}: {cut:?}");
            found += 1;
            tight += usize::from(least == cut.rhs());
        }
        call.has_room_for = &|_| false;
        assert!(ZeroHalf.separate(&point, &call).is_empty(), "they need room");
    }
    assert!(found > 200 && tight > 100, "{found}, {tight}");
}

/// Each generation is separated at a new point, and builds on the one before. Large coefficients show that it does.
#[test]
fn cuts_on_zero_half_cuts_hold_for_every_tour() {
    let mut found = [0; 3];
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.u32(8..=9);
        let edges = common::Small::complete(count).graph;
        let mut cuts = other_cuts(&mut rng, count);
        for found in &mut found {
            let mut next = Vec::new();
            for _ in 0..6 {
                let point = mean_of_cycle_covers(&mut rng, count, 3);
                let tight_cuts = Vec::from_iter(&cuts);
                let mut call = Call::default();
                (call.seed, call.tight_cuts, call.edges) = (seed, &tight_cuts, Some(&edges));
                call.degrees_are_fixed = true;
                next.extend(ZeroHalf.separate(&point, &call));
            }
            for cut in &next {
                assert!(least_on_a_tour(cut, &edges) >= cut.rhs(), "seed {seed}: {cut:?}");
            }
            *found +=
                next.iter().filter(|cut| cut.edge_terms().iter().any(|term| term.weight.y.abs() > 8)).count();
            cuts = next;
        }
    }
    assert!(found[1..].iter().all(|&found| found > 200), "{found:?}");
}
