//! An array that is read a row at a time.

use crate::error::{Message, Part};
use crate::formats::fault::Fault;

/// Puts the next row of an array into a vector.
type NextRow<'a> = &'a mut dyn FnMut(&mut Vec<f64>) -> Result<(), Fault>;

pub(crate) struct Rows<'a> {
    pub shape: [usize; 2],
    pub next: NextRow<'a>,
    /// Whether NaN and -1 mark missing edges, as they do in files.
    pub has_marks: bool,
}

pub(super) fn in_row(row: usize, cause: impl Into<Message>) -> Fault {
    Fault::new(message!(Part::Item { noun: "row", index: row }, ": ", cause))
}
