//! Random instances and problems, rich in ties and other awkward features.

use fastrand::Rng;
use graphical_tsp::{Cost, Edge, Ends, Instance, Matrix, Metric, Network, Points, Problem, Variant};

/// Seeds for about `count` cases. `GTSP_TEST_SCALE=10` runs ten times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let scale: u64 = std::env::var("GTSP_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(move |index| Rng::with_seed(count << 32 | index))
}

pub fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

pub fn instance(node_count: u32, network: Network) -> Instance {
    Instance::new((0..node_count).map(|node| format!("n{node}")).collect(), network, 0).unwrap()
}

pub fn listed(node_count: u32, edges: &[(u32, u32, Cost)]) -> Instance {
    instance(node_count, Network::Sparse(edges.iter().map(|&(u, v, cost)| Edge { u, v, cost }).collect()))
}

/// A source of costs, all in one style.
pub fn costs(rng: &mut Rng) -> impl FnMut() -> Cost + use<> {
    let (style, mut rng) = (rng.u8(..8), rng.fork());
    move || match style {
        0 => 1,
        1 => rng.i64(0..3),
        2 => 6 * rng.i64(1..4),
        3 => Instance::MAX_COST - rng.i64(0..5),
        4 => pick(&mut rng, &[0, 1, 7, 50, 10_000_000]),
        5 => rng.i64(10..20),
        _ => rng.i64(1..100),
    }
}

pub fn with_costs(rng: &mut Rng, node_count: u32, pairs: &[(u32, u32)]) -> Instance {
    let mut names: Vec<_> = (0..node_count).collect();
    rng.shuffle(&mut names);
    let mut cost = costs(rng);
    listed(
        node_count,
        &Vec::from_iter(pairs.iter().map(|&(u, v)| (names[u as usize], names[v as usize], cost()))),
    )
}

/// Nearly always connected; with loops and parallel edges.
pub fn sparse(rng: &mut Rng, max_nodes: u32, max_edges: usize) -> Instance {
    let count = rng.u32(1..=max_nodes).max(rng.u32(1..=max_nodes));
    let is_ring = rng.bool();
    let mut pairs: Vec<_> =
        (1..count).map(|node| (node, if is_ring { node - 1 } else { rng.u32(..node) })).collect();
    pairs.retain(|_| rng.u8(..60) > 0);
    let wanted = rng.usize(..=3 * count as usize).max(rng.usize(..=3 * count as usize)).min(max_edges);
    while pairs.len() < wanted {
        pairs.push((rng.u32(..count), rng.u32(..count)));
    }
    with_costs(rng, count, &pairs)
}

/// A matrix that need not be metric, or rounded points that may coincide.
pub fn complete(rng: &mut Rng, max_nodes: u32) -> Instance {
    let count = rng.u32(1..=max_nodes).max(rng.u32(1..=max_nodes));
    if rng.bool() {
        let mut cost = costs(rng);
        return instance(count, Network::Matrix(Matrix::from_fn(count as usize, |_, _| cost()).unwrap()));
    }
    let rare = [Metric::EuclideanCeiling, Metric::Manhattan, Metric::PseudoEuclidean, Metric::TsplibGeo];
    let metric = if rng.bool() { Metric::Euclidean } else { pick(rng, &rare) };
    let (side, step) = (pick(rng, &[3, 8, 60]), pick(rng, &[1.0, 0.3, 0.45]));
    let mut coordinate = || step * f64::from(rng.u8(..side));
    let coordinates = (0..count).map(|_| [coordinate(), coordinate(), 0.0]).collect();
    instance(count, Network::Points(Points::new(coordinates, metric).unwrap()))
}

/// Keeps at most `most` nodes as stops.
pub fn thin_stops(rng: &mut Rng, instance: &mut Instance, most: usize) {
    let mut stops = instance.stops().to_vec();
    rng.shuffle(&mut stops);
    let most = most.min(stops.len());
    stops.truncate(rng.usize(1..=most).max(rng.usize(1..=most)));
    instance.set_stops(stops).unwrap();
}

