//! Hashes that tie a checkpoint, or a rank, to what it was made from. They are stored, so they must never change.

use serde::{Deserialize, Serialize};

use crate::model::Model;
use crate::{Edge, Ends, Instance, Metric, Network, Problem, Variant, View};

/// Unlike the standard hashers, this is the same on every machine and in every release.
#[derive(Default)]
struct Digest(u64);

impl Digest {
    fn add(&mut self, words: impl IntoIterator<Item = u64>) {
        for word in words {
            let mixed = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            self.0 = mixed ^ (mixed >> 29);
        }
    }

    fn of(words: impl IntoIterator<Item = u64>) -> u64 {
        let mut digest = Self::default();
        digest.add(words);
        digest.0
    }
}

/// What was asked, in parts, so that a refusal can name the one that differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    network: u64,
    stops: u64,
    problem: u64,
    method: u64,
}

impl Fingerprint {
    pub fn new(instance: &Instance, problem: Problem, plain: bool, view: View) -> Self {
        Self {
            network: of_network(instance, instance.network().stored_edges()),
            stops: of_demands(instance),
            problem: of_problem(problem),
            method: of_method(plain, view),
        }
    }

    pub fn with_method(self, plain: bool, view: View) -> Self {
        Self { method: of_method(plain, view), ..self }
    }

    /// The fingerprint that the same files had in gtsp 0.1.0, if that rounded their costs more
    /// coarsely because of a placeholder among them.
    pub fn with_coarse_costs(self, instance: &Instance) -> Option<Self> {
        let edges = Vec::from_iter(instance.network().stored_edges());
        let costs = instance.coarse_costs(&edges)?;
        let edges = edges.into_iter().zip(costs).map(|(edge, cost)| Edge { cost, ..edge });
        Some(Self { network: of_network(instance, edges), ..self })
    }

    /// How `other` differs, if it does.
    pub fn difference(&self, other: &Self) -> Option<&'static str> {
        let parts = [
            (self.network != other.network, "another instance: its nodes, edges or costs differ"),
            (self.stops != other.stops, "another instance: its stops or required edges differ"),
            (self.problem != other.problem, "another problem: the variant, the start or the end differs"),
            (self.method != other.method, "another method: `plain` or `view` differs"),
        ];
        parts.into_iter().find_map(|(differs, how)| differs.then_some(how))
    }
}

/// Of the network and the stops together.
pub(crate) fn of_instance(instance: &Instance) -> u64 {
    let Fingerprint { network, stops, .. } =
        Fingerprint::new(instance, Problem::default(), false, View::Auto);
    Digest::of([network, stops])
}

/// Of the stops, and then of the required streets, each after a word that is no stop.
fn of_demands(instance: &Instance) -> u64 {
    let streets = instance
        .required()
        .iter()
        .flat_map(|street| [u64::MAX].into_iter().chain(street.edges().map(u64::from)));
    Digest::of(instance.stops().iter().map(|&stop| stop.into()).chain(streets))
}

fn of_network(instance: &Instance, edges: impl Iterator<Item = Edge>) -> u64 {
    let (mut digest, count) = (Digest::default(), instance.node_count() as u32);
    match instance.network() {
        Network::Sparse(_) | Network::Arcs(_) => {
            digest.add([if instance.is_directed() { 3 } else { 0 }, count.into()]);
            digest.add(edges.flat_map(|edge| [edge.u.into(), edge.v.into(), edge.cost as u64]));
        }
        Network::Matrix(_) => {
            digest.add([if instance.is_directed() { 4 } else { 1 }, count.into()]);
            digest.add(edges.map(|edge| edge.cost as u64));
        }
        Network::Points(points) => {
            digest.add([2, count.into()]);
            digest.add(match points.metric() {
                Metric::Euclidean => [0, 0],
                Metric::EuclideanCeiling => [1, 0],
                Metric::Manhattan => [2, 0],
                Metric::Maximum => [3, 0],
                Metric::PseudoEuclidean => [4, 0],
                Metric::TsplibGeo => [5, 0],
                Metric::GreatCircle { radius } => [6, radius.to_bits()],
            });
            digest.add(points.coordinates().iter().flatten().map(|value| value.to_bits()));
        }
    }
    digest.0
}

fn of_problem(Problem { variant, start, ends }: Problem) -> u64 {
    let variant = match variant {
        Variant::Revisits => 0,
        Variant::NoDoubling => 1,
        Variant::VisitOnce => 2,
    };
    let ends = match ends {
        Ends::Closed => 0,
        Ends::Open => 1,
        Ends::At(end) => 2 + u64::from(end),
    };
    Digest::of([variant, start.map_or(u64::MAX, u64::from), ends])
}

fn of_method(plain: bool, view: View) -> u64 {
    let view = match view {
        View::Auto => 0,
        View::Graph => 1,
        View::Paths => 2,
    };
    Digest::of([plain.into(), view])
}

/// Tells the models of one instance apart. `place` says where in the solve the model stands.
pub(crate) fn of_model(model: &Model, place: &[u64]) -> u64 {
    let (mut digest, count) = (Digest::default(), model.node_count() as u32);
    digest.add(place.iter().copied().chain([count.into()]));
    match model {
        Model::Graph(graph) => {
            digest.add([u64::from(graph.visit_once)].into_iter().chain(graph.stop_nodes().map(u64::from)));
            for link in &graph.links {
                digest.add([link.u.into(), link.v.into(), link.once as u64, link.twice.unwrap_or(-1) as u64]);
            }
        }
        Model::Flow(flow) => {
            digest.add([3].into_iter().chain(flow.stop_places().map(u64::from)));
            digest.add(flow.links().iter().flat_map(|link| [link.u.into(), link.v.into(), link.once as u64]));
            digest.add(
                flow.required.iter().flat_map(|it| [it.from.into(), it.to.into(), it.is_two_way.into()]),
            );
        }
        // The instance fixes the costs, so a few for each node are enough to fix the numbering.
        Model::Paths(distances) => {
            digest.add([2]);
            for step in (0..32).map(|power| 1 << power).take_while(|&step| step < count) {
                digest.add((0..count).map(|u| distances.direct(u, (u + step) % count) as u64));
            }
        }
    }
    digest.0
}
