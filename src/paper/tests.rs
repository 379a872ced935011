use fastrand::Rng;

use super::size::Size;
use super::{Bound, Formulation, Graph, Integrality, Method};
use crate::Family::{self, CutParity, HalfZ, Parity, Subtour, Tree};
use crate::highs::files::solve_file;
use crate::workbench::generate::{self, Cubic};
use crate::{Edge, Error, Instance, Network, Settings, Status, solve};

fn three_paths(length: u32) -> Instance {
    generate::three_paths(length).unwrap().instance
}

/// Connected, with ties, zero costs, loops, parallel edges, decimals and awkward names.
fn random_instance(seed: u64, has_steiner_nodes: bool) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let nodes = rng.u32(3..=9);
    let edges = (1..nodes + rng.u32(0..nodes)).map(|v| {
        let (u, v) = if v < nodes { (rng.u32(0..v), v) } else { (rng.u32(0..nodes), rng.u32(0..nodes)) };
        Edge { u, v, cost: rng.i64(0..12) }
    });
    let names = (0..nodes).map(|node| format!("End\n{node} <= \\ é")).collect();
    let mut instance = Instance::new(names, Network::Sparse(edges.collect()), 1).unwrap();
    if has_steiner_nodes {
        instance
            .set_stops((0..nodes).filter(|&node| node == 1 || node == 2 || rng.bool()).collect())
            .unwrap();
    }
    instance
}

fn optimum(instance: &Instance) -> f64 {
    let outcome = solve(instance, &Settings::default()).unwrap();
    assert_eq!(outcome.status, Status::Optimal);
    instance.in_input_units(outcome.route.unwrap().cost)
}

/// The value that HiGHS finds in the exported file, which must be the same in both formats.
fn exported_value(graph: &Graph, formulation: &Formulation, integrality: Integrality) -> f64 {
    let program = graph.compact(formulation, integrality).unwrap();
    let (mut lp, mut mps) = (Vec::new(), Vec::new());
    program.write_lp(&mut lp).unwrap();
    program.write_mps(&mut mps).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let [lp, mps] = [("model.lp", lp), ("model.mps", mps)].map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        solve_file(&folder.path().join(name))
    });
    assert_close(lp, mps);
    lp
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
}

fn refusal<T>(result: Result<T, Error>) -> String {
    match result {
        Err(Error::Invalid(message)) => message,
        _ => panic!("it was not refused"),
    }
}

#[test]
fn three_paths_give_the_reference_values() {
    let table: [(&[Family], _); 5] = [
        (&[Subtour], [9, 12, 15, 18, 21, 24, 30]),
        (&[Subtour, Parity], [9, 12, 15, 18, 21, 24, 30]),
        (&[Subtour, Parity, HalfZ], [10, 13, 16, 20, 23, 26, 33]),
        (&[Parity, Tree], [8, 12, 16, 20, 24, 28, 36]),
        (&[Subtour, Parity, HalfZ, Tree], [10, 13, 16, 20, 24, 28, 36]),
    ];
    for (column, length) in [3, 4, 5, 6, 7, 8, 10].into_iter().enumerate() {
        let instance = three_paths(length);
        let graph = Graph::as_given(&instance).unwrap();
        for (families, values) in table {
            for method in [Method::Cuts, Method::Compact] {
                assert_close(graph.bound(families, method).unwrap().value, values[column].into());
            }
        }
        assert_close(optimum(&instance), (4 * length - 2).into());
    }
}

#[test]
fn cuts_compact_models_and_their_files_agree() {
    for seed in 0..160 {
        let instance = random_instance(seed, seed >= 80);
        let graph = Graph::as_given(&instance).unwrap();
        let chosen =
            [Subtour, Parity, HalfZ, Tree].into_iter().enumerate().filter(|(bit, _)| seed >> bit & 1 == 1);
        let families: Vec<_> =
            chosen.map(|(_, family)| family).filter(|&family| family != Tree || seed < 80).collect();
        let value = graph.bound(&families, Method::Cuts).unwrap().value;
        assert_close(graph.bound(&families, Method::Compact).unwrap().value, value);
        assert_close(exported_value(&graph, &Formulation::Split(families), Integrality::None), value);
    }
}

#[test]
fn theorem_1_integral_y_with_parity_and_tree_reaches_the_optimum() {
    let formulation = Formulation::Split(vec![Parity, Tree]);
    for instance in (0..20).map(|seed| random_instance(seed, false)).chain([3, 4, 7].map(three_paths)) {
        let graph = Graph::as_given(&instance).unwrap();
        assert_close(exported_value(&graph, &formulation, Integrality::Y), optimum(&instance));
    }
}

#[test]
fn integral_y_with_parity_and_subtour_falls_short() {
    let instance = three_paths(4);
    let (graph, formulation) =
        (Graph::as_given(&instance).unwrap(), Formulation::Split(vec![Subtour, Parity]));
    assert_close(exported_value(&graph, &formulation, Integrality::Y), 12.0);
    assert_close(exported_value(&graph, &formulation, Integrality::All), 14.0);
}

#[test]
fn theorem_3_two_edges_for_each_edge_suffice_only_on_a_hamiltonian_graph() {
    for (base, expected) in [(Cubic::Cube, 2 * 12), (Cubic::Petersen, 2 * 15 + 2)] {
        let instance = generate::subdivided_cubic(base).unwrap().instance;
        let graph = Graph::as_given(&instance).unwrap();
        assert_close(graph.bound(&[Subtour], Method::Cuts).unwrap().value, graph.edge_count() as f64);
        assert_close(optimum(&instance), expected.into());
        let theorem_1 = Formulation::Split(vec![Parity, Tree]);
        assert_close(exported_value(&graph, &theorem_1, Integrality::Y), expected.into());
    }
}

