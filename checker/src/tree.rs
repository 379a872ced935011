//! The cases of a proof.
//!
//! A case is *open* until it is split or refuted. After every line, **each solution within the budget lies in an open case**:
//! it is on all the sides that led to that case, and agrees with the case's values. At first case 0 holds them all. A step
//! narrows a case or refutes it, and a split puts two in the place of one. So if no case is open at the end, no solution is
//! within the budget, and the bound is proved.

use std::collections::BTreeMap;

use crate::cut::{Cut, CutReader, Side, read_set};
use crate::model::{Kind, Model, Value, Variable};
use crate::reader::{Checked, Reader, require};
use crate::row::Set;
use crate::step::Step;

#[derive(Clone)]
struct Case {
    /// The last split on a sum that led here, as an index into [`Tree::sides`].
    last_side: Option<usize>,
    /// One for each of [`Tree::variables`], or `None` once the case is refuted. Steps and splits may still follow then, as a
    /// solver may have aimed at a higher bound.
    values: Option<Vec<Value>>,
}

pub struct Tree {
    model: Model,
    /// In the model's costs.
    budget: i128,
    /// All others are 0 in every solution within the budget. `None` until the first step of a tour lists them.
    variables: Option<Vec<Variable>>,
    sets: Vec<Set>,
    cuts: Vec<Cut>,
    /// Each with the side that led to it, if any did.
    sides: Vec<(Side, Option<usize>)>,
    /// Those that have not been split, by their numbers.
    cases: BTreeMap<u64, Case>,
}

impl Tree {
    /// `budget` is that of a route, and `None` if there is nothing to refute.
    pub fn new(model: Model, budget: Option<i128>) -> Self {
        let (variables, value) = match &model.kind {
            Kind::Walk(variables) => (Some(variables.clone()), Value::Free),
            Kind::Tour(tour) => (tour.only_cycle(), Value::One),
        };
        let values = budget.map(|_| vec![value; variables.as_ref().map_or(0, Vec::len)]);
        let cases = BTreeMap::from([(0, Case { last_side: None, values })]);
        let (budget, (sets, cuts, sides)) = (budget.unwrap_or(0) + model.surcharge, Default::default());
        Self { model, budget, variables, sets, cuts, sides, cases }
    }

    /// Reads the lines up to and with `end`.
    pub fn check(mut self, reader: &mut Reader) -> Checked {
        while !reader.takes("end")? {
            if reader.takes("set")? {
                self.sets.push(read_set(reader, &self.model)?);
            } else if reader.takes("cut")? {
                self.cuts.push(CutReader { reader, model: &self.model, sets: &self.sets }.read()?);
            } else if reader.takes("step")? {
                self.step(reader)?;
            } else if reader.takes("split")? {
                self.split(reader)?;
            } else {
                return Err(reader.unexpected("`set`, `cut`, `step`, `split` or `end`"));
            }
        }
        match self.cases.iter().find(|(_, case)| case.values.is_some()) {
            Some((number, _)) => Err(format!("case {number} is not refuted, so the bound is not proved")),
            None => Ok(()),
        }
    }

    fn step(&mut self, reader: &mut Reader) -> Checked {
        let (number, Case { last_side, mut values }) = self.take_case(reader)?;
        let of_stops = self.model.stops.iter().map(|_| reader.number("a stop's multiplier"));
        let of_stops = of_stops.collect::<Checked<Vec<_>>>()?;
        let mut of_cuts = Vec::new();
        while reader.has_more() {
            let index = reader.index("a cut", self.cuts.len())?;
            let holds = self.cuts[index].assumes.as_ref().is_none_or(|side| self.leads_to(side, last_side));
            require(holds, || format!("cut {index} is not a side of a split that led to case {number}"))?;
            of_cuts.push((&self.cuts[index].row, reader.number("a cut's multiplier")?));
        }
        let step = Step::new(&self.model, &of_stops, of_cuts)?;

        if let (None, Kind::Tour(tour)) = (&self.variables, &self.model.kind) {
            // Nothing has been split yet, so what this step rules out is ruled out for all.
            let links = if values.is_some() { step.list_links(tour, self.budget)? } else { Some(Vec::new()) };
            values = values.and(links.as_ref()).map(|links| vec![Value::Free; links.len()]);
            self.variables = Some(links.unwrap_or_default());
        }
        if let (Some(variables), Some(before)) = (&self.variables, values.take()) {
            values = step.narrow(variables, before, self.budget)?;
        }
        self.put_case(number, Case { last_side, values })
    }

    /// Whether `side` is the one with the index `last`, or led to it.
    fn leads_to(&self, side: &Side, last: Option<usize>) -> bool {
        std::iter::successors(last, |&index| self.sides[index].1).any(|index| self.sides[index].0 == *side)
    }

    fn split(&mut self, reader: &mut Reader) -> Checked {
        let (_, parent) = self.take_case(reader)?;
        let variables = self.variables.as_ref().ok_or("a tour needs a step before its first split")?;
        let numbers = [reader.number("a new case")?, reader.number("a new case")?];
        let mut children = [parent.clone(), parent];
        if reader.takes_word("sum") {
            // `x(δ(set))` is even, so it is at most `even` or at least `even + 2`.
            let set = &self.sets[reader.index("a set", self.sets.len())?];
            let even = i128::from(reader.number::<i32>("an even number")?);
            require(even % 2 == 0, || format!("a split on a sum needs an even number, not {even}"))?;
            for (child, (sign, rhs)) in children.iter_mut().zip([(-1, -even), (1, even + 2)]) {
                self.sides.push((Side { set: set.clone(), sign, rhs }, child.last_side));
                child.last_side = Some(self.sides.len() - 1);
            }
        } else {
            // The variable is 0 or 1.
            let is_twice = reader.takes_word("z");
            require(is_twice || reader.takes_word("y"), || reader.unexpected("`y`, `z` or `sum`"))?;
            let count = self.model.node_count();
            let (u, v) = (reader.index("a node", count)?, reader.index("a node", count)?);
            let index =
                variables.iter().position(|it| (it.u, it.v, it.is_twice) == (u.min(v), u.max(v), is_twice));
            for (child, value) in children.iter_mut().zip([Value::Zero, Value::One]) {
                child.values = child.values.take().and_then(|values| fix(values, index, value));
            }
        }
        numbers.into_iter().zip(children).try_for_each(|(number, child)| self.put_case(number, child))
    }

    fn take_case(&mut self, reader: &mut Reader) -> Checked<(u64, Case)> {
        let number = reader.number("a case")?;
        self.cases
            .remove_entry(&number)
            .ok_or_else(|| format!("there is no case {number}, or it has been split"))
    }

    fn put_case(&mut self, number: u64, case: Case) -> Checked {
        require(self.cases.insert(number, case).is_none(), || format!("there is a case {number} already"))
    }
}

/// Gives `value` to the variable with this `index`, which an unlisted one lacks. `None` if it is known to have the other.
fn fix(mut values: Vec<Value>, index: Option<usize>, value: Value) -> Option<Vec<Value>> {
    let known = index.map_or(Value::Zero, |index| std::mem::replace(&mut values[index], value));
    (known == Value::Free || known == value).then_some(values)
}
