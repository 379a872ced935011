//! Graphs built to trigger each reduction, against Held and Karp's algorithm and the plain method.

use fastrand::Rng;
use graphical_tsp::{Instance, Matrix, Network, Problem, Variant, View, solve};

use crate::check::{assert_exact, drop_what_is_refused, settings};
use crate::generate::{costs, instance, listed, pick, problem, seeds, thin_stops, with_costs};
use crate::oracle::{edges, optimum};

#[derive(Clone, Copy)]
enum Growth {
    /// A bridge to a leaf.
    Pendant,
    /// A complete graph of four nodes that shares one with the rest.
    Block,
    Series,
    /// A path beside an edge.
    Parallel,
    /// Two nodes joined to each other and to both ends of an edge.
    Diamond,
    /// A square with two corners at each end of an edge.
    Square,
}

/// A complete graph of four nodes, grown to at least `nodes`.
fn grown(rng: &mut Rng, nodes: u32, growths: &[Growth]) -> Instance {
    let (mut count, mut pairs) = (4, vec![(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
    while count < nodes {
        let (u, v) = pairs.swap_remove(rng.usize(..pairs.len()));
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| count + index);
        let (added, new_pairs) = match pick(rng, growths) {
            Growth::Pendant => (1, vec![(u, v), (u, a)]),
            Growth::Block => (3, vec![(u, v), (u, a), (u, b), (u, c), (a, b), (a, c), (b, c)]),
            Growth::Series => (1, vec![(u, a), (a, v)]),
            Growth::Parallel => (1, vec![(u, v), (u, a), (a, v)]),
            Growth::Diamond => (2, vec![(u, a), (u, b), (a, b), (a, v), (b, v)]),
            Growth::Square => (4, vec![(u, a), (u, b), (a, b), (a, c), (b, d), (c, d), (c, v), (d, v)]),
        };
        count += added;
        pairs.extend(new_pairs);
    }
    with_costs(rng, count, &pairs)
}

fn assert_all_views(instance: &Instance, problem: Problem, optimum: Option<i64>) {
    for view in [View::Auto, View::Graph, View::Paths] {
        let mut settings = settings(problem);
        settings.view = view;
        drop_what_is_refused(instance, &mut settings);
        assert_exact(instance, &settings, optimum);
    }
}

fn agree(cases: u64, growths: &[Growth]) {
    for mut rng in seeds(cases) {
        let mut instance = grown(&mut rng, 9, growths);
        if rng.bool() {
            instance = grown(&mut rng, 18, growths);
            thin_stops(&mut rng, &mut instance, 10);
        }
        let problem = problem(&mut rng, &instance, Variant::Revisits);
        assert_all_views(&instance, problem, optimum(&instance, &problem));

        let variant = pick(&mut rng, &[Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce]);
        let instance = grown(&mut rng, 20, growths);
        let mut plain = settings(crate::generate::problem(&mut rng, &instance, variant));
        plain.plain = true;
        assert_exact(&instance, &settings(plain.problem), solve(&instance, &plain).unwrap().lower_bound);
    }
}

#[test]
fn bridges_and_blocks() {
    agree(60, &[Growth::Pendant, Growth::Block]);
}

#[test]
fn series_and_parallel_links() {
    agree(120, &[Growth::Series, Growth::Parallel]);
}

#[test]
fn pieces_attached_at_two_nodes() {
    agree(100, &[Growth::Diamond, Growth::Square, Growth::Series]);
}

#[test]
fn everything_nested() {
    use Growth::*;
    agree(80, &[Pendant, Block, Series, Parallel, Diamond, Square]);
}

#[test]
fn zero_cost_and_beaten_edges() {
    for mut rng in seeds(150) {
        let shape = grown(&mut rng, 10, &[Growth::Diamond, Growth::Parallel, Growth::Series]);
        let priced =
            edges(&shape).into_iter().map(|edge| (edge.u, edge.v, pick(&mut rng, &[0, 1, 1, 2, 2, 3, 9])));
        let mut instance = listed(shape.node_count() as u32, &priced.collect::<Vec<_>>());
        thin_stops(&mut rng, &mut instance, 10);
        let problem = problem(&mut rng, &instance, Variant::Revisits);
        assert_all_views(&instance, problem, optimum(&instance, &problem));
    }
}

#[test]
fn a_graph_written_as_a_matrix() {
    for mut rng in seeds(40) {
        let shape = grown(&mut rng, 30, &[Growth::Pendant, Growth::Series, Growth::Diamond]);
        let (count, pairs) = (shape.node_count(), edges(&shape));
        let is_edge = |u, v| pairs.iter().any(|edge| (edge.u.max(edge.v), edge.u.min(edge.v)) == (u, v));
        let matrix = Matrix::from_fn(count, |u, v| if is_edge(u, v) { rng.i64(0..9) } else { 10_000_000 });
        let mut instance = instance(count as u32, Network::Matrix(matrix.unwrap()));
        thin_stops(&mut rng, &mut instance, 9);
        let problem = problem(&mut rng, &instance, Variant::Revisits);
        assert_exact(&instance, &settings(problem), optimum(&instance, &problem));
    }
}

#[test]
fn a_matrix_written_as_a_graph() {
    for mut rng in seeds(10) {
        let mut cost = costs(&mut rng);
        let pairs = (0..110).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|_| rng.bool());
        let mut instance = listed(110, &pairs.map(|(u, v)| (u, v, cost())).collect::<Vec<_>>());
        thin_stops(&mut rng, &mut instance, 9);
        let problem = problem(&mut rng, &instance, Variant::Revisits);
        assert_exact(&instance, &settings(problem), optimum(&instance, &problem));
    }
}

#[test]
fn long_rings_and_paths_need_no_deep_stack() {
    let count = 50_000;
    let ring: Vec<_> = (0..count).map(|node| (node, (node + 1) % count, 1)).collect();
    let mut problem = Problem::default();
    assert_exact(&listed(count, &ring[1..]), &settings(problem), Some(99_998));
    for variant in [Variant::Revisits, Variant::NoDoubling, Variant::VisitOnce] {
        problem.variant = variant;
        assert_exact(&listed(count, &ring), &settings(problem), Some(50_000));
    }
}
