//! The decoders of versions 1 and 2, which releases 0.1 and 0.2 wrote.
//!
//! Those releases wrote their engines' own types, in postcard's positional encoding. The types in this
//! folder repeat that layout, and are frozen: they import nothing but the types of version 3.
//!
//! Such a file lacks two things, which the reader works out from the instance: what its city numbers
//! stand for, and the candidates of any trails that it holds by lane.

mod classic;
mod parts;
pub(super) mod version1;
pub(super) mod version2;

pub(super) use parts::{Decoded, LaneOrder, LaneTrails};
