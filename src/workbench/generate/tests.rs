use super::road::Forest;
use super::*;

fn edges(generated: &Generated) -> &[Edge] {
    let Network::Sparse(edges) = generated.instance.network() else { panic!("not a graph") };
    edges
}

/// How many nodes have degree 0, 1, 2, 3 and so on.
fn degree_counts(generated: &Generated) -> Vec<usize> {
    let mut degrees = vec![0; generated.instance.node_count()];
    for node in edges(generated).iter().flat_map(|edge| [edge.u, edge.v]) {
        degrees[node as usize] += 1;
    }
    let most = *degrees.iter().max().unwrap();
    (0..=most).map(|degree| degrees.iter().filter(|&&other| other == degree).count()).collect()
}

fn is_connected(generated: &Generated) -> bool {
    let nodes = generated.instance.node_count();
    let mut forest = Forest::new(nodes as u32);
    edges(generated).iter().filter(|edge| forest.join(edge.u, edge.v)).count() + 1 == nodes
}

#[test]
fn the_papers_graphs_have_their_degrees() {
    assert_eq!(degree_counts(&three_paths(1).unwrap()), [0, 0, 0, 2]);
    assert_eq!(degree_counts(&three_paths(4).unwrap()), [0, 0, 9, 2]);
    assert_eq!(degree_counts(&subdivided_cubic(Cubic::Cube).unwrap()), [0, 0, 12, 8]);
    assert_eq!(degree_counts(&subdivided_cubic(Cubic::Petersen).unwrap()), [0, 0, 15, 10]);
    for (seed, nodes) in (0..30).zip([4, 8, 50].into_iter().cycle()) {
        let graph = subdivided_cubic(Cubic::Random { nodes, seed }).unwrap();
        assert_eq!(degree_counts(&graph), [0, 0, nodes as usize * 3 / 2, nodes as usize]);
        assert!(is_connected(&graph));
    }
}

#[test]
fn a_grid_has_its_shape_and_its_costs() {
    let graph = grid(3, 5, 2, 1).unwrap();
    assert_eq!(degree_counts(&graph), [0, 0, 4, 8, 3]);
    let costs = || edges(&graph).iter().map(|edge| edge.cost);
    assert_eq!((costs().min(), costs().max()), (Some(1), Some(2)));
}

#[test]
fn a_warehouse_keeps_its_length_whatever_is_picked() {
    for picks in [1, 40, 150] {
        let layout = warehouse(5, 3, picks, 7).unwrap();
        assert_eq!(layout.instance.stops().len(), picks as usize + 1);
        assert_eq!(layout.instance.node_count(), picks as usize + 15);
        assert_eq!(edges(&layout).iter().map(|edge| edge.cost).sum::<Cost>(), 5 * 32 + 3 * 4 * 4);
        assert!(is_connected(&layout));
    }
}

#[test]
fn roads_are_connected_and_never_cross() {
    for (seed, nodes) in (0..).zip([2, 3, 5, 17, 100, 400]) {
        let graph = road(nodes, seed).unwrap();
        assert!(is_connected(&graph));
        let side = |edge: &Edge, node: u32| {
            let [a, b, c] = [edge.u, edge.v, node].map(|node| graph.positions[node as usize]);
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
        };
        let splits = |p: &Edge, q: &Edge| side(p, q.u) * side(p, q.v) < 0;
        assert!(edges(&graph).iter().all(|p| edges(&graph).iter().all(|q| !(splits(p, q) && splits(q, p)))));
    }
    assert_eq!(edges(&road(400, 0).unwrap()).len(), 540);
}

#[test]
fn one_cluster_is_far_narrower_than_the_square() {
    let width = |points: Generated| {
        let xs = || points.positions.iter().map(|point| point[0]);
        xs().max().unwrap() - xs().min().unwrap()
    };
    assert!(width(uniform(2500, 1).unwrap()) > 990_000);
    assert!((100_000..200_000).contains(&width(clustered(2500, 1, 1).unwrap())));
}

#[test]
fn the_seed_alone_decides() {
    let kinds: [fn(u64) -> Result<Generated, Error>; 7] = [
        |seed| subdivided_cubic(Cubic::Random { nodes: 20, seed }),
        |seed| grid(4, 4, 9, seed),
        |seed| grid(4, 4, 1, 0)?.with_random_stops(5, seed),
        |seed| warehouse(3, 2, 9, seed),
        |seed| road(30, seed),
        |seed| uniform(10, seed),
        |seed| clustered(10, 2, seed),
    ];
    for kind in kinds {
        assert_eq!(kind(1).unwrap(), kind(1).unwrap());
        assert_ne!(kind(1).unwrap().instance, kind(2).unwrap().instance);
    }
}

#[test]
fn impossible_sizes_are_refused_with_their_range() {
    let refusals = [
        (three_paths(0), "from 1 to"),
        (subdivided_cubic(Cubic::Random { nodes: 7, seed: 0 }), "even number"),
        (grid(u32::MAX, u32::MAX, 1, 0), "to 10000000"),
        (warehouse(2, 2, 31, 0), "from 1 to 30, not 31"),
        (clustered(5, 6, 0), "from 1 to 5"),
        (road(9, 0).unwrap().with_random_stops(10, 0), "from 1 to 9"),
    ];
    for (result, cause) in refusals {
        assert!(result.unwrap_err().to_string().contains(cause), "{cause}");
    }
}
