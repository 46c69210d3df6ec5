//! Which edges are worth trying, and what they cost.

mod costs;
mod graph;
mod held_karp;
mod index;
mod lists;
mod quadrants;
mod sets;

pub(crate) use costs::Costs;
pub(crate) use graph::SearchGraph;
pub(crate) use held_karp::{Alphas, Nearness, Rounds, Schedule, Skeleton, Sparse, lower_bound};
pub(crate) use index::Index;
pub(crate) use lists::Lists;
pub(crate) use sets::Sets;
