//! The stored form of a search.
//!
//! In the postcard encoding, these types are part of checkpoint version 2. Version 1 differs only in having no
//! [`Form::Metric`]. A change to any of them needs a new version, and a reader for these.
//! Numbers refer to a state's own lists.

use serde::{Deserialize, Serialize};

use crate::Cost;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct State {
    /// The subproblems' bounds and fixings hold only for routes cheaper than this one.
    pub route: Option<Route>,
    pub subproblems: Vec<Subproblem>,
    pub pool: Vec<u32>,
    /// The pseudocosts of version 0.1.0, which branching does not use. They are skipped, and none are written.
    pub pseudocosts: Vec<(Disjunction, [f64; 2])>,
    pub starts: Vec<Start>,
    pub tables: Vec<Table>,
    pub cuts: Vec<Cut>,
    pub degree_multiples: Vec<Vec<(u32, i32)>>,
    pub sets: Vec<Gaps>,
    pub families: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Route {
    /// The ends of each edge, and whether it is walked twice.
    pub steps: Vec<(u32, u32, bool)>,
    pub cost: Cost,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Subproblem {
    pub bound: Cost,
    pub estimate: f64,
    /// Each disjunction, and whether its upper side is taken.
    pub decisions: Vec<(Disjunction, bool)>,
    pub start: u32,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Disjunction {
    Variable { u: u32, v: u32, twice: bool },
    Sum { set: u32, even: i32 },
    Passages { u: u32, v: u32, most: u32 },
}

/// The LP that a subproblem starts from. Variable `2e` is the `y` of the table's edge `e`, and `2e + 1` its `z`.
/// Of bounds above 1 it keeps only that they are positive. The decisions restore those that matter.
#[derive(Serialize, Deserialize)]
pub(super) struct Start {
    pub table: u32,
    pub may_be_positive: Gaps,
    pub must_be_positive: Gaps,
    pub columns: Vec<u32>,
    /// Each row's cut, its degree multiples, and a number that is positive if it is idle.
    pub rows: Vec<(u32, u32, u32)>,
    /// The status of each column and each row, as HiGHS numbers them.
    pub basis: Option<(Vec<u8>, Vec<u8>)>,
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Table {
    /// Each edge's ends, and its costs for once and twice.
    pub links: Vec<(u32, u32, Cost, Option<Cost>)>,
    pub complete: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Cut {
    /// `None` for a branching decision or a required passage.
    pub family: Option<u32>,
    pub form: Form,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Form {
    /// Sets and edges, each with its weights on `y` and `z`.
    Linear {
        sets: Vec<(u32, [i32; 2])>,
        edges: Vec<(u32, u32, [i32; 2])>,
        rhs: i32,
    },
    Parity {
        handle: u32,
        dominoes: Vec<(u32, u32)>,
        flipped: Vec<(u32, u32)>,
    },
    ZeroHalf {
        handle: u32,
        subtours: Vec<u32>,
    },
    /// The parts but the outside, and for each its distances to the outside and to the parts before it.
    Metric {
        parts: Vec<Gaps>,
        distances: Vec<Vec<u32>>,
        rhs: i32,
    },
}

/// Ascending numbers, each as how many are skipped before it. Most then take one byte.
#[derive(Serialize, Deserialize)]
pub(super) struct Gaps(Vec<u32>);

impl Gaps {
    pub fn new(ascending: impl IntoIterator<Item = u32>) -> Self {
        let mut next = 0;
        Self(ascending.into_iter().map(|number| number - std::mem::replace(&mut next, number + 1)).collect())
    }

    /// `None` unless they are all below `limit`.
    pub fn below(&self, limit: usize) -> Option<impl Iterator<Item = u32>> {
        let end: u64 = self.0.iter().map(|&gap| u64::from(gap) + 1).sum();
        let numbers = self.0.iter().scan(0, |next, gap| {
            *next += gap + 1;
            Some(*next - 1)
        });
        (end <= limit as u64).then_some(numbers)
    }
}
