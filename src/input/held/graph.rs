//! Reads a held graph, as GraphML is read.

use crate::Instance;
use crate::input::Options;
use crate::input::arcs::Listing;
use crate::input::description::Notes;
use crate::input::draft::Draft;
use crate::input::drawing::Drawing;
use crate::input::error::{Fault, Parsed, quoted};
use crate::input::values::Graph;
use crate::input::{attributes, edge_rows};
use crate::instance::Decimal;

impl Graph {
    pub(super) fn draft(&self, options: &Options, notes: &mut Notes) -> Parsed<Draft> {
        let (listing, names) = (self.listing(options)?, self.names.clone());
        notes.unit = self.unit;
        let placed = |positions: &[[f64; 2]]| {
            let of_node = |node| {
                positions.get(node).copied().filter(|it: &[f64; 2]| it.iter().all(|value| value.is_finite()))
            };
            Vec::from_iter((0..self.names.len()).map(of_node))
        };
        let course = |edge: usize| self.courses.get(edge).filter(|course| !course.is_empty()).cloned();
        let is_one_way = vec![self.is_directed; self.ends.len()];
        let mut draft = match Drawing::new(placed(&self.positions), [placed(&self.degrees)], &self.crs) {
            Some(drawing) => listing.drawn(&is_one_way, names, drawing.layout.clone(), options, |edge| {
                drawing.course(course(edge)?, self.ends[edge])
            }),
            None => listing.draft(&is_one_way, names),
        };
        draft.rows = listing.rows(&is_one_way, options);
        if let Some(rows) = &mut draft.rows {
            let is_marked = |edge: usize| {
                let mark = self.marks.get(edge).map_or("", String::as_str);
                edge_rows::is_marked(mark, 0).map_err(|fault| self.at_edge(edge, fault))
            };
            attributes::qualify(rows, is_marked, |edge| self.one_way.get(edge).map(String::as_str), course)?;
        }
        Ok(draft)
    }

    fn listing(&self, options: &Options) -> Parsed<Listing> {
        let (count, mut listing) = (self.names.len(), Listing::default());
        if !(1..=Instance::MAX_NODES).contains(&count) {
            return Err(Fault::new(format!("a graph has 1 to {} nodes, not {count}", Instance::MAX_NODES)));
        }
        if self.ends.iter().flatten().any(|&end| end as usize >= count)
            || !(options.unit_costs || self.costs.len() == self.ends.len())
        {
            return Err(Fault::new("each edge needs two of the graph's nodes, and a cost"));
        }
        for (edge, &[u, v]) in self.ends.iter().enumerate() {
            let cost = if options.unit_costs { Ok(Decimal::ONE) } else { self.costs.decimal(edge) };
            cost.and_then(|cost| listing.push(u, v, cost, 0)).map_err(|fault| self.at_edge(edge, fault))?;
        }
        Ok(listing)
    }

    fn at_edge(&self, edge: usize, fault: Fault) -> Fault {
        let [from, to] = self.ends[edge].map(|end| quoted(&self.names[end as usize]));
        Fault::new(format!("the edge from {from} to {to}: {}", fault.cause))
    }
}
