//! Chooses a split by strong branching, among candidates ranked by their history.

use std::sync::Arc;
use std::time::Instant;

use gtsp_separators::{NodeSet, Point};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use tracing::Span;

use super::context::Context;
use super::decision::{Split, sum_cut};
use super::program::{Program, Row, Snapshot};
use crate::highs::LpStatus;
use crate::{Branching, Cost, Error, Stats};

const PROBED_CANDIDATES: usize = 6;
const PROBE_ITERATIONS: u32 = 40;

/// A value this close to an allowed one is not worth branching on while there are others.
const CLEARLY_FRACTIONAL: f64 = 1e-4;

/// The latest gains of each split's two sides, for a unit of distance moved.
#[derive(Default)]
pub(super) struct History(FxHashMap<Split, [f64; 2]>);

/// A probed split, with its gains for a unit of distance.
pub(super) type Observation = (Split, [f64; 2]);

impl History {
    pub fn observations(&self) -> impl Iterator<Item = Observation> {
        self.0.iter().map(|(split, &gains)| (split.clone(), gains))
    }

    pub fn record(&mut self, observations: Vec<Observation>) {
        for (split, new) in observations {
            let old = self.0.entry(split).or_insert(new);
            *old = [0, 1].map(|side| (old[side] + new[side]) / 2.0);
        }
    }
}

#[derive(Clone)]
pub(super) struct Candidate {
    pub split: Split,
    /// Where the point lies between the two sides, from 0 to 1.
    pub position: f64,
    /// The expected rise of the bound on the down and the up side.
    pub gains: [f64; 2],
}

impl Candidate {
    fn distances(&self) -> [f64; 2] {
        [self.position, 1.0 - self.position]
    }

    fn score(&self) -> f64 {
        (self.gains[0] + 1e-4) * (self.gains[1] + 1e-4)
    }
}

/// The best split of `point`, and what was learnt in finding it. `None` if the point is integral.
pub(super) fn choose(
    program: &mut Program,
    point: &Point,
    history: &History,
    target: Cost,
) -> Result<Option<(Candidate, Vec<Observation>)>, Error> {
    let started = Instant::now();
    let context = program.context;
    let mut shortlist = shortlist(candidates(program, point), history);
    if shortlist.len() <= 1 {
        return Ok(shortlist.pop().map(|only| (only, Vec::new())));
    }
    let (snapshot, value, parent) = (program.snapshot(), program.objective(), Span::current());
    let share = shortlist.len().div_ceil(rayon::current_num_threads());
    let probed = shortlist.par_chunks_mut(share).map(|chunk| {
        parent.in_scope(|| {
            probe(context, snapshot.clone(), chunk, value, target as f64 + context.granularity as f64 / 2.0)
        })
    });
    for stats in probed.collect::<Result<Vec<_>, _>>()? {
        program.stats.absorb(&stats);
    }
    let observe = |candidate: &Candidate| {
        (candidate.split.clone(), [0, 1].map(|side| candidate.gains[side] / candidate.distances()[side]))
    };
    let observations = shortlist.iter().map(observe).collect();
    program.stats.branching_seconds += started.elapsed().as_secs_f64();
    let best = shortlist.into_iter().rev().max_by(|a, b| a.score().total_cmp(&b.score()));
    Ok(best.map(|best| (best, observations)))
}

/// The splits that the branching rule allows, with a first guess at their gains.
fn candidates(program: &Program, point: &Point) -> Vec<Candidate> {
    let context = program.context;
    let candidate = |split, position: f64, weight: f64| {
        let is_fractional = position.min(1.0 - position) > CLEARLY_FRACTIONAL;
        is_fractional.then(|| Candidate {
            split,
            position,
            gains: [position * weight, (1.0 - position) * weight],
        })
    };
    let variables = |twice: bool| -> Vec<_> {
        let of_edge = |edge: &gtsp_separators::EdgeValue| {
            let variable =
                program.domain.find(edge.u, edge.v, twice).filter(|&found| program.domain.is_free(found))?;
            // Dear edges tend to move the bound more.
            let weight = (1.0 + program.domain.cost(variable).abs() as f64).powf(0.25);
            candidate(
                Split::Variable { u: edge.u, v: edge.v, twice },
                if twice { edge.z } else { edge.y },
                weight,
            )
        };
        point.edges().iter().filter_map(of_edge).collect()
    };
    let sum = |set: &NodeSet, weight: f64| {
        let half = point.boundary(set).map(|edge| edge.x()).sum::<f64>() / 2.0;
        candidate(Split::Sum { set: set.clone(), even: 2 * half as i32 }, half.fract(), weight)
    };
    let degrees = || -> Vec<_> {
        let is_uneven = |&node: &u32| (point.degree(node) / 2.0).fract() > CLEARLY_FRACTIONAL;
        let uneven = (0..context.node_count() as u32).filter(is_uneven);
        uneven.filter_map(|node| sum(&NodeSet::new(context.node_count(), [node]), 1.0)).collect()
    };
    let handles = || -> Vec<_> {
        let mut weights = Vec::<(&NodeSet, f64)>::new();
        let mut positions = FxHashMap::default();
        for (row, &dual) in program.rows.iter().zip(program.cut_duals()).filter(|(_, dual)| **dual > 1e-9) {
            if let Some(handle) = row.cut.handle() {
                let position = *positions.entry(handle).or_insert(weights.len());
                if position == weights.len() {
                    weights.push((handle, 0.0));
                }
                weights[position].1 += dual;
            }
        }
        weights.into_iter().filter_map(|(handle, weight)| sum(handle, weight.sqrt())).collect()
    };
    let mut found = match context.branching {
        Branching::Y => Vec::new(),
        Branching::Degree => degrees(),
        Branching::Auto if context.plain => [variables(false), degrees()].concat(),
        Branching::Auto => [variables(false), degrees(), handles()].concat(),
    };
    for twice in [false, true] {
        if found.is_empty() {
            found = variables(twice);
        }
    }
    found
}

