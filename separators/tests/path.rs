//! Path inequalities against Held-Karp on the complete graph.

mod common;

use common::{Small, all_stops, least_on_a_tour};
use fastrand::Rng;
use gtsp_separators::{Call, Cut, Domino, EdgeValue, Expander, NodeSet, Path, Point, Separator};

/// The least left-hand side of `cut` over all closed walks through `count` nodes.
fn least_walk(cut: &Cut, count: usize) -> i32 {
    let complete = Small::complete(count as u32).graph;
    assert!(Expander::default().expand(cut, &complete).iter().all(|(_, weight)| weight.z == 2 * weight.y));
    // A sum of cuts obeys the triangle inequality, so tours are enough.
    least_on_a_tour(cut, &complete)
}

fn separate(point: &Point, comb: &Cut) -> Vec<Cut> {
    let (mut call, combs) = (Call::default(), [comb]);
    call.tight_cuts = &combs;
    Path.separate(point, &call)
}

/// Three paths of three inner nodes between nodes 9 and 10, with the comb on their first edges.
fn three_paths(value: &mut dyn FnMut() -> f64) -> (Vec<EdgeValue>, Cut) {
    let pairs = [0, 3, 6].into_iter().flat_map(|a| [(9, a), (a, a + 1), (a + 1, a + 2), (a + 2, 10)]);
    let edges = pairs.map(|(u, v)| EdgeValue { u, v, y: value(), z: 0.0 }).collect();
    let teeth = [0, 3, 6].map(|a| Domino(NodeSet::new(11, [a]), NodeSet::new(11, [a + 1])));
    (edges, Cut::parity(NodeSet::new(11, [9, 0, 3, 6]), teeth.into(), &[]))
}

#[test]
fn three_paths_give_a_tight_stack_of_two_handles() {
    let (mut edges, comb) = three_paths(&mut || 1.0);
    // Slack in the teeth makes a single handle a worse choice than two.
    edges.extend([0, 3, 6].map(|a| EdgeValue { u: a, v: (a + 3) % 9, y: 0.05, z: 0.0 }));
    let cuts = separate(&Point::new(all_stops(11), edges), &comb);
    assert_eq!(cuts.len(), 1);
    assert_eq!(cuts[0].rhs(), 2 * 4 + 3 * 2);
    assert_eq!(least_walk(&cuts[0], 11), cuts[0].rhs());
}

#[test]
fn no_stack_cuts_off_a_closed_walk() {
    let mut rng = Rng::with_seed(3);
    let mut stacks = 0;
    for _ in 0..400 {
        let (mut edges, comb) = three_paths(&mut || 0.6 + 0.6 * rng.f64());
        for _ in 0..rng.usize(..8) {
            let (u, v) = (rng.u32(..11), rng.u32(..11));
            if u != v && !edges.iter().any(|edge| [(u, v), (v, u)].contains(&(edge.u, edge.v))) {
                edges.push(EdgeValue { u, v, y: 0.4 * rng.f64(), z: 0.0 });
            }
        }
        let point = Point::new(all_stops(11), edges);
        for cut in separate(&point, &comb) {
            assert!(cut.violation(&point) > 0.0);
            assert!(least_walk(&cut, 11) >= cut.rhs(), "{cut:?}");
            stacks += usize::from(cut.set_terms().len() > 4);
        }
    }
    assert!(stacks > 30, "only {stacks} cuts had several handles");
}

#[test]
fn a_tooth_with_a_steiner_node_is_passed_over() {
    let (edges, comb) = three_paths(&mut || 1.0);
    let mut stops = all_stops(11);
    stops.remove(4);
    assert!(separate(&Point::new(stops, edges), &comb).is_empty());
}
