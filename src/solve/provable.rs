//! What a proof covers. All else is refused before any work, so that no result is certified in part.

use crate::{Error, Instance, Network, Settings, Variant};

/// A proof lists every cost of a complete graph, which at this size takes about 260 MB.
const MAX_COMPLETE_NODES: usize = 10_000;

pub(super) fn check(instance: &Instance, settings: &Settings) -> Result<(), Error> {
    let is_complete = matches!(instance.network(), Network::Matrix(_) | Network::Points(_));
    let too_large = format!("a complete graph of over {MAX_COMPLETE_NODES} nodes, as it lists every cost");
    let unprovable = settings.cuts.iter().flatten().find(|family| !family.is_provable());
    let of_family = format!("{} cuts", unprovable.map_or("", |family| family.name()));
    let uncovered = [
        (instance.is_directed(), "one-way arcs or asymmetric costs"),
        (!instance.required().is_empty(), "required edges"),
        (settings.problem.variant == Variant::NoDoubling, "a route without doubling"),
        (!settings.separators.is_empty(), "the cuts of a user's separator"),
        (unprovable.is_some(), &of_family),
        (settings.cluster.is_some(), "a search that ranks share"),
        (settings.resume.is_some(), "a resumed run"),
        (is_complete && instance.node_count() > MAX_COMPLETE_NODES, &too_large),
    ];
    match uncovered.into_iter().find(|&(is_asked, _)| is_asked) {
        Some((_, feature)) => Err(Error::Invalid(format!("a proof cannot cover {feature}"))),
        None => Ok(()),
    }
}

/// For a run that has found earlier work in its own checkpoint.
pub(super) fn check_resumed(settings: &Settings) -> Result<(), Error> {
    match (&settings.proof, &settings.checkpoint) {
        (Some(_), Some(path)) => Err(Error::Invalid(format!(
            "a proof cannot cover a resumed run, and this one would go on from {}. Name another checkpoint, or \
             delete this file",
            path.display()
        ))),
        _ => Ok(()),
    }
}
