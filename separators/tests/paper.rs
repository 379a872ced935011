//! The paper's separators against enumeration.

mod common;

use common::{Small, all_stops, largest_violation, leaving, mean_of_cycle_covers, partitions};
use fastrand::Rng;
use gtsp_separators::paper::{CutParity, HalfZ, Parity, Subtour, Tree};
use gtsp_separators::{Call, Cut, EdgeValue, MIN_VIOLATION, Point, Separator};

const ALL: [&dyn Separator; 5] = [&Subtour, &Parity, &Tree, &HalfZ, &CutParity];

fn separate(separator: &dyn Separator, point: &Point, seed: u64) -> Vec<Cut> {
    separator.separate(point, &Call::new(seed, &|| false))
}

/// Arbitrary points and, one time in four, a point with every degree 2.
fn small_point(seed: u64, max_nodes: u32, has_steiner_nodes: bool) -> Point {
    let rng = &mut Rng::with_seed(seed);
    if seed % 4 == 3 {
        let covers = rng.u32(1..=5);
        return mean_of_cycle_covers(rng, max_nodes, covers);
    }
    let nodes = rng.u32(2..=max_nodes);
    let edges = rng.usize(nodes as usize..=3 * nodes as usize);
    Small::random(rng, nodes, edges, has_steiner_nodes).random_point(rng)
}

/// Runs `case`, which says whether its point was violated, and insists on many of either kind.
fn for_seeds(count: u64, case: impl Fn(u64) -> bool) {
    let violated = (0..count).filter(|&seed| case(seed)).count() as u64;
    assert!(violated > count / 20 && violated < count - count / 20, "{violated} of {count} are violated");
}

/// The violation of (2) on one cut, by dynamic programming over the parity of `F`.
fn parity_violation(point: &Point, mask: u32) -> f64 {
    let step = |(even, odd): (f64, f64), edge: &EdgeValue| {
        ((even + edge.y).min(odd + 1.0 - edge.y), (odd + edge.y).min(even + 1.0 - edge.y))
    };
    1.0 - leaving(point, mask).fold((0.0, f64::INFINITY), step).1
}

#[test]
fn subtour_finds_a_cut_exactly_when_one_is_violated() {
    for_seeds(8000, |seed| {
        let point = small_point(seed, 10, seed % 2 == 0);
        let stops = point.stops().ones().fold(0, |mask, stop| mask | 1 << stop);
        let sets = (0..1 << point.node_count()).filter(|mask| mask & stops != 0 && !mask & stops != 0);
        let least = sets.map(|mask| leaving(&point, mask).map(EdgeValue::x).sum()).fold(2.0, f64::min);
        let found = largest_violation(&separate(&Subtour, &point, seed), &point);
        assert_eq!(found > 0.0, least < 2.0 - MIN_VIOLATION, "seed {seed}");
        found > 0.0
    });
}

#[test]
fn parity_finds_the_most_violated_cut_of_each_node() {
    for_seeds(3000, |seed| {
        let point = small_point(seed, 8, true);
        let nodes = 0..point.node_count();
        let expected: Vec<_> =
            nodes.map(|node| parity_violation(&point, 1 << node)).filter(|&by| by > MIN_VIOLATION).collect();
        let cuts = separate(&Parity, &point, seed);
        assert_eq!(cuts.len(), expected.len(), "seed {seed}");
        for (cut, expected) in cuts.iter().zip(expected) {
            assert!((cut.violation(&point) - expected).abs() < 1e-9, "seed {seed}");
        }
        !cuts.is_empty()
    });
}

#[test]
fn cut_parity_finds_a_most_violated_cut() {
    for_seeds(8000, |seed| {
        let point = small_point(seed, 11, false);
        let sets = 1..1 << (point.node_count() - 1);
        let expected = sets.map(|mask| parity_violation(&point, mask)).fold(0.0, f64::max);
        let found = largest_violation(&separate(&CutParity, &point, seed), &point);
        assert!((found - expected).abs() < 1e-9, "seed {seed}: {found} for {expected}");
        found > 0.0
    });
}

#[test]
fn tree_finds_a_cut_exactly_when_one_is_violated() {
    let partitions: Vec<_> = (0..=8).map(partitions).collect();
    for_seeds(4000, |seed| {
        let point = small_point(seed, 8, false);
        let violation = |part: &Vec<u8>| {
            let crossing = point.edges().iter().filter(|edge| part[edge.u as usize] != part[edge.v as usize]);
            f64::from(*part.iter().max().unwrap()) - crossing.map(|edge| edge.y + edge.z).sum::<f64>()
        };
        let expected = partitions[point.node_count()].iter().map(violation).fold(0.0, f64::max);
        let found = largest_violation(&separate(&Tree, &point, seed), &point);
        assert_eq!(found > 0.0, expected > MIN_VIOLATION, "seed {seed}");
        found > 0.0
    });
}

