//! Folds pieces that are attached at just two stops, by solving each for its three states.
//!
//! Every inner node has even degree in a route, so the two ends have the same parity within the piece. The rest of
//! the route sees only that parity and whether the piece joins its ends: the three states of [`super::fold`]. So the
//! cheapest way to be in each state is all that matters of the piece.

use gtsp_separators::Graph;

use super::blocks::Numbering;
use super::enumerate::enumerate;
use super::fold::{Plan, Reducer};
use crate::Cost;
use crate::control::Control;
use crate::formulation::{Endpoints, Link, Times};
use crate::graph::DepthFirst;

/// A node of higher degree is never taken to be inside a piece, so that looking stays cheap.
const MAX_DEGREE: usize = 12;

struct Piece {
    ends: (u32, u32),
    inside: Vec<u32>,
}

impl Reducer {
    /// Folds the pieces of up to `max_nodes` inner nodes that enumeration can solve. They are sought
    /// in a ball around each stop, so the time is linear in the size of the graph.
    pub fn fold_pieces(&mut self, max_nodes: usize, control: &Control) {
        // Where no link may be doubled, no piece has all three states.
        if self.visit_once {
            return;
        }
        let mut places = vec![0; self.stops.len()];
        let mut numbering = Numbering::new(self.stops.len());
        for stop in 0..self.stops.len() as u32 {
            while self.is_stop(stop) && self.degree(stop) > 2 && !control.should_stop() {
                let pieces = self.pieces_at(stop, max_nodes, &mut places);
                if !pieces.iter().any(|piece| self.fold_piece(piece, &mut numbering).is_some()) {
                    break;
                }
                self.settle();
            }
        }
    }

    /// The pieces with one end at `centre`, smallest first.
    ///
    /// With `centre` deleted and all beyond the ball shrunk to one root, a piece hangs at a cut node.
    /// `places` is all zeros before and after.
    fn pieces_at(&self, centre: u32, max_nodes: usize, places: &mut [u32]) -> Vec<Piece> {
        // The centre's place, 0, is taken over by the root.
        let (mut ball, mut edges) = (vec![centre], Vec::new());
        let mut place = 0;
        while let Some(&node) = ball.get(place) {
            let is_explored = self.degree(node) <= MAX_DEGREE && ball.len() <= 4 * max_nodes;
            if !is_explored {
                edges.push((place as u32, 0));
            }
            for (next, _) in self.incident(node).take(if is_explored { MAX_DEGREE } else { 0 }) {
                if next != centre && places[next as usize] == 0 {
                    places[next as usize] = ball.len() as u32;
                    ball.push(next);
                }
                if next != centre && node != centre {
                    edges.push((place as u32, places[next as usize]));
                }
            }
            place += 1;
        }
        // The ball may be the whole graph; then its farthest node stands for the outside.
        edges.push((ball.len() as u32 - 1, 0));
        ball.iter().for_each(|&node| places[node as usize] = 0);

        let tree = DepthFirst::new(&Graph::new(ball.len(), edges), 0);
        let sizes = tree.subtree_sums(|_| 1);
        let mut pieces = Vec::new();
        for (rank, &first) in tree.order.iter().enumerate().skip(1) {
            let (end, size) = (ball[tree.parent[first as usize] as usize], sizes[first as usize] as usize);
            let fits = (2..=max_nodes.min(ball.len() / 2)).contains(&size);
            if fits && end != centre && tree.hangs(first) && self.is_stop(end) {
                let inside =
                    tree.order[rank..rank + size].iter().map(|&place| ball[place as usize]).collect();
                pieces.push(Piece { ends: (centre, end), inside });
            }
        }
        pieces.sort_by_key(|piece| piece.inside.len());
        pieces
    }

    fn fold_piece(&mut self, piece: &Piece, numbering: &mut Numbering) -> Option<()> {
        let mut links: Vec<_> =
            piece.inside.iter().flat_map(|&node| self.incident(node)).map(|(_, link)| link).collect();
        links.sort_unstable();
        links.dedup();
        let block = numbering.block(&self.stops, &self.links, false, links, Endpoints::Closed);
        let [u, v] = [piece.ends.0, piece.ends.1].map(|end| block.nodes.binary_search(&end).ok());
        let (u, v) = (u? as u32, v? as u32);

        // An extra link stands for the rest of the route. It joins the ends for nothing, and its
        // crossing is either barred or forced by a price that outweighs the whole piece.
        let weight = |link: &Link| link.once.abs().max(link.twice.unwrap_or(0));
        let outweighing = 2 * block.model.links.iter().map(weight).sum::<Cost>() + 2;
        let plan = |outside: Option<Cost>| -> Plan<Vec<Times>> {
            let mut model = block.model.clone();
            model.links.extend(outside.map(|once| Link { u, v, once, twice: Some(0) }));
            let mut times = enumerate(&model).route()?;
            let is_as_asked = outside.is_none_or(|once| (times.pop() == Some(Times::Once)) == (once < 0));
            is_as_asked.then(|| (block.model.cost_of(&times), times))
        };
        let plans = [plan(Some(outweighing))?, plan(Some(-outweighing))?, plan(None)?];
        self.stop_count -= piece.inside.iter().filter(|&&node| self.is_stop(node)).count();
        self.replace(piece.ends, &block.links, plans.map(Some));
        Some(())
    }
}
