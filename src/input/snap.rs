//! Moves stops that are given as positions to the nodes of a network.

use std::cmp::Reverse;

use super::component;
use super::description::Notes;
use super::draft::{Draft, NamedStop};
use super::error::{Fault, Parsed, counted, quoted};
use super::layout::{Layout, distance, extent, in_space, is_on_globe};
use super::places::{Frame, Places};
use crate::kd_tree::KdTree;

type Position = [f64; 2];

/// On the globe a move of this many metres is far, however sparse the network.
const ALWAYS_FAR: f64 = 1000.0;

pub(super) struct Snap {
    /// The network's, which the stops may show to be in degrees.
    layout: Layout,
    /// The stops' positions, in the terms of the layout.
    positions: Vec<Position>,
    /// For each stop, the nearest node, whether or not a route can pass it, and how far away that is.
    nearest: Vec<(u32, f64)>,
    /// The diagonal of a box around the nodes.
    diameter: f64,
    /// What had to be guessed to bring the stops and the network to the same terms.
    guess: Option<&'static str>,
}

impl Snap {
    pub fn new(places: &Places, draft: &Draft) -> Parsed<Self> {
        let Some(layout) = draft.layout.as_ref().filter(|layout| layout.placed().next().is_some()) else {
            return Err(Fault::new(
                "these stops are not nodes of the graph, and it has no positions \
                 to match theirs; give those with --coordinates",
            ));
        };
        let snaps = frames(places, layout).into_iter().map(|(layout, positions, guess)| {
            let nearest = nearest_nodes(&layout, &positions, |_| true);
            let [width, height] = [0, 1].map(|axis| layout.placed().map(move |(_, position)| position[axis]));
            let low = [width.clone(), height.clone()].map(|values| values.fold(f64::MAX, f64::min));
            let diameter =
                distance(low, [low[0] + extent(width), low[1] + extent(height)], layout.is_geographic());
            Self { layout, positions, nearest, diameter, guess }
        });
        snaps.min_by(|a, b| total(&a.nearest).total_cmp(&total(&b.nearest))).ok_or_else(|| {
            let [stops, nodes] =
                if layout.is_geographic() { ["a plane", "degrees"] } else { ["degrees", "a plane"] };
            Fault::new(format!(
                "the stops' positions are in {stops}, but those of the \
                     nodes are in {nodes}; convert one of them"
            ))
        })
    }

    /// A route stays in one component: the largest, unless the stops lie much nearer to another.
    fn within_one_component(&self, roots: &[u32]) -> Vec<(u32, f64)> {
        let most_of = |nodes: &mut dyn Iterator<Item = u32>| {
            let mut counts = vec![0usize; roots.len()];
            nodes.for_each(|node| counts[roots[node as usize] as usize] += 1);
            (0..roots.len() as u32).min_by_key(|&root| Reverse(counts[root as usize]))
        };
        let within =
            |root| nearest_nodes(&self.layout, &self.positions, |node| Some(roots[node as usize]) == root);
        let largest = most_of(&mut self.layout.placed().map(|(node, _)| node));
        if self.nearest.iter().all(|&(node, _)| Some(roots[node as usize]) == largest) {
            return self.nearest.clone();
        }
        let (usual, favourite) = (within(largest), most_of(&mut self.nearest.iter().map(|&(node, _)| node)));
        let other = (favourite != largest).then(|| within(favourite));
        other.filter(|other| 2.0 * total(other) < total(&usual)).unwrap_or(usual)
    }

    /// The stops that do not lie about where their entry of `nodes` does.
    pub fn misplaced(&self, nodes: &[u32]) -> Vec<usize> {
        let is_misplaced = |&index: &usize| {
            let apart = self
                .layout
                .position(nodes[index])
                .map(|place| distance(place, self.positions[index], self.layout.is_geographic()));
            apart.is_some_and(|apart| apart > (2.0 * self.nearest[index].1).max(self.diameter / 50.0))
        };
        (0..nodes.len()).filter(|_| nodes.len() == self.positions.len()).filter(is_misplaced).collect()
    }

