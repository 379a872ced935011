//! Saves the searches of a solve to a file, and lets a later solve go on from it.
//!
//! A search knows only that it has a [`crate::search::StateStore`], which here is its [`Slot`].

mod checkpointer;
mod claim;
mod file;
mod resume;
mod slot;

pub(crate) use checkpointer::Checkpointer;
pub(crate) use file::Summary;
pub(crate) use resume::Resumer;
pub(crate) use slot::Slot;
