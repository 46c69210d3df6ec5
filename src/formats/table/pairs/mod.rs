//! Tables with a row for each edge: from, to, and a weight.

mod cities;
mod layout;

use cities::Cities;
use layout::Layout;

use super::numbers::Numbers;
use super::titles::is_total;
use super::{Claim, Grid};
use crate::formats::cell::is_value;
use crate::formats::choice::pick;
use crate::formats::fault::Fault;
use crate::formats::number::{is_number, whole};
use crate::formats::options::{Direction, ReadOptions};
use crate::instance::{Instance, NO_EDGE};

/// The weight of a pair that no row has named yet.
const UNLISTED: f64 = -1.0;

pub(super) fn weigh(grid: &Grid<'_>, options: &ReadOptions) -> Option<Claim> {
    let layout = Layout::find(grid, options).ok()?;
    Some(Claim { evidence: layout.evidence(grid)?, row: layout.header_row.unwrap_or(layout.top) })
}

pub(super) fn read(grid: &Grid<'_>, options: &ReadOptions) -> Result<Instance, Fault> {
    if options.metric.is_some() {
        let cause =
            "a list of pairs has no coordinates for --metric; if it is none, use --format points";
        return Err(Fault::new(cause));
    }
    let layout = &Layout::find(grid, options).map_err(|cause| grid.fault(0, cause))?;
    let weight = choose_weight(grid, layout, options)
        .map_err(|cause| grid.fault(layout.header_row.unwrap_or(layout.top), cause))?;
    let mut warnings = Vec::new();
    let rows = data_rows(grid, layout, &mut warnings);
    let cities = Cities::collect(grid, layout, &rows)?;
    check_counts(grid, layout, cities.labels.len(), rows.len(), &mut warnings)?;
    let cells = rows.iter().map(|&row| (row, 0, grid.cell(row, weight)));
    let mut numbers = Numbers::new(grid, options.decimal_mark, cells, false)?;

    let count = cities.labels.len();
    let (mut weights, mut notes) = (vec![UNLISTED; count * count], [None; 3]);
    for (&row, &[from, to]) in rows.iter().zip(&cities.pairs) {
        let refuse =
            |cause| grid.fault(row, format!("column {}: {cause}", layout.labels(&[weight])));
        // A separator inside a cell shifts the numbers after it.
        if grid.row(row).skip(layout.titles.len()).any(is_number) {
            let (found, width) = (grid.width(row), layout.titles.len());
            return Err(grid.fault(row, format!("{found} cells in a table of {width} columns")));
        }
        let cell = grid.cell(row, weight);
        let value = if cell.is_empty() { NO_EDGE } else { numbers.weight(cell).map_err(refuse)? };
        let slot = &mut weights[from * count + to];
        let doubts = [
            from != to && cell.is_empty(),
            from == to && value != 0.0 && value != NO_EDGE,
            from != to && *slot != UNLISTED && *slot != value,
        ];
        notes
            .iter_mut()
            .zip(doubts)
            .filter(|(_, holds)| *holds)
            .for_each(|(note, _)| _ = note.get_or_insert(row));
        *slot = if *slot == UNLISTED { value } else { slot.min(value) };
    }
    let texts = [
        "a pair without a weight is taken to have no edge",
        "a pair of a city with itself is ignored",
        "a pair is listed again with another weight, and the smaller one counts",
    ];
    let noted = notes.into_iter().zip(texts);
    warnings
        .extend(noted.filter_map(|(row, text)| Some(format!("line {}: {text}", grid.line(row?)))));
    let direction = complete(&mut weights, count, options.direction, &mut warnings);

    let mut instance = Instance::weighted(count, weights);
    instance.description = format!(
        "list of pairs, cities in columns {}, weights in column {}, {direction}, from line {}",
        layout.labels(&layout.ends),
        layout.labels(&[weight]),
        grid.line(layout.top)
    );
    let is_used = |column: &usize| *column == weight || layout.ends.contains(column);
    let is_filled = |&column: &usize| !grid.cell(layout.top, column).is_empty();
    let unused: Vec<_> =
        (0..layout.titles.len()).filter(|c| !is_used(c)).take(100).filter(is_filled).collect();
    if !unused.is_empty() {
        warnings.push(format!("these columns are ignored: {}", layout.labels(&unused)));
    }
    instance.warnings.append(&mut warnings);
    cities.describe(&mut instance);
    numbers.describe(&mut instance);
    Ok(instance)
}

