//! An inequality on the variables of a model, and its coefficients. [`crate::cut`] says which ones a proof may use.

use std::rc::Rc;

use crate::model::Variable;

/// Nodes, in ascending order.
pub type Set = Rc<[usize]>;

/// The coefficients of a link's `y` and `z`.
pub type Weight = [i128; 2];

/// The weight that counts `x = y + 2z`.
pub const X: Weight = [1, 2];

/// Some of a model's links.
#[derive(Clone)]
pub enum Links {
    /// Those whose ends lie in different parts, of these disjoint ones and the rest. For one part `S` that is `δ(S)`.
    Across(Vec<Set>),
    /// Those from one set to another, which is disjoint from it: `A : B`.
    Between(Set, Set),
}

impl Links {
    pub fn leaving(set: &Set) -> Self {
        Self::Across(vec![set.clone()])
    }

    /// Nodes among which each of these links has an end.
    pub fn cover(&self) -> impl Iterator<Item = usize> {
        let sets = match self {
            Self::Across(parts) => &parts[..],
            Self::Between(first, _) => std::slice::from_ref(first),
        };
        sets.iter().flat_map(|set| set.iter().copied())
    }
}

/// `Σ weight · (y, z)(links) + y(R) >= rhs`, where `R` holds the links that are in an odd number of `odd`.
#[derive(Default)]
pub struct Row {
    pub terms: Vec<(Weight, Links)>,
    pub odd: Vec<Links>,
    pub rhs: i128,
}

/// Works out the coefficients of rows on a list of variables.
pub struct Expander<'a> {
    variables: &'a [Variable],
    /// For each node, the other end and the index of each variable at it.
    incident: Vec<Vec<(usize, usize)>>,
    /// For each node, its part counted from 1, or 0 for the rest. All are 0 between calls.
    part_of: Vec<usize>,
    /// For each variable, what the row has given it so far. All are `None` between calls.
    tallies: Vec<Option<Tally>>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    of_terms: i128,
    is_in_r: bool,
}

impl<'a> Expander<'a> {
    pub fn new(node_count: usize, variables: &'a [Variable]) -> Self {
        let mut incident = vec![Vec::new(); node_count];
        for (index, variable) in variables.iter().enumerate() {
            incident[variable.u].push((variable.v, index));
            incident[variable.v].push((variable.u, index));
        }
        Self { variables, incident, part_of: vec![0; node_count], tallies: vec![None; variables.len()] }
    }

    /// The index and the coefficient of each variable that `row` touches.
    pub fn expand(&mut self, row: &Row) -> Vec<(usize, i128)> {
        let (variables, mut touched) = (self.variables, Vec::new());
        for (weight, links) in &row.terms {
            for index in self.variables_of(links) {
                self.tally(index, &mut touched).of_terms += weight[usize::from(variables[index].is_twice)];
            }
        }
        for links in &row.odd {
            for index in self.variables_of(links) {
                self.tally(index, &mut touched).is_in_r ^= true;
            }
        }
        let entry = |index: usize| {
            let Tally { of_terms, is_in_r } = self.tallies[index].take().unwrap_or_default();
            (index, of_terms + i128::from(is_in_r && !variables[index].is_twice))
        };
        touched.into_iter().map(entry).collect()
    }

    fn tally(&mut self, index: usize, touched: &mut Vec<usize>) -> &mut Tally {
        self.tallies[index].get_or_insert_with(|| {
            touched.push(index);
            Tally::default()
        })
    }

    /// The index of each variable of `links`, once.
    fn variables_of(&mut self, links: &Links) -> Vec<usize> {
        let mut found = Vec::new();
        match links {
            Links::Across(parts) => {
                (1..).zip(parts).for_each(|(number, part)| self.label(part, number));
                for node in links.cover() {
                    // From the end in the later part, so that no link is found twice.
                    let is_across = |&&(other, _): &&(usize, usize)| self.part_of[other] < self.part_of[node];
                    found.extend(self.incident[node].iter().filter(is_across).map(|&(_, index)| index));
                }
                parts.iter().for_each(|part| self.label(part, 0));
            }
            Links::Between(first, second) => {
                self.label(second, 1);
                let at_first = first.iter().flat_map(|&node| &self.incident[node]);
                found.extend(
                    at_first.filter(|&&(other, _)| self.part_of[other] == 1).map(|&(_, index)| index),
                );
                self.label(second, 0);
            }
        }
        found
    }

    fn label(&mut self, set: &Set, number: usize) {
        set.iter().for_each(|&node| self.part_of[node] = number);
    }
}
