//! Easy kinds of instance that tempt a solver into quadratic work. The tests of limits include this file too.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::{Edge, Ends, Instance, Matrix, Metric, Network, Points, Problem, Variant};

/// A matrix has no more rows than this, whatever the size asked for.
const MAX_MATRIX_NODES: u32 = 5000;
const MAX_PLAIN_COMPLETE_NODES: usize = 3000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Random points on a line, with revisits.
    Line,
    EvenLine,
    /// Three rows of points, far apart.
    Rows,
    Circle,
    OneWayStar,
    /// With an open route.
    OneWayPath,
    /// Every edge is required, as in the next two.
    Wheel,
    /// Its spokes have unequal costs out and back, and its rim is one-way.
    WindyWheel,
    ThreeHubs,
    /// A matrix of jobs that each end near where they start.
    Crane,
    /// A matrix whose two directions differ in the last digit.
    Noisy,
}

pub struct Case {
    pub instance: Instance,
    pub problem: Problem,
}

impl Kind {
    pub const ALL: [Self; 11] = [
        Self::Line,
        Self::EvenLine,
        Self::Rows,
        Self::Circle,
        Self::OneWayStar,
        Self::OneWayPath,
        Self::Wheel,
        Self::WindyWheel,
        Self::ThreeHubs,
        Self::Crane,
        Self::Noisy,
    ];

    pub fn case(self, size: u32) -> Case {
        let size = if matches!(self, Self::Crane | Self::Noisy) { size.min(MAX_MATRIX_NODES) } else { size };
        let names = (0..size).map(|node| node.to_string()).collect();
        let mut instance = Instance::new(names, self.network(size), 0).expect("the network is sound");
        let mut problem = Problem::default();
        match self {
            Self::Line | Self::OneWayStar => {}
            Self::OneWayPath => problem.ends = Ends::Open,
            Self::Wheel | Self::WindyWheel | Self::ThreeHubs => {
                instance.set_required(instance.streets()).expect("the streets are its own");
            }
            _ => problem.variant = Variant::VisitOnce,
        }
        Case { instance, problem }
    }

    fn network(self, size: u32) -> Network {
        let mut rng = Rng::with_seed(1);
        let nodes = 0..size;
        let spokes = || (1..size).map(|node| (0, node));
        let spokes_back = || spokes().map(|(hub, node)| (node, hub));
        let rim = || (1..size).map(|node| (node, node % (size - 1) + 1));
        match self {
            Self::Line => points(nodes.map(|_| (f64::from(rng.u32(..1_000_000)), 0.0))),
            Self::EvenLine => points(nodes.map(|node| (f64::from(10 * node), 0.0))),
            Self::Rows => points(nodes.map(|node| (f64::from(node / 3 * 100), f64::from(node % 3 * 1500)))),
            Self::Circle => {
                points(nodes.map(|_| (TAU * rng.f64()).sin_cos()).map(|(y, x)| (1e8 * x, 1e8 * y)))
            }
            Self::OneWayStar => Network::Arcs(with_costs(spokes().chain(spokes_back()))),
            Self::OneWayPath => Network::Arcs(with_costs((1..size).map(|node| (node - 1, node)))),
            Self::Wheel => Network::Sparse(with_costs(spokes().chain(rim()))),
            Self::WindyWheel => Network::Arcs(with_costs(spokes().chain(spokes_back()).chain(rim()))),
            Self::ThreeHubs => {
                Network::Sparse(with_costs((3..size).flat_map(|node| [0, 1, 2].map(|hub| (hub, node)))))
            }
            Self::Crane => matrix(size, 30_000.0),
            Self::Noisy => matrix(size, 0.2),
        }
    }
}

impl Case {
    pub fn allows_plain_method(&self) -> bool {
        let is_listed = matches!(self.instance.network(), Network::Sparse(_));
        !self.instance.is_directed() && (is_listed || self.instance.node_count() <= MAX_PLAIN_COMPLETE_NODES)
    }
}

fn points(places: impl Iterator<Item = (f64, f64)>) -> Network {
    let places = places.map(|(x, y)| [x.round(), y.round(), 0.0]).collect();
    Network::Points(Points::new(places, Metric::Euclidean).expect("the points are finite"))
}

fn with_costs(pairs: impl Iterator<Item = (u32, u32)>) -> Vec<Edge> {
    let mut rng = Rng::with_seed(1);
    pairs.map(|(u, v)| Edge { u, v, cost: rng.i64(1..=100) }).collect()
}

/// Each job ends up to `drift` from its start, along either axis.
fn matrix(size: u32, drift: f64) -> Network {
    let mut rng = Rng::with_seed(1);
    let starts = Vec::from_iter((0..size).map(|_| [1e6 * rng.f64(), 1e6 * rng.f64()]));
    let ends =
        Vec::from_iter(starts.iter().map(|start| start.map(|axis| axis + drift * (2.0 * rng.f64() - 1.0))));
    let cost = |from: u32, to: u32| {
        let ([x, y], [next_x, next_y]) = (ends[from as usize], starts[to as usize]);
        (x - next_x).hypot(y - next_y) as i64
    };
    Network::Matrix(Matrix::directed_from_fn(size as usize, cost).expect("the costs are small"))
}