/// The candidates worth probing: the best by history, and the best guesses of each kind without one.
fn shortlist(mut candidates: Vec<Candidate>, history: &History) -> Vec<Candidate> {
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| seen.insert(candidate.split.clone()));
    let mut groups: [Vec<Candidate>; 3] = Default::default();
    for mut candidate in candidates {
        let group = match (history.0.get(&candidate.split), &candidate.split) {
            (Some(rates), _) => {
                candidate.gains = [0, 1].map(|side| rates[side] * candidate.distances()[side]);
                0
            }
            (None, Split::Variable { .. }) => 1,
            (None, Split::Sum { .. }) => 2,
        };
        groups[group].push(candidate);
    }
    let mut ranked = Vec::new();
    for mut group in groups {
        group.sort_by(|a, b| b.score().total_cmp(&a.score()));
        ranked.extend(group.into_iter().enumerate());
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().take(PROBED_CANDIDATES).map(|(_, candidate)| candidate).collect()
}

/// Measures the gains of `candidates` by a few dual simplex steps on a copy of the LP.
fn probe(
    context: &Context,
    mut snapshot: Snapshot,
    candidates: &mut [Candidate],
    value: f64,
    cutoff: f64,
) -> Result<Stats, Error> {
    let basis = snapshot.basis.take();
    let mut program = Program::new(context, snapshot)?;
    program.set_limits(cutoff, Some(PROBE_ITERATIONS));
    // Each sum gets a row that is free until it is probed.
    let mut row_of = Vec::new();
    for candidate in candidates.iter() {
        row_of.push(program.lp.row_count());
        if let Split::Sum { set, even } = &candidate.split {
            let row = program.prepare(Row::new(Arc::new(sum_cut(set, *even, true)), None));
            program.add_rows(vec![row])?;
            program.lp.set_row_bounds(program.lp.row_count() - 1, f64::NEG_INFINITY, f64::INFINITY)?;
        }
    }
    for (candidate, row) in candidates.iter_mut().zip(row_of) {
        for up in [false, true] {
            if let Some(basis) = &basis {
                program.lp.set_basis(basis)?;
            }
            restrict(&mut program, &candidate.split, row, Some(up))?;
            let reached = match program.solve("probe") {
                LpStatus::Infeasible => cutoff,
                _ => program.objective().min(cutoff),
            };
            candidate.gains[usize::from(up)] = (reached - value).max(0.0);
        }
        restrict(&mut program, &candidate.split, row, None)?;
    }
    Ok(program.stats)
}

/// Holds the LP to one side of `split`, or frees it again.
fn restrict(program: &mut Program, split: &Split, row: usize, up: Option<bool>) -> Result<(), Error> {
    match *split {
        Split::Variable { u, v, twice } => {
            let column = program.domain.find(u, v, twice).and_then(|variable| program.column_of(variable));
            let (lower, upper) = up.map_or((0.0, 1.0), |up| (up.into(), up.into()));
            column.map_or(Ok(()), |column| program.lp.set_column_bounds(column, lower, upper))
        }
        Split::Sum { .. } => {
            let rhs = program.rows[row - program.context.node_count()].rhs();
            let lower = if up == Some(true) { rhs } else { f64::NEG_INFINITY };
            program.lp.set_row_bounds(row, lower, if up == Some(false) { rhs - 2.0 } else { f64::INFINITY })
        }
    }
}
