//! Finds dominoes of little slack. In the dual graph, a domino's three borders are three
//! edge-disjoint paths between two faces, so the best one for a pair of faces is a minimum-cost flow.

use super::frontier::{Frontier, Length, UNIT, length};
use super::plane::Plane;

/// Three paths between the faces `from` and `to`.
pub(super) struct Theta {
    pub from: u32,
    pub to: u32,
    /// Their total `x`, less 3.
    pub slack: Length,
    pub edges: Vec<u32>,
}

const UNUSED: u32 = u32::MAX;

/// The edges that the searches from one face may examine, which is about ten times the usual number. Between the
/// components of a point lies one huge face, through which every face is near every other.
const MAX_SCANS: usize = 60_000;

/// Scratch space for the searches from one face after another.
pub(super) struct ThetaFinder<'a> {
    plane: &'a Plane,
    lengths: Vec<Length>,
    /// A theta's total must be below this.
    limit: Length,
    /// Distances from the source, which guide the later searches towards it.
    outward: Frontier,
    second: Frontier,
    third: Frontier,
    /// For each edge that carries flow, the face at which the flow enters it.
    tails: Vec<u32>,
    carrying: Vec<u32>,
    /// The edges examined for the present source.
    scans: usize,
}

impl<'a> ThetaFinder<'a> {
    pub fn new(plane: &'a Plane, max_slack: f64) -> Self {
        let frontier = || Frontier::new(plane.dual.node_count());
        Self {
            plane,
            // The extra makes the path with fewer edges win a tie.
            lengths: plane.bundles.iter().map(|bundle| length(bundle.x) + 16).collect(),
            limit: length(3.0 + max_slack),
            outward: frontier(),
            second: frontier(),
            third: frontier(),
            tails: vec![UNUSED; plane.bundles.len()],
            carrying: Vec::new(),
            scans: 0,
        }
    }

    /// The best theta between `source` and each face with a larger number, nearest first.
    pub fn thetas_from(&mut self, source: u32) -> Vec<Theta> {
        // Any two of the paths form a cut and weigh 2, which bounds the third.
        let radius = self.limit - 2 * UNIT;
        self.outward.restart(source);
        let mut targets = Vec::new();
        while let Some((face, distance)) = self.outward.settle() {
            // The first path is the shortest, and each other weighs at least 2 together with it.
            if face > source && 3 * distance < self.limit && 4 * UNIT - distance < self.limit {
                targets.push(face);
            }
            for &(to, edge) in self.plane.dual.incident(face) {
                if distance + self.lengths[edge as usize] < radius {
                    self.outward.offer(to, distance + self.lengths[edge as usize], edge);
                }
            }
        }
        self.scans = 0;
        let thetas = targets
            .into_iter()
            .map_while(|target| (self.scans < MAX_SCANS).then(|| self.theta(source, target)));
        thetas.flatten().collect()
    }

    fn theta(&mut self, source: u32, target: u32) -> Option<Theta> {
        self.carrying.drain(..).for_each(|edge| self.tails[edge as usize] = UNUSED);
        let Self { plane, lengths, limit, outward, second, third, tails, carrying, scans } = self;
        let across = |edge: u32, face: u32| {
            let (a, b) = plane.dual.ends()[edge as usize];
            a ^ b ^ face
        };
        let mut push_flow = |tails: &mut [u32], edge: u32, tail: u32| {
            tails[edge as usize] = if tails[edge as usize] == UNUSED { tail } else { UNUSED };
            carrying.push(edge);
        };
        let mut face = target;
        while face != source {
            let edge = outward.via[face as usize];
            face = across(edge, face);
            push_flow(tails, edge, face);
        }
        // Searches back from the target under costs reduced by `potential`, and adds the path found.
        let mut augment = |search: &mut Frontier, potential: &dyn Fn(u32) -> Length, most: Length| {
            search.restart(target);
            let extra = loop {
                let (face, distance) = search.settle()?;
                if face == source {
                    break distance;
                }
                let base = distance - potential(face);
                *scans += plane.dual.incident(face).len();
                for &(tail, edge) in plane.dual.incident(face) {
                    let flow = tails[edge as usize];
                    if flow != tail && outward.distance[tail as usize] != Length::MAX {
                        let cost =
                            if flow == UNUSED { lengths[edge as usize] } else { -lengths[edge as usize] };
                        let reached = base + cost + potential(tail);
                        if reached < most {
                            search.offer(tail, reached, edge);
                        }
                    }
                }
            };
            let mut face = source;
            while face != target {
                let edge = search.via[face as usize];
                push_flow(tails, edge, face);
                face = across(edge, face);
            }
            Some(extra)
        };
        let first = outward.distance[target as usize];
        let potential = |face: u32| outward.distance[face as usize];
        let extra = augment(second, &potential, (*limit - 3 * first) / 2)?;
        let potential = |face: u32| potential(face) - second.distance[face as usize].min(extra);
        let so_far = 3 * first + 2 * extra;
        let total = so_far + augment(third, &potential, *limit - so_far)?;
        let mut edges: Vec<_> =
            carrying.iter().copied().filter(|&edge| tails[edge as usize] != UNUSED).collect();
        edges.sort_unstable();
        edges.dedup();
        Some(Theta { from: source, to: target, slack: total - 3 * UNIT, edges })
    }
}
