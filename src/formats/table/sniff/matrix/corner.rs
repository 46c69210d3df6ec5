//! Where the top left corner of a matrix may lie.

use super::frame::{MatrixFrame, are_ids, counts};
use crate::formats::cell::{is_void, is_word, magnitude};
use crate::formats::table::grid::{Grid, MAX_PREAMBLE};
use crate::formats::table::titles::is_total;

/// The most empty columns before a matrix, and the most titles with a number in them above it.
const MAX_OFFSET: usize = 8;

/// Whether a matrix of this many cities starts at the row `start`, or under titles there.
pub(super) fn starts_at(grid: &Grid<'_>, start: usize, cities: usize) -> bool {
    let fits = |frame: MatrixFrame| frame.cities() >= cities && frame.has_diagonal(grid, cities);
    corners(grid, start).into_iter().any(fits)
}

/// The places where the distances could start, the likeliest first. Each frame runs to the table's
/// last row.
pub(super) fn corners(grid: &Grid<'_>, start: usize) -> Vec<MatrixFrame> {
    let numbers = |row| grid.row(row).filter_map(magnitude).take(2).count();
    let rows = start..grid.len().min(start + MAX_PREAMBLE);
    let mut frames = Vec::new();
    for first in rows.filter(|&row| grid.count(row).is_none() && numbers(row) > 0).take(MAX_OFFSET)
    {
        frames.extend(beside_labels(grid, first));
        // The first row may number the columns.
        frames.extend(beside_labels(grid, first + 1).into_iter().filter(|frame| {
            let titles = || frame.distances(grid, first).filter(|title| !is_total(title));
            let is_named = frame.label.is_some_and(|label| is_word(grid.cell(first + 1, label)));
            // R writes no corner cell.
            counts(titles())
                || (is_named && are_ids(titles()))
                || (frame.left == 1 && counts(grid.row(first)))
        }));
        // The tip of a triangle may be a dash.
        let is_tip = |&row: &usize| {
            row >= start && grid.width(row) <= 2 && grid.row(row).last().is_some_and(is_void)
        };
        frames.extend(
            first.checked_sub(1).filter(is_tip).into_iter().flat_map(|r| beside_labels(grid, r)),
        );
        if numbers(first) > 1 || !grid.row(first).any(is_word) {
            break;
        }
    }
    frames
}

/// The frames that start on the row `top`, in the widest run of columns without text. Its first
/// columns may be empty, and one may hold ids.
pub(super) fn beside_labels(grid: &Grid<'_>, top: usize) -> Vec<MatrixFrame> {
    let whole = MatrixFrame {
        top,
        bottom: grid.len().max(top),
        left: 0,
        right: None,
        label: None,
        first_title: None,
    };
    let rows: Vec<_> =
        whole.sample().filter(|&row| grid.row(row).any(|cell| magnitude(cell).is_some())).collect();
    // For each column, its words less its numbers, and whether it holds anything.
    let mut votes: Vec<(i32, bool)> = Vec::new();
    for &row in &rows {
        votes.resize(votes.len().max(grid.width(row)), (0, false));
        for (vote, cell) in votes.iter_mut().zip(grid.row(row)) {
            vote.0 += i32::from(is_word(cell)) - i32::from(magnitude(cell).is_some());
            vote.1 |= !cell.is_empty();
        }
    }
    let texts: Vec<_> = (0..votes.len()).filter(|&column| votes[column].0 > 0).collect();
    let starts = [0].into_iter().chain(texts.iter().map(|text| text + 1));
    let runs = starts.zip(texts.iter().copied().chain([votes.len()]));
    let filled = |&(start, end): &(usize, usize)| votes[start..end].iter().filter(|v| v.1).count();
    let Some((start, end)) = runs.min_by_key(|run| std::cmp::Reverse(filled(run))) else {
        return Vec::new();
    };
    // Empty columns may stand between the distances and the notes.
    let last_filled = (start..end).rfind(|&column| votes[column].1).map_or(end, |last| last + 1);
    let right =
        (end < votes.len()).then_some(if rows.len() < whole.cities() { end } else { last_filled });
    let cells = |column| rows.iter().map(move |&row| grid.cell(row, column));
    let is_full = |&column: &usize| cells(column).all(|cell| !cell.is_empty());
    let named = texts.iter().copied().find(|column| *column < start || is_full(column));
    let blanks = votes[start..end].iter().take(MAX_OFFSET).take_while(|vote| !vote.1).count();
    let mut frames: Vec<_> = (start..=start + blanks)
        .map(|left| MatrixFrame { left, right, label: named, ..whole })
        .collect();
    let ids = start + blanks;
    if are_ids(cells(ids).filter(|cell| !is_total(cell))) {
        frames.push(MatrixFrame { left: ids + 1, right, label: named.or(Some(ids)), ..whole });
    }
    frames.retain(|frame| frame.left < end && frame.cities() > 0);
    frames
}

/// What a first row and column are that are the same, and start with no distance in the corner.
pub(super) enum ZeroCorner {
    Labels(MatrixFrame),
    /// They may as well be distances, such as those of cities along a line.
    Doubtful,
}

impl ZeroCorner {
    pub fn of(grid: &Grid<'_>, frame: MatrixFrame) -> Option<Self> {
        let inner = MatrixFrame {
            top: frame.top + 1,
            left: frame.left + 1,
            label: Some(frame.left),
            first_title: Some(frame.left + 1),
            ..frame
        };
        let labels = || inner.rows().map(|row| grid.cell(row, frame.left));
        if frame.label.is_some()
            || frame.header(grid).is_some()
            || !inner.distances(grid, frame.top).eq(labels())
        {
            return None;
        }
        let blank = frame.cell(grid, 0, 0).is_empty().then_some(Self::Doubtful);
        let values: Vec<_> = labels().map_while(magnitude).collect();
        let [first, second, _, ..] = values[..] else { return blank };
        let (step, cities) = (second - first, inner.sample().len());
        let is_step = |pair: &[f64]| (pair[1] - pair[0] - step).abs() < 1e-9 * step;
        if values.len() < inner.cities() || !values.windows(2).all(is_step) {
            return blank;
        }
        // Each edge, with the distances that its ends would have from the first city.
        let pairs = (0..cities).flat_map(|a| (0..a).map(move |b| (a, b)));
        let mut edges = pairs
            .filter_map(|(a, b)| Some((values[a], values[b], magnitude(inner.cell(grid, a, b))?)));
        let counts = step == 1.0 && first.fract() == 0.0;
        let are_labels = match counts && first == 1.0 {
            // The way through the first city would be far shorter than most edges.
            true => edges.map(|(a, b, w)| if w > 2.0 * (a + b) { 1 } else { -1 }).sum::<i32>() > 0,
            false => {
                cities > 3
                    && (counts || edges.any(|(a, b, w)| w > 1.1 * (a + b) || w < 0.9 * (a - b)))
            }
        };
        match are_labels {
            true => Some(Self::Labels(inner)),
            false => (cities > 3 || (first == step && !counts)).then_some(Self::Doubtful).or(blank),
        }
    }
}
