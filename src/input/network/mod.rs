//! From what the readers have found to a network.
//!
//! Every format that lists edges gives one list of [roads](roads). Lines are joined, opposite rows paired and streets split on that
//! list, and the network is [derived](derive) last. A [matrix](grid) and [points](places) give their network at once.

pub(crate) mod asymmetry;
pub(crate) mod component;
pub(crate) mod derive;
pub(crate) mod draft;
pub(crate) mod drawing;
pub(crate) mod grid;
pub(crate) mod layout;
pub(crate) mod lines;
mod nearby;
mod pairing;
pub(crate) mod places;
pub(crate) mod roads;
pub(crate) mod service;
pub(crate) mod snap;
pub(crate) mod ways;
pub(crate) mod zeros;
