//! Domino-parity cuts against enumerated routes and enumerated combs.

mod common;

use common::{Small, largest_violation};
use fastrand::Rng;
use gtsp_separators::{Call, Cut, Domino, DominoParity, EdgeValue, NodeSet, Point, Separator};

#[test]
fn any_parity_cut_with_stops_in_its_dominoes_holds_for_every_route() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..40 {
        let small = Small::random(&mut rng, 6, 9, false);
        let routes = small.routes();
        for _ in 0..50 {
            let domino = |rng: &mut Rng| {
                let mut parts = [0, 1, 2, rng.u8(..3), rng.u8(..3), rng.u8(..3)];
                rng.shuffle(&mut parts);
                let half = |part| NodeSet::new(6, (0..6).filter(|&node| parts[node as usize] == part));
                Domino(half(0), half(1))
            };
            let dominoes: Vec<_> = (0..rng.usize(..4)).map(|_| domino(&mut rng)).collect();
            let flipped = rng.choose_multiple(small.graph.ends().iter().copied(), 1 + dominoes.len() % 2);
            let handle = NodeSet::new(6, (0..6).filter(|_| rng.bool()));
            small.assert_valid(&Cut::parity(handle, dominoes, &flipped), &routes);
        }
    }
}

#[test]
fn separated_cuts_are_violated_and_cut_off_no_route() {
    let mut rng = Rng::with_seed(2);
    let mut with_dominoes = 0;
    for round in 0..120 {
        let small = Small::random(&mut rng, 7, 10, round % 2 == 0);
        let routes = small.routes();
        for _ in 0..20 {
            let point = small.random_point(&mut rng);
            let cuts = DominoParity.separate(&point, &Call::default());
            largest_violation(&cuts, &point);
            cuts.iter().for_each(|cut| small.assert_valid(cut, &routes));
            with_dominoes += cuts.iter().filter(|cut| !cut.dominoes().is_empty()).count();
        }
    }
    assert!(with_dominoes > 100, "only {with_dominoes} cuts had a domino");
}

/// Two triangles of halves joined by three teeth, each a ladder rung that no single edge can replace.
#[test]
fn finds_a_comb_that_is_no_blossom() {
    let mut edges = Vec::new();
    for tooth in 0..3 {
        let [a, b, c, d] = [0, 1, 2, 3].map(|corner| 4 * tooth + corner);
        let next = 4 * ((tooth + 1) % 3);
        edges.extend([
            (a, b, 1.0),
            (c, d, 1.0),
            (a, c, 0.5),
            (b, d, 0.5),
            (b, next, 0.5),
            (d, next + 2, 0.5),
        ]);
    }
    let values = edges.into_iter().map(|(u, v, y)| EdgeValue { u, v, y, z: 0.0 });
    let point = Point::new(common::all_stops(12), values);
    let cuts = DominoParity.separate(&point, &Call::default());
    assert!((largest_violation(&cuts, &point) - 1.0).abs() < 1e-9);
}
