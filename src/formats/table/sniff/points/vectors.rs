//! Which columns of a table are the coordinates of vectors.

use super::outline::TableOutline;
use crate::error::{Message, Part};
use crate::formats::cell::{is_value, is_void};
use crate::formats::fault::Fault;
use crate::formats::number::{is_formula, is_number};
use crate::formats::output::ID_COLUMN;
use crate::formats::table::Grid;
use crate::formats::table::titles::Role;

/// In fewer rows, a column of coordinates counts them too easily by chance.
const MIN_COUNTED_ROWS: usize = 5;

/// Every column of numbers but the ids. One that is mostly marks for no value is among them, so that its
/// gaps get an error.
pub(super) fn coordinates(
    grid: &Grid<'_>,
    outline: &TableOutline,
    warnings: &mut Vec<Message>,
) -> Vec<usize> {
    let is_marked = |column: usize| match outline.header.get(column) {
        Some(title) => Role::Id.fits(title) || (title.is_empty() && column == 0),
        None => false,
    };
    let is_counted = outline.data.len() >= MIN_COUNTED_ROWS && outline.counts_rows(grid, 0);
    let is_id = |column: usize| is_marked(column) || (column == 0 && is_counted);
    let has_gaps = |column: usize| {
        let cells = outline.sample(grid, column);
        let is_meant = |cell: &&str| is_value(cell) || is_formula(cell);
        cells.iter().any(is_meant) && cells.iter().all(|cell| is_meant(cell) || is_void(cell))
    };
    // A route that this program wrote may be read again.
    let own = outline
        .header
        .iter()
        .rposition(|title| title == ID_COLUMN)
        .filter(|&column| outline.title(column + 1) == "leg_to_next");
    let is_numeric = |&column: &usize| outline.is_numeric(column) || has_gaps(column);
    let (ids, chosen): (Vec<_>, Vec<_>) =
        (0..own.unwrap_or(outline.width)).filter(is_numeric).partition(|&c| is_id(c));
    if ids.len() > 1 || ids.iter().any(|&column| !is_marked(column)) {
        warnings.push(message!(
            "the numbers in column ",
            outline.labels(&ids),
            " are taken as ids; ",
            Part::setting("columns"),
            " chooses the coordinates"
        ));
    }
    chosen
}

/// Finds a first row that counts the vectors and their coordinates, as word2vec writes. Any other row of
/// numbers above the data is a ragged first vector.
pub(super) fn check_preamble(grid: &Grid<'_>, outline: &mut TableOutline) -> Result<(), Fault> {
    let counts: Option<Vec<_>> = grid.row(0).map(|cell| cell.parse::<usize>().ok()).collect();
    if outline.width > 2 && matches!(counts.as_deref(), Some(&[_, d]) if d == outline.numeric.len())
    {
        outline.table.data.retain(|&row| row > 0);
        outline.table.count_row = Some(0);
    }
    let is_vector = |row| grid.width(row) > 2 && grid.row(row).skip(1).all(is_number);
    match (0..outline.preamble).find(|&row| Some(row) != outline.header_row && is_vector(row)) {
        Some(row) => {
            let (found, width) = (grid.width(row), outline.width);
            Err(grid.fault(row, format!("{found} cells in a table of {width} columns")))
        }
        None => Ok(()),
    }
}
