//! The view that the settings call for. Where the problem does not have it they are refused, as a run that left out
//! what was asked would be a false experiment.

use crate::{Error, Family, Instance, Network, Settings, Variant, View, reduce};

/// The table over the stops of a graph takes 800 MB at this many.
pub(super) const MAX_TABULATED_STOPS: usize = 10_000;
/// The most nodes of a complete graph whose every edge is listed as a link.
pub(super) const MAX_LISTED_NODES: usize = 3000;

/// The view of every search of the solve, or [`View::Auto`] if each may take its own.
pub(super) fn needed(instance: &Instance, settings: &Settings, stop_count: usize) -> Result<View, Error> {
    if let Some(need) = need_for_paths(instance, settings) {
        return match obstacle_to_paths(instance, settings, stop_count) {
            Some(obstacle) => Err(Error::Invalid(format!("{need} cannot be combined with {obstacle}"))),
            None => Ok(View::Paths),
        };
    }
    if !settings.plain && settings.view == View::Auto {
        return Ok(View::Auto);
    }
    let count = instance.node_count();
    if count > MAX_LISTED_NODES && matches!(instance.network(), Network::Matrix(_) | Network::Points(_)) {
        return Err(Error::Invalid(format!(
            "the graph view and the plain method list every edge, so they take a complete graph of at \
             most {MAX_LISTED_NODES} nodes, not {count}"
        )));
    }
    Ok(View::Graph)
}

fn need_for_paths(instance: &Instance, settings: &Settings) -> Option<&'static str> {
    if settings.view == View::Paths {
        return Some("the paths view");
    }
    if settings.problem.variant == Variant::VisitOnce {
        // Both views are then tours.
        return None;
    }
    if instance.is_directed() {
        // A user's cuts need not hold for a walk that takes an arc more than twice.
        (!settings.separators.is_empty())
            .then_some("on directed input a user's separator needs the paths view, which")
    } else {
        // Without directions they are sums of the degree equations.
        settings
            .asks_for(Family::ZeroHalf)
            .then_some("on undirected input zero-half cuts need the paths view, which")
    }
}

/// What rules the paths view out, if anything does.
pub(super) fn obstacle_to_paths(
    instance: &Instance,
    settings: &Settings,
    stop_count: usize,
) -> Option<String> {
    let variant = settings.problem.variant;
    let is_listed = matches!(instance.network(), Network::Sparse(_) | Network::Arcs(_));
    let lacks_edges = || {
        matches!(instance.network(), Network::Sparse(_))
            && !reduce::is_complete(&reduce::as_given(instance, variant))
    };
    let obstacle = if settings.plain {
        "the plain method"
    } else if settings.view == View::Graph {
        "the graph view"
    } else if !instance.required().is_empty() {
        "required edges"
    } else if variant == Variant::NoDoubling {
        "a route without doubling"
    } else if variant == Variant::VisitOnce && lacks_edges() {
        "a route that visits each node once, unless an edge joins every pair"
    } else if is_listed && stop_count > MAX_TABULATED_STOPS {
        return Some(format!("over {MAX_TABULATED_STOPS} stops of a graph"));
    } else {
        return None;
    };
    Some(obstacle.into())
}
