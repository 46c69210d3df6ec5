//! Proofs that a tour is the shortest.

mod subsets;

pub(crate) use subsets::{applies, shortest_tour};
