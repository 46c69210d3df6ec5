//! From cities to regions: small problems of their own, which are improved side by side.

mod cells;
mod contraction;
mod region;

pub(crate) use cells::Cells;
pub(crate) use contraction::ContractedTour;
pub(crate) use region::{Region, Roulette};
