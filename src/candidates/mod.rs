//! Which edges are worth trying, and what they cost.

mod graph;
mod index;
mod lists;

pub(crate) use graph::{Costs, SearchGraph};
pub(crate) use index::Index;
pub(crate) use lists::Lists;
