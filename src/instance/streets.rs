//! The streets that a route must walk.

use fixedbitset::FixedBitSet;

use super::{Edge, Instance, Network};
use crate::Error;

/// A street, by its indices in the list of a [`Network::Sparse`] or a [`Network::Arcs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Street {
    /// An edge, which is served by walking it either way, or an arc, which is served by driving it.
    Single(u32),
    /// Two opposite arcs, of which either serves the street.
    TwoWay(u32, u32),
}

impl Street {
    /// The index of each edge or arc that serves it.
    pub fn edges(self) -> impl Iterator<Item = u32> {
        match self {
            Self::Single(edge) => [edge, edge].into_iter().take(1),
            Self::TwoWay(out, back) => [out, back].into_iter().take(2),
        }
    }

    /// The first of those.
    pub(crate) fn edge(self) -> u32 {
        let (Self::Single(edge) | Self::TwoWay(edge, _)) = self;
        edge
    }
}

impl Instance {
    /// Every street of a network that lists its edges. Opposite arcs pair up, those of equal cost first.
    pub fn streets(&self) -> Vec<Street> {
        match &self.network {
            Network::Arcs(arcs) => pair_opposites(arcs, 0..arcs.len() as u32),
            _ => (0..self.listed_edges().len() as u32).map(Street::Single).collect(),
        }
    }

    /// Makes a route walk each of `streets`. The only stops are then those that [`Instance::set_stops`] names, before
    /// or after.
    ///
    /// ```
    /// use graphical_tsp::{Instance, Settings, solve};
    ///
    /// let mut instance = Instance::from_edges([(0, 1, 2), (0, 1, 3), (1, 2, 1), (2, 2, 4)])?;
    /// instance.set_required(instance.streets())?;
    /// let route = solve(&instance, &Settings::default())?.route.expect("the streets are joined");
    /// assert_eq!((route.cost, route.service_cost(), route.edges.len()), (11, 10, 5));
    /// # Ok::<(), graphical_tsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no street, if one is not in the network's list, or if two share an edge.
    pub fn set_required(&mut self, mut streets: Vec<Street>) -> Result<(), Error> {
        let (edges, invalid) = (self.listed_edges(), |message: String| Err(Error::Invalid(message)));
        if streets.is_empty() {
            return invalid(
                "there must be at least one required street, in a network that lists its edges".into(),
            );
        }
        let mut is_taken = FixedBitSet::with_capacity(edges.len());
        for &street in &streets {
            for edge in street.edges() {
                if edge as usize >= edges.len() {
                    return invalid(format!("edge {edge} is not one of the {} that are listed", edges.len()));
                } else if is_taken.put(edge as usize) {
                    return invalid(format!("edge {edge} is required twice"));
                }
            }
            if let Street::TwoWay(out, back) = street
                && let [a, b] = [out, back].map(|arc| edges[arc as usize])
                && (!self.is_directed() || (a.u, a.v) != (b.v, b.u))
            {
                return invalid(format!("edges {out} and {back} are not two opposite arcs"));
            }
        }
        if !self.has_chosen_stops {
            self.stops.clear();
        }
        streets.sort_unstable();
        self.required = streets;
        Ok(())
    }

    /// The streets that a route must walk, in ascending order.
    pub fn required(&self) -> &[Street] {
        &self.required
    }

    /// Those of a [`Network::Sparse`] or a [`Network::Arcs`]. A complete graph has none.
    pub(crate) fn listed_edges(&self) -> &[Edge] {
        if let Network::Sparse(edges) | Network::Arcs(edges) = &self.network { edges } else { &[] }
    }
}

/// The streets that the `chosen` of `arcs` make. Loops pair up only at equal costs.
pub(crate) fn pair_opposites(arcs: &[Edge], chosen: impl Iterator<Item = u32>) -> Vec<Street> {
    let arc = |index: u32| arcs[index as usize];
    let pair = |index: u32| (arc(index).u.min(arc(index).v), arc(index).u.max(arc(index).v));
    let (mut single, mut streets) = (Vec::from_iter(chosen), Vec::new());
    single.sort_by_key(|&index| (pair(index), arc(index).cost));
    for needs_equal_costs in [true, false] {
        let are_alike = |&a: &u32, &b: &u32| {
            pair(a) == pair(b) && (arc(a).cost == arc(b).cost || !(needs_equal_costs || arc(a).u == arc(a).v))
        };
        let mut left = Vec::new();
        for alike in single.chunk_by(are_alike) {
            // Those that wait all lead the same way.
            let mut first_waiting = left.len();
            for &index in alike {
                match left.get(first_waiting) {
                    Some(&Some(other)) if arc(other).u == arc(index).v => {
                        streets.push(Street::TwoWay(index.min(other), index.max(other)));
                        left[first_waiting] = None;
                        first_waiting += 1;
                    }
                    _ => left.push(Some(index)),
                }
            }
        }
        single = left.into_iter().flatten().collect();
    }
    streets.extend(single.into_iter().map(Street::Single));
    streets.sort_unstable();
    streets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn required_streets_keep_the_stops_that_were_chosen() {
        for stops in [vec![], vec![2], vec![0, 1, 2]] {
            let mut instance = Instance::from_edges([(0, 1, 2), (1, 2, 3)]).unwrap();
            if !stops.is_empty() {
                instance.set_stops(stops.clone()).unwrap();
            }
            instance.set_required(vec![Street::Single(0)]).unwrap();
            assert_eq!(instance.stops(), stops);
        }
    }
}
