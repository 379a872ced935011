//! Lays the required edges over the graph in which a route deadheads.
//!
//! A route walks each required edge once, to serve it. All its other steps are *deadheading*, which may as well follow
//! shortest paths between stops, and so survives every reduction that keeps those. The services between two nodes join them
//! and add a fixed cost, and one more passage between the two changes their parity. So together they are one link.

use rayon::prelude::*;

use crate::Cost;
use crate::formulation::{GraphModel, Link, Service, Times};

pub(crate) struct RequiredLinks {
    /// The links of the deadheading graph, and then one for each pair that has services but no such link.
    pub model: GraphModel,
    /// What the services cost whose two ends are one node.
    pub paid: Cost,
    /// How the services alone walk each link.
    served: Vec<Times>,
    /// For each link of the second kind, its cheapest service, which is also the way to deadhead on it.
    repeatable: Vec<Service>,
}

impl RequiredLinks {
    /// `node_of` gives the stop of `deadheading` for an end of a service.
    pub fn new(deadheading: &GraphModel, services: &[Service], node_of: impl Fn(u32) -> u32) -> Self {
        let pair = |u: u32, v: u32| (u.min(v), u.max(v));
        let mut sorted = Vec::from_iter(services.iter().map(|it| (pair(node_of(it.u), node_of(it.v)), *it)));
        sorted.par_sort_by_key(|&(pair, service)| (pair, service.out));
        let graph = deadheading.adjacency();
        let (model, served) = (deadheading.clone(), vec![Times::Never; deadheading.links.len()]);
        let mut laid = Self { model, paid: 0, served, repeatable: Vec::new() };
        for parallel in sorted.chunk_by(|a, b| a.0 == b.0) {
            let (((u, v), cheapest), total) =
                (parallel[0], parallel.iter().map(|(_, it)| it.out).sum::<Cost>());
            if u == v {
                laid.paid += total;
                continue;
            }
            let index = graph.find_edge(u, v).map(|link| link as usize).unwrap_or_else(|| {
                laid.model.links.push(Link { u, v, once: cheapest.out, twice: None });
                laid.served.push(Times::Never);
                laid.repeatable.push(cheapest);
                laid.served.len() - 1
            });
            let link = &mut laid.model.links[index];
            (laid.served[index], link.once, link.twice) = match parallel.len() % 2 {
                1 => (Times::Once, total, Some(total + link.once)),
                _ => (Times::Twice, total + link.once, Some(total)),
            };
            laid.model.required.grow_and_insert(index);
        }
        laid
    }

    /// The route of the model that makes all services and this `deadheading`.
    pub fn route(&self, deadheading: &[Times]) -> Vec<Times> {
        let with = |(index, &served): (usize, &Times)| match (served, deadheading.get(index)) {
            (Times::Never, Some(&times)) => times,
            (_, Some(Times::Once)) => served.once_more(),
            _ => served,
        };
        self.served.iter().enumerate().map(with).collect()
    }

    /// The deadheading of a `route` of the model: on the deadheading graph, and along services.
    pub fn deadheading(&self, route: &[Times]) -> (Vec<Times>, Vec<Service>) {
        let without = |(&served, &times): (&Times, &Times)| match served {
            Times::Never => times,
            _ if times == served => Times::Never,
            _ => Times::Once,
        };
        let mut times = Vec::from_iter(self.served.iter().zip(route).map(without));
        let repeats = times.split_off(times.len() - self.repeatable.len()).into_iter().zip(&self.repeatable);
        (times, repeats.filter_map(|(times, &service)| (times == Times::Once).then_some(service)).collect())
    }
}
