//! Joining paths and cycles into one tour.

mod bridge;
mod mending;
mod merging;

pub(crate) use mending::{Fragments, NEAR, mend};
pub(crate) use merging::merge;