fn choose_weight(grid: &Grid<'_>, layout: &Layout, options: &ReadOptions) -> Result<usize, String> {
    if let Some(key) = &options.weight {
        let column = pick("weight", "column ", key, &layout.titles)?;
        let cause = || format!("--weight: the column {} holds cities", layout.labels(&[column]));
        return if layout.ends.contains(&column) { Err(cause()) } else { Ok(column) };
    }
    match layout.weight_columns(grid)[..] {
        [column] => Ok(column),
        [] => {
            Err("this list of pairs has no column of weights; add one, or name it with --weight"
                .into())
        }
        ref columns => Err(format!(
            "any of the columns {} could be the weights of the pairs; choose with --weight COLUMN",
            layout.labels(columns)
        )),
    }
}

/// The rows of pairs, without units, repeats of the header, and the sums and notes at the end.
fn data_rows(grid: &Grid<'_>, layout: &Layout, warnings: &mut Vec<String>) -> Vec<usize> {
    let is_footer = |row: usize| {
        let has_ends = layout.ends.iter().all(|&column| !grid.cell(row, column).is_empty());
        let is_note = grid.line(row) > grid.line(row - 1) + 1 && !grid.row(row).any(is_value);
        !has_ends && (is_note || grid.row(row).any(is_total))
    };
    let last = (layout.top + 1..grid.len()).rfind(|&row| !is_footer(row)).unwrap_or(layout.top);
    warnings.extend(grid.ignored(last + 1..grid.len()));
    let repeats_header = |row| layout.header_row.is_some_and(|top| grid.row(top).eq(grid.row(row)));
    let has_units =
        layout.header_row.is_some() && last > layout.top && grid.holds_only_units(layout.top);
    warnings.extend(grid.ignored(has_units.then_some(layout.top).into_iter()));
    (layout.top + usize::from(has_units)..=last).filter(|&row| !repeats_header(row)).collect()
}

/// Checks a row above the pairs that counts the cities, the pairs or both, and reports other rows.
fn check_counts(
    grid: &Grid<'_>,
    layout: &Layout,
    cities: usize,
    pairs: usize,
    warnings: &mut Vec<String>,
) -> Result<(), Fault> {
    let mut ignored = Vec::new();
    for row in (0..layout.top).filter(|&row| Some(row) != layout.header_row) {
        let counts: Option<Vec<_>> =
            grid.row(row).map(|cell| Some(whole(cell)? as usize)).collect();
        match counts.as_deref() {
            Some(&[count]) if count == cities || count == pairs => {}
            Some(&[a, b]) if [a, b] == [cities, pairs] => {}
            Some([_] | [_, _]) => {
                let cause = format!(
                    "the count does not fit the {cities} cities and {pairs} pairs that follow; the \
                     file is truncated or the count is wrong"
                );
                return Err(grid.fault(row, cause));
            }
            _ => ignored.push(row),
        }
    }
    warnings.extend(grid.ignored(ignored.into_iter()));
    Ok(())
}

/// Fills in the diagonal and the pairs that are not listed, and says how.
fn complete(
    weights: &mut [f64],
    cities: usize,
    chosen: Option<Direction>,
    warnings: &mut Vec<String>,
) -> &'static str {
    let pairs = || (0..cities).flat_map(|a| (0..a).map(move |b| (a * cities + b, b * cities + a)));
    let (mut once, mut twice, mut differ) = (0usize, 0, false);
    for (there, back) in pairs().map(|(there, back)| (weights[there], weights[back])) {
        match (there == UNLISTED, back == UNLISTED) {
            (true, true) => {}
            (false, false) => (twice, differ) = (twice + 1, differ || there != back),
            _ => once += 1,
        }
    }
    let evident = if differ || twice >= once { Direction::OneWay } else { Direction::TwoWay };
    let is_two_way = chosen.unwrap_or(evident) == Direction::TwoWay;
    if chosen.is_none() && once > 0 && twice > 0 {
        let (taken, other) =
            if is_two_way { ("two-way", "one-way") } else { ("one-way", "two-way") };
        warnings.push(format!(
            "of {} pairs, {once} are listed in one direction only, and are taken as {taken}; if \
             they are not, use --direction {other}",
            once + twice
        ));
    }
    for (there, back) in pairs() {
        let listed = [weights[there], weights[back]];
        [weights[there], weights[back]] =
            [0, 1].map(|side| match (listed[side], listed[1 - side]) {
                (UNLISTED, other) if is_two_way && other != UNLISTED => other,
                (UNLISTED, _) => NO_EDGE,
                (own, _) => own,
            });
    }
    weights.iter_mut().step_by(cities + 1).for_each(|diagonal| *diagonal = 0.0);
    if is_two_way { "each pair both ways" } else { "each pair in its own direction" }
}
