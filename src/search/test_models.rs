//! Small models for the tests of the search's parts, with the list of all their routes.

use fastrand::Rng;
use gtsp_separators::Point;

use super::bound::{Pass, price};
use super::call::Occasion;
use super::context::Context;
use super::cuts::{Separation, add_best_cuts};
use super::lp::{NodeLp, initial_lp, typical_cost};
use super::primal::Incumbent;
use super::schedule::Stage;
use super::task::Task;
use crate::control::Control;
use crate::distances::Distances;
use crate::formulation::{Endpoints, FlowModel, GraphModel, Link, Solution, Step};
use crate::graph::Arcs;
use crate::highs::LpStatus;
use crate::model::Model;
use crate::strategy::Strategy;
use crate::{Cost, Edge};

pub(super) fn random_tour(rng: &mut Rng, node_count: usize) -> Model {
    let costs: Vec<_> = (0..node_count * node_count).map(|_| rng.i64(0..40)).collect();
    Model::Paths(Distances::from_fn(node_count, |u, v| costs[u as usize * node_count + v as usize]))
}

pub(super) fn random_directed_tour(rng: &mut Rng, stop_count: usize) -> Model {
    // Nearly symmetric costs make the fractional points that strong cuts are for.
    let [lengths, delays] =
        [40, 6].map(|most| Vec::from_iter((0..stop_count * stop_count).map(|_| rng.i64(0..most))));
    let at = |u: u32, v: u32| u as usize * stop_count + v as usize;
    Model::Paths(Distances::directed_from_fn(stop_count, |u, v| {
        lengths[at(u.max(v), u.min(v))] + delays[at(u, v)]
    }))
}

/// A one-way ring of four nodes with three more arcs. One node may be a Steiner node.
fn random_arcs(rng: &mut Rng) -> Model {
    let pairs = (0..4).map(|u| (u, (u + 1) % 4)).chain([(1, 0), (3, 2), (rng.u32(2..4), 1)]);
    let arcs = Arcs::new(4, pairs.map(|(u, v)| Edge { u, v, cost: rng.i64(0..20) }).collect());
    let stops = (0..4).filter(|&node| node != 2 || rng.bool()).collect();
    Model::Flow(FlowModel {
        arcs,
        stops,
        endpoints: Endpoints::Closed,
        visit_once: false,
        required: Vec::new(),
    })
}

/// A ring of six nodes with two chords, some of them Steiner nodes.
fn random_graph(rng: &mut Rng) -> Model {
    let pairs = (0..6).map(|u| (u, (u + 1) % 6)).chain([(0, 3), (1, rng.u32(3..6))]);
    let link = |(u, v)| {
        let once = rng.i64(0..20);
        Link { u, v, once, twice: Some(2 * once) }
    };
    let links = pairs.map(link).collect();
    let stops = (0..6).filter(|&node| node % 5 == 0 || rng.u8(..4) > 0).collect();
    Model::Graph(GraphModel::new(stops, links, false))
}

pub(super) fn small_models() -> impl Iterator<Item = (Rng, Model)> {
    (0..90).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let model = match (seed < 60, rng.bool()) {
            (true, true) => random_tour(&mut rng, 8),
            (true, false) => random_graph(&mut rng),
            (false, true) => random_directed_tour(&mut rng, 7),
            (false, false) => random_arcs(&mut rng),
        };
        (rng, model)
    })
}

/// Cheapest first.
pub(super) fn all_routes(model: &Model) -> Vec<Solution> {
    let candidates: Vec<Vec<Step>> = match model {
        Model::Graph(GraphModel { links, .. }) => {
            let steps = |code: usize| {
                let walked = (0..).zip(links).map(|(digit, link)| (link, code / 3usize.pow(digit) % 3));
                let walked = walked.filter(|&(_, times)| times > 0);
                walked.map(|(&Link { u, v, .. }, times)| Step { u, v, twice: times == 2 }).collect()
            };
            (0..3usize.pow(links.len() as u32)).map(steps).collect()
        }
        Model::Paths(distances) => {
            let mut orders = vec![Vec::from_iter(0..if distances.is_directed() { 2 } else { 3 })];
            for node in orders[0].len() as u32..distances.stop_count() {
                let with_node =
                    |order: &Vec<u32>, place| [&order[..place], &[node], &order[place..]].concat();
                orders = orders
                    .iter()
                    .flat_map(|order| (0..order.len()).map(|place| with_node(order, place)))
                    .collect();
            }
            orders.iter().map(|order| distances.tour_through(order).steps).collect()
        }
        Model::Flow(flow) => {
            let (arcs, base) = (flow.arcs.all(), flow.most_passages() as usize + 1);
            let route = |code: usize| {
                let counts = (0..).map(|digit| code / base.pow(digit) % base);
                flow.route(arcs.iter().zip(counts).flat_map(|(arc, count)| vec![(arc.u, arc.v); count]))
            };
            (0..base.pow(arcs.len() as u32)).filter_map(route).map(|route| route.steps).collect()
        }
    };
    let mut routes: Vec<_> = candidates.into_iter().filter_map(|steps| model.check(steps)).collect();
    routes.sort_by_key(|route| route.cost);
    routes
}

pub(super) fn point_of(context: &Context, route: &Solution) -> Point {
    route.point(context.stops.clone())
}

/// Calls `test` with the first LP of `model`, in which few pairs are listed.
pub(super) fn with_lp(model: &Model, test: impl FnOnce(NodeLp)) {
    with_audited_lp(model, None, test);
}

/// An audit of `route` sets no ceiling here.
pub(super) fn with_audited_lp(model: &Model, route: Option<&Solution>, test: impl FnOnce(NodeLp)) {
    let (strategy, control) = (Strategy::default(), Control::unlimited());
    let task = |audited| Task { audited, ..Task::new(model, &strategy, &control) };
    let snapshot = initial_lp(&task(Some(Solution { steps: Vec::new(), cost: 0 })), None);
    let context = Context::new(&task(route.cloned()), typical_cost(&snapshot));
    test(NodeLp::new(&Context { ceiling: model.costliest_point(), ..context }, snapshot, None).unwrap());
}

/// Solves and prices until the LP is optimal over all edges. Gives each bound proved on the way.
pub(super) fn solve_and_price(lp: &mut NodeLp, target: Cost) -> Vec<Cost> {
    let mut bounds = Vec::new();
    loop {
        let status = lp.solve("price");
        let pass = Pass { status, target, scans: true, eliminates: true, removes_columns: false };
        let priced = price(lp, pass).unwrap();
        bounds.extend(priced.bound);
        if !priced.lacked_columns {
            return bounds;
        }
    }
}

/// Leaves the LP solved, with a few rounds of cuts in it.
pub(super) fn add_cuts(lp: &mut NodeLp) {
    for seed in 0..4 {
        solve_and_price(lp, lp.context.ceiling);
        assert_eq!(lp.solve("cut"), LpStatus::Optimal);
        let point = lp.point();
        let (occasion, incumbent) = (Occasion { seed, ..Occasion::default() }, Incumbent::new(lp.context));
        let found = [Stage::Cheap, Stage::Costly, Stage::Late].map(|stage| {
            Separation::new(lp, &point, &[stage], occasion)
                .map_or(Vec::new(), |due| due.run(&incumbent, &mut lp.stats).unwrap())
        });
        add_best_cuts(lp, found.concat()).unwrap();
    }
    solve_and_price(lp, lp.context.ceiling);
    assert_eq!(lp.solve("cut"), LpStatus::Optimal);
}
