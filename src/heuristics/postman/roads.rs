//! A flow model as the pairs of nodes that its arcs join, and the flows that balance passes along them.

use fastrand::Rng;
use gtsp_separators::Graph;

use crate::Cost;
use crate::control::Control;
use crate::formulation::{FlowModel, Solution};
use crate::graph::{Channel, Transport, transport};

/// For each road, how often a route takes it from its first node to its second, and back.
pub(super) type Counts = Vec<[u32; 2]>;

/// One of the two directions of a road, or either.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    pub road: u32,
    pub way: Option<usize>,
}

pub(super) struct Roads<'a> {
    pub model: &'a FlowModel,
    pub graph: Graph,
    /// For each road, the cost of each direction that it has.
    pub costs: Vec<[Option<Cost>; 2]>,
    /// The stops at which an open route may start, and end.
    pub ends: [Vec<u32>; 2],
    /// Those from which a flow is sought. They are [`Balance::potentials`], or all zero.
    pub potentials: Vec<Cost>,
    control: &'a Control,
}

/// The cheapest way to make some passes, if those that may go either way may also go half of each.
pub(super) struct Balance {
    /// Of the deadheading.
    counts: Counts,
    /// For each pass, how many of its two halves go back.
    halves_back: Vec<u32>,
    /// In half units. Along no arc does the potential rise by more than the cost.
    pub potentials: Vec<Cost>,
}

impl<'a> Roads<'a> {
    pub fn new(model: &'a FlowModel, control: &'a Control) -> Self {
        let arcs = &model.arcs;
        let firsts = arcs.all().iter().filter(|arc| arc.u < arc.v || arcs.find(arc.v, arc.u).is_none());
        let graph = Graph::new(arcs.node_count(), firsts.map(|arc| (arc.u, arc.v)));
        let costs = graph
            .ends()
            .iter()
            .map(|&(u, v)| [(u, v), (v, u)].map(|(from, to)| Some(arcs.find(from, to)?.cost)));
        let stops = || model.stops.ones().map(|stop| stop as u32).filter(|_| model.depot().is_some());
        let ends = [
            stops().filter(|&stop| model.endpoints.may_start_at(stop)).collect(),
            stops().filter(|&stop| model.endpoints.may_end_at(stop)).collect(),
        ];
        Self {
            model,
            costs: costs.collect(),
            potentials: vec![0; graph.node_count() + 2],
            graph,
            ends,
            control,
        }
    }

    /// The pass along an arc.
    pub fn pass(&self, (from, to): (u32, u32)) -> Option<Pass> {
        let road = self.graph.find_edge(from, to)?;
        Some(Pass { road, way: Some(usize::from(self.graph.ends()[road as usize].0 != from)) })
    }

    pub fn arc(&self, road: u32, way: usize) -> (u32, u32) {
        let (u, v) = self.graph.ends()[road as usize];
        if way == 0 { (u, v) } else { (v, u) }
    }

    /// The directions that `pass` may take, with their costs.
    pub fn ways(&self, Pass { road, way }: Pass) -> impl Iterator<Item = (usize, Cost)> + use<> {
        let costs = self.costs[road as usize];
        (0..2)
            .filter(move |&it| way.is_none_or(|way| way == it))
            .filter_map(move |way| Some((way, costs[way]?)))
    }

    pub fn all(&self) -> impl Iterator<Item = Pass> + use<> {
        (0..self.costs.len() as u32).map(|road| Pass { road, way: None })
    }

    pub fn cost(&self, road: usize, counts: [u32; 2]) -> Cost {
        (0..2).map(|way| Cost::from(counts[way]) * self.costs[road][way].unwrap_or(0)).sum()
    }

    pub fn total_cost(&self, counts: &Counts) -> Cost {
        counts.iter().enumerate().map(|(road, &counts)| self.cost(road, counts)).sum()
    }

