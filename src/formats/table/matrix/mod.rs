//! Tables of distances: full or one triangle, labelled or not.

use std::collections::HashMap;

use super::frame::{Frame, is_void};
use super::grid::Grid;
use crate::formats::fault::{Fault, quoted};
use crate::formats::number::{DecimalMark, is_number, whole};
use crate::formats::options::ReadOptions;
use crate::instance::{Ids, Instance, Rows, Sheet, check_matrix_size, check_weight};

pub(super) fn read(
    grid: &Grid<'_>,
    frame: Frame,
    options: &ReadOptions,
) -> Result<Instance, Fault> {
    if options.metric.is_some() {
        return Err(Fault::new("a distance matrix has no coordinates for --metric"));
    }
    let (cities, columns) = (frame.cities(grid), frame.columns(grid));
    check_matrix_size(cities.max(columns)).map_err(|cause| grid.fault(frame.top, cause))?;
    grid.check_count(frame.top, cities)?;
    let header = header(grid, frame);
    // A triangle without its diagonal is one column short, which only labels can vouch for.
    if columns != cities && (columns + 1 != cities || header.is_none()) {
        let cause =
            format!("the matrix has {cities} rows, but {columns} columns; it must be square");
        return Err(grid.fault(grid.len() - 1, cause));
    }
    let row_labels: Option<Vec<_>> = (frame.left == 1).then(|| frame.labels(grid).collect());
    let city_of_column = match (&row_labels, &header) {
        (Some(rows), Some(columns)) => {
            match_labels(rows, columns).map_err(|e| grid.fault(frame.top - 1, e))?
        }
        _ => (0..cities).collect(),
    };
    let cells =
        (frame.top..grid.len()).flat_map(|r| grid.row(r).skip(frame.left).map(move |c| (r, c)));
    let mark = grid.decimal_mark(options.decimal_mark, cells)?;
    let mut instance =
        Instance::weighted(cities, read_weights(grid, frame, &city_of_column, mark)?);
    instance.description = "distance matrix".into();
    if let Some(labels) = row_labels.or(header) {
        let numbers: Option<Vec<u64>> = labels.iter().map(|label| whole(label)).collect();
        if let Some(Ok(ids)) = numbers.map(Ids::new) {
            instance.ids = ids;
        } else {
            let mut names = Rows::default();
            labels.into_iter().for_each(|label| names.push_row([label]));
            instance.sheet = Sheet::of_names(names);
        }
        instance.description += " with labels";
    } else if grid.cell(frame.top, 0).is_empty()
        && grid.row(frame.top).skip(1).eq(frame.labels(grid).skip(1))
    {
        instance.warnings.push(format!(
            "line {}: the first row and column are taken as distances; if they are ids, put a word \
             in the corner",
            grid.line(frame.top)
        ));
    }
    instance.sheet.decimal_comma = mark == DecimalMark::Comma;
    Ok(instance)
}

/// The labels of the columns, if the row above the distances has one for each.
fn header<'a>(grid: &'a Grid<'_>, frame: Frame) -> Option<Vec<&'a str>> {
    let row = frame.top.checked_sub(1).filter(|&row| grid.count(row).is_none())?;
    // R writes no corner cell.
    let corner = grid.width(row).checked_sub(frame.cities(grid)).filter(|&n| n <= frame.left)?;
    grid.row(row).skip(corner).map(|label| (!label.is_empty()).then_some(label)).collect()
}

/// The row that each column stands for: the one with its label, or else the one in its place.
fn match_labels(rows: &[&str], columns: &[&str]) -> Result<Vec<usize>, String> {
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

/// The full matrix, with a zero diagonal. If one triangle is blank, it mirrors the other.
fn read_weights(
    grid: &Grid<'_>,
    frame: Frame,
    city_of_column: &[usize],
    mark: DecimalMark,
) -> Result<Vec<f64>, Fault> {
    let cities = city_of_column.len();
    let distances = |from: usize| grid.row(frame.top + from).skip(frame.left);
    let is_blank = |cell: &str| !is_number(cell) && is_void(cell);
    let upper_blank = (0..cities).all(|from| distances(from).skip(from + 1).all(is_blank));
    let lower_blank = (0..cities).all(|from| distances(from).take(from).all(is_blank));
    let is_given = |from, column| match (upper_blank, lower_blank) {
        (true, false) => column < from,
        (false, true) => column > from,
        _ => true,
    };
    // The matrix grows a row at a time, so a file of short rows is refused before it costs memory.
    let mut weights = Vec::new();
    for from in 0..cities {
        let refuse = |cause| grid.fault(frame.top + from, cause);
        let mut cells = distances(from);
        weights.resize((from + 1) * cities, 0.0);
        for (column, &to) in city_of_column.iter().enumerate() {
            let cell = cells.next().unwrap_or("");
            if to != from && is_given(from, column) {
                let in_column =
                    |cause| refuse(format!("column {}: {cause}", frame.left + column + 1));
                weights[from * cities + to] =
                    mark.finite(cell).and_then(check_weight).map_err(in_column)?;
            }
        }
        if cells.next().is_some() {
            return Err(refuse(format!("more distances than the matrix's {cities} rows")));
        }
    }
    if upper_blank != lower_blank {
        if !city_of_column.is_sorted() {
            return Err(grid.fault(frame.top, "a triangle needs its rows and columns in one order"));
        }
        for (a, b) in (0..cities).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let weight = weights[a * cities + b] + weights[b * cities + a];
            (weights[a * cities + b], weights[b * cities + a]) = (weight, weight);
        }
    }
    Ok(weights)
}
