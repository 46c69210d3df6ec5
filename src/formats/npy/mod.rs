//! NumPy's `.npy` files. They are read a row at a time, so a file never takes more memory than its
//! instance does.

mod array;

use std::io::Read;

use array::Array;

use super::array::Rows;
use super::fault::Fault;
use super::options::ReadOptions;
use crate::instance::Instance;

/// Reads what follows the magic.
pub(super) fn read(reader: &mut dyn Read, options: &ReadOptions) -> Result<Instance, Fault> {
    let mut array = Array::open(reader)?;
    let rows = Rows { shape: array.shape, next: &mut |row| array.next_row(row), has_marks: true };
    let mut instance = super::array::read(rows, options)?;
    array.check_end()?;
    instance.description =
        format!("NumPy array of {}, {}", array.kind.name(), instance.description);
    Ok(instance)
}
