//! Checks that all kinds of table share.

use crate::error::{Message, Part};
use crate::formats::fault::Fault;
use crate::formats::number::{is_number, whole};
use crate::formats::table::grid::Grid;
use crate::formats::table::layout::Table;

/// Refuses a row of counts that is none of the `right` ones. `found` says what follows it.
pub(super) fn check_count(
    grid: &Grid<'_>,
    table: &Table,
    right: &[&[usize]],
    found: &str,
) -> Result<(), Fault> {
    let Some(row) = table.count_row else { return Ok(()) };
    let counts: Vec<_> = grid.row(row).filter_map(whole).map(|count| count as usize).collect();
    let mut beside = counts.iter().zip(right[right.len() - 1]);
    match beside.find(|(count, right)| count != right).filter(|_| !right.contains(&&counts[..])) {
        Some((count, _)) => Err(grid.fault(
            row,
            format!("the count is {count}, but {found} follow; the file is truncated or the count is wrong"),
        )),
        None => Ok(()),
    }
}

/// Refuses a row of fewer cells than `least`, or with numbers beyond the table. A separator inside a
/// cell, or a cell left out between spaces, shifts the numbers after it.
pub(super) fn check_width(
    grid: &Grid<'_>,
    table: &Table,
    row: usize,
    least: usize,
) -> Result<(), Fault> {
    let hint = match grid.width(row) {
        found if found < least => Message::default(),
        found if found > table.width && grid.row(row).skip(table.width).any(is_number) => {
            message!(
                "; put quotes around a cell that holds the separator, or choose the cells with ",
                Part::setting("range")
            )
        }
        _ => return Ok(()),
    };
    let (found, width) = (grid.width(row), table.width);
    Err(grid.fault(row, message!("{found} cells in a table of {width} columns", hint)))
}
