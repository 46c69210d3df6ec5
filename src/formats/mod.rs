//! Readers and writers.

mod archive;
mod array;
mod binary;
mod bytes;
mod cell;
mod checkpoint;
mod choice;
mod columns;
mod degrees;
mod detect;
mod edge_list;
mod fault;
mod foreign;
mod input;
mod json;
mod npy;
mod number;
mod options;
mod output;
mod placement;
mod room;
mod stops;
mod table;
mod text;
mod tour;
mod tsplib;
mod workbook;
mod xml;

pub(crate) use checkpoint::fingerprint;
pub use number::DecimalMark;
pub use options::{Format, ReadOptions};
pub use output::TourFormat;
pub use placement::{CellRange, Header};
