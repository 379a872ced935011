//! The table of costs between stops that Concorde needs. It shares no code with the solver's own
//! distances, so that Concorde's optimum checks those too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering;

use rayon::prelude::*;

use crate::{Cost, Edge, Instance, Interrupt, Network};

/// Beyond this the table takes gigabytes.
const MAX_ROWS: usize = 12_000;
/// Stands for any cost that is too high for Concorde's 32 bits. Two of them still add up.
const TOO_FAR: i32 = i32::MAX / 2;

pub struct StopMatrix {
    /// Rows are origins.
    pub rows: Vec<Vec<i32>>,
    /// How much more the best tour of `rows` costs than the best route.
    pub offset: Cost,
}

impl StopMatrix {
    /// The costs as given, for a route that visits each node once.
    pub fn direct(instance: &Instance) -> Result<Self, String> {
        if instance.stops().len() < instance.node_count() {
            return Err("Concorde cannot visit only some nodes once".into());
        }
        Self::checked(complete_table(instance)?)
    }

    /// After an interrupt the costs are not to be used.
    pub fn shortest_paths(instance: &Instance, interrupt: &Interrupt) -> Result<Self, String> {
        let stops = instance.stops();
        let go_on = || !interrupt.load(Ordering::Relaxed);
        let of_stops = |row: &[i32]| stops.iter().map(|&stop| row[stop as usize]).collect();
        if let Network::Sparse(edges) | Network::Arcs(edges) = instance.network() {
            check_size(stops.len())?;
            let neighbours = neighbours(instance.node_count(), edges, instance.is_directed());
            let sources = stops.par_iter().filter(|_| go_on());
            return Self::checked(sources.map(|&stop| of_stops(&dijkstra(&neighbours, stop))).collect());
        }
        let mut table = complete_table(instance)?;
        for via in (0..table.len()).take_while(|_| go_on()) {
            let onward = table[via].clone();
            table.par_iter_mut().for_each(|row| {
                let first = row[via];
                row.iter_mut().zip(&onward).for_each(|(cost, second)| *cost = (*cost).min(first + second));
            });
        }
        Self::checked(stops.iter().map(|&stop| of_stops(&table[stop as usize])).collect())
    }

    /// The symmetric table for an asymmetric one. Each stop becomes an entry and an
    /// exit at no cost from each other. Every other edge pays a toll above the cost of some route, so that the best
    /// tour takes all those free edges, and goes on from each exit to an entry.
    pub fn doubled(&self) -> Result<Self, String> {
        let count = self.rows.len();
        check_size(2 * count)?;
        let toll = self.nearest_neighbour_cost() + 1;
        let cost = |a: usize, b: usize| match (a.min(b), a.max(b).checked_sub(count)) {
            (entry, exit) if a == b || exit == Some(entry) => 0,
            (entry, Some(exit)) if entry < count => narrow(toll + Cost::from(self.rows[exit][entry])),
            _ => narrow(2 * toll),
        };
        let rows = (0..2 * count).map(|a| (0..2 * count).map(|b| cost(a, b)).collect()).collect();
        Ok(Self { offset: toll * count as Cost, ..Self::checked(rows)? })
    }

    fn nearest_neighbour_cost(&self) -> Cost {
        let (mut waiting, mut here, mut total) = (Vec::from_iter(1..self.rows.len()), 0, 0);
        while let Some(index) = (0..waiting.len()).min_by_key(|&index| self.rows[here][waiting[index]]) {
            let next = waiting.remove(index);
            (here, total) = (next, total + Cost::from(self.rows[here][next]));
        }
        total + Cost::from(self.rows[here][0])
    }

    fn checked(rows: Vec<Vec<i32>>) -> Result<Self, String> {
        if rows.iter().any(|row| row.contains(&TOO_FAR)) {
            return Err("two stops are not connected, or too far apart for Concorde's 32-bit costs".into());
        }
        Ok(Self { rows, offset: 0 })
    }
}

