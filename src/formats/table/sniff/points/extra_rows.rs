//! The rows of a point table that are no cities: titles, units, sums and footnotes.

use super::outline::TableOutline;
use crate::error::{Message, Part};
use crate::formats::cell::{Unit, has_numbers, is_value, is_word, magnitude};
use crate::formats::fault::quoted;
use crate::formats::number::precision;
use crate::formats::table::Grid;
use crate::formats::table::titles::{has_word, is_total};

/// Fewer numbers than this add up to a city's coordinates too easily by chance. Two fewer do for a row
/// that lacks its id or name.
const MIN_TERMS: usize = 5;

/// The most rows of sums and notes under a table.
const MAX_FOOTER: usize = 20;

/// Takes such rows out of the outline's data. Returns the row of units, if there is one.
pub(super) fn remove(grid: &Grid<'_>, outline: &mut TableOutline) -> Option<usize> {
    let (mut data, mut left_out) = (&outline.data[..], Vec::new());
    let units =
        data.first().copied().filter(|&row| data.len() > 1 && holds_units(grid, outline, row));
    left_out.extend(units.map(|row| (row, "units")));
    data = &data[left_out.len()..];
    if let Some(gap) = footer(grid, data)
        && data[gap..].iter().all(|&row| lacks_label(grid, data[0], row))
        && outline
            .textual
            .first()
            .is_some_and(|&name| data[gap..].iter().all(|&row| grid.cell(row, name).is_empty()))
    {
        left_out.extend(data[gap..].iter().map(|&row| (row, "a total or other workings")));
        data = &data[..gap];
    }
    for _ in 0..MAX_FOOTER {
        let is_sum = |row, rest| is_nameless(grid, row) && is_summary(grid, outline, row, rest);
        let (row, what, rest) = match *data {
            [first, ref rest @ ..] if is_sum(first, rest) => (first, "a total", rest),
            [ref rest @ .., last] if is_sum(last, rest) => (last, "a total", rest),
            [ref rest @ .., last] if !rest.is_empty() && is_footnote(grid, last) => {
                (last, "a note", rest)
            }
            _ => break,
        };
        left_out.push((row, what));
        data = rest;
    }
    (outline.table.data, outline.table.left_out) = (data.to_vec(), left_out);
    units
}

/// Where a few rows start that the only gap in the `data` sets off from the rest.
fn footer(grid: &Grid<'_>, data: &[usize]) -> Option<usize> {
    let gap = (1..data.len()).find(|&at| grid.is_set_off(data[at]))?;
    (data.len() - gap < gap.min(MAX_FOOTER)).then_some(gap)
}

/// Whether a row is blank where the `first` has something, such as its name or its id.
fn lacks_label(grid: &Grid<'_>, first: usize, row: usize) -> bool {
    grid.row(first).zip(grid.row(row)).any(|(first, own)| own.is_empty() && !first.is_empty())
}

/// Whether a row has no name of its own: it is called a total, or has no text.
fn is_nameless(grid: &Grid<'_>, row: usize) -> bool {
    grid.row(row).any(is_total) || !grid.row(row).any(is_word)
}

/// Whether a row has nothing but units, or has units over two columns of numbers and no number.
fn holds_units(grid: &Grid<'_>, outline: &TableOutline, row: usize) -> bool {
    let is_unit = |cell: &&str| {
        Unit::named(cell).is_some()
            || cell.contains('°')
            || has_word(cell, "deg degree degrees grad")
    };
    let values = || outline.values(grid, row);
    (outline.header_row.is_some() && grid.holds_only_units(row))
        || (!values().any(is_value) && values().filter(is_unit).count() > 1)
}

