//! The layout of a matrix whose cells stand in their columns, once its frame is found.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::frame::{MAX_MARGIN, MatrixFrame};
use crate::error::{Message, Part};
use crate::formats::cell::{is_void, is_word, magnitude};
use crate::formats::choice::list_labels;
use crate::formats::fault::{Fault, quoted};
use crate::formats::number::is_number;
use crate::formats::table::Grid;
use crate::formats::table::layout::{Distances, Table};
use crate::formats::table::titles::is_total;

/// The rows from `start` on belong to the matrix. Only if it `may_mirror` is a void triangle padding.
pub(super) fn propose(
    grid: &Grid<'_>,
    start: usize,
    frame: MatrixFrame,
    may_mirror: bool,
    warnings: &mut Vec<Message>,
) -> Result<(Table, Distances), Fault> {
    let (cities, columns) = (frame.cities(), frame.columns(grid));
    let header = frame.header(grid).filter(|_| frame.top > start);
    // Blank cells at the ends of the rows leave columns out, which only labels can vouch for.
    let is_vouched = frame.first_title.is_some() || (columns + 1 == cities && header.is_some());
    if columns != cities && !is_vouched {
        let cause = message!(
            "the matrix has {cities} rows, but {columns} columns; it must be square, and ",
            Part::setting("range"),
            " chooses its cells"
        );
        return Err(grid.fault(frame.bottom - 1, cause));
    }
    let row_labels: Option<Vec<_>> =
        frame.label.map(|label| frame.rows().map(|row| grid.cell(row, label)).collect());
    let city_of_column = match (&row_labels, &header) {
        (Some(rows), Some((_, columns))) => {
            match_labels(rows, columns).map_err(|e| grid.fault(frame.top - 1, e))?
        }
        _ => (0..cities).collect(),
    };
    // Between spaces a blank diagonal leaves no trace.
    let has_diagonal = !grid.is_spaced()
        || frame.rows().any(|row| frame.distances(grid, row).count() + 1 != cities);
    let triangle =
        (has_diagonal && may_mirror).then(|| only_triangle(grid, frame, warnings)).flatten();
    if triangle.is_some() && !city_of_column.is_sorted() {
        return Err(grid.fault(frame.top, "a triangle needs its rows and columns in one order"));
    }
    let notes = notes(grid, frame, header.as_ref().map(|&(first, _)| first), warnings)?;
    let header_row = header.as_ref().map(|_| frame.top - 1);
    let count_row = grid.count_above(frame.top).filter(|_| start == 0);
    let names = row_labels.or(header.map(|(_, titles)| titles)).unwrap_or_default();
    let names = names.into_iter().map(String::from).collect();
    let columns = frame.left..frame.right.unwrap_or(usize::MAX);
    let roles =
        Distances { columns, city_of_column, triangle, has_diagonal, ..Distances::default() };
    let table = Table { header_row, count_row, data: frame.rows().collect(), ..Table::default() };
    Ok((table, Distances { names, notes, ..roles }))
}

/// The columns that hold neither distances nor the labels. Sums are left out, and all get a warning.
fn notes(
    grid: &Grid<'_>,
    frame: MatrixFrame,
    first_title: Option<usize>,
    warnings: &mut Vec<Message>,
) -> Result<Vec<(usize, String)>, Fault> {
    let rows = frame.top - usize::from(first_title.is_some())..frame.bottom;
    let beyond =
        frame.right.map_or(0..0, |right| right..rows.map(|r| grid.width(r)).max().unwrap_or(0));
    let (mut notes, mut unused, mut diagonals) = (Vec::new(), Vec::new(), 0);
    for column in (0..frame.left).chain(beyond).filter(|&c| Some(c) != frame.label).take(MAX_MARGIN)
    {
        let place = first_title.and_then(|first| (column + first).checked_sub(frame.left));
        let title = place.map_or("", |place| grid.cell(frame.top - 1, place));
        let cells = || frame.rows().map(|row| grid.cell(row, column));
        let is_filled = cells().any(|cell| !cell.is_empty());
        if is_filled || (column > frame.left && !title.is_empty()) {
            unused.push(if title.is_empty() { (column + 1).to_string() } else { quoted(title) });
        }
        if is_filled && !is_total(title) {
            diagonals += usize::from(cells().any(is_void) && !cells().any(is_word));
            let untitled = || format!("column_{}", column + 1);
            notes.push((column, if title.is_empty() { untitled() } else { title.into() }));
        }
    }
    if diagonals >= frame.cities().clamp(3, MAX_MARGIN / 2) {
        let cause = message!(
            "another matrix stands beside this one; choose one with ",
            Part::setting("range")
        );
        return Err(grid.fault(frame.top, cause));
    } else if !unused.is_empty() {
        let (line, unused) = (grid.line(frame.top), list_labels(unused.into_iter()));
        warnings.push(message!("line {line}: these columns are not taken as distances: {unused}"));
    }
    Ok(notes)
}

/// How the column compares to the row in the triangle that holds the distances, if the other is void.
fn only_triangle(
    grid: &Grid<'_>,
    frame: MatrixFrame,
    warnings: &mut Vec<Message>,
) -> Option<Ordering> {
    let cities = frame.cities();
    let half = |is_upper: bool| {
        (0..cities).flat_map(move |from| {
            let (skip, take) = if is_upper { (from + 1, cities) } else { (0, from) };
            frame.distances(grid, frame.top + from).skip(skip).take(take)
        })
    };
    // Of two cities, one may well have no edge to the other, or a free one.
    let is_filler = |cell: &str| {
        is_void(cell)
            && magnitude(cell).is_none()
            && (cities > 2 || !cell.contains(char::is_alphabetic))
    };
    let is_blank = |is_upper| half(is_upper).all(is_filler);

    let is_padding = |is_upper| cities > 2 && half(is_upper).all(is_void);
    let upper_is_void = match [true, false].map(is_blank) {
        [upper, lower] if upper != lower => upper,
        _ => {
            let [upper, lower] = [true, false].map(is_padding);
            if upper == lower {
                return None;
            }
            let (side, line) = (if upper { "upper" } else { "lower" }, grid.line(frame.top));
            warnings.push(message!(
                "line {line}: the {side} triangle holds no distances, so it mirrors the other; ",
                Part::set_to("direction", "one-way"),
                " takes it as it is"
            ));
            upper
        }
    };
    Some(if upper_is_void { Ordering::Less } else { Ordering::Greater })
}

/// The row that each column stands for: the one with its label, or else the one in its place.
pub(crate) fn match_labels(rows: &[&str], columns: &[&str]) -> Result<Vec<usize>, String> {
    let mut row_of: HashMap<_, _> = rows.iter().copied().zip(0..).collect();
    let displaced = columns.iter().zip(rows).find(|&(a, b)| a != b && row_of.contains_key(a));
    // Rows numbered from 1 may well stand beside columns numbered from 0.
    let numbered = columns.iter().all(|label| is_number(label));
    match (displaced, columns.iter().map(|label| row_of.remove(label)).collect()) {
        (Some(_), Some(order)) => Ok(order),
        (Some((label, _)), None) if !numbered => {
            Err(format!("the labels of the columns and the rows differ, at {}", quoted(label)))
        }
        _ => Ok((0..rows.len()).collect()),
    }
}
