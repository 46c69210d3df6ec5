//! Readers and writers.

mod checkpoint;
mod fault;
mod input;
mod number;
mod options;
mod output;
mod table;
mod text;
mod tour;
mod tsplib;

pub(crate) use checkpoint::fingerprint;
pub use number::DecimalMark;
pub use options::{Format, ReadOptions};
pub use output::TourFormat;
