//! Exact reductions of the y/z model. Each one can be undone on a solution.
//!
//! A sparse graph is [`Simplified`] as a whole, [`split`] into blocks, and each block is folded.

mod blocks;
mod density;
mod depth_first;
mod detours;
mod enumerate;
mod fold;
mod given;
mod granularity;
mod mend;
mod pieces;
mod simplify;
mod steiner;
mod unfold;

pub(crate) use blocks::{Block, Split, split};
pub(crate) use density::{as_matrix, useful_entries};
pub(crate) use enumerate::enumerate;
pub(crate) use fold::Folder;
pub(crate) use given::{as_given, from_edges};
pub(crate) use granularity::{complete_granularity, granularity};
pub(crate) use mend::mend;
pub(crate) use simplify::Simplified;
pub(crate) use steiner::remove_steiner;
pub(crate) use unfold::Folded;

use crate::Cost;
use crate::model::{GraphModel, Link};

/// How often a route walks a link. A route of a model is one of these for each link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Times {
    Never,
    Once,
    Twice,
}

impl Times {
    /// After one more passage. A third is never needed: dropping two keeps parity and connection.
    pub fn once_more(self) -> Self {
        if self == Self::Once { Self::Twice } else { Self::Once }
    }

    /// `None` if the link forbids it.
    pub fn cost(self, link: &Link) -> Option<Cost> {
        match self {
            Self::Never => Some(0),
            Self::Once => Some(link.once),
            Self::Twice => link.twice,
        }
    }
}

/// The cost of a route that walks no link in a forbidden way.
pub(crate) fn route_cost(model: &GraphModel, times: &[Times]) -> Cost {
    times.iter().zip(&model.links).filter_map(|(times, link)| times.cost(link)).sum()
}

/// Where a route ends, in either direction. The nodes are stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    Closed,
    /// Both ends are free.
    Free,
    From(u32),
    /// Two different nodes.
    Between(u32, u32),
}

impl Span {
    pub fn between(a: u32, b: u32) -> Self {
        if a == b { Self::Closed } else { Self::Between(a, b) }
    }

    /// The fixed ends of an open route.
    pub fn anchors(self) -> Vec<u32> {
        match self {
            Self::Closed | Self::Free => Vec::new(),
            Self::From(a) => vec![a],
            Self::Between(a, b) => vec![a, b],
        }
    }

    pub fn free_ends(self) -> usize {
        match self {
            Self::Closed | Self::Between(..) => 0,
            Self::From(_) => 1,
            Self::Free => 2,
        }
    }

    pub fn renamed(self, mut name: impl FnMut(u32) -> u32) -> Self {
        match self {
            Self::Closed | Self::Free => self,
            Self::From(a) => Self::From(name(a)),
            Self::Between(a, b) => Self::between(name(a), name(b)),
        }
    }
}