#[test]
fn every_exact_model_reaches_the_optimum_with_steiner_nodes() {
    for seed in 0..20 {
        let instance = random_instance(seed, true);
        let (graph, optimum) = (Graph::as_given(&instance).unwrap(), optimum(&instance));
        for formulation in [Formulation::Split(vec![Subtour, Parity]), Formulation::HalfDegrees] {
            assert_close(exported_value(&graph, &formulation, Integrality::All), optimum);
        }
        let subtour = graph.bound(&[Subtour], Method::Cuts).unwrap().value;
        assert_close(exported_value(&graph, &Formulation::HalfDegrees, Integrality::None), subtour);
        let families =
            Vec::from_iter(Family::ALL.iter().copied().filter(|&family| family != Family::ZeroHalf));
        assert!(graph.bound(&families, Method::Cuts).unwrap().value < optimum + 1e-6);
        assert!(graph.bound(Family::ALL, Method::Cuts).unwrap_err().to_string().contains("zero-half"));

        let removed = graph.without_steiner_nodes();
        assert_eq!(removed.steiner_count(), 0);
        assert_close(removed.bound(&[Subtour], Method::Cuts).unwrap().value, subtour);
        if removed.stop_count() > 1 {
            let theorem_1 = Formulation::Split(vec![Parity, Tree]);
            assert_close(exported_value(&removed, &theorem_1, Integrality::Y), optimum);
        }
    }
}

#[test]
fn the_figures_of_the_tables() {
    let bound = |value| Bound { value, used_edges: 12, doubled_edges: 3 };
    assert_eq!(bound(13.0).gap(14.0), 1.0);
    assert_eq!(bound(12.0).gap_percent(16.0), 25.0);
    assert_eq!(bound(13.0).gap_closed_percent(&bound(12.0), 14.0), Some(50.0));
    assert_eq!(bound(8.0).gap_closed_percent(&bound(9.0), 10.0), Some(-100.0));
    assert_eq!(bound(14.0).gap_closed_percent(&bound(14.0 - 1e-12), 14.0), None);
    assert_eq!(bound(0.0).gap_percent(0.0), 0.0);
    assert_eq!(bound(1.0).doubled_percent(), Some(25.0));
}

#[test]
fn the_stated_size_is_a_close_upper_bound() {
    let all_stops = generate::road(120, 1).unwrap();
    let some_stops = all_stops.clone().with_random_stops(40, 1).unwrap();
    for (generated, family) in [Subtour, Parity, HalfZ, Tree]
        .map(|family| (&all_stops, family))
        .into_iter()
        .chain([(&some_stops, Subtour)])
    {
        let graph = Graph::as_given(&generated.instance).unwrap();
        let size = Size::of(&graph.model, &graph.model.adjacency(), &[family]);
        let program = graph.compact(&Formulation::Split(vec![family]), Integrality::None).unwrap();
        let built = [program.column_count(), program.row_count(), program.nonzero_count()];
        for (stated, built) in [size.columns, size.rows, size.nonzeros].into_iter().zip(built) {
            assert!(
                (built..=built * 11 / 10).contains(&(stated as usize)),
                "{family:?}: {stated} for {built}"
            );
        }
    }
}

#[test]
fn models_that_are_too_large_are_refused_with_their_size() {
    let compact = |nodes, family| {
        let instance = generate::uniform(nodes, 0).unwrap().instance;
        refusal(Graph::as_given(&instance).and_then(|graph| graph.bound(&[family], Method::Compact)))
    };
    assert!(compact(30, Parity).contains(&format!("about {} rows", 435 + 30 + (30u64 << 28))));
    assert!(compact(100, Parity).contains("over 10^19 rows"));
    assert!(compact(400, Subtour).contains("the limit is 30000000 nonzeros"));
    assert!(compact(100_000, HalfZ).contains("4999950000 edges"));
}

#[test]
fn models_that_do_not_exist_are_refused() {
    let mut instance = three_paths(3);
    instance.set_stops(vec![0, 1]).unwrap();
    let graph = Graph::as_given(&instance).unwrap();
    assert!(refusal(graph.bound(&[CutParity], Method::Compact)).contains("cut-parity has no compact model"));
    assert!(refusal(graph.bound(&[Tree], Method::Compact)).contains("remove the Steiner nodes"));
    assert!(refusal(graph.compact(&Formulation::HalfDegrees, Integrality::Y)).contains("no y variables"));
    assert!(refusal(Graph::as_given(&Instance::from_arcs([(0, 1, 1)]).unwrap())).contains("directed"));
}

#[test]
fn a_lone_node_matters_only_if_it_is_a_stop() {
    let names = ["a", "b", "lone"].map(String::from).to_vec();
    let mut instance = Instance::new(names, Network::Sparse(vec![Edge { u: 0, v: 1, cost: 5 }]), 0).unwrap();
    let bound =
        |instance: &Instance, method| Graph::as_given(instance)?.bound(&[Subtour, Parity, HalfZ], method);
    assert!(refusal(bound(&instance, Method::Cuts)).contains(r#""a" and "lone""#));
    for (stops, expected) in [(vec![0, 1], 10.0), (vec![2], 0.0)] {
        instance.set_stops(stops).unwrap();
        assert_close(bound(&instance, Method::Cuts).unwrap().value, expected);
        assert_close(bound(&instance, Method::Compact).unwrap().value, expected);
    }
}
