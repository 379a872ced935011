//! Makes a parcel, in which whatever nodes share is written once.

use std::hash::Hash;
use std::sync::Arc;

use gtsp_separators::{Cut, NodeSet, Weight};
use rustc_hash::FxHashMap;

use super::{Form, Gaps, Parcel, Route, Start, Table};
use crate::model::Solution;
use crate::search::branching::Observation;
use crate::search::context::Context;
use crate::search::decision::Split;
use crate::search::domain::EdgeTable;
use crate::search::node::Node;
use crate::search::program::{Row, Snapshot};
use crate::search::sparsify::Shift;

/// Addresses serve as keys, as the nodes stay borrowed while their parcel is made.
#[derive(Default)]
pub(in crate::search) struct Packer {
    parcel: Parcel,
    starts: FxHashMap<*const Snapshot, u32>,
    tables: FxHashMap<*const EdgeTable, u32>,
    shifts: FxHashMap<*const Shift, u32>,
    cuts: FxHashMap<(Arc<Cut>, Option<usize>), u32>,
    sets: FxHashMap<NodeSet, u32>,
}

impl Packer {
    pub fn pack<'a>(
        context: &Context,
        route: Option<&Solution>,
        nodes: impl IntoIterator<Item = &'a Node>,
        pool: impl IntoIterator<Item = Row>,
        observations: impl IntoIterator<Item = Observation>,
    ) -> Vec<u8> {
        let mut packer = Self::default();
        let nodes = nodes.into_iter().map(|node| packer.node(node)).collect();
        let pool = pool.into_iter().map(|row| packer.cut(&row)).collect();
        let observations =
            observations.into_iter().map(|(split, gains)| (packer.split(&split), gains)).collect();
        let route = route.map(|route| Route {
            steps: route.steps.iter().map(|step| (step.u, step.v, step.twice)).collect(),
            cost: route.cost,
        });
        let families = context.families.0.iter().map(|member| member.separator.name().into()).collect();
        let parcel = Parcel { route, nodes, pool, observations, families, ..packer.parcel };
        postcard::to_allocvec(&parcel).expect("lists of known length can be encoded")
    }

    fn node(&mut self, node: &Node) -> super::Node {
        let decisions = node.decisions.iter().map(|decision| (self.split(&decision.split), decision.up));
        let decisions = decisions.collect();
        super::Node { bound: node.bound, estimate: node.estimate, decisions, start: self.start(&node.start) }
    }

    fn split(&mut self, split: &Split) -> super::Split {
        match *split {
            Split::Variable { u, v, twice } => super::Split::Variable { u, v, twice },
            Split::Sum { ref set, even } => super::Split::Sum { set: self.set(set), even },
        }
    }

    fn start(&mut self, snapshot: &Arc<Snapshot>) -> u32 {
        let (number, is_new) = number_of(&mut self.starts, Arc::as_ptr(snapshot));
        if is_new {
            let Snapshot { domain, variables, rows, basis } = snapshot.as_ref();
            let ones = domain.live().filter(|&variable| domain.must_be_one(variable));
            let start = Start {
                table: self.table(&domain.table),
                may_be_one: Gaps::new(domain.live().map(|variable| variable.index() as u32)),
                must_be_one: Gaps::new(ones.map(|variable| variable.index() as u32)),
                columns: variables.iter().map(|variable| variable.index() as u32).collect(),
                rows: rows.iter().map(|row| (self.cut(row), self.shift(&row.shift), row.idle)).collect(),
                basis: basis.clone().map(|basis| (basis.columns, basis.rows)),
            };
            self.parcel.starts.push(start);
        }
        number
    }

    fn table(&mut self, table: &Arc<EdgeTable>) -> u32 {
        let (number, is_new) = number_of(&mut self.tables, Arc::as_ptr(table));
        if is_new {
            let links = table.links.iter().map(|link| (link.u, link.v, link.once, link.twice)).collect();
            self.parcel.tables.push(Table { links, complete: table.complete });
        }
        number
    }

    fn shift(&mut self, shift: &Arc<Shift>) -> u32 {
        let (number, is_new) = number_of(&mut self.shifts, Arc::as_ptr(shift));
        if is_new {
            self.parcel.shifts.push(shift.to_vec());
        }
        number
    }

    fn cut(&mut self, row: &Row) -> u32 {
        let (number, is_new) = number_of(&mut self.cuts, (row.cut.clone(), row.family));
        if is_new {
            let form = self.form(&row.cut);
            self.parcel.cuts.push(super::Cut { family: row.family.map(|family| family as u32), form });
        }
        number
    }

    fn form(&mut self, cut: &Cut) -> Form {
        let (edges, pair) = (cut.edge_terms().iter(), |weight: Weight| [weight.y, weight.z]);
        match cut.handle() {
            Some(handle) => Form::Parity {
                handle: self.set(handle),
                dominoes: cut
                    .dominoes()
                    .iter()
                    .map(|tooth| (self.set(&tooth.0), self.set(&tooth.1)))
                    .collect(),
                flipped: edges.map(|term| (term.u, term.v)).collect(),
            },
            None => Form::Linear {
                sets: cut.set_terms().iter().map(|term| (self.set(&term.set), pair(term.weight))).collect(),
                edges: edges.map(|term| (term.u, term.v, pair(term.weight))).collect(),
                rhs: cut.rhs(),
            },
        }
    }

    fn set(&mut self, set: &NodeSet) -> u32 {
        let (number, is_new) = number_of(&mut self.sets, set.clone());
        if is_new {
            self.parcel.sets.push(Gaps::new(set.members().iter().copied()));
        }
        number
    }
}

/// Numbers keys as they come, and says whether this one is new.
fn number_of<Key: Hash + Eq>(numbers: &mut FxHashMap<Key, u32>, key: Key) -> (u32, bool) {
    let next = numbers.len() as u32;
    let number = *numbers.entry(key).or_insert(next);
    (number, number == next)
}
