//! The part of a proof that follows its bound: the model, and the sets, cuts, steps and splits of the search.

use std::io::{self, Write};
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use gtsp_separators::{Cut, NodeSet};
use rustc_hash::FxHashMap;

use super::forms::{Form, Word};
use super::lines::Lines;
use crate::Cost;
use crate::search::{Disjunction, Inference};

/// Beyond about this much memory, the sets and cuts that have been written are forgotten, and written anew if need be.
const MAX_REMEMBERED_BYTES: usize = 64 << 20;

pub(crate) enum ModelKind {
    Tour,
    /// What is left after folding these nodes of the instance, in this order.
    Walk {
        folded: Vec<u32>,
    },
}

/// What a solve tells its proof, in the order of the variants.
pub(super) enum Entry {
    Cap(Cost),
    /// The instance's number of each node of the search. The depot has the first number that the instance does not use.
    Nodes(Vec<u32>),
    Model {
        kind: ModelKind,
        toll: Cost,
        stops: FixedBitSet,
    },
    Inference(Inference),
}

pub(super) struct Argument<Out: Write> {
    lines: Lines<Out>,
    /// As in [`Entry::Nodes`].
    nodes: Vec<u32>,
    stops: FixedBitSet,
    /// The search's stops in the order of the instance.
    stop_order: Vec<usize>,
    sets: FxHashMap<NodeSet, usize>,
    /// With the [multiple](Form::multiple) of each.
    cuts: FxHashMap<Arc<Cut>, (usize, i32)>,
    set_count: usize,
    cut_count: usize,
    remembered_bytes: usize,
}

impl<Out: Write> Argument<Out> {
    pub fn new(out: Out) -> Self {
        let (nodes, stops, stop_order, sets, cuts) = Default::default();
        let lines = Lines::new(out);
        Self { lines, nodes, stops, stop_order, sets, cuts, set_count: 0, cut_count: 0, remembered_bytes: 0 }
    }

    pub fn write(&mut self, entry: Entry) -> io::Result<()> {
        match entry {
            Entry::Cap(cap) => self.lines.word("cap").number(cap).end()?,
            Entry::Nodes(nodes) => self.nodes = nodes,
            Entry::Model { kind, toll, stops } => self.write_model(kind, toll, stops)?,
            Entry::Inference(Inference::Step { subproblem, degrees, cuts }) => {
                self.write_step(subproblem, &degrees, &cuts)?;
            }
            Entry::Inference(Inference::Split { subproblem, children, disjunction }) => {
                self.write_split([subproblem, children[0], children[1]], disjunction)?;
            }
        }
        if self.remembered_bytes > MAX_REMEMBERED_BYTES {
            (self.sets, self.cuts, self.remembered_bytes) = Default::default();
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.lines.word("end").end()?;
        self.lines.finish()
    }

    fn write_model(&mut self, kind: ModelKind, toll: Cost, stops: FixedBitSet) -> io::Result<()> {
        self.stop_order = stops.ones().collect();
        self.stop_order.sort_by_key(|&stop| self.nodes[stop]);
        self.stops = stops;
        let (name, folded) = match kind {
            ModelKind::Tour => ("tour", Vec::new()),
            ModelKind::Walk { folded } => ("walk", folded),
        };
        self.lines.word("model").word(name).number(toll).end()?;
        folded.into_iter().try_for_each(|node| self.lines.word("fold").number(node).end())
    }

    /// The degree row of a Steiner node says nothing, and the bound is no lower without it.
    fn write_step(&mut self, case: u64, degrees: &[i128], cuts: &[(Arc<Cut>, i128)]) -> io::Result<()> {
        let numbered = cuts.iter().map(|(cut, _)| self.number_of_cut(cut)).collect::<io::Result<Vec<_>>>()?;
        self.lines.word("step").number(case).numbers(self.stop_order.iter().map(|&stop| degrees[stop]));
        for ((number, multiple), (_, multiplier)) in numbered.into_iter().zip(cuts) {
            self.lines.number(number).number(multiplier * i128::from(multiple));
        }
        self.lines.end()
    }

    fn write_split(&mut self, cases: [u64; 3], disjunction: Disjunction) -> io::Result<()> {
        match disjunction {
            Disjunction::Variable { u, v, twice, .. } => {
                let ends = [u, v].map(|end| self.nodes[end as usize]);
                self.lines
                    .word("split")
                    .numbers(cases)
                    .word(if twice { "z" } else { "y" })
                    .numbers(ends)
                    .end()
            }
            Disjunction::Sum { set, even } => {
                // The rows of the two sides are written with this side of the set.
                let set = self.number_of_set(set.smaller_side())?;
                self.lines.word("split").numbers(cases).word("sum").number(set).number(even).end()
            }
        }
    }

    /// Writes the cut if it is new. Also returns its multiple.
    fn number_of_cut(&mut self, cut: &Arc<Cut>) -> io::Result<(usize, i32)> {
        if let Some(&known) = self.cuts.get(cut) {
            return Ok(known);
        }
        let Form { name, words, multiple } = Form::of(cut, &self.stops);
        let numbers = words.into_iter().map(|word| match word {
            Word::Set(set) => self.number_of_set(set),
            Word::Node(node) => Ok(self.nodes[node as usize] as usize),
            Word::Number(number) => Ok(number),
        });
        let numbers = numbers.collect::<io::Result<Vec<_>>>()?;
        self.lines.word("cut").number(cut.rhs() / multiple).word(name).numbers(numbers).end()?;
        self.cuts.insert(cut.clone(), (self.cut_count, multiple));
        self.cut_count += 1;
        Ok((self.cut_count - 1, multiple))
    }

    /// Writes the set if it is new.
    fn number_of_set(&mut self, set: NodeSet) -> io::Result<usize> {
        // Each cut may keep its own copy of a set alive.
        self.remembered_bytes += size_of_val(set.members()) + size_of_val(set.bits().as_slice());
        if let Some(&known) = self.sets.get(&set) {
            return Ok(known);
        }
        let mut members = Vec::from_iter(set.members().iter().map(|&node| self.nodes[node as usize]));
        members.sort_unstable();
        self.lines.word("set").numbers(members).end()?;
        self.sets.insert(set, self.set_count);
        self.set_count += 1;
        Ok(self.set_count - 1)
    }
}
