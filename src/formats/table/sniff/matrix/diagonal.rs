//! Finding a matrix by its shape: a square of numbers with no distances on the diagonal.

use super::corner::{beside_labels, corners};
use super::frame::MatrixFrame;
use super::labelled::has_successor;
use crate::formats::table::grid::Grid;
use crate::formats::table::titles::is_total;

/// The first such matrix from the row `start` on. A wide one need not be square, so that a matrix
/// that was cut off is told so.
pub(super) fn find(grid: &Grid<'_>, start: usize) -> Option<MatrixFrame> {
    let with_diagonal = corners(grid, start)
        .into_iter()
        .filter(|f| f.has_diagonal(grid, 2) || f.has_diagonal(grid, 3));
    let frames: Vec<_> = with_diagonal.map(|frame| closed(grid, frame)).collect();
    let is_matrix = |frame: &MatrixFrame, is_square: bool| {
        let (cities, columns) = (frame.cities(), frame.columns(grid));
        (if is_square { cities == columns && cities >= 2 } else { columns >= 4 && cities >= 3 })
            && frame.has_diagonal(grid, cities.min(columns))
    };
    let square = frames.iter().find(|frame| is_matrix(frame, true));
    square.or_else(|| frames.iter().find(|frame| is_matrix(frame, false))).copied()
}

/// The likeliest frame of a table that the user calls a matrix, although it has no diagonal. The user
/// may also have said which row is the `top` one of the distances.
pub(super) fn assume(grid: &Grid<'_>, start: usize, top: Option<usize>) -> Option<MatrixFrame> {
    let corners = top.map_or_else(|| corners(grid, start), |top| beside_labels(grid, top));
    let frames: Vec<_> = corners.into_iter().map(|frame| closed(grid, frame)).collect();
    frames.iter().find(|frame| frame.is_square(grid)).or(frames.first()).copied()
}

/// Ends a frame before its sums, its notes and the next matrix.
pub(super) fn closed(grid: &Grid<'_>, mut frame: MatrixFrame) -> MatrixFrame {
    if let Some(header) = frame.top.checked_sub(1) {
        let titles = grid.row(header).enumerate().skip(frame.left + 2);
        let is_city = |column: usize| {
            let own = frame.cell(grid, column - frame.left, column - frame.left);
            !own.is_empty() && own == frame.cell(grid, 0, 0)
        };
        let total = titles.filter(|&(_, title)| is_total(title)).find(|&(c, _)| !is_city(c));
        frame.right = total.map(|(column, _)| column).into_iter().chain(frame.right).min();
    }
    // The last row of an upper triangle may be a bare label.
    let at_least = frame.distances(grid, frame.top).count().max(1);
    while frame.cities() > 1
        && frame.is_margin_row(grid, frame.bottom - 1)
        && (frame.cities() > at_least || frame.is_total_row(grid, frame.bottom - 1))
    {
        frame.bottom -= 1;
    }
    let square = MatrixFrame { bottom: frame.top + frame.columns(grid), ..frame };
    if square.bottom < frame.bottom && has_successor(grid, square) {
        return square;
    }
    frame.without_sums(grid)
}
