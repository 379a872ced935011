//! Exact reductions of the y/z model. Each one can be undone on a solution.
//!
//! A sparse graph is [`Simplified`] as a whole, [decomposed](decompose) into blocks, and each block is folded.

mod blocks;
mod coincident;
mod density;
mod detours;
mod enumerate;
mod fold;
mod given;
mod granularity;
mod implied_stops;
mod mend;
mod pieces;
mod required_arcs;
mod required_links;
mod simplify;
mod steiner;
mod unfold;

pub(crate) use blocks::{Block, Decomposition, decompose};
pub(crate) use coincident::Coincident;
pub(crate) use density::{arcs_as_matrix, as_matrix, is_complete, useful_entries};
pub(crate) use enumerate::{Enumeration, enumerate};
pub(crate) use fold::Reducer;
pub(crate) use given::{as_given, from_edges};
pub(crate) use granularity::{common_divisor, complete_granularity, granularity};
pub(crate) use implied_stops::needed_stops;
pub(crate) use mend::mend;
pub(crate) use required_arcs::RequiredArcs;
pub(crate) use required_links::RequiredLinks;
pub(crate) use simplify::Simplified;
pub(crate) use steiner::{next_stops, remove_steiner};
pub(crate) use unfold::Folded;
