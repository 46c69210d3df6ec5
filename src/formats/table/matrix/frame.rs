//! Whether a table is a distance matrix, and where its labels and numbers lie.

use std::collections::HashSet;

use super::grid::{Grid, MAX_PREAMBLE};
use crate::formats::fault::Fault;
use crate::formats::number::{is_number, number, whole};

/// How many cells of the diagonal show that a table is a matrix.
const SAMPLE_ROWS: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The first row of distances.
    pub(super) top: usize,
    /// The first column of distances: 1 if the rows have labels.
    pub(super) left: usize,
}

impl Frame {
    /// The frame of a table that is a matrix beyond doubt, or `None` if it is a point table.
    pub(super) fn detect(grid: &Grid<'_>) -> Result<Option<Self>, Fault> {
        if let Some(frame) = Self::labelled(grid) {
            return Ok(Some(frame));
        }
        let Some(frame) = Self::candidates(grid).find(|frame| frame.has_diagonal(grid)) else {
            return Ok(None);
        };
        // So few numbers can make a diagonal by chance.
        let cities = frame.cities(grid);
        let pairs = || (0..cities).flat_map(|a| (0..a).map(move |b| (a, b)));
        let value = |a, b| number(frame.cell(grid, a, b));
        let symmetric = || pairs().all(|(a, b)| value(a, b) == value(b, a));
        let positive = || pairs().all(|(a, b)| value(a, b) > Some(0.0) && value(b, a) > Some(0.0));
        let triangular = || pairs().all(|(a, b)| value(a, b).is_some() != value(b, a).is_some());
        match cities {
            4.. => Ok(Some(frame)),
            3 if symmetric() || positive() || triangular() => Ok(Some(frame)),
            2 if !(symmetric() && positive()) => Ok(None),
            _ => Err(grid.fault(
                frame.top,
                "this could be points or a distance matrix; say which with --format points or \
                 --format matrix",
            )),
        }
    }

    /// The likeliest frame of a table that the user calls a matrix.
    pub(super) fn assume(grid: &Grid<'_>) -> Result<Self, Fault> {
        Self::labelled(grid)
            .or_else(|| Self::candidates(grid).find(|frame| frame.has_diagonal(grid)))
            .or_else(|| Self::candidates(grid).find(|frame| frame.is_square(grid)))
            .or_else(|| Self::candidates(grid).next())
            .ok_or_else(|| Fault::new("there are no distances"))
    }

    /// The frame under a header that holds the labels of the rows.
    fn labelled(grid: &Grid<'_>) -> Option<Self> {
        let has_labels = |&header: &usize| {
            let titles: HashSet<_> = grid.row(header).filter(|cell| !cell.is_empty()).collect();
            let frame = Self { top: header + 1, left: 1 };
            let corner = grid.cell(header, 0);
            // A symmetric matrix's first row is its first column too, but then its corner is a cell
            // of the diagonal, and its "labels" are distances.
            let numbers_are_labels = || {
                (counts(frame.labels(grid))
                    || (are_ids(frame.labels(grid)) && corner != frame.cell(grid, 0, 0)))
                    && (frame.cities(grid) > 3 || frame.has_diagonal(grid))
            };
            !is_number(corner)
                && (2..=titles.len()).contains(&frame.cities(grid))
                && frame.labels(grid).all(|label| titles.contains(label))
                && (!frame.labels(grid).all(is_number) || numbers_are_labels())
        };
        (0..grid.len().min(MAX_PREAMBLE)).find(has_labels).map(|row| Self { top: row + 1, left: 1 })
    }

    /// The frames from the first row with a number on. That row and the first column may be labels.
    fn candidates(grid: &Grid<'_>) -> impl Iterator<Item = Self> {
        let has_distances =
            |&row: &usize| grid.count(row).is_none() && grid.row(row).any(is_number);
        let top = (0..grid.len().min(MAX_PREAMBLE)).find(has_distances);
        let corner = grid.cell(grid.len().saturating_sub(1), 0);
        let named = !is_number(corner) && !is_void(corner);
        let shifts = [(0, 0), (0, 1), (1, 1), (1, 0)].into_iter();
        shifts.filter_map(move |(down, left)| {
            let frame = Self { top: top? + down, left };
            let header = grid.row(top?).skip(left);
            let fits = frame.top < grid.len()
                && (down == 0 || if named { are_ids(header) } else { counts(header) })
                && if left == 0 {
                    !named
                } else {
                    named || are_ids(frame.labels(grid).take(SAMPLE_ROWS))
                };
            fits.then_some(frame)
        })
    }

    /// The first cell of each row.
    pub(super) fn labels<'a>(self, grid: &'a Grid<'_>) -> impl Iterator<Item = &'a str> {
        (self.top..grid.len()).map(|row| grid.cell(row, 0))
    }

    pub(super) fn cities(self, grid: &Grid<'_>) -> usize {
        grid.len() - self.top
    }

    fn cell<'a>(self, grid: &'a Grid<'_>, from: usize, to: usize) -> &'a str {
        grid.cell(self.top + from, self.left + to)
    }

    /// The distances in the longer of the first and the last row; either may be a triangle's tip.
    pub(super) fn columns(self, grid: &Grid<'_>) -> usize {
        grid.width(self.top).max(grid.width(grid.len() - 1)).saturating_sub(self.left)
    }

    fn is_square(self, grid: &Grid<'_>) -> bool {
        self.columns(grid) == self.cities(grid)
    }

    /// Whether the diagonal holds no distances: zeros, blanks, or one number above all others.
    /// A wide table need not be square for that, so that a cut-off matrix is told so.
    fn has_diagonal(self, grid: &Grid<'_>) -> bool {
        let (cities, columns) = (self.cities(grid), self.columns(grid));
        let plausible = (self.is_square(grid) && cities >= 2) || (columns >= 4 && cities >= 3);
        let corner = self.cell(grid, 0, 0);
        let is_barrier = |city: usize| {
            let row = grid.row(self.top + city).skip(self.left).filter_map(number);
            self.cell(grid, city, city) == corner
                && row.clone().all(|value| Some(value) <= number(corner))
                && row.clone().any(|value| Some(value) < number(corner))
        };
        let sample = || 0..cities.min(columns).min(SAMPLE_ROWS);
        plausible
            && (sample().all(|city| is_void(self.cell(grid, city, city)))
                || (cities > 2 && sample().all(is_barrier)))
    }
}

/// Whether the cells are different whole numbers.
fn are_ids<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| whole(cell).is_some_and(|id| seen.insert(id)))
}

/// Whether the cells count up from 0 or 1.
fn counts<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = cells.map(whole);
    let first = numbers.next().flatten().filter(|&first| first <= 1);
    first.is_some_and(|first| numbers.zip(first + 1..).all(|(number, count)| number == Some(count)))
}

/// Whether a cell says that there is no distance.
pub(super) fn is_void(cell: &str) -> bool {
    match number(cell) {
        Some(value) => value == 0.0 || !value.is_finite(),
        None => {
            !cell.contains(char::is_alphanumeric)
                || ["x", "na", "n/a"].iter().any(|word| cell.eq_ignore_ascii_case(word))
        }
    }
}
