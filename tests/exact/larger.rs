//! Instances beyond exhaustive search, where pricing, elimination and the strong cuts all take part.
//! Ways of solving that share few of them must agree.

use graphical_tsp::workbench::generate::{clustered, grid, road, uniform, warehouse};
use graphical_tsp::{Branching, Family, Instance, Settings, Status, Variant, View, solve};

/// Returns how many domino cuts the default settings applied.
fn assert_agreement(instance: &Instance, variant: Variant) -> u64 {
    let run = |view, branching, cuts: Option<&[Family]>| {
        let mut settings = Settings::default();
        settings.problem.variant = variant;
        (settings.view, settings.branching, settings.cuts) = (view, branching, cuts.map(Vec::from));
        settings.threads = Some(1);
        let outcome = solve(instance, &settings).unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        outcome
    };
    let usual = run(View::Auto, Branching::Auto, None);
    let simple = run(View::Paths, Branching::Y, Some(&[Family::Subtour, Family::CutParity]));
    let on_all_edges = run(View::Graph, Branching::Degree, None);
    assert_eq!([simple.lower_bound, on_all_edges.lower_bound], [usual.lower_bound; 2]);
    usual.stats.separators.iter().filter(|family| family.name == "domino").map(|family| family.applied).sum()
}

#[test]
fn points_give_one_optimum() {
    let mut dominoes = 0;
    for seed in 0..6 {
        let variant = if seed % 2 == 0 { Variant::VisitOnce } else { Variant::Revisits };
        dominoes += assert_agreement(&uniform(70, seed).unwrap().instance, variant);
        dominoes += assert_agreement(&clustered(50, 3, seed).unwrap().instance, variant);
    }
    assert!(dominoes > 0);
}

#[test]
fn sparse_graphs_give_one_optimum() {
    let mut dominoes = 0;
    for seed in 0..4 {
        for generated in [road(70, seed), grid(7, 8, 9, seed), warehouse(5, 3, 25, seed)] {
            dominoes += assert_agreement(&generated.unwrap().instance, Variant::Revisits);
        }
    }
    assert!(dominoes > 0);
}
