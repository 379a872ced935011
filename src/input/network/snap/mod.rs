//! Moves stops that are given as positions onto a network.

mod split;

use std::cmp::Reverse;

use split::Splitter;

use super::derive::{Costed, Networks};
use super::layout::{distance, in_space, is_on_globe, range};
use super::{component, service};
use crate::Network;
use crate::input::{
    Choice, Draft, Fault, Frame, Layout, NamedStop, Notes, Options, Parsed, Places, Position, Setting, Snap,
    counted, names, quoted, say,
};
use crate::kd_tree::KdTree;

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
pub(super) struct Move {
    node: u32,
    length: f64,
}

/// Stops as positions, beside a network.
pub(crate) struct Placing {
    /// The positions of the nodes, which the stops may show to be in degrees.
    layout: Layout,
    /// Whether they then had their latitudes first.
    is_swapped: bool,
    /// The stops' positions, in the terms of the layout.
    positions: Vec<Position>,
    /// For each stop, the nearest node, whether or not a route can pass it, and how far away that is.
    nearest: Vec<Move>,
    /// The diagonal of a box around the nodes.
    diameter: f64,
}

impl Placing {
    pub fn new(places: &Places, draft: &Draft) -> Parsed<Self> {
        let Some(layout) = draft.layout.as_ref().filter(|layout| layout.placed().next().is_some()) else {
            let cause = "these stops are not nodes of the graph, and it has no positions to match theirs";
            return Err(Fault::new(say!("{}; give those with {}", cause, Setting::Coordinates)));
        };
        // Plain x and y may be degrees, in either order. These say whether to swap those of the nodes, and of the stops.
        let are_degrees = places.frame == Frame::Degrees;
        let swaps: &[[bool; 2]] = match (are_degrees, layout.geographic) {
            (true, false) => &[[false, false], [true, false]],
            (false, true) => &[[false, false], [false, true]],
            _ => &[[false, false]],
        };
        let placings = swaps.iter().filter_map(|&swaps| Self::in_order(places, layout, swaps));
        placings.min_by(|a, b| total(&a.nearest).total_cmp(&total(&b.nearest))).ok_or_else(|| {
            let [stops, nodes] = if are_degrees { ["degrees", "a plane"] } else { ["a plane", "degrees"] };
            Fault::new(format!("the stops' positions are in {stops}, but those of the nodes are in {nodes}; convert one of them"))
        })
    }

    /// `None` if that puts some degrees off the globe.
    fn in_order(places: &Places, layout: &Layout, [is_swapped, swaps_stops]: [bool; 2]) -> Option<Self> {
        let in_order = |[x, y]: Position, swaps: bool| if swaps { [y, x] } else { [x, y] };
        let geographic = layout.geographic || places.frame == Frame::Degrees;
        let nodes = layout.positions.iter().map(|position| Some(in_order((*position)?, is_swapped)));
        let layout = Layout::new(nodes.collect(), geographic);
        let positions = Vec::from_iter(places.positions().map(|position| in_order(position, swaps_stops)));
        let nodes = layout.positions.iter().flatten();
        if geographic && !nodes.clone().chain(&positions).all(|&position| is_on_globe(position)) {
            return None;
        }
        let [x, y] = [0, 1].map(|axis| range(nodes.clone().map(|position| position[axis])));
        let diameter = distance([x[0], y[0]], [x[1], y[1]], geographic);
        let nearest = nearest_nodes(&layout, &positions, |_| true);
        Some(Self { layout, is_swapped, positions, nearest, diameter })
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
        options: &Options,
        notes: &mut Notes,
    ) -> Parsed<()> {
        self.share_frame(draft, notes);
        let node_count = draft.names.len();
        let takes_junctions = options.snap == Some(Snap::Junction);
        let mut is_wanted = vec![true; node_count];
        if takes_junctions || options.largest_component {
            let roots_of =
                |all: &Networks| component::roots(&all.obeyed(options.undirected).network, node_count);
            let roots =
                draft.networks.as_ref().map_or_else(|| roots_of(&draft.roads.networks(node_count)), roots_of);
            let home = self.home(&roots);
            is_wanted = roots.iter().map(|&root| Some(root) == home).collect();
        }
        let is_wanted = |node: u32| is_wanted[node as usize];
        let mut moves = self.nearest.clone();
        if !moves.iter().all(|nearest| is_wanted(nearest.node)) {
            moves = nearest_nodes(&self.layout, &self.positions, is_wanted);
            let diverted =
                moves.iter().zip(&self.nearest).filter(|(taken, nearest)| taken.length > nearest.length);
            notes.warn(format!("{} moved past nodes that are cut off", counted(diverted.count(), "stop")));
        }
        // Twice the spacing that the nodes would have in a grid.
        let spacing = 2.0 * self.diameter / (self.layout.placed().count() as f64).sqrt();
        if let Some(listed @ Costed { network: Network::Sparse(_) | Network::Arcs(_), .. }) =
            draft.networks.as_ref().map(|all| all.obeyed(false))
            && draft.roads.all.is_empty()
        {
            draft.roads = service::roads_of(listed, node_count)?;
        }
        if !takes_junctions && has_streets(draft) {
            self.layout.positions.resize(node_count, None);
            let tolerance =
                if self.layout.geographic { SAME_PLACE } else { SAME_PLACE_SHARE * self.diameter };
            let mut splitter = Splitter {
                roads: &mut draft.roads,
                layout: &mut self.layout,
                tolerance,
                founders: Vec::new(),
            };
            splitter.split(&self.positions, &mut moves, |road| road.ends.into_iter().all(is_wanted));
            let names = Vec::from_iter(splitter.founders.into_iter().map(&name));
            add_nodes(draft, names, notes);
        }
        let named = |(index, taken): (usize, &Move)| NamedStop {
            name: name(index),
            node: taken.node,
            position: Some(self.positions[index]),
        };
        draft.named_stops = moves.iter().enumerate().map(named).collect();
        draft.stops = Some(moves.iter().map(|taken| taken.node).collect());
        self.check_lengths(&moves, &draft.named_stops, spacing, options, notes)?;
        draft.layout = Some(self.layout);
        Ok(())
    }

