//! Sorts the lines of a picture by how the route passes them.

use rustc_hash::{FxHashMap, FxHashSet};

/// From one node to another.
pub(super) type Leg = (u32, u32);

/// Each line is in one of `unused`, `once` and `repeated`. Those walked are in the order and direction of travel.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Streets {
    pub unused: Vec<Leg>,
    pub once: Vec<Leg>,
    pub repeated: Vec<Leg>,
    /// Those of `repeated` that are always walked the same way.
    pub repeated_one_way: Vec<Leg>,
    /// The lines that may be walked only in this direction.
    pub one_way: Vec<Leg>,
    /// The most passes of any line.
    pub most_passes: usize,
}

impl Streets {
    /// `edges` and `arcs` are the graph's, and `legs` the route's. Opposite arcs share a line unless `are_apart`.
    pub fn new(edges: &[Leg], arcs: &[Leg], legs: &[Leg], are_apart: impl Fn(Leg) -> bool) -> Self {
        let is_arc: FxHashSet<_> = arcs.iter().copied().collect();
        let is_one_way =
            |(u, v): Leg| is_arc.contains(&(u, v)) && (!is_arc.contains(&(v, u)) || are_apart((u, v)));
        let line = |(u, v): Leg| if is_one_way((u, v)) { (u, v) } else { (u.min(v), u.max(v)) };
        let mut passes = FxHashMap::<Leg, [usize; 2]>::default();
        legs.iter().for_each(|&(u, v)| passes.entry(line((u, v))).or_default()[usize::from(u < v)] += 1);

        let (mut streets, mut drawn) = (Self::default(), FxHashSet::default());
        for &leg in [legs, edges, arcs].into_iter().flatten().filter(|&&leg| drawn.insert(line(leg))) {
            let ways = passes.get(&line(leg)).copied().unwrap_or_default();
            let count = ways[0] + ways[1];
            [&mut streets.unused, &mut streets.once, &mut streets.repeated][count.min(2)].push(leg);
            streets.repeated_one_way.extend((count > 1 && ways.contains(&0)).then_some(leg));
            streets.one_way.extend(is_one_way(leg).then_some(leg));
            streets.most_passes = streets.most_passes.max(count);
        }
        streets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_walked_twice_the_same_way_is_drawn_once_as_doubled() {
        let edges = [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3), (3, 2)];
        let streets = Streets::new(&edges, &[], &[(1, 0), (0, 2), (2, 1), (1, 0), (0, 3), (3, 1)], |_| false);
        assert_eq!((streets.unused, streets.repeated), (vec![(2, 3)], vec![(1, 0)]));
        assert_eq!(streets.once, [(0, 2), (2, 1), (0, 3), (3, 1)]);
        assert_eq!((streets.repeated_one_way, streets.one_way), (vec![(1, 0)], vec![]));
    }

    #[test]
    fn opposite_arcs_are_one_street_unless_their_courses_differ() {
        let arcs = [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0)];
        let streets = Streets::new(&[], &arcs, &[(0, 1), (1, 2), (2, 1), (1, 0)], |(u, v)| u + v == 3);
        assert_eq!((streets.once, streets.repeated), (vec![(1, 2), (2, 1)], vec![(0, 1)]));
        assert_eq!((streets.unused, streets.repeated_one_way), (vec![(2, 0)], vec![]));
        assert_eq!(streets.one_way, [(1, 2), (2, 1), (2, 0)]);
    }
}
