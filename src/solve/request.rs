//! What is asked, checked and put in the solver's terms.

use fixedbitset::FixedBitSet;

use super::{provable, view};
use crate::fingerprint::Fingerprint;
use crate::formulation::{Endpoints, Service};
use crate::graph::costliest_forest;
use crate::strategy::Strategy;
use crate::{
    Cost, Edge, Ends, Error, Instance, Network, Problem, Route, Settings, Variant, View, check_route, threads,
};

/// Keeps tolls and folded costs, which reach a few times the total of all edges, inside a `Cost`.
const MAX_TOTAL_COST: Cost = 1 << 59;

pub(super) struct Request {
    pub variant: Variant,
    /// The instance's stops, the route's fixed ends, and the ends of the required edges.
    pub stops: FixedBitSet,
    pub endpoints: Endpoints,
    /// That of the settings, or the one that their cuts or their method call for.
    pub view: View,
    pub strategy: Strategy,
    /// Made only for a checkpoint or a cluster, as it reads every cost.
    pub fingerprint: Option<Fingerprint>,
    pub initial: Option<Route>,
    pub audited: Option<Route>,
}

impl Request {
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self, Error> {
        let (Problem { mut variant, start, ends }, count) = (settings.problem, instance.node_count());
        let invalid = |message: String| Err(Error::Invalid(message));
        if !(settings.gap_percent >= 0.0 && settings.gap_percent.is_finite()) {
            return invalid(format!(
                "the gap must be a percentage of 0 or more, not {}",
                settings.gap_percent
            ));
        }
        threads::check_count(settings.threads)?;
        if settings.checkpoint_every.is_some() && settings.checkpoint.is_none() {
            return invalid("a time between checkpoints needs a checkpoint".into());
        }
        if settings.proof.is_some() {
            provable::check(instance, settings)?;
        }
        if instance.is_directed() {
            refuse_undirected_methods(settings)?;
        }
        let required_count = instance.required().len();
        if required_count > 0 && variant != Variant::Revisits {
            return invalid("a route with required edges must be free to repeat nodes and edges".into());
        }
        // A route cannot do without a placeholder that it is required to walk.
        let counted = |cost: Cost| if required_count > 0 { cost } else { cost.min(Instance::MAX_COST) };
        if instance.listed_edges().iter().map(|edge| i128::from(counted(edge.cost))).sum::<i128>()
            > MAX_TOTAL_COST.into()
        {
            return invalid(format!("the costs of all edges may add up to at most {MAX_TOTAL_COST} units"));
        }
        let endpoints = match (start, ends) {
            (_, Ends::Closed) => Endpoints::Closed,
            (None, Ends::Open) => Endpoints::Free,
            (None, Ends::At(end)) if instance.is_directed() => Endpoints::Until(end),
            (Some(end), Ends::Open) | (None, Ends::At(end)) => Endpoints::From(end),
            (Some(start), Ends::At(end)) => Endpoints::between(start, end),
        };
        let mut stops = FixedBitSet::with_capacity(count);
        for stop in instance.stops().iter().copied().chain(start).chain(endpoints.fixed()) {
            if stop as usize >= count {
                return invalid(format!("the route's end {stop} is not one of the {count} nodes"));
            }
            stops.insert(stop as usize);
        }
        stops.extend(Service::all(instance).flat_map(|service| [service.u as usize, service.v as usize]));
        if let (Network::Arcs(arcs), Variant::Revisits) = (instance.network(), variant) {
            // Each leg from one stop to the next is a path, which may be as long as any forest.
            let capped = arcs.iter().map(|arc| Edge { cost: counted(arc.cost), ..*arc });
            let legs = (stops.count_ones(..) + required_count) as Cost;
            if costliest_forest(count, capped).saturating_mul(legs) > MAX_TOTAL_COST {
                return invalid(format!(
                    "a route may take an arc once for each stop and required edge, so their number times the sum of each \
                     node's costliest arc may be at most {MAX_TOTAL_COST} units"
                ));
            }
        }
        if variant != Variant::Revisits
            && let Some(other) = stops.zeroes().next()
        {
            let kind = if variant == Variant::VisitOnce { "visits no node" } else { "walks no edge" };
            let name = &instance.names()[other];
            return invalid(format!(
                "a route that {kind} twice needs every node to be a stop, and {name:?} is not"
            ));
        }
        let view = view::needed(instance, settings, stops.count_ones(..))?;
        // The tour of two nodes goes out and back along one edge.
        if variant == Variant::VisitOnce && count == 2 && endpoints == Endpoints::Closed {
            variant = Variant::Revisits;
        }
        let checked = |walk: &Option<Vec<u32>>, role| {
            let route = walk.as_ref().map(|walk| check_route(instance, &settings.problem, walk)).transpose();
            route.map_err(|fault| Error::Invalid(format!("the {role} route is not valid: {fault}")))
        };
        let initial = checked(&settings.initial_walk, "starting")?;
        let audited = checked(&settings.audit_walk, "audited")?;
        let is_shared =
            settings.checkpoint.is_some() || settings.resume.is_some() || settings.cluster.is_some();
        let fingerprint =
            is_shared.then(|| Fingerprint::new(instance, settings.problem, settings.plain, settings.view));
        Ok(Self {
            variant,
            stops,
            endpoints,
            view,
            strategy: settings.strategy(),
            fingerprint,
            initial,
            audited,
        })
    }
}

fn refuse_undirected_methods(settings: &Settings) -> Result<(), Error> {
    let methods = [
        (settings.plain, "the plain method"),
        (settings.problem.variant == Variant::NoDoubling, "a route without doubling"),
    ];
    match methods.into_iter().find(|&(is_asked, _)| is_asked) {
        Some((_, method)) => Err(Error::Invalid(format!(
            "{method} needs undirected edges, and this instance has one-way arcs or asymmetric costs"
        ))),
        None => Ok(()),
    }
}
