//! Open nodes, cuts and a route as plain data, for a checkpoint or another process.
//!
//! In the postcard encoding, these types are part of checkpoint version 1. A change to any of them
//! needs a new version, and a reader for this one. Numbers refer to a parcel's own lists.

mod pack;
mod unpack;

use serde::{Deserialize, Serialize};

pub(super) use pack::Packer;
pub(super) use unpack::{Unpacked, Unpacker};

use crate::Cost;

#[derive(Default, Serialize, Deserialize)]
struct Parcel {
    /// The nodes' bounds and fixings hold only for routes cheaper than this one.
    route: Option<Route>,
    nodes: Vec<Node>,
    pool: Vec<u32>,
    /// What branching has learnt: each split's gains for a unit of distance.
    observations: Vec<(Split, [f64; 2])>,
    starts: Vec<Start>,
    tables: Vec<Table>,
    cuts: Vec<Cut>,
    shifts: Vec<Vec<(u32, i32)>>,
    sets: Vec<Gaps>,
    families: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Route {
    /// The ends of each edge, and whether it is walked twice.
    steps: Vec<(u32, u32, bool)>,
    cost: Cost,
}

#[derive(Serialize, Deserialize)]
struct Node {
    bound: Cost,
    estimate: f64,
    /// Each split, and whether its upper side is taken.
    decisions: Vec<(Split, bool)>,
    start: u32,
}

#[derive(Serialize, Deserialize)]
enum Split {
    Variable { u: u32, v: u32, twice: bool },
    Sum { set: u32, even: i32 },
}

/// The LP that a node starts from. Variable `2e` is the `y` of the table's edge `e`, and `2e + 1` its `z`.
#[derive(Serialize, Deserialize)]
struct Start {
    table: u32,
    may_be_one: Gaps,
    must_be_one: Gaps,
    columns: Vec<u32>,
    /// Each row's cut, its shift, and for how many solves it has been idle.
    rows: Vec<(u32, u32, u32)>,
    /// The status of each column and each row, as HiGHS numbers them.
    basis: Option<(Vec<u8>, Vec<u8>)>,
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Table {
    /// Each edge's ends, and its costs for once and twice.
    links: Vec<(u32, u32, Cost, Option<Cost>)>,
    complete: bool,
}

#[derive(Serialize, Deserialize)]
struct Cut {
    /// `None` for a branching decision.
    family: Option<u32>,
    form: Form,
}

#[derive(Serialize, Deserialize)]
enum Form {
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
}

/// Ascending numbers, each as how many are skipped before it. Most then take one byte.
#[derive(Serialize, Deserialize)]
struct Gaps(Vec<u32>);

impl Gaps {
    fn new(ascending: impl IntoIterator<Item = u32>) -> Self {
        let mut next = 0;
        Self(ascending.into_iter().map(|number| number - std::mem::replace(&mut next, number + 1)).collect())
    }

    /// `None` unless they are all below `limit`.
    fn below(&self, limit: usize) -> Option<impl Iterator<Item = u32>> {
        let end: u64 = self.0.iter().map(|&gap| u64::from(gap) + 1).sum();
        let numbers = self.0.iter().scan(0, |next, gap| {
            *next += gap + 1;
            Some(*next - 1)
        });
        (end <= limit as u64).then_some(numbers)
    }
}
