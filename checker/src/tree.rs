//! The cases of a proof.
//!
//! After every line, **each solution within the budget lies in an open case**: it is on all of that case's sides, and agrees
//! with its list of variables. At first case 0 holds them all. A step narrows a case or refutes it, and a split puts two in the
//! place of one. So if no case is open at the end, no solution is within the budget, and the bound is proved.

use std::collections::BTreeMap;

use crate::cut::{Cut, CutReader, Side, read_set};
use crate::model::{Kind, Model, Variable};
use crate::reader::{Checked, Reader, require};
use crate::row::Set;
use crate::step::Step;

#[derive(Clone)]
struct Case {
    /// The sides of the splits on sets that led here.
    sides: Vec<Side>,
    state: State,
}

#[derive(Clone)]
enum State {
    /// A tour before its first step: each of its links may be taken or not.
    Unlisted,
    /// Every variable that is not listed is 0.
    Listed(Vec<Variable>),
    /// No solution is left. Further steps and splits are allowed, as a solver may have aimed at a higher bound.
    Refuted,
}

pub struct Tree {
    model: Model,
    /// In the model's costs.
    budget: i128,
    sets: Vec<Set>,
    cuts: Vec<Cut>,
    /// Those that have not been split, by their numbers.
    cases: BTreeMap<u64, Case>,
}

impl Tree {
    /// `budget` is that of a route, and `None` if there is nothing to refute.
    pub fn new(model: Model, budget: Option<i128>) -> Self {
        let state = match &model.kind {
            _ if budget.is_none() => State::Refuted,
            Kind::Walk(variables) => State::Listed(variables.clone()),
            Kind::Tour(tour) => tour.only_cycle().map_or(State::Unlisted, State::Listed),
        };
        let cases = BTreeMap::from([(0, Case { sides: Vec::new(), state })]);
        Self {
            budget: budget.unwrap_or(0) + model.surcharge,
            model,
            sets: Vec::new(),
            cuts: Vec::new(),
            cases,
        }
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
        match self.cases.iter().find(|(_, case)| !matches!(case.state, State::Refuted)) {
            Some((number, _)) => Err(format!("case {number} is not refuted, so the bound is not proved")),
            None => Ok(()),
        }
    }

    fn step(&mut self, reader: &mut Reader) -> Checked {
        let (number, Case { sides, state }) = self.take_case(reader)?;
        let of_stops = self.model.stops.iter().map(|_| reader.number("a stop's multiplier"));
        let of_stops = of_stops.collect::<Checked<Vec<_>>>()?;
        let mut of_cuts = Vec::new();
        while reader.has_more() {
            let index = reader.index("a cut", self.cuts.len())?;
            require(self.cuts[index].assumes.as_ref().is_none_or(|side| sides.contains(side)), || {
                format!("cut {index} is not a side of a split that led to case {number}")
            })?;
            of_cuts.push((&self.cuts[index].row, reader.number("a cut's multiplier")?));
        }
        let step = Step::new(&self.model, &of_stops, of_cuts)?;
        let left = match (state, &self.model.kind) {
            (State::Refuted, _) => None,
            (State::Listed(variables), _) => step.narrow(&variables, self.budget)?,
            (State::Unlisted, Kind::Tour(tour)) => {
                step.narrow(&step.list_links(tour, self.budget)?, self.budget)?
            }
            (State::Unlisted, Kind::Walk(variables)) => step.narrow(variables, self.budget)?,
        };
        self.put_case(number, Case { sides, state: left.map_or(State::Refuted, State::Listed) })
    }

    fn split(&mut self, reader: &mut Reader) -> Checked {
        let (_, parent) = self.take_case(reader)?;
        let numbers = [reader.number("a new case")?, reader.number("a new case")?];
        let [mut down, mut up] = [parent.clone(), parent];
        if reader.takes_word("sum") {
            // `x(δ(set))` is even, so it is at most `even` or at least `even + 2`.
            let set = &self.sets[reader.index("a set", self.sets.len())?];
            let even = i128::from(reader.number::<i32>("an even number")?);
            require(even % 2 == 0, || format!("a split on a sum needs an even number, not {even}"))?;
            down.sides.push(Side { set: set.clone(), sign: -1, rhs: -even });
            up.sides.push(Side { set: set.clone(), sign: 1, rhs: even + 2 });
        } else {
            // The variable is 0 or 1.
            let is_twice = reader.takes_word("z");
            require(is_twice || reader.takes_word("y"), || reader.unexpected("`y`, `z` or `sum`"))?;
            let count = self.model.node_count();
            let (u, v) = (reader.index("a node", count)?, reader.index("a node", count)?);
            let is_chosen = |it: &Variable| (it.u, it.v, it.is_twice) == (u.min(v), u.max(v), is_twice);
            down.state = fix(down.state, is_chosen, false)?;
            up.state = fix(up.state, is_chosen, true)?;
        }
        self.put_case(numbers[0], down)?;
        self.put_case(numbers[1], up)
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

/// The state in which the chosen variable has `value`.
fn fix(state: State, is_chosen: impl Fn(&Variable) -> bool, value: bool) -> Checked<State> {
    let mut variables = match state {
        State::Listed(variables) => variables,
        State::Refuted => return Ok(State::Refuted),
        State::Unlisted => return Err("a tour needs a step before it is split on a link".into()),
    };
    match (variables.iter().position(is_chosen), value) {
        (None, false) => {}
        (None, true) => return Ok(State::Refuted),
        (Some(index), false) if variables[index].is_one => return Ok(State::Refuted),
        (Some(index), false) => _ = variables.swap_remove(index),
        (Some(index), true) => variables[index].is_one = true,
    }
    Ok(State::Listed(variables))
}