    /// Brings the courses of `draft` to the terms of the stops, and says if that was a guess.
    fn share_frame(&self, draft: &mut Draft, notes: &mut Notes) {
        if self.layout.geographic && !draft.layout.as_ref().is_some_and(Layout::is_geographic) {
            let order = if self.is_swapped { "latitude and longitude" } else { "longitude and latitude" };
            notes.warn(format!("the nodes' x and y are taken as {order}"));
            for course in &mut draft.roads.courses {
                if self.is_swapped {
                    course.iter_mut().for_each(|position| position.reverse());
                }
                if !course.iter().all(|&position| is_on_globe(position)) {
                    course.clear();
                }
            }
        }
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
            return Err(Fault::new(finding + "; are its columns swapped, or is it in another place?"));
        }
        if most > spacing.max(least_refused) && options.snap.is_none() {
            return Err(Fault::new(finding + ", so its position may be wrong").offering([
                Choice::new("a move to the nearest street", [Setting::Snap.with(Snap::Street.name())]),
                Choice::new("one to the nearest node", [Setting::Snap.with(Snap::Junction.name())]),
            ]));
        }
        let far = if is_geographic { spacing.min(ALWAYS_FAR) } else { spacing };
        let far_count = lengths.filter(|&length| length > far).count();
        if far_count > 0 {
            notes.warn(format!("{} moved far: {finding}", counted(far_count, "stop")));
        }
        Ok(())
    }
}

fn total(moves: &[Move]) -> f64 {
    moves.iter().map(|taken| taken.length).sum()
}

/// Whether a stop could lie along its roads, which are not just the distances between all pairs of nodes.
fn has_streets(Draft { names, roads, networks, .. }: &Draft) -> bool {
    if networks
        .as_ref()
        .is_some_and(|all| matches!(all.main.network, Network::Matrix(_) | Network::Points(_)))
    {
        return false;
    }
    let all_pairs = names.len() * (names.len() - 1) / 2;
    let is_drawn = roads.courses.iter().any(|course| !course.is_empty());
    is_drawn || names.len() <= 4 || roads.all.len() < all_pairs || roads.paired(names.len()).len() < all_pairs
}

/// Names the nodes at which streets were split.
fn add_nodes(draft: &mut Draft, new_names: Vec<String>, notes: &mut Notes) {
    if new_names.is_empty() {
        return;
    }
    let meaning = format!("streets split at {}", counted(new_names.len(), "point"));
    notes.alterations.push(Choice::new(meaning, [Setting::Snap.with(Snap::Junction.name())]));
    // Any that a matrix gave no longer holds.
    draft.networks = None;
    let first = draft.names.len();
    draft.names.extend(new_names);
    draft.names = names::made_distinct(std::mem::take(&mut draft.names));
    if !draft.aliases.is_empty() {
        draft.aliases.extend_from_slice(&draft.names[first..]);
    }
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