    /// If `counts` are a route.
    pub fn route(&self, counts: &Counts) -> Option<Solution> {
        let taken = (0..).zip(counts).flat_map(|(road, counts)| {
            (0..2).flat_map(move |way| std::iter::repeat_n(self.arc(road, way), counts[way] as usize))
        });
        self.model.route_without_depot(taken.collect())
    }

    pub fn counts(&self, route: &Solution) -> Counts {
        let mut counts = vec![[0; 2]; self.costs.len()];
        for Pass { road, way } in
            self.model.arcs_without_depot(&route.steps).into_iter().filter_map(|arc| self.pass(arc))
        {
            counts[road as usize][way.unwrap_or(0)] += 1;
        }
        counts
    }

    /// No pass is halved if every node has an even number of them, and the route is closed. `None` if they cannot all be
    /// made, or a limit is reached.
    pub fn balance(&self, passes: &[Pass]) -> Option<Balance> {
        self.control.go_on()?;
        let open = |(from, to), cost: Cost| Channel { from, to, cost: 2 * cost, capacity: u32::MAX };
        let arcs =
            Vec::from_iter(self.all().flat_map(|pass| self.ways(pass).map(move |way| (pass.road, way))));
        let mut channels =
            Vec::from_iter(arcs.iter().map(|&(road, (way, cost))| open(self.arc(road, way), cost)));
        let (source, sink) = (self.graph.node_count() as u32, self.graph.node_count() as u32 + 1);
        let mut surpluses = vec![0; self.graph.node_count()];
        surpluses.extend([1, -1].map(|surplus| surplus * i32::from(self.model.depot().is_some())));
        // Each pass first goes its cheaper way, and two units of flow against it turn it round.
        let mut firsts = Vec::with_capacity(passes.len());
        for &pass in passes {
            let (way, cost) = self.ways(pass).min_by_key(|&(_, cost)| cost)?;
            let (from, to) = self.arc(pass.road, way);
            surpluses[from as usize] -= 1;
            surpluses[to as usize] += 1;
            let other = self.ways(pass).find(|other| other.0 != way);
            firsts.push((way, other.map(|_| channels.len())));
            channels.extend(other.map(|other| Channel {
                from: to,
                to: from,
                cost: other.1 - cost,
                capacity: 2,
            }));
        }
        channels.extend(self.ends[0].iter().map(|&start| open((source, start), 0)));
        channels.extend(self.ends[1].iter().map(|&end| open((end, sink), 0)));

        let Transport { flows, potentials } =
            transport(&channels, &surpluses, &self.potentials, self.control)?;
        let mut counts = vec![[0; 2]; self.costs.len()];
        arcs.into_iter().zip(&flows).for_each(|((road, (way, _)), &flow)| counts[road as usize][way] = flow);
        let halves_back =
            firsts.into_iter().map(|(way, turn)| turn.map_or(0, |turn| flows[turn]).abs_diff(2 * way as u32));
        Some(Balance { counts, halves_back: halves_back.collect(), potentials })
    }

    /// The cheapest counts with `passes`, each in the direction that it has when they are balanced along with `more`.
    pub fn complete(&self, passes: &[Pass], more: &[Pass], rng: &mut Rng) -> Option<Counts> {
        let all = [passes, more].concat();
        let Balance { mut counts, halves_back, .. } = self.balance(&all)?;
        let ways = Vec::from_iter(halves_back.into_iter().map(|halves| usize::from(halves > rng.u32(..2))));
        all.iter().zip(&ways).for_each(|(pass, &way)| counts[pass.road as usize][way] += 1);
        // A road that is taken both ways may be served in either.
        let oriented = Vec::from_iter(passes.iter().zip(ways).map(|(&Pass { road, way: fixed }, way)| {
            let is_free = fixed.is_none() && !counts[road as usize].contains(&0);
            Pass { road, way: Some(if is_free { rng.usize(..2) } else { way }) }
        }));
        let mut counts = self.balance(&oriented)?.counts;
        oriented.into_iter().for_each(|Pass { road, way }| counts[road as usize][way.unwrap_or(0)] += 1);
        Some(counts)
    }
}
