//! What a checkpoint holds, in plain types that belong to no engine.
//!
//! | Step | Module |
//! |---|---|
//! | The types that are written | [`version3`] |
//! | One decoder into those types for each earlier version | [`released`] |
//! | From bytes to those types, and back | [`stored`] |
//! | From the file's numbers and units to those of the run | [`reading`], [`lanes`], [`renumbering`], [`conversion`] |
//!
//! An engine saves itself as a [`Search`], and is given one back that has the run's own city numbers.

mod conversion;
mod lanes;
mod reading;
mod released;
mod renumbering;
mod stored;
#[cfg(test)]
mod tests;
mod version3;

pub(crate) use reading::Reading;
pub(crate) use renumbering::cities_of;
pub(crate) use stored::Stored;
pub(crate) use version3::{
    Candidate, Candidates, Checkpoint, ClassicSearch, DepositingTour, DepositingTours,
    FocusedSearch, Founder, Notes, Numbers, Population, Records, Search, Slot, SlotTable, Store,
    Tour, Trails,
};
