//! Recovers the structure that makes a built-in cut valid.
//!
//! A [`Cut`] keeps only what its coefficients need, and replaces each set by its smaller side. A mistake here cannot make a
//! false proof, as the checker tests each structure.

use fixedbitset::FixedBitSet;
use gtsp_separators::{Cut, NodeSet, SetTerm, Weight};

/// One word of a `cut` line.
pub(super) enum Word {
    Set(NodeSet),
    Node(u32),
    Number(usize),
}

/// A cut as a proof writes it.
pub(super) struct Form {
    pub name: &'static str,
    pub words: Vec<Word>,
    /// The cut is this many times the row of the form.
    pub multiple: i32,
}

impl Form {
    /// For a cut of an undirected model with these `stops`, or a side of a branch on a sum.
    pub fn of(cut: &Cut, stops: &FixedBitSet) -> Self {
        let (terms, rhs) = (cut.set_terms(), cut.rhs());
        let ends = cut.edge_terms().iter().flat_map(|edge| [Word::Node(edge.u), Word::Node(edge.v)]);
        let form = |name, words| Self { name, words, multiple: 1 };
        if let Some(handle) = cut.handle() {
            let halves =
                cut.dominoes().iter().flat_map(|domino| [&domino.0, &domino.1]).cloned().map(Word::Set);
            let head = [Word::Set(handle.clone()), Word::Number(cut.dominoes().len())];
            return form("parity", head.into_iter().chain(halves).chain(ends).collect());
        }
        match terms {
            [] => form("once-or-twice", ends.collect()),
            _ if !cut.edge_terms().is_empty() => form("half-z", ends.collect()),
            [SetTerm { set, weight }] => {
                let parts_stops = !stops.is_disjoint(set.bits()) && !stops.is_subset(set.bits());
                let name = match *weight {
                    Weight::X if rhs == 2 && parts_stops => "subtour",
                    Weight::X => "at-least",
                    Weight { y: 1, z: 1 } => "partition",
                    _ => "at-most",
                };
                form(name, vec![Word::Set(set.clone())])
            }
            // With the boundary of the parts' union, each edge between two parts counts twice.
            [parts @ .., union] if union.weight != Weight::X => {
                Self { name: "partition", words: disjoint_sides(parts).map(Word::Set).collect(), multiple: 2 }
            }
            _ => form("path", path_words(terms)),
        }
    }
}

/// The teeth come first in `terms`, and each handle crosses each tooth.
fn path_words(terms: &[SetTerm]) -> Vec<Word> {
    let (teeth, handles) = terms.split_at(terms.partition_point(|term| !crosses(&term.set, &terms[0].set)));
    let mut words = vec![Word::Number(teeth.len())];
    for (tooth, term) in disjoint_sides(teeth).zip(teeth) {
        words.extend([Word::Set(tooth), Word::Number(term.weight.y as usize)]);
    }
    let nested_side = |term: &SetTerm| {
        let (set, first) = (term.set.bits(), handles[0].set.bits());
        if set.is_subset(first) || set.is_superset(first) { term.set.clone() } else { complement(&term.set) }
    };
    let mut handles = Vec::from_iter(handles.iter().map(nested_side));
    handles.sort_by_key(|handle| handle.members().len());
    words.extend(handles.into_iter().map(Word::Set));
    words
}

/// Two or more disjoint sets that leave some node out, given either side of each. The wrong side holds the other sets.
fn disjoint_sides(terms: &[SetTerm]) -> impl Iterator<Item = NodeSet> {
    terms.iter().zip(terms.iter().cycle().skip(1)).map(|(SetTerm { set, .. }, next)| {
        if set.bits().is_superset(next.set.bits()) { complement(set) } else { set.clone() }
    })
}

/// Whether each side of `a` meets each side of `b`.
fn crosses(a: &NodeSet, b: &NodeSet) -> bool {
    let (a, b) = (a.bits(), b.bits());
    !a.is_disjoint(b) && !a.is_subset(b) && !b.is_subset(a) && a.union_count(b) < a.len()
}

fn complement(set: &NodeSet) -> NodeSet {
    let mut bits = set.bits().clone();
    bits.toggle_range(..);
    bits.into()
}
