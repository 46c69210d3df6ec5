//! Which edges are worth trying, and what they cost.

mod costs;
mod graph;
mod index;
mod lists;

pub(crate) use costs::{Costs, Reach};
pub(crate) use graph::SearchGraph;
pub(crate) use index::Index;
pub(crate) use lists::Lists;
