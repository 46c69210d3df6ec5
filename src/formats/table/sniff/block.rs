//! Other cells to propose, where a whole grid does not read as it stands.
//!
//! Each function takes the roles under which the grid was read, or `None` if it was refused.

use super::claim::Evidence;
use super::weigh;
use crate::error::Part;
use crate::formats::cell::{has_numbers, is_value, is_word, seconds};
use crate::formats::options::{Format, ReadOptions};
use crate::formats::placement::column_name;
use crate::formats::table::grid::{Cell, Grid, MAX_PREAMBLE};
use crate::formats::table::layout::Roles;

/// The most blank rows, and the most blank columns, that are tried as the end of a table.
const MAX_GAPS: usize = 10;

/// The grid with its durations as numbers, if those are the distances. Beside coordinates or other
/// distances they are rather times of day, and stay text.
pub(in crate::formats::table) fn in_seconds<'a>(
    grid: &Grid<'a>,
    roles: Option<&Roles>,
    options: &ReadOptions,
) -> Option<Grid<'a>> {
    let is_open = match roles {
        Some(Roles::Coordinates(_)) => options.format.is_none() && options.columns.is_none(),
        Some(Roles::Pairs(_, weight)) => weight.is_none(),
        Some(Roles::Matrix(_)) => false,
        None => true,
    };
    let top = 0..grid.len().min(MAX_PREAMBLE);
    top.filter(|_| is_open).flat_map(|row| grid.row(row)).find_map(seconds)?;
    let timed = grid.select(0..grid.len(), 0..usize::MAX, |cell| {
        if let Some(seconds) = seconds(&cell.text) {
            *cell = Cell { text: format!("{seconds} s").into(), is_typed: true };
        }
    });
    let has_edges = |grid| {
        weigh(grid).is_none_or(|(kind, how)| kind != Format::Points && how > Evidence::Possible)
    };
    (has_edges(&timed) || options.weight.is_some() || (roles.is_none() && has_edges(grid)))
        .then_some(timed)
}

/// The cells before the first blank column and blank row that have workings beyond them. Vectors would
/// take in any numbers beside them, so they end there even if the whole grid was read.
pub(in crate::formats::table) fn first_block<'a>(
    grid: &Grid<'a>,
    roles: Option<&Roles>,
    options: &ReadOptions,
) -> Option<Grid<'a>> {
    let are_vectors = matches!(roles, Some(Roles::Coordinates(roles)) if roles.are_vectors);
    if options.range.is_some() || (roles.is_some() && (!are_vectors || options.columns.is_some())) {
        return None;
    }
    let beside = without_right(grid);
    let below = (!options.all_rows).then(|| without_bottom(beside.as_ref().unwrap_or(grid)));
    below.flatten().or(beside)
}

fn without_right<'a>(grid: &Grid<'a>) -> Option<Grid<'a>> {
    let first = (0..grid.len()).find(|&row| grid.row(row).any(is_value))?;
    let end = (first + 2..grid.len()).find(|&row| grid.is_set_off(row)).unwrap_or(grid.len());
    let mut is_filled = Vec::new();
    for row in first.saturating_sub(1)..end {
        is_filled.resize(is_filled.len().max(grid.width(row)), false);
        is_filled.iter_mut().zip(grid.row(row)).for_each(|(is, cell)| *is |= !cell.is_empty());
    }
    let gaps = (1..is_filled.len()).filter(|&column| is_filled[column - 1] && !is_filled[column]);
    gaps.take(MAX_GAPS).find_map(|gap| {
        let [block, rest] =
            [0..gap, gap..usize::MAX].map(|at| grid.select(0..grid.len(), at, |_| {}));
        ended(grid, block, &rest, format!("column {}", column_name(gap)))
    })
}

fn without_bottom<'a>(grid: &Grid<'a>) -> Option<Grid<'a>> {
    let ends_data = |row| {
        !grid.is_set_off(row)
            && grid.row(row).any(|cell| !is_word(cell) || has_numbers(grid.row(row)))
    };
    let gaps = (2..grid.len()).filter(|&row| grid.is_set_off(row) && ends_data(row - 1));
    gaps.take(MAX_GAPS).find_map(|gap| {
        // The table goes on if a row is filled as its last one is, before any other titles.
        let filled = |row| grid.row(row).enumerate().filter(|(_, cell)| !cell.is_empty());
        let is_alike = |row| {
            grid.row(row).any(is_value)
                && filled(gap - 1).take(3).all(|(at, _)| !grid.cell(row, at).is_empty())
        };
        let is_titles = |row| {
            filled(row).count() > 1
                && filled(row).all(|(_, cell)| is_word(cell) && !is_value(cell))
                && !(0..gap.min(MAX_PREAMBLE)).any(|above| grid.row(above).eq(grid.row(row)))
        };
        let goes_on =
            (gap..grid.len()).take(MAX_PREAMBLE).take_while(|&row| !is_titles(row)).any(is_alike);
        let [block, rest] =
            [0..gap, gap..grid.len()].map(|rows| grid.select(rows, 0..usize::MAX, |_| {}));
        let is_whole = weigh(&block) == Some((Format::Matrix, Evidence::Titles));
        ended(grid, block, &rest, format!("row {}", grid.number(gap - 1) + 1))
            .filter(|_| is_whole || !goes_on)
    })
}

/// The `block` with its warning, unless it is less of a table than the `whole`, or the `rest` is as much of one.
fn ended<'a>(
    whole: &Grid<'_>,
    mut block: Grid<'a>,
    rest: &Grid<'_>,
    gap: String,
) -> Option<Grid<'a>> {
    let [whole, own, rest] =
        [whole, &block, rest].map(|grid| weigh(grid).map(|(_, evidence)| evidence));
    block.warnings.push(message!(
        "the table ends at the blank {gap}, and the cells beyond are ignored; ",
        Part::setting("range"),
        " chooses others"
    ));
    (own.is_some() && own >= whole && rest < own.max(Some(Evidence::Pattern))).then_some(block)
}
