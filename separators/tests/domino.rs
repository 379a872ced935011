//! Domino-parity cuts against enumerated routes and enumerated combs.

mod common;

use common::{Small, largest_violation};
use fastrand::Rng;
use gtsp_separators::{Call, Cut, Domino, DominoParity, EdgeValue, Graph, NodeSet, Point, Separator};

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

const CLUSTER_SIZE: u32 = 5;

/// `coarse` with a cheap cycle of halves in place of each node. Each edge joins any two nodes of its clusters.
fn clustered(coarse: &Point, rng: &mut Rng) -> (Point, Vec<i64>) {
    let nodes = 0..CLUSTER_SIZE * coarse.node_count() as u32;
    let next = |u: u32| u - u % CLUSTER_SIZE + (u + 1) % CLUSTER_SIZE;
    let inner = nodes.clone().map(|u| EdgeValue { u, v: next(u), y: 0.5, z: 0.0 });
    let mut member = |cluster: u32| CLUSTER_SIZE * cluster + rng.u32(..CLUSTER_SIZE);
    let outer = coarse.edges().iter().map(|&edge| EdgeValue { u: member(edge.u), v: member(edge.v), ..edge });
    let mut stops = common::all_stops(nodes.len());
    nodes.for_each(|node| stops.set(node as usize, coarse.is_stop(node / CLUSTER_SIZE)));
    let point = Point::new(stops, inner.chain(outer));
    let cost = |edge: &EdgeValue| if edge.u / CLUSTER_SIZE == edge.v / CLUSTER_SIZE { 1 } else { 100 };
    let costs = point.edges().iter().map(cost).collect();
    (point, costs)
}

/// `cut` on the clusters, if it parts none of them.
fn on_clusters(cut: &Cut) -> Option<Cut> {
    let merged = |set: &NodeSet| {
        let clusters = set.members().iter().map(|node| node / CLUSTER_SIZE);
        let merged = NodeSet::new(set.bits().len() / CLUSTER_SIZE as usize, clusters);
        (merged.members().len() * CLUSTER_SIZE as usize == set.members().len()).then_some(merged)
    };
    let dominoes = cut.dominoes().iter().map(|domino| Some(Domino(merged(&domino.0)?, merged(&domino.1)?)));
    let dominoes = dominoes.collect::<Option<_>>().filter(|_| cut.edge_terms().is_empty())?;
    Some(Cut::parity(merged(cut.handle()?)?, dominoes, &[]))
}

#[test]
fn with_costs_it_finds_valid_combs_of_whole_clusters() {
    let halves =
        [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)].map(|(u, v)| EdgeValue { u, v, y: 0.5, z: 0.0 });
    let wholes = [(0, 3), (1, 4), (2, 5)].map(|(u, v)| EdgeValue { u, v, y: 1.0, z: 0.0 });
    let prism = Vec::from_iter(halves.into_iter().chain(wholes));
    let graph = Graph::new(6, prism.iter().map(|edge| (edge.u, edge.v)));
    let mut rng = Rng::with_seed(3);
    for steiner_nodes in (0..60).map(|round| round % 3) {
        let mut small = Small { stops: common::all_stops(6), graph: graph.clone() };
        rng.choose_multiple(0..6, steiner_nodes).into_iter().for_each(|node| small.stops.remove(node));
        let coarse = Point::new(small.stops.clone(), prism.clone());
        let (point, costs) = clustered(&coarse, &mut rng);
        let mut call = Call::default();
        call.costs = &costs;
        let combs = Vec::from_iter(DominoParity.separate(&point, &call).iter().filter_map(on_clusters));
        let routes = small.routes();
        combs.iter().for_each(|comb| small.assert_valid(comb, &routes));
        assert!(steiner_nodes > 0 || largest_violation(&combs, &coarse) > 0.99);
    }
}
