//! Inequalities that every tour satisfies, and the search for those that a fractional solution violates.

mod clusters;
mod cut;
mod cycles;
mod dominoes;
mod parity;
mod separator;
mod sets;
mod subtours;
mod support;

pub(super) use cut::{Cut, Labels};
pub(super) use separator::Separator;
pub(super) use sets::fractional_sets;
pub(super) use support::Support;