    /// Makes these the stops of `draft`, each under the `name` of its index, and gives it the layout that they are in.
    pub fn apply(self, name: impl Fn(usize) -> String, draft: &mut Draft, notes: &mut Notes) {
        let moves = self.within_one_component(&component::roots(draft));
        let named = |(index, &(node, _))| NamedStop {
            name: name(index),
            node,
            position: Some(self.positions[index]),
        };
        draft.named_stops = moves.iter().enumerate().map(named).collect();
        draft.stops = Some(moves.iter().map(|&(node, _)| node).collect());
        self.describe(&moves, &draft.named_stops, notes);
        draft.layout = Some(self.layout);
    }

    /// Tells how far the stops were moved.
    fn describe(&self, moves: &[(u32, f64)], stops: &[NamedStop], notes: &mut Notes) {
        let is_geographic = self.layout.is_geographic();
        let shown = |length: f64| match length {
            _ if !is_geographic => format!("{}", length as f32),
            ..1000.0 => format!("{length:.1} m"),
            _ => format!("{:.1} km", length / 1000.0),
        };
        let lengths = moves.iter().map(|&(_, length)| length);
        let (farthest, most) =
            lengths.clone().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        notes.details.push(format!(
            "{} moved to nodes by at most {}",
            counted(moves.len(), "stop"),
            shown(most)
        ));
        let diverted = moves.iter().zip(&self.nearest).filter(|(taken, nearest)| taken.1 > nearest.1).count();
        notes
            .details
            .extend((diverted > 0).then(|| format!("{diverted} of them past nodes that are cut off")));
        notes.warnings.extend(self.guess.map(Into::into));

        // Twice the spacing that the nodes would have in a grid.
        let spacing = 2.0 * self.diameter / (self.layout.placed().count() as f64).sqrt();
        let far = lengths
            .filter(|&length| length > if is_geographic { spacing.min(ALWAYS_FAR) } else { spacing })
            .count();
        if far > 0 {
            let (stops, name) = (
                if far == 1 { "1 stop is".into() } else { format!("{far} stops are") },
                quoted(&stops[farthest].name),
            );
            let advice = if far == moves.len() && most > self.diameter {
                "; are the columns swapped, or is this another place?"
            } else {
                ""
            };
            notes.warnings.push(format!(
                "{stops} far from any node that a route can pass; {name} is moved by {}{advice}",
                shown(most)
            ));
        }
    }
}

fn total(moves: &[(u32, f64)]) -> f64 {
    moves.iter().map(|&(_, length)| length).sum()
}

/// The ways to put the stops and the nodes in the same terms. Plain x and y may be degrees, in either order.
fn frames(places: &Places, layout: &Layout) -> Vec<(Layout, Vec<Position>, Option<&'static str>)> {
    let (given, swap) = (Vec::from_iter(places.positions()), |[x, y]: Position| [y, x]);
    let swapped = Vec::from_iter(places.positions().map(swap));
    let as_degrees = |change: fn(Position) -> Position| layout.mapped(change, true);
    let mut frames = match (places.frame, layout.is_geographic()) {
        (Frame::Degrees, true) => vec![(layout.clone(), given, None)],
        (Frame::Degrees, false) => vec![
            (
                as_degrees(|position| position),
                given.clone(),
                Some("the nodes' x and y are taken as longitude and latitude"),
            ),
            (as_degrees(swap), given, Some("the nodes' x and y are taken as latitude and longitude")),
        ],
        (_, true) => vec![(layout.clone(), given, None), (layout.clone(), swapped, None)],
        (_, false) => vec![(layout.clone(), given, None)],
    };
    frames.retain(|(layout, positions, _)| {
        !layout.is_geographic()
            || layout.placed().map(|(_, position)| position).chain(positions.iter().copied()).all(is_on_globe)
    });
    frames
}

/// For each position, the nearest node that is `wanted`, of which there is one, and the distance to it.
fn nearest_nodes(layout: &Layout, positions: &[Position], wanted: impl Fn(u32) -> bool) -> Vec<(u32, f64)> {
    let (nodes, is_geographic) =
        (Vec::from_iter(layout.placed().filter(|&(node, _)| wanted(node))), layout.is_geographic());
    let tree =
        KdTree::new(&Vec::from_iter(nodes.iter().map(|&(_, position)| in_space(position, is_geographic))));
    let nearest = |&position: &Position| {
        let (node, place) = nodes[tree.nearest(in_space(position, is_geographic)) as usize];
        (node, distance(position, place, is_geographic))
    };
    positions.iter().map(nearest).collect()
}