#[test]
fn half_z_finds_each_violated_edge() {
    for_seeds(3000, |seed| {
        let point = small_point(seed, 8, true);
        let degree = |node: u32| leaving(&point, 1 << node).map(EdgeValue::x).sum::<f64>();
        let between_stops =
            |edge: &&EdgeValue| point.is_stop(edge.u) && point.is_stop(edge.v) && edge.z > 0.0;
        let edges = point.edges().iter().filter(between_stops).filter(|_| point.stops().count_ones(..) > 2);
        let violations = edges.map(|edge| 4.0 + 2.0 * edge.z - degree(edge.u) - degree(edge.v));
        let expected: Vec<_> = violations.filter(|&by| by > MIN_VIOLATION).collect();
        let cuts = separate(&HalfZ, &point, seed);
        assert_eq!(cuts.len(), expected.len(), "seed {seed}");
        assert!(cuts.iter().zip(expected).all(|(cut, by)| (cut.violation(&point) - by).abs() < 1e-9));
        !cuts.is_empty()
    });
}

#[test]
fn no_cut_cuts_off_a_route() {
    let mut checked = [0; ALL.len()];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let (nodes, edges) = (rng.u32(2..=7), rng.usize(5..=9));
        let small = Small::random(rng, nodes, edges, seed % 2 == 0);
        let routes = small.routes();
        assert!(!routes.is_empty());
        for _ in 0..10 {
            let point = small.random_point(rng);
            for (separator, checked) in ALL.iter().zip(&mut checked) {
                let cuts = separate(*separator, &point, seed);
                largest_violation(&cuts, &point);
                cuts.iter().for_each(|cut| small.assert_valid(cut, &routes));
                *checked += cuts.len();
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 500), "{checked:?}");
}

/// A ring of `count` rings of five nodes. Each is joined to the next by two edges of value `link`.
fn ring_of_rings(count: u32, link: f64) -> Point {
    let edges = (0..count).flat_map(|ring| {
        let (first, next) = (5 * ring, 5 * ((ring + 1) % count));
        let inner = [(0, 1, 1.0 - link), (1, 2, 1.0), (2, 3, 1.0 - link), (3, 4, 1.0), (4, 0, 1.0)];
        let inner = inner.map(|(u, v, y)| (first + u, first + v, y));
        inner.into_iter().chain([(first + 2, next + 1, link), (first + 3, next, link)])
    });
    Point::new(all_stops(5 * count as usize), edges.map(|(u, v, y)| EdgeValue { u, v, y, z: 0.0 }))
}

#[test]
fn subtour_returns_every_small_ring_in_one_call() {
    for link in [0.0, 0.25] {
        let point = ring_of_rings(300, link);
        let cuts = separate(&Subtour, &point, 0);
        assert_eq!(cuts.iter().filter(|cut| cut.set_terms()[0].set.members().len() == 5).count(), 300);
        assert!((largest_violation(&cuts, &point) - (2.0 - 4.0 * link)).abs() < 1e-9);
    }
    assert_eq!(separate(&Subtour, &ring_of_rings(20_000, 0.5), 0), []);
}

/// A ring with chords, large enough that every parallel path is taken.
fn large_point() -> Point {
    let rng = &mut Rng::with_seed(1);
    let ends = (0..6000).flat_map(|u| [(u, (u + 1) % 6000), (u, (u + 3) % 6000)]);
    let edges = ends.map(|(u, v)| {
        let (y, z) =
            [(0.0, 0.0), (1.0, 0.0), (1.0, 0.0), (0.25, 0.0), (0.0, 0.5), (0.5, 0.0)][rng.usize(..6)];
        EdgeValue { u, v, y, z }
    });
    Point::new(all_stops(6000), edges)
}

#[test]
fn cuts_do_not_depend_on_the_number_of_threads() {
    let point = large_point();
    let pools = [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for separator in ALL {
        let [one, three] = pools.each_ref().map(|pool| pool.install(|| separate(separator, &point, 7)));
        assert!(!one.is_empty() && one == three, "{}", separator.name());
    }
}

#[test]
fn a_stopped_call_returns_fewer_cuts_that_are_still_violated() {
    let point = large_point();
    for separator in ALL {
        let cuts = separator.separate(&point, &Call::new(0, &|| true));
        largest_violation(&cuts, &point);
        assert!(cuts.len() < separate(separator, &point, 0).len(), "{}", separator.name());
    }
}
