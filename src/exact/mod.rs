//! Proofs: that a tour is the shortest, and that no tour is below a bound. `docs/exact.md` has the method.
//!
//! | Step | Modules |
//! |---|---|
//! | Up to 12 cities, by dynamic programming | [`subsets`] |
//! | From an instance to integer costs, and back | [`prover`], [`precision`], [`search`] |
//! | Branch and cut | [`tree`], [`subproblem`], [`branching`], [`split`] |
//! | The linear relaxation | [`relaxation`], [`cuts`], [`crate::lp`] |
//! | Bounds in integers | [`bound`] |
//!
//! Only the constructors of [`cuts::Cut`], [`split::Constraint`] and [`bound`] must be correct for
//! a proof to hold. Everything that is computed in floats only proposes cuts and duals to them.

mod bit_set;
mod bound;
mod branching;
mod cuts;
mod graph;
mod lower_bound;
mod precision;
mod prover;
mod relaxation;
mod search;
mod split;
mod subproblem;
mod subsets;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use lower_bound::lower_bound;
pub(crate) use prover::{Prover, can_prove, memory, problem_size};
pub(crate) use subsets::{applies, shortest_tour};