/// With every kind of ends.
pub fn problem(rng: &mut Rng, instance: &Instance, variant: Variant) -> Problem {
    let [start, end] = [(); 2].map(|()| rng.u32(..instance.node_count() as u32));
    let mut problem = Problem::default();
    problem.variant = variant;
    problem.start = rng.bool().then_some(start);
    problem.ends = pick(rng, &[Ends::Closed, Ends::Closed, Ends::Open, Ends::At(end)]);
    problem
}

/// An instance of 15 to 70 nodes that suits `variant`: beyond exhaustive search, yet quickly proved.
pub fn medium(rng: &mut Rng, variant: Variant) -> Instance {
    let count = rng.u32(15..=70);
    let mut instance = match rng.u8(..5) {
        0 => {
            let mut cost = costs(rng);
            instance(count, Network::Matrix(Matrix::from_fn(count as usize, |_, _| cost()).unwrap()))
        }
        1 | 2 => {
            // On the smaller squares, rounding leaves little of the triangle inequality.
            let side = pick(rng, &[0.4, 1.0, 2.0, 100.0]) * f64::from(count).sqrt();
            let coordinates = (0..count).map(|_| [side * rng.f64(), side * rng.f64(), 0.0]).collect();
            instance(count, Network::Points(Points::new(coordinates, Metric::Euclidean).unwrap()))
        }
        _ => {
            // A ring with short chords, and for revisits with gaps that the chords may not bridge.
            let chord_count = rng.u32(count / 3..2 * count);
            let chords = (0..chord_count).map(|_| (rng.u32(..count), rng.u32(1..8)));
            let mut pairs = Vec::from_iter(chords.map(|(u, length)| (u, (u + length) % count)));
            let ring = (0..count).filter(|_| variant != Variant::Revisits || rng.u8(..8) > 0);
            pairs.extend(ring.map(|u| (u, (u + 1) % count)));
            with_costs(rng, count, &pairs)
        }
    };
    if variant == Variant::Revisits && rng.bool() {
        thin_stops(rng, &mut instance, count as usize);
    }
    instance
}

/// `instance` with directions. Its edges become one-way or stay two-way, at equal or unequal costs, so a graph is
/// often not strongly connected.
pub fn with_directions(rng: &mut Rng, instance: &Instance) -> Instance {
    let (count, unequal_share, spread) =
        (instance.node_count() as u32, pick(rng, &[0.1, 0.5, 1.0]), pick(rng, &[0.05, 1.0]));
    let cheaper = |cost: Cost, rng: &mut Rng| match rng.f64() < unequal_share {
        true => cost - rng.i64(0..=cost.min(1 + (spread * cost as f64) as Cost)),
        false => cost,
    };
    let network = match instance.network() {
        Network::Sparse(edges) => {
            let (one_way_share, mut arcs) = (pick(rng, &[0.05, 0.2, 0.5, 1.0]), Vec::new());
            for &Edge { u, v, cost } in edges {
                arcs.push(Edge { u, v, cost });
                arcs.extend((rng.f64() >= one_way_share).then(|| Edge {
                    u: v,
                    v: u,
                    cost: cheaper(cost, rng),
                }));
            }
            Network::Arcs(arcs)
        }
        Network::Matrix(matrix) => Network::Matrix(
            Matrix::directed_from_fn(count as usize, |u, v| cheaper(matrix.cost(u, v), rng)).unwrap(),
        ),
        Network::Points(points) => Network::Matrix(
            Matrix::directed_from_fn(count as usize, |u, v| cheaper(points.cost(u, v), rng)).unwrap(),
        ),
        _ => unreachable!("it has no directions yet"),
    };
    let mut directed = self::instance(count, network);
    directed.set_stops(instance.stops().to_vec()).unwrap();
    directed
}

/// Half of the instances get directions, unless `variant` has no meaning with them.
pub fn maybe_directed(rng: &mut Rng, instance: Instance, variant: Variant) -> Instance {
    if variant != Variant::NoDoubling && rng.bool() { with_directions(rng, &instance) } else { instance }
}
