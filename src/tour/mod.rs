//! Tour representations, edits to tours, and recombination.
//!
//! | Type | What it is for |
//! |---|---|
//! | [`ArrayTour`] | A plain array with its length: results and checkpoints. |
//! | [`LinkedTour`] | Local search: a move of any reach is cheap, and can be undone. |
//! | [`RankedOrder`] | The classic engine's 3-opt: the order alone, under moves that are never undone. |
//! | [`IndexedTour`] | The best tour: many workers read it, and it takes their edits in batches. |
//! | [`PackedTour`] | The members of a population, in about a third of an array's memory. |
//!
//! [`eax`] has edge assembly crossover (EAX), and [`partition`] has partition crossover (GPX).

mod array;
mod cuts;
mod eax;
mod edit;
mod indexed;
mod linked;
mod overlay;
mod packed;
mod partition;
mod ranked;
mod ranked_set;
mod splice;

pub(crate) use aco_simd_kernels::End;

pub(crate) use array::{ArrayTour, fill_neighbours};
pub(crate) use eax::{AbCycles, Bridges, ESets, Member, Receiver, optimal_edit};
pub(crate) use edit::{Edit, Editor};
pub(crate) use indexed::IndexedTour;
pub(crate) use linked::{LinkedTour, Mark};
pub(crate) use overlay::Ruler;
pub(crate) use packed::PackedTour;
pub(crate) use partition::PartitionCrossover;
pub(crate) use ranked::{Place, RankedOrder};
pub(crate) use ranked_set::RankedSet;
use splice::Splice;
pub(crate) use splice::piece_borders;

#[cfg(test)]
mod tests;
