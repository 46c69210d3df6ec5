//! Version 3 of the format: a [`Checkpoint`] in postcard's encoding.
//!
//! Postcard writes fields and variants by position, so nothing in this folder may be reordered, and
//! no field added. What an engine needs beyond these types goes into its [`Notes`], which are found
//! by name.

mod classic;
mod focused;
mod notes;
mod numbers;
mod run;

pub(crate) use classic::{
    ClassicSearch, DepositingTour, DepositingTours, Records, Slot, SlotTable, Store, Tour, Trails,
};
pub(crate) use focused::{Candidate, Candidates, FocusedSearch, Founder, Population};
pub(crate) use notes::Notes;
pub(crate) use numbers::{EdgeTable, Numbers};
pub(crate) use run::{Checkpoint, Cities, Search};
