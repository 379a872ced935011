//! Local cuts against all routes of small graphs, and against Held-Karp on larger ones.

mod common;

use common::{Small, all_stops, least_on_a_tour, mean_of_cycle_covers};
use fastrand::Rng;
use gtsp_separators::{Call, Cut, EdgeValue, Local, PartMetric, Point, Separator};

fn separate(point: &Point, seed: u64) -> Vec<Cut> {
    let mut call = Call::default();
    call.seed = seed;
    let cuts = Local.separate(point, &call);
    assert!(cuts.iter().all(|cut| cut.violation(point) > 0.0), "{point:?}");
    cuts
}

fn point(node_count: usize, edges: impl IntoIterator<Item = (u32, u32, f64)>) -> Point {
    Point::new(all_stops(node_count), edges.into_iter().map(|(u, v, y)| EdgeValue { u, v, y, z: 0.0 }))
}

/// The point leaves some edges out, so these get their coefficients from shortest paths.
#[test]
fn no_cut_excludes_a_route_with_or_without_steiner_nodes() {
    let mut found = 0;
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let node_count = rng.u32(4..=8);
        let small = Small::random(&mut rng, node_count, 10, seed % 2 == 0);
        let routes = small.routes();
        for _ in 0..4 {
            for cut in separate(&small.random_point(&mut rng), seed) {
                small.assert_valid(&cut, &routes);
                found += 1;
            }
        }
    }
    assert!(found > 300, "{found}");
}

/// A metric obeys the triangle inequality, so its shortest tour is its shortest walk.
#[test]
fn some_tour_meets_each_right_hand_side_and_none_is_below() {
    let mut found = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (node_count, covers) = (rng.u32(8..=12), rng.u32(2..=5));
        for cut in separate(&mean_of_cycle_covers(&mut rng, node_count, covers), seed) {
            assert_eq!(least_on_a_tour(&cut, &Small::complete(node_count).graph), cut.rhs(), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 50, "{found}");
}

#[test]
fn a_mixture_of_routes_has_no_cut() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let small = Small::random(&mut rng, 7, 10, seed % 2 == 0);
        let routes = small.routes();
        let mixed = [(); 4].map(|()| &routes[rng.usize(..routes.len())]);
        let share =
            |edge: usize, times| mixed.iter().filter(|route| route[edge] == times).count() as f64 / 4.0;
        assert_eq!(separate(&small.point(|edge| (share(edge, 1), share(edge, 2))), seed), []);
    }
}

#[test]
fn two_triangles_of_halves_give_their_comb() {
    let halves = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)].map(|(u, v)| (u, v, 0.5));
    let point = point(6, halves.into_iter().chain((0..3).map(|u| (u, u + 3, 1.0))));
    let cuts = separate(&point, 0);
    assert_eq!((cuts[0].rhs(), cuts[0].violation(&point)), (10, 1.0));
}

/// It has no Hamiltonian cycle, and yet this point violates no comb.
#[test]
fn the_petersen_graph_needs_eleven_edges() {
    let edges = (0..5).flat_map(|u| [(u, (u + 1) % 5), (u, u + 5), (u + 5, (u + 2) % 5 + 5)]);
    let point = point(10, edges.map(|(u, v)| (u, v, 2.0 / 3.0)));
    let cuts = separate(&point, 0);
    assert_eq!(cuts[0].rhs(), 11);
    assert!((cuts[0].violation(&point) - 1.0).abs() < 1e-9);
}

#[test]
fn a_metric_refuses_parts_and_distances_that_pricing_cannot_take() {
    let parts = [vec![0, 1], vec![2]];
    let with_distance = |between| PartMetric::new(&parts, |_, to| if to == 0 { 1 } else { between });
    assert_eq!(with_distance(2).map(|metric| metric.parts()), Some(parts.to_vec()));
    assert_eq!(with_distance(3), None);
    assert_eq!(PartMetric::new(&parts, |_, _| 1 << 16), None);
    assert_eq!(PartMetric::new(&[vec![0, 1], vec![1]], |_, _| 1), None);
    assert_eq!(PartMetric::new(&[vec![0], vec![]], |_, _| 1), None);
}
