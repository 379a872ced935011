//! Moves stops that are given as positions onto a network.

mod split;

use std::cmp::Reverse;

use split::Splitter;

use super::choice::Choice;
use super::description::Notes;
use super::draft::{Draft, NamedStop};
use super::error::{Fault, Parsed, counted, quoted};
use super::layout::{Layout, distance, extent, in_space, is_on_globe};
use super::places::{Frame, Places};
use super::required::{Road, Roads};
use super::{Options, Snap, component, names};
use crate::kd_tree::KdTree;

type Position = [f64; 2];

/// On the globe a move of this many metres is far, however sparse the network. A shorter one is never refused.
const ALWAYS_FAR: f64 = 1000.0;
/// A stop this many times the network's width away belongs to another place.
const WIDTHS_TO_ELSEWHERE: f64 = 10.0;
/// On the globe, points of a street that are this many metres apart are one.
const SAME_PLACE: f64 = 0.5;
/// Likewise in a plane, as a share of the network's width.
const SAME_PLACE_SHARE: f64 = 1e-5;

/// Where a stop goes, and how far that is.
#[derive(Clone, Copy)]
struct Move {
    node: u32,
    length: f64,
}

/// Stops as positions, beside a network.
pub(super) struct Placing {
    /// The network's, which the stops may show to be in degrees.
    layout: Layout,
    /// The stops' positions, in the terms of the layout.
    positions: Vec<Position>,
    /// For each stop, the nearest node, whether or not a route can pass it, and how far away that is.
    nearest: Vec<Move>,
    /// The diagonal of a box around the nodes.
    diameter: f64,
    /// What had to be guessed to bring the stops and the network to the same terms.
    guess: Option<&'static str>,
}

impl Placing {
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

    /// The root of the component that a route stays in: the largest, unless the stops lie much nearer to another.
    fn home(&self, roots: &[u32]) -> Option<u32> {
        let most_of = |nodes: &mut dyn Iterator<Item = u32>| {
            let mut counts = vec![0usize; roots.len()];
            nodes.for_each(|node| counts[roots[node as usize] as usize] += 1);
            (0..roots.len() as u32).min_by_key(|&root| Reverse(counts[root as usize]))
        };
        let largest = most_of(&mut self.layout.placed().map(|(node, _)| node));
        let favourite = most_of(&mut self.nearest.iter().map(|nearest| nearest.node));
        let way_to = |root| {
            total(&nearest_nodes(&self.layout, &self.positions, |node| Some(roots[node as usize]) == root))
        };
        if favourite != largest && 2.0 * way_to(favourite) < way_to(largest) { favourite } else { largest }
    }

    /// The stops that do not lie about where their entry of `nodes` does.
    pub fn misplaced(&self, nodes: &[u32]) -> Vec<usize> {
        let is_misplaced = |&index: &usize| {
            let apart = self
                .layout
                .position(nodes[index])
                .map(|place| distance(place, self.positions[index], self.layout.is_geographic()));
            apart.is_some_and(|apart| apart > (2.0 * self.nearest[index].length).max(self.diameter / 50.0))
        };
        (0..nodes.len()).filter(|_| nodes.len() == self.positions.len()).filter(is_misplaced).collect()
    }

    /// Makes these the stops of `draft`, each under the `name` of its index, and gives it the layout that they are in.
    pub fn apply(
        mut self,
        name: impl Fn(usize) -> String,
        draft: &mut Draft,
        roads: Option<&mut Roads>,
        options: &Options,
        notes: &mut Notes,
    ) -> Parsed<()> {
        let node_count = draft.names.len();
        let takes_junctions = options.snap == Some(Snap::Junction);
        let roots = component::roots(draft);
        let home = if takes_junctions || options.largest_component { self.home(&roots) } else { None };
        let is_wanted = |node: u32| home.is_none_or(|root| roots[node as usize] == root);
        let mut moves = self.nearest.clone();
        if !moves.iter().all(|nearest| is_wanted(nearest.node)) {
            moves = nearest_nodes(&self.layout, &self.positions, is_wanted);
            let diverted =
                moves.iter().zip(&self.nearest).filter(|(taken, nearest)| taken.length > nearest.length);
            notes
                .warnings
                .push(format!("{} moved past nodes that are cut off", counted(diverted.count(), "stop")));
        }
        // Twice the spacing that the nodes would have in a grid.
        let spacing = 2.0 * self.diameter / (self.layout.placed().count() as f64).sqrt();
        if let Some(roads) =
            roads.filter(|roads| !takes_junctions && roads.are_streets(node_count, &self.layout))
        {
            let founders =
                self.split(roads, node_count, &mut moves, |road| road.ends.into_iter().all(is_wanted));
            if !founders.is_empty() {
                draft.names.extend(founders.into_iter().map(&name));
                draft.names = names::made_distinct(std::mem::take(&mut draft.names));
                if !draft.aliases.is_empty() {
                    draft.aliases.extend_from_slice(&draft.names[node_count..]);
                }
                roads.redraw(draft, &mut self.layout, options);
                let meaning =
                    format!("streets split at {}", counted(draft.names.len() - node_count, "point"));
                notes.alterations.push(Choice::of(meaning).with("snap", Snap::Junction.name()));
            }
        }
        let named = |(index, taken): (usize, &Move)| NamedStop {
            name: name(index),
            node: taken.node,
            position: Some(self.positions[index]),
        };
        draft.named_stops = moves.iter().enumerate().map(named).collect();
        draft.stops = Some(moves.iter().map(|taken| taken.node).collect());
        self.check_lengths(&moves, &draft.named_stops, spacing, options, notes)?;
        notes.warnings.extend(self.guess.map(Into::into));
        draft.layout = Some(self.layout);
        Ok(())
    }

