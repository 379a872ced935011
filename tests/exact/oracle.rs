//! Optima by exhaustive search, straight from the definitions.

use graphical_tsp::{Cost, Edge, Ends, Instance, Network, Problem, Variant};

const NONE: Cost = Cost::MAX / 4;

/// `None` if there is no route.
pub fn optimum(instance: &Instance, problem: &Problem) -> Option<Cost> {
    let end = if let Ends::At(end) = problem.ends { Some(end) } else { None };
    let mut stops: Vec<_> = instance.stops().iter().copied().chain(problem.start).chain(end).collect();
    stops.sort_unstable();
    stops.dedup();
    if stops.len() == 1 {
        return Some(0);
    }
    let is_closed = problem.ends == Ends::Closed || (end.is_some() && end == problem.start);
    let fixed = (!is_closed).then_some((problem.start, end));
    let best = match problem.variant {
        Variant::NoDoubling => cheapest_trail(instance, fixed),
        variant => held_karp(&costs(instance, variant == Variant::Revisits), &stops, fixed),
    };
    (best < NONE).then_some(best)
}

pub fn edges(instance: &Instance) -> Vec<Edge> {
    let count = instance.node_count() as u32;
    let pairs = (0..count).flat_map(|u| (0..count).map(move |v| (u, v)));
    let pairs = pairs.filter(|(u, v)| if instance.is_directed() { u != v } else { v < u });
    match instance.network() {
        Network::Sparse(edges) | Network::Arcs(edges) => {
            edges.iter().copied().filter(|edge| edge.u != edge.v).collect()
        }
        Network::Matrix(matrix) => pairs.map(|(u, v)| Edge { u, v, cost: matrix.cost(u, v) }).collect(),
        Network::Points(points) => pairs.map(|(u, v)| Edge { u, v, cost: points.cost(u, v) }).collect(),
        _ => unreachable!("no other network is generated"),
    }
}

fn costs(instance: &Instance, by_paths: bool) -> Vec<Vec<Cost>> {
    let count = instance.node_count();
    let mut costs = vec![vec![NONE; count]; count];
    for edge in edges(instance) {
        let (u, v) = (edge.u as usize, edge.v as usize);
        costs[u][v] = costs[u][v].min(edge.cost);
        if !instance.is_directed() {
            costs[v][u] = costs[u][v];
        }
    }
    for via in (0..count).filter(|_| by_paths) {
        for (u, v) in (0..count).flat_map(|u| (0..count).map(move |v| (u, v))) {
            costs[u][v] = costs[u][v].min(costs[u][via] + costs[via][v]);
        }
    }
    costs
}

/// The start and the end of an open route, where they are fixed; `None` for a closed route.
type Fixed = Option<(Option<u32>, Option<u32>)>;

fn held_karp(costs: &[Vec<Cost>], stops: &[u32], fixed: Fixed) -> Cost {
    let count = stops.len();
    let cost = |a: usize, b: usize| costs[stops[a] as usize][stops[b] as usize];
    let (start, end) = fixed.unwrap_or((Some(stops[0]), None));
    let allows = |wanted: Option<u32>, index: usize| wanted.is_none_or(|node| node == stops[index]);
    let mut best = vec![NONE; count << count];
    (0..count).filter(|&first| allows(start, first)).for_each(|first| best[(count << first) + first] = 0);
    for (set, last) in (1..1usize << count).flat_map(|set| (0..count).map(move |last| (set, last))) {
        let so_far = best[set * count + last];
        for next in (0..count).filter(|next| so_far < NONE && set >> next & 1 == 0) {
            let known = &mut best[(set | 1 << next) * count + next];
            *known = (*known).min(so_far + cost(last, next));
        }
    }
    let whole = &best[best.len() - count..];
    let finish = |last: usize| whole[last] + if fixed.is_none() { cost(last, 0) } else { 0 };
    (0..count).filter(|&last| allows(end, last)).map(finish).min().unwrap()
}

/// Tries every set of edges.
fn cheapest_trail(instance: &Instance, fixed: Fixed) -> Cost {
    let (edges, all) = (edges(instance), (1u32 << instance.node_count()) - 1);
    let ends = |edge: &Edge| 1u32 << edge.u | 1 << edge.v;
    let (mut best, mut odd, mut cost) = (NONE, 0, 0);
    for turn in 1..1u32 << edges.len() {
        let (set, flipped) = (turn ^ turn >> 1, turn.trailing_zeros() as usize);
        odd ^= ends(&edges[flipped]);
        cost += if set >> flipped & 1 == 1 { edges[flipped].cost } else { -edges[flipped].cost };
        let is_end = |node: Option<u32>| node.is_none_or(|node| odd >> node & 1 == 1);
        let fits = match fixed {
            None => odd == 0,
            Some((start, end)) if odd == 0 => start.is_none() || end.is_none(),
            Some((start, end)) => odd.count_ones() == 2 && is_end(start) && is_end(end),
        };
        if fits && cost < best {
            let chosen = || edges.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1);
            let grow = |reached| {
                chosen()
                    .fold(reached, |to, (_, edge)| if to & ends(edge) != 0 { to | ends(edge) } else { to })
            };
            if (0..instance.node_count()).fold(1, |reached, _| grow(reached)) == all {
                best = cost;
            }
        }
    }
    best
}