/// Whether a row sums up the `others`, by its label or by its numbers.
fn is_summary(grid: &Grid<'_>, outline: &TableOutline, row: usize, others: &[usize]) -> bool {
    let is_labelled = grid.row(row).any(is_total);
    let more = others.iter().rev().take(MAX_FOOTER).take_while(|&&row| grid.row(row).any(is_total));
    // A last total may or may not count the summaries above it.
    let cities = &others[..others.len() - more.count()];
    let cells = grid.row(row).enumerate().filter(|&(column, _)| outline.is_numeric(column));
    let totals: Vec<_> = cells.filter_map(|(c, cell)| Some((c, magnitude(cell)?, cell))).collect();
    let is_bare = others.first().is_some_and(|&first| lacks_label(grid, first, row));
    let least = if is_bare { MIN_TERMS - 2 } else { MIN_TERMS };
    let matches = |&&(column, total, cell): &&(usize, f64, &str)| {
        let value = |&other: &usize| magnitude(grid.cell(other, column));
        let slack = precision(cell) + total.abs() * 1e-9;
        [cities, others].into_iter().any(|rows| match is_labelled {
            true => summarises(rows.iter().filter_map(value), total, slack),
            false => adds_up(rows.iter().filter_map(value), total, slack, least),
        })
    };
    // A row with an id of its own is a city, so that column too must add up.
    let needed = if is_labelled {
        2
    } else {
        (totals.len() - usize::from(is_bare).min(totals.len())).max(2)
    };
    !cities.is_empty()
        && ((is_labelled && !has_numbers(outline.values(grid, row)))
            || totals.iter().take(50).filter(matches).count() >= needed.min(49))
}

/// Whether `total` is the sum, the mean, the least or the greatest of the terms.
fn summarises(terms: impl Iterator<Item = f64>, total: f64, slack: f64) -> bool {
    let (mut sum, mut count, mut low, mut high) = (0.0, 0.0, f64::MAX, f64::MIN);
    for term in terms {
        (sum, count, low, high) = (sum + term, count + 1.0, low.min(term), high.max(term));
    }
    // Each term may be shown rounded.
    (sum - total).abs() <= slack * count
        || [sum / count, low, high].iter().any(|value| (value - total).abs() <= slack)
}

/// Whether `least` terms or more, all of one sign, add up to `total`. It stops early on an ordinary row.
fn adds_up(terms: impl Iterator<Item = f64>, total: f64, slack: f64, least: usize) -> bool {
    let (mut rest, mut count) = (total.abs(), 0);
    for term in terms.map(|term| term * total.signum()) {
        (rest, count) = (rest - term, count + usize::from(term > 0.0));
        if term < 0.0 || rest < -slack {
            return false;
        }
    }
    count >= least && rest <= slack
}

/// Whether a row is one cell of text, set off from the table by a blank line.
fn is_footnote(grid: &Grid<'_>, row: usize) -> bool {
    let is_text =
        if grid.is_spaced() { !grid.row(row).any(is_value) } else { grid.width(row) == 1 };
    grid.is_set_off(row) && is_text && !is_value(grid.cell(row, 0)) && !has_numbers(grid.row(row))
}

/// A warning for a row that stays a city but may be something else.
pub(super) fn doubt(grid: &Grid<'_>, outline: &TableOutline) -> Option<Message> {
    let (&first, rest) = outline.data.split_first()?;
    let is_far_off = |column| {
        rest.iter().all(|&row| magnitude(grid.cell(row, column)).is_some_and(|v| v.abs() > 1.0))
    };
    let is_header = outline.header.is_empty()
        && grid.row(first).eq(["0", "1"])
        && rest.len() >= 4
        && (is_far_off(0) || rest.iter().all(|&row| grid.cell(row, 0).contains('.')));
    let labelled = || {
        let column = *outline.textual.first()?;
        // Sums stand at the end, and looking at every name of a large table would be slow.
        let mut rows = outline.data.iter().rev().take(10_000).copied();
        let is_sum =
            |label: &str| has_word(label, "total subtotal sum summe average") && is_total(label);
        let row = rows.find(|&row| is_sum(grid.cell(row, column)))?;
        Some((row, format!("a sum, as {} suggests", quoted(grid.cell(row, column)))))
    };
    let (&last, others) = outline.data.split_last()?;
    let summed = || {
        let mut ends = [(last, others), (first, rest)].into_iter();
        let (row, _) = ends.find(|&(row, others)| is_summary(grid, outline, row, others))?;
        Some((row, "the sum of the others".into()))
    };
    let apart =
        || Some((outline.data[footer(grid, &outline.data)?], "workings below the table".into()));
    let (row, what) = is_header
        .then(|| (first, "a header".into()))
        .or_else(labelled)
        .or_else(summed)
        .or_else(apart)?;
    let (line, number) = (grid.line(row), grid.number(row));
    Some(message!(
        "line {line}: the row is taken as a city; if it is {what}, use ",
        Part::set_to("skip-rows", number)
    ))
}
