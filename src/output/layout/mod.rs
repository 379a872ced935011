//! Places the nodes of an instance that has no coordinates, so that distances on paper follow costs.
//!
//! Both steps look only at distances from a few pivots, and so take near-linear time: pivot MDS (Brandes
//! and Pich 2007) finds the overall shape, and sparse stress (Ortmann, Klimenta and Brandes 2017) untangles it.

mod mds;
mod skeleton;
mod stress;

use crate::Instance;
use skeleton::Skeleton;

type Place = [f64; 2];

/// The most distances kept; larger graphs get fewer pivots.
const DISTANCE_BUDGET: usize = 10_000_000;

/// A place for each node that `walk` can reach.
pub(super) fn places(instance: &Instance, walk: &[u32]) -> Vec<Option<Place>> {
    let skeleton = Skeleton::new(instance, walk);
    let pivots = Pivots::spread(&skeleton);
    let mut reached = mds::project(&pivots);
    stress::relax(&skeleton, &pivots, &mut reached);
    let mut places = vec![None; instance.node_count()];
    for (&node, place) in skeleton.nodes().iter().zip(reached) {
        places[node as usize] = Some(place);
    }
    places
}

/// A few nodes far from each other, with their distance to every node.
struct Pivots {
    nodes: Vec<usize>,
    distances: Vec<Vec<f32>>,
}

impl Pivots {
    fn spread(skeleton: &Skeleton) -> Self {
        let node_count = skeleton.nodes().len();
        let count = (DISTANCE_BUDGET / node_count).clamp(5, 150).min(node_count);
        let mut pivots = Self { nodes: Vec::new(), distances: Vec::new() };
        let mut to_pivot = vec![f32::INFINITY; node_count];
        for _ in 0..count {
            let farthest = (0..node_count).max_by(|&a, &b| to_pivot[a].total_cmp(&to_pivot[b])).unwrap_or(0);
            let distances = skeleton.distances_from(farthest);
            to_pivot.iter_mut().zip(&distances).for_each(|(least, &new)| *least = least.min(new));
            pivots.nodes.push(farthest);
            pivots.distances.push(distances);
        }
        pivots
    }
}

fn apart(a: Place, b: Place) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edge, Matrix, Network};

    fn instance(count: u32, network: Network) -> Instance {
        Instance::new((0..count).map(|node| node.to_string()).collect(), network, 0).unwrap()
    }

    fn sparse(count: u32, edges: impl IntoIterator<Item = (u32, u32, i64)>) -> Instance {
        instance(count, Network::Sparse(edges.into_iter().map(|(u, v, cost)| Edge { u, v, cost }).collect()))
    }

    #[test]
    fn a_matrix_of_plane_distances_gets_its_points_back() {
        let mut random = fastrand::Rng::with_seed(1);
        let truth: Vec<Place> = (0..200).map(|_| [random.f64() * 9000.0, random.f64() * 5000.0]).collect();
        let cost = |u: u32, v: u32| apart(truth[u as usize], truth[v as usize]);
        let symmetric = Matrix::from_fn(200, |u, v| cost(u, v) as i64);
        // One way has a detour, but the way to node 0 is free.
        let factor = |u: u32, v: u32| if v == 0 { 0.0 } else { 1.0 + f64::from(u > v) };
        let directed = Matrix::directed_from_fn(200, |u, v| (cost(u, v) * factor(u, v)) as i64);
        for matrix in [symmetric, directed] {
            let found = places(&instance(200, Network::Matrix(matrix.unwrap())), &[0]);
            for (u, v) in (0..200).flat_map(|u| (0..u).map(move |v| (u, v))) {
                let drawn = apart(found[u as usize].unwrap(), found[v as usize].unwrap());
                assert!((drawn - cost(u, v)).abs() < 100.0, "{u}-{v}: {drawn} for {}", cost(u, v));
            }
        }
    }

    #[test]
    fn a_ring_is_round() {
        let ring = Vec::from_iter((0..300).map(|u| Edge { u, v: (u + 1) % 300, cost: 1 }));
        for network in [Network::Sparse(ring.clone()), Network::Arcs(ring)] {
            let found = places(&instance(300, network), &[0]);
            let across: Vec<_> =
                (0..150).map(|node| apart(found[node].unwrap(), found[node + 150].unwrap())).collect();
            assert!(across.iter().all(|width| (width / across[0] - 1.0).abs() < 0.05), "{across:?}");
        }
    }

    #[test]
    fn zero_costs_separate_and_unreached_nodes_get_no_place() {
        let found = places(&sparse(6, [(0, 1, 0), (0, 2, 0), (0, 3, 0), (0, 0, 4), (4, 5, 1)]), &[2]);
        assert_eq!(found[4..], [None, None]);
        for (u, v) in [(0, 1), (1, 2), (2, 3), (1, 3)] {
            assert!(apart(found[u].unwrap(), found[v].unwrap()) > 0.5);
        }
        assert!(places(&sparse(1, []), &[0])[0].unwrap().iter().all(|value| value.is_finite()));
    }
}
