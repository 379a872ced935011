//! Deliberate faults, and the checks that must notice them.

use std::sync::Arc;

use gtsp_separators::{Cut, NodeSet, SetTerm, Weight};

use super::audit;
use super::branch::Subproblem;
use super::cuts::add_best_cuts;
use super::lp::{NodeLp, Row};
use super::test_models::*;
use super::tree::Tree;
use crate::distances::Distances;
use crate::formulation::{Link, Solution, Step};
use crate::model::Model;
use crate::search::disjunction::Disjunction;
use crate::{Cost, Error};

/// `x(δ({0, 1, 2})) >= 6`, as if a built-in family had found it. Few good tours obey it.
fn wrong_cut() -> Row {
    let term = SetTerm { set: NodeSet::new(8, 0..3), weight: Weight::X };
    Row::new(Arc::new(Cut::linear(vec![term], Vec::new(), 6)), Some(0))
}

fn solve_with_wrong_cut(mut lp: NodeLp, incumbent: Option<Solution>) -> Result<(), Error> {
    lp.add_row(wrong_cut()).unwrap();
    let mut tree = Tree::new(lp.context);
    tree.offer(incumbent, "start");
    tree.solve(&Subproblem::root(0, lp.snapshot())).map(drop)
}

/// Eight nodes along a line, and their best tour.
fn line() -> (Model, Solution) {
    let model = Model::Paths(Distances::from_fn(8, |u, v| 10 * Cost::from(u - v)));
    let best = all_routes(&model).swap_remove(0);
    (model, best)
}

#[track_caller]
fn assert_internal(result: Result<(), Error>, cause: &str) {
    assert!(matches!(&result, Err(Error::Internal(message)) if message.contains(cause)), "{result:?}");
}

#[test]
fn a_bound_above_the_incumbent_is_an_error() {
    let (model, best) = line();
    with_lp(&model, |mut lp| {
        let missing = best.steps.iter().filter(|step| lp.domain.find(step.u, step.v, false).is_none());
        let links = missing.map(|&Step { u, v, .. }| Link {
            u,
            v,
            once: 10 * Cost::from(u.abs_diff(v)),
            twice: None,
        });
        lp.domain.extend(links.collect(), false);
        assert_internal(solve_with_wrong_cut(lp, Some(best)), "a route of cost 140 refutes the proved bound");
    });
}

#[test]
fn the_audit_names_a_wrong_cut_bound_elimination_and_prune() {
    let (model, best) = line();
    with_audited_lp(&model, Some(&best), |lp| assert_internal(solve_with_wrong_cut(lp, None), "a bound"));
    with_audited_lp(&model, Some(&best), |mut lp| {
        let (context, tree) = (lp.context, Tree::new(lp.context));
        assert_internal(audit::check_cuts(context, 140, &[wrong_cut()]), "a cut of \"subtour\"");

        let Step { u, v, .. } = *best.steps.iter().find(|step| step.u.abs_diff(step.v) == 1).unwrap();
        let side = |up: bool, bound| {
            let disjunction = Disjunction::Variable { u, v, twice: false, most: 0 };
            Subproblem::root(bound, lp.snapshot()).children(&disjunction)[usize::from(up)].clone()
        };
        let check = |open: &[Subproblem]| audit::check_tree(context, tree.incumbent(), open.iter());
        check(&[side(false, 0), side(true, 140)]).unwrap();
        assert_internal(check(&[side(false, 0)]), "a prune");
        assert_internal(check(&[side(true, 141)]), "a prune");

        let route = audit::route_within(&lp, 140).unwrap();
        audit::check_pricing(route, &lp, Some(140)).unwrap();
        lp.restrict(lp.domain.find(u, v, false).unwrap(), [0, 0]).unwrap();
        assert_internal(audit::check_pricing(route, &lp, Some(140)), "an elimination");
    });
}

#[test]
fn a_row_that_the_lp_has_is_not_added_again() {
    with_lp(&line().0, |mut lp| {
        lp.solve("price");
        for added in [1, 0] {
            assert_eq!(add_best_cuts(&mut lp, vec![wrong_cut(), wrong_cut()]).unwrap().len(), added);
        }
    });
}
