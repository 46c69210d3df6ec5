//! Edge assembly crossover within a population.

mod crossover;
mod edge_counts;

pub(crate) use crossover::{Eax, EditChoice};
pub(crate) use edge_counts::{CountChanges, EdgeCounts};
