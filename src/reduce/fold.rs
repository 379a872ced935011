//! Series and parallel folding, and that of dead ends.
//!
//! A folded link stands for a piece of the graph between its two ends, in one of three states:
//! crossed (`Once`), joined from end to end at even parity (`Twice`), or served from both ends
//! without joining them (`Never`). The last is paid at once, and the others cost the difference.
//! So that it is possible, a link with stops inside it has stops at both ends.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::blocks::Numbering;
use super::unfold::{Folded, Member};
use crate::Cost;
use crate::control::Control;
use crate::formulation::Times::{self, Never, Once, Twice};
use crate::formulation::{Endpoints, GraphModel, Link};
use crate::steps::count_steps;

/// How a piece's links are walked in one state, and the cost. `None` if the state is impossible.
pub(super) type Plan<Walks> = Option<(Cost, Walks)>;

/// A simple graph whose links are replaced by ever fewer.
pub(crate) struct Reducer {
    pub(super) stops: FixedBitSet,
    /// The given links, and then each folded one.
    pub(super) links: Vec<Link>,
    pub(super) visit_once: bool,
    /// Whether stops may vanish into links. If not, each link stays a plain path.
    folds_stops: bool,
    given_count: usize,
    alive: Vec<bool>,
    /// May still list links that are gone.
    incident: Vec<Vec<u32>>,
    degree: Vec<u32>,
    between: FxHashMap<(u32, u32), u32>,
    members: Vec<Member>,
    paid: Cost,
    removed: Vec<u32>,
    /// Of those that are left.
    pub(super) stop_count: usize,
    /// Nodes that may have become foldable.
    pending: Vec<u32>,
}

impl Reducer {
    /// Folds `model` as far as series and parallel steps go. `None` if `control` stopped the work.
    pub fn new(model: &GraphModel, control: &Control) -> Option<Self> {
        Self::start(model.clone(), true, control)
    }

    /// Folds Steiner nodes only. `model` may have loops and parallel links.
    pub(super) fn keeping_stops(model: GraphModel, control: &Control) -> Option<Self> {
        Self::start(model, false, control)
    }

    fn start(
        GraphModel { stops, links, visit_once, .. }: GraphModel,
        folds_stops: bool,
        control: &Control,
    ) -> Option<Self> {
        let (node_count, given_count) = (stops.len(), links.len());
        let mut reducer = Self {
            stop_count: stops.count_ones(..),
            stops,
            links,
            visit_once,
            folds_stops,
            given_count,
            alive: vec![false; given_count],
            incident: vec![Vec::new(); node_count],
            degree: vec![0; node_count],
            between: FxHashMap::with_capacity_and_hasher(given_count, Default::default()),
            members: Vec::new(),
            paid: 0,
            removed: Vec::new(),
            pending: Vec::new(),
        };
        let mut pace = control.paced();
        (0..given_count as u32).try_for_each(|link| pace.go_on().map(|()| reducer.attach(link)))?;
        reducer.pending.clear();
        for node in 0..node_count as u32 {
            pace.go_on()?;
            reducer.pending.push(node);
            reducer.settle();
        }
        Some(reducer)
    }

    /// The nodes that still have links.
    pub fn node_count(&self) -> usize {
        self.degree.iter().filter(|&&degree| degree > 0).count()
    }

    /// What is left, numbered afresh.
    pub fn finish(self) -> Folded {
        let left = (0..).zip(&self.alive).filter(|(_, alive)| **alive).map(|(link, _)| link).collect();
        let core = Numbering::new(self.stops.len()).block(
            &self.stops,
            &self.links,
            self.visit_once,
            left,
            Endpoints::Closed,
        );
        Folded::new(core, self.paid, self.removed, self.members, self.given_count, self.links.len())
    }

    pub(super) fn degree(&self, node: u32) -> usize {
        self.degree[node as usize] as usize
    }

    pub(super) fn is_stop(&self, node: u32) -> bool {
        self.stops.contains(node as usize)
    }

    /// `(neighbour, link)` for each link at `node`.
    pub(super) fn incident(&self, node: u32) -> impl Iterator<Item = (u32, u32)> {
        let alive = self.incident[node as usize].iter().filter(|&&link| self.alive[link as usize]);
        alive.map(move |&link| (self.links[link as usize].other_end(node), link))
    }

    pub(super) fn link_between(&self, u: u32, v: u32) -> Option<u32> {
        self.between.get(&(u.min(v), u.max(v))).copied()
    }

    /// Puts a link into the graph, folded with its parallel if it has one.
    fn attach(&mut self, link: u32) {
        count_steps(1);
        let Link { u, v, .. } = self.links[link as usize];
        if u == v {
            return;
        }
        if let Some(other) = self.link_between(u, v) {
            return self.fold_parallel(other, link);
        }
        self.between.insert((u.min(v), u.max(v)), link);
        self.alive[link as usize] = true;
        for end in [u, v] {
            self.incident[end as usize].push(link);
            self.degree[end as usize] += 1;
        }
    }

