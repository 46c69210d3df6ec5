//! Finding a matrix by its labels: the header names the same cities as a column does.

use std::collections::HashMap;

use super::corner::starts_at;
use super::frame::{MAX_MARGIN, MatrixFrame, are_ids, counts};
use crate::formats::cell::{is_word, magnitude};
use crate::formats::number::is_number;
use crate::formats::table::grid::{Grid, MAX_PREAMBLE};
use crate::formats::table::titles::{Role, is_coordinate, is_total};

/// The labels are among this many columns at either end of a row.
const LABEL_COLUMNS: usize = 6;

/// The first such matrix from the row `start` on, if all around it can be accounted for.
pub(super) fn find(grid: &Grid<'_>, start: usize) -> Option<MatrixFrame> {
    frames(grid, start).find(|&frame| {
        let mut rest = (frame.bottom..grid.len()).skip_while(|&row| frame.is_margin_row(grid, row));
        let is_last = rest.next().is_none();
        (is_last || has_successor(grid, frame)) && has_known_margins(grid, frame)
    })
}

/// The first row under a matrix and its sums.
pub(super) fn after_totals(grid: &Grid<'_>, frame: MatrixFrame) -> usize {
    let is_sum = |row| frame.is_total_row(grid, row) && grid.row(row).any(is_number);
    (frame.bottom..grid.len()).find(|&row| !is_sum(row)).unwrap_or(grid.len())
}

fn frames(grid: &Grid<'_>, start: usize) -> impl Iterator<Item = MatrixFrame> {
    (start..grid.len().min(start + MAX_PREAMBLE)).flat_map(move |header| {
        let width = grid.width(header + 1);
        let columns = (0..width).filter(move |&c| c < LABEL_COLUMNS || c + LABEL_COLUMNS >= width);
        columns.filter_map(move |label| under(grid, header, label))
    })
}

/// The matrix whose cities are named by the row `header` and by the column `label`.
fn under(grid: &Grid<'_>, header: usize, label: usize) -> Option<MatrixFrame> {
    let (top, first) = (header + 1, grid.cell(header + 1, label));
    if first.is_empty() || !grid.row(header).any(|title| title == first) {
        return None;
    }
    let mut places: HashMap<_, _> = grid.row(header).zip(0usize..).collect();
    places.remove("");
    let mut titled: Vec<_> =
        (top..grid.len()).map_while(|r| places.remove(grid.cell(r, label))).collect();
    // R writes no corner cell, and between spaces the corner may have several words.
    let first_place = *titled.iter().min()?;
    let is_shifted = label == 0 && (first_place == 0 || grid.is_spaced());
    let column = |place: usize| if is_shifted { place - first_place + 1 } else { place };
    // A city may be called `Total`, but it has a diagonal.
    while let [first, _, .., last] = titled[..] {
        let row = top + titled.len() - 1;
        let own = grid.cell(row, column(last));
        if !is_total(grid.cell(row, label))
            || (!own.is_empty() && own == grid.cell(top, column(first)))
        {
            break;
        }
        titled.pop();
    }
    let (&low, &high) = (titled.iter().min()?, titled.iter().max()?);
    if titled.len() < 2 || high - low + 1 != titled.len() {
        return None;
    }
    let left = column(low);
    let end = left + titled.len();
    let is_beyond = |row| grid.row(row).skip(end).any(|cell| magnitude(cell).is_none());
    let mut frame = MatrixFrame {
        top,
        bottom: top + titled.len(),
        left,
        right: None,
        label: Some(label),
        first_title: Some(low),
    };
    let has_more = grid.width(header) > high + 1 || label >= end || frame.rows().any(is_beyond);
    frame.right = has_more.then_some(end);
    let frame = frame.without_sums(grid);

    let labels = || frame.rows().map(|row| grid.cell(row, label));
    let corner = grid.cell(header, label);
    // A symmetric matrix's first row is its first column too, but then its corner is a cell of the
    // diagonal, and its "labels" are distances.
    let numbers_are_labels = || {
        !is_number(corner)
            && label < left
            && (counts(labels()) || (are_ids(labels()) && corner != frame.cell(grid, 0, 0)))
            && (frame.cities() > 3 || frame.has_diagonal(grid, frame.cities()))
    };
    // A row of a list of pairs can name the cities of the next two, but it has a weight.
    let is_stray =
        |(place, title)| place != label && !(low..=high).contains(&place) && is_number(title);
    let are_names = || labels().any(is_word) && !grid.row(header).enumerate().any(is_stray);
    let has_distances = || {
        let cells = || frame.sample().flat_map(|row| frame.distances(grid, row));
        cells().filter_map(magnitude).count() > cells().filter(|cell| is_word(cell)).count()
    };
    (!(left..end).contains(&label) && (are_names() || numbers_are_labels()) && has_distances())
        .then_some(frame)
}

/// Whether each column of numbers beside the distances is known to be something else. One that is
/// not may be a city whose row is lost.
fn has_known_margins(grid: &Grid<'_>, frame: MatrixFrame) -> bool {
    let (header, cities) = (frame.top - 1, frame.cities());
    let first_title = frame.first_title.unwrap_or(frame.left);
    let is_known = |(place, title): (usize, &str)| {
        let Some(column) = (place + frame.left).checked_sub(first_title) else { return true };
        let cells = || frame.sample().map(|row| grid.cell(row, column));
        let is_numeric =
            || 2 * cells().filter(|c| magnitude(c).is_some()).count() > cells().count();
        let is_sum = || {
            let wider = MatrixFrame { right: Some(column + 1), ..frame };
            column == frame.left + cities && wider.without_sums(grid).right == Some(column)
        };
        (frame.left..frame.left + cities).contains(&column)
            || Some(column) == frame.label
            || (column < frame.left && (title.is_empty() || counts(cells())))
            || is_total(title)
            || is_coordinate(title)
            || [Role::Id, Role::Address, Role::Attribute].iter().any(|role| role.fits(title))
            || !is_numeric()
            || is_sum()
    };
    grid.row(header).enumerate().take(cities + MAX_MARGIN).all(is_known)
}

/// Whether another matrix follows this one.
pub(super) fn has_successor(grid: &Grid<'_>, frame: MatrixFrame) -> bool {
    let start = after_totals(grid, frame);
    let follows =
        |next: MatrixFrame| (start..next.top - 1).all(|row| frame.is_margin_row(grid, row));
    frame.cities() >= 3
        && (frames(grid, start).next().is_some_and(follows)
            || starts_at(grid, start, frame.cities()))
}
