//! Lets a family for undirected routes cut directed ones.
//!
//! A directed route is an undirected one too. So a cut on the boundaries of sets holds for it with `x_uv + x_vu` in
//! place of an edge's `x`, provided that it does not rest on an edge being taken at most twice, as none of the built-in
//! ones does. Cuts with terms on single edges are dropped, but for the flipped edges between two stops. The sum is often
//! nearly planar, and the split graph is not, so the domino-parity cuts are found far better there.

use crate::split_graph::{self, exit, mate, place_of, sum_of_directions};
use crate::{
    Call, Cut, Domino, EdgeTerm, Expander, MIN_VIOLATION, NodeSet, PartMetric, Point, Schedule, Separator,
    SetTerm,
};

/// A separator that is given `x_uv + x_vu` as the `y` of each pair of places, and whose cuts are written on the
/// [split graph](super) again. Unless [`Call::is_directed`], it runs as it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Undirected<S>(pub S);

impl<S: Separator> Separator for Undirected<S> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn separate(&self, point: &Point, call: &Call) -> Vec<Cut> {
        if !call.is_directed {
            return self.0.separate(point, call);
        }
        let tight_cuts: Vec<_> = call.tight_cuts.iter().filter_map(|cut| comb_on_places(cut)).collect();
        let tight_cuts = Vec::from_iter(&tight_cuts);
        let cuts = self.0.separate(
            &sum_of_directions(point),
            &Call {
                tight_cuts: &tight_cuts,
                prices: &[],
                costs: &[],
                is_directed: false,
                edges: None,
                ..*call
            },
        );
        let mut expander = Expander::default();
        let cuts = cuts.iter().filter_map(|cut| on_split_graph(cut, point));
        cuts.filter(|cut| call.degrees_are_fixed || expander.violation(cut, point) > MIN_VIOLATION).collect()
    }

    fn is_costly(&self) -> bool {
        self.0.is_costly()
    }

    fn schedule(&self) -> Schedule {
        self.0.schedule()
    }
}

/// `None` for a cut that needs `y` to be at most 1.
fn on_split_graph(cut: &Cut, point: &Point) -> Option<Cut> {
    let split = |places: &[u32]| split_graph::split(point.node_count(), places);
    if let Some(metric) = cut.metric() {
        let parts = metric.parts().into_iter().map(|places| split(&places).members().to_vec());
        let on_nodes = PartMetric::new(&Vec::from_iter(parts), |from, to| metric.distance(from, to) as u32)?;
        return Some(Cut::on_metric(on_nodes, cut.rhs()));
    }
    let Some(handle) = cut.handle() else {
        let sets = cut.set_terms().iter().map(|term| SetTerm { set: split(term.set.members()), ..*term });
        return cut.edge_terms().is_empty().then(|| Cut::linear(sets.collect(), Vec::new(), cut.rhs()));
    };
    let dominoes = cut
        .dominoes()
        .iter()
        .map(|domino| Some(Domino(split(domino.0.members()), split(domino.1.members()))));
    // The domino of two stops stands in for their flipped edge, whose slack it has on a tour.
    let flipped = cut.edge_terms().iter().map(|&EdgeTerm { u, v, .. }| {
        let is_domino =
            point.is_stop(exit(u)) && point.is_stop(exit(v)) && point.stops().ones().nth(4).is_some();
        is_domino.then(|| Domino(split(&[u]), split(&[v])))
    });
    Some(Cut::parity(split(handle.members()), dominoes.chain(flipped).collect::<Option<_>>()?, &[]))
}

/// A parity cut as one on the places, unless it tells directions apart.
fn comb_on_places(cut: &Cut) -> Option<Cut> {
    let merged = |set: &NodeSet| {
        let stops = set.members().iter().map(|&node| place_of(node));
        set.members()
            .iter()
            .all(|&node| set.contains(mate(node)))
            .then(|| NodeSet::new(set.bits().len() / 2, stops))
    };
    let handle = merged(cut.handle().filter(|_| cut.edge_terms().is_empty() && cut.subtours().is_empty())?)?;
    let dominoes = cut.dominoes().iter().map(|domino| Some(Domino(merged(&domino.0)?, merged(&domino.1)?)));
    Some(Cut::parity(handle, dominoes.collect::<Option<_>>()?, &[]))
}
