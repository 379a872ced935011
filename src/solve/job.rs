//! What every stage of one solve shares, and how a stage hands in its result.

use tracing::span::EnteredSpan;

use super::answer::{Answer, Found};
use super::known::Known;
use super::progress::ProgressAggregator;
use super::request::Request;
use crate::checkpoint::Checkpointer;
use crate::control::Control;
use crate::formulation::{Endpoints, Step, euler_walk, odd_nodes};
use crate::proof::ProofWriter;
use crate::{Cost, Ends, Error, Instance, Network, Route, Settings, View, check_route};

/// The listed edges from which an instance is of middle size. With fewer, even work that is quadratic is soon done.
const MIDDLE_LIST: usize = 2000;
/// The edges of a large instance, if they are listed and if not.
const LARGE_LIST: usize = 50_000;
const LARGE_TABLE: usize = 3_000_000;

/// Says what a limit does to the stages without which a search gives no route.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    /// They are finished.
    Small,
    /// They get some [grace](Control::with_grace), and there is a first route to fall back on.
    Middle,
    /// They end at once, with that route.
    Large,
}

impl Size {
    pub fn of(instance: &Instance, settings: &Settings) -> Self {
        let (middle, large) = if lists_edges(instance, settings) {
            (MIDDLE_LIST, LARGE_LIST)
        } else {
            (LARGE_TABLE, LARGE_TABLE)
        };
        match edge_count(instance) {
            count if count >= large => Self::Large,
            count if count >= middle => Self::Middle,
            _ => Self::Small,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    pub request: &'a Request,
    /// The route of an audit, at its cost in `instance`.
    pub audited: Option<&'a Route>,
    /// The request's, unless relaxed costs have lost their directions.
    pub view: View,
    pub control: &'a Control,
    pub size: Size,
    /// The limits of the stages without which a search gives no route, which depend on the [`Size`].
    pub strict: &'a Control,
    /// The limits of making a first route, and of turning the best into a walk.
    pub grace: &'a Control,
    pub progress: &'a ProgressAggregator<'a>,
    pub checkpointer: Option<&'a Checkpointer<'a>>,
    pub proof: Option<&'a ProofWriter>,
}

impl Job<'_> {
    /// Whether a sparse graph is neither simplified nor split into blocks.
    pub fn keeps_graph_whole(&self) -> bool {
        self.settings.plain || self.proof.is_some()
    }

    /// Whether the run goes on from a checkpoint.
    pub fn is_resumed(&self) -> bool {
        self.checkpointer.is_some_and(Checkpointer::is_resumed)
    }

    /// The routes that are known so far.
    pub fn known_routes<'a>(&'a self, found: &'a Found) -> Known<&'a Route> {
        Known { start: found.route.as_ref(), audited: self.audited.map(|route| (route, route.cost)) }
    }

    /// Their walks.
    pub fn known<'a>(&'a self, found: &'a Found) -> Known<&'a [u32]> {
        self.known_routes(found).map(|route| &route.walk[..])
    }

    /// Whether no further stage is needed, or allowed.
    pub fn is_over(&self, found: &Found) -> bool {
        found.bound.is_none() || found.is_within(self.settings.gap_percent) || self.control.should_stop()
    }

    /// Checks an answer to the problem asked, in the instance's nodes, and takes it in.
    pub fn accept(&self, answer: Answer<Vec<Step>>, found: &mut Found) -> Result<(), Error> {
        let checked = answer.route.map(|steps| {
            let _phase = phase("route");
            self.check(&self.walk(&steps))
        });
        self.merge(Found { route: checked.transpose()?, bound: answer.bound, stats: answer.stats }, found);
        Ok(())
    }

    /// Likewise for an order of stops in a complete graph, which `complete` makes a walk through all. Returns its cost.
    pub fn accept_order(
        &self,
        mut order: Vec<u32>,
        complete: impl FnOnce(Vec<u32>) -> Vec<u32>,
        found: &mut Found,
    ) -> Result<Cost, Error> {
        order.extend(order.first().copied().filter(|_| self.request.endpoints == Endpoints::Closed));
        self.accept_walk(complete(order), found)
    }

    /// Likewise for a walk between the request's endpoints.
    pub fn accept_walk(&self, mut walk: Vec<u32>, found: &mut Found) -> Result<Cost, Error> {
        let problem = self.settings.problem;
        let end = if let Ends::At(end) = problem.ends { Some(end) } else { None };
        if self.request.endpoints == Endpoints::Closed {
            let start = problem.start.or(end).unwrap_or(self.home());
            let place = walk.iter().position(|&node| node == start).unwrap_or(0);
            walk.pop();
            walk.rotate_left(place);
            walk.push(start);
        } else if problem.start.is_none()
            && end.is_some_and(|end| self.request.endpoints == Endpoints::From(end))
        {
            walk.reverse();
        }
        let route = self.check(&walk)?;
        let cost = route.cost;
        self.merge(Found { route: Some(route), ..Found::unknown() }, found);
        Ok(cost)
    }

    /// Where a closed route starts if the problem does not say.
    fn home(&self) -> u32 {
        self.instance
            .stops()
            .first()
            .copied()
            .unwrap_or_else(|| self.request.stops.minimum().unwrap_or(0) as u32)
    }

    pub fn check(&self, walk: &[u32]) -> Result<Route, Error> {
        check_route(self.instance, &self.settings.problem, walk)
            .map_err(|fault| Error::Internal(format!("the route found is not valid: {fault}")))
    }

    /// Keeps the better route and the higher bound.
    pub fn merge(&self, new: Found, found: &mut Found) {
        if let Some(route) = new.route
            && found.cost().is_none_or(|cost| route.cost < cost)
        {
            if let Some(checkpointer) = self.checkpointer {
                checkpointer.keep_walk(&route.walk);
            }
            found.route = Some(route);
        }
        found.bound = found.bound.zip(new.bound).map(|(old, new)| old.max(new));
        found.stats.absorb(&new.stats);
        self.progress.record(found);
    }

    /// The walk along `steps`, in the direction that the problem asks for.
    pub fn walk(&self, steps: &[Step]) -> Vec<u32> {
        let (problem, node_count) = (self.settings.problem, self.instance.node_count());
        let end = if let Ends::At(end) = problem.ends { Some(end) } else { None };
        let is_directed = self.instance.is_directed();
        let is_start = |&node: &u32| match is_directed {
            true => {
                steps.iter().map(|step| i64::from(step.u == node) - i64::from(step.v == node)).sum::<i64>()
                    > 0
            }
            false => Some(node) != end,
        };
        let start = problem.start.or(odd_nodes(node_count, steps).find(is_start)).or(end);
        euler_walk(node_count, steps, start.unwrap_or(self.home()), is_directed)
    }
}

/// Whether the instance is solved as a list of its edges, even if it is complete.
pub(super) fn lists_edges(instance: &Instance, settings: &Settings) -> bool {
    matches!(instance.network(), Network::Sparse(_) | Network::Arcs(_))
        || settings.plain
        || settings.view == View::Graph
}

pub(super) fn edge_count(instance: &Instance) -> usize {
    match instance.network() {
        Network::Sparse(edges) | Network::Arcs(edges) => edges.len(),
        Network::Matrix(_) | Network::Points(_) => instance.node_count().pow(2) / 2,
    }
}

/// Marks a phase in the trace, for as long as the result lives.
pub(super) fn phase(name: &'static str) -> EnteredSpan {
    tracing::debug_span!("phase", name).entered()
}
