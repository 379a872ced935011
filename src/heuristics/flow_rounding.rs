//! Turns the LP point of a directed model into a tour: it is rounded to cycles that visit every stop, and those are
//! patched together.

use fastrand::Rng;
use gtsp_separators::directed::{arc_of, runs_from};
use gtsp_separators::{DisjointSets, Point};

use super::tour::{Candidates, Costs, Start, patched};
use crate::formulation::{Step, euler_walk};

/// A value this close to a whole number is one.
const WHOLE: f64 = 1e-6;
/// Roundings agree wherever the point is integral, so this share of a population is left to greedy tours.
const GREEDY_SHARE: f64 = 0.2;
/// The work of a start, for each edge of the point.
const WORK_PER_EDGE: i64 = 30;

/// `number` gives the tour's number for each place of the point that it has.
pub(super) fn rounded_start(
    point: &Point,
    number: impl Fn(u32) -> Option<u32>,
    costs: &impl Costs,
    candidates: &Candidates,
    rng: &mut Rng,
) -> Option<Start> {
    if rng.f64() < GREEDY_SHARE {
        return None;
    }
    let passages = point.edges().iter().zip(rounded(point, rng)).filter_map(|(edge, count)| {
        let arc = arc_of(edge.u, edge.v).filter(|(from, to)| from != to)?;
        Some(std::iter::repeat_n(Step::once(arc), count.round() as usize))
    });
    let (mut steps, hub) = (Vec::from_iter(passages.flatten()), point.node_count() as u32 / 2);
    rng.shuffle(&mut steps);
    // One walk goes through all components, and comes back to a made-up hub between them.
    let mut components = DisjointSets::new(hub as usize);
    steps.iter().for_each(|step| _ = components.union(step.u, step.v));
    let roots = (0..hub).filter(|&place| components.find(place) == place);
    steps.extend(roots.flat_map(|root| [(hub, root), (root, hub)]).map(Step::once));
    let walk = euler_walk(hub as usize + 1, &steps, hub, true);

    let mut is_visited = vec![false; costs.node_count() / 2];
    let first_visits = |part: &[u32]| {
        let stops = part.iter().filter_map(|&place| number(place));
        Vec::from_iter(stops.filter(|&stop| !std::mem::replace(&mut is_visited[stop as usize], true)))
    };
    let mut cycles = Vec::from_iter(walk.split(|&place| place == hub).map(first_visits));
    // Only the LP's rounding errors can leave a stop out.
    cycles.extend((0..).zip(is_visited).filter(|&(_, is_visited)| !is_visited).map(|(stop, _)| vec![stop]));
    Some(Start::rough(patched(&cycles, costs, candidates), WORK_PER_EDGE * point.edges().len() as i64))
}

/// Rounds each value up or down, with the right expectation, so that every node stays balanced. It shifts flow
/// around a cycle of fractional edges until one of them is whole, again and again (Gandhi and others 2006).
fn rounded(point: &Point, rng: &mut Rng) -> Vec<f64> {
    let mut values = Vec::from_iter(point.edges().iter().map(|edge| edge.y));
    let is_fractional = |value: f64| (value - value.round()).abs() > WHOLE;
    let mut place_on_path = vec![usize::MAX; point.node_count()];
    for first in 0..point.node_count() as u32 {
        // Each node of the path, with the edge that leaves it and whether flow along the path raises that.
        let (mut path, mut node) = (Vec::<(u32, usize, bool)>::new(), first);
        loop {
            let arrival = path.last().map(|step| step.1);
            let incident = point.graph().incident(node).iter().map(|&(to, edge)| (to, edge as usize));
            let onward = incident.filter(|&(_, edge)| Some(edge) != arrival && is_fractional(values[edge]));
            let keep = match onward.clone().nth(rng.usize(..onward.count().max(1))) {
                None if path.is_empty() => break,
                // Only rounding noise leaves a node with one fractional edge.
                None => {
                    arrival.into_iter().for_each(|edge| values[edge] = values[edge].round());
                    path.len() - 1
                }
                Some((to, edge)) => {
                    place_on_path[node as usize] = path.len();
                    path.push((node, edge, runs_from(node, to)));
                    node = to;
                    let start = place_on_path[to as usize];
                    let Some(cycle) = path.get(start..) else { continue };
                    let room = |along: bool| {
                        let rooms = cycle.iter().map(|&(_, edge, rises)| {
                            if rises == along { 1.0 - values[edge].fract() } else { values[edge].fract() }
                        });
                        rooms.fold(1.0, f64::min)
                    };
                    let (along, against) = (room(true), room(false));
                    let shift = if rng.f64() * (along + against) < against { along } else { -against };
                    cycle
                        .iter()
                        .for_each(|&(_, edge, rises)| values[edge] += if rises { shift } else { -shift });
                    start
                }
            };
            node = path[keep].0;
            path.drain(keep..).for_each(|(left, ..)| place_on_path[left as usize] = usize::MAX);
        }
    }
    values
}