    /// Returns the first stop at each new node.
    fn split(
        &mut self,
        roads: &mut Roads,
        node_count: usize,
        moves: &mut [Move],
        wanted: impl Fn(&Road) -> bool,
    ) -> Vec<usize> {
        let ways_back =
            Vec::from_iter(roads.all.iter_mut().filter_map(|road| road.part_carriageways(&self.layout)));
        roads.all.extend(ways_back);
        self.layout.fill_up(node_count, roads.row_count);
        let tolerance =
            if self.layout.is_geographic() { SAME_PLACE } else { SAME_PLACE_SHARE * self.diameter };
        let mut splitter = Splitter { roads, layout: &mut self.layout, tolerance, founders: Vec::new() };
        splitter.split(&self.positions, moves, wanted);
        splitter.founders
    }

    /// Tells how far the stops were moved, and refuses a move that no one would mean.
    fn check_lengths(
        &self,
        moves: &[Move],
        stops: &[NamedStop],
        spacing: f64,
        options: &Options,
        notes: &mut Notes,
    ) -> Parsed<()> {
        let is_geographic = self.layout.is_geographic();
        let lengths = moves.iter().map(|taken| taken.length);
        let (farthest, most) =
            lengths.clone().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let shown = match most {
            _ if !is_geographic => format!("{}", most as f32),
            ..1000.0 => format!("{most:.1} m"),
            _ => format!("{:.1} km", most / 1000.0),
        };
        notes.details.push(format!("{} moved by at most {shown}", counted(moves.len(), "stop")));

        let least_refused = if is_geographic { ALWAYS_FAR } else { 0.0 };
        let finding = format!("{} lies {shown} from the network", quoted(&stops[farthest].name));
        if most > WIDTHS_TO_ELSEWHERE * self.diameter.max(least_refused) {
            return Err(Fault::new(format!(
                "{finding}; are its columns swapped, or is it in another place?"
            )));
        }
        if most > spacing.max(least_refused) && options.snap.is_none() {
            let choices =
                [(Snap::Street, "a move to the nearest street"), (Snap::Junction, "one to the nearest node")];
            let choices = choices.map(|(snap, meaning)| Choice::of(meaning).with("snap", snap.name()));
            return Err(Fault::doubt(None, format!("{finding}, so its position may be wrong"), choices));
        }
        let far = if is_geographic { spacing.min(ALWAYS_FAR) } else { spacing };
        let far_count = lengths.filter(|&length| length > far).count();
        if far_count > 0 {
            notes.warnings.push(format!("{} moved far: {finding}", counted(far_count, "stop")));
        }
        Ok(())
    }
}

fn total(moves: &[Move]) -> f64 {
    moves.iter().map(|taken| taken.length).sum()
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
fn nearest_nodes(layout: &Layout, positions: &[Position], wanted: impl Fn(u32) -> bool) -> Vec<Move> {
    let (nodes, is_geographic) =
        (Vec::from_iter(layout.placed().filter(|&(node, _)| wanted(node))), layout.is_geographic());
    let tree =
        KdTree::new(&Vec::from_iter(nodes.iter().map(|&(_, position)| in_space(position, is_geographic))));
    let nearest = |&position: &Position| {
        let (node, place) = nodes[tree.nearest(in_space(position, is_geographic)) as usize];
        Move { node, length: distance(position, place, is_geographic) }
    };
    positions.iter().map(nearest).collect()
}
