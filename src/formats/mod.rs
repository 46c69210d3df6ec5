//! Readers and writers.

#[cfg(feature = "formats")]
mod archive;
#[cfg(feature = "formats")]
mod array;
mod binary;
mod bytes;
mod cell;
mod checkpoint;
mod choice;
#[cfg(feature = "formats")]
mod columns;
mod degrees;
#[cfg(feature = "formats")]
mod detect;
#[cfg(feature = "formats")]
mod edge_list;
mod fault;
#[cfg(feature = "formats")]
mod foreign;
mod input;
#[cfg(feature = "formats")]
mod json;
#[cfg(feature = "formats")]
mod npy;
mod number;
mod options;
mod output;
mod placement;
mod room;
#[cfg(feature = "formats")]
mod stops;
#[cfg(feature = "formats")]
mod table;
mod text;
mod tour;
mod tsplib;
#[cfg(not(feature = "formats"))]
mod tsplib_only;
#[cfg(feature = "formats")]
mod workbook;
#[cfg(feature = "formats")]
mod xml;

pub(crate) use checkpoint::fingerprint;
#[cfg(feature = "formats")]
use detect::read as read_content;
pub use number::DecimalMark;
pub use options::{Format, ReadOptions};
pub use output::TourFormat;
pub use placement::{CellRange, Header};
#[cfg(not(feature = "formats"))]
use tsplib_only::read as read_content;