    pub(super) fn detach(&mut self, link: u32) {
        if !std::mem::take(&mut self.alive[link as usize]) {
            return;
        }
        let Link { u, v, .. } = self.links[link as usize];
        self.between.remove(&(u.min(v), u.max(v)));
        for end in [u, v] {
            self.degree[end as usize] -= 1;
            self.pending.push(end);
            let (listed, degree) = (&mut self.incident[end as usize], self.degree[end as usize] as usize);
            if listed.len() > 2 * degree + 2 {
                listed.retain(|&link| self.alive[link as usize]);
            }
        }
    }

    /// Replaces the links of a piece between `u` and `v` by one. Each plan lists them in the order
    /// of `piece`.
    pub(super) fn replace<Walks: AsRef<[Times]>>(
        &mut self,
        (u, v): (u32, u32),
        piece: &[u32],
        [never, once, twice]: [Plan<Walks>; 3],
    ) {
        let whole = self.links.len() as u32;
        let paid = never.as_ref().map_or(0, |plan| plan.0);
        let extra = |plan: &Plan<Walks>| plan.as_ref().map(|plan| plan.0 - paid);
        self.links.push(Link { u, v, once: extra(&once).unwrap_or(0), twice: extra(&twice) });
        self.alive.push(false);
        self.paid += paid;
        for (index, &link) in piece.iter().enumerate() {
            let times = [&never, &once, &twice]
                .map(|plan| plan.as_ref().map_or(Never, |plan| plan.1.as_ref()[index]));
            let Link { u: first, v: second, .. } = self.links[link as usize];
            self.members.push(Member { whole, link, times, is_at_end: first == u || second == u });
            self.detach(link);
        }
        self.attach(whole);
    }

    /// The cheapest of `options` for walking two links.
    fn cheapest(&self, pair: [u32; 2], options: &[[Times; 2]]) -> Plan<[Times; 2]> {
        let [p, q] = pair.map(|link| &self.links[link as usize]);
        let priced = options.iter().filter_map(|&walks| Some((walks[0].cost(p)? + walks[1].cost(q)?, walks)));
        priced.min_by_key(|plan| plan.0)
    }

    fn fold_parallel(&mut self, p: u32, q: u32) {
        let Link { u, v, .. } = self.links[p as usize];
        // Joining the ends is harmless, so it serves for `Never` when it costs less than nothing.
        let never = self.cheapest([p, q], &[[Never, Never], [Once, Once]]);
        let once = self.cheapest([p, q], &[[Once, Never], [Never, Once]]);
        let twice = self.cheapest([p, q], &[[Once, Once], [Twice, Never], [Never, Twice]]);
        self.replace((u, v), &[p, q], [never, once, twice]);
    }

    /// Folds until no node is pending.
    pub(super) fn settle(&mut self) {
        while let Some(node) = self.pending.pop() {
            if self.degree(node) > 2 || (self.is_stop(node) && !self.folds_stops) {
                continue;
            }
            let links = {
                let mut incident = self.incident(node);
                (incident.next(), incident.next())
            };
            match links {
                (Some((u, p)), Some((v, q))) => self.fold_series(node, (u, v), [p, q]),
                (Some((neighbour, link)), None) => self.fold_dead_end(node, neighbour, link),
                _ => {}
            }
        }
    }

    /// A stop at a dead end is fetched from its neighbour, which takes its place. A block has no such stop, but a graph that
    /// is solved whole does.
    fn fold_dead_end(&mut self, node: u32, neighbour: u32, link: u32) {
        if self.is_stop(node) {
            let stops_left = self.stop_count - usize::from(self.is_stop(neighbour));
            let Some(twice) = self.links[link as usize].twice.filter(|_| stops_left >= 2) else { return };
            // The link is walked twice whatever the rest does, so it may be its own whole.
            self.members.push(Member { whole: link, link, times: [Twice; 3], is_at_end: false });
            (self.paid, self.stop_count) = (self.paid + twice, stops_left);
            if !self.stops.put(neighbour as usize) {
                let around = Vec::from_iter(self.incident(neighbour).map(|(other, _)| other));
                self.pending.extend(around);
            }
        }
        self.removed.push(node);
        self.detach(link);
    }

    fn fold_series(&mut self, node: u32, (u, v): (u32, u32), pair: [u32; 2]) {
        let never = if !self.is_stop(node) {
            Some((0, [Never, Never]))
        } else if self.is_stop(u) && self.is_stop(v) {
            self.cheapest(pair, &[[Twice, Never], [Never, Twice]])
        } else {
            return;
        };
        // With no way to double back the links must be crossed, and an end must go on forcing that.
        let is_forced = self.forces_its_links(u) || self.forces_its_links(v);
        if (never.is_none() && !is_forced) || (self.visit_once && self.link_between(u, v).is_some()) {
            return;
        }
        let [once, twice] = [Once, Twice].map(|times| self.cheapest(pair, &[[times, times]]));
        self.stop_count -= usize::from(self.is_stop(node));
        self.removed.push(node);
        self.replace((u, v), &pair, [never, once, twice]);
    }

    fn forces_its_links(&self, node: u32) -> bool {
        self.degree(node) == 2
            && self.is_stop(node)
            && self.incident(node).all(|(_, link)| self.links[link as usize].twice.is_none())
    }
}
