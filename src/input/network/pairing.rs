//! Puts the rows of a file together into streets, as required edges and stops along streets need them.

use rustc_hash::FxHashMap;

use super::layout::position_key;
use super::roads::{Demand, Listing};
use crate::input::{Road, Roads};
use crate::instance::{Decimal, pair_opposites};
use crate::{Edge, Street};

impl Roads {
    /// The open streets, in the order of their first rows.
    pub fn paired(&self, node_count: usize) -> Vec<Road> {
        let open = (0..).zip(&self.all).filter(|(_, road)| road.costs != [None; 2]);
        let (whole, halves): (Vec<_>, Vec<_>) = open.partition(|(_, road)| road.listing == Listing::Street);
        let mut streets = Vec::from_iter(whole.into_iter().map(|(index, _)| Street::Single(index)));
        if !halves.is_empty() {
            let mut arcs = vec![Edge { u: 0, v: 0, cost: 0 }; self.all.len()];
            let decimals = self.decimals(node_count);
            let twins = self.twin_courses(&halves);
            for &(index, road) in &halves {
                let [u, v] = twins.get(&index).copied().unwrap_or(road.ends);
                arcs[index as usize] =
                    Edge { u, v, cost: road.costs[0].map_or(0, |cost| cost.units(decimals)) };
            }
            // A two-way row never pairs with an arc, which would close one of its ways.
            for kind in [Listing::Arc, Listing::Twice].into_iter().flat_map(|it| [(it, false), (it, true)]) {
                let chosen =
                    halves.iter().filter(|(index, road)| (road.listing, twins.contains_key(index)) == kind);
                streets.extend(pair_opposites(&arcs, chosen.map(|&(index, _)| index)));
            }
            streets.sort_unstable_by_key(|street| street.edge());
        }
        let road = |street: Street| {
            let mut road = self.all[street.edge() as usize];
            if let Street::TwoWay(_, back) = street {
                road.add_way_back(&self.all[back as usize]);
            }
            Road { merges: road.costs[1].is_none(), ..road }
        };
        streets.into_iter().map(road).collect()
    }

    /// For each of `rows` whose course another has backwards, a number for each of the two courses. Only such rows pair up with it.
    fn twin_courses(&self, rows: &[(u32, &Road)]) -> FxHashMap<u32, [u32; 2]> {
        let drawn = rows.iter().filter(|(_, road)| !self.course(road.courses[0]).is_empty());
        let key = |road: &Road, way: usize| {
            let mut course = Vec::from_iter(self.course(road.courses[0]).iter().copied().map(position_key));
            if way == 1 {
                course.reverse();
            }
            (self.features.get(road.rows[0] as usize), road.ends_of(way), course)
        };
        let numbers = FxHashMap::from_iter(drawn.clone().map(|&(index, road)| (key(road, 0), index)));
        let twins = |&(index, road): &(u32, &Road)| {
            Some((index, [numbers[&key(road, 0)], *numbers.get(&key(road, 1))?]))
        };
        drawn.filter_map(twins).collect()
    }
}

impl Road {
    fn add_way_back(&mut self, back: &Self) {
        self.demand = match (self.is_required(), back.is_required()) {
            (true, false) if self.listing == Listing::Arc => Demand::Way(0),
            (false, true) if back.listing == Listing::Arc => Demand::Way(1),
            (false, false) => Demand::None,
            _ => Demand::AnyOpenWay,
        };
        self.costs[1] = back.costs[0];
        self.rows[1] = back.rows[0];
        self.courses[1] = back.courses[0];
        self.two_way_cost = self.two_way_cost.into_iter().chain(back.two_way_cost).min_by(Decimal::by_value);
        self.listing = Listing::Street;
    }
}