fn check_size(rows: usize) -> Result<(), String> {
    if rows > MAX_ROWS {
        return Err(format!("its matrix would have {rows} rows; the limit is {MAX_ROWS}"));
    }
    Ok(())
}

fn narrow(cost: Cost) -> i32 {
    cost.min(TOO_FAR.into()) as i32
}

fn complete_table(instance: &Instance) -> Result<Vec<Vec<i32>>, String> {
    let cost: &(dyn Fn(u32, u32) -> Cost + Sync) = match instance.network() {
        Network::Matrix(matrix) => &|u, v| matrix.cost(u, v),
        Network::Points(points) => &|u, v| points.cost(u, v),
        Network::Sparse(_) | Network::Arcs(_) => {
            return Err("Concorde needs a complete graph to visit each node once".into());
        }
    };
    check_size(instance.node_count())?;
    let count = instance.node_count() as u32;
    Ok((0..count).into_par_iter().map(|u| (0..count).map(|v| narrow(cost(u, v))).collect()).collect())
}

fn neighbours(node_count: usize, edges: &[Edge], are_arcs: bool) -> Vec<Vec<(u32, i32)>> {
    let mut lists = vec![Vec::new(); node_count];
    for edge in edges {
        lists[edge.u as usize].push((edge.v, narrow(edge.cost)));
        if !are_arcs {
            lists[edge.v as usize].push((edge.u, narrow(edge.cost)));
        }
    }
    lists
}

fn dijkstra(neighbours: &[Vec<(u32, i32)>], source: u32) -> Vec<i32> {
    let mut settled = vec![TOO_FAR; neighbours.len()];
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance < settled[node as usize] {
            settled[node as usize] = distance;
            queue.extend(
                neighbours[node as usize].iter().map(|&(next, cost)| Reverse((distance + cost, next))),
            );
        }
    }
    settled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Matrix, Settings, Variant, solve};

    fn instance(network: Network) -> Instance {
        Instance::new(["a", "b", "c", "d"].map(String::from).into(), network, 0).unwrap()
    }

    fn path(costs: [Cost; 3]) -> Instance {
        instance(Network::Sparse((0..).zip(costs).map(|(u, cost)| Edge { u, v: u + 1, cost }).collect()))
    }

    #[test]
    fn detours_are_taken_in_graphs_and_in_matrices() {
        let cost = |u: u32, v: u32| if u - v == 1 { u.into() } else { Instance::MAX_COST };
        for mut instance in [path([1, 2, 3]), instance(Network::Matrix(Matrix::from_fn(4, cost).unwrap()))] {
            instance.set_stops(vec![0, 2, 3]).unwrap();
            let matrix = StopMatrix::shortest_paths(&instance, &Interrupt::default()).unwrap();
            assert_eq!(matrix.rows, [[0, 3, 6], [3, 0, 3], [6, 3, 0]]);
        }
    }

    #[test]
    fn the_best_tour_of_a_doubled_matrix_is_the_best_route_plus_the_offset() {
        let mut random = fastrand::Rng::with_seed(1);
        let best = |instance: &Instance, variant| {
            let mut settings = Settings::default();
            settings.problem.variant = variant;
            solve(instance, &settings).unwrap().route.unwrap().cost
        };
        for _ in 0..20 {
            let ring = (0..6).map(|u| (u, (u + 1) % 6, 30));
            let chords = (0..8).map(|_| (random.u32(..6), random.u32(..6), random.i32(0..20)));
            let arcs = Instance::from_arcs(ring.chain(chords)).unwrap();
            let doubled =
                StopMatrix::shortest_paths(&arcs, &Interrupt::default()).unwrap().doubled().unwrap();
            let tour = best(&Instance::from_matrix(&doubled.rows).unwrap(), Variant::VisitOnce);
            assert_eq!(tour - doubled.offset, best(&arcs, Variant::Revisits));
        }
    }

    #[test]
    fn costs_beyond_32_bits_are_refused() {
        let refusal = StopMatrix::shortest_paths(&path([600_000_000; 3]), &Interrupt::default()).err();
        assert!(refusal.unwrap().contains("32-bit"));
    }
}
